using System.Diagnostics;

namespace NandGen.Hardware;

/// <summary>
/// Waits for a chip on a bus whose every read is costly. It learns how long each kind of work takes, and sleeps that long before it asks.
/// </summary>
internal sealed class PacedPoll
{
    // Chips are often ten times as fast as their datasheet's longest time.
    private const int FirstGuessDivisor = 32;
    private const int ShortestPauseNanoseconds = 1000;

    // The pause that was enough, for each of the datasheet's times.
    private readonly Dictionary<long, long> _pauses = [];

    /// <param name="bus">The bus.</param>
    /// <param name="poll">The wait.</param>
    /// <param name="readsAtOnce">Whether a first read costs nothing, because frames that were held back have to be sent anyway.</param>
    public byte Run(ISpiNandBus bus, in SpiPoll poll, bool readsAtOnce)
    {
        byte status = 0;
        if (readsAtOnce)
        {
            bus.Execute(poll.Operation, default, new Span<byte>(ref status));
            if (poll.IsMetBy(status))
            {
                return status;
            }
        }

        long longest = poll.LongestNanoseconds;
        long pause = _pauses.GetValueOrDefault(longest, longest / FirstGuessDivisor);
        long start = Stopwatch.GetTimestamp();
        for (bool isFirst = true; ; isFirst = false)
        {
            Clock.Delay(Math.Max(pause, Math.Max(poll.GapNanoseconds, ShortestPauseNanoseconds)));

            // The time is taken before the read, so that a thread that was descheduled cannot cause a timeout.
            long waited = Waiter.NanosecondsSince(start);
            bus.Execute(poll.Operation, default, new Span<byte>(ref status));
            if (poll.IsMetBy(status))
            {
                _pauses[longest] = isFirst ? pause : Math.Min(waited, longest);
                return status;
            }

            if (waited >= poll.TimeoutNanoseconds)
            {
                return status;
            }

            pause = waited / 2;
        }
    }
}
