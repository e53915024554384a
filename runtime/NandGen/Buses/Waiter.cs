using System.Diagnostics;

namespace NandGen;

/// <summary>Waits by the system's clock. It spins only for what is shorter than the shortest sleep.</summary>
/// <param name="shortestSleepNanoseconds">What a sleep takes at the least.</param>
/// <param name="sleep">Sleeps for about so many nanoseconds.</param>
internal sealed class Waiter(long shortestSleepNanoseconds, Action<long> sleep)
{
    public const int NanosecondsPerMillisecond = 1_000_000;

    /// <summary>A waiter that needs nothing that a small runtime lacks.</summary>
    public static Waiter Portable { get; } = new(NanosecondsPerMillisecond, SleepWholeMilliseconds);

    public static long NanosecondsSince(long timestamp) => (long)((Stopwatch.GetTimestamp() - timestamp) * (1e9 / Stopwatch.Frequency));

    public static void SleepWholeMilliseconds(long nanoseconds) =>
        Thread.Sleep((int)Math.Clamp(nanoseconds / NanosecondsPerMillisecond, 1, int.MaxValue));

    /// <summary>Lets at least this much time pass.</summary>
    public void Delay(long nanoseconds)
    {
        if (nanoseconds <= 0)
        {
            return;
        }

        // One tick later, since the present one may be nearly over.
        long start = Stopwatch.GetTimestamp() + 1;
        for (long left = nanoseconds; left > 0; left = nanoseconds - NanosecondsSince(start))
        {
            if (left >= shortestSleepNanoseconds)
            {
                sleep(left);
            }
            else
            {
                Thread.SpinWait(1);
            }
        }
    }

    /// <summary>Polls a condition. The last look comes after the deadline, so that a descheduled thread cannot cause a timeout.</summary>
    public bool WaitUntil(Func<bool> condition, TimeSpan timeout)
    {
        long start = Stopwatch.GetTimestamp();
        while (true)
        {
            long elapsed = NanosecondsSince(start);
            if (condition())
            {
                return true;
            }

            if (elapsed >= timeout.TotalMilliseconds * NanosecondsPerMillisecond)
            {
                return false;
            }

            // The longer the chip has taken, the less a late answer matters.
            if (elapsed >= 2 * shortestSleepNanoseconds)
            {
                sleep(Math.Min(elapsed / 8, NanosecondsPerMillisecond));
            }
        }
    }
}
