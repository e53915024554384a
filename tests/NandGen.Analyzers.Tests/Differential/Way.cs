using System.Globalization;
using System.Text.RegularExpressions;

namespace NandGen.Analyzers.Tests.Differential;

/// <summary>A way to reach a program's driver through an interface.</summary>
/// <param name="Target">The expression that is called.</param>
/// <param name="IsDevice">Whether it is a page device, which has fewer operations.</param>
/// <param name="FirstBlock">The driver's block that is its block 0.</param>
internal sealed partial record Way(string Target, bool IsDevice, int FirstBlock = 0)
{
    public const int SliceStart = 2;

    /// <summary>The ways that show which driver they lead to.</summary>
    public static Way[] Seen { get; } =
    [
        new("((INandChip)flash)", IsDevice: false), new("flash.AsPageDevice()", IsDevice: true),
        new($"flash.AsPageDevice().Slice({SliceStart}, 8)", IsDevice: true, SliceStart),
    ];

    /// <summary>The fields in which a program that is given its driver is given it again, as a part that is not known.</summary>
    public static Way[] Injected { get; } = [new("chip", IsDevice: false), new("device", IsDevice: true), new("slice", true, SliceStart)];

    /// <summary>A driver's call of an operation as it is written this way, if it can be.</summary>
    public string Rewrite(string call)
    {
        Match parts = Operation().Match(call);
        if (!parts.Groups["block"].Success)
        {
            return IsDevice ? call : call.Replace("flash", Target, StringComparison.Ordinal);
        }

        int block = int.Parse(parts.Groups["block"].Value, CultureInfo.InvariantCulture) - FirstBlock;
        string arguments = $"{block}{parts.Groups["page"]}{parts.Groups["data"]}";
        return IsDevice && parts.Groups["name"].Value == "ReadPage"
            ? $"_ = {Target}.TryReadPage({arguments}, out _);"
            : $"{Target}.{parts.Groups["name"]}({arguments});";
    }

    [GeneratedRegex(@"flash\.(?<name>\w+)\(new\((?<block>\d+)(?<page>, \d+)?\)(?<data>, \w+)?\)")]
    private static partial Regex Operation();
}
