namespace NandGen.Ecc;

/// <summary>The constants of a <see cref="MultiplyingDivider{TLanes, TVector}"/>.</summary>
/// <remarks>
/// With swapped bits, little-endian words are reflected polynomials as they stand, and all arithmetic is modulo the reflected
/// generator. Otherwise the bytes of each word are reversed as it is loaded. The multiplications are the same either way.
/// </remarks>
internal sealed unsafe class FactorTable
{
    private const int Alignment = 64;

    // Pinned, so that the pointers into it hold while this object lives.
    private readonly byte[] _storage;

    public FactorTable(BchParameters code, GeneratorPolynomial generator, int vectorBytes)
    {
        int words = generator.Words;
        int blocks = (code.DataBytes + vectorBytes - 1) / vectorBytes;
        ColumnBytes = blocks * vectorBytes;
        _storage = GC.AllocateArray<byte>((3 * Alignment) + ((words + 1) * ColumnBytes), pinned: true);
        fixed (byte* start = _storage)
        {
            Orders = start + (-(nint)start & (Alignment - 1));
        }

        Columns = Orders + (2 * Alignment);
        int repeatedBytes = ColumnBytes - code.DataBytes;
        for (int i = 0; i < vectorBytes; i++)
        {
            int source = code.SwapBits ? i : i ^ 7;
            Orders[i] = (byte)(source & 15);
            Orders[vectorBytes + i] = (byte)(source < repeatedBytes ? 0x80 : source & 15);
        }

        // The last block ends with the data, so it may start within the block before it.
        int lastBlock = ColumnBytes - vectorBytes;
        FillColumns(code, generator, lastBlock, ColumnBytes, bytesAfter: 0);
        FillColumns(code, generator, 0, lastBlock, bytesAfter: code.DataBytes - lastBlock);

        Generator = code.SwapBits ? generator.Reflected : GeneratorPolynomial.Reverse(generator.Reflected, generator.Degree + 1);
        ulong product = 1;
        for (int bit = 0; bit < 64; bit++)
        {
            if (((product >> bit) & 1) != 0)
            {
                Inverse |= 1UL << bit;
                product ^= Generator[0] << bit;
            }
        }
    }

    /// <summary>Two vectors of byte indices: for loading a block, and for the last block without the bytes that it repeats.</summary>
    public byte* Orders { get; }

    /// <summary>A column of zeros, then column w + 1 with word w of the factor for each word of data.</summary>
    public byte* Columns { get; }

    public int ColumnBytes { get; }

    public ulong[] Generator { get; }

    /// <summary>The generator's inverse modulo x^64.</summary>
    public ulong Inverse { get; }

    private void FillColumns(BchParameters code, GeneratorPolynomial generator, int start, int end, int bytesAfter)
    {
        // A factor is its word's weight in the codeword times the x^64 that the final reduction divides by.
        ulong[] power = generator.HighestTerm();
        generator.Shift(power, (8 * bytesAfter) + (code.SwapBits ? 0 : 65));
        for (int offset = end - 8; offset >= start; offset -= 8)
        {
            ulong[] factor = code.SwapBits ? power : GeneratorPolynomial.Reverse(power, generator.Degree);

            // A cross product multiplies each word of a pair by the factor in the other's place.
            int place = generator.Words == 1 ? offset : offset ^ 8;
            for (int word = 0; word < generator.Words; word++)
            {
                *(ulong*)(Columns + ((word + 1) * ColumnBytes) + place) = factor[word];
            }

            generator.Shift(power, 64);
        }
    }
}
