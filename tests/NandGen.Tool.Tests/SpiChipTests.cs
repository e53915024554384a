using System.Text.Json;
using NandGen.Simulation;
using NandGen.TestDevices;

namespace NandGen.Tool.Tests;

public sealed class SpiChipTests : CommandTest
{
    [Fact]
    public void Unlocking_IsReported_AndALockedBlockIsNotTakenForBad()
    {
        byte[] data = Save("data", RandomBytes(2 * Page));

        Assert.Contains("lock", Run(1, $"write ~/data -P sim:~/chip -c {Spi} -y --no-unlock").Error);
        Assert.Contains("Block protection is lifted", Run(0, $"write ~/data -P sim:~/chip -c {Spi} -y").Error);
        JsonElement read = Run(0, "read -P sim:~/chip -l 4K -o ~/back --json").Json;

        Assert.Equal(Spi, read.GetProperty("part").GetString());
        Assert.Empty(Numbers(read, "badBlocks"));
        AssertSame(data, Load("back"));
    }

    [Fact]
    public void ABoardsOwnEcc_GivesAWholeDump_AndTheAdviceThatRecoversIt()
    {
        byte[] data = Save("data", RandomBytes(Block));
        Run(0, $"encode ~/data -c {Spi} --ecc bch --strength 8 -o ~/raw");
        Run(0, $"write ~/raw --raw -P sim:~/chip -c {Spi} -y");

        Outcome outcome = Run(1, $"read -P sim:~/chip -c {Spi} -l 256K -o ~/dump");

        Assert.Contains("block 0, pages 0-63", outcome.Output);
        Assert.DoesNotContain("Bad blocks", outcome.Output);
        Assert.Contains("dump with --raw", outcome.Error);
        Assert.Equal(2 * Block, Load("dump").Length);
        Run(0, $"read -P sim:~/chip -c {Spi} -l 128K --raw -o ~/dump --force");
        Run(0, $"decode ~/dump -c {Spi} --ecc bch --strength 8 -o ~/back");
        AssertSame(data, Load("back"));
    }

    [Fact]
    public void ARawDump_ReachesTheOnDieParity()
    {
        const string OnChip = "-P sim:~/chip -c GD5F1GM7UExxG";
        Save("data", RandomBytes(Page));
        Run(0, $"write ~/data {OnChip} -y");
        using var output = new Pipe([]);

        Run(0, $"read {OnChip} --raw -l 2K -o ~/page");
        Run(0, $"read {OnChip} --raw --start {1023 * Block} -o -", plain => plain with { OpenOutput = () => output });

        Assert.Equal(2176, Load("page").Length);
        Assert.Contains(Load("page")[2112..], value => value != 0xFF);
        Assert.Equal(142_606_336 / 1024, output.Transferred);
    }

    [Fact]
    public void ADefinitionThatKnowsOfNoParameterPage_IsHeldToTheChipsAllTheSame()
    {
        Run(0, "probe -P sim:~/chip -c GD5F1GM7UExxG");
        Folder.Write("wrong.nand.yaml", """
            format: 1
            name: MINE
            extends: spi-nand
            id: C8 91
            geometry: { page: 4096, spare: 256, pagesPerBlock: 64, blocks: 1024 }
            """);

        Assert.Contains("PageBytes: the chip says 2048, the definition 4096", Run(1, "erase -y -P sim:~/chip -c ~/wrong.nand.yaml").Error);
    }

    [SkippableFact]
    public void Serprog_FindsTheChip_AndRefusesAParallelPart()
    {
        Skip.IfNot(PseudoTerminal.IsSupported);
        using var device = new SerprogDevice(Simulators.SpiChip(Spi));

        Assert.Equal(Spi, Run(0, $"probe -P serprog:{device.PortName},clock=8MHz --json").Json.GetProperty("part").GetString());
        Assert.Contains("is a parallel part", Run(2, $"erase -y -P serprog:{device.PortName} -c {Parallel}").Error);
    }

    [SkippableFact]
    public void ADroppedProgrammer_LeavesNoFile()
    {
        Skip.IfNot(PseudoTerminal.IsSupported);
        SpiNandSimulator chip = Simulators.SpiChip(Spi);
        using var device = new SerprogDevice(chip, new SerprogFirmware { HangsUpAfter = 500 });

        Run(1, $"read -P serprog:{device.PortName} -c {Spi} -l 512K -o ~/dump");

        Assert.True(device.SpiOperations > 500);
        Assert.Empty(FileNames());
    }
}
