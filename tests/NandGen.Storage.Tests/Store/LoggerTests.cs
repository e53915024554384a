namespace NandGen.Storage.Tests;

public sealed class LoggerTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    [Fact]
    public void TheServiceFindsItsChipById_AndUploadsEachReadingOnceOverItsRuns()
    {
        Run("W25N01GV").Succeeded();
        string output = Run("W25N01GV").Succeeded().Output;

        Assert.Contains("Start 2 on W25N01GV", output);
        string[] numbers = [.. File.ReadAllLines(_folder.PathOf("W25N01GV.csv")).Select(line => line.Split(',')[0])];
        Assert.Equal(Enumerable.Range(0, 20).Select(number => $"{number}"), numbers);
    }

    [Fact]
    public void APartThatItDoesNotKnowIsNamedInAnError()
    {
        ProcessResult result = Run("W25Q128");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("'W25Q128' is none of", result.Error);
    }

    public void Dispose() => _folder.Dispose();

    private ProcessResult Run(string part) => ProcessResult.Run(
        "dotnet", [Path.Combine(AppContext.BaseDirectory, "Logger.dll"), "--flash", part, "--interval", "00:00:00.001"], _folder.Root);
}
