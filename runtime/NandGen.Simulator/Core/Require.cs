using System.Runtime.CompilerServices;

namespace NandGen.Simulation;

internal static class Require
{
    public static void Below(int value, int limit, [CallerArgumentExpression(nameof(value))] string? name = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(value, name);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(value, limit, name);
    }
}
