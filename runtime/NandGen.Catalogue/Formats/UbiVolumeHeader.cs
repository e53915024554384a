using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Formats;

/// <summary>UBI's second header, which says what part of which volume a block holds. Its numbers are as stored.</summary>
internal readonly record struct UbiVolumeHeader
{
    public const int Bytes = 64;

    public static ReadOnlySpan<byte> Magic => "UBI!"u8;

    /// <summary>1 for a dynamic volume, 2 for a static one.</summary>
    public int VolumeType { get; init; }

    /// <summary>Whether the block was written as a copy, which counts only if <see cref="DataCrc"/> shows it complete.</summary>
    public bool IsCopy { get; init; }

    /// <summary>What a reader must do with an internal volume that it does not know.</summary>
    public int Compatibility { get; init; }

    public int VolumeId { get; init; }

    /// <summary>The block's number in its volume.</summary>
    public int LogicalBlock { get; init; }

    /// <summary>The bytes of data, in a static volume or a copy.</summary>
    public int DataBytes { get; init; }

    /// <summary>The blocks that a static volume fills.</summary>
    public int UsedBlocks { get; init; }

    /// <summary>The bytes at the block's end that the volume's alignment leaves unused.</summary>
    public int PadBytes { get; init; }

    public uint DataCrc { get; init; }

    /// <summary>Rises with each header that is written, so it tells the newer of two copies.</summary>
    public ulong Sequence { get; init; }

    /// <summary>Reads the header that the bytes begin with. False if they are too few, or the magic or the checksum is wrong.</summary>
    public static bool TryRead(ReadOnlySpan<byte> bytes, out UbiVolumeHeader header)
    {
        header = default;
        if (bytes.Length < Bytes || !bytes.StartsWith(Magic) || !UbiCrc.Seals(bytes[..Bytes]))
        {
            return false;
        }

        header = new()
        {
            VolumeType = bytes[5],
            IsCopy = bytes[6] != 0,
            Compatibility = bytes[7],
            VolumeId = ReadInt32BigEndian(bytes[8..]),
            LogicalBlock = ReadInt32BigEndian(bytes[12..]),
            DataBytes = ReadInt32BigEndian(bytes[20..]),
            UsedBlocks = ReadInt32BigEndian(bytes[24..]),
            PadBytes = ReadInt32BigEndian(bytes[28..]),
            DataCrc = ReadUInt32BigEndian(bytes[32..]),
            Sequence = ReadUInt64BigEndian(bytes[40..]),
        };
        return true;
    }
}
