using System.CommandLine;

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
        ChipInfo part = ChoosePart(call, call.Get(_chip)!).Info;
        string path = call.Get(_dump);
        using Stream file = VolumeFiles.Open(call, path);
        using OutputFile? output = call.Get(_export.Output) is { } target ? OutputFile.Create(call, target, call.Get(_force)) : null;
        using var dump = VolumeDump.Open(new DumpFile(path, file), part, call.Cancellation);
        return _export.Run(call, PageDeviceInfo.Of(part), _export.Choose(call, dump.Pages, dump.Volumes), output);
    }
}
