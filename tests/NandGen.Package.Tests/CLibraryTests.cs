namespace NandGen.Package.Tests;

/// <summary>Uses the published C library as C programs do.</summary>
public sealed class CLibraryTests
{
    private static string Library => Prepared.PathIn("NANDGEN_SIM", "the folder of the simulator's C library");

    [SkippableFact]
    public void TheGuideForC_WorksAsWritten()
    {
        Needs.Program("cmake");

        Follow("test-c-firmware", setUp: "");

        Assert.Equal(["libnandgen_sim.so", "nandgen_sim.h"], Directory.GetFiles(Library).Select(Path.GetFileName).Order());
    }

    [SkippableFact]
    public void TheGuideForRenode_WorksAsWritten()
    {
        Needs.Program("clang");
        Needs.Program("ld.lld");
        string renode = Prepared.PathIn("NANDGEN_RENODE", "a conda environment with renode-cli");

        // Renode keeps its settings in the home folder.
        Follow("run-firmware-in-renode", $$"""
            renode() { HOME=$PWD XDG_CONFIG_HOME=$PWD command dotnet "{{renode}}/libexec/renode-cli/Renode.dll" "$@" < /dev/null; }
            """);
    }

    [SkippableFact]
    public void NullPointersWrongNumbersAndNoise_GiveErrors_AndNeverAbort()
    {
        using var folder = new TemporaryFolder();
        string source = Repository.PathOf("tests/NandGen.Package.Tests/C/calls.c");
        string[] library = [$"-I{Library}", $"-L{Library}", $"-Wl,-rpath,{Library}", "-lnandgen_sim"];
        ProcessResult.Run(Needs.Program("gcc"), ["-Wall", "-Werror", source, "-o", "calls", .. library], folder.Root).Succeeded();

        Assert.Equal("done", ProcessResult.Run(folder.PathOf("calls"), [], folder.Root).Succeeded().Output.Trim());
    }

    private static void Follow(string name, string setUp)
    {
        var guide = new Guide(name);
        using var folder = new TemporaryFolder();
        Directory.CreateDirectory(folder.PathOf("clone"));
        Directory.CreateSymbolicLink(folder.PathOf("clone/samples"), Repository.PathOf("samples"));

        // CI has run the command that publishes the library already.
        string script = folder.Write("guide.sh", $$"""
            set -ex
            dotnet() { [ "$1 $2 $3" = "publish runtime/NandGen.Simulator.Native -o" ] && cp -r "{{Library}}" "$4"; }
            {{setUp}}
            {{guide.Script}}
            """);

        guide.AssertPrinted(ProcessResult.Run(Needs.Program("sh"), [script], folder.PathOf("clone")).Succeeded().Output);
    }
}
