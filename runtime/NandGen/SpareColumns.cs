using NandGen.Ecc;

namespace NandGen;

/// <summary>Sorts a part's spare bytes by what a program with ECC can do with them.</summary>
internal sealed class SpareColumns
{
    public SpareColumns(ChipInfo part)
    {
        PageLayout layout = part.Layout;
        Free = [.. layout.FreeInSpare];
        int[] covered = [.. layout.Steps.SelectMany(step => step.ProtectedSpare).Columns()];
        int[] others =
        [
            .. Enumerable.Range(part.PageBytes, part.SpareBytes)
                .Except(layout.Steps.SelectMany(step => step.Data.Concat(step.Parity)).Concat(Free).Columns()),
        ];

        if (layout.HasHostCode)
        {
            // A host's code may own bits that no range names, so only its marker is sure to be unused.
            ByteRange marker = layout.KeptForMarker;
            int[] reserved = [.. others.Intersect(Enumerable.Range(marker.Offset, marker.Length)).Except(covered)];
            Reserved = ByteRanges.FromColumns(reserved);
            Unreachable = ByteRanges.FromColumns(others.Except(reserved));
            return;
        }

        int reach = part.RawPageBytes - part.Ecc.HiddenSpareBytes;
        Reserved = ByteRanges.FromColumns(others.Where(column => column < reach));
        CorrectedOnDie = ByteRanges.FromColumns(covered.Where(column => column < reach));
    }

    public ByteRange[] Free { get; }

    /// <summary>Bytes that are neither free nor parity, but can be programmed: the marker, and what a vendor sets aside.</summary>
    public ByteRange[] Reserved { get; }

    /// <summary>Bytes that are not parity, and that a program with ECC leaves FFh all the same.</summary>
    public ByteRange[] Unreachable { get; } = [];

    public ByteRange[] CorrectedOnDie { get; } = [];

    /// <summary>Only a raw read reaches the parity, and only the corrected one mends the free bytes.</summary>
    public static bool ReadThroughFreeBytes(INandChip chip, int block, int page, Span<byte> dataAndSpare, out EccResult result)
    {
        ChipInfo part = chip.Info;
        byte[] free = new byte[part.Layout.FreeBytes];
        bool isRight = chip.TryReadPage(block, page, dataAndSpare[..part.PageBytes], out result, free);
        chip.ReadPageRaw(block, page, dataAndSpare[part.PageBytes..], part.PageBytes);
        part.Layout.FreeInSpare.ToArray().Scatter(free, dataAndSpare);
        return isRight;
    }

    public static void Copy(ByteRange[] ranges, ReadOnlySpan<byte> from, Span<byte> to)
    {
        foreach (ByteRange range in ranges)
        {
            from.Slice(range.Offset, range.Length).CopyTo(to[range.Offset..]);
        }
    }
}
