using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace NandGen.Ecc;

/// <summary>Evaluates a remainder at the roots a^1, a^3, a^5 and so on, eight roots and four bits at a time.</summary>
internal sealed unsafe class SyndromeTable
{
    private const int Lanes = 8;

    private readonly int _bytes;
    private readonly int _groups;

    // By group of roots, nibble of the remainder, value of the nibble, and root.
    private readonly ushort[] _table;

    public SyndromeTable(BchParameters code, GaloisField field)
    {
        _bytes = (code.ParityBits + 7) / 8;
        _groups = (code.Strength + Lanes - 1) / Lanes;
        _table = new ushort[_groups * _bytes * 32 * Lanes];
        for (int root = 0; root < code.Strength; root++)
        {
            for (int term = 0; term < code.ParityBits; term++)
            {
                int bit = code.SwapBits ? term : term ^ 7;
                ushort value = field.Powers[((2 * root) + 1) * (code.ParityBits - 1 - term) % field.Order];
                int firstRow = ((root / Lanes * 2 * _bytes) + (bit / 4)) * 16;
                for (int nibble = 0; nibble < 16; nibble++)
                {
                    _table[((firstRow + nibble) * Lanes) + (root % Lanes)] ^= (ushort)(value * ((nibble >> (bit % 4)) & 1));
                }
            }
        }
    }

    /// <summary>Writes the odd syndromes, in whole groups of eight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(byte* remainder, ushort* syndromes)
    {
        fixed (ushort* start = _table)
        {
            byte* rows = (byte*)start;
            byte* end = remainder + _bytes;
            for (int group = 0; group < _groups; group++)
            {
                Vector128<byte> low = default, high = default;
                for (byte* next = remainder; next < end; next++, rows += 512)
                {
                    nuint value = *next;
                    low ^= Vector128.Load(rows + ((value << 4) & 0xF0));
                    high ^= Vector128.Load(rows + 256 + (value & 0xF0));
                }

                (low ^ high).AsUInt16().Store(syndromes + (group * Lanes));
            }
        }
    }
}
