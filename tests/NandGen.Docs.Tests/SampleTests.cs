namespace NandGen.Docs.Tests;

public sealed class SampleTests
{
    [Fact]
    public void TheTourRecoversItsDefaultFileOnAllTwelveParts()
    {
        string output = Run("Tour").Succeeded().Output;

        Assert.Contains("The file came back whole from 12 of 12 parts.", output, StringComparison.Ordinal);
        Assert.Contains("CRC AAF8h", output, StringComparison.Ordinal);
        Assert.Contains("on-die ECC corrected up to 8 flips", output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4097)]
    public void TheTourTakesTheUsersFile(int length)
    {
        using var folder = new TemporaryFolder();

        string output = Run("Tour", folder.Write("my file.txt", new string('x', length))).Succeeded().Output;

        Assert.StartsWith("Storing my file.txt", output, StringComparison.Ordinal);
        Assert.Contains("12 of 12", output, StringComparison.Ordinal);
    }

    [Fact]
    public void TheTourNamesAFileThatItCannotRead()
    {
        ProcessResult result = Run("Tour", "absent.bin");

        Assert.Equal(2, result.ExitCode);
        Assert.StartsWith("absent.bin: ", Assert.Single(result.Error.Trim().Split('\n')), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("OwnDriver", "polls: sleep", "Before that: boot")]
    [InlineData("CustomChip", "42 degrees", "Written by one driver, read by the other.")]
    public void ASampleDoesWhatItSays(string sample, string first, string last) =>
        Assert.Matches($"(?s){first}.*{last}", Run(sample).Succeeded().Output);

    [SkippableFact]
    public void TheRaspberryPiSampleFallsBackToTheSimulator()
    {
        Skip.If(File.Exists("/dev/spidev0.0"), "This machine has an SPI port.");

        Assert.Matches(@"(?s)is simulated.*bad \[9\], at most 3 flips", Run("RaspberryPi").Succeeded().Output);
    }

    private static ProcessResult Run(string sample, params string[] arguments) =>
        ProcessResult.Run("dotnet", [Path.Combine(AppContext.BaseDirectory, sample + ".dll"), .. arguments]);
}
