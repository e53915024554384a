using NandGen.Dumps;

namespace NandGen.Boards;

/// <summary>What is known of each block of a device. A block is read in full only when something needs it, and only once.</summary>
internal sealed class DumpSurvey(DumpBlocks blocks)
{
    private readonly BlockFacts?[] _facts = new BlockFacts?[blocks.Info.Blocks];
    private readonly byte[] _cache = new byte[blocks.BlockBytes];
    private int _cached = -1;

    public DumpBlocks Blocks => blocks;

    public PageDeviceInfo Info => blocks.Info;

    public IReadOnlyList<BlockHead> Heads { get; } = BlockHead.ReadAll(blocks);

    public static DumpSurvey Of(IPageDevice device, CancellationToken cancellation = default) => new(DumpBlocks.Of(device, cancellation));

    /// <summary>The blocks of a range that data does not skip, as far as the device has them.</summary>
    public List<int> GoodBlocks(int first, int count) =>
        [.. Enumerable.Range(first, Math.Clamp(Heads.Count - first, 0, count)).Where(block => !Heads[block].IsSkipped)];

    /// <summary>Reads a whole dump in order, as decoding does, which is quicker and shows the doubts that single blocks cannot.</summary>
    /// <param name="dump">The device's dump.</param>
    /// <param name="receive">Is given each good block.</param>
    /// <returns>The dump's warnings.</returns>
    public IReadOnlyList<DumpWarning> ReadAll(RawDump dump, BlockSink.Receiver? receive)
    {
        Dictionary<int, int> logicalOf = GoodBlocks(0, Info.Blocks).ToDictionary(blocks.PhysicalBlock);
        using var sink = new BlockSink(blocks.BlockBytes, (physical, data) =>
        {
            if (logicalOf.TryGetValue(physical, out int block))
            {
                _facts[block] ??= BlockFacts.Of(Heads[block], data, Info.PageBytes);
                receive?.Invoke(block, data);
            }
        });
        DecodeReport report = dump.Decode(sink, new DecodeOptions(), blocks.Cancellation);
        sink.Finish();
        foreach (BlockResult damaged in report.DamagedBlocks)
        {
            if (logicalOf.TryGetValue(damaged.Block, out int block))
            {
                _facts[block] = _facts[block]! with { LostPages = damaged.UncorrectablePages };
            }
        }

        return report.Warnings;
    }

    public BlockFacts FactsOf(int block)
    {
        if (_facts[block] is null)
        {
            DataOf(block);
        }

        return _facts[block]!;
    }

    /// <summary>A block's bytes, until the next call.</summary>
    public ReadOnlySpan<byte> DataOf(int block)
    {
        if (block != _cached)
        {
            _cached = -1;
            IReadOnlyList<int> lostPages = blocks.Read(block, _cache);
            _facts[block] ??= BlockFacts.Of(Heads[block], _cache, Info.PageBytes) with { LostPages = lostPages };
            _cached = block;
        }

        return _cache;
    }

    /// <summary>What begins with a block. Each block of UBI, JFFS2 or a volume's log counts as a beginning.</summary>
    public ContentKind? KindAt(int block)
    {
        switch (Heads[block])
        {
            case { IsSkipped: true } or { IsErased: true }:
                return null;
            case { IsUbi: true }:
                return ContentKind.Ubi;
            case { BeginsVolumeLog: true }:
                return ContentKind.Volume;
        }

        BlockFacts facts = FactsOf(block);
        if (facts.Sightings is not [{ Offset: 0 } first, ..])
        {
            return facts.Nodes?.Kind;
        }

        return Images.Read(BlockRun.Of(this, GoodBlocks(block, Heads.Count)), 0, first.Kind)?.Kind;
    }
}
