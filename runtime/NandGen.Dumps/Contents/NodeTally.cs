using NandGen.Formats;
using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Boards;

/// <summary>The checksums of the JFFS2 or UBIFS nodes in one block. Neither file system lets a node cross a block's end.</summary>
/// <param name="Kind">The file system.</param>
/// <param name="IsBigEndian">JFFS2's byte order.</param>
/// <param name="IsDamaged">Whether a node fails a checksum, other than a last one that a power cut left half written.</param>
internal sealed record NodeTally(ContentKind Kind, bool IsBigEndian, bool IsDamaged)
{
    private const int UbifsPaddingNode = 5;
    private const byte UbifsPaddingByte = 0xCE;
    private const int Jffs2Entry = 0xE001;
    private const int Jffs2Inode = 0xE002;
    private const int Jffs2EntryBytes = 40;
    private const int Jffs2InodeBytes = 68;

    /// <summary>Null for a block that begins with no node's header.</summary>
    public static NodeTally? Of(ReadOnlySpan<byte> data, int usedBytes, int pageBytes)
    {
        if (data.StartsWith(UbifsNode.Magic))
        {
            return new NodeTally(ContentKind.Ubifs, IsBigEndian: false, HasDamagedUbifsNode(data, usedBytes, pageBytes));
        }

        return Jffs2Node.TryRead(data, out Jffs2Node first)
            ? new NodeTally(ContentKind.Jffs2, first.IsBigEndian, HasDamagedJffs2Node(data, usedBytes, pageBytes))
            : null;
    }

    private static bool HasDamagedUbifsNode(ReadOnlySpan<byte> data, int usedBytes, int pageBytes)
    {
        for (long offset = 0; offset < usedBytes; offset = AlignUp(offset, UbifsNode.Alignment))
        {
            ReadOnlySpan<byte> node = data[(int)offset..];
            int length = UbifsNode.IntactLength(node);
            if (length > 0)
            {
                bool isPadding = node[20] == UbifsPaddingNode && length >= UbifsNode.HeaderBytes + 4;
                offset += length + (isPadding ? ReadUInt32LittleEndian(node[UbifsNode.HeaderBytes..]) : 0);
            }
            else if (node[0] == UbifsPaddingByte)
            {
                offset++;
            }
            else
            {
                bool hasLength = node.Length >= UbifsNode.HeaderBytes && node.StartsWith(UbifsNode.Magic);
                long end = offset + (hasLength ? ReadUInt32LittleEndian(node[16..]) : UbifsNode.HeaderBytes);
                return !IsCutOff(end, data.Length, usedBytes, pageBytes);
            }
        }

        return false;
    }

    private static bool HasDamagedJffs2Node(ReadOnlySpan<byte> data, int usedBytes, int pageBytes)
    {
        for (long offset = 0; offset < usedBytes; offset = AlignUp(offset, Jffs2Node.Alignment))
        {
            ReadOnlySpan<byte> rest = data[(int)offset..];
            if (rest is [0, 0, 0, 0, ..] or [0xFF, 0xFF, 0xFF, 0xFF, ..])
            {
                // The rest of a page is padded with zeros or left erased.
                offset += Jffs2Node.Alignment;
                continue;
            }

            bool hasHeader = Jffs2Node.TryRead(rest, out Jffs2Node node) && node.Length >= Jffs2Node.HeaderBytes;
            long end = offset + (hasHeader ? node.Length : Jffs2Node.HeaderBytes);
            if (!hasHeader || end > data.Length || !HasIntactBody(node, rest[..(int)node.Length]))
            {
                return !IsCutOff(end, data.Length, usedBytes, pageBytes);
            }

            offset = end;
        }

        return false;
    }

    private static bool HasIntactBody(Jffs2Node node, ReadOnlySpan<byte> bytes) => node.Type switch
    {
        Jffs2Entry => bytes.Length >= Jffs2EntryBytes && Holds(node, bytes, 0, 32, crcAt: 32)
            && Holds(node, bytes, Jffs2EntryBytes, bytes[28], crcAt: 36),
        Jffs2Inode => bytes.Length >= Jffs2InodeBytes && Holds(node, bytes, 0, 60, crcAt: 64)
            && Holds(node, bytes, Jffs2InodeBytes, node.Word(bytes[48..]), crcAt: 60),
        _ => true,
    };

    private static bool Holds(Jffs2Node node, ReadOnlySpan<byte> bytes, int start, uint count, int crcAt) =>
        count <= bytes.Length - start && ZeroStartCrc.Of(bytes.Slice(start, (int)count)) == node.Word(bytes[crcAt..]);

    /// <summary>
    /// Whether a node reaches into a page that was never programmed, with nothing after it. The file system drops such a one.
    /// </summary>
    private static bool IsCutOff(long end, int blockBytes, int usedBytes, int pageBytes) =>
        end <= blockBytes && end > AlignUp(usedBytes, pageBytes);

    private static long AlignUp(long offset, int alignment) => (offset + alignment - 1) / alignment * alignment;
}
