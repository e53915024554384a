namespace NandGen.Package.Tests;

[Collection(nameof(Feed))]
public sealed class EarlierReleaseTests(Feed feed)
{
    // The first release's drivers hold their own copies of these operations, without the checks that keep data from being lost.
    private const string StricterThanFirst = "ProgramOtpPage ProgramOtpPageRaw ReadOtpPage ReadOtpPageRaw LockOtp ReadParameterPage "
        + "IsBadBlock MarkBadBlock FreezeLocks";

    [SkippableTheory]
    [InlineData(Releases.First, StricterThanFirst)]
    [InlineData(Releases.Second, "")]
    public void ADriverAssembly_RunsOnThisRuntimeWithTheSameCycles_AndIsStillAnalysed(string release, string stricter)
    {
        using var user = new UserSolution(feed);
        string packages = user.Packages("NandGen.Catalogue");
        string source = Releases.Unpack(release, user.Files.PathOf("release"));
        ProcessResult.Run("dotnet", ["build", "tests/NandGen.TestParts", "-p:RunAnalyzers=false"], source).Succeeded();
        user.App(
            $$"""
            using NandGen;
            using NandGen.Catalogue.Tests.Support;
            using NandGen.TestParts;

            int compared = 0;
            foreach (string name in Parts.All.Select(part => part.Name))
            {
                ChipInfo part = NandCatalogue.BuiltIn.Find(name);
                var released = OperationScript.Run(part, bus => Parts.Driver(name, bus), isPlainBus: false, showsDelays: false);
                var present = OperationScript.Run(
                    part, bus => OperationScript.OpenDescribed(name, bus), isPlainBus: false, showsDelays: false);
                foreach (var (before, now) in released.Zip(present).Where(pair => pair.First.Cycles != OperationScript.Lacking))
                {
                    compared++;
                    if (before != now && !"{{stricter}}".Split(' ').Contains(now.Operation))
                    {
                        Console.WriteLine($"{name}: {before}\nis now {now}");
                    }
                }
            }

            Console.WriteLine(compared > 12 * 30);
            """,
            items: packages
                + $"<Reference Include=\"{source}/tests/NandGen.TestParts/bin/Debug/net10.0/NandGen.TestParts.dll\" />"
                + $"<Compile Include=\"{Repository.PathOf("tests/NandGen.Catalogue.Tests/Support/OperationScript.cs")}\" />"
                + "<Using Include=\"NandGen.Simulation\" />");
        Assert.Equal("True", user.Run());

        user.Files.Write("App/Program.cs", """
            var flash = new NandGen.TestParts.FSNS8A001G(null!);
            flash.Initialize();
            flash.StartRead(new(5, 0));
            flash.ReadData(new byte[16]);
            """);
        Assert.Equal(["Program.cs(4,1): error NAND1001"], user.Diagnostics());
    }

    [SkippableTheory]
    [InlineData("Tour", "", "12 of 12 parts")]
    [InlineData("OwnDriver", "", "Before that: boot")]
    [InlineData("CustomChip", "", "Written by one driver, read by the other.")]
    [InlineData("Programmer", "MX30LF1G18AC dump.bin 2", "Saved 270336 bytes")]
    [InlineData("Logger", "", ".CSV")]
    public void AReleasedProgram_BuildsWithNoWarning_AndRuns(string sample, string arguments, string printed)
    {
        using var user = new UserSolution(feed);
        user.Project(
            "App",
            "<OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework>",
            user.Packages("NandGen", "NandGen.Catalogue", "NandGen.Hardware", "NandGen.Simulator", "NandGen.Storage")
                + "<PackageReference Include=\"LTRData.DiscUtils.Fat\" Version=\"1.0.54\" />");
        string source = Releases.Unpack(Releases.Second, user.Files.PathOf("release"));
        string[] files = Directory.GetFiles(Path.Combine(source, "samples", sample));
        foreach (string file in files.Where(path => Path.GetExtension(path) != ".csproj"))
        {
            File.Copy(file, user.Files.PathOf($"App/{Path.GetFileName(file)}"));
        }

        string output = user.Run(["--", .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.Contains(printed, output, StringComparison.Ordinal);
    }
}
