namespace NandGen.Dumps.Decoding;

/// <summary>Decodes the pages of a block of a dump that has several layouts, each in the one for which it gives most evidence.</summary>
/// <remarks>
/// Slight evidence misleads. A Hamming layout corrects every other sector whose parity was never written, and parity of one repeated
/// byte, as zeros often have, counts as no evidence. So a page that several layouts may claim goes with the rest of its block.
/// </remarks>
internal sealed class LayoutPicker(PageDecoder decoder)
{
    /// <summary>A page that gives this much evidence is tried in no other layout.</summary>
    public const int AmpleBits = 64;

    private const int MostSlightBits = 24;

    /// <summary>How well a layout fits a page that proves none, from worst to best.</summary>
    private enum Fit
    {
        None,
        CorrectedWithEvidence,
        Flawless,
        Zeros,
        FlawlessWithEvidence,
    }

    /// <summary>Fills the block's output and attempts.</summary>
    /// <param name="layouts">The layouts, the main one first.</param>
    /// <param name="block">The block.</param>
    /// <param name="inspect">Is called for each page while the decoder holds its final attempt.</param>
    public void Decode(DumpLayout[] layouts, in BlockPages block, PageInspector inspect)
    {
        int[] pagesIn = new int[layouts.Length];
        List<int> unproved = [];
        int likeliest = 0;
        for (int page = 0; page < block.Count; page++)
        {
            if (FindProved(layouts, likeliest, block, page, out PageAttempt attempt) is int proved)
            {
                likeliest = proved;
                pagesIn[proved]++;
                inspect(block, page, attempt);
            }
            else
            {
                unproved.Add(page);
            }
        }

        IEnumerable<int> inUse = Enumerable.Range(0, layouts.Length).Where(index => pagesIn[index] > 0);
        DumpLayout[] ofBlock = [.. inUse.OrderByDescending(index => pagesIn[index]).Select(index => layouts[index])];
        foreach (int page in unproved)
        {
            inspect(block, page, DecodeUnproved(layouts, ofBlock, block, page));
        }
    }

    private static bool IsZeros(PageAttempt attempt, ReadOnlySpan<byte> output) =>
        attempt.IsWritten && !output[..attempt.Layout.DataBytes].ContainsAnyExcept((byte)0);

    private int? FindProved(DumpLayout[] layouts, int likeliest, in BlockPages block, int page, out PageAttempt attempt)
    {
        attempt = Decode(layouts[likeliest], block, page);
        if (attempt.Ecc is { IsErased: true, BitFlips: 0 })
        {
            return null;
        }

        double most = decoder.Evidence();

        // A weaker code may share the codewords, and is more easily misled by flips.
        if (attempt.IsRight && most >= AmpleBits && 2 * attempt.Ecc.BitFlips <= layouts[likeliest].Layout.Strength)
        {
            return likeliest;
        }

        int best = likeliest;
        int fitting = attempt.IsWritten ? 1 : 0;
        bool isZerosInSome = IsZeros(attempt, block.Output(page));
        for (int index = 0; index < layouts.Length; index++)
        {
            if (index == likeliest)
            {
                continue;
            }

            attempt = Decode(layouts[index], block, page);
            fitting += attempt.IsWritten ? 1 : 0;
            isZerosInSome |= IsZeros(attempt, block.Output(page));
            if (decoder.Evidence() is double evidence && evidence > most)
            {
                most = evidence;
                best = index;
            }
        }

        if (most == 0)
        {
            return null;
        }

        attempt = DecodeUnlessLast(attempt, layouts[best], block, page);
        bool hasRival = (fitting > 1 && attempt.Ecc.BitFlips > 0) || (isZerosInSome && !IsZeros(attempt, block.Output(page)));
        bool isProved = most > MostSlightBits || (attempt.IsRight && !hasRival);
        return isProved ? best : null;
    }

    // The block's own layouts come in the order of their pages in it, most first.
    private PageAttempt DecodeUnproved(DumpLayout[] layouts, DumpLayout[] ofBlock, in BlockPages block, int page)
    {
        DumpLayout best = ofBlock.Length > 0 ? ofBlock[0] : layouts[0];
        PageAttempt attempt = Decode(best, block, page);
        if (attempt.IsRight && (ofBlock.Length == 1 || attempt.Ecc.IsErased))
        {
            return attempt;
        }

        DumpLayout[] candidates = attempt.IsRight && ofBlock.Length > 0 ? ofBlock : layouts;
        Fit bestFit = Fit.None;
        foreach (DumpLayout layout in candidates)
        {
            attempt = DecodeUnlessLast(attempt, layout, block, page);
            if (FitOf(attempt, block.Output(page)) is var fit && fit > bestFit)
            {
                bestFit = fit;
                best = layout;
            }
        }

        return DecodeUnlessLast(attempt, best, block, page);
    }

    private Fit FitOf(PageAttempt attempt, ReadOnlySpan<byte> output)
    {
        // A strong code takes any nearly blank page for a blank one with flips.
        if (!attempt.IsWritten)
        {
            return Fit.None;
        }

        bool isFlawless = attempt.Ecc.BitFlips == 0;
        bool hasEvidence = decoder.Evidence() > 0;
        if (isFlawless && hasEvidence)
        {
            return Fit.FlawlessWithEvidence;
        }

        if (IsZeros(attempt, output))
        {
            return Fit.Zeros;
        }

        if (isFlawless)
        {
            return Fit.Flawless;
        }

        return hasEvidence ? Fit.CorrectedWithEvidence : Fit.None;
    }

    private PageAttempt DecodeUnlessLast(PageAttempt last, DumpLayout layout, in BlockPages block, int page) =>
        last.Layout == layout ? last : Decode(layout, block, page);

    private PageAttempt Decode(DumpLayout layout, in BlockPages block, int page) =>
        decoder.Decode(layout, block.NumberOf(page), block.Raw(page), block.Output(page));
}
