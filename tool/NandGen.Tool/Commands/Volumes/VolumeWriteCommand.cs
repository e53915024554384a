using System.CommandLine;
using NandGen.Storage;
using NandGen.Tool.Programmers;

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
        string path = call.Get(_disk);
        using Stream disk = VolumeFiles.OpenDisk(call, path);
        Bench bench = connect();
        IPageDevice chip = bench.OpenDevice();
        ((int first, int last), LinuxBadBlockTable? linux) = _linux.Honour(call, chip, _volume.Blocks);
        BadBlockTable? badBlocks = Join(call.Table(_table, () => chip.Device), linux?.Table);
        NandVolumeOptions options = _volume.Choose(call, chip.Device, (first, last)) with { BadBlocks = badBlocks };
        NewVolumeOptions.OnFitChip(() => VolumeImage.RequireFit(disk, chip, options));

        string plan = $"This erases blocks {first}-{last} of {chip.Device.Name}, and makes them a volume that holds {path}.";
        using NandVolume volume = _consent.Change(call, bench, plan, new BlockReport(), () =>
        {
            NandVolume written = Write(call, chip, options, disk);
            linux?.AddMarkedBlocks(first, last - first + 1);
            return written;
        });
        VolumeReport.Of(chip.Device.Name, first, last - first + 1, volume)
            .Print(call, $"Wrote {Numbers.Bytes(disk.Length)} to a new volume, verified.", chip.Device);
        return volume.IsReadOnly ? ExitCode.Problem : ExitCode.Done;
    }

    /// <summary>A block is bad if either table says so.</summary>
    private static BadBlockTable? Join(BadBlockTable? given, BadBlockTable? linux)
    {
        if (given is null || linux is null)
        {
            return given ?? linux;
        }

        foreach (int block in linux.BadBlocks)
        {
            given[block] = linux[block];
        }

        return given;
    }

    private static NandVolume Write(Call call, IPageDevice chip, NandVolumeOptions options, Stream disk)
    {
        bool isFormatted = false;
        try
        {
            return call.Terminal.WithProgress("Writing", bar =>
            {
                var progress = new ByteProgress(done =>
                {
                    isFormatted = true;
                    bar(done, disk.Length);
                });
                return VolumeImage.Write(disk, chip, options, progress, call.Cancellation);
            });
        }
        catch (Exception) when (isFormatted)
        {
            call.Terminal.Warn("The volume has been formatted, but does not hold the disk image.");
            throw;
        }
    }
}
