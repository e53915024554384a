using NandGen.Storage;
using NandGen.Storage.Opening;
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
        INandChip chip = connect().StartChecked();
        NandVolumeOptions options = _export.Locate(call, chip.Info, () => VolumeSurvey.Scan(chip.AsPageDevice()));
        return VolumeExport.Run(call, chip, options, output);
    }
}
