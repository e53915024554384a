using System.Text;
using NandGen.Formats;
using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Boards;

/// <summary>A volume's entry in UBI's volume table.</summary>
/// <param name="Id">The volume's number, which is the entry's.</param>
/// <param name="Name">Its name.</param>
/// <param name="ReservedBlocks">Its size in blocks.</param>
/// <param name="PadBytes">The bytes at each block's end that its alignment leaves unused.</param>
/// <param name="IsStatic">Whether each block has a length and a checksum.</param>
/// <param name="IsBeingUpdated">Whether an update of the whole volume was begun and not finished.</param>
/// <param name="Grows">Whether Linux gives it all free blocks when it first attaches.</param>
internal sealed record UbiVolumeRecord(
    int Id, string Name, int ReservedBlocks, int PadBytes, bool IsStatic, bool IsBeingUpdated, bool Grows)
{
    public const int Dynamic = 1;
    public const int Static = 2;
    public const int MaxVolumes = 128;

    private const int Bytes = 172;
    private const int NameOffset = 16;
    private const int MaxNameBytes = 127;
    private const int FlagsOffset = 144;

    /// <summary>The volumes in one copy of the table, or null if Linux would call the copy corrupt.</summary>
    /// <param name="block">The data of the block that holds the copy.</param>
    public static List<UbiVolumeRecord>? ReadTable(ReadOnlySpan<byte> block)
    {
        List<UbiVolumeRecord> volumes = [];
        for (int id = 0; id < Math.Min(MaxVolumes, block.Length / Bytes); id++)
        {
            ReadOnlySpan<byte> entry = block.Slice(id * Bytes, Bytes);
            if (!UbiCrc.Seals(entry))
            {
                return null;
            }

            if (!entry[..^4].ContainsAnyExcept((byte)0))
            {
                continue;
            }

            if (Read(id, entry, block.Length) is not { } volume || volumes.Exists(earlier => earlier.Name == volume.Name))
            {
                return null;
            }

            volumes.Add(volume);
        }

        return volumes;
    }

    private static UbiVolumeRecord? Read(int id, ReadOnlySpan<byte> entry, int blockBytes)
    {
        int reservedBlocks = ReadInt32BigEndian(entry);
        int alignment = ReadInt32BigEndian(entry[4..]);
        int padBytes = ReadInt32BigEndian(entry[8..]);
        int type = entry[12];
        int updateMarker = entry[13];
        int nameBytes = ReadUInt16BigEndian(entry[14..]);
        bool hasSizes = reservedBlocks > 0 && alignment > 0 && alignment <= blockBytes && padBytes == blockBytes % alignment;
        bool hasName = nameBytes is > 0 and <= MaxNameBytes && entry[NameOffset..].IndexOf((byte)0) == nameBytes;
        if (!hasSizes || !hasName || type is not (Dynamic or Static) || updateMarker > 1)
        {
            return null;
        }

        string name = Encoding.UTF8.GetString(entry.Slice(NameOffset, nameBytes));
        bool grows = (entry[FlagsOffset] & 1) != 0;
        return new(id, name, reservedBlocks, padBytes, type == Static, IsBeingUpdated: updateMarker == 1, grows);
    }
}
