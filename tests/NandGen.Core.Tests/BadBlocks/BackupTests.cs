namespace NandGen.Core.Tests;

public sealed class BackupTests
{
    private static readonly RangeReadOptions Backup = new() { IsRaw = true, HasSpare = true, BadBlocks = BadBlockHandling.Dump };
    private static readonly RangeWriteOptions Restore = new() { IsRaw = true, HasSpare = true, KeepsOffsets = true };

    public static TheoryData<string> EveryPart => [.. Sweep.Share(NandCatalogue.BuiltIn.Names, quick: 40)];

    [Theory]
    [MemberData(nameof(EveryPart))]
    public void ARawBackupOfAWornChip_RestoresOntoANewOne_AndReadsBackThroughEcc(string part)
    {
        (NandSimulator worn, INandChip old) = Open(part);
        (_, INandChip fresh) = Open(part);
        byte[] data = Bench.RandomBytes(3 * worn.Info.PageBytes), read = new byte[worn.Info.PageBytes];
        new BlockRange(old, 1, 1).Write(data);
        worn.FlipBit(1, 1, column: 77, bit: 3);
        byte[] backup = new BlockRange(old, 1, 1).Read(4L * worn.Info.PageBytes, Backup);

        foreach (INandChip flash in new[] { old, fresh })
        {
            var range = new BlockRange(flash, 1, 1);
            range.Erase();
            range.Write(backup, Restore);

            Assert.Equal(data, range.Read(data.Length));
            Assert.True(flash.ReadPage(1, 3, read).IsErased);
        }
    }

    [Fact]
    public void ABoardThatLeavesHiddenParityOff_GetsItsPagesAsTheyAre_AndIsToldSo()
    {
        (NandSimulator chip, INandChip flash) = Open("MX35LF1GE4AB");
        byte[] raw = Bench.RandomBytes(2112);
        raw[2048] = 0xFF;
        flash.ProgramPageRaw(1, 0, raw);
        flash.ProgramPage(1, 1, new byte[2048]);
        chip.FlipBit(1, 1, column: 0, bit: 0);
        var dump = new MemoryStream();

        RangeReport report = new BlockRange(flash, 1, 1).Read(dump, Backup);

        Assert.Equal(raw, dump.ToArray()[..2112]);
        Assert.Equal([0], report.Blocks[0].UnvouchedPages);
        Assert.Equal((0, 1), (dump.ToArray()[2112], new BlockRange(flash, 1, 1).Read(4096, Backup with { KeepsFlips = true })[2112]));
    }

    [Theory]
    [InlineData("MX35LF1GE4AB")]
    [InlineData("XT26G01A")]
    [InlineData("W25N01JW")]
    public void ABoardsOwnBytes_AreRestoredAsTheyAre_WhereverTheChipWouldPutItsParity(string part)
    {
        (NandSimulator chip, INandChip flash) = Open(part);
        byte[] raw = Bench.RandomBytes(chip.Info.RawPageBytes);
        raw[2048] = raw[2049] = 0xFF;

        new BlockRange(flash, 1, 1).Write(raw, Restore);

        Assert.Equal(raw, chip.PeekPage(1, 0));
    }

    [Fact]
    public void ARawBackupOfAChipThatAlwaysCorrects_NamesThePagesThatItCouldNot()
    {
        (NandSimulator chip, INandChip flash) = Open("TC58BVG0S3H");
        flash.ProgramPage(1, 0, Bench.RandomBytes(2048));
        Enumerable.Range(0, 9).ToList().ForEach(column => chip.FlipBit(1, 0, column, bit: 0));

        Assert.Equal([0], new BlockRange(flash, 1, 1).Read(Stream.Null, Backup).Blocks[0].UnvouchedPages);
    }

    // Linux's esmt.c gives bytes 8 to 13 of each 16 to the parity, and the bytes before them to the user.
    [Fact]
    public void AWriteWithSpare_StoresEveryByteThatIsNotParity()
    {
        (NandSimulator chip, INandChip flash) = Open("F50L1G41LB");
        byte[] page = Bench.RandomBytes(2112);
        page[2048] = page[2049] = 0xFF;
        int[] users = [.. Enumerable.Range(2048, 64).Where(column => column % 16 < 8)];

        RangeReport report = new BlockRange(flash, 1, 1).Write(page, new() { HasSpare = true });
        byte[] read = new BlockRange(flash, 1, 1).Read(2048, new() { HasSpare = true });

        Assert.Equal(users.Select(column => page[column]), users.Select(column => chip.PeekPage(1, 0)[column]));
        Assert.Equal(users.Select(column => page[column]), users.Select(column => read[column]));
        Assert.Empty(report.Blocks[0].DroppedColumns);
    }

    [Fact]
    public void OnAScrambledChip_UsedBlocksAreNeverPassedOver()
    {
        var bench = Bench.Of();
        byte[] image = Bench.RandomBytes(Bench.PagesPerBlock * bench.Chip.Info.RawPageBytes);
        bench.Range(3, 1).Write(image, Restore);
        BlockRange range = bench.Range(0, 32);
        long erases = bench.Chip.EraseCount;

        Assert.Equal(3,
            Assert.Throws<NandFalseMarkException>(() => range.Read(length: null, Backup with { BadBlocks = BadBlockHandling.Skip })).Block);
        Assert.Throws<NandFalseMarkException>(() => range.Read(length: null, Backup with { BadBlocks = BadBlockHandling.Pad }));
        Assert.Throws<NandFalseMarkException>(() => range.Write([.. image, .. image, .. image, .. image], Restore));
        Assert.Throws<NandBadBlockException>(
            () => range.Write([.. image, .. image, .. image, .. image], Restore with { TrustsMarks = true }));
        Assert.Equal(erases, bench.Chip.EraseCount);
        Assert.Equal(image, bench.Range(3, 1).Read(length: null, Backup));
        Assert.Equal(31 * Bench.BlockBytes, range.Read(length: null, new() { TrustsMarks = true }).Length);
    }

    [Theory]
    [InlineData("GD5F1GM7UExxG", true)]
    [InlineData("GD5F1GM7UExxG", false)]
    [InlineData("TC58CVG2S0HRAIG", true)]
    [InlineData("FSNS8A001G", true)]
    public void APowerCutAnywhereInAReplacement_LosesNothing_AndTheHostIsNotBlamed(string part, bool hasTable)
    {
        // The look at the erased pages comes first and changes nothing, so the cuts are counted back from the end.
        long length = Replace(long.MaxValue);
        for (long back = 1; back < 25_000; back += back < 8_000 ? 331 : 3_001)
        {
            Replace(Math.Max(0, length - back));
        }

        long Replace(long cut)
        {
            (NandSimulator chip, INandChip flash) = Open(part, seed: (int)(cut % 1000));
            int page = chip.Info.PageBytes;
            byte[] earlier = Bench.RandomBytes(page);
            var range = new BlockRange(flash, 1, 4, hasTable ? new BadBlockTable(chip.Info) : null);
            range.Write(earlier);
            chip.Faults.FailNextProgram();
            chip.Faults.LosePowerAfter(cut);
            long start = chip.BusCycles;
            Exception? failure = Record.Exception(() => range.Write(earlier, new() { Offset = page, Erases = false, Verifies = false }));
            long cycles = chip.BusCycles - start;
            Assert.True(cut == long.MaxValue ? failure is null : failure is NandPowerLossException, $"{failure}");
            chip.PowerCycle();
            flash.Initialize();
            flash.UnlockAll();

            Assert.Equal(earlier, range.Read(page));
            range.Write(earlier);
            return cycles;
        }
    }

    private static (NandSimulator, INandChip) Open(string part, int seed = 0)
    {
        var chip = NandSimulator.Create(NandCatalogue.BuiltIn.Find(part), new() { Seed = seed });
        INandChip flash = chip is ISpiNandBus spi
            ? NandCatalogue.BuiltIn.Open(part, spi)
            : NandCatalogue.BuiltIn.Open(part, (IParallelNandBus)chip);
        flash.Initialize();
        flash.UnlockAll();
        return (chip, flash);
    }
}
