using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NandGen.Ecc;

/// <summary>A scrambler's output for each of its seeds, as long as the longest sector. Each is built on first use.</summary>
internal sealed class Keystreams(Scrambler scrambler, int length)
{
    private readonly byte[]?[] _streams = new byte[scrambler.Seeds.Count][];

    public bool DependOnPage => _streams.Length > 1;

    /// <summary>XORs bytes with the first bytes of a key.</summary>
    public static void Apply(ReadOnlySpan<byte> key, Span<byte> bytes)
    {
        Span<Vector<byte>> vectors = MemoryMarshal.Cast<byte, Vector<byte>>(bytes);
        ReadOnlySpan<Vector<byte>> keys = MemoryMarshal.Cast<byte, Vector<byte>>(key)[..vectors.Length];
        for (int i = 0; i < vectors.Length; i++)
        {
            vectors[i] ^= keys[i];
        }

        int done = vectors.Length * Vector<byte>.Count;
        for (; done + sizeof(ulong) <= bytes.Length; done += sizeof(ulong))
        {
            Unsafe.WriteUnaligned(ref bytes[done], MemoryMarshal.Read<ulong>(bytes[done..]) ^ MemoryMarshal.Read<ulong>(key[done..]));
        }

        for (; done < bytes.Length; done++)
        {
            bytes[done] ^= key[done];
        }
    }

    /// <summary>XORs some ranges of a page, taken as one run, with a key.</summary>
    public static void Apply(ReadOnlySpan<byte> key, ByteRange[] ranges, Span<byte> raw)
    {
        foreach (ByteRange range in ranges)
        {
            Apply(key, raw.Slice(range.Offset, range.Length));
            key = key[range.Length..];
        }
    }

    public ReadOnlySpan<byte> For(int page) => _streams[page % _streams.Length] ??= Generate(scrambler.Seeds[page % _streams.Length]);

    private byte[] Generate(int seed)
    {
        byte[] stream = new byte[length];
        uint state = Shift((uint)seed, scrambler.Skip);
        for (int i = 0; i < stream.Length; i++)
        {
            stream[i] = (byte)state;
            state = Shift(state, 8);
        }

        return stream;
    }

    private uint Shift(uint state, int times)
    {
        (uint taps, int top) = ((uint)scrambler.Taps, scrambler.Bits - 1);
        for (; times > 0; times--)
        {
            state = (state >> 1) | ((uint)(BitOperations.PopCount(state & taps) & 1) << top);
        }

        return state;
    }
}
