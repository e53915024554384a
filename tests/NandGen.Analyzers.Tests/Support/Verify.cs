using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.Diagnostics;

namespace NandGen.Analyzers.Tests.Support;

/// <summary>
/// Checks source in which each expected diagnostic is marked: <c>{|E1001:call|}</c> for an error, with W for a warning and
/// I for a suggestion. Any other diagnostic fails the test.
/// </summary>
internal static partial class Verify
{
    public const string Macronix = "MX30UF2G18AB";
    public const string MacronixX16 = "MX30UF2G16AB";
    public const string Foresee = "FSNS8A001G";
    public const string Dosilicon = "FMND4G08U3F";
    public const string TwoDies = "FM29F08I3";
    public const string Spi = "FM25G02BI3";

    /// <summary>Checks statements that have a driver in an unknown state, and some values about which nothing is known.</summary>
    public static Task<Diagnostic[]> Body(string statements, string members = "", string part = Macronix) =>
        Source(InClass(statements, members, part));

    public static string InClass(string statements, string members = "", string part = Macronix) => $$"""
        using Flash = NandGen.TestParts.{{part}};
        class User
        {
            async Task Run(Flash flash, Flash other, {{(part == Spi ? "ISpiNandBus" : "IParallelNandBus")}} bus,
                Flash.PageAddress page, byte[] buffer, bool a, bool b, int n, int m)
            {
        {{statements}}
            }

        {{members}}
        }
        """;

    public static async Task<Diagnostic[]> Source(
        string marked, Func<Compilation, Compilation>? prepare = null, DiagnosticAnalyzer? analyzer = null)
    {
        string source = Unmark(marked);
        Compilation compilation = Compiler.Create(source);
        Diagnostic[] diagnostics = await (prepare?.Invoke(compilation) ?? compilation).AnalyzeAsync(analyzer);
        string actual = diagnostics.Reverse().Aggregate(source, (text, each) => text
            .Insert(each.Location.SourceSpan.End, "|}")
            .Insert(each.Location.SourceSpan.Start, $"{{|{each.Severity.ToString()[0]}{each.Id[4..]}:"));
        string[] report =
            ["Expected:", Differing(marked, actual), "Found:", Differing(actual, marked), .. diagnostics.Select(Compiler.Text)];
        Assert.True(marked == actual, string.Join("\n", report));
        return diagnostics;
    }

    public static string Unmark(string marked) => Mark().Replace(marked, "");

    private static string Differing(string text, string other) =>
        string.Join("\n", text.Split('\n').Zip(other.Split('\n')).Where(pair => pair.First != pair.Second).Select(pair => pair.First));

    [GeneratedRegex(@"\{\|[EWI]\d{4}:|\|\}")]
    private static partial Regex Mark();
}
