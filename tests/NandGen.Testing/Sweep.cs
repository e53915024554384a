using System.Globalization;

namespace NandGen.Testing;

/// <summary>How much a long test tries. A plain run takes a small share, so that it is quick, and <c>.ci/run</c> takes more.</summary>
public static class Sweep
{
    /// <summary>Whether <c>NANDGEN_SWEEP</c> asks for every case.</summary>
    public static bool IsFull { get; } = Environment.GetEnvironmentVariable("NANDGEN_SWEEP") is { Length: > 0 } and not "0";

    /// <summary>Every case in a full sweep. Otherwise about so many, spread evenly from the first on.</summary>
    public static IEnumerable<T> Share<T>(IEnumerable<T> cases, int quick)
    {
        T[] all = [.. cases];
        int stride = IsFull ? 1 : Math.Max(1, all.Length / quick);
        return all.Where((_, index) => index % stride == 0);
    }

    /// <summary>The number of seeded runs: that in the test's own variable if it is set, or else the one for this kind of sweep.</summary>
    public static int Runs(string variable, int quick, int full)
    {
        if (Environment.GetEnvironmentVariable(variable) is { Length: > 0 } stated)
        {
            return int.Parse(stated, CultureInfo.InvariantCulture);
        }

        return IsFull ? full : quick;
    }
}
