using System.CommandLine;
using NandGen.Storage;
using NandGen.Storage.Opening;
using NandGen.Tool.Volumes;

namespace NandGen.Tool.Commands;

/// <summary>What reading a volume from a chip and from a dump share. It never writes to either.</summary>
internal sealed class VolumeExport(ToolCommand command)
{
    private readonly Option<string> _blocks = command.Value("--blocks", "FIRST-LAST", "The volume's blocks, if there is more than one.");
    private readonly Option<bool> _salvage =
        command.Flag("--salvage", "Read what is left of a volume that has lost metadata. Some sectors may be out of date.");

    public Option<string> Output { get; } =
        command.Value("--output", "DISK", "The disk image to write. Without it, the volume is only checked. - is standard output.", "-o");

    /// <summary>The volume that the options name, or else the only one among the blocks that were scanned.</summary>
    public NandVolumeOptions Locate(Call call, ChipInfo info, Func<Survey> scan)
    {
        (int First, int Last)[] found = call.Has(_blocks)
            ? []
            : [.. scan().Traces.Select(block => (block.StatedFirstBlock, block.StatedFirstBlock + block.Blocks - 1))
                .Distinct().Order()];
        if (found.Length > 1)
        {
            throw new UsageException(
                $"There are volumes for blocks {string.Join(" and ", found.Select(at => $"{at.First}-{at.Last}"))}. "
                + $"Choose with {_blocks.Name}.");
        }

        (int first, int last) = found is [var only] ? only : call.Blocks(_blocks, PageDeviceInfo.Of(info));
        return new() { FirstBlock = first, BlockCount = last - first + 1, IsReadOnly = true, Salvages = call.Get(_salvage) };
    }

    public static int Run(Call call, INandChip chip, NandVolumeOptions options, OutputFile? output)
    {
        using var volume = NandVolume.Mount(chip, options);
        List<int> unreadable = call.Terminal.WithProgress("Reading", bar => Copy(call, volume, output?.Stream ?? Stream.Null, bar));
        output?.Commit();

        NandVolumeHealth health = volume.GetHealth();
        if (health.LostRecords > 0)
        {
            call.Terminal.Warn(
                $"The volume has lost {Numbers.Counted(health.LostRecords, "page")} of metadata, so any sector may be out of date.");
        }

        if (unreadable.Count > 0)
        {
            call.Terminal.Warn(
                $"{Numbers.Counted(unreadable.Count, "sector")} cannot be read{(output is null ? "." : "; zeros stand in.")}");
        }

        bool isWhole = unreadable.Count == 0 && health.LostRecords == 0;
        string summary = $"Read a volume of {Numbers.Bytes(volume.SectorCount * volume.SectorBytes)}"
            + (isWhole ? ". Every sector passes its checksum." : ", which is damaged.");
        VolumeReport.Print(call, chip.Info, options, volume, summary, unreadable);
        return isWhole ? ExitCode.Done : ExitCode.Problem;
    }

    private static List<int> Copy(Call call, NandVolume volume, Stream disk, Action<long, long?> bar)
    {
        List<int> unreadable = [];
        byte[] data = new byte[volume.SectorBytes];
        for (int sector = 0; sector < volume.SectorCount; sector++)
        {
            call.Cancellation.ThrowIfCancellationRequested();
            try
            {
                volume.Read(sector, data);
            }
            catch (NandUncorrectableException)
            {
                unreadable.Add(sector);
                Array.Clear(data);
            }

            disk.Write(data);
            bar((sector + 1L) * data.Length, volume.SectorCount * data.Length);
        }

        return unreadable;
    }
}
