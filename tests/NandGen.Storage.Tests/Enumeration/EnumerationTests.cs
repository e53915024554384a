using Xunit.Abstractions;

namespace NandGen.Storage.Tests;

public sealed class EnumerationTests(ITestOutputHelper output)
{
    /// <summary>How many faults meet in a history: in a plain run, in a full sweep, or as the variable says for every job.</summary>
    [Theory]
    [InlineData("one write", 1, 2)]
    [InlineData("work", 1, 2)]
    [InlineData("first format", 1, 1)]
    [InlineData("format again", 1, 1)]
    [InlineData("format smaller", 1, 1)]
    [InlineData("format larger and shifted", 1, 1)]
    [InlineData("format over an image", 1, 1)]
    [InlineData("mount an image", 1, 1)]
    [InlineData("format a long table", 1, 1)]
    [InlineData("mount an image over a cut format", 1, 1)]
    [InlineData("mount a restored backup", 1, 1)]
    [InlineData("two mounts", 1, 1)]
    [InlineData("lock in a rewrite", 1, 1)]
    [InlineData("weak supply", 1, 1)]
    [InlineData("migrate", 1, 1)]
    public void NoCombinationOfFaultsLosesWhatWasFlushedOrShown(string name, int quick, int full) =>
        Enumerate(name, new Enumerator(Sweep.Runs("NANDGEN_VOLUME_FAULTS", quick, full)));

    [Fact]
    public void NorDoesASecondCutAfterAllStandbyBlocksHaveFailed() => Enumerate("one write", new Enumerator(2) { FailsStandby = true });

    private void Enumerate(string name, Enumerator enumerator)
    {
        Job job = Jobs.Named(name);
        enumerator.Run(job.Device, job.Before, job.Run);

        output.WriteLine($"{name}: {enumerator.Histories} histories");
        Assert.InRange(enumerator.Histories, 10, long.MaxValue);
    }
}
