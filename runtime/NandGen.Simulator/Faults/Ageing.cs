using NandGen.CompilerServices;

namespace NandGen.Simulation;

/// <summary>
/// How stored bits flip over a chip's life. Each rate is the chance that one bit has flipped, and the three add up. Which bits flip
/// follows from the seed; they stay flipped until the block is erased, and more join them.
/// </summary>
/// <remarks>The rates are a test's own choice. No maker's figures stand behind them.</remarks>
public sealed record Ageing
{
    /// <summary>The rate in a fresh page of a block that has had its rated number of erases. It grows in line with the erases.</summary>
    [Usage("min=0 max=1")]
    public double RateWhenWorn { get; init => field = Rate(value); }

    /// <summary>The rate after a year since the page was programmed, by <see cref="SimulatedFaults.AddAge"/>.</summary>
    [Usage("min=0 max=1")]
    public double RatePerYear { get; init => field = Rate(value); }

    /// <summary>The rate after a million reads of any pages of the block since its erase. It reaches erased pages too.</summary>
    [Usage("min=0 max=1")]
    public double RatePerMillionReads { get; init => field = Rate(value); }

    private static double Rate(double value) =>
        value is >= 0 and <= 1 ? value : throw new ArgumentOutOfRangeException(nameof(value), value, "A rate lies between 0 and 1.");
}
