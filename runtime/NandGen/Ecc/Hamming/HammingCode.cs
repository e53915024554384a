using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using NandGen.CompilerServices;

namespace NandGen.Ecc;

/// <summary>The three-byte Hamming code of Linux MTD and SmartMedia, which corrects one flip in a step and detects two.</summary>
/// <remarks>It is thread-safe and allocates nothing. An erased step is a codeword.</remarks>
public sealed class HammingCode : IStepCode
{
    // The parity is twelve pairs of bits, one pair for each bit of a data bit's address: nine that number the byte, then three
    // that number the bit. A pair's high bit covers the data bits whose address bit is 1, its low bit the others.
    private const uint LowBits = HammingParity.LowBits;
    private const uint AllBits = 0xFFFFFF;
    private const uint NinthPair = 0x030000;

    private readonly uint _usedBits;
    private readonly int _lowByte;

    /// <summary>Makes the code in Linux's default byte order.</summary>
    /// <param name="dataBytes">The bytes in a step: 256 or 512.</param>
    public HammingCode([Usage("one-of=256,512 sets=DataBytes")] int dataBytes)
        : this(dataBytes, smartMediaOrder: false)
    {
    }

    /// <summary>Makes the code in either byte order.</summary>
    /// <param name="dataBytes">The bytes in a step: 256 or 512.</param>
    /// <param name="smartMediaOrder">Whether the first two parity bytes change places, as on SmartMedia cards.</param>
    public HammingCode([Usage("one-of=256,512 sets=DataBytes")] int dataBytes, bool smartMediaOrder)
    {
        RequireStep(dataBytes);
        DataBytes = dataBytes;
        _usedBits = dataBytes == 512 ? AllBits : AllBits & ~NinthPair;
        _lowByte = smartMediaOrder ? 0 : 1;
    }

    /// <summary>The bytes in a step.</summary>
    public int DataBytes { get; }

    /// <summary>The most flips that are corrected in a step: 1.</summary>
    public int Strength { get; } = 1;

    /// <summary>The parity bytes of a step: 3.</summary>
    public int ParityBytes { get; } = 3;

    /// <summary>Whether the parity is in SmartMedia's byte order.</summary>
    public bool SmartMediaOrder => _lowByte == 0;

    /// <summary>Computes a step's parity.</summary>
    /// <param name="data">The step.</param>
    /// <param name="parity">Receives the parity.</param>
    /// <exception cref="ArgumentException">A span has the wrong length.</exception>
    public void Encode([Usage("exactly=DataBytes")] ReadOnlySpan<byte> data, [Usage("exactly=ParityBytes")] Span<byte> parity)
    {
        Buffers.RequireLength(data, DataBytes);
        Buffers.RequireLength(parity, 3);
        Store(Compute(data), parity);
    }

    /// <summary>Corrects a step and its parity in place. It changes nothing if the step is uncorrectable.</summary>
    /// <param name="data">The step as read.</param>
    /// <param name="parity">Its parity as read.</param>
    /// <returns>What was found.</returns>
    /// <exception cref="ArgumentException">A span has the wrong length.</exception>
    [Usage("tells")]
    public EccResult Correct([Usage("exactly=DataBytes")] Span<byte> data, [Usage("exactly=ParityBytes")] Span<byte> parity)
    {
        Buffers.RequireLength(data, DataBytes);
        Buffers.RequireLength(parity, 3);
        uint computed = Compute(data);
        uint difference = computed ^ (uint)(parity[_lowByte] | (parity[_lowByte ^ 1] << 8) | (parity[2] << 16));
        if (difference == 0)
        {
            return new EccResult { IsErased = Buffers.IsErased(data) };
        }

        // A flip in the data changes one bit of every pair; a flip in the parity changes only itself.
        if (((difference ^ (difference >> 1)) & LowBits & _usedBits) == (LowBits & _usedBits))
        {
            uint address = HighBitsOfPairs(difference & _usedBits);
            data[(int)(address & 0x1FF)] ^= (byte)(1 << (int)(address >> 9));
            computed ^= difference & _usedBits;
        }
        else if (!BitOperations.IsPow2(difference))
        {
            return EccResult.Uncorrectable;
        }

        Store(computed, parity);
        return EccResult.Corrected(1, Strength, Buffers.IsErased(data));
    }

    internal static void RequireStep(int dataBytes)
    {
        if (dataBytes is not (256 or 512))
        {
            throw new ArgumentOutOfRangeException(nameof(dataBytes), $"A Hamming step holds 256 or 512 bytes, not {dataBytes}.");
        }
    }

    private static uint HighBitsOfPairs(uint pairs)
    {
        uint bits = 0;
        for (int pair = 0; pair < 12; pair++)
        {
            bits |= ((pairs >> ((2 * pair) + 1)) & 1) << pair;
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Compute(ReadOnlySpan<byte> data) => (HammingParity.Compute(data) & _usedBits) ^ AllBits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(uint pairs, Span<byte> parity)
    {
        ushort lines = _lowByte == 0 ? (ushort)pairs : BinaryPrimitives.ReverseEndianness((ushort)pairs);
        parity[2] = (byte)(pairs >> 16);
        BinaryPrimitives.WriteUInt16LittleEndian(parity, lines);
    }
}
