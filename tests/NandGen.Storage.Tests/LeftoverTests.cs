namespace NandGen.Storage.Tests;

/// <summary>What a bad block, another volume or an earlier image has left never outranks what was written last.</summary>
public sealed class LeftoverTests
{
    private readonly Board _board = new(blocks: 40);

    private IPageDevice Blocks => _board.Chip.AsPageDevice().Slice(0, 40);

    [Theory]
    [InlineData(0)]
    [InlineData(40)]
    public void RecordsInABadBlockOutliveNeitherARestoredBackupNorAnErase(int flushesBefore)
    {
        var range = new BlockRange(_board.Chip, 0, 40);
        _board.Options = _board.Options with { SectorCount = 100 };
        NandVolume volume = _board.Format();
        int[] backedUp = volume.Fill();
        var backup = new MemoryStream();
        range.Read(backup, new RangeReadOptions { BadBlocks = BadBlockHandling.Pad });
        for (int sector = 0; sector <= flushesBefore; sector++)
        {
            volume.Trim(sector, 1);
            volume.Flush();
        }

        volume.Trim(51, 1);
        _board.Faults.FailNextProgram();
        volume.Flush();
        for (int sector = 0; sector < 100; sector++)
        {
            volume.Put(sector, 7777);
            volume.Flush();
        }

        int marked = Assert.Single(BadBlockTable.Scan(_board.Chip).BadBlocks);
        Assert.Contains((marked, 0), _board.RecordPages);
        backup.GetBuffer().AsSpan(marked * 16 * 512, 16 * 512).Fill(0xFF);
        backup.Position = 0;
        range.Write(backup, new RangeWriteOptions { KeepsOffsets = true, SkipsBlankPages = true });
        Assert.Equal(backedUp, _board.Mount().GetAll());

        range.Erase();
        Assert.EndsWith("they are blank.", Assert.Throws<NandVolumeNotFoundException>(_board.Mount).Message);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(20)]
    public void AnImageOutranksAVolumeWhoseFormatWasCut(int writesBeforeCut)
    {
        NandVolume old = _board.Format();
        old.Churn(old.Fill(), 400);
        _board.Faults.LosePowerInWrite(writesBeforeCut);
        Assert.Throws<NandPowerLossException>(_board.Format);
        _board.Reboot();

        PackedImage.Write(Blocks, ImageOf(20, 5000));

        Assert.Equal(Enumerable.Range(5000, 20), _board.Mount().GetAll()[..20]);
    }

    [Theory]
    [InlineData(350, 20)]
    [InlineData(200, 20)]
    [InlineData(200, 190)]
    [InlineData(20, 350)]
    public void AnImageOutranksAnEarlierOneThatWasNeverMounted(int earlierSectors, int sectors)
    {
        PackedImage.Write(Blocks, ImageOf(earlierSectors, 1000));
        PackedImage.Write(Blocks, ImageOf(sectors, 5000));

        int[] found = _board.Mount().GetAll();
        Assert.Equal([.. Enumerable.Range(5000, sectors), .. new int[found.Length - sectors]], found);
    }

    [Fact]
    public void AnImageWrittenInPartOverAnotherMountsAsNeither()
    {
        PackedImage.Write(Blocks, ImageOf(350, 1000));
        PackedImage.Write(Blocks, ImageOf(350, 5000)[..(8 * 16 * 512)]);

        Assert.Contains("not written to its end", Assert.Throws<NandVolumeException>(_board.Mount).Message);
    }

    [Fact]
    public void AFormatOfAnotherRangeThatWasNeverCommittedDoesNotVetoTheOldVolume()
    {
        var device = new SnapshotDevice(300);
        NandVolume old = NandVolume.Format(device);
        old.Put(0, 2);
        old.Dispose();
        SnapshotDevice? cut = null;
        int programs = device.Programs;
        device.BeforeWrite = _ =>
        {
            // Both copies of its first record are whole, and its table of blocks needs more.
            cut ??= device.Programs == programs + 2 ? device.AfterCut() : null;
            return null;
        };

        NandVolume.Format(device, new() { BlockCount = 280 });

        NandVolumeException refusal = Assert.Throws<NandVolumeException>(() => NandVolume.Mount(cut!, new() { BlockCount = 280 }));
        Assert.Contains("made for 300 blocks", refusal.Message);
        Assert.Equal(2, NandVolume.Mount(cut!).Get(0));
    }

    [Fact]
    public void AFormatInsideAVolumeThatHasNoFreeBlockThereCostsItOnlySectorsThatAreErrors()
    {
        var device = new SnapshotDevice(64, pagesPerBlock: 16, pageBytes: 2048);
        NandVolume old = NandVolume.Format(device);
        int[] versions = old.Fill();
        old.Dispose();
        List<SnapshotDevice> cuts = [];
        device.BeforeWrite = step =>
        {
            cuts.Add(device.AfterCut(step, Tear.Blank));
            return null;
        };

        NandVolume.Format(device, new() { FirstBlock = 12, BlockCount = 20 });

        // Two erases and two programs make the new volume's first commit.
        foreach (SnapshotDevice cut in cuts[..4])
        {
            NandVolume volume = NandVolume.Mount(cut);
            IReadOnlyList<long> lost = volume.Scrub();
            Assert.InRange(lost.Count, 1, 2 * 16);
            Assert.All(versions.Index().Where(at => !lost.Contains(at.Index)), at => Assert.Equal(at.Item, volume.Get(at.Index)));
        }
    }

    private byte[] ImageOf(int sectors, int firstVersion) =>
        PackedImage.Of(Blocks.Device, new(), [.. Enumerable.Range(firstVersion, sectors)]);
}
