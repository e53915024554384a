namespace NandGen.Driving.Contracts;

/// <summary>The two flags of a state that are no variable's value. A definition has at most 60 values, so the top bits are free.</summary>
internal static class FailureMarks
{
    /// <summary>Set while a step's cycles are on the bus, so it stays set if the bus throws. A reset clears it.</summary>
    public const ulong Interrupted = 1UL << 62;

    /// <summary>A failure may have left a mode on that survives a reset. Only Initialize clears it.</summary>
    public const ulong ModeInDoubt = 1UL << 63;

    public const ulong Both = Interrupted | ModeInDoubt;
}
