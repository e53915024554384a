using System.Runtime.CompilerServices;

namespace NandGen.Ecc;

/// <summary>Finds the flipped bits of a step from its remainder.</summary>
/// <remarks>
/// It succeeds only if the shortest recurrence of all the syndromes has as many distinct roots within the step as its length.
/// Flips at those roots have exactly these syndromes, so undoing them leaves a true codeword.
/// </remarks>
[SkipLocalsInit]
internal sealed unsafe class FlipLocator
{
    private const int MaxTerms = BchParameters.MaxStrength + 1;

    private readonly int _strength;
    private readonly int _codewordBits;
    private readonly GaloisField _field;
    private readonly SyndromeTable _syndromeTable;
    private readonly ClosedForms _closedForms;
    private readonly TraceSearch _search;

    public FlipLocator(BchParameters code)
    {
        _strength = code.Strength;
        _codewordBits = code.CodewordBits;
        _field = new GaloisField(code);
        _syndromeTable = new SyndromeTable(code, _field);
        _closedForms = new ClosedForms(_field);
        _search = new TraceSearch(_field, _codewordBits, _strength);
    }

    /// <summary>For a nonzero remainder, writes the degree of each flipped term and returns their number, or -1.</summary>
    public int Locate(byte* remainder, int* degrees)
    {
        ushort* syndromes = stackalloc ushort[BchParameters.MaxStrength];
        _syndromeTable.Evaluate(remainder, syndromes);
        degrees[0] = _field.Logs[syndromes[0]];
        return IsOneFlip(syndromes, degrees[0]) ? 1 : LocateSeveral(syndromes, degrees);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOneFlip(ushort* syndromes, int degree)
    {
        if (degree >= _codewordBits)
        {
            return false;
        }

        int step = _field.Reduce(2 * degree);
        for (int i = 1; i < _strength; i++)
        {
            degree = _field.Reduce(degree + step);
            if (syndromes[i] != _field.Powers[degree])
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int LocateSeveral(ushort* syndromes, int* degrees)
    {
        int* locator = stackalloc int[MaxTerms];
        int count = FindLocator(_field, _strength, syndromes, locator);
        if (count > ClosedForms.MaxDegree)
        {
            return _search.FindPositions(locator, count, degrees) ? count : -1;
        }

        if (count < 1 || !_closedForms.FindRoots(locator, count, degrees))
        {
            return -1;
        }

        _field.TakeLogs(degrees, degrees, count);
        for (int i = 0; i < count; i++)
        {
            if (degrees[i] >= _codewordBits)
            {
                return -1;
            }
        }

        return count;
    }

    /// <summary>Berlekamp-Massey, without the even steps, which change nothing in a binary code. Returns the length, or -1.</summary>
    public static int FindLocator(GaloisField gf, int strength, ushort* syndromes, int* locator)
    {
        ushort* powers = gf.Powers;
        int* syndromeLogs = stackalloc int[2 * MaxTerms];
        for (int i = 0; i < strength; i++)
        {
            syndromeLogs[(2 * i) + 1] = gf.Logs[syndromes[i]];
            syndromeLogs[(2 * i) + 2] = gf.LogOfSquare(syndromeLogs[i + 1]);
            locator[i + 1] = 0;
        }

        int* logs = stackalloc int[MaxTerms];
        int* previousLogs = stackalloc int[MaxTerms];
        locator[0] = 1;
        logs[0] = previousLogs[0] = 0;
        int length = 0, previousLength = 0, previousDiscrepancyLog = 0;
        for (int n = 1, shift = 1; n < 2 * strength; n += 2, shift += 2)
        {
            int discrepancy = syndromes[n >> 1];
            int* newest = syndromeLogs + n;
            for (nint i = 1; i <= length; i++)
            {
                discrepancy ^= powers[(uint)(logs[i] + newest[-i])];
            }

            if (discrepancy == 0)
            {
                continue;
            }

            if (n - length > strength)
            {
                return -1;
            }

            int discrepancyLog = gf.Logs[discrepancy];
            int logOfFactor = gf.Reduce(discrepancyLog + gf.Order - previousDiscrepancyLog);
            gf.AddMultiple(locator + shift, previousLogs, previousLength + 1, logOfFactor);
            if (2 * length < n)
            {
                int* spare = previousLogs;
                previousLogs = logs;
                logs = spare;
                (previousLength, length, previousDiscrepancyLog, shift) = (length, n - length, discrepancyLog, 0);
            }

            gf.TakeLogs(locator, logs, length + 1);
        }

        return length;
    }
}
