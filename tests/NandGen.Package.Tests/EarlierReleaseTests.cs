namespace NandGen.Package.Tests;

[Collection(nameof(Feed))]
public sealed class FirstReleaseTests(Feed feed)
{
    // These have since gained checks that add cycles, so that they refuse what used to lose data.
    private const string Stricter = "ProgramOtpPage ProgramOtpPageRaw ReadOtpPage ReadOtpPageRaw LockOtp ReadParameterPage "
        + "IsBadBlock MarkBadBlock";

    [SkippableFact]
    public void ADriverAssemblyOfTheFirstRelease_RunsOnThisRuntimeWithTheSameCycles_AndIsStillAnalysed()
    {
        using var user = new UserSolution(feed);
        string source = FirstRelease.UnpackInto(user.Files.PathOf("release"));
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
                    if (before != now && !"{{Stricter}}".Split(' ').Contains(now.Operation))
                    {
                        Console.WriteLine($"{name}: {before}\nis now {now}");
                    }
                }
            }

            Console.WriteLine(compared > 12 * 30);
            """,
            items: user.Packages("NandGen.Catalogue")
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
}
