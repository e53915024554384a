using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using NandGen.Storage.Media;

namespace NandGen.Storage.Reporting;

/// <summary>Counts what one volume notices, and keeps its events until a handler may safely run.</summary>
internal sealed class Reporter(Medium medium, Claim? claim)
{
    private readonly ConcurrentQueue<NandVolumeEventArgs> _events = [];

    public KeyValuePair<string, object?>[] Tags { get; } =
        [new("nandgen.device", medium.Info.Name), new("nandgen.first_block", medium.FirstBlockOnChip)];

    /// <summary>Whether anyone handles events. If not, the frequent ones are not made.</summary>
    public bool HasListener { get; set; }

    public bool IsCurrent => claim?.IsTakenOver != true;

    public int SpareBlocks { get; set; }

    public int MaxErases { get; set; }

    public bool TryTakeEvent([NotNullWhen(true)] out NandVolumeEventArgs? noticed) => _events.TryDequeue(out noticed);

    public void Erased(int block, int erases)
    {
        VolumeMeter.Erases.Add(1, Tags);
        if (erases > MaxErases)
        {
            MaxErases = erases;
            AddIfHeard(NandVolumeEventKind.WearRose, block, null, erases);
        }
    }

    public void Corrected(int block, int sector, int flips)
    {
        VolumeMeter.CorrectedReads.Add(1, Tags);
        AddIfHeard(NandVolumeEventKind.ReadCorrected, block, sector, flips);
    }

    public void Rewritten(int block, int sector)
    {
        VolumeMeter.RewrittenSectors.Add(1, Tags);
        AddIfHeard(NandVolumeEventKind.SectorRewritten, block, sector, 0);
    }

    public void Lost(int block, int sector)
    {
        VolumeMeter.FailedReads.Add(1, Tags);
        AddIfHeard(NandVolumeEventKind.SectorLost, block, sector, 0);
    }

    public void Retired(int block)
    {
        VolumeMeter.RetiredBlocks.Add(1, Tags);
        Add(NandVolumeEventKind.BlockRetired, block, null, SpareBlocks);
    }

    public void SetAside(int block)
    {
        VolumeMeter.SetAsideBlocks.Add(1, Tags);
        Add(NandVolumeEventKind.BlockSetAside, block, null, 0);
    }

    public void TakenBack(int block) => Add(NandVolumeEventKind.BlockTakenBack, block, null, SpareBlocks);

    private void AddIfHeard(NandVolumeEventKind kind, int block, int? sector, int count)
    {
        if (HasListener)
        {
            Add(kind, block, sector, count);
        }
    }

    // A block can fail during a mount, before anyone could listen.
    private void Add(NandVolumeEventKind kind, int block, int? sector, int count) =>
        _events.Enqueue(new NandVolumeEventArgs(kind, medium.FirstBlock + block, sector, count));
}
