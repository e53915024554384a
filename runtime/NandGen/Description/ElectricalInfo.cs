namespace NandGen.Description;

/// <summary>The supply voltages between which a part works.</summary>
/// <param name="MinVolts">The lowest.</param>
/// <param name="MaxVolts">The highest.</param>
public sealed record SupplyRange(double MinVolts, double MaxVolts);

/// <summary>One row of a datasheet's timing tables. A figure that the datasheet does not give is <see langword="null"/>.</summary>
/// <param name="Name">The datasheet's symbol, such as <c>tWB</c>.</param>
/// <param name="MinNanoseconds">The least time.</param>
/// <param name="TypicalNanoseconds">The typical time.</param>
/// <param name="MaxNanoseconds">The longest time.</param>
public sealed record Timing(string Name, double? MinNanoseconds, double? TypicalNanoseconds, double? MaxNanoseconds)
{
    /// <summary>Whether the figures are a safe stand-in, because the source gives none.</summary>
    public bool IsAssumed { get; init; }
}
