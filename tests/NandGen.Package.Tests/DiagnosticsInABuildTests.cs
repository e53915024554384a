using static NandGen.Package.Tests.UserSolution;

namespace NandGen.Package.Tests;

[Collection(nameof(Feed))]
public sealed class DiagnosticsInABuildTests(Feed feed)
{
    private const string Lenient = "<TreatWarningsAsErrors>false</TreatWarningsAsErrors>";

    [SkippableFact]
    public void AFrameworkThatIsNotSupported_GetsOneError()
    {
        using var user = new UserSolution(feed);
        user.Project("App", "<TargetFramework>netstandard2.0</TargetFramework>", user.Packages("NandGen"));
        user.Files.Write("App/Flash.cs", "[NandGen.NandChip(\"MX30UF2G18AB\")] internal sealed partial class Flash { }");

        Assert.Equal(["App.csproj : error NAND3002"], user.Diagnostics());
    }

    [SkippableFact]
    public void AWrongSequenceFailsTheBuild_UnlessAPragmaOrEditorConfigSaysOtherwise()
    {
        using var user = new UserSolution(feed);
        user.App(
            """
            var flash = new Flash(new NandGen.Simulation.ParallelNandSimulator(Flash.Info));
            flash.StartRead(new(5, 0));
            flash.ReadData(new byte[16]);
            flash.Initialize();
            flash.StartRead(new(5, 0));
            #pragma warning disable NAND1001
            flash.ReadData(new byte[16]);

            [NandGen.NandChip("ACME1G08")]
            internal sealed partial class Flash;
            """,
            properties: Lenient);
        Assert.Matches(@"^Program.cs\(3,\d+\): error NAND1001$", Assert.Single(user.Diagnostics()));

        user.Files.Write(".editorconfig", "[*.cs]\ndotnet_diagnostic.NAND1001.severity = warning\n");
        Assert.Matches(@"^Program.cs\(3,\d+\): warning NAND1001$", Assert.Single(user.Diagnostics()));

        user.Files.Write(".editorconfig", "[*.cs]\ndotnet_diagnostic.NAND1001.severity = none\n");
        Assert.Empty(user.Diagnostics());
    }

    [SkippableFact]
    public void ThePackagedFixInsertsTheWait()
    {
        using var user = new UserSolution(feed);
        user.App(RoundTrip + "flash.StartRead(page);\nflash.ReadData(read);\n" + FlashClass);

        user.Dotnet("format", "analyzers", "App/App.csproj", "--diagnostics", "NAND1001").Succeeded();

        Assert.Contains(
            "flash.StartRead(page);\nflash.WaitReady();\nflash.ReadData(read);",
            File.ReadAllText(user.Files.PathOf("App/Program.cs")).ReplaceLineEndings("\n"),
            StringComparison.Ordinal);
    }

    [SkippableFact]
    public void ADefinitionsFaultStandsOnItsOwnLine_AndOtherChipsStillGenerate()
    {
        using var user = new UserSolution(feed);
        user.App(RoundTrip + FlashClass, properties: Lenient);
        string Named(string name) => Definition.Replace("ACME1G08", name);
        user.Files.Write("App/plain.nand.yaml", Named("A").Replace("spare: 64", "spare: many"));
        user.Files.Write("App/windows.nand.yaml", "\uFEFF" + Named("B").Replace("vendor:", "vendr:").ReplaceLineEndings("\r\n"));
        Assert.Equal(["plain.nand.yaml(6,32): error NAND0004", "windows.nand.yaml(3,1): error NAND0003"], user.Diagnostics());

        File.Delete(user.Files.PathOf("App/windows.nand.yaml"));
        File.WriteAllText(
            user.Files.PathOf("App/plain.nand.yaml"), Named("A") + "hostEcc: { strength: 2 }\n", System.Text.Encoding.Unicode);
        Assert.Matches(@"^plain.nand.yaml\(8,\d+\): warning NAND0010$", Assert.Single(user.Diagnostics()));

        user.App(RoundTrip + FlashClass, properties: "<NoWarn>NAND0010</NoWarn>");
        Assert.Empty(user.Diagnostics());
    }

    [SkippableFact]
    public void TheErrorsSampleFailsAsTheReadmeShows()
    {
        using var user = new UserSolution(feed);
        user.App(File.ReadAllText(Repository.PathOf("samples/Errors/Program.cs")));

        string[] errors =
        [
            .. user.Dotnet("build", "App", "-tl:off").Output.Split('\n').Where(line => line.Contains(": error ")).Distinct()
                .Select(line =>
                    line[line.IndexOf("Program.cs", StringComparison.Ordinal)..line.LastIndexOf(" [", StringComparison.Ordinal)]),
        ];

        Assert.Equal([10, 14, 17, 21], errors.Select(error => int.Parse(error.AsSpan("Program.cs(".Length, 2), null)).Order());
        string readme = string.Join(' ', File.ReadAllLines(Repository.PathOf("README.md")).Select(line => line.Trim()));
        Assert.Contains(errors.Single(error => error.Contains("NAND1001")), readme, StringComparison.Ordinal);
    }
}
