using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Boards;

/// <summary>The superblock of SquashFS 4. The file system has no checksums of its own.</summary>
internal static class SquashFs
{
    private const int SuperblockBytes = 96;

    public static ReadOnlySpan<byte> Magic => "hsqs"u8;

    /// <summary>The bytes of the file system that begins here, or null if the superblock's fields do not agree with each other.</summary>
    public static long? SizeAt(ByteSource source, long offset)
    {
        ReadOnlySpan<byte> bytes = source.ReadUpTo(offset, SuperblockBytes);
        if (bytes.Length < SuperblockBytes || !bytes.StartsWith(Magic) || ReadUInt16LittleEndian(bytes[28..]) != 4)
        {
            return null;
        }

        int blockLog = ReadUInt16LittleEndian(bytes[22..]);
        long size = ReadInt64LittleEndian(bytes[40..]);
        bool isSound = blockLog is >= 12 and <= 20 && ReadInt32LittleEndian(bytes[12..]) == 1 << blockLog;
        return isSound && size is >= SuperblockBytes and <= StatedMap.MaxBytes ? size : null;
    }
}
