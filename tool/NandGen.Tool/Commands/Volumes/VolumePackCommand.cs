using System.CommandLine;
using NandGen.Storage;

namespace NandGen.Tool.Commands;

internal sealed partial class VolumePackCommand : ToolCommand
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
        var chip = PageDeviceInfo.Of(ChoosePart(call, call.Get(_chip)!).Info);
        (int first, int last) = call.Blocks(_volume.Blocks, chip);
        NandVolumeOptions options = _volume.Choose(call, chip, (first, last));
        using Stream disk = VolumeFiles.OpenDisk(call, call.Get(_disk));
        using OutputFile output = OutputFile.Create(call, call.Get(_output)!, call.Get(_force));
        PackedVolume packed = NewVolumeOptions.OnFitChip(() => VolumeFiles.Build(output, Pack));
        output.Commit();

        var report =
            new Report(chip.Name, first, last - first + 1, chip.PageBytes, packed.SectorCount, packed.UsedSectors, packed.ImageBlocks);
        call.Terminal.Report(
            () => [Json.Section(report, PackJson.Default)],
            () => call.Terminal.Line(
                $"The image has {Numbers.Counted(packed.ImageBlocks, "block")}, and holds a volume of "
                + $"{Numbers.Bytes(packed.SectorCount * chip.PageBytes)} for blocks {first}-{last} of {chip.Name}."));
        return ExitCode.Done;

        PackedVolume Pack(Stream image) => call.Terminal.WithProgress(
            "Writing",
            bar => VolumeImage.Pack(disk, image, chip, options, new ByteProgress(done => bar(done, disk.Length)), call.Cancellation));
    }

    private sealed record Report(
        string Part, int FirstBlock, int BlockCount, int SectorBytes, long SectorCount, long UsedSectors, int ImageBlocks);

    [JsonSerializable(typeof(Report))]
    private sealed partial class PackJson : JsonSerializerContext;
}
