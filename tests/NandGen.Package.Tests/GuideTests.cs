namespace NandGen.Package.Tests;

/// <summary>Follows guides as a new user would, from the packages and outside the repository.</summary>
[Collection(nameof(Feed))]
public sealed class GuideTests(Feed feed)
{
    [SkippableTheory]
    [InlineData("write-a-driver", "write-a-bus", "use-a-controller")]
    [InlineData("add-a-part", "check-a-capture", "back-up-a-chip")]
    [InlineData("store-files")]
    public void Guides_WorkAsWritten(params string[] guides)
    {
        string[] programs = guides.Contains("store-files") ? ["mkfs.fat", "mcopy"] : [];
        IEnumerable<string?> places = programs.Select(Needs.Program).Select(Path.GetDirectoryName);
        using var folder = new TemporaryFolder();
        folder.Write(
            "nuget.config",
            $"""<configuration><packageSources><add key="nandgen" value="{feed.Folder}" /></packageSources></configuration>""");

        // The packed version is a prerelease, which has to be named.
        var guide = new Guide(guides);
        string script = $$"""
            set -ex
            dotnet() { if [ "$1" = add ]; then command dotnet "$@" --version {{feed.Version}}; else command dotnet "$@"; fi; }
            nandgen() {
              [ -d {{folder.Root}}/bin ] || dotnet tool install NandGen.Tool --version {{feed.Version}} --tool-path {{folder.Root}}/bin
              {{folder.Root}}/bin/nandgen "$@"
            }
            {{guide.Script}}
            """;

        string[] arguments = [folder.Write("guide.sh", script)];
        string output = ProcessResult.Run(Needs.Program("sh"), arguments, folder.Root, new Dictionary<string, string>
        {
            ["NANDGEN_CACHE"] = "",
            ["PATH"] = string.Join(Path.PathSeparator, places.Prepend(Environment.GetEnvironmentVariable("PATH"))),
            ["NUGET_PACKAGES"] = feed.Cache,
            ["DOTNET_ROOT"] = Path.GetFullPath(Path.Combine(typeof(object).Assembly.Location, "../../../..")),
        }).Succeeded().Output;

        guide.AssertPrinted(output);
        Assert.DoesNotContain("warning NAND", output);
    }
}
