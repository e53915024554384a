using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Formats;

/// <summary>The header that every node of UBIFS begins with.</summary>
internal static class UbifsNode
{
    public const int HeaderBytes = 24;
    public const int Alignment = 8;

    public static ReadOnlySpan<byte> Magic => [0x31, 0x18, 0x10, 0x06];

    /// <summary>The length of the node that the bytes begin with, or 0 if it is cut short, or its magic or checksum is wrong.</summary>
    public static int IntactLength(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < HeaderBytes || !bytes.StartsWith(Magic))
        {
            return 0;
        }

        int length = ReadInt32LittleEndian(bytes[16..]);
        bool isIntact = length >= HeaderBytes && length <= bytes.Length
            && UbiCrc.Of(bytes[8..length]) == ReadUInt32LittleEndian(bytes[4..]);
        return isIntact ? length : 0;
    }
}
