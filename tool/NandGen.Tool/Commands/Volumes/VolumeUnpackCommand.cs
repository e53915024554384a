using System.CommandLine;
using NandGen.Storage;
using NandGen.Storage.Opening;
using NandGen.Tool.Volumes;

namespace NandGen.Tool.Commands;

internal sealed class VolumeUnpackCommand : ToolCommand
{
    private readonly Argument<string> _dump;
    private readonly Option<string> _chip;
    private readonly Option<bool> _force;
    private readonly VolumeExport _export;

    public VolumeUnpackCommand()
        : base("unpack", "Get the disk image and the health of the volume in a dump or a chip image.")
    {
        _dump =
            Operand<string>("DUMP", "The chip, or the volume's blocks, with or without spare bytes. Bad blocks must be in their places.");
        _chip = Required(ChipOption());
        _export = new VolumeExport(this);
        _force = ForceOption();
        AcceptDefinitions();
    }

    public override int Run(Call call)
    {
        ChipInfo info = ChoosePart(call, call.Get(_chip)!).Info;
        string path = call.Get(_dump);
        using Stream file = DiskImage.OpenFile(call, path);
        using OutputFile? output = call.Get(_export.Output) is { } target ? OutputFile.Create(call, target, call.Get(_force)) : null;

        // The right form is the one in which more metadata passes its checksums.
        (FileChip chip, Survey scan) = new[] { file.Length % info.RawPageBytes == 0, file.Length % info.RawPageBytes != 0 }
            .Select(hasSpare => new FileChip(info, file, hasSpare, firstBlock: 0))
            .Select(form => (Chip: form, Scan: VolumeSurvey.Scan(form.AsPageDevice())))
            .MaxBy(form => form.Scan.Traces.Count);
        if (scan is { Traces: [], HasNewerFormat: false })
        {
            throw new UsageException(
                $"{path} holds no volume for {info.Name}: "
                + (scan.WrittenBlocks == 0 ? "it is blank." : "it has other data, or another part's pages."));
        }

        NandVolumeOptions options = _export.Locate(call, info, () => scan);
        int start = IsJustTheVolume(chip, scan, options) ? options.FirstBlock : 0;

        // The newest metadata may lie anywhere, so what is left of a short dump would pass for an older state of the volume.
        if (start + chip.Blocks < options.FirstBlock + options.BlockCount && scan.Traces.Any(block => !block.IsInImage))
        {
            throw new UsageException(
                $"{path} has {Numbers.Counted(chip.Blocks, "block")}, and ends before the volume does. "
                + "It is cut short, or its bad blocks were left out: dump with --bb padbad or --bb dumpbad.");
        }

        return VolumeExport.Run(call, new FileChip(info, file, chip.HasSpare, start), options, output);
    }

    private static bool IsJustTheVolume(FileChip dump, Survey scan, NandVolumeOptions options) =>
        dump.Blocks <= options.BlockCount
        && !scan.Traces.Any(block => !block.IsInImage && block.Block - options.FirstBlock == block.BlockInVolume);
}
