using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Formats;

/// <summary>The erase-counter header, which opens each block of UBI. Its numbers are as stored, so they may be absurd.</summary>
/// <param name="Version">The version of UBI's format, which Linux requires to be 1.</param>
/// <param name="EraseCount">How often the block was erased.</param>
/// <param name="VolumeHeaderOffset">Where in a block the <see cref="UbiVolumeHeader"/> lies.</param>
/// <param name="DataOffset">Where in a block the data begins.</param>
/// <param name="ImageSequence">The number that all blocks of one image share, or 0 from tools that set none.</param>
internal readonly record struct UbiEraseHeader(int Version, long EraseCount, int VolumeHeaderOffset, int DataOffset, uint ImageSequence)
{
    public const int Bytes = 64;

    public static ReadOnlySpan<byte> Magic => "UBI#"u8;

    /// <summary>The page size that the offsets imply, or null. The second header has a page of its own, or shares the first.</summary>
    public int? PageBytes
    {
        get
        {
            int page = DataOffset == 2L * VolumeHeaderOffset ? VolumeHeaderOffset : DataOffset;
            return page is >= 512 and <= 1 << 16 && int.IsPow2(page) ? page : null;
        }
    }

    /// <summary>Reads the header that the bytes begin with. False if they are too few, or the magic or the checksum is wrong.</summary>
    public static bool TryRead(ReadOnlySpan<byte> bytes, out UbiEraseHeader header)
    {
        header = default;
        if (bytes.Length < Bytes || !bytes.StartsWith(Magic) || !UbiCrc.Seals(bytes[..Bytes]))
        {
            return false;
        }

        header = new(
            Version: bytes[4],
            EraseCount: ReadInt64BigEndian(bytes[8..]),
            VolumeHeaderOffset: ReadInt32BigEndian(bytes[16..]),
            DataOffset: ReadInt32BigEndian(bytes[20..]),
            ImageSequence: ReadUInt32BigEndian(bytes[24..]));
        return true;
    }
}
