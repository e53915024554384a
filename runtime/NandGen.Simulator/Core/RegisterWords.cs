using System.Numerics;
using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>Names registers, fields and bits for messages.</summary>
internal static class RegisterWords
{
    /// <summary>Such as "Configuration (feature B0h)".</summary>
    public static string NameOfFeature(this ChipInfo info, byte address) =>
        info.FindRegister(address) is { } register ? $"{register.Name} (feature {address:X2}h)" : $"feature {address:X2}h";

    /// <summary>Such as "QuadEnable is 1 in Configuration (feature B0h)".</summary>
    public static string Describe(this ChipInfo info, RegisterSetting setting)
    {
        List<string> clauses = [];
        int unnamed = setting.Mask;
        foreach (BitField field in info.FindRegister(setting.Address).FieldsUnder(setting.Mask))
        {
            clauses.Add($"{field.Name} is {field.ValueIn(setting.Value)}");
            unnamed &= ~field.Mask;
        }

        clauses.AddRange(BitsOf(unnamed).Select(bit => $"bit {bit} is {(setting.Value >> bit) & 1}"));
        return $"{string.Join(" and ", clauses)} in {info.NameOfFeature(setting.Address)}";
    }

    /// <summary>Such as "bit 4" or "bits 4, 1".</summary>
    public static string NameOfBits(int mask) => $"{(BitOperations.IsPow2(mask) ? "bit" : "bits")} {string.Join(", ", BitsOf(mask))}";

    private static IEnumerable<int> BitsOf(int mask) => Enumerable.Range(0, 32).Reverse().Where(bit => (mask & (1 << bit)) != 0);
}
