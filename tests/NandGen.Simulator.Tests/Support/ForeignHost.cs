namespace NandGen.Simulator.Tests;

/// <summary>Someone else's firmware on a built-in part. Unlike our own, it is not held to guesses.</summary>
internal static class ForeignHost
{
    public static SimulatorOptions Lenient { get; } = new() { IsStrict = false };

    public static RawHost On(string part, SimulatorOptions? options = null) => new(NandCatalogue.BuiltIn.Find(part), options ?? Lenient);

    /// <summary>The rules that were warned of, but for the advice that these short scripts do not follow.</summary>
    public static string[] WarnedRules(this RawHost host) =>
        [.. host.Chip.Warnings.Select(warning => warning.Rule).Distinct().Except(["scan-before-erase", "marker-byte-reserved"])];

    public static string MessageOf(this RawHost host, string rule) => host.Chip.Warnings.First(warning => warning.Rule == rule).Message;
}
