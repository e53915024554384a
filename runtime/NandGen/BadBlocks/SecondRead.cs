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
        Contact.Require(walk.Pages);
        List<int> unsteady = [];
        List<int> uncorrectable = [];
        List<int> unvouched = [];
        int mostBits = 0;
        for (int index = 0; index < pages.Length / transfer.Bytes; index++)
        {
            int page = firstPage + index;
            Span<byte> bytes = pages.Slice(index * transfer.Bytes, transfer.Bytes);
            ReadOnlySpan<byte> again = _second.AsSpan(index * transfer.Bytes, transfer.Bytes);
            int bits = BitCounts.Flips(bytes, again);
            bool verdictsAgree = Fails(first, page) == Fails(second, page);
            BlockResult verdict = first;
            if (bits > 0 || !verdictsAgree)
            {
                BlockResult third = transfer.Read(first.Block, page, _third);
                Contact.Require(walk.Pages);
                Vote([bytes.ToArray(), again.ToArray(), _third], first, page).CopyTo(bytes);
                verdict = verdictsAgree ? first : third;
                unsteady.Add(page);
                mostBits = Math.Max(mostBits, bits);
            }

            if (verdict.UncorrectablePages.Contains(page))
            {
                uncorrectable.Add(page);
            }

            if (verdict.UnvouchedPages.Contains(page))
            {
                unvouched.Add(page);
            }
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

    /// <summary>The bits in which the two closest of three reads differ, within their first bytes.</summary>
    private static int FewestFlips(byte[][] reads, int bytes)
    {
        return Math.Min(Between(0, 1), Math.Min(Between(0, 2), Between(1, 2)));

        int Between(int one, int other) => BitCounts.Flips(reads[one].AsSpan(0, bytes), reads[other].AsSpan(0, bytes));
    }

    private byte[] Vote(byte[][] reads, BlockResult block, int page)
    {
        bool isTooNoisy = FewestFlips(reads, transfer.Bytes) > 8 * transfer.Bytes / NoiseShare;

        // Data that ECC vouches for must be the very same in two reads.
        bool isCorrected = transfer.Corrects && !Fails(block, page);
        bool isUnconfirmed = isCorrected && FewestFlips(reads, walk.Info.PageBytes) > 0;
        if (block.State == BlockState.Good && (isTooNoisy || isUnconfirmed))
        {
            throw new NandContactException(
                walk.At(block.Block, page), "three reads of the page all differ. Check the clip, the wiring, the supply and the clock.");
        }

        return BitCounts.Majority(reads);
    }
}
