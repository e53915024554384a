using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Formats;

/// <summary>The header that every node of JFFS2 begins with, in the byte order of the board that wrote it.</summary>
internal readonly record struct Jffs2Node(bool IsBigEndian, int Type, uint Length)
{
    public const int HeaderBytes = 12;
    public const int Alignment = 4;

    public static ReadOnlySpan<byte> LittleEndianMagic => [0x85, 0x19];

    public static ReadOnlySpan<byte> BigEndianMagic => [0x19, 0x85];

    /// <summary>Reads the header that the bytes begin with. False if they are too few, or the magic or the checksum is wrong.</summary>
    public static bool TryRead(ReadOnlySpan<byte> bytes, out Jffs2Node node)
    {
        node = default;
        bool isBigEndian = bytes.StartsWith(BigEndianMagic);
        if (bytes.Length < HeaderBytes || !(isBigEndian || bytes.StartsWith(LittleEndianMagic)))
        {
            return false;
        }

        node = new(isBigEndian, isBigEndian ? ReadUInt16BigEndian(bytes[2..]) : ReadUInt16LittleEndian(bytes[2..]), 0);
        node = node with { Length = node.Word(bytes[4..]) };
        return ZeroStartCrc.Of(bytes[..8]) == node.Word(bytes[8..]);
    }

    /// <summary>Reads a 32-bit field in this node's byte order.</summary>
    public uint Word(ReadOnlySpan<byte> bytes) => IsBigEndian ? ReadUInt32BigEndian(bytes) : ReadUInt32LittleEndian(bytes);
}
