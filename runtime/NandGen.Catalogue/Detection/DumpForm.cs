using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using NandGen.CompilerServices;

namespace NandGen;

/// <summary>How a dump's file differs from the chip's raw pages, one after the other.</summary>
public sealed record DumpForm
{
    /// <summary>The file is the raw pages and nothing else.</summary>
    public static DumpForm Plain { get; } = new();

    /// <summary>The bytes before the first page.</summary>
    [Usage("min=0")]
    public long HeaderBytes { get; init; }

    /// <summary>The bytes of raw pages, after which comes a trailer. If it is null, the pages fill the rest of the file.</summary>
    [Usage("min=0")]
    public long? Length { get; init; }

    /// <summary>2 or 4 if the reader reversed the bytes of each word of that size, parity and all. Otherwise 0.</summary>
    [Usage("one-of=0,2,4")]
    public int SwappedWordBytes { get; init; }

    /// <summary>Whether the reader inverted every bit.</summary>
    public bool IsInverted { get; init; }

    /// <summary>2 or 4 if the board reversed the bytes of each word of its data before it computed the parity. Otherwise 0.</summary>
    [Usage("one-of=0,2,4")]
    public int SwappedDataWordBytes { get; init; }

    /// <summary>Whether there is no difference.</summary>
    public bool IsPlain => this == Plain;

    /// <summary>Whether <see cref="Restore"/> has anything to do.</summary>
    internal bool ChangesBytes => IsInverted || SwappedWordBytes > 0;

    /// <summary>Reverses the bytes of each whole word. A size of 0 changes nothing.</summary>
    internal static void SwapWords(Span<byte> bytes, int wordBytes)
    {
        if (wordBytes == sizeof(ushort))
        {
            Span<ushort> words = MemoryMarshal.Cast<byte, ushort>(bytes);
            BinaryPrimitives.ReverseEndianness(words, words);
        }
        else if (wordBytes == sizeof(uint))
        {
            Span<uint> words = MemoryMarshal.Cast<byte, uint>(bytes);
            BinaryPrimitives.ReverseEndianness(words, words);
        }
    }

    /// <summary>Turns bytes of the file, from the start of a word on, into those of the chip.</summary>
    internal void Restore(Span<byte> bytes)
    {
        SwapWords(bytes, SwappedWordBytes);
        if (!IsInverted)
        {
            return;
        }

        Span<Vector<byte>> vectors = MemoryMarshal.Cast<byte, Vector<byte>>(bytes);
        foreach (ref Vector<byte> vector in vectors)
        {
            vector = ~vector;
        }

        foreach (ref byte value in bytes[(vectors.Length * Vector<byte>.Count)..])
        {
            value = (byte)~value;
        }
    }
}
