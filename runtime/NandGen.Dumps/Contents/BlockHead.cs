using NandGen.Formats;

namespace NandGen.Boards;

/// <summary>What the first pages of a block say. Reading them for every block costs little, even on a chip.</summary>
internal sealed record BlockHead
{
    /// <summary>Whether data skips the block: it is bad, or kept for Linux's table.</summary>
    public bool IsSkipped { get; init; }

    public bool IsBad { get; init; }

    /// <summary>Whether its marker has one zero bit, which is taken for a flip because the block holds data.</summary>
    public bool HasFlippedMarker { get; init; }

    /// <summary>Whether the first page is erased.</summary>
    public bool IsErased { get; init; }

    /// <summary>Whether it begins like a record of a NandGen volume.</summary>
    public bool BeginsVolumeLog { get; init; }

    public UbiEraseHeader? EraseHeader { get; init; }

    public UbiVolumeHeader? VolumeHeader { get; init; }

    /// <summary>Whether something other than a valid header, or erased bytes, lies where UBI's second header belongs.</summary>
    public bool HasBrokenVolumeHeader { get; init; }

    /// <summary>Where UBI's data begins, or 0 in a block that is not UBI's.</summary>
    public int DataOffset { get; init; }

    public bool IsUbi => EraseHeader is not null || VolumeHeader is not null;

    private static ReadOnlySpan<byte> VolumeLogMagic => "NGvl"u8;

    public static BlockHead[] ReadAll(DumpBlocks blocks)
    {
        byte[] page = new byte[blocks.Info.PageBytes];
        var heads = new BlockHead[blocks.Info.Blocks];
        for (int block = 0; block < heads.Length; block++)
        {
            blocks.Cancellation.ThrowIfCancellationRequested();
            heads[block] = Read(blocks, block, page);
        }

        // Linux uses a block that has lost only its first header. The nearest whole one says where the second lies.
        UbiEraseHeader? nearest = heads.FirstOrDefault(head => head.DataOffset > 0)?.EraseHeader;
        for (int block = 0; block < heads.Length && nearest is not null; block++)
        {
            BlockHead head = heads[block];
            if (head.DataOffset > 0)
            {
                nearest = head.EraseHeader;
            }
            else if (head is { IsSkipped: false, IsErased: false, IsUbi: false }
                && head.WithVolumeHeader(blocks, block, nearest.Value, page) is { VolumeHeader: not null } rescued)
            {
                heads[block] = rescued;
            }
        }

        return heads;
    }

    private static BlockHead Read(DumpBlocks blocks, int block, byte[] page)
    {
        MarkGrade mark = Marks.Grade(blocks.Device, block);
        if (mark > MarkGrade.OneBit || blocks.IsReserved(block))
        {
            return new BlockHead { IsSkipped = true, IsBad = mark != MarkGrade.None };
        }

        bool isReadable = blocks.Device.TryReadPage(block, 0, page, out _);
        var head = new BlockHead
        {
            HasFlippedMarker = mark == MarkGrade.OneBit,
            IsErased = BlockFacts.IsAllOnes(page),
            BeginsVolumeLog = page.AsSpan().StartsWith(VolumeLogMagic),
        };

        // ECC does not cover a marker. If the board wrote to the block, it was good then.
        if (head.HasFlippedMarker && head.IsErased && isReadable)
        {
            return new BlockHead { IsSkipped = true, IsBad = true };
        }

        // As in Linux, a header counts if its checksum holds, whatever ECC says of the rest of its page.
        if (!UbiEraseHeader.TryRead(page, out UbiEraseHeader header))
        {
            return head;
        }

        head = head with { EraseHeader = header };
        return HasPossibleOffsets(header, blocks) ? head.WithVolumeHeader(blocks, block, header, page) : head;
    }

    private static bool HasPossibleOffsets(UbiEraseHeader header, DumpBlocks blocks) =>
        header.VolumeHeaderOffset >= UbiEraseHeader.Bytes
        && (header.VolumeHeaderOffset % blocks.Info.PageBytes) + UbiVolumeHeader.Bytes <= blocks.Info.PageBytes
        && header.DataOffset >= (long)header.VolumeHeaderOffset + UbiVolumeHeader.Bytes
        && header.DataOffset < blocks.BlockBytes;

    private BlockHead WithVolumeHeader(DumpBlocks blocks, int block, UbiEraseHeader offsets, byte[] page)
    {
        blocks.Device.TryReadPage(block, offsets.VolumeHeaderOffset / page.Length, page, out _);
        ReadOnlySpan<byte> bytes = page.AsSpan(offsets.VolumeHeaderOffset % page.Length, UbiVolumeHeader.Bytes);
        return UbiVolumeHeader.TryRead(bytes, out UbiVolumeHeader header)
            ? this with { DataOffset = offsets.DataOffset, VolumeHeader = header }
            : this with { DataOffset = offsets.DataOffset, HasBrokenVolumeHeader = !BlockFacts.IsAllOnes(bytes) };
    }
}
