using System.CommandLine;
using NandGen.Storage;

namespace NandGen.Tool.Commands;

/// <summary>What reading a volume from a chip and from a dump share. It never writes to either.</summary>
internal sealed class VolumeExport(ToolCommand command)
{
    private readonly Option<bool> _salvage =
        command.Flag("--salvage", "Read what is left of a volume that has lost metadata. Some sectors may be out of date.");

    public Option<string> Blocks { get; } = command.Value("--blocks", "FIRST-LAST", "The volume's blocks, if there is more than one.");

    public Option<string> Output { get; } =
        command.Value("--output", "DISK", "The disk image to write. Without it, the volume is only checked. - is standard output.", "-o");

    /// <summary>The volume that the options name, or else the only one. With none, the mount of these blocks says what they hold.</summary>
    public IPageDevice Choose(Call call, IPageDevice device, IReadOnlyList<VolumePlace> found)
    {
        if (call.Get(Blocks) is { } text)
        {
            (int First, int Last) named = Numbers.Range(text, Blocks.Name);
            found = [.. found.Where(place => (place.FirstBlock, place.LastBlock) == named)];
        }

        if (found.Count > 1)
        {
            throw new UsageException($"There are volumes for blocks {string.Join(" and ", found)}. Choose with {Blocks.Name}.");
        }

        if (found is [var only])
        {
            return only.AsPageDevice();
        }

        (int first, int last) = call.Blocks(Blocks, device.Device);
        return device.Slice(first, last - first + 1);
    }

    /// <summary>Exports the volume in some blocks of a chip, and reports on it.</summary>
    public int Run(Call call, PageDeviceInfo chip, IPageDevice blocks, OutputFile? output)
    {
        using var volume = NandVolume.Mount(blocks, new NandVolumeOptions { IsReadOnly = true, Salvages = call.Get(_salvage) });
        long bytes = volume.SectorCount * volume.SectorBytes;
        IReadOnlyList<long> lost = call.Terminal.WithProgress(
            "Reading", bar => VolumeImage.Export(volume, output?.Stream, new ByteProgress(done => bar(done, bytes)), call.Cancellation));
        output?.Commit();

        int lostRecords = volume.GetHealth().LostRecords;
        if (lostRecords > 0)
        {
            call.Terminal.Warn(
                $"The volume has lost {Numbers.Counted(lostRecords, "page")} of metadata, so any sector may be out of date.");
        }

        if (lost.Count > 0)
        {
            call.Terminal.Warn($"{Numbers.Counted(lost.Count, "sector")} cannot be read{(output is null ? "." : "; zeros stand in.")}");
        }

        bool isWhole = lost.Count == 0 && lostRecords == 0;
        string verdict = isWhole ? ". Every sector passes its checksum." : ", which is damaged.";

        // The volume counts its blocks from 0, and the report as the chip does.
        int first = blocks.Device.FirstBlock - chip.FirstBlock;
        var report = VolumeReport.Of(chip.Name, first, blocks.Device.Blocks, volume);
        report = report with
        {
            BadBlocks = [.. report.BadBlocks.Select(block => first + block)],
            UnreadableSectors = [.. lost.Select(sector => (int)sector)],
        };
        report.Print(call, $"Read a volume of {Numbers.Bytes(bytes)}{verdict}", chip);
        return isWhole ? ExitCode.Done : ExitCode.Problem;
    }
}
