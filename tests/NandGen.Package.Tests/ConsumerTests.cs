using System.Runtime.InteropServices;
using static NandGen.Package.Tests.UserSolution;

namespace NandGen.Package.Tests;

[Collection(nameof(Feed))]
public sealed class ConsumerTests(Feed feed)
{
    [SkippableFact]
    public void ANewProjectRunsADriverFromItsOwnYaml_AndFollowsEditsToIt()
    {
        using var user = new UserSolution(feed);
        user.App(RoundTrip + FlashClass);
        Assert.Equal("ACME1G08 1024 1 True", user.Run());

        File.Delete(user.Files.PathOf("App/chips/acme.nand.yaml"));
        user.Files.Write("App/renamed.nand.yml", Definition.Replace("1024", "512"));
        Assert.Equal("ACME1G08 512 1 True", user.Run());

        File.Delete(user.Files.PathOf("App/renamed.nand.yml"));
        Assert.Contains("Program.cs(16,11): error NAND0001", user.Diagnostics());
    }

    [SkippableFact]
    public void ALibraryForBothFrameworksHandsTheGeneratorAndTheAnalyzersOn()
    {
        using var user = new UserSolution(feed);
        user.Project(
            "Library",
            "<TargetFrameworks>net8.0;net10.0</TargetFrameworks><GenerateDocumentationFile>true</GenerateDocumentationFile>"
                + "<AnalysisMode>All</AnalysisMode>",
            user.Packages("NandGen", "NandGen.Simulator", "NandGen.Hardware"));
        user.Files.Write(
            "Library/Serial.cs", "namespace Library;\n\n[NandGen.NandChip(\"FM25G02BI3\")]\npublic sealed partial class Serial;\n");
        user.Project(
            "App",
            "<OutputType>Exe</OutputType><TargetFrameworks>net8.0;net10.0</TargetFrameworks><RollForward>Major</RollForward>",
            "<ProjectReference Include=\"../Library/Library.csproj\" />");
        user.Files.Write("App/acme.nand.yaml", Definition);
        string serial = "var serial = new Library.Serial(new SpiNandSimulator(Library.Serial.Info));\nserial.Initialize();\n";
        user.Files.Write("App/Program.cs", RoundTrip + serial + FlashClass);

        Assert.Equal("ACME1G08 1024 1 True", user.Run("-f", "net8.0"));
        Assert.Equal("ACME1G08 1024 1 True", user.Run("-f", "net10.0"));

        user.Files.Write("App/Program.cs", RoundTrip + serial + "serial.StartErase(new(5));\n" + FlashClass);
        Assert.Matches(@"^Program.cs\(18,\d+\): error NAND1\d+$", Assert.Single(user.Diagnostics()));
    }

    [SkippableFact]
    public void TheOldestSupportedSdkGeneratesAnalyzesAndRuns()
    {
        string? dotnet = Environment.GetEnvironmentVariable("NANDGEN_DOTNET8");
        Skip.If(dotnet is null, "NANDGEN_DOTNET8 does not name the dotnet of a .NET 8 SDK.");
        using var user = new UserSolution(feed, dotnet);
        user.App(RoundTrip + "Console.WriteLine(Environment.Version.Major);\n" + FlashClass, "net8.0");

        Assert.StartsWith("8.", user.Dotnet("--version").Output, StringComparison.Ordinal);
        Assert.Equal("ACME1G08 1024 1 True\n8", user.Run());

        user.Files.Write("App/Program.cs", RoundTrip + "flash.StartRead(page);\nflash.ReadData(read);\n" + FlashClass);
        Assert.EndsWith("error NAND1001", Assert.Single(user.Diagnostics()), StringComparison.Ordinal);
    }

    [SkippableFact]
    public void NativeAotGivesNoTrimWarning()
    {
        Needs.Program("gcc");
        Skip.IfNot(File.Exists("/usr/include/zlib.h"), "The Native AOT linker's libraries are not installed.");
        using var user = new UserSolution(feed);
        user.App(
            RoundTrip + FlashClass,
            properties: "<PublishAot>true</PublishAot><TrimmerSingleWarn>false</TrimmerSingleWarn>"
                + "<IlcTreatWarningsAsErrors>true</IlcTreatWarningsAsErrors>",
            items: "<TrimmerRootAssembly Include=\"NandGen;NandGen.Simulator\" />");

        string log = user.Dotnet("publish", "App", "-r", RuntimeInformation.RuntimeIdentifier, "-o", "native").Succeeded().Output;

        Assert.DoesNotContain("warning", log, StringComparison.Ordinal);
        Assert.Equal("ACME1G08 1024 1 True", ProcessResult.Run(user.Files.PathOf("native/App"), []).Succeeded().Output.Trim());
    }

    [SkippableFact]
    public void AnotherGeneratorsYamlLibraryDoesNotGetInTheWay()
    {
        using var user = new UserSolution(feed);
        user.Project(
            "Other",
            "<TargetFramework>netstandard2.0</TargetFramework><LangVersion>12</LangVersion>"
                + "<CopyLocalLockFileAssemblies>true</CopyLocalLockFileAssemblies><NoWarn>RS1036</NoWarn>",
            "<PackageReference Include=\"Microsoft.CodeAnalysis.CSharp\" Version=\"4.8.0\" /><PackageReference Include=\"YamlDotNet\" "
                + "Version=\"13.7.1\" />");
        user.Files.Write("Other/Other.cs", """
            using Microsoft.CodeAnalysis;

            [Generator]
            public sealed class Other : IIncrementalGenerator
            {
                public void Initialize(IncrementalGeneratorInitializationContext context) =>
                    context.RegisterPostInitializationOutput(output =>
                    output.AddSource("Other", $"static class Other {{ public const string Word = \"{Word()}\"; }}"));

                private static string Word() => new YamlDotNet.Serialization.Deserializer().Deserialize<string>("hello");
            }
            """);
        user.Dotnet("build", "Other", "-o", "other").Succeeded();
        user.App(
            RoundTrip + "Console.WriteLine(Other.Word);\n" + FlashClass,
            items: "<Analyzer Include=\"../other/Other.dll;../other/YamlDotNet.dll\" />");

        Assert.Equal("ACME1G08 1024 1 True\nhello", user.Run().ReplaceLineEndings("\n"));
    }
}
