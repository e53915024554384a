using System.Runtime.InteropServices;

namespace NandGen.Hardware;

/// <summary>Waits in real time, with the finest sleep that the system has.</summary>
internal static partial class Clock
{
    private const long NanosecondsPerSecond = 1_000_000_000;

    // Thread.Sleep counts whole milliseconds, and a page program takes a third of one.
    private static readonly Waiter Finest = OperatingSystem.IsWindows()
        ? new Waiter(shortestSleepNanoseconds: 2 * Waiter.NanosecondsPerMillisecond, Waiter.SleepWholeMilliseconds)
        : new Waiter(shortestSleepNanoseconds: 50_000, SleepNanoseconds);

    public static void Delay(long nanoseconds) => Finest.Delay(nanoseconds);

    public static bool WaitUntil(Func<bool> condition, TimeSpan timeout) => Finest.WaitUntil(condition, timeout);

    private static void SleepNanoseconds(long nanoseconds) =>
        _ = NanoSleep([(nint)(nanoseconds / NanosecondsPerSecond), (nint)(nanoseconds % NanosecondsPerSecond)], remaining: 0);

    [LibraryImport("libc", EntryPoint = "nanosleep")]
    private static partial int NanoSleep(ReadOnlySpan<nint> secondsAndNanoseconds, nint remaining);
}
