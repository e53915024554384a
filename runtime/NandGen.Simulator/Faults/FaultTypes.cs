using NandGen.CompilerServices;

namespace NandGen.Simulation;

/// <summary>A program or erase that the simulator made fail.</summary>
/// <param name="Block">The block, or -1 for the OTP area.</param>
/// <param name="Page">The page, or <see langword="null"/> for an erase.</param>
public readonly record struct InjectedFailure(int Block, int? Page);

/// <summary>The simulated supply has failed. Every bus cycle throws this until <see cref="NandSimulator.PowerCycle"/>.</summary>
[Usage("stops")]
public sealed class NandPowerLossException : IOException
{
    internal NandPowerLossException(string part)
        : base($"{part}: the simulated supply has failed. Call PowerCycle, then Initialize.")
    {
    }
}

/// <summary>What a write does to the cells.</summary>
internal enum WriteOutcome
{
    Whole,
    Torn,
    Unchanged,
}
