using NandGen.Storage.Opening;

namespace NandGen.Storage.Tests;

/// <summary>A device, what it holds, and what is done to it under faults.</summary>
internal sealed record Job(SnapshotDevice Device, Finding Before, Action<SnapshotDevice, Ledger> Run);

/// <summary>The jobs that are enumerated. Between them they reach every kind of write that a volume makes.</summary>
internal static class Jobs
{
    private const int Blocks = 26;

    private static readonly NandVolumeOptions Usual = new() { BlockCount = 23, MaxBadBlocks = 5, SectorCount = 48 };

    public static Job Named(string name) => name switch
    {
        "one write" => OneWrite(),
        "work" => Work(),
        "first format" => new Job(new SnapshotDevice(Blocks), Finding.Nothing, (device, ledger) => ledger.Format(device, Usual)),
        "format again" => FormatOver(Used(), Usual with { SectorCount = 40 }),
        "format smaller" => FormatOver(Used(), Usual with { BlockCount = 21, SectorCount = 24 }),
        "format a long table" => FormatLongTable(),
        "format larger and shifted" => FormatOver(Used(Usual with { FirstBlock = 2 }), Usual with { BlockCount = Blocks }),
        "format over an image" => FormatOver(WithImage(), Usual with { SectorCount = 40 }),
        "mount an image" => WithImage(),
        "mount an image over a cut format" => WithImageOverCutFormat(),
        "mount a restored backup" => Restored(),
        "two mounts" => Used() with { Run = MountTwice },
        "lock in a rewrite" => Used() with { Run = LockInRewrite },
        "weak supply" => Used() with { Run = SagAndGlitch },
        "migrate" => Migrate(),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };

    private static void JustMount(SnapshotDevice device, Ledger ledger) => ledger.Mount(device);

    /// <summary>A full volume that has been written over, but for some cold data in the least worn blocks.</summary>
    private static Job Used(NandVolumeOptions? range = null, int writes = 300)
    {
        range ??= Usual;
        var device = new SnapshotDevice(Blocks);
        using NandVolume volume = NandVolume.Format(device, range);
        int[] versions = volume.Fill();
        volume.Churn(versions, writes, among: 32);
        return new Job(device, new Finding(range, versions), JustMount);
    }

    /// <summary>Rewrites the last live sector of the least worn block, so that the commit frees the block that is first in line.</summary>
    private static Job OneWrite()
    {
        var device = new SnapshotDevice(Blocks);
        using NandVolume volume = NandVolume.Format(device, Usual);
        int[] versions = new int[volume.SectorCount];
        versions[47] = 2;
        volume.Put(47, 2);
        volume.Dispose();
        using NandVolume again = NandVolume.Mount(device, Usual);
        again.Churn(versions, 300, among: 40);
        return new Job(device, new Finding(Usual, versions), WriteOnce);
    }

    private static Job Work() => Used() with
    {
        Run = (device, ledger) =>
        {
            NandVolume volume = ledger.Mount(device)!;
            for (int write = 0; write < 6; write++)
            {
                ledger.Put(volume, 7 * write, 100 + write);
                ledger.Flush(volume);
            }

            ledger.Trim(volume, 3);
            ledger.Transact(volume, [2, 11, 20, 29, 38], version: 200);
            volume.Maintain(TimeSpan.Zero);
            ledger.Put(volume, 47, 300);
            volume.Maintain(TimeSpan.Zero);
            ledger.Dispose(volume);
        },
    };

    private static Job FormatOver(Job earlier, NandVolumeOptions range) =>
        earlier with { Run = (device, ledger) => ledger.Format(device, range) };

    /// <summary>A used volume, over which a large image and then a small one were written.</summary>
    private static Job WithImage()
    {
        SnapshotDevice device = Used().Device;
        int[] versions = [.. Enumerable.Range(500, 3), .. new int[45]];
        PackedImage.Write(device, PackedImage.Of(device.Device, Usual, [.. Enumerable.Range(400, 48)]));
        WriteShortImage(device, versions, leftoverIsImage: true);
        return new Job(device, new Finding(Usual, versions), JustMount);
    }

    /// <summary>Writes an image, and makes sure that an earlier log is left behind it.</summary>
    private static void WriteShortImage(SnapshotDevice device, int[] versions, bool leftoverIsImage)
    {
        byte[] image = PackedImage.Of(device.Device, Usual, versions);
        PackedImage.Write(device, image);
        long end = image.Length / device.Device.BlockBytes;
        Assert.Contains(VolumeSurvey.Scan(device).Traces, trace => trace.Block >= end && trace.IsInImage == leftoverIsImage);
    }

    private static Job WithImageOverCutFormat()
    {
        // Which blocks a format takes depends on the wear, and the image must not cover them.
        SnapshotDevice device = Enumerable.Range(1, 20)
            .Select(tens => CutInSweep(Used(writes: 10 * tens).Device))
            .First(cut => VolumeSurvey.Scan(cut).Traces.All(trace => trace.Block >= 8 || !cut.HoldsUnsweptLog(trace.Block)));
        int[] versions = [500, .. new int[47]];
        WriteShortImage(device, versions, leftoverIsImage: false);
        return new Job(device, new Finding(Usual, versions), JustMount);
    }

    private static bool HoldsUnsweptLog(this SnapshotDevice device, int block)
    {
        var record = new Records.Record(device.Device.PageBytes);
        return device.TryReadPage(block, 0, record.Bytes, out _) && record.Has(Records.RecordTraits.NeedsSweep);
    }

    private static SnapshotDevice CutInSweep(SnapshotDevice device)
    {
        SnapshotDevice? cut = null;
        int erases = device.Erases;
        device.BeforeWrite = _ =>
        {
            // Two erases for the log, and one of the sweep.
            cut ??= device.Erases == erases + 3 ? device.AfterCut() : null;
            return null;
        };
        NandVolume.Format(device, Usual);
        return cut!;
    }

    /// <summary>So many blocks that a format's first commit takes several records.</summary>
    private static Job FormatLongTable()
    {
        var device = new SnapshotDevice(84);
        var range = new NandVolumeOptions { BlockCount = 84, SectorCount = 8 };
        using NandVolume volume = NandVolume.Format(device, range);
        return FormatOver(new Job(device, new Finding(range, volume.Fill()), JustMount), range with { BlockCount = 80 });
    }

    /// <summary>A block of the log has failed and been marked since the backup, and holds later commits.</summary>
    private static Job Restored()
    {
        Job used = Used();
        SnapshotDevice device = used.Device.Copy();
        NandVolume volume = NandVolume.Mount(device, Usual);
        volume.Trim(0, 1);
        volume.Flush();
        volume.Trim(1, 1);
        device.BeforeWrite = _ =>
        {
            device.BeforeWrite = null;
            return Tear.Bad;
        };
        for (int sector = 2; sector < 8; sector++)
        {
            volume.Flush();
            volume.Trim(sector, 1);
        }

        device.Restore(used.Device);
        return used with { Device = device, Run = WriteOnce };
    }

    private static void WriteOnce(SnapshotDevice device, Ledger ledger)
    {
        NandVolume volume = ledger.Mount(device)!;
        ledger.Put(volume, 47, 3);
        ledger.Dispose(volume);
    }

    private static void MountTwice(SnapshotDevice device, Ledger ledger)
    {
        NandVolume first = ledger.Mount(device)!;
        NandVolume second = ledger.Mount(device)!;
        try
        {
            ledger.Put(first, 5, 100);
            ledger.Flush(first);
        }
        catch (NandVolumeException)
        {
            ledger.Retract();
        }

        ledger.Put(second, 6, 101);
        ledger.Flush(second);
    }

    private static void LockInRewrite(SnapshotDevice device, Ledger ledger)
    {
        NandVolume volume = ledger.Mount(device)!;
        ledger.Put(volume, 5, 100);
        device.IsLocked = true;
        device.IsFading = true;
        volume.Get(6);
        device.IsLocked = false;
        device.IsFading = false;
        try
        {
            ledger.Dispose(volume);
        }
        catch (NandProtectedException)
        {
            // So the write is not acknowledged.
        }
    }

    private static void SagAndGlitch(SnapshotDevice device, Ledger ledger)
    {
        NandVolume volume = ledger.Mount(device)!;
        ledger.Put(volume, 4, 99);
        ledger.Flush(volume);

        // The open block fills up, and the log has room to store what happens then.
        device.IsSagging = true;
        Assert.Throws<NandVolumeReadOnlyException>(() => Enumerable.Range(50, 9).ToList().ForEach(next => ledger.Put(volume, 5, next)));
        device.IsSagging = false;

        volume = ledger.Mount(device)!;
        device.GarblesNextProgram = true;
        ledger.Put(volume, 6, 101);
        ledger.Dispose(volume);
    }

    /// <summary>Writes until no record of format 1 is needed any more.</summary>
    private static Job Migrate()
    {
        var device = new SnapshotDevice(48, pagesPerBlock: 16);
        Stored.Restore("used-chip", device);
        return new Job(device, new Finding(new NandVolumeOptions(), Stored.Versions), (device, ledger) =>
        {
            NandVolume volume = ledger.Mount(device)!;
            for (int write = 0; write < 12; write++)
            {
                ledger.Put(volume, 30 * write, 100 + write);
                ledger.Flush(volume);
            }
        });
    }
}
