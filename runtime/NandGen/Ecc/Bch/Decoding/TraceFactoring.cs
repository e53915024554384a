using System.Runtime.CompilerServices;

namespace NandGen.Ecc;

/// <summary>Berlekamp's trace algorithm, on any processor: it splits a polynomial f until the closed forms can solve its factors.</summary>
/// <remarks>
/// The trace of bx is 0 at about half of the roots, so its common divisor with f splits f. Every such trace is a combination of the
/// powers x^(2^i) modulo f, which are computed only once. Coefficients come highest first.
/// </remarks>
[SkipLocalsInit]
internal sealed unsafe class TraceFactoring(GaloisField field, ClosedForms closedForms) : IRootFinder
{
    public bool FindRoots(int* polynomial, int degree, int* roots)
    {
        int* powerLogs = stackalloc int[(field.Bits + 1) * degree];
        if (!ComputePowers(polynomial, degree, powerLogs))
        {
            return false;
        }

        int* traces = stackalloc int[field.Bits * degree];
        var work = new Work { Degree = degree, PowerLogs = powerLogs, Traces = traces };
        return Split(ref work, polynomial, degree, 0, roots);
    }

    /// <summary>Writes x^(2^i) modulo f for i up to m. The last is x only if f has all its roots in the field, each once.</summary>
    private bool ComputePowers(int* polynomial, int degree, int* powerLogs)
    {
        GaloisField gf = field;
        int half = (degree + 1) / 2;

        // Row j is x^(2 * (half + j)) modulo f: what the square of a high term reduces to.
        int* rowLogs = stackalloc int[(degree - half) * degree];
        int* tailLogs = stackalloc int[degree];
        int* window = stackalloc int[2 * degree];
        gf.TakeLogs(polynomial + 1, tailLogs, degree);
        new Span<int>(window, 2 * degree).Clear();
        window[0] = 1;
        for (int exponent = degree; exponent <= 2 * (degree - 1); exponent++)
        {
            int* power = window + (exponent - degree + 1);
            gf.AddMultiple(power, tailLogs, degree, gf.Logs[power[-1]]);
            if (exponent % 2 == 0)
            {
                gf.TakeLogs(power, rowLogs + (((exponent / 2) - half) * degree), degree);
            }
        }

        new Span<int>(powerLogs, degree).Fill(gf.LogOfZero);
        powerLogs[degree - 2] = 0;
        int* logs = powerLogs;
        for (int i = 0; i < gf.Bits; i++, logs += degree)
        {
            new Span<int>(window, degree).Clear();
            for (int term = 0; term < degree; term++)
            {
                int log = logs[degree - 1 - term];
                if (log == gf.LogOfZero)
                {
                    continue;
                }

                if (term < half)
                {
                    window[degree - 1 - (2 * term)] ^= gf.Powers[2 * log];
                }
                else
                {
                    gf.AddMultiple(window, rowLogs + ((term - half) * degree), degree, gf.Reduce(2 * log));
                }
            }

            gf.TakeLogs(window, logs + degree, degree);
        }

        return new Span<int>(logs, degree).SequenceEqual(new Span<int>(powerLogs, degree));
    }

    /// <summary>Solves a factor whose roots agree in the traces of all lower levels. Distinct roots differ in one of m levels.</summary>
    private bool Split(ref Work work, int* factor, int degree, int level, int* roots)
    {
        if (degree <= ClosedForms.MaxDegree)
        {
            return closedForms.FindRoots(factor, degree, roots);
        }

        int* first = stackalloc int[degree + 1];
        int* second = stackalloc int[work.Degree + 1];
        int* logs = stackalloc int[degree + 1];
        Copy(factor, first, degree + 1);
        Copy(GetTrace(ref work, level), second, work.Degree);

        // Euclid's algorithm. Each division leaves its remainder at the end of the dividend.
        int* divisor = first, dividend = second;
        int divisorTerms = degree + 1, dividendTerms = work.Degree;
        while (true)
        {
            Divide(dividend, dividendTerms, divisor, divisorTerms, logs);
            int* end = dividend + dividendTerms;
            int* remainder = end - Math.Min(dividendTerms, divisorTerms - 1);
            while (remainder < end && *remainder == 0)
            {
                remainder++;
            }

            if (remainder == end)
            {
                break;
            }

            dividend = divisor;
            divisor = remainder;
            (dividendTerms, divisorTerms) = (divisorTerms, (int)(end - remainder));
        }

        int found = divisorTerms - 1;
        if (found == 0 || found == degree)
        {
            return Split(ref work, factor, degree, level + 1, roots);
        }

        for (int i = found; i >= 0; i--)
        {
            divisor[i] = field.Divide(divisor[i], divisor[0]);
        }

        Divide(factor, degree + 1, divisor, divisorTerms, logs);
        return Split(ref work, divisor, found, level + 1, roots) && Split(ref work, factor, degree - found, level + 1, roots + found);
    }

    /// <summary>Long division in place. If the divisor is monic, the dividend then starts with the quotient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Divide(int* dividend, int dividendTerms, int* divisor, int divisorTerms, int* logs)
    {
        GaloisField gf = field;
        gf.TakeLogs(divisor, logs, divisorTerms);
        for (int i = 0; i + divisorTerms <= dividendTerms; i++)
        {
            if (dividend[i] != 0)
            {
                gf.AddMultiple(dividend + i + 1, logs + 1, divisorTerms - 1, gf.Reduce(gf.Logs[dividend[i]] + gf.Order - logs[0]));
            }
        }
    }

    /// <summary>The trace of a^level * x, modulo f. Levels are first asked for in order.</summary>
    private int* GetTrace(ref Work work, int level)
    {
        int* trace = work.Traces + (level * work.Degree);
        if (level == work.TraceCount)
        {
            work.TraceCount++;
            new Span<int>(trace, work.Degree).Clear();
            for (int i = 0, log = level; i < field.Bits; i++, log = field.Reduce(2 * log))
            {
                field.AddMultiple(trace, work.PowerLogs + (i * work.Degree), work.Degree, log);
            }
        }

        return trace;
    }

    private static void Copy(int* source, int* destination, int count) =>
        new Span<int>(source, count).CopyTo(new Span<int>(destination, count));

    private struct Work
    {
        public int Degree;
        public int* PowerLogs;
        public int* Traces;
        public int TraceCount;
    }
}
