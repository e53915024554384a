using NandGen.CompilerServices;
using NandGen.Storage.Opening;
using NandGen.Storage.Records;
using static System.FormattableString;

namespace NandGen.Storage;

/// <summary>What a chip image holds.</summary>
/// <param name="SectorCount">The volume's sectors.</param>
/// <param name="UsedSectors">Those that hold data.</param>
/// <param name="ImageBlocks">The blocks of the image. It leaves out the volume's blank end.</param>
/// <param name="MaxBadBlocks">The bad blocks that the volume can bear. On a chip that has more among its blocks, it is read-only.</param>
public sealed record PackedVolume(long SectorCount, long UsedSectors, int ImageBlocks, int MaxBadBlocks);

/// <summary>Turns a disk image into a volume, on a device or in an image for production, and a volume back into a disk image.</summary>
/// <remarks>A disk image is read from its stream's position to its end, so the stream must seek. Its sectors of zeros stay free.</remarks>
public static class VolumeImage
{
    /// <summary>
    /// Makes an image of pages without spare bytes, for a programmer that skips bad blocks. The first writable mount on a chip fits the
    /// volume to that chip's bad blocks.
    /// </summary>
    /// <param name="disk">The disk image.</param>
    /// <param name="image">Receives the image, at its end. Blocks are not filled in order, so it must read, write and seek.</param>
    /// <param name="device">
    /// The sizes of the chip or partition that the image is for. For a part, see <see cref="PageDeviceInfo.Of"/>.
    /// </param>
    /// <param name="options">The volume's place and size. The image begins with the volume's first block.</param>
    /// <param name="progress">Told how many bytes of the disk image are done.</param>
    /// <param name="cancellationToken">Stops it between sectors.</param>
    /// <returns>What the image holds.</returns>
    /// <exception cref="InvalidDataException">The disk image is too large, or is a chip image already. Nothing was written.</exception>
    /// <exception cref="NotSupportedException">No volume on such a chip can be power-safe.</exception>
    public static PackedVolume Pack(
        [Usage("source")] Stream disk,
        [Usage("source destination seeks")] Stream image,
        PageDeviceInfo device,
        NandVolumeOptions? options = null,
        IProgress<long>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(image);
        ArgumentNullException.ThrowIfNull(device);
        if (!image.CanRead || !image.CanWrite || !image.CanSeek)
        {
            throw new ArgumentException("The image's stream must read, write and seek, as that of File.Create does.", nameof(image));
        }

        // A file has no bus whose glitches reading back would find.
        options = (options ?? new()) with { Verifies = false };
        var standIn = new ImageDevice(device, image, options.FirstBlock);
        VolumeSize size = RequireFit(disk, standIn, options, badBlocks: 0);
        long used = 0;
        NandVolume.BuildImage(standIn, options, volume => used = Fill(disk, volume, progress, cancellationToken));
        image.Position = image.Length;
        return new PackedVolume(size.Sectors, used, standIn.ImageBlocks, size.MaxBadBlocks);
    }

    /// <summary>Throws what <see cref="Write"/> would throw before its first erase. It only reads.</summary>
    /// <param name="disk">The disk image.</param>
    /// <param name="device">The device.</param>
    /// <param name="options">The volume's place and size.</param>
    /// <exception cref="InvalidDataException">The disk image is too large, or is a chip image.</exception>
    /// <exception cref="NotSupportedException">No volume on this device can be power-safe.</exception>
    /// <returns>The sectors that the volume would have.</returns>
    public static long RequireFit(Stream disk, IPageDevice device, NandVolumeOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(device);
        options ??= new();
        return RequireFit(disk, device, options, VolumeSurvey.CountBadBlocks(device, options)).Sectors;
    }

    /// <summary>Formats a volume, keeping what is known of its blocks' wear, and fills it. A cut in the filling leaves it empty.</summary>
    /// <param name="disk">The disk image.</param>
    /// <param name="device">The device, unlocked.</param>
    /// <param name="options">The volume's place and size.</param>
    /// <param name="progress">Told how many bytes of the disk image are done, the first time as soon as the volume is formatted.</param>
    /// <param name="cancellationToken">Stops it between sectors.</param>
    /// <returns>The volume, mounted.</returns>
    /// <exception cref="InvalidDataException">The disk image is too large, or is a chip image. Nothing was erased.</exception>
    [View(First = "options.FirstBlock", Count = "options.BlockCount")]
    [UsesChip(Writes = true)]
    [Usage("destroys=NandVolumeNotFoundException")]
    public static NandVolume Write(
        [Usage("source")] Stream disk,
        IPageDevice device,
        NandVolumeOptions? options = null,
        IProgress<long>? progress = null,
        CancellationToken cancellationToken = default)
    {
        RequireFit(disk, device, options);
        cancellationToken.ThrowIfCancellationRequested();
        var volume = NandVolume.Format(device, options);
        progress?.Report(0);
        using NandTransaction transaction = volume.BeginTransaction();
        Fill(disk, volume, progress, cancellationToken);
        transaction.Commit();
        return volume;
    }

    /// <summary>Reads every sector of a volume, and writes them as a disk image. Zeros stand in for those that are lost.</summary>
    /// <param name="volume">The volume.</param>
    /// <param name="disk">Receives the disk image. With null, the sectors are only checked.</param>
    /// <param name="progress">Told how many bytes are done.</param>
    /// <param name="cancellationToken">Stops it between sectors.</param>
    /// <returns>The sectors that are lost. The disk image is right only if there are none.</returns>
    /// <exception cref="InvalidDataException">The volume is that of a <see cref="NandStore"/>, which no disk image can hold.</exception>
    [Usage("tells")]
    public static IReadOnlyList<long> Export(
        NandVolume volume,
        [Usage("destination")] Stream? disk,
        IProgress<long>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(volume);
        if (disk is not null && volume.ReadNote().Length > 0)
        {
            throw new InvalidDataException(
                "The volume holds a store of settings and logs. Its newest changes lie outside the sectors, so a disk image would lack "
                + "them. Open it with NandStore, or back up its blocks.");
        }

        List<long> lost = [];
        byte[] data = new byte[volume.SectorBytes];
        for (long sector = 0; sector < volume.SectorCount; sector++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            try
            {
                volume.Read(sector, data);
            }
            catch (NandUncorrectableException)
            {
                lost.Add(sector);
                Array.Clear(data);
            }

            disk?.Write(data);
            progress?.Report((sector + 1) * data.Length);
        }

        return lost;
    }

    private static VolumeSize RequireFit(Stream disk, IPageDevice device, NandVolumeOptions options, int badBlocks)
    {
        ArgumentNullException.ThrowIfNull(disk);
        VolumeSize size = VolumeSurvey.Plan(device, options, badBlocks);
        string name = disk is FileStream file ? Path.GetFileName(file.Name) : "The disk image";
        if (BeginsWithRecord(disk, device.Device.PageBytes))
        {
            throw new InvalidDataException(
                $"{name} is a chip image and not a disk image. Write it to a chip as it is, as 'nandgen write' does.");
        }

        long bytes = disk.Length - disk.Position;
        long room = (long)size.Sectors * device.Device.PageBytes;
        if (bytes > room)
        {
            throw new InvalidDataException(Invariant(
                $"{name} has {bytes} bytes, but the volume holds {room} ({room / 1024} KiB). Make the disk image no larger than that."));
        }

        return size;
    }

    private static bool BeginsWithRecord(Stream disk, int pageBytes)
    {
        var first = new Record(pageBytes);
        long start = disk.Position;
        disk.ReadAtLeast(first.Bytes, pageBytes, throwOnEndOfStream: false);
        disk.Position = start;
        return first.IsIntact;
    }

    /// <summary>Copies the disk image into an empty volume, and returns the sectors that hold data.</summary>
    private static long Fill(Stream disk, NandVolume volume, IProgress<long>? progress, CancellationToken cancellationToken)
    {
        long bytes = disk.Length - disk.Position;
        long used = 0;
        byte[] data = new byte[volume.SectorBytes];
        for (long done = 0; done < bytes;)
        {
            cancellationToken.ThrowIfCancellationRequested();
            int count = (int)Math.Min(data.Length, bytes - done);
            Array.Clear(data);
            disk.ReadExactly(data, 0, count);
            if (data.AsSpan().ContainsAnyExcept((byte)0))
            {
                volume.Write(done / data.Length, data);
                used++;
            }

            done += count;
            progress?.Report(done);
        }

        return used;
    }
}
