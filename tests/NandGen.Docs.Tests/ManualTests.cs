using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using NandGen.Generator.Tests;

namespace NandGen.Docs.Tests;

/// <summary>The diagnostics' pages show wrong code too, so the analyzer's and the generator's own tests compile those.</summary>
public sealed class ManualTests
{
    public static TheoryData<string> Pages => [.. Page.All];

    public static TheoryData<string> PagesWithCode => [.. Sweep.Share(Page.All.Where(HasPrograms), quick: 6)];

    [Theory]
    [MemberData(nameof(PagesWithCode))]
    public async Task EveryProgramBuildsCleanly_AndRunsUnlessItNeedsHardware(string path)
    {
        var page = new Page(path);
        (string, string)[] definitions =
            [
                .. page.Blocks("yaml").Where(yaml => yaml.StartsWith("format:", StringComparison.Ordinal))
                .Select((yaml, index) => (yaml.Contains("\nboard:") ? $"{index}.board.yaml" : $"{index}.nand.yaml", yaml)),
            ];

        foreach (string program in page.Blocks("csharp"))
        {
            Compilation input = UserProject.Compile(program, OutputKind.ConsoleApplication);
            Compilation output = GeneratorRun.Of(input, definitions).AssertClean().Output;

            Assert.Empty(await output.WithAnalyzers(UserProject.Analyzers).GetAnalyzerDiagnosticsAsync());
            if (!program.Contains("using NandGen.Hardware;"))
            {
                RunInScratchFolder(output);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void EveryLinkLeadsSomewhere(string path) =>
        Assert.All(new Page(path).Links, link => Assert.True(Path.Exists(Path.Combine(Repository.PathOf(path), "..", link)), link));

    [Fact]
    public void TheReadmeListsEveryPage() => Assert.Subset(
        new Page("README.md").Links.ToHashSet(), Page.All.Where(path => Path.GetDirectoryName(path) == "docs").ToHashSet());

    [Fact]
    public void TheReadmesTestCommand_NamesEveryTestProject()
    {
        string filter = File.ReadAllText(Repository.PathOf("tests/All.slnf"));

        Assert.All(
            Directory.GetDirectories(Repository.PathOf("tests"), "*.Tests"),
            folder => Assert.Contains($"{Path.GetFileName(folder)}.csproj", filter, StringComparison.Ordinal));
    }

    private static bool HasPrograms(string path) =>
        !path.StartsWith("docs/diagnostics", StringComparison.Ordinal) && new Page(path).Blocks("csharp").Length > 0;

    /// <summary>Runs a program as a process of its own, since it may write files where it runs.</summary>
    private static void RunInScratchFolder(Compilation program)
    {
        using var folder = new TemporaryFolder();
        using (FileStream image = File.Create(folder.PathOf("program.dll")))
        {
            Assert.True(program.Emit(image).Success);
        }

        File.Copy(
            Path.ChangeExtension(typeof(ManualTests).Assembly.Location, "runtimeconfig.json"), folder.PathOf("program.runtimeconfig.json"));
        string[] libraries = ["NandGen*", "YamlDotNet", "System.IO.Hashing", "DiscUtils.*", "LTRData.*"];
        foreach (string library in libraries.SelectMany(name => Directory.GetFiles(AppContext.BaseDirectory, name + ".dll")))
        {
            File.Copy(library, folder.PathOf(Path.GetFileName(library)));
        }

        ProcessResult.Run("dotnet", ["program.dll"], folder.Root).Succeeded();
    }
}
