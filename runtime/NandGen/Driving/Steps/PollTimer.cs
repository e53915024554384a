namespace NandGen.Driving.Steps;

/// <summary>
/// How long a driver waits for a busy chip, and how often it asks. Only the delays between polls are counted, so a slow bus
/// lengthens a wait and never cuts it short.
/// </summary>
internal struct PollTimer(long busyNanoseconds)
{
    private const int NanosecondsPerTick = 100;

    private long _waited;

    public readonly bool HasRunOut => _waited >= TimeoutNanoseconds(busyNanoseconds);

    // Pipelined commands also wait for the one before them, and a timeout must never be a false alarm.
    public static long TimeoutNanoseconds(long busyNanoseconds) => (4 * busyNanoseconds) + 100_000;

    // The unsigned division is the quicker one, and every wait makes it.
    public static TimeSpan Timeout(long busyNanoseconds) => new((long)((ulong)TimeoutNanoseconds(busyNanoseconds) / NanosecondsPerTick));

    /// <summary>The time to let pass before the next poll.</summary>
    public int NextDelay()
    {
        int delay = (int)Math.Max(busyNanoseconds / 128, 100);
        _waited += delay;
        return delay;
    }
}
