using System.Text.RegularExpressions;

namespace NandGen.Docs.Tests.Misuses;

/// <summary>A few statements, or classes, that make one mistake. The head of <c>Cases.txt</c> explains their form.</summary>
internal sealed partial record Case(string Heading, string Code)
{
    private static readonly Dictionary<string, string> Injected = new()
    {
        ["flash"] = "Onfi",
        ["wide"] = "OnfiX16",
        ["spi"] = "Spi",
        ["chip"] = "INandChip",
        ["device"] = "IPageDevice",
        ["raw"] = "IRawPages",
        ["spares"] = "ISparePages",
        ["runs"] = "IPageRuns",
        ["mtd"] = "MtdDevice",
        ["bus"] = "ISpiNandBus",
        ["pins"] = "IParallelNandBus",
        ["window"] = "IMemoryWindow",
        ["range"] = "BlockRange",
        ["table"] = "BadBlockTable",
        ["volume"] = "NandVolume",
        ["transaction"] = "NandTransaction",
        ["store"] = "NandStore",
        ["log"] = "NandLog",
        ["dump"] = "RawDump",
        ["codec"] = "PageCodec",
        ["catalogue"] = "NandCatalogue",
        ["simulator"] = "SpiNandSimulator",
        ["stream"] = "Stream",
        ["data"] = "byte[]",
        ["other"] = "byte[]",
    };

    public string Misuse => Heading.Replace(Entry.UncheckedMark, "", StringComparison.Ordinal);

    /// <summary>Whether it shows a mistake that its misuse's diagnostics miss.</summary>
    public bool IsUnchecked => Heading != Misuse;

    public static IReadOnlyList<Case> Parse(string text)
    {
        List<Case> cases = [];
        string heading = "";
        foreach (string line in CaseEnd().Split(text.ReplaceLineEndings("\n")))
        {
            if (line.StartsWith("# ", StringComparison.Ordinal))
            {
                heading = line[2..];
            }
            else if (line.Length > 0 && !line.StartsWith("//", StringComparison.Ordinal))
            {
                cases.Add(new Case(heading, line));
            }
        }

        return cases;
    }

    /// <summary>Statements become the method of a service, whose constructor takes the objects that they name.</summary>
    public string ToDeclarations()
    {
        if (Code.Contains("class ", StringComparison.Ordinal))
        {
            return Code;
        }

        HashSet<string> words = [.. Word().Matches(Code).Select(word => word.Value)];
        IEnumerable<string> parameters = Injected.Where(it => words.Contains(it.Key)).Select(it => $"{it.Value} {it.Key}");
        string result = words.Contains("await") ? "async Task" : "void";
        return $"public class Service({string.Join(", ", parameters)}) {{ public {result} Run() {{ {Code} }} }}";
    }

    [GeneratedRegex(@"\n(?! )")]
    private static partial Regex CaseEnd();

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();
}
