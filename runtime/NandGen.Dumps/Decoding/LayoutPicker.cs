namespace NandGen.Dumps.Decoding;

/// <summary>Decodes the pages of a block of a dump that has several layouts, each in the one for which it gives most evidence.</summary>
internal sealed class LayoutPicker(PageDecoder decoder)
{
    /// <summary>A page that gives this much evidence is tried in no other layout.</summary>
    public const int AmpleBits = 64;

    private const int BitsToClaimFailedPage = 24;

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

        // Blank pages and pages of zeros fit many layouts, and so go with the rest of their block.
        DumpLayout usual = layouts[Array.IndexOf(pagesIn, pagesIn.Max())];
        foreach (int page in unproved)
        {
            inspect(block, page, DecodeUnproved(layouts, usual, block, page));
        }
    }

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
        for (int index = 0; index < layouts.Length; index++)
        {
            if (index == likeliest)
            {
                continue;
            }

            Decode(layouts[index], block, page);
            if (decoder.Evidence() is double evidence && evidence > most)
            {
                most = evidence;
                best = index;
            }
        }

        attempt = Decode(layouts[best], block, page);

        // A sector of a wrong Hamming layout corrects now and then, so a page that fails needs more to be claimed.
        int bitsToClaim = attempt.IsRight ? 0 : BitsToClaimFailedPage;
        return most > bitsToClaim ? best : null;
    }

    private PageAttempt DecodeUnproved(DumpLayout[] layouts, DumpLayout usual, in BlockPages block, int page)
    {
        PageAttempt attempt = Decode(usual, block, page);
        if (attempt.IsRight)
        {
            return attempt;
        }

        foreach (DumpLayout other in layouts)
        {
            // With no evidence, a correction may be chance. And a strong code takes any nearly blank page for a blank one with flips.
            attempt = Decode(other, block, page);
            bool isZeros = !block.Output(page)[..other.DataBytes].ContainsAnyExcept((byte)0);
            if (attempt.IsWritten && (attempt.Ecc.BitFlips == 0 || isZeros))
            {
                return attempt;
            }
        }

        return Decode(usual, block, page);
    }

    private PageAttempt Decode(DumpLayout layout, in BlockPages block, int page) =>
        decoder.Decode(layout, block.NumberOf(page), block.Raw(page), block.Output(page));
}
