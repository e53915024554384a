using System.Runtime.CompilerServices;

namespace NandGen.Driving.Steps;

/// <summary>Delays that a part may not need.</summary>
internal static class BusDelays
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void DelayIfAny(this IParallelNandBus bus, int nanoseconds)
    {
        if (nanoseconds > 0)
        {
            bus.Delay(nanoseconds);
        }
    }

    public static void DelayIfAny(this ISpiNandBus bus, int nanoseconds)
    {
        if (nanoseconds > 0)
        {
            bus.Delay(nanoseconds);
        }
    }
}
