using System.Text;
using DiscUtils;
using DiscUtils.Fat;

namespace NandGen.Storage.Tests;

/// <summary>Text files on FAT. FAT knows nothing of power cuts, so each change to it is one transaction of the volume.</summary>
internal sealed class FatFiles : IDisposable
{
    private const int FatSectorBytes = 512;

    // A FAT16 root folder has 512 entries.
    private const int MostFiles = 500;

    private readonly NandVolume _volume;

    public FatFiles(INandChip chip, NandVolumeOptions options)
    {
        try
        {
            _volume = NandVolume.Mount(chip, options);
        }
        catch (NandVolumeNotFoundException)
        {
            // Only this failure means that there is no volume. A damaged one must not be formatted away.
            _volume = NandVolume.Format(chip, options);
        }

        if (_volume.GetHealth().UsedSectors == 0)
        {
            using NandTransaction transaction = _volume.BeginTransaction();
            using Stream disk = _volume.OpenStream();

            // DiscUtils puts a label into the boot sector but not the root folder, which fsck.fat takes for a fault. This one means none.
            int sectors = (int)(disk.Length / FatSectorBytes);
            FatFileSystem.FormatPartition(disk, "NO NAME", Geometry.FromCapacity(disk.Length), 0, sectors, reservedSectors: 0).Dispose();
            transaction.Commit();
        }
    }

    /// <summary>
    /// Adds text to a file, and deletes the files that come first by name if room is short. Once it returns, the text is safe.
    /// </summary>
    public void Append(string name, string text)
    {
        using NandTransaction transaction = _volume.BeginTransaction();
        UseFat(fat =>
        {
            byte[] bytes = Encoding.UTF8.GetBytes(text);
            var others = new Queue<string>(fat.GetFiles("").Where(path => Path.GetFileName(path) != name).Order(StringComparer.Ordinal));
            while (others.Count >= MostFiles || (others.Count > 0 && fat.AvailableSpace < bytes.Length + (fat.Size / 10)))
            {
                fat.DeleteFile(others.Dequeue());
            }

            using Stream file = fat.OpenFile(name, FileMode.OpenOrCreate, FileAccess.ReadWrite);
            file.Seek(0, SeekOrigin.End);
            file.Write(bytes);
        });
        transaction.Commit();
    }

    public SortedDictionary<string, long> List()
    {
        SortedDictionary<string, long> lengths = new(StringComparer.Ordinal);
        UseFat(fat => fat.GetFiles("").ToList().ForEach(path => lengths[path.TrimStart('\\', '/')] = fat.GetFileLength(path)));
        return lengths;
    }

    /// <summary>Copies the whole disk, which a PC can mount.</summary>
    public void Export(Stream image)
    {
        using Stream disk = _volume.OpenStream();
        disk.CopyTo(image);
    }

    public void Dispose() => _volume.Dispose();

    /// <summary>The file system caches, so it is closed before a commit, and never outlives a transaction that is undone.</summary>
    private void UseFat(Action<FatFileSystem> work)
    {
        using Stream disk = _volume.OpenStream();
        using var fat = new FatFileSystem(disk);
        work(fat);
    }
}
