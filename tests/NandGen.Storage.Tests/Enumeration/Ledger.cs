namespace NandGen.Storage.Tests;

/// <summary>Something that a mount may find.</summary>
/// <param name="Range">Where the volume lies, or <see langword="null"/> if there is none.</param>
/// <param name="Versions">What its sectors hold.</param>
/// <param name="Note">Its note's first byte, or 0.</param>
internal sealed record Finding(NandVolumeOptions? Range, int[] Versions, byte Note = 0)
{
    public static Finding Nothing { get; } = new(null, []);

    public static Finding In(NandVolume volume, NandVolumeOptions range) => new(range, volume.GetAll(), volume.ReadNote().FirstOrDefault());

    public NandVolumeOptions? Place => Range is null ? null : new() { FirstBlock = Range.FirstBlock, BlockCount = Range.BlockCount };

    public bool IsSameAs(Finding other) => Place == other.Place && Note == other.Note && Versions.AsSpan().SequenceEqual(other.Versions);
}

/// <summary>Makes calls of a volume, and keeps the states that a cut may leave at each moment, oldest first.</summary>
internal sealed class Ledger(Finding[] allowed)
{
    public Finding[] Allowed { get; private set; } = allowed;

    private Finding Present => Allowed[^1];

    public NandVolume Format(IPageDevice device, NandVolumeOptions range)
    {
        Allow(new Finding(range, new int[range.SectorCount!.Value]));
        NandVolume volume = NandVolume.Format(device, range);
        Acknowledge();
        return volume;
    }

    /// <summary>Mounts as a user would after a cut: in each range that may hold the volume, until one does.</summary>
    public NandVolume? Mount(IPageDevice device, bool isReadOnly = false)
    {
        (NandVolume? volume, Finding found) = Find(device, isReadOnly);
        if (!Allowed.Any(found.IsSameAs))
        {
            Assert.Fail($"The mount shows a state that is not among the {Allowed.Length} allowed: {string.Join(' ', found.Versions)}");
        }

        // What a writable mount has shown stays. Blocks that hold no volume are formatted, and nobody goes by that.
        if (!isReadOnly && volume is not null)
        {
            Allowed = [found];
        }

        return volume;
    }

    public void Put(NandVolume volume, int sector, int version)
    {
        Allow(With(Present, sector, version));
        volume.Put(sector, version);
    }

    public void Trim(NandVolume volume, int sector)
    {
        Allow(With(Present, sector, 0));
        volume.Trim(sector, 1);
    }

    public void Flush(NandVolume volume)
    {
        volume.Flush();
        Acknowledge();
    }

    /// <summary>Forgets the last write, which the volume has refused.</summary>
    public void Retract() => Allowed = Allowed[..^1];

    public void Dispose(NandVolume volume)
    {
        volume.Dispose();
        Acknowledge();
    }

    /// <summary>Writes sectors and the longest note in one transaction.</summary>
    public void Transact(NandVolume volume, int[] sectors, byte version)
    {
        using NandTransaction transaction = volume.BeginIsolatedTransaction();
        Finding after = Present with { Note = version };
        foreach (int sector in sectors)
        {
            transaction.Write(sector, Contents.Of(version, volume.SectorBytes));
            after = With(after, sector, version);
        }

        transaction.WriteNote([.. Enumerable.Repeat(version, volume.NoteBytes)]);
        Allow(after);
        transaction.Commit();
        Acknowledge();
    }

    private static Finding With(Finding before, int sector, int version)
    {
        int[] versions = [.. before.Versions];
        versions[sector] = version;
        return before with { Versions = versions };
    }

    private (NandVolume?, Finding) Find(IPageDevice device, bool isReadOnly)
    {
        NandVolumeOptions[] ranges = [.. Allowed.Select(finding => finding.Place).OfType<NandVolumeOptions>().Distinct()];

        // Of two ranges, the wider comes first, since it sees both logs. It is tried again, since a torn commit may just have decayed.
        NandVolumeOptions[] widerFirst = [.. ranges.OrderByDescending(range => range.BlockCount)];
        NandVolumeOptions[] tries = ranges.Length == 1 ? ranges : [.. widerFirst, widerFirst[0]];
        for (int index = 0; ; index++)
        {
            try
            {
                NandVolume volume = NandVolume.Mount(device, tries[index] with { IsReadOnly = isReadOnly });
                return (volume, Finding.In(volume, tries[index]));
            }
            catch (NandVolumeNotFoundException) when (ranges.Length == 1)
            {
                return (null, Finding.Nothing);
            }
            catch (NandVolumeException) when (index + 1 < tries.Length)
            {
                // The next range, then.
            }
        }
    }

    private void Allow(Finding finding) => Allowed = [.. Allowed, finding];

    private void Acknowledge() => Allowed = [Present];
}
