using System.Buffers.Binary;
using NandGen.Storage.Opening;
using NandGen.Storage.Records;
using NandGen.Storage.State;
using NandGen.TestParts;

namespace NandGen.Storage.Tests;

/// <summary>The figures of docs/volume.md that the benchmark does not print.</summary>
public sealed class FigureTests
{
    [Theory]
    [InlineData(1024, null, 0, 20, 85)]
    [InlineData(1024, 40, 0, 40, 85)]
    [InlineData(420, 20, 0, 20, 85)]
    [InlineData(256, 20, 0, 16, 82)]
    [InlineData(64, 20, 0, 4, 70)]
    [InlineData(64, 20, 5, 7, 65)]
    public void TheDefaultSizes(int blocks, int? allowance, int badBlocks, int maxBadBlocks, int percent)
    {
        VolumeSize size = VolumeSurvey.Plan(new FlatDevice(blocks, 2048, allowance), new(), badBlocks);

        Assert.Equal((maxBadBlocks, percent), (size.MaxBadBlocks, 100 * size.Sectors / (blocks * 64)));
    }

    /// <summary>By the rule that admits a transaction's writes, over many shapes. The next test holds a volume to that rule.</summary>
    [Theory]
    [InlineData(512, 32, 2)]
    [InlineData(2048, 64, 6)]
    [InlineData(4096, 64, 6)]
    public void ATransactionHoldsTheEmptySectorsAndSomeMore(int pageBytes, int pagesPerBlock, int leastPercent)
    {
        double least = 100;
        for (int blocks = 20; blocks <= 8192; blocks += 1 + (blocks / 50))
        {
            var shape = new VolumeShape(pageBytes, pagesPerBlock, 0, blocks, Math.Max(4, blocks / 50), blocks * pagesPerBlock);
            shape = shape with { Sectors = shape.MostSectors };
            int room = shape.DataPages - (shape.ExtraLogBlocks(shape.Sectors) * pagesPerBlock);
            least = Math.Min(least, 100.0 * (room - shape.Sectors) / shape.Sectors);
        }

        Assert.InRange(least, leastPercent, 100);
    }

    [Theory]
    [InlineData(512, 32, 128, 2)]
    [InlineData(2048, 64, 40, 6)]
    public void AHalfFullVolumeCommitsATransactionOfThatSize(int pageBytes, int pagesPerBlock, int blocks, int percent)
    {
        var device = new MemoryDevice(blocks, pagesPerBlock, pageBytes);
        NandVolume volume = NandVolume.Format(device, new() { Verifies = false });
        int used = (int)volume.SectorCount / 2;
        int size = (int)(volume.SectorCount - used + (volume.SectorCount * percent / 100));
        volume.Write(0, new byte[used * pageBytes]);

        using (NandTransaction transaction = volume.BeginTransaction())
        {
            Enumerable.Range(0, size).ToList().ForEach(sector => volume.Put(sector, 2));
            transaction.Commit();
        }

        Assert.Equal(size, NandVolume.Mount(device).GetAll().Count(version => version == 2));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(37)]
    public void BothCopiesOfARecordCostNoMoreSectorsOfDataThanTwoThirdsOfAPagesBytes(int usedOneIn)
    {
        var device = new SnapshotDevice(100, pagesPerBlock: 16);
        NandVolume volume = NandVolume.Format(device);
        int[] used = [.. Enumerable.Range(0, (int)volume.SectorCount).Where(sector => sector % usedOneIn == 0)];
        Array.ForEach(used, sector => volume.Put(sector, 2));
        volume.Flush();
        long last = 0;
        device.BeforeWrite = step =>
        {
            last = step.Data is null ? last : BinaryPrimitives.ReadInt64LittleEndian(step.Data.AsSpan(16));
            return null;
        };
        for (byte flush = 0; flush < 40; flush++)
        {
            volume.WriteNote([flush]);
            volume.Flush();
        }

        int most = 0;
        for (long lost = last - 36; lost <= last; lost++)
        {
            SnapshotDevice damaged = device.AfterCut();
            damaged.Spoil(page => page.AsSpan().StartsWith("NGvl"u8) && BinaryPrimitives.ReadInt64LittleEndian(page.AsSpan(16)) == lost);
            NandVolume salvaged = NandVolume.Mount(damaged, new() { Salvages = true });
            HashSet<long> unreadable = [.. salvaged.Scrub()];
            Assert.All(used.Where(sector => !unreadable.Contains(sector)), sector => Assert.Equal(2, salvaged.Get(sector)));
            most = Math.Max(most, used.Count(sector => unreadable.Contains(sector)));
        }

        Assert.InRange(most, 1, 512 * 2 / 3);
    }

    [Fact]
    public void OnAFullVolumeAWriteAndItsFlushMoveSixteenPagesAtMost()
    {
        var device = new SnapshotDevice(256, pagesPerBlock: 32);
        NandVolume volume = NandVolume.Format(device, new() { Verifies = false });
        int[] versions = volume.Fill();
        int sectorPrograms = 0;
        device.BeforeWrite = step =>
        {
            sectorPrograms += step.Data is null || step.Data.AsSpan().StartsWith("NGvl"u8) ? 0 : 1;
            return null;
        };

        var random = new Random(1);
        int most = 0;
        for (int write = 0; write < 3000; write++)
        {
            sectorPrograms = 0;
            volume.Put(random.Next(versions.Length), 2);
            volume.Flush();
            most = Math.Max(most, sectorPrograms - 1);
        }

        Assert.InRange(most, 10, 16);
    }

    [Fact]
    public void ANearlyEmptyVolumeWakesInAQuarterOfASecondAndTwelvePrograms()
    {
        var chip = new SpiNandSimulator(NandCatalogue.BuiltIn.Find("W25N01GV"), new() { MaxLanes = 1, ClockHertz = 20_000_000 });
        INandChip driver = NandCatalogue.BuiltIn.Open("W25N01GV", chip);
        driver.Initialize();
        driver.UnlockAll();
        using (NandVolume volume = NandVolume.Format(driver))
        {
            Enumerable.Range(0, 300).ToList().ForEach(index => volume.Put(index * 181, 2));
        }

        for (int wake = 0; wake < 12; wake++)
        {
            TimeSpan start = chip.Elapsed;
            long programs = chip.ProgramCount;
            using (NandVolume volume = NandVolume.Mount(driver))
            {
                volume.Put(wake, 3);
            }

            Assert.InRange((chip.Elapsed - start).TotalSeconds, 0, 0.25);
            Assert.InRange(chip.ProgramCount - programs, 1, 12);
        }
    }

    [Fact]
    public void ReadsWritesAndCollectionAllocateNothingForAPage()
    {
        NandVolume volume = NandVolume.Format(new FlatDevice(blocks: 64));
        int[] versions = volume.Fill();
        volume.Churn(versions, 3000);
        byte[] data = new byte[512];
        var random = new Random(1);

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int write = 0; write < 2000; write++)
        {
            volume.Write(random.Next(versions.Length), data);
            volume.Read(random.Next(versions.Length), data);
        }

        // Each new segment of the log is one small object. The smallest object for each write would be 48,000 bytes.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8000);
    }

    [Fact]
    public void ATransactionHoldsLessThan100BytesForASector()
    {
        NandVolume volume = NandVolume.Format(new FlatDevice(blocks: 64));
        byte[] data = new byte[2000 * 512];
        using NandTransaction transaction = volume.BeginTransaction();

        long before = GC.GetAllocatedBytesForCurrentThread();
        volume.Write(0, data);

        // Collections double as they grow, so half of what was allocated is held.
        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - before) / 2 / 2000, 1, 100);
    }

    [Fact]
    public void RecordsGiveBackAnyState_HoweverSparse()
    {
        var random = new Random(1);
        for (int run = 0; run < 60; run++)
        {
            var shape = new VolumeShape(512 << (run % 3), 64, 0, 2000, 40, 1 + random.Next(run % 2 == 0 ? 300 : 100_000));
            var state = new VolumeState(shape);
            for (int left = random.Next(1 << random.Next(11)); left > 0; left--)
            {
                state.Set(random.Next(shape.Sectors), new Location((ushort)random.Next(1, 999), (byte)left, (uint)random.Next()));
            }

            var read = new VolumeState(shape);
            Enumerable.Range(0, shape.Slices).ToList().ForEach(slice => read.Slice(slice).Fill(0x77));
            var record = new Records.Record(shape.PageBytes);
            int first = random.Next(shape.Slices);
            for (int done = 0; done < shape.Slices; done += record.Slices)
            {
                record.Begin(shape, done);
                record.Fill(state, 0, 0, new byte[random.Next(shape.NoteBytes + 1)], (first + done) % shape.Slices);
                record.Finish(RecordTraits.None, 1);
                Assert.True(record.TryApply(read));
            }

            Assert.DoesNotContain(Enumerable.Range(0, shape.Slices), slice => !state.Slice(slice).SequenceEqual(read.Slice(slice)));
        }
    }

    /// <summary>A device that allocates nothing and checks nothing.</summary>
    private sealed class FlatDevice(int blocks, int pageBytes = 512, int? allowance = null) : IPageDevice
    {
        private byte[]? _bytes;

        public PageDeviceInfo Device { get; } =
            new() { Name = "Flat", Blocks = blocks, PagesPerBlock = 64, PageBytes = pageBytes, MaxBadBlocks = allowance };

        public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result)
        {
            Pages(block, page, 1).CopyTo(data);
            result = default;
            return true;
        }

        public void ProgramPage(int block, int page, ReadOnlySpan<byte> data) => data.CopyTo(Pages(block, page, 1));

        public void EraseBlock(int block) => Pages(block, 0, 64).Fill(0xFF);

        public bool IsBadBlock(int block) => false;

        public void MarkBadBlock(int block) => throw new NotSupportedException();

        private Span<byte> Pages(int block, int page, int count) =>
            (_bytes ??= new byte[Device.CapacityBytes]).AsSpan(((block * 64) + page) * pageBytes, count * pageBytes);
    }
}
