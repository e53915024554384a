using System.Runtime.InteropServices;

namespace NandGen.Package.Tests;

[Collection(nameof(Feed))]
public sealed class ProgrammerSampleTests(Feed feed)
{
    [SkippableFact]
    public void ItRunsFromThePackages()
    {
        using UserSolution user = Sample("");

        Assert.Equal("Saved 270336 bytes of MX30LF1G18AC.", user.Run("--", "mx30lf1g18ac", user.Files.PathOf("dump.bin"), "2"));
    }

    [SkippableFact]
    public void AsANativeProgram_ItIdentifiesAndDumpsEveryBuiltInPart()
    {
        Needs.Program("gcc");
        Skip.IfNot(File.Exists("/usr/include/zlib.h"), "The Native AOT linker's libraries are not installed.");
        using UserSolution user = Sample("<PublishAot>true</PublishAot><IlcTreatWarningsAsErrors>true</IlcTreatWarningsAsErrors>");

        string log = user.Dotnet("publish", "App", "-r", RuntimeInformation.RuntimeIdentifier, "-o", "native").Succeeded().Output;

        Assert.DoesNotContain("warning", log, StringComparison.Ordinal);
        Assert.All(NandCatalogue.BuiltIn.Names, name =>
        {
            ChipInfo part = NandCatalogue.BuiltIn.Find(name);
            string dump = user.Files.PathOf("dump.bin");
            ProcessResult run = ProcessResult.Run(user.Files.PathOf("native/App"), [name, dump, "1"]);

            // Parts that share an ID but not a shape are listed, and not dumped on a guess.
            Assert.Contains(name, run.Output + run.Error, StringComparison.Ordinal);
            Assert.True(run.ExitCode == 0 || run.Error.Contains("cannot be told from its ID", StringComparison.Ordinal), run.Error);
            Assert.Equal(
                run.ExitCode == 0 ? part.PagesPerBlock * part.RawPageBytes : -1, File.Exists(dump) ? new FileInfo(dump).Length : -1);
            File.Delete(dump);
        });
    }

    private UserSolution Sample(string properties)
    {
        var user = new UserSolution(feed);
        user.Project(
            "App",
            $"<OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework>{properties}",
            user.Packages("NandGen.Catalogue", "NandGen.Simulator"));
        user.Files.Write("App/Program.cs", File.ReadAllText(Repository.PathOf("samples/Programmer/Program.cs")));
        return user;
    }
}
