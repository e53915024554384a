namespace NandGen;

/// <summary>What a write cycle of a parallel bus latches.</summary>
public enum BusCycleKind
{
    /// <summary>An opcode: CLE is high.</summary>
    Command,

    /// <summary>An address byte: ALE is high.</summary>
    Address,

    /// <summary>A data byte: both are low.</summary>
    Data,
}

/// <summary>One write cycle of a parallel bus.</summary>
/// <param name="Kind">What the cycle latches.</param>
/// <param name="Value">The byte on IO7-0.</param>
public readonly record struct BusCycle(BusCycleKind Kind, byte Value);
