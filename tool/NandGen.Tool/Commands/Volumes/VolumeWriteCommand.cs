using System.CommandLine;
using NandGen.Storage;
using NandGen.Storage.Opening;
using NandGen.Tool.Programmers;
using NandGen.Tool.Volumes;

namespace NandGen.Tool.Commands;

internal sealed class VolumeWriteCommand : ChipCommand
{
    private readonly Argument<string> _disk;
    private readonly NewVolumeOptions _volume;
    private readonly Option<string> _table;
    private readonly LinuxTableOption _linux;
    private readonly Consent _consent;

    public VolumeWriteCommand()
        : base("write", "Format a volume on a chip, keeping what is known of its wear, and fill it with a disk image.")
    {
        _disk = Operand<string>("DISK", "The disk image.");
        _volume = new NewVolumeOptions(this);
        _table = BadBlockOptions.Table(this);
        _linux = new LinuxTableOption(this);
        _consent = new Consent(this);
    }

    protected override int Run(Call call, Func<Bench> connect)
    {
        using var disk = new DiskImage(call, call.Get(_disk));
        Bench bench = connect();
        IPageDevice device = bench.OpenDevice();
        INandChip chip = bench.Chip ?? bench.Start();
        ((int first, int last), LinuxBadBlockTable? linux) = _linux.Honour(call, device, _volume.Blocks);
        NandVolumeOptions options = _volume.Choose(call, chip.Info, (first, last)) with
        {
            BadBlocks = call.Table(_table, () => chip.Info) ?? linux?.Table,
        };
        disk.RequireFit(chip, options, VolumeSurvey.CountBadBlocks(chip.AsPageDevice(), options));

        string plan = $"This erases blocks {first}-{last} of {chip.Info.Name}, and makes them a volume that holds {disk.Name}.";
        NandVolume volume = _consent.Change(call, bench, plan, new BlockReport(), () => Write(call, chip, options, disk));
        VolumeReport.Print(call, chip.Info, options, volume, $"Wrote {Numbers.Bytes(disk.Bytes)} to a new volume, verified.", []);
        return volume.IsReadOnly ? ExitCode.Problem : ExitCode.Done;
    }

    private static NandVolume Write(Call call, INandChip chip, NandVolumeOptions options, DiskImage disk)
    {
        using var volume = NandVolume.Format(chip, options);
        try
        {
            // A cut then leaves an empty volume, and not the first part of a file system.
            using NandTransaction transaction = volume.BeginTransaction();
            disk.CopyTo(volume);
            transaction.Commit();
            return volume;
        }
        catch
        {
            call.Terminal.Warn("The volume has been formatted, but does not hold the disk image.");
            throw;
        }
    }
}
