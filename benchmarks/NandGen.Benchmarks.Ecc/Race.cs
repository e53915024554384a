using System.Diagnostics;

namespace NandGen.Benchmarks.Ecc;

/// <summary>Times two ways of doing the same work, in turns, and keeps the best pass of each.</summary>
internal static class Race
{
    private const int MinPasses = 60;
    private static readonly TimeSpan MinTime = TimeSpan.FromSeconds(1);

    /// <summary>Returns nanoseconds a step. Preparing and checking a pass are not timed.</summary>
    public static (double Theirs, double Ours) Run(Action theirs, Action ours, Action prepare, Action check)
    {
        (double Theirs, double Ours) best = (double.MaxValue, double.MaxValue);
        long start = Stopwatch.GetTimestamp();
        for (int pass = 0; pass < MinPasses || Stopwatch.GetElapsedTime(start) < MinTime; pass++)
        {
            best = (Math.Min(best.Theirs, Time(theirs)), Math.Min(best.Ours, Time(ours)));
        }

        return best;

        double Time(Action work)
        {
            prepare();
            long before = Stopwatch.GetTimestamp();
            work();
            long ticks = Stopwatch.GetTimestamp() - before;
            check();
            return 1e9 * ticks / Stopwatch.Frequency / Steps.Count;
        }
    }
}
