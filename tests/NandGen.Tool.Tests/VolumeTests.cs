using System.Text.Json;
using NandGen.Simulation;
using NandGen.Storage;

namespace NandGen.Tool.Tests;

public sealed class VolumeTests : CommandTest
{
    private const string Chip = "--chip ~/acme.nand.yaml";
    private const string Place = "--blocks 8-39";

    // Of 32 blocks, 4 may be bad and 11 are the volume's own, and collection gets 7 % of the rest.
    private const int VolumeBytes = 15 * Block;

    private readonly byte[] _disk;

    public VolumeTests()
    {
        Folder.Write("acme.nand.yaml", Acme.Replace("blocks: 16 }", "blocks: 48 }\nminGoodBlocks: 44"));
        _disk = [.. Save("disk.img", [.. RandomBytes(3 * Block), .. new byte[Block], .. RandomBytes(700, seed: 2)])];
        Array.Resize(ref _disk, VolumeBytes);
    }

    [Fact]
    public void AnImageComesBackFromItself_FromAChipWithBadBlocks_AndFromThatChipsDump()
    {
        Run(0, $"volume pack ~/disk.img {Chip} {Place} -o ~/image.bin");
        Run(0, $"write ~/image.bin {Chip} {Place} -P sim:~/chip.bin,bad=9 --yes");
        Run(0, $"read {Chip} -P sim:~/chip.bin --raw --bb dumpbad -o ~/dump.bin");
        byte[] before = Load("chip.bin");

        JsonElement report = Run(0, $"volume read {Chip} -P sim:~/chip.bin -o ~/1.img --json").Json;
        Run(0, $"volume unpack ~/image.bin {Chip} -o ~/2.img");
        Run(0, $"volume unpack ~/dump.bin {Chip} -o ~/3.img");

        Assert.All(["1.img", "2.img", "3.img"], name => AssertSame(_disk, Load(name)));
        Assert.Equal([9], Numbers(report, "badBlocks"));
        Assert.Equal((193, 3), (report.GetProperty("usedSectors").GetInt32(), report.GetProperty("spareBlocks").GetInt32()));
        AssertSame(before, Load("chip.bin"));
    }

    [Theory]
    [InlineData("--raw --bb dumpbad")]
    [InlineData("--bb padbad")]
    [InlineData("--bb padbad " + Place)]
    public void AWrittenVolumeComesBackFromEachKindOfDump(string form)
    {
        Run(0, $"volume write ~/disk.img {Chip} {Place} -P sim:~/chip.bin,bad=8,fail=15 --yes");
        Run(0, $"read {Chip} -P sim:~/chip.bin {form} -o ~/dump.bin");

        Assert.Matches("Bad blocks +8, 15", Run(0, $"volume unpack ~/dump.bin {Chip} -o ~/out.img").Output);
        AssertSame(_disk, Load("out.img"));
    }

    [Fact]
    public void AVolumeInAScrambledLayoutComesBackFromItsDump()
    {
        const string Board = "--chip ~/board.nand.yaml";
        Folder.Write(
            "board.nand.yaml",
            $"format: 1\nname: Board\nextends: {Parallel}\nhostEcc: {{ layout: allwinner, parameters: {{ scrambled: true }} }}\n");
        Run(0, $"volume write ~/disk.img {Board} --blocks 0-31 -P sim:~/chip.bin --yes");
        Run(0, $"read {Board} --blocks 0-31 -P sim:~/chip.bin --raw --bb dumpbad -o ~/dump.bin");

        Run(0, $"volume unpack ~/dump.bin {Board} -o ~/out.img");

        AssertSame(_disk, Load("out.img"));
    }

    [Fact]
    public void ABackupOutranksNewerMetadataInABlockThatHasFailed_AndAnErasedChipHasNoVolume()
    {
        const string Sim = Chip + " -P sim:~/chip.bin";
        Run(0, $"volume write ~/disk.img {Sim} --yes");
        Run(0, $"read {Sim} --raw --bb dumpbad -o ~/backup.raw");
        int failed = 0;
        UseChip((chip, simulator) =>
        {
            using var volume = NandVolume.Mount(chip);
            for (int sector = 0; sector < 30; sector++)
            {
                volume.Trim(sector, 1);
                volume.Flush();
            }

            // The block fails for good, with the newer records still readable in it.
            byte[] firstPage = new byte[Page];
            volume.Trim(50, 1);
            simulator.Faults.FailNextProgram();
            volume.Flush();
            failed = simulator.Faults.Failures[0].Block;
            chip.ReadPage(failed, 1, firstPage);
            Assert.Equal("NGvl"u8, firstPage.AsSpan(0, 4));
        });

        Run(0, $"write ~/backup.raw {Sim} --raw --keep-offsets --yes");
        Run(0, $"volume read {Sim} -o ~/out.img");
        AssertSame(_disk, Load("out.img").AsSpan(0, VolumeBytes));

        Run(0, $"erase {Sim} --yes");
        Assert.Contains("hold no volume", Run(1, $"volume read {Sim}").Error);
    }

    [Theory]
    [InlineData(14)]
    [InlineData(4)]
    public void AnImageOutranksWhatIsLeftOfALargerOneThatWasNeverMounted(int olderBlocks)
    {
        Save("older.img", RandomBytes(olderBlocks * Block, seed: 3));
        Run(0, $"volume pack ~/older.img {Chip} {Place} -o ~/older.bin");
        Run(0, $"write ~/older.bin {Chip} {Place} -P sim:~/chip.bin --yes");

        AssertAPackedImageComesBack();
    }

    [Fact]
    public void AnImageOutranksAVolumeWhoseFormatWasCut()
    {
        foreach (int writes in Sweep.Share(Enumerable.Range(0, 40), quick: 3))
        {
            Run(0, $"volume write ~/disk.img {Chip} {Place} -P sim:~/chip.bin --yes");
            UseChip((chip, simulator) =>
            {
                simulator.Faults.LosePowerInWrite(writes);
                Record.Exception(() => NandVolume.Format(chip, new NandVolumeOptions { FirstBlock = 8, BlockCount = 32 }));
            });

            AssertAPackedImageComesBack();
        }
    }

    [Fact]
    public void OfTwoVolumesOneMustBeChosen()
    {
        Folder.Write("acme.nand.yaml", Acme.Replace("blocks: 16 }", "blocks: 80 }\nminGoodBlocks: 76"));
        Run(0, $"volume write ~/disk.img {Chip} {Place} -P sim:~/chip.bin --yes");
        Run(0, $"volume write ~/disk.img {Chip} --blocks 44-79 -P sim:~/chip.bin --yes");

        Assert.Contains("8-39 and 44-79", Run(2, $"volume read {Chip} -P sim:~/chip.bin").Error);
        JsonElement report = Run(0, $"volume read {Chip} --blocks 44-79 -P sim:~/chip.bin --json").Json;
        Assert.Equal((44, 36), (report.GetProperty("firstBlock").GetInt32(), report.GetProperty("blockCount").GetInt32()));
    }

    [SkippableTheory]
    [InlineData("volume pack disk.img -o out.bin", "temporary")]
    [InlineData("volume write disk.img -P sim:chip.bin --yes", "chip.bin")]
    [InlineData("write disk.img --pad -P sim:chip.bin --yes", "chip.bin")]
    public void ALimitOnAFilesSizeIsAProblem_AndNoWrongCall(string command, string named)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It needs Linux.");
        string tool = Path.Combine(AppContext.BaseDirectory, "NandGen.Tool.dll");
        string script = $"trap '' XFSZ; ulimit -f 512; DOTNET_EnableWriteXorExecute=0 dotnet \"$0\" {command} --chip acme.nand.yaml";

        ProcessResult result = ProcessResult.Run(Needs.Program("sh"), ["-c", script, tool], Folder.Root);

        Assert.True(result.ExitCode == 1, result.Error);
        Assert.Contains(named, result.Error);
        Assert.DoesNotContain(FileNames(), name => name.StartsWith("out", StringComparison.Ordinal));
    }

    [Fact]
    public void ALostSectorIsListed_AndTheRestIsSaved()
    {
        Run(0, $"volume pack ~/disk.img {Chip} {Place} -o ~/image.bin");
        Change("image.bin", image => image[image.AsSpan().IndexOf(_disk.AsSpan(5 * Page, Page))] ^= 1);

        Assert.Equal([5], Numbers(Run(1, $"volume unpack ~/image.bin {Chip} -o ~/out.img --json").Json, "unreadableSectors"));
        Array.Clear(_disk, 5 * Page, Page);
        AssertSame(_disk, Load("out.img"));
    }

    [Fact]
    public void ForeignAndShortDumpsAreRefused_AndLeaveNoOutput()
    {
        Run(0, $"volume write ~/disk.img {Chip} -P sim:~/chip.bin,bad=40 --yes");
        Run(0, $"read {Chip} -P sim:~/chip.bin -o ~/skipped.bin");
        Save("empty.bin", []);

        Assert.Contains("--bb padbad", Run(2, $"volume unpack ~/skipped.bin {Chip} -o ~/out.img").Error);
        Assert.Contains("disk.img holds no volume", Run(2, $"volume unpack ~/disk.img {Chip} -o ~/out.img").Error);
        Assert.Contains("is empty", Run(2, $"volume unpack ~/empty.bin {Chip} -o ~/out.img").Error);
        Assert.Contains("they are blank", Run(1, $"volume read {Chip} -P sim:~/new.bin -o ~/out.img").Error);
        Assert.DoesNotContain(FileNames(), name => name.StartsWith("out", StringComparison.Ordinal));
    }

    [Fact]
    public void ADiskTooLarge_OrAChipImage_IsRefusedBeforeAnythingIsErased()
    {
        Run(0, $"volume write ~/disk.img {Chip} {Place} -P sim:~/chip.bin --yes");
        byte[] before = Load("chip.bin");
        Save("large.img", new byte[VolumeBytes + 1]);

        Assert.Contains($"holds {VolumeBytes}", Run(2, $"volume write ~/large.img {Chip} {Place} -P sim:~/chip.bin --yes").Error);
        Run(0, $"volume pack ~/disk.img {Chip} {Place} -o ~/packed.bin");
        Assert.Contains("is a chip image", Run(2, $"volume write ~/packed.bin {Chip} {Place} -P sim:~/chip.bin --yes").Error);
        Assert.Contains("--yes", Run(2, $"volume write ~/disk.img {Chip} {Place} -P sim:~/chip.bin").Error);
        Assert.Contains("pair pages", Run(2, "volume pack ~/disk.img --chip H27UCG8T2ATR-BC -o ~/image.bin").Error);
        Assert.Contains("nandgen volume pack --help", Run(2, "volume pack").Error);
        AssertSame(before, Load("chip.bin"));
    }

    [Fact]
    public void LinuxsTableIsBelieved_KeptUpToDate_AndNotErased()
    {
        UseChip((chip, _) => LinuxBadBlockTable.Create(chip, new BadBlockTable(chip.Info) { [1] = BlockState.Unmarked }));

        const string Sim = Chip + " -P sim:~/chip.bin";
        byte[] data = Save("data.bin", RandomBytes(2 * Block));
        Run(0, $"write ~/data.bin {Sim},fail=2 --yes");
        AssertSame(data.AsSpan(Block, Page), Load("chip.bin").AsSpan(3 * RawBlock, Page));
        Run(0, $"read {Sim} -l {2 * Block} -o ~/back.bin");
        AssertSame(data, Load("back.bin"));

        Assert.Contains("--ignore-linux-table", Run(2, $"erase {Sim} --blocks 40-47 --yes").Error);
        Run(0, $"erase {Sim} --yes");
        Assert.Equal(44, Run(0, $"volume write ~/disk.img {Sim} --yes --json").Json.GetProperty("blockCount").GetInt32());
        Outcome scan = Run(0, $"scan {Sim} --json");
        Assert.Equal([1, 2], Numbers(scan.Json, "badBlocks"));

        Run(0, $"erase {Sim} --ignore-linux-table --yes");
        Assert.Equal([2], Numbers(Run(0, $"scan {Sim} --json").Json, "badBlocks"));
    }

    [Fact]
    public void AVolumeAvoidsTheBlocksOfBothTables_AndOneThatFailsReachesLinuxs()
    {
        const string Sim = Chip + " -P sim:~/chip.bin";
        UseChip((chip, _) =>
        {
            LinuxBadBlockTable.Create(chip, new BadBlockTable(chip.Info) { [5] = BlockState.Unmarked });
            new BadBlockTable(chip.Info) { [7] = BlockState.Unmarked }.Save(Folder.PathOf("table.txt"));
        });

        JsonElement report = Run(0, $"volume write ~/disk.img {Sim},fail=3 --bad-blocks ~/table.txt --yes --json").Json;

        Assert.Equal([3, 5, 7], Numbers(report, "badBlocks"));
        UseChip((chip, _) => Assert.Equal([3, 5], LinuxBadBlockTable.Find(chip)!.Table.BadBlocks));
    }

    private void AssertAPackedImageComesBack()
    {
        byte[] small = Save("small.img", RandomBytes(Block, seed: 4));
        Run(0, $"volume pack ~/small.img {Chip} {Place} -o ~/small.bin --force");
        Run(0, $"write ~/small.bin {Chip} {Place} -P sim:~/chip.bin --yes");

        Run(0, $"volume read {Chip} -P sim:~/chip.bin -o ~/out.img --force");

        AssertSame([.. small, .. new byte[VolumeBytes - Block]], Load("out.img"));
    }

    /// <summary>Works on the simulated chip's file, as a program on the board would.</summary>
    private void UseChip(Action<INandChip, NandSimulator> work)
    {
        NandCatalogue catalogue = NandCatalogue.BuiltIn.With(File.ReadAllText(Folder.PathOf("acme.nand.yaml")), "acme.nand.yaml");
        using var image = new NandImageFile(Folder.PathOf("chip.bin"));
        var simulator = new ParallelNandSimulator(catalogue.Find("ACME1G08"), new() { Image = image });
        INandChip chip = catalogue.Open("ACME1G08", simulator);
        chip.Initialize();
        work(chip, simulator);
    }
}
