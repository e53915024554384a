using System.Diagnostics.Metrics;
using System.Runtime.CompilerServices;

namespace NandGen.Storage.Reporting;

/// <summary>The instruments that all volumes of a process share. Tags tell the volumes apart.</summary>
internal static class VolumeMeter
{
    private static readonly Meter Meter = new("NandGen.Storage");
    private static readonly ConditionalWeakTable<Reporter, object?> Open = [];

    static VolumeMeter()
    {
        Meter.CreateObservableGauge(
            "nandgen.volume.blocks.spare", () => Observe(volume => volume.SpareBlocks), "{block}", "The blocks that may still fail.");
        Meter.CreateObservableGauge(
            "nandgen.volume.erases.max", () => Observe(volume => volume.MaxErases), "{erase}", "The erases of the most worn block.");
    }

    public static Counter<long> Erases { get; } = Meter.CreateCounter<long>("nandgen.volume.erases", "{erase}", "Blocks erased.");

    public static Counter<long> RetiredBlocks { get; } =
        Meter.CreateCounter<long>("nandgen.volume.blocks.retired", "{block}", "Blocks that have failed for good.");

    public static Counter<long> SetAsideBlocks { get; } =
        Meter.CreateCounter<long>("nandgen.volume.blocks.set_aside", "{block}", "Blocks that failed in a run, and rest until a mount.");

    public static Counter<long> CorrectedReads { get; } =
        Meter.CreateCounter<long>("nandgen.volume.reads.corrected", "{read}", "Reads of a sector in which ECC corrected something.");

    public static Counter<long> FailedReads { get; } =
        Meter.CreateCounter<long>("nandgen.volume.reads.failed", "{read}", "Reads of a sector that could not be put right.");

    public static Counter<long> RewrittenSectors { get; } =
        Meter.CreateCounter<long>("nandgen.volume.sectors.rewritten", "{sector}", "Sectors written anew near the ECC's limit.");

    public static void Watch(Reporter volume) => Open.Add(volume, null);

    public static void Forget(Reporter volume) => Open.Remove(volume);

    private static IEnumerable<Measurement<int>> Observe(Func<Reporter, int> figure) =>
        Open.Select(entry => entry.Key)
            .Where(volume => volume.IsCurrent)
            .Select(volume => new Measurement<int>(figure(volume), volume.Tags));
}
