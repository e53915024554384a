namespace NandGen.Storage.Tests;

/// <summary>Stored volumes and images. Release 93d8b99 wrote "at-block-80", "after-a-sag" and the two that are "packed".</summary>
public sealed class StoredFormatTests
{
    private static readonly int[] Versions = Stored.Versions;

    [Fact]
    public void AUsedChipOfFormat1Mounts_WithItsWearAndBadBlocks()
    {
        // The file is a raw dump. Its spare bytes are the driver's business, and no part of the volume's format.
        var board = new Board(blocks: 48);
        foreach (((int block, int page), byte[] raw) in board.Pages.Zip(Stored.Read("used-chip").Chunk(512 + 16)))
        {
            board.Chip.ProgramPage(block, page, raw.AsSpan(0, 512));
        }

        NandVolume volume = board.Mount();

        Assert.Equal(Versions, volume.GetAll());
        Assert.Equal([5, 30], volume.GetHealth().BadBlocks);
        Assert.InRange(volume.GetHealth().MeanErases, 2.9, 3);
        int[] versions = [.. Versions];
        volume.Churn(versions, 200);
        Assert.Equal(versions, board.Remount().GetAll());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    public void AnImageOfFormat1FitsItselfToAChipsBadBlocks_ThroughAnyCut(int firstBlock)
    {
        for (int skip = 0; skip < 90; skip += Sweep.IsFull ? 8 : 32)
        {
            var board =
                new Board(options: new SimulatorOptions { Seed = skip }) { Options = new() { FirstBlock = firstBlock, BlockCount = 48 } };
            Array.ForEach([firstBlock, firstBlock + 9, firstBlock + 10], board.Simulator.MarkFactoryBad);
            Write(board, Stored.Read("image"));
            board.Faults.UnstableCutRate = 0.7;
            board.Faults.LosePowerInWrite(skip);
            Xunit.Record.Exception(board.Mount);

            NandVolume volume = board.Remount();
            Assert.Equal(Versions, volume.GetAll());
            Assert.Equal([firstBlock, firstBlock + 9, firstBlock + 10], volume.GetHealth().BadBlocks);
            volume.Put(0, 9);
            volume.Flush();
            Assert.Equal([9, .. Versions[1..]], board.Remount().GetAll());
        }
    }

    [Fact]
    public void AnImageOutranksWhatIsLeftOfTheVolumeThatItWasWrittenOver()
    {
        var board = new Board(blocks: 48);
        for (int round = 0; round < 6; round++)
        {
            Write(board, Stored.Read("image"));
            NandVolume volume = board.Remount();
            Assert.Equal(Versions, volume.GetAll());
            volume.Churn([.. Versions], 60 * round);
        }
    }

    [Fact]
    public void AnImageThatWasWrittenOnlyInPartIsRefused()
    {
        var board = new Board(blocks: 48);
        Write(board, Stored.Read("image")[..(6 * 16 * 512)]);

        Assert.Contains("not written to its end", Assert.Throws<NandVolumeException>(board.Mount).Message);
    }

    [Theory]
    [InlineData(80)]
    [InlineData(0)]
    public void AVolumeMadeAtBlock80MountsWhereverItsBlocksLie_AndMigrates(int firstBlock)
    {
        var board = new Board { Options = new() { FirstBlock = firstBlock, BlockCount = 48 } };
        IPageDevice slice = board.Chip.AsPageDevice().Slice(firstBlock, 48);
        Stored.Restore("at-block-80", slice);

        Assert.Equal(Versions, NandVolume.Mount(slice, new() { IsReadOnly = true }).GetAll());
        NandVolume volume = board.Mount();
        Assert.Equal([firstBlock + 3, firstBlock + 17], volume.GetHealth().BadBlocks);
        int[] versions = [.. Versions];
        volume.Churn(versions, 1000);

        Assert.Equal(versions, NandVolume.Mount(slice).GetAll());
        Assert.All(board.RecordPages, at => Assert.Equal(2, board.Peek(at)[8]));
    }

    [Fact]
    public void AVolumeThatAWeakSupplyWoreOutTakesItsBlocksBack_ButNeverTheFactorys()
    {
        var board = new Board(blocks: 48);
        Stored.Restore("after-a-sag", board.Chip.AsPageDevice());
        NandVolume volume = board.Mount();
        Assert.Equal([0, 1, 3, 31, 32], volume.GetHealth().BadBlocks);
        Assert.True(volume.IsReadOnly);

        long writes = board.Writes;
        Assert.Contains("may be the factory's", Assert.Throws<ArgumentException>(() => volume.RetestBlocks([0, 3])).Message);
        Assert.Equal(writes, board.Writes);
        Assert.Equal([0, 1, 31, 32], volume.RetestBlocks([0, 1, 31, 32]));

        int[] versions = [.. Versions];
        volume.Churn(versions, 200);
        Assert.Equal(versions, board.Remount().GetAll());
        Assert.Equal([3], BadBlockTable.Scan(board.Chip).BadBlocks);
    }

    [Theory]
    [InlineData("packed-large", "packed-small")]
    [InlineData("packed-small", "packed-large")]
    [InlineData("image", "packed-small")]
    public void OfTwoPackedImagesTheLaterCounts(string earlier, string later)
    {
        var board = new Board(blocks: 48);
        board.Simulator.MarkFactoryBad(4);
        Write(board, Stored.Read(earlier));
        Write(board, Stored.Read(later));

        Assert.Equal(later == "packed-small" ? Stored.SmallVersions : Versions, board.Mount().GetAll());
    }

    [Fact]
    public void AVolumeOfFormat2Mounts_WithItsNoteAndRetiredBlock()
    {
        var board = new Board(blocks: 48);
        Stored.Restore("used-chip", board.Chip.AsPageDevice(), format: 2);
        long writes = board.Writes;

        NandVolume volume = board.Mount();

        Assert.Equal(Stored.SmallVersions, volume.GetAll());
        Assert.Equal([1, 2, 3], volume.ReadNote());
        Assert.Single(volume.GetHealth().RetiredBlocks);
        Assert.Equal(writes, board.Writes);
    }

    private static void Write(Board board, byte[] image) =>
        new BlockRange(board.Chip, board.Options.FirstBlock, 48).Write(new MemoryStream(image));
}
