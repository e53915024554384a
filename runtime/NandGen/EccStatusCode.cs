namespace NandGen;

/// <summary>What a value of an on-die ECC status field means.</summary>
public enum EccOutcome
{
    /// <summary>The datasheet gives it no meaning. The driver takes it for a failure.</summary>
    Undefined,

    /// <summary>The data is right, after any flips were corrected.</summary>
    Good,

    /// <summary>Flips were corrected, and a second read gives their number.</summary>
    SeeDetail,

    /// <summary>The data is wrong.</summary>
    Failed,
}

/// <summary>One value of an on-die ECC status field.</summary>
/// <param name="Outcome">What it means.</param>
/// <param name="MinFlips">The fewest flips in the worst step that it stands for.</param>
/// <param name="MaxFlips">The most.</param>
public readonly record struct EccStatusCode(EccOutcome Outcome, int MinFlips = 0, int MaxFlips = 0);
