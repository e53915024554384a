using NandGen.Formats;
using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Boards;

/// <summary>Recognises JFFS2 and UBIFS in a run from its blocks' nodes.</summary>
internal static class FileSystems
{
    private const int UbifsSuperblockNode = 6;
    private const int UbifsSuperblockBytes = 4096;

    /// <summary>The superblock and the two master nodes come before the log.</summary>
    private const int UbifsLogStart = 3;

    public static ContentItem? Find(BlockRun run) => FindUbifs(run) ?? FindJffs2(run);

    private static ContentItem? FindUbifs(BlockRun run)
    {
        if (run.Blocks.Count == 0 || run.FactsOf(0)?.Nodes?.Kind != ContentKind.Ubifs)
        {
            return null;
        }

        var item = new ContentItem(ContentKind.Ubifs, 0, run.Length, Checksums.Hold)
        {
            Description = "UBIFS",
            UncorrectablePages = run.CountLostPages(0, run.Length),
        };
        byte[] superblock = run.ReadUpTo(0, UbifsSuperblockBytes);
        if (UbifsNode.IntactLength(superblock) != UbifsSuperblockBytes || superblock[20] != UbifsSuperblockNode)
        {
            return item.Failing("Its superblock is damaged.");
        }

        // Outside UBI, as mkfs.ubifs leaves it, its blocks are not the device's, so its nodes have not been followed.
        if (ReadInt32LittleEndian(superblock.AsSpan(36)) != run.BlockBytes)
        {
            return item with { Checksums = Checksums.None };
        }

        // The blocks after the log hold the table of free space, which is not made of nodes.
        long tableStart = UbifsLogStart + (long)ReadUInt32LittleEndian(superblock.AsSpan(56));
        long tableEnd = tableStart + ReadUInt32LittleEndian(superblock.AsSpan(60));
        return Judge(item, run, Enumerable.Range(0, run.Blocks.Count).Where(index => index < tableStart || index >= tableEnd));
    }

    private static ContentItem? FindJffs2(BlockRun run)
    {
        int[] own = [.. Enumerable.Range(0, run.Blocks.Count).Where(index => run.FactsOf(index)?.Nodes?.Kind == ContentKind.Jffs2)];
        if (own is not [int first, ..])
        {
            return null;
        }

        long offset = (long)first * run.BlockBytes;
        long size = Math.Min(run.Length, (own[^1] + 1L) * run.BlockBytes) - offset;
        var item = new ContentItem(ContentKind.Jffs2, offset, size, Checksums.Hold)
        {
            Description = run.FactsOf(first)!.Nodes!.IsBigEndian ? "JFFS2, big-endian" : "JFFS2, little-endian",
            UncorrectablePages = run.CountLostPages(offset, size),
        };
        return Judge(item, run, run.IndexesOf(offset, size));
    }

    private static ContentItem Judge(ContentItem item, BlockRun run, IEnumerable<int> indexes)
    {
        int[] damaged = [.. indexes.Where(index => run.FactsOf(index) is { IsFiller: false } facts && !HasIntactNodes(facts, item.Kind))];
        return damaged.Length == 0
            ? item
            : item.Failing($"Nodes fail their checksums in {damaged.Length} of its blocks, first in block {run.Blocks[damaged[0]]}.");
    }

    private static bool HasIntactNodes(BlockFacts facts, ContentKind kind) =>
        facts.Nodes is { IsDamaged: false } nodes && nodes.Kind == kind;
}
