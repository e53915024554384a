using System.Buffers.Binary;
using System.IO.Hashing;

namespace NandGen.Storage.Tests;

public sealed class DamageTests
{
    private readonly Board _board = new(blocks: 40);

    [Fact]
    public void APageThatEccCorrectsWronglyIsAnError_AlsoAfterItsBlockIsCollected()
    {
        NandVolume volume = _board.Format();
        int[] versions = volume.Fill();
        _board.Forge(_board.Find(Contents.Of(versions[200], 512)), data => data[100] ^= 1);
        byte[] read = new byte[512];

        Assert.Contains("sector 200 is lost", Assert.Throws<NandUncorrectableException>(() => volume.Read(200, read)).Message);
        Assert.Equal(new byte[512], read);
        volume.Trim(190, 10);
        volume.Trim(201, 10);
        volume.Churn(versions, 6000, among: 100);

        volume = _board.Remount();
        Assert.Equal(1, volume.GetHealth().LostSectors);
        Assert.Equal([200], volume.Scrub());
        volume.Put(200, 9);
        Assert.Equal((9, 0), (volume.Get(200), volume.GetHealth().LostSectors));
    }

    [Fact]
    public void Health_PrintsAsOneLine() => Assert.Equal(
        "5 sectors used, 1 lost; bad blocks [3, 40], 0 to spare, worn out; 0 to 7 erases; 0 reads corrected, 0 failed",
        new NandVolumeHealth { UsedSectors = 5, LostSectors = 1, BadBlocks = [3, 40], IsWornOut = true, MaxErases = 7 }.ToString());

    [Fact]
    public void AnyOnePageOfMetadataMayBeLost_OrWronglyCorrected()
    {
        int[] versions = Use();
        _board.Options = _board.Options with { IsReadOnly = true };
        foreach ((int Block, int Page) at in _board.RecordPages.ToArray())
        {
            Action damage = at.Page % 3 == 0 ? () => _board.Forge(at, data => data[300] ^= 4) : () => _board.Flip(at);
            damage();
            Assert.Equal(versions, _board.Mount().GetAll());
            damage();
        }
    }

    [Theory]
    [InlineData(24)]
    [InlineData(26)]
    public void OneBlockOfEachPairMayBeLost_AndAScrubWritesTheLogAnew(int offsetOfBlock)
    {
        int[] versions = Use();
        int[] Half(int offset) =>
            [.. _board.RecordPages.Where(at => at.Page == 0 && _board.Peek(at)[offset] == at.Block).Select(at => at.Block)];
        int[] others = Half(50 - offsetOfBlock);
        Array.ForEach(Half(offsetOfBlock), block => _board.Chip.EraseBlock(block));

        using (NandVolume volume = _board.Remount())
        {
            Assert.Empty(volume.Scrub());
        }

        Array.ForEach(Half(50 - offsetOfBlock), block => _board.Chip.EraseBlock(block));
        Assert.NotEmpty(others);
        Assert.Equal(versions, _board.Remount().GetAll());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void BothCopiesLostIsAnErrorThatChangesNothing_AndSalvageReadsTheRest(int recordsBack)
    {
        int[] versions = Use();
        long sequence = _board.RecordPages.Max(SequenceAt) - recordsBack;
        _board.RecordPages.Where(at => SequenceAt(at) == sequence).ToList().ForEach(at => _board.Flip(at));
        long writes = _board.Writes;

        Assert.Contains("both copies", Assert.Throws<NandVolumeException>(_board.Mount).Message);

        using NandVolume salvaged = NandVolume.Mount(_board.Chip, _board.Options with { Salvages = true });
        IReadOnlyList<long> lost = salvaged.Scrub();
        Assert.Equal(1, salvaged.GetHealth().LostRecords);
        int right = versions.Index().Count(sector => !lost.Contains(sector.Index) && salvaged.Get(sector.Index) == sector.Item);
        Assert.InRange(right, versions.Length / 2, versions.Length);
        Assert.Equal(writes, _board.Writes);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    public void FlipsInTheErasedTwinOfATornRecordAreNotTakenForALostCopy(int flipsInData)
    {
        var board = new Board(Board.HostEcc, blocks: 24);
        NandVolume volume = board.Format();
        volume.Put(0, 2);
        volume.Flush();
        (int Block, int Page) last = board.RecordPages.MaxBy(at => (at.Page, at.Block));
        volume.Put(0, 3);
        board.Faults.LosePowerInWrite();
        Assert.Throws<NandPowerLossException>(volume.Flush);

        board.Simulator.FlipBit(last.Block, last.Page + 1, board.Chip.Info.Layout.Free[0].Offset, 0);
        board.Flip((last.Block, last.Page + 1), flipsInData);

        Assert.Equal(2, board.Remount().Get(0));
    }

    [Fact]
    public void BlankAndForeignBlocksAreNoVolume_AndMountingLeavesThemAlone()
    {
        Assert.EndsWith("blocks 0 to 39 hold no volume: they are blank.", Assert.Throws<NandVolumeNotFoundException>(_board.Mount).Message);
        _board.Chip.ProgramPage(0, 0, Contents.Of(16, 512));
        _board.Chip.ProgramPage(3, 0, Contents.Of(2, 512));

        Assert.EndsWith("2 hold something else.", Assert.Throws<NandVolumeNotFoundException>(_board.Mount).Message);
        Assert.Equal(2, _board.Writes);
    }

    [Theory]
    [InlineData(0, 39)]
    [InlineData(0, null)]
    [InlineData(1, 40)]
    [InlineData(20, 40)]
    [InlineData(39, 40)]
    public void AnotherRangeIsNotTakenForNoVolume(int firstBlock, int? blocks)
    {
        Use();
        _board.Options = new() { FirstBlock = firstBlock, BlockCount = blocks };

        Assert.Contains("made for 40 blocks of 16 pages from block 0 on", Assert.Throws<NandVolumeException>(_board.Mount).Message);
    }

    [Fact]
    public void ARangeBesideAVolumeHoldsNone()
    {
        Use();
        _board.Options = new() { FirstBlock = 40, BlockCount = 40 };

        Assert.Throws<NandVolumeNotFoundException>(_board.Mount);
    }

    [Fact]
    public void ANewerFormatIsRefused()
    {
        _board.Format();
        _board.RecordPages.ToList().ForEach(at => Reseal(at, record => record[8] = 3));

        Assert.Contains("has format 3", Assert.Throws<NandVolumeException>(_board.Mount).Message);
    }

    [Fact]
    public void NonsenseUnderARightChecksumGivesAnErrorOrAVolume_NeverACrash()
    {
        Use();
        _board.Options = _board.Options with { IsReadOnly = true };
        var random = new Random(1);
        var records = _board.RecordPages.GroupBy(SequenceAt).OrderBy(copies => copies.Key).ToArray();
        int refused = 0;
        for (int run = 0; run < 400; run++)
        {
            (int offset, byte bits) =
                (random.Next(9, random.Next(2) == 0 ? 56 : 512), (byte)(random.Next(2) == 0 ? 0x80 : random.Next(1, 256)));
            (int, int)[] pages = [.. records[^(1 + random.Next(random.Next(2) == 0 ? 1 : records.Length))]];
            Array.ForEach(pages, at => Reseal(at, record => record[offset] ^= bits));
            try
            {
                _board.Mount().GetHealth();
            }
            catch (NandVolumeException)
            {
                refused++;
            }

            Array.ForEach(pages, at => Reseal(at, record => record[offset] ^= bits));
        }

        Assert.InRange(refused, 1, 399);
    }

    [Fact]
    public void WhatCannotWorkIsRefusedBeforeTheFirstErase()
    {
        NandVolumeOptions[] wrong =
        [
            new() { BlockCount = 10 }, new() { FirstBlock = -1 }, new() { FirstBlock = 200, BlockCount = 57 }, new() { SectorCount = 4096 },
            new() { SectorCount = 0 }, new() { MaxBadBlocks = -1 }, new() { MaxBadBlocks = 250 }, new() { IsReadOnly = true },
        ];
        var paired = new Board("H27UCG8T2ATR-BC");

        Assert.All(wrong, options => Assert.ThrowsAny<ArgumentException>(() => NandVolume.Format(_board.Chip, options)));
        Assert.Contains("pair pages", Assert.Throws<NotSupportedException>(paired.Format).Message);
        Assert.Equal(0, _board.Writes + paired.Writes);
    }

    [Theory]
    [InlineData("K9G8G08U0A", 2)]
    [InlineData("TC58NVG5D2", 2)]
    [InlineData("K9F1G08U0E", 1)]
    [InlineData(Board.SmallPage, 1)]
    [InlineData(Board.OnDie, 1)]
    public void APartWithoutAParameterPageShowsItsCellsInItsId(string part, int bitsPerCell) =>
        Assert.Equal(bitsPerCell, PageDeviceInfo.Of(NandCatalogue.BuiltIn.Find(part)).BitsPerCell);

    private int[] Use()
    {
        NandVolume volume = _board.Format();
        int[] versions = volume.Fill();
        volume.Churn(versions, 150);
        return versions;
    }

    private long SequenceAt((int, int) at) => BinaryPrimitives.ReadInt64LittleEndian(_board.Peek(at).AsSpan(16));

    private void Reseal((int, int) at, Action<byte[]> change) => _board.Forge(at, record =>
    {
        change(record);
        BinaryPrimitives.WriteUInt32LittleEndian(record.AsSpan(4), Crc32.HashToUInt32(record.AsSpan(8)));
    });
}
