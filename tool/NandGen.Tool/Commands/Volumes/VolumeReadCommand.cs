using NandGen.Storage;
using NandGen.Tool.Programmers;

namespace NandGen.Tool.Commands;

internal sealed class VolumeReadCommand : ChipCommand
{
    private readonly VolumeExport _export;

    public VolumeReadCommand()
        : base("read", "Get the disk image and the health of a chip's volume. It changes nothing.") => _export = new VolumeExport(this);

    protected override int Run(Call call, Func<Bench> connect)
    {
        using OutputFile? output = CreateOutput(call, _export.Output);
        IPageDevice chip = connect().OpenDevice();
        IReadOnlyList<VolumePlace> found = call.Has(_export.Blocks) ? [] : VolumeSearch.Of(chip).Volumes;
        return _export.Run(call, chip.Device, _export.Choose(call, chip, found), output);
    }
}
