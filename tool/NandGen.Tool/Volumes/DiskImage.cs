using NandGen.Storage;
using NandGen.Storage.Opening;
using NandGen.Storage.Records;

namespace NandGen.Tool.Volumes;

/// <summary>A disk image that is to become a volume.</summary>
internal sealed class DiskImage : IDisposable
{
    private const int DiskSectorBytes = 512;

    private readonly Call _call;
    private readonly Stream _stream;

    public DiskImage(Call call, string path) => (_call, Name, _stream) = (call, path, OpenFile(call, path));

    public string Name { get; }

    public long Bytes => _stream.Length;

    /// <summary>Opens a file that can be read in any order, and whose size is known before anything is erased.</summary>
    public static Stream OpenFile(Call call, string path)
    {
        Stream stream = InputFile.Open(call, path);
        if (InputFile.Remaining(stream) is null)
        {
            stream.Dispose();
            throw new UsageException($"{path} is empty, or is a pipe or a device. It must be a file.");
        }

        return stream;
    }

    public void RequireFit(INandChip chip, NandVolumeOptions options, int badBlocks)
    {
        VolumeSize shape;
        try
        {
            shape = VolumeSurvey.Plan(chip.AsPageDevice(), options, badBlocks);
        }
        catch (NotSupportedException unfit)
        {
            throw new UsageException(unfit.Message);
        }

        var first = new Record(chip.Info.PageBytes);
        _stream.ReadAtLeast(first.Bytes, first.Bytes.Length, throwOnEndOfStream: false);
        _stream.Position = 0;
        if (first.IsIntact)
        {
            throw new UsageException($"{Name} is a chip image and not a disk image. Put it on a chip with 'nandgen write'.");
        }

        if (Bytes % DiskSectorBytes != 0)
        {
            _call.Terminal.Warn($"{Name} does not end with a whole sector of {DiskSectorBytes} bytes. It may be cut short.");
        }

        long room = (long)shape.Sectors * chip.Info.PageBytes;
        if (Bytes > room)
        {
            throw new UsageException(
                $"{Name} has {Bytes} bytes, but the volume holds {room} ({room / 1024} KiB). Make the disk image no larger than that.");
        }
    }

    /// <summary>Fills an empty volume. Sectors of zeros are left out, so that they stay free.</summary>
    public NandVolumeHealth CopyTo(NandVolume volume) => _call.Terminal.WithProgress("Writing", bar =>
    {
        byte[] data = new byte[volume.SectorBytes];
        for (long sector = 0; sector * data.Length < Bytes; sector++)
        {
            _call.Cancellation.ThrowIfCancellationRequested();
            Array.Clear(data);
            _stream.ReadExactly(data, 0, (int)Math.Min(data.Length, Bytes - _stream.Position));
            if (data.AsSpan().ContainsAnyExcept((byte)0))
            {
                volume.Write(sector, data);
            }

            bar(_stream.Position, Bytes);
        }

        volume.Flush();
        return volume.GetHealth();
    });

    public void Dispose() => _stream.Dispose();
}
