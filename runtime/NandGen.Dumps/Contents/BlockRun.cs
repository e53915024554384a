namespace NandGen.Boards;

/// <summary>Blocks that are read as one run of bytes: a partition without its bad blocks, or a UBI volume.</summary>
/// <param name="survey">The device.</param>
/// <param name="blocks">The device's block for each of the run's, or <see cref="Unmapped"/>.</param>
/// <param name="dataOffset">The bytes at the start of each block that are not the run's.</param>
/// <param name="blockBytes">The run's bytes in each block.</param>
/// <param name="length">All its bytes.</param>
internal sealed class BlockRun(DumpSurvey survey, IReadOnlyList<int> blocks, int dataOffset, int blockBytes, long length) : ByteSource
{
    /// <summary>Stands for a block of a UBI volume that was never written, and reads as erased.</summary>
    public const int Unmapped = -1;

    private const int MaxSightings = 1024;

    public IReadOnlyList<int> Blocks => blocks;

    public int DataOffset => dataOffset;

    public int BlockBytes => blockBytes;

    public override long Length => length;

    /// <summary>Whole blocks, in rising order.</summary>
    public static BlockRun Of(DumpSurvey survey, IReadOnlyList<int> blocks)
    {
        int blockBytes = survey.Blocks.BlockBytes;
        long lacking = blocks is [.., int last] ? Math.Max(0, ((last + 1L) * blockBytes) - survey.Blocks.Length) : 0;
        return new BlockRun(survey, blocks, 0, blockBytes, ((long)blocks.Count * blockBytes) - lacking);
    }

    /// <summary>The facts of the run's block, or null if it has none: it is unmapped, or it is UBI's and the run is no volume.</summary>
    public BlockFacts? FactsOf(int index) => IsOwn(index) ? survey.FactsOf(blocks[index]) : null;

    public override void Read(long offset, Span<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            int block = blocks[(int)(offset / blockBytes)];
            int start = (int)(offset % blockBytes);
            Span<byte> piece = buffer[..Math.Min(buffer.Length, blockBytes - start)];
            if (block == Unmapped)
            {
                piece.Fill(0xFF);
            }
            else
            {
                survey.DataOf(block).Slice(dataOffset + start, piece.Length).CopyTo(piece);
            }

            buffer = buffer[piece.Length..];
            offset += piece.Length;
        }
    }

    /// <summary>The first places where something may begin, in order. The limit keeps a dump full of magic numbers quick.</summary>
    /// <param name="skipsErasedStarts">Whether to save reading the blocks whose first page is erased.</param>
    public IEnumerable<(long Offset, ContentKind Kind)> Sightings(bool skipsErasedStarts = false) => Enumerable.Range(0, blocks.Count)
        .Where(index => IsOwn(index) && !(skipsErasedStarts && survey.Heads[blocks[index]].IsErased))
        .SelectMany(index => FactsOf(index)!.Sightings.Select(seen => (Offset: ((long)index * blockBytes) + seen.Offset, seen.Kind)))
        .Where(seen => seen.Offset < length)
        .Take(MaxSightings);

    /// <summary>The indexes of the blocks that hold some bytes, as far as the run has them.</summary>
    public IEnumerable<int> IndexesOf(long offset, long size)
    {
        long end = Math.Min(offset + size, length);
        int first = (int)(offset / blockBytes);
        return end <= offset ? [] : Enumerable.Range(first, (int)((end - 1) / blockBytes) - first + 1);
    }

    public int CountLostPages(long offset, long size)
    {
        int pageBytes = survey.Info.PageBytes;
        int count = 0;
        foreach (int index in IndexesOf(offset, size).Where(index => blocks[index] != Unmapped))
        {
            long blockStart = (long)index * blockBytes;
            long from = dataOffset + Math.Max(0, offset - blockStart);
            long to = dataOffset + Math.Min(blockBytes, offset + size - blockStart);
            count += survey.FactsOf(blocks[index]).LostPages.Count(page => page * pageBytes < to && (page + 1) * pageBytes > from);
        }

        return count;
    }

    private bool IsOwn(int index) => blocks[index] != Unmapped && survey.Heads[blocks[index]].IsUbi == dataOffset > 0;
}
