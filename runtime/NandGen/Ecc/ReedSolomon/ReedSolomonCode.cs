namespace NandGen.Ecc;

/// <summary>
/// A Reed-Solomon code whose roots are the first 2t powers of the field's generator. Each data byte is one symbol, and the parity's
/// symbols are packed lowest bit first. A wrong symbol counts as one flip.
/// </summary>
internal sealed unsafe class ReedSolomonCode : IStepCode
{
    private readonly GaloisField _field;
    private readonly bool _isReversed;
    private readonly int _symbols;

    // A remainder holds its highest power in its lowest bits. Entry f is f times the generator, without its top term.
    private readonly UInt128[] _multiples;

    public ReedSolomonCode(int dataBytes, SectorCode code)
    {
        (DataBytes, Strength, ParityBytes, _isReversed) = (dataBytes, code.Strength, code.ParityBytes, code.IsReversed);
        _symbols = 2 * Strength;
        _field = new GaloisField(new BchParameters(DataBytes: 1, Strength: 1, code.Polynomial, SwapBits: false));
        int[] generator = new int[_symbols + 1];
        generator[0] = 1;
        for (int root = 1; root <= _symbols; root++)
        {
            for (int i = root; i > 0; i--)
            {
                generator[i] ^= _field.Multiply(generator[i - 1], Power(root));
            }
        }

        _multiples = new UInt128[_field.Order + 1];
        for (int factor = 1; factor <= _field.Order; factor++)
        {
            for (int i = 0; i < _symbols; i++)
            {
                _multiples[factor] |= (UInt128)_field.Multiply(factor, generator[i + 1]) << (i * _field.Bits);
            }
        }
    }

    public int DataBytes { get; }

    public int Strength { get; }

    public int ParityBytes { get; }

    public void Encode(ReadOnlySpan<byte> data, Span<byte> parity)
    {
        UInt128 packed = InStoredOrder(Divide(data));
        for (int i = 0; i < ParityBytes; i++)
        {
            parity[i] = (byte)(packed >> (8 * i));
        }
    }

    public EccResult Correct(Span<byte> data, Span<byte> parity)
    {
        UInt128 stored = 0;
        for (int i = 0; i < ParityBytes; i++)
        {
            stored |= (UInt128)parity[i] << (8 * i);
        }

        UInt128 remainder = Divide(data) ^ InStoredOrder(stored & (UInt128.MaxValue >> (128 - (_symbols * _field.Bits))));
        int errors = remainder == 0 ? 0 : Repair(data, remainder);
        if (errors > 0)
        {
            Encode(data, parity);
        }

        // The field owns the tables that were read through pointers.
        GC.KeepAlive(this);
        return errors < 0 ? EccResult.Uncorrectable : EccResult.Corrected(errors, Strength);
    }

    private int Power(int exponent) => _field.Powers[exponent % _field.Order];

    private int Symbol(UInt128 remainder, int index) => (int)(uint)(remainder >> (index * _field.Bits)) & _field.Order;

    private UInt128 Divide(ReadOnlySpan<byte> data)
    {
        (ulong low, ulong high, int bits, int order) = (0, 0, _field.Bits, _field.Order);
        for (int i = 0; i < data.Length; i++)
        {
            UInt128 multiple = _multiples[((int)low ^ data[_isReversed ? data.Length - 1 - i : i]) & order];
            low = ((low >> bits) | (high << (64 - bits))) ^ (ulong)multiple;
            high = (high >> bits) ^ (ulong)(multiple >> 64);
        }

        return new UInt128(high, low);
    }

    private UInt128 InStoredOrder(UInt128 remainder)
    {
        UInt128 reversed = 0;
        for (int i = 0; i < _symbols && _isReversed; i++)
        {
            reversed = (reversed << _field.Bits) | (uint)Symbol(remainder, i);
        }

        return _isReversed ? reversed : remainder;
    }

    /// <summary>Mends the data and returns the number of wrong symbols, or changes nothing and returns -1.</summary>
    private int Repair(Span<byte> data, UInt128 remainder)
    {
        Span<int> syndromes = stackalloc int[_symbols];
        for (int root = 1; root <= _symbols; root++)
        {
            for (int i = 0; i < _symbols; i++)
            {
                syndromes[root - 1] = _field.Multiply(syndromes[root - 1], Power(root)) ^ Symbol(remainder, i);
            }
        }

        Span<int> locator = stackalloc int[_symbols + 1];
        int count = FindLocator(syndromes, locator);
        Span<(int Power, int Error)> errors = stackalloc (int, int)[_symbols];
        int found = 0;
        for (int power = 0; power < data.Length + _symbols && found < count && count <= Strength; power++)
        {
            int x = Power(_field.Order - power);
            if (Evaluate(locator[..(count + 1)], x) == 0)
            {
                int error = FindError(syndromes, locator, count, x);
                if (error == 0 || (power >= _symbols && error > byte.MaxValue))
                {
                    return -1;
                }

                errors[found++] = (power, error);
            }
        }

        foreach ((int power, int error) in found == count ? errors[..found] : [])
        {
            if (power >= _symbols)
            {
                data[_isReversed ? power - _symbols : data.Length - 1 - (power - _symbols)] ^= (byte)error;
            }
        }

        return found == count ? count : -1;
    }

    /// <summary>Berlekamp and Massey's method. It returns the number of errors that the locator stands for.</summary>
    private int FindLocator(ReadOnlySpan<int> syndromes, Span<int> locator)
    {
        Span<int> previous = stackalloc int[locator.Length];
        Span<int> saved = stackalloc int[locator.Length];
        (locator[0], previous[0]) = (1, 1);
        (int length, int gap, int previousDiscrepancy) = (0, 1, 1);
        for (int n = 0; n < syndromes.Length; n++, gap++)
        {
            int discrepancy = Convolve(syndromes, locator, n);
            locator.CopyTo(saved);
            int factor = _field.Divide(discrepancy, previousDiscrepancy);
            for (int i = gap; i < locator.Length; i++)
            {
                locator[i] ^= _field.Multiply(factor, previous[i - gap]);
            }

            if (discrepancy != 0 && 2 * length <= n)
            {
                saved.CopyTo(previous);
                (length, gap, previousDiscrepancy) = (n + 1 - length, 0, discrepancy);
            }
        }

        return length;
    }

    /// <summary>Forney's formula for the error at a root of the locator, or 0 if the root is repeated.</summary>
    private int FindError(ReadOnlySpan<int> syndromes, ReadOnlySpan<int> locator, int count, int x)
    {
        (int evaluator, int derivative) = (0, 0);
        for (int i = count - 1; i >= 0; i--)
        {
            evaluator = _field.Multiply(evaluator, x) ^ Convolve(syndromes, locator, i);
            derivative = _field.Multiply(derivative, x) ^ (i % 2 == 0 ? locator[i + 1] : 0);
        }

        return derivative == 0 ? 0 : _field.Divide(evaluator, derivative);
    }

    /// <summary>One coefficient of the product of the syndromes and the locator.</summary>
    private int Convolve(ReadOnlySpan<int> syndromes, ReadOnlySpan<int> locator, int power)
    {
        int sum = 0;
        for (int i = 0; i <= power; i++)
        {
            sum ^= _field.Multiply(locator[i], syndromes[power - i]);
        }

        return sum;
    }

    private int Evaluate(ReadOnlySpan<int> polynomial, int x)
    {
        int value = 0;
        for (int i = polynomial.Length - 1; i >= 0; i--)
        {
            value = _field.Multiply(value, x) ^ polynomial[i];
        }

        return value;
    }
}
