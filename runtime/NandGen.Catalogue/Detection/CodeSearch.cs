using NandGen.Ecc;

namespace NandGen.Detection;

/// <summary>A BCH code under which a page's first bytes, followed by the bits from <c>Start</c> to <c>End</c>, are a codeword.</summary>
/// <remarks>The codeword may go on past <c>End</c> by a few bits, which were the same in the pages compared.</remarks>
internal sealed record CodeSighting(SectorCode Code, int StepBytes, int Start, int End)
{
    public int ParityBits => CodeSizes.ParityBits(CodeSizes.Degree(Code.Polynomial), Code.Strength);
}

/// <summary>Recovers the code of a page's first sector, and the place of its parity, from four pages that have no flip there.</summary>
/// <remarks>
/// The XOR of two pages cancels any mask, and leaves a multiple of the field's polynomial p. Let D be the data modulo p, and T(k) the
/// sum of b(j) x^-(j+1) over the first k bits of the area that holds the parity. The bits from s to e complete a codeword exactly if
/// D x^-s + T(s) = T(e). So one pass over the area tries every place and length for one polynomial. Three differences ride in the
/// 16-bit lanes of a word, so that a match by chance is rare.
/// </remarks>
internal sealed class CodeSearch(PageSize size, WorkBudget budget)
{
    public const int PagesNeeded = 4;

    private const ulong EachLane = 0x0001_0001_0001;

    private const long StepsForData = 60_000_000;
    private const long StepsPerSpareByte = 350_000;
    private const int StepsPerDataByte = 3;
    private const int StepsPerAreaBit = 3;

    private static readonly int[] SectorSizes = [512, 1024, 2048];
    private static readonly Lazy<int[]> Polynomials = new(PrimitivePolynomials);

    // By the first lane of a start's sum, the start. It is never cleared, since each hit is checked against the sums.
    private readonly ushort[] _startOf = new ushort[1 << 15];
    private readonly ulong[] _sums = new ulong[size.Raw + 1];

    /// <summary>About the most work that one search takes.</summary>
    public static long StepsFor(PageSize size) => StepsForData + (StepsPerSpareByte * size.Spare);

    /// <summary>The strongest code for each sector size and bit order that has one, the smallest sectors first.</summary>
    public IEnumerable<CodeSighting> Sightings(SamplePage[] pages, CancellationToken cancellation)
    {
        byte[][] differences = [.. pages.Skip(1).Select(page => Difference(page, pages[0]))];
        foreach (int step in SectorSizes.Where(step => size.Page % step == 0))
        {
            // The nibble order is that of controllers with the largest sectors only.
            bool isLargest = step == SectorSizes[^1];
            foreach (BitOrder order in Enum.GetValues<BitOrder>().Where(order => order != BitOrder.LowNibbleFirst || isLargest))
            {
                cancellation.ThrowIfCancellationRequested();
                if (Search(differences, step, order).MaxBy(sighting => sighting.ParityBits) is { } best)
                {
                    yield return best;
                }
            }
        }
    }

    public static byte[] Difference(SamplePage first, SamplePage second)
    {
        byte[] bytes = first.Raw.ToArray();
        Keystreams.Apply(second.Raw.Span, bytes);
        return bytes;
    }

    // x is primitive if x^(2^m - 1) is 1, and no such power for a prime factor of that order is.
    private static int[] PrimitivePolynomials() => [.. OfDegree(13, []), .. OfDegree(14, [3, 43, 127]), .. OfDegree(15, [7, 31, 151])];

    private static IEnumerable<int> OfDegree(int degree, int[] primesOfOrder)
    {
        int order = (1 << degree) - 1;
        for (int polynomial = (1 << degree) + 1; polynomial < 2 << degree; polynomial += 2)
        {
            // One with an even number of terms is a multiple of x + 1.
            if (int.IsOddInteger(int.PopCount(polynomial)) && PowerOfX(order, polynomial) == 1
                && primesOfOrder.All(prime => PowerOfX(order / prime, polynomial) != 1))
            {
                yield return polynomial;
            }
        }
    }

    private static int PowerOfX(int exponent, int polynomial)
    {
        int degree = int.Log2(polynomial);
        int power = 1;
        for (int bit = int.Log2(exponent); bit >= 0; bit--)
        {
            // This squares the power, and multiplies it by x if the exponent has the bit.
            int square = 0;
            for (int rest = power, term = power << ((exponent >> bit) & 1); rest != 0; rest >>= 1, term <<= 1)
            {
                term ^= polynomial & -(term >> degree);
                square ^= term & -(rest & 1);
            }

            power = square;
        }

        return power;
    }

    /// <summary>A byte with the bit that a code takes first as its highest.</summary>
    public static byte HighestFirst(byte value, BitOrder order) => order switch
    {
        BitOrder.LowestFirst => (byte)((((value * 0x80200802UL) & 0x0884422110UL) * 0x0101010101UL) >> 32),
        BitOrder.LowNibbleFirst => byte.RotateLeft(value, 4),
        _ => value,
    };

    private static ulong Remainders(byte[][] rows, int bytes, int polynomial)
    {
        int bits = int.Log2(polynomial);
        Span<int> reduce = stackalloc int[256];
        for (int bit = 0, power = polynomial ^ (1 << bits); bit < 8; bit++, power = (power << 1) ^ (polynomial & -(power >> (bits - 1))))
        {
            for (int lower = 0; lower < 1 << bit; lower++)
            {
                // An entry also clears the bits that it reduces.
                reduce[(1 << bit) | lower] = reduce[lower] ^ power ^ (1 << (bits + bit));
            }
        }

        // The three divisions run side by side, since each step waits for the one before it.
        byte[] first = rows[0], second = rows[1], third = rows[2];
        int a = 0, b = 0, c = 0;
        int shift = bits - 8;
        for (int i = 0; i < bytes; i++)
        {
            a = ((a << 8) | first[i]) ^ reduce[a >> shift];
            b = ((b << 8) | second[i]) ^ reduce[b >> shift];
            c = ((c << 8) | third[i]) ^ reduce[c >> shift];
        }

        return (uint)a | ((ulong)b << 16) | ((ulong)c << 32);
    }

    // For each bit of an area, up to the last that differs, the lanes in which it is set.
    private static ulong[] LanesOf(byte[][] rows, int column, int bytes)
    {
        ulong[] lanes = new ulong[8 * bytes];
        for (int bit = 0; bit < lanes.Length; bit++)
        {
            for (int row = 0; row < rows.Length; row++)
            {
                lanes[bit] |= (ulong)((rows[row][column + (bit / 8)] >> (7 - (bit % 8))) & 1) * 0xFFFF << (16 * row);
            }
        }

        return lanes[..(lanes.AsSpan().LastIndexOfAnyExcept(0UL) + 1)];
    }

    private static CodeSighting? Confirm(byte[][] rows, int polynomial, BitOrder order, int step, int start, int end)
    {
        var probe = new SyndromeProbe(polynomial, BitOrder.HighestFirst);
        int strength = rows.Min(row =>
        {
            byte[] word = [.. row.AsSpan(0, step), .. row.AsSpan(start / 8, (end - start + 7) / 8)];
            word[^1] &= (byte)(0xFF << (-end & 7));
            return probe.CountRoots(word);
        });

        // A root that is a conjugate of an earlier one comes free, and says nothing of the strength.
        int bits = int.Log2(polynomial);
        while (strength > 1 && CodeSizes.ParityBits(bits, strength - 1) == CodeSizes.ParityBits(bits, strength))
        {
            strength--;
        }

        var code = new SectorCode(EccAlgorithm.Bch, strength) { Polynomial = polynomial, BitOrder = order };
        return strength > 0 && CodeSizes.MaxDataBytes(bits, strength) >= step ? new CodeSighting(code, step, start, end) : null;
    }

    private IEnumerable<CodeSighting> Search(byte[][] differences, int step, BitOrder order)
    {
        byte[][] rows = [.. differences.Select(row => Array.ConvertAll(row, value => HighestFirst(value, order)))];
        List<(int Column, ulong[] Lanes)> areas = [(size.Page, LanesOf(rows, size.Page, size.Spare))];
        if (step < size.Page)
        {
            int share = (int)((long)size.Spare * step / size.Page);
            areas.Add((step, LanesOf(rows, step, Math.Min(share + 32, size.Page - step))));
        }

        int work = (StepsPerDataByte * step) + (StepsPerAreaBit * areas.Sum(area => area.Lanes.Length));
        List<(int Start, int End)> matches = [];
        foreach (int polynomial in Polynomials.Value.Where(polynomial => polynomial >> 3 >= 2 * step))
        {
            budget.Spend(work);
            ulong data = Remainders(rows, step, polynomial);
            if (data == 0)
            {
                continue;
            }

            foreach ((int column, ulong[] lanes) in areas)
            {
                Match(data, lanes, (uint)polynomial, matches);
                foreach ((int start, int end) in matches.DistinctBy(match => match.Start).Take(4))
                {
                    if (Confirm(rows, polynomial, order, step, (8 * column) + start, (8 * column) + end) is { } sighting)
                    {
                        yield return sighting;
                    }
                }
            }
        }
    }

    private void Match(ulong data, ulong[] lanes, ulong polynomial, List<(int Start, int End)> matches)
    {
        matches.Clear();
        ushort[] startOf = _startOf;
        ulong[] sums = _sums;
        ulong weight = EachLane;
        ulong total = 0;
        for (int bit = 0; bit < lanes.Length; bit++)
        {
            if ((bit & 7) == 0)
            {
                ulong sum = sums[bit >> 3] = data ^ total;
                startOf[sum & 0x7FFF] = (ushort)(bit >> 3);
            }

            data = (data ^ ((data & EachLane) * polynomial)) >> 1;
            weight = (weight ^ ((weight & EachLane) * polynomial)) >> 1;
            total ^= weight & lanes[bit];
            int start = startOf[total & 0x7FFF];
            if (sums[start] == total && start <= bit >> 3)
            {
                matches.Add((8 * start, bit + 1));
            }
        }
    }
}
