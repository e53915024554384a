using System.Runtime.InteropServices;
using NandGen.Formats;

namespace NandGen.Boards;

/// <summary>A place in a block's data where something may begin.</summary>
internal readonly record struct Sighting(int Offset, ContentKind Kind);

/// <summary>All that is kept of a block once it has been read. In a block of UBI's, it concerns the data after the headers.</summary>
internal sealed record BlockFacts
{
    private const int MaxSightingsOfKind = 16;
    private const int WordBytes = 4;

    public IReadOnlyList<int> LostPages { get; init; } = [];

    /// <summary>The bytes up to the last that is not FFh.</summary>
    public int UsedBytes { get; private init; }

    /// <summary>Whether each page is all FFh or all zeros, as a bad block is in a file of data.</summary>
    public bool IsFiller { get; private init; }

    /// <summary>The file system's nodes, if it holds any.</summary>
    public NodeTally? Nodes { get; private init; }

    public IReadOnlyList<Sighting> Sightings { get; private init; } = [];

    /// <summary>Whether the data matches the checksum in UBI's header, if that has one.</summary>
    public Checksums UbiData { get; private init; }

    public static bool IsAllOnes(ReadOnlySpan<byte> bytes) => !bytes.ContainsAnyExcept((byte)0xFF);

    public static BlockFacts Of(BlockHead head, ReadOnlySpan<byte> block, int pageBytes)
    {
        ReadOnlySpan<byte> data = block[head.DataOffset..];
        int usedBytes = data.LastIndexOfAnyExcept((byte)0xFF) + 1;
        NodeTally? nodes = NodeTally.Of(data, usedBytes, pageBytes);
        return new BlockFacts
        {
            UsedBytes = usedBytes,
            IsFiller = HasOnlyFillerPages(data[..usedBytes], pageBytes),
            Nodes = nodes,

            // What a file system's files hold is not the partition's.
            Sightings = nodes is null && usedBytes > 0 ? Look(data, usedBytes) : [],
            UbiData = CheckUbiData(head.VolumeHeader, data),
        };
    }

    private static bool HasOnlyFillerPages(ReadOnlySpan<byte> data, int pageBytes)
    {
        for (int offset = 0; offset < data.Length; offset += pageBytes)
        {
            ReadOnlySpan<byte> page = data.Slice(offset, Math.Min(pageBytes, data.Length - offset));
            if (page.ContainsAnyExcept((byte)0) && !IsAllOnes(page))
            {
                return false;
            }
        }

        return true;
    }

    private static Checksums CheckUbiData(UbiVolumeHeader? volumeHeader, ReadOnlySpan<byte> data)
    {
        if (volumeHeader is not { } header || !(header.IsCopy || header.VolumeType == UbiVolumeRecord.Static))
        {
            return Checksums.None;
        }

        bool holds = (uint)header.DataBytes <= data.Length && UbiCrc.Of(data[..header.DataBytes]) == header.DataCrc;
        return holds ? Checksums.Hold : Checksums.Fail;
    }

    private static Sighting[] Look(ReadOnlySpan<byte> data, int usedBytes)
    {
        List<Sighting> found = [];
        ReadOnlySpan<uint> words = MemoryMarshal.Cast<byte, uint>(data[..Math.Min(data.Length, usedBytes + WordBytes)]);
        LookFor(words, BootImageHeader.Magic, ContentKind.BootImage, found);
        LookFor(words, DeviceTree.Magic, ContentKind.DeviceTree, found);
        LookFor(words, SquashFs.Magic, ContentKind.SquashFs, found);
        int limit = found.Count + MaxSightingsOfKind;
        for (int offset = 0; offset < usedBytes && found.Count < limit; offset += BootEnvironment.Alignment)
        {
            if (BootEnvironment.MayBegin(data.Slice(offset, Math.Min(BootEnvironment.Alignment, data.Length - offset))))
            {
                found.Add(new Sighting(offset, ContentKind.Environment));
            }
        }

        found.Sort((one, other) => one.Offset - other.Offset);
        return [.. found];
    }

    private static void LookFor(ReadOnlySpan<uint> words, ReadOnlySpan<byte> magic, ContentKind kind, List<Sighting> found)
    {
        uint word = MemoryMarshal.Read<uint>(magic);
        int start = 0;
        for (int count = 0; count < MaxSightingsOfKind && words[start..].IndexOf(word) is >= 0 and int distance; count++)
        {
            found.Add(new Sighting((start + distance) * WordBytes, kind));
            start += distance + 1;
        }
    }
}
