using NandGen.Formats;

namespace NandGen.Detection;

/// <summary>What the data itself says: structures with checksums, and signs that it is still scrambled.</summary>
internal static class Content
{
    private const int ShortestRegister = 9;
    private const int LongestRegister = 24;

    private static readonly Structure BlockHeader =
        new(UbiEraseHeader.Magic.ToArray(), UbiEraseHeader.Bytes, bytes => UbiEraseHeader.TryRead(bytes, out _));

    private static readonly Structure[] Structures =
    [
        BlockHeader,
        new(UbiVolumeHeader.Magic.ToArray(), UbiVolumeHeader.Bytes, bytes => UbiVolumeHeader.TryRead(bytes, out _)),
        new(UbifsNode.Magic.ToArray(), UbifsNode.Alignment, bytes => UbifsNode.IntactLength(bytes) > 0),
        new(Jffs2Node.LittleEndianMagic.ToArray(), Jffs2Node.Alignment, bytes => Jffs2Node.TryRead(bytes, out _)),
        new(Jffs2Node.BigEndianMagic.ToArray(), Jffs2Node.Alignment, bytes => Jffs2Node.TryRead(bytes, out _)),
        new(BootImageHeader.Magic.ToArray(), sizeof(uint), bytes => BootImageHeader.TryRead(bytes, out _)),
    ];

    private delegate bool Check(ReadOnlySpan<byte> bytes);

    /// <summary>Counts the UBI headers, UBIFS and JFFS2 nodes and U-Boot images that are aligned and match their checksums.</summary>
    public static int CountChecksums(ReadOnlySpan<byte> data)
    {
        int count = 0;
        foreach (Structure structure in Structures)
        {
            count += Find(data, structure).Count(offset => offset % structure.Alignment == 0);
        }

        return count;
    }

    /// <summary>The offsets of UBI's erase-counter headers, one of which opens each block.</summary>
    public static List<int> FindBlockHeaders(ReadOnlySpan<byte> bytes) => Find(bytes, BlockHeader);

    /// <summary>Whether the bytes are a short shift register's output, or its complement, as scrambled blank data is.</summary>
    public static bool IsKeystream(ReadOnlySpan<byte> bytes) =>
        RegisterLength(bytes) is >= ShortestRegister and <= LongestRegister && bytes.ToArray().Distinct().Count() > bytes.Length / 2;

    // Any one bit of each byte obeys the register's recurrence. This is Berlekamp-Massey on bit 0.
    private static int RegisterLength(ReadOnlySpan<byte> bytes)
    {
        ulong recent = 0;
        ulong taps = 1;
        ulong earlierTaps = 1;
        int length = 0;
        int sinceChange = 1;
        for (int index = 0; index < bytes.Length && length <= LongestRegister; index++, sinceChange++)
        {
            recent = (recent << 1) | (bytes[index] & 1u);
            if ((ulong.PopCount(recent & taps) & 1) == 0)
            {
                continue;
            }

            ulong before = taps;
            taps ^= sinceChange < 64 ? earlierTaps << sinceChange : 0;
            if (2 * length <= index)
            {
                length = index + 1 - length;
                earlierTaps = before;
                sinceChange = 0;
            }
        }

        return length;
    }

    private static List<int> Find(ReadOnlySpan<byte> bytes, Structure structure)
    {
        List<int> found = [];
        for (int offset = 0; bytes[offset..].IndexOf(structure.Magic) is >= 0 and int next; offset += next + 1)
        {
            if (structure.IsValid(bytes[(offset + next)..]))
            {
                found.Add(offset + next);
            }
        }

        return found;
    }

    private sealed record Structure(byte[] Magic, int Alignment, Check IsValid);
}
