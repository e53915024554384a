using NandGen.Simulation;

namespace NandGen.Tool.Tests;

/// <summary>The command as a process, among redirections, pipes, signals and other processes.</summary>
public sealed class ShellTests : CommandTest
{
    [SkippableTheory]
    [InlineData("nandgen decode - -c FSNS8A001G -o raw --force < raw")]
    [InlineData("nandgen decode raw -c FSNS8A001G -o - >> raw")]
    public void ARedirectedInput_IsNeverReplaced(string line)
    {
        byte[] raw = Save("raw", Erased(RawBlock));

        Assert.Equal(2, Shell(line).ExitCode);
        AssertSame(raw, Load("raw"));
    }

    [SkippableTheory]
    [InlineData("{ nandgen read -P sim:chip -c FSNS8A001G -o -; echo $? > code; } | head -c 1 > /dev/null; exit $(cat code)", 1)]
    [InlineData("nandgen --help > /dev/full", 1)]
    [InlineData("nandgen show nosuch 2> /dev/full", 1)]
    [InlineData("mkfifo pipe; nandgen scan -P sim:chip -c FSNS8A001G -o pipe --force; code=$?; test -p pipe && exit $code", 2)]
    public void OutputThatIsLost_IsAFailure_WithNoStackTrace(string line, int exitCode)
    {
        ProcessResult result = Shell(line);

        Assert.Equal(exitCode, result.ExitCode);
        Assert.DoesNotContain("   at ", result.Error);
    }

    // Opening the pipe waits for the command, and filling it waits until the command reads. It then stays open, and silent.
    [SkippableFact]
    public void OneSignal_EndsACommandThatWaitsOnAStalledPipe()
    {
        ProcessResult result = Shell("""
            mkfifo pipe
            dotnet "$TOOL" write - -P sim:chip -c FSNS8A001G -y < pipe &
            exec 3> pipe
            head -c 300000 /dev/zero >&3
            kill -TERM $!
            wait $!
            """);

        Assert.Equal(130, result.ExitCode);
        Assert.Empty(Load("chip"));
    }

    // A limit on a file's size stands for a full disk.
    [SkippableFact]
    public void AFullDisk_LeavesNoTraceThatLooksWhole()
    {
        Save("data", RandomBytes(Block));
        Run(0, $"write ~/data -P sim:~/chip -c {Parallel} -y");

        ProcessResult result = Shell("trap '' XFSZ; ulimit -f 64; DOTNET_EnableWriteXorExecute=0 nandgen scan -P sim:chip --trace trace");

        Assert.Equal(1, result.ExitCode);
        Assert.DoesNotContain(FileNames(), name => name.StartsWith("trace", StringComparison.Ordinal));
    }

    [SkippableTheory]
    [InlineData("nandgen write data -P sim:chip -c FSNS8A001G -y", "chip")]
    [InlineData("cat data | nandgen decode - -o decoded", "temporary file")]
    [InlineData("cat data | nandgen encode - -c FSNS8A001G -o encoded", "encoded")]
    public void ALimitOnAFilesSize_IsAProblemThatNamesTheFile(string line, string file)
    {
        Save("data", RandomBytes(Block));

        ProcessResult result = Shell($"trap '' XFSZ; ulimit -f 64; export DOTNET_EnableWriteXorExecute=0; {line}");

        Assert.Equal(1, result.ExitCode);
        Assert.Matches($"error: .*{file}.* larger than", result.Error);
    }

    [Fact]
    public void AnImageInUse_TakesNoSecondWriter_ButManyReaders()
    {
        Save("data", RandomBytes(Page));
        Run(0, $"write ~/data -P sim:~/chip -c {Parallel} -y");
        using (new NandImageFile(Folder.PathOf("chip"), FileAccess.Read))
        {
            Assert.Contains("in use", Run(2, "write ~/data -P sim:~/chip -y").Error);
            Run(0, "read -P sim:~/chip -l 2K -o ~/back");
        }

        using var writer = new NandImageFile(Folder.PathOf("chip"), FileAccess.ReadWrite);
        Assert.Contains("in use", Run(2, "scan -P sim:~/chip").Error);
    }

    [SkippableFact]
    public void AnImage_OpensAfterAKillWhileItGrew()
    {
        Save("data", RandomBytes(Block));
        Shell("""
            dotnet "$TOOL" write data -P sim:chip -c FSNS8A001G --blocks 1000-1023 -y &
            while [ ! -s chip ] && kill -0 $!; do sleep 0.01; done
            kill -KILL $!
            wait
            """);

        Run(0, "read -P sim:~/chip -l 2K -o ~/back");
        Run(0, "write ~/data -P sim:~/chip -y");
        Assert.Equal(0, new FileInfo(Folder.PathOf("chip")).Length % RawPage);
        Assert.DoesNotContain("chip.growing", FileNames());
    }

    private ProcessResult Shell(string script)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It needs Linux.");
        Dictionary<string, string> environment = new()
        {
            ["TOOL"] = Path.Combine(AppContext.BaseDirectory, "NandGen.Tool.dll"),
            ["NANDGEN_CACHE"] = "",
        };
        return ProcessResult.Run(
            Needs.Program("sh"), ["-c", $"nandgen() {{ dotnet \"$TOOL\" \"$@\"; }}\n{script}"], Folder.Root, environment);
    }
}
