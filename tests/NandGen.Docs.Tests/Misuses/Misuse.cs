using System.Text.RegularExpressions;

namespace NandGen.Docs.Tests.Misuses;

/// <summary>A row of the page of misuses.</summary>
/// <param name="Name">The name by which members refer to it.</param>
/// <param name="Verdict">The row's last cell: the diagnostics that report it, why code cannot show it, or that it has no rule.</param>
internal sealed partial record Misuse(string Name, string Verdict)
{
    public const string NoRule = "No rule";

    public IReadOnlyList<string> Ids { get; } = [.. Id().Matches(Verdict).Select(id => id.Value).Distinct()];

    public string? Reason => CannotShow().Match(Verdict) is { Success: true } found ? found.Groups[1].Value : null;

    public static IReadOnlyList<Misuse> Parse(string page) =>
        [.. Row().Matches(page).Select(row => new Misuse(row.Groups["name"].Value, row.Groups["verdict"].Value))];

    [GeneratedRegex(@"^\| `(?<name>[a-z0-9-]+)` \|.*\| (?<verdict>[^|]+) \|$", RegexOptions.Multiline)]
    private static partial Regex Row();

    [GeneratedRegex(@"\b(NAND|CS)\d{4}\b")]
    private static partial Regex Id();

    [GeneratedRegex(@"^Cannot show: (\w+)$")]
    private static partial Regex CannotShow();
}
