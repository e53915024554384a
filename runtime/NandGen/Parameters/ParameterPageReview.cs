using System.Numerics;
using static System.FormattableString;

namespace NandGen;

/// <summary>Puts into words what is wrong with a parameter page.</summary>
internal static class ParameterPageReview
{
    public static string ExplainRefusal(ReadOnlySpan<byte> copies)
    {
        if (copies.IsEmpty)
        {
            return "There are no bytes to read a parameter page from.";
        }

        if (IdPattern.IsSilence(copies))
        {
            return Invariant($"Every byte is {copies[0]:X2}h: the chip has no parameter page, or did not answer.");
        }

        foreach (ParameterPageLayout layout in ParameterPageLayout.All)
        {
            if (layout.CountSignatureBytes(copies) < RedundantCopies.SignatureBytesOfDamagedCopy)
            {
                continue;
            }

            if (copies.Length < layout.Length)
            {
                return Invariant($"The parameter page is cut short: it has {copies.Length} of its {layout.Length} bytes.");
            }

            ReadOnlySpan<byte> first = copies[..layout.Length];
            if (!layout.CrcHolds(first))
            {
                string others = (copies.Length / layout.Length) switch
                {
                    1 => "There is no other copy.",
                    2 => "The second copy fails too.",
                    _ => "The other copies and their majority fail too.",
                };
                (ushort stored, ushort computed) = (ParameterPageLayout.StoredCrc(first), ParameterPage.ComputeCrc(first[..^2]));
                return Invariant(
                    $"The parameter page is damaged: it stores the CRC {stored:X4}h, but its bytes give {computed:X4}h. {others}");
            }
        }

        string start = SpacedHex.Format(copies[..Math.Min(copies.Length, RedundantCopies.SignatureBytes)]);
        return $"This is no parameter page: it begins with {start}, not with ONFI (4F 4E 46 49) or JESD (4A 45 53 44).";
    }

    /// <summary>Why the page's sizes cannot be represented, if they cannot.</summary>
    public static string? FindImpossibleSize(ParameterPage page) =>
        (page.PageBytes | page.PagesPerBlock | page.BlocksPerLun) < 0
            || (System.Numerics.BigInteger)page.Blocks * page.PagesPerBlock * page.PageBytes > long.MaxValue
            ? "The parameter page's CRC holds, but no chip has its geometry: " + Invariant(
                $"{(uint)page.PageBytes} bytes a page, {(uint)page.PagesPerBlock} pages a block, {(uint)page.BlocksPerLun} blocks a LUN.")
            : null;

    public static IEnumerable<string> FindOddities(ParameterPage page)
    {
        if (page.CopyIndex != 0)
        {
            yield return page.CopyIndex is int index
                ? Invariant($"The first copy is damaged; copy {index}, counted from 0, was used.")
                : "Every copy is damaged; their bitwise majority was used.";
        }

        if (page.Revision is null)
        {
            yield return Invariant($"The revision field is {page.RevisionBits:X4}h, which names no known revision of the standard.");
        }

        if (page.CapacityBytes == 0)
        {
            yield return "The page size, the pages in a block, the blocks or the LUNs are zero.";
        }
        else if (!BitOperations.IsPow2(page.PageBytes))
        {
            yield return Invariant($"The page size, {page.PageBytes} bytes, is no power of two.");
        }

        if (page.PartialPageBytes > page.PageBytes)
        {
            yield return Invariant($"A partial page of {page.PartialPageBytes} bytes is larger than the page of {page.PageBytes}.");
        }

        if (page.BytesWithExtendedPage > 0 && page.ExtendedBytes.IsEmpty)
        {
            yield return Invariant($"The extended page, which ends at byte {page.BytesWithExtendedPage}, is missing or damaged.")
                + (page.EccStepBytes == 0 ? " Without it the ECC need is unknown." : "");
        }
    }
}
