using System.Numerics;

namespace NandGen.Ecc;

/// <summary>A Hamming code whose parity bits lie in the order of a <see cref="SectorCode.ParityPattern"/>.</summary>
/// <remarks>It computes the same pairs as Linux's code, and moves them to their places by tables. Parity is a little-endian word.</remarks>
internal sealed class PatternedHammingCode : IStepCode
{
    // For each of the three bytes of pairs and each of its values, the bits of the parity that it sets.
    private readonly uint[] _placed = new uint[3 * 256];

    // For each bit of an address, the parity's bit that covers the addresses which have it set.
    private readonly uint[] _addressMasks;
    private readonly uint _complemented;

    public PatternedHammingCode(int dataBytes, string pattern)
    {
        PatternBit[] bits = HammingPattern.Read(pattern);
        DataBytes = dataBytes;
        ParityBytes = bits.Length / 8;
        _addressMasks = new uint[BitOperations.Log2((uint)(8 * dataBytes))];
        for (int word = 0; word < bits.Length; word++)
        {
            // The words of each byte run from its highest bit.
            uint place = 1u << (word ^ 7);
            Place(PairsOf(bits[word]), place);
            _complemented |= bits[word].IsComplemented ? place : 0;
            if (bits[word].Source == ParitySource.AddressBitSet)
            {
                _addressMasks[bits[word].AddressBit] = place;
            }
        }
    }

    public int DataBytes { get; }

    public int Strength => 1;

    public int ParityBytes { get; }

    public void Encode(ReadOnlySpan<byte> data, Span<byte> parity) => Store(Compute(data), parity);

    public EccResult Correct(Span<byte> data, Span<byte> parity)
    {
        uint computed = Compute(data);
        uint difference = computed ^ Load(parity);
        if (difference == 0)
        {
            return default;
        }

        if (BitOperations.IsPow2(difference))
        {
            Store(computed, parity);
            return EccResult.Corrected(1, Strength);
        }

        // One flip in the data would spell its address in the difference, and would explain all the rest of it too.
        int address = AddressIn(difference);
        if (Arrange(HammingParity.OfOneBit(address)) != difference)
        {
            return EccResult.Uncorrectable;
        }

        data[address >> 3] ^= (byte)(1 << (address & 7));
        return EccResult.Corrected(1, Strength);
    }

    // The two bits of any pair cover all the data between them.
    private static uint PairsOf(PatternBit bit) => bit.Source switch
    {
        ParitySource.All => 0b11,
        ParitySource.AddressBitClear => 0b01u << (2 * HammingParity.PairOf(bit.AddressBit)),
        ParitySource.AddressBitSet => 0b10u << (2 * HammingParity.PairOf(bit.AddressBit)),
        _ => 0,
    };

    private static uint Load(ReadOnlySpan<byte> parity)
    {
        uint word = 0;
        for (int i = 0; i < parity.Length; i++)
        {
            word |= (uint)parity[i] << (8 * i);
        }

        return word;
    }

    private static void Store(uint word, Span<byte> parity)
    {
        for (int i = 0; i < parity.Length; i++)
        {
            parity[i] = (byte)(word >> (8 * i));
        }
    }

    private void Place(uint pairs, uint place)
    {
        for (int index = 0; index < _placed.Length; index++)
        {
            uint value = (uint)(index & 0xFF) << (8 * (index >> 8));
            if (BitOperations.PopCount(value & pairs) % 2 == 1)
            {
                _placed[index] |= place;
            }
        }
    }

    private uint Compute(ReadOnlySpan<byte> data)
    {
        Buffers.RequireLength(data, DataBytes);
        return Arrange(HammingParity.Compute(data)) ^ _complemented;
    }

    private uint Arrange(uint pairs) => _placed[pairs & 0xFF] ^ _placed[256 + ((pairs >> 8) & 0xFF)] ^ _placed[512 + (pairs >> 16)];

    private int AddressIn(uint difference)
    {
        int address = 0;
        for (int bit = 0; bit < _addressMasks.Length; bit++)
        {
            address |= (difference & _addressMasks[bit]) == 0 ? 0 : 1 << bit;
        }

        return address;
    }
}
