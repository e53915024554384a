using System.Runtime.CompilerServices;

namespace NandGen.Simulation;

internal static class Require
{
    public static void Below(int value, int limit, [CallerArgumentExpression(nameof(value))] string? name = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(value, name);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(value, limit, name);
    }

    public static void Feature(ChipInfo info, byte address)
    {
        if (info.FindRegister(address) is null)
        {
            string known = string.Join(", ", info.Registers.Select(register => $"{register.Address:X2}h"));
            throw new ArgumentException($"{info.Name} has no feature {address:X2}h that holds a value. It has [{known}].", nameof(address));
        }
    }
}
