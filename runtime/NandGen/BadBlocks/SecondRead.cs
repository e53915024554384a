namespace NandGen;

/// <summary>
/// Reads a block again and compares. Contact is checked between the reads, so one dropout spoils at most one of them, and a third
/// read outvotes it. The same vote takes out the bits that flip from one raw read to the next.
/// </summary>
internal sealed class SecondRead(RangeWalk walk, PageTransfer transfer)
{
    // No chip that still holds data flips one bit in so many between two reads.
    private const int NoiseShare = 50;

    private readonly byte[] _second = new byte[walk.Info.PagesPerBlock * transfer.Bytes];
    private readonly byte[] _third = new byte[transfer.Bytes];

    public BlockResult Confirm(BlockResult first, int firstPage, Span<byte> pages)
    {
        BlockResult second = transfer.Read(first.Block, firstPage, _second.AsSpan(0, pages.Length));
        Contact.Require(walk.Chip.AsPageDevice());
        (List<int> unsteady, List<int> uncorrectable, List<int> unvouched, int mostBits) = ([], [], [], 0);
        for (int index = 0; index < pages.Length / transfer.Bytes; index++)
        {
            int page = firstPage + index;
            Span<byte> bytes = pages.Slice(index * transfer.Bytes, transfer.Bytes);
            ReadOnlySpan<byte> again = _second.AsSpan(index * transfer.Bytes, transfer.Bytes);
            int bits = PageTransfer.CountFlips(bytes, again);
            BlockResult verdict = first;
            if (bits > 0 || Fails(first, page) != Fails(second, page))
            {
                BlockResult third = transfer.Read(first.Block, page, _third);
                Contact.Require(walk.Chip.AsPageDevice());
                Vote(bytes, again, first, page);
                verdict = Fails(first, page) == Fails(second, page) ? first : third;
                unsteady.Add(page);
                mostBits = Math.Max(mostBits, bits);
            }

            uncorrectable.AddRange(verdict.UncorrectablePages.Where(failed => failed == page));
            unvouched.AddRange(verdict.UnvouchedPages.Where(failed => failed == page));
        }

        return first with
        {
            Ecc = first.Ecc.Combine(second.Ecc) with { IsUncorrectable = uncorrectable.Count > 0 },
            UncorrectablePages = uncorrectable,
            UnvouchedPages = unvouched,
            UnsteadyPages = unsteady,
            UnsteadyBits = mostBits,
        };
    }

    private static bool Fails(BlockResult read, int page) => read.UncorrectablePages.Contains(page) || read.UnvouchedPages.Contains(page);

    private void Vote(Span<byte> first, ReadOnlySpan<byte> second, BlockResult block, int page)
    {
        int closest = Math.Min(
            PageTransfer.CountFlips(first, second),
            Math.Min(PageTransfer.CountFlips(first, _third), PageTransfer.CountFlips(second, _third)));
        bool isCorrected = transfer.Corrects && !Fails(block, page);
        int data = walk.Info.PageBytes;
        bool isDataBacked = first[..data].SequenceEqual(second[..data]) || first[..data].SequenceEqual(_third.AsSpan(0, data))
            || second[..data].SequenceEqual(_third.AsSpan(0, data));
        if (block.State == BlockState.Good && (closest > 8 * first.Length / NoiseShare || (isCorrected && !isDataBacked)))
        {
            throw new NandContactException(
                walk.At(block.Block, page), "three reads of the page all differ. Check the clip, the wiring, the supply and the clock.");
        }

        for (int index = 0; index < first.Length; index++)
        {
            first[index] = (byte)((first[index] & second[index]) | (_third[index] & (first[index] | second[index])));
        }
    }
}
