using System.Text.RegularExpressions;
using static NandGen.Generator.Tests.Reading.Inputs;

namespace NandGen.Generator.Tests.Reading;

public partial class DiagnosticPageTests
{
    public static TheoryData<string> ShippedIds =>
        [
            .. Directory.GetFiles(Repository.PathOf("generator/NandGen.Generator"), "AnalyzerReleases.*.md")
                .SelectMany(path => Id().Matches(File.ReadAllText(path))).Select(id => id.Value),
        ];

    [Theory]
    [MemberData(nameof(ShippedIds))]
    public void ThePagesWrongExample_RaisesIt_AndItsRightOneDoesNot(string id)
    {
        string page = File.ReadAllText(Repository.PathOf($"docs/diagnostics/{id}.md"));
        GeneratorRun[] runs = [.. Example().Matches(page).Select(block => Run(block.Groups["language"].Value, block.Groups["code"].Value))];
        Assert.Equal([[id], []], runs.Select(run => run.Ids()));
        Assert.StartsWith($"# {id}: {runs[0].Diagnostics[0].Descriptor.Title}\n\n{runs[0].Diagnostics[0].Severity}.", page);
    }

    private static GeneratorRun Run(string language, string code)
    {
        if (language != "yaml")
        {
            return GeneratorRun.Of(code, ("logger.board.yaml", BoardTests.Logger));
        }

        return code.Contains("\nboard:") ? GeneratorRun.Of(BoardTests.Class, ("logger.board.yaml", code)) : Generate(code, source: "");
    }

    [GeneratedRegex(@"NAND\d{4}")]
    private static partial Regex Id();

    [GeneratedRegex(@"```(?<language>\w+)\n(?<code>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();
}
