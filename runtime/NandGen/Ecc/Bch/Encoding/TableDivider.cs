using System.Runtime.CompilerServices;

namespace NandGen.Ecc;

/// <summary>Divides eight bytes at a time by table, on any processor. Only the table depends on the bit order.</summary>
internal sealed unsafe class TableDivider : Divider
{
    private const int Rows = 8 * 256;

    private readonly int _dataBytes;
    private readonly int _words;

    // For each byte of a data word and each of its values, the remainder that it leaves.
    // If that is one word, a second table has the remainder when another data word follows.
    private readonly ulong[] _table;

    public TableDivider(BchParameters code, GeneratorPolynomial generator)
    {
        _dataBytes = code.DataBytes;
        _words = generator.Words;
        _table = new ulong[(_words == 1 ? 2 : 1) * Rows * _words];
        ulong[] power = generator.HighestTerm();
        int flip = code.SwapBits ? 0 : 7;
        for (int firstRow = 0; firstRow * _words < _table.Length; firstRow += Rows)
        {
            for (int bit = 63; bit >= 0; bit--)
            {
                generator.Shift(power, 1);
                int row = firstRow + (256 * (bit >> 3)) + (1 << ((bit & 7) ^ flip));
                for (int term = 0; term < generator.Degree; term++)
                {
                    _table[(row * _words) + (term >> 6)] |= ((power[term >> 6] >> term) & 1) << (term ^ flip);
                }
            }
        }

        for (int row = 0; row * _words < _table.Length; row++)
        {
            SumRow(row);
        }
    }

    public override void Divide(byte* data, ulong* parity)
    {
        // Leading zeros change no remainder, so the odd bytes come first, as the end of a word.
        int oddBytes = _dataBytes & 7;
        ulong first = oddBytes == 0 ? 0 : PartialWord.Read(data, oddBytes) << (64 - (8 * oddBytes));
        fixed (ulong* rows = _table)
        {
            switch (_words)
            {
                case 1:
                    DivideOneWord(rows, first, data + oddBytes, data + _dataBytes, parity);
                    break;
                case 2:
                    DivideTwoWords(rows, first, data + oddBytes, data + _dataBytes, parity);
                    break;
                default:
                    DivideManyWords(rows, first, data + oddBytes, data + _dataBytes, parity, (nuint)_words);
                    break;
            }
        }
    }

    private static void DivideOneWord(ulong* rows, ulong first, byte* data, byte* end, ulong* parity)
    {
        // One chain of look-ups would spend its time waiting for loads, so odd and even words have one each until the last few.
        ulong remainder = new RowSet(first, 1).Sum(rows, 1);
        ulong next = 0;
        for (; end - data >= 32; data += 16)
        {
            remainder = new RowSet(remainder ^ Unsafe.ReadUnaligned<ulong>(data), 1).Sum(rows + Rows, 1);
            next = new RowSet(next ^ Unsafe.ReadUnaligned<ulong>(data + 8), 1).Sum(rows + Rows, 1);
        }

        for (; data < end; data += 8)
        {
            remainder = next ^ new RowSet(remainder ^ Unsafe.ReadUnaligned<ulong>(data), 1).Sum(rows, 1);
            next = 0;
        }

        parity[0] = remainder;
    }

    private static void DivideTwoWords(ulong* rows, ulong first, byte* data, byte* end, ulong* parity)
    {
        var set = new RowSet(first, 2);
        ulong high = set.Sum(rows, 2);
        ulong low = set.Sum(rows + 1, 2);
        for (; data < end; data += 8)
        {
            set = new RowSet(high ^ Unsafe.ReadUnaligned<ulong>(data), 2);
            high = low ^ set.Sum(rows, 2);
            low = set.Sum(rows + 1, 2);
        }

        parity[0] = high;
        parity[1] = low;
    }

    private static void DivideManyWords(ulong* rows, ulong word, byte* data, byte* end, ulong* parity, nuint words)
    {
        new Span<ulong>(parity, (int)words).Clear();
        while (true)
        {
            RowSet set = new RowSet(word, words).InOneTable(words);
            ulong* column = rows;
            ulong* target = parity;
            for (ulong* last = parity + words - 1; target < last; target++, column++)
            {
                *target = target[1] ^ set.Sum(column, 0);
            }

            *target = set.Sum(column, 0);
            if (data == end)
            {
                return;
            }

            word = parity[0] ^ Unsafe.ReadUnaligned<ulong>(data);
            data += 8;
        }
    }

    /// <summary>Makes a row of several bits from the row of its lowest bit and the row of the rest.</summary>
    private void SumRow(int row)
    {
        int value = row & 0xFF;
        int lowest = value & -value;
        for (int i = 0; i < _words && value != lowest; i++)
        {
            _table[(row * _words) + i] = _table[((row - lowest) * _words) + i] ^ _table[((row - value + lowest) * _words) + i];
        }
    }

    /// <summary>The offsets of the eight rows that a data word selects, each within its byte's part of the table.</summary>
    private struct RowSet
    {
        private nuint _r0, _r1, _r2, _r3, _r4, _r5, _r6, _r7;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public RowSet(ulong word, nuint words)
        {
            _r0 = (byte)word * words;
            _r1 = (byte)(word >> 8) * words;
            _r2 = (byte)(word >> 16) * words;
            _r3 = (byte)(word >> 24) * words;
            _r4 = (byte)(word >> 32) * words;
            _r5 = (byte)(word >> 40) * words;
            _r6 = (byte)(word >> 48) * words;
            _r7 = (nuint)(word >> 56) * words;
        }

        /// <summary>The same rows as offsets in the whole table, for a row length that is no constant.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly RowSet InOneTable(nuint words) => new()
        {
            _r0 = _r0,
            _r1 = _r1 + (256 * words),
            _r2 = _r2 + (512 * words),
            _r3 = _r3 + (768 * words),
            _r4 = _r4 + (1024 * words),
            _r5 = _r5 + (1280 * words),
            _r6 = _r6 + (1536 * words),
            _r7 = _r7 + (1792 * words),
        };

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly ulong Sum(ulong* column, nuint words) =>
            column[_r0] ^ (column + (256 * words))[_r1] ^ ((column + (512 * words))[_r2] ^ (column + (768 * words))[_r3])
            ^ ((column + (1024 * words))[_r4] ^ (column + (1280 * words))[_r5]
                ^ ((column + (1536 * words))[_r6] ^ (column + (1792 * words))[_r7]));
    }
}
