using System.Diagnostics.Metrics;
using NandGen.TestParts;

namespace NandGen.Storage.Tests;

public sealed class UpkeepTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void SlicesOfUpkeepCoverEverySector_OverRemounts(bool cancelsScrubs)
    {
        var device = new ClockedDevice(new MemoryDevice());
        var options = new NandVolumeOptions { SectorCount = 400, TimeProvider = device };
        NandVolume.Format(device, options).Fill();
        for (int slice = 0; slice < 9; slice++)
        {
            using NandVolume volume = NandVolume.Mount(device, options);
            using var cancel = new CancellationTokenSource();
            long start = device.Reads;
            device.AfterRead = () => CancelIf(cancel, cancelsScrubs && device.Reads == start + 50);
            if (cancelsScrubs && slice < 8)
            {
                Assert.Throws<OperationCanceledException>(() => volume.Scrub(cancel.Token));
            }
            else if (!cancelsScrubs)
            {
                Assert.Equal(slice < 8, volume.Maintain(TimeSpan.FromMilliseconds(50)));
                Assert.InRange(device.Reads - start, 1, 50);
            }

            device.AfterRead = null;
        }

        Assert.Equal(Enumerable.Range(2, 400), device.VersionsRead);
    }

    [Fact]
    public void AScrubThatResumesStillListsEveryLostSector()
    {
        var device = new SnapshotDevice(32);
        NandVolume volume = NandVolume.Format(device);
        int[] versions = volume.Fill();
        device.Spoil(page => page.SequenceEqual(Contents.Of(versions[0], 512)) || page.SequenceEqual(Contents.Of(versions[50], 512)));
        for (int step = 0; step < 20; step++)
        {
            volume.Maintain(TimeSpan.Zero);
        }

        Assert.Equal([0, 50], volume.Scrub());
    }

    [Fact]
    public void ACutCostsARoundAtMost1024Steps()
    {
        var device = new ClockedDevice(new MemoryDevice(blocks: 128));
        var options = new NandVolumeOptions { SectorCount = 1200, TimeProvider = device };
        NandVolume volume = NandVolume.Format(device, options);
        volume.Fill();
        volume.Maintain(TimeSpan.FromMilliseconds(1100));

        volume = NandVolume.Mount(device, options);
        device.AfterRead = () => { };
        volume.Maintain(TimeSpan.Zero);
        Assert.Equal([2 + 1024], device.VersionsRead);
    }

    [Fact]
    public void UpkeepCollects_SoThatTheNextWritesNeedNot()
    {
        var device = new SnapshotDevice(128, pagesPerBlock: 16);
        NandVolume volume = NandVolume.Format(device);
        int[] versions = volume.Fill();
        volume.Churn(versions, 1500);
        Assert.False(volume.Maintain(TimeSpan.FromHours(1)));
        volume.Flush();

        int programs = device.Programs;
        volume.Churn(versions, 12);

        // The sectors, a record, and perhaps the start of a segment.
        Assert.InRange(device.Programs - programs, 14, 16);
        Assert.Equal(versions, NandVolume.Mount(device).GetAll());
    }

    [Fact]
    public void CorrectionsRetiredBlocksAndWearAreEventsAndMetrics()
    {
        // The meter is the process's, and no other test has a volume at this block.
        var board = new Board(Board.HostEcc) { Options = new() { FirstBlock = 777, BlockCount = 24 } };
        Dictionary<string, long> figures = [];
        using MeterListener listener = Listen(figures, firstBlock: 777);
        board.Faults.FailBlock(790);
        using NandVolume volume = board.Format();
        List<NandVolumeEventArgs> events = [];
        volume.Noticed += (_, noticed) =>
        {
            // Another thread gets in, so the lock is free.
            var other = new Thread(() => volume.GetHealth());
            other.Start();
            other.Join();
            events.Add(noticed);
        };

        volume.Put(7, 5);
        volume.Put(8, 6);
        (int block, int page) = board.Find(Contents.Of(5, 2048));
        board.Flip((block, page), 4);
        board.Flip((block, page + 1));
        Assert.Equal([8], volume.Scrub());
        listener.RecordObservableInstruments();

        string[] expected =
        [
            "Block 790 is retired; spare blocks: 3.", $"Block {block} is the most worn; erases: 2.",
            $"Sector 7 in block {block} was corrected; flips: 4.", $"Sector 7 was fading in block {block}, and was written anew.",
            $"Sector 8 in block {block} cannot be read.",
        ];
        Assert.Equal(expected, events.Select(noticed => noticed.ToString()));
        Assert.Equal(
            new Dictionary<string, long>
            {
                ["blocks.retired"] = 1,
                ["blocks.spare"] = 3,
                ["erases"] = board.Simulator.EraseCount - 1,
                ["erases.max"] = 2,
                ["reads.corrected"] = 1,
                ["reads.failed"] = 1,
                ["sectors.rewritten"] = 1,
            },
            figures);
    }

    private static void CancelIf(CancellationTokenSource source, bool isDue)
    {
        if (isDue)
        {
            source.Cancel();
        }
    }

    private static MeterListener Listen(Dictionary<string, long> figures, int firstBlock)
    {
        var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Name == "NandGen.Storage")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Add(instrument, value, tags));
        listener.SetMeasurementEventCallback<int>((instrument, value, tags, _) => Add(instrument, value, tags));
        listener.Start();
        return listener;

        void Add(Instrument instrument, long value, ReadOnlySpan<KeyValuePair<string, object?>> tags)
        {
            if (tags[^1] is { Key: "nandgen.first_block", Value: int block } && block == firstBlock)
            {
                string name = instrument.Name["nandgen.volume.".Length..];
                figures[name] = figures.GetValueOrDefault(name) + value;
            }
        }
    }

    /// <summary>A device, and a clock on which each of its reads takes a millisecond.</summary>
    private sealed class ClockedDevice(IPageDevice pages) : TimeProvider, IPageDevice
    {
        public PageDeviceInfo Device => pages.Device;

        public override long TimestampFrequency => 1000;

        public long Reads { get; private set; }

        public Action? AfterRead { get; set; }

        /// <summary>The sectors that were read while <see cref="AfterRead"/> was set.</summary>
        public List<int> VersionsRead { get; } = [];

        public override long GetTimestamp() => Reads;

        public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result)
        {
            bool isRight = pages.TryReadPage(block, page, data, out result);
            Reads++;
            if (AfterRead is not null && !data.StartsWith("NGvl"u8))
            {
                VersionsRead.Add(BitConverter.ToInt32(data[4..]));
            }

            AfterRead?.Invoke();
            return isRight;
        }

        public void ProgramPage(int block, int page, ReadOnlySpan<byte> data) => pages.ProgramPage(block, page, data);

        public void EraseBlock(int block) => pages.EraseBlock(block);

        public bool IsBadBlock(int block) => pages.IsBadBlock(block);

        public void MarkBadBlock(int block) => pages.MarkBadBlock(block);
    }
}
