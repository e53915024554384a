using System.CommandLine;
using NandGen.Storage;
using NandGen.Tool.Volumes;

namespace NandGen.Tool.Commands;

internal sealed class VolumePackCommand : ToolCommand
{
    private readonly Argument<string> _disk;
    private readonly Option<string> _chip;
    private readonly Option<string> _output;
    private readonly Option<bool> _force;
    private readonly NewVolumeOptions _volume;

    public VolumePackCommand()
        : base("pack", "Make a chip image from a disk image, for 'nandgen write' or any programmer that skips bad blocks.")
    {
        _disk = Operand<string>("DISK", "The disk image.");
        _chip = Required(ChipOption());
        _output = Required(Value("--output", "IMAGE", "The file to write: pages without spare bytes. - is standard output.", "-o"));
        _force = ForceOption();
        _volume = new NewVolumeOptions(this);
        AcceptDefinitions();
    }

    public override int Run(Call call)
    {
        ChipInfo info = ChoosePart(call, call.Get(_chip)!).Info;
        NandVolumeOptions options = _volume.Choose(call, info, call.Blocks(_volume.Blocks, PageDeviceInfo.Of(info))) with { Verifies = false };
        using var disk = new DiskImage(call, call.Get(_disk));
        using OutputFile output = OutputFile.Create(call, call.Get(_output)!, call.Get(_force));

        // Blocks are not filled in order, and the output may be a pipe.
        using var image =
            new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, default, 0, FileOptions.DeleteOnClose);
        var chip = new FileChip(info, image, hasSpare: false, options.FirstBlock);
        disk.RequireFit(chip, options, badBlocks: 0);
        (long sectors, long used) = (0, 0);
        NandVolume.BuildImage(
            chip.AsPageDevice(), options, volume => (sectors, used) = (volume.SectorCount, disk.CopyTo(volume).UsedSectors));
        image.Position = 0;
        image.CopyTo(output.Stream);
        output.Commit();

        call.Terminal.Report(
            () =>
            [
                new { Part = info.Name, options.FirstBlock, options.BlockCount, SectorBytes = info.PageBytes },
                new { SectorCount = sectors, UsedSectors = used, ImageBlocks = chip.Blocks },
            ],
            () => call.Terminal.Line(
                $"The image has {Numbers.Counted(chip.Blocks, "block")}, and holds a volume of {Numbers.Bytes(sectors * info.PageBytes)} "
                + $"for blocks {options.FirstBlock}-{options.FirstBlock + options.BlockCount - 1} of {info.Name}."));
        return ExitCode.Done;
    }
}
