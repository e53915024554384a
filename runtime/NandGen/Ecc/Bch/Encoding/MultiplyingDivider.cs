using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace NandGen.Ecc;

/// <summary>Divides by carry-less multiplication: the sum of each data word times its weight modulo the generator, then reduced.</summary>
/// <remarks>
/// No product waits for another, so the multiplier is the only limit. Winograd's inner product halves its work:
/// (d0 + f1)(d1 + f0) is d0 f0 + d1 f1 plus two unwanted terms. One, d0 d1, is the same for every word of the factors, and is what a
/// column of zeros gives. The other, f0 f1, is a constant, and is what a step of zeros gives.
/// </remarks>
[SkipLocalsInit]
internal sealed unsafe class MultiplyingDivider<TLanes, TVector> : Divider
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    private readonly FactorTable _table;
    private readonly int _words;
    private readonly int _lastBlock;
    private readonly int _padding;
    private readonly bool _swapBits;
    private readonly ulong[] _bias;

    public MultiplyingDivider(BchParameters code, GeneratorPolynomial generator)
    {
        _table = new FactorTable(code, generator, sizeof(TVector));
        _words = generator.Words;
        _lastBlock = code.DataBytes - sizeof(TVector);
        _padding = (64 * _words) - generator.Degree;
        _swapBits = code.SwapBits;
        _bias = new ulong[_words];
        ulong[] parityOfZeros = new ulong[_words];
        fixed (byte* zeros = new byte[code.DataBytes])
        fixed (ulong* parity = parityOfZeros)
        {
            Divide(zeros, parity);
        }

        _bias = parityOfZeros;
    }

    public override void Divide(byte* data, ulong* parity)
    {
        if (_words == 1)
        {
            DivideOneWord(data, parity);
        }
        else if (_words == 2)
        {
            DivideTwoWords(data, parity);
        }
        else
        {
            DivideManyWords(data, parity);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ulong> Multiply(Vector128<ulong> a, ulong b) => Lanes128.MultiplyLow(a, Vector128.CreateScalarUnsafe(b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTwoWords(
        TVector block, TVector* factors0, TVector* factors1, ref TVector unwanted, ref TVector lanes0, ref TVector lanes1)
    {
        unwanted = TLanes.AddCrossProduct(unwanted, block);
        lanes0 = TLanes.AddCrossProduct(lanes0, TLanes.Add(block, *factors0));
        lanes1 = TLanes.AddCrossProduct(lanes1, TLanes.Add(block, *factors1));
    }

    private void DivideOneWord(byte* data, ulong* parity)
    {
        TVector order = *(TVector*)_table.Orders;
        var factors = (TVector*)(_table.Columns + _table.ColumnBytes);
        TVector even = default, odd = default;
        byte* last = data + _lastBlock;
        for (; data + sizeof(TVector) < last; data += 2 * sizeof(TVector), factors += 2)
        {
            even = TLanes.AddProducts(even, TLanes.Load(data, order), factors[0]);
            odd = TLanes.AddProducts(odd, TLanes.Load(data + sizeof(TVector), order), factors[1]);
        }

        if (data < last)
        {
            even = TLanes.AddProducts(even, TLanes.Load(data, order), *factors++);
        }

        Vector128<ulong> sum = TLanes.Sum(even) ^ TLanes.Sum(TLanes.AddProducts(odd, LoadLast(last), *factors));
        Vector128<ulong> quotient = Multiply(sum, _table.Inverse);
        ulong[] generator = _table.Generator;
        ulong word = (sum ^ Multiply(quotient, generator[0])).GetElement(1) ^ (quotient.ToScalar() * generator[1]);
        parity[0] = _swapBits ? word : BinaryPrimitives.ReverseEndianness(word << _padding);
    }

    private void DivideTwoWords(byte* data, ulong* parity)
    {
        TVector order = *(TVector*)_table.Orders;
        var factors0 = (TVector*)(_table.Columns + _table.ColumnBytes);
        var factors1 = (TVector*)((byte*)factors0 + _table.ColumnBytes);
        TVector unwanted = default, lanes0 = default, lanes1 = default;
        byte* last = data + _lastBlock;
        for (; data + sizeof(TVector) < last; data += 2 * sizeof(TVector), factors0 += 2, factors1 += 2)
        {
            AddTwoWords(TLanes.Load(data, order), factors0, factors1, ref unwanted, ref lanes0, ref lanes1);
            AddTwoWords(TLanes.Load(data + sizeof(TVector), order), factors0 + 1, factors1 + 1, ref unwanted, ref lanes0, ref lanes1);
        }

        if (data < last)
        {
            AddTwoWords(TLanes.Load(data, order), factors0++, factors1++, ref unwanted, ref lanes0, ref lanes1);
        }

        AddTwoWords(LoadLast(last), factors0, factors1, ref unwanted, ref lanes0, ref lanes1);
        Vector128<ulong> sum0 = TLanes.Sum(TLanes.Add(lanes0, unwanted)), sum1 = TLanes.Sum(TLanes.Add(lanes1, unwanted));
        ulong[] generator = _table.Generator;
        Vector128<ulong> quotient = Multiply(sum0, _table.Inverse);
        sum0 ^= Multiply(quotient, generator[0]);
        sum1 ^= Multiply(quotient, generator[1]);
        ulong low = sum0.GetElement(1) ^ sum1.ToScalar();
        ulong high = sum1.GetElement(1) ^ (quotient.ToScalar() * generator[2]);
        parity[0] = _bias[0] ^ (_swapBits ? low : AlignHighestFirst(high, low));
        parity[1] = _bias[1] ^ (_swapBits ? high : AlignHighestFirst(low, 0));
    }

    private void DivideManyWords(byte* data, ulong* parity)
    {
        Vector128<ulong>* sums = stackalloc Vector128<ulong>[MaxWords + 1];
        int count = _words;
        int column = 0;
        for (; column + 2 <= count; column += 3)
        {
            byte* columns = _table.Columns + (column * _table.ColumnBytes);
            SumThreeColumns(data, columns, out sums[column], out sums[column + 1], out sums[column + 2]);
        }

        for (; column <= count; column++)
        {
            sums[column] = SumColumn(data, (TVector*)(_table.Columns + (column * _table.ColumnBytes)));
        }

        // Montgomery's reduction: add the multiple of the generator that clears the lowest word, and drop that word.
        ulong* remainder = stackalloc ulong[MaxWords + 1];
        ulong[] generator = _table.Generator;
        Vector128<ulong> quotient = Multiply(sums[0] ^ sums[1], _table.Inverse);
        ulong carry = 0;
        for (int i = 0; i < count; i++)
        {
            Vector128<ulong> sum = sums[0] ^ sums[i + 1] ^ Multiply(quotient, generator[i]);
            remainder[i] = sum.ToScalar() ^ carry;
            carry = sum.GetElement(1);
        }

        remainder[count] = carry ^ (quotient.ToScalar() * generator[count]);
        for (int i = 0; i < count; i++)
        {
            parity[i] = _bias[i] ^ (_swapBits ? remainder[i + 1] : AlignHighestFirst(remainder[count - i], remainder[count - i - 1]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SumThreeColumns(byte* data, byte* columns, out Vector128<ulong> sum0, out Vector128<ulong> sum1, out Vector128<ulong> sum2)
    {
        TVector order = *(TVector*)_table.Orders;
        nint stride = _table.ColumnBytes;
        TVector lanes0 = default, lanes1 = default, lanes2 = default, block;
        byte* last = data + _lastBlock;
        for (; data < last; data += sizeof(TVector), columns += sizeof(TVector))
        {
            block = TLanes.Load(data, order);
            lanes0 = TLanes.AddCrossProduct(lanes0, TLanes.Add(block, *(TVector*)columns));
            lanes1 = TLanes.AddCrossProduct(lanes1, TLanes.Add(block, *(TVector*)(columns + stride)));
            lanes2 = TLanes.AddCrossProduct(lanes2, TLanes.Add(block, *(TVector*)(columns + (2 * stride))));
        }

        block = LoadLast(last);
        sum0 = TLanes.Sum(TLanes.AddCrossProduct(lanes0, TLanes.Add(block, *(TVector*)columns)));
        sum1 = TLanes.Sum(TLanes.AddCrossProduct(lanes1, TLanes.Add(block, *(TVector*)(columns + stride))));
        sum2 = TLanes.Sum(TLanes.AddCrossProduct(lanes2, TLanes.Add(block, *(TVector*)(columns + (2 * stride)))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<ulong> SumColumn(byte* data, TVector* factors)
    {
        TVector order = *(TVector*)_table.Orders;
        TVector lanes = default;
        byte* last = data + _lastBlock;
        for (; data < last; data += sizeof(TVector))
        {
            lanes = TLanes.AddCrossProduct(lanes, TLanes.Add(TLanes.Load(data, order), *factors++));
        }

        return TLanes.Sum(TLanes.AddCrossProduct(lanes, TLanes.Add(LoadLast(last), *factors)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TVector LoadLast(byte* last) => TLanes.Load(last, ((TVector*)_table.Orders)[1]);

    /// <summary>A word of the remainder as it is stored: moved up against the highest term, and with its highest byte first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong AlignHighestFirst(ulong word, ulong below) =>
        BinaryPrimitives.ReverseEndianness((word << _padding) | (below >> 1 >> (63 - _padding)));
}
