using System.Diagnostics;

namespace NandGen;

/// <summary>Waits by the system's clock, with nothing that a small runtime lacks.</summary>
internal static class RealTime
{
    private const double NanosecondsPerMillisecond = 1e6;

    /// <summary>Lets at least this much time pass. It sleeps through whole milliseconds and spins through the rest.</summary>
    public static void Delay(int nanoseconds)
    {
        // One tick later, since the present one may be nearly over.
        long start = Stopwatch.GetTimestamp() + 1;
        for (double left = nanoseconds; left > 0; left = nanoseconds - NanosecondsSince(start))
        {
            if (left >= NanosecondsPerMillisecond)
            {
                Thread.Sleep((int)(left / NanosecondsPerMillisecond));
            }
        }
    }

    /// <summary>Polls a condition. The last look comes after the deadline, so that a descheduled thread cannot cause a timeout.</summary>
    public static bool WaitUntil(Func<bool> condition, TimeSpan timeout)
    {
        long start = Stopwatch.GetTimestamp();
        while (true)
        {
            double elapsedMilliseconds = NanosecondsSince(start) / NanosecondsPerMillisecond;
            if (condition())
            {
                return true;
            }

            if (elapsedMilliseconds >= timeout.TotalMilliseconds)
            {
                return false;
            }

            // Only an erase takes this long, and a late answer matters little to it.
            if (elapsedMilliseconds >= 1)
            {
                Thread.Sleep(1);
            }
        }
    }

    private static double NanosecondsSince(long timestamp) => (Stopwatch.GetTimestamp() - timestamp) * 1e9 / Stopwatch.Frequency;
}
