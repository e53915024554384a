using System.Diagnostics;

namespace NandGen.Hardware;

/// <summary>Waits in real time. A sleep costs a millisecond or more, so the short waits that make up most of a bus's time spin.</summary>
internal static class Clock
{
    private static readonly TimeSpan ShortestSleep = TimeSpan.FromMilliseconds(2);

    public static void Delay(int nanoseconds)
    {
        if (nanoseconds <= 0)
        {
            return;
        }

        // One tick more, since the first may be nearly over.
        long end = Stopwatch.GetTimestamp() + (long)Math.Ceiling(nanoseconds * 1e-9 * Stopwatch.Frequency) + 1;
        if (nanoseconds >= ShortestSleep.TotalNanoseconds)
        {
            Thread.Sleep((nanoseconds / 1_000_000) - 1);
        }

        while (Stopwatch.GetTimestamp() < end)
        {
            Thread.SpinWait(1);
        }
    }

    /// <summary>
    /// Polls a condition. The last sample is taken after the deadline, so that a descheduled thread cannot cause a timeout.
    /// </summary>
    public static bool WaitUntil(Func<bool> condition, TimeSpan timeout)
    {
        long start = Stopwatch.GetTimestamp();
        while (true)
        {
            TimeSpan elapsed = Stopwatch.GetElapsedTime(start);
            if (condition())
            {
                return true;
            }

            if (elapsed >= timeout)
            {
                return false;
            }

            // Only an erase or a fault takes this long, and neither minds a late answer.
            if (elapsed >= 2 * ShortestSleep)
            {
                Thread.Sleep(1);
            }
        }
    }
}
