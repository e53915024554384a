using System.Runtime.CompilerServices;
using NandGen.CompilerServices;
using NandGen.Ecc;

namespace NandGen;

/// <summary>
/// Stores a tag beside a page in only those free spare bytes that ECC covers. On many parts the first free bytes lie outside ECC, where a
/// flip changes a tag without any sign. A part has <see cref="ChipInfo.ProtectedSpareBytes"/> of the safe ones, which may be none.
/// </summary>
public static class ProtectedSpare
{
    private static readonly ConditionalWeakTable<PageLayout, int[]> Places = [];

    /// <summary>Programs a page with ECC, and a tag under the same ECC.</summary>
    /// <param name="chip">The driver.</param>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="data">The page's data.</param>
    /// <param name="tag">At most <see cref="ChipInfo.ProtectedSpareBytes"/> bytes.</param>
    /// <exception cref="ArgumentException">The tag is longer than the part can protect.</exception>
    [ActsAs(nameof(INandChip.ProgramPage))]
    public static void ProgramPageProtected(this INandChip chip, int block, int page, ReadOnlySpan<byte> data, ReadOnlySpan<byte> tag)
    {
        int[] places = PlacesFor(chip, tag);
        Span<byte> free = stackalloc byte[chip.Info.Layout.FreeBytes];
        free.Fill(0xFF);
        for (int index = 0; index < tag.Length; index++)
        {
            free[places[index]] = tag[index];
        }

        chip.ProgramPage(block, page, data, free);
    }

    /// <summary>Reads and corrects a page, and the tag that <see cref="ProgramPageProtected"/> stored with it.</summary>
    /// <param name="chip">The driver.</param>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="data">Filled with the page's data.</param>
    /// <param name="tag">Filled with the tag; at most <see cref="ChipInfo.ProtectedSpareBytes"/> bytes.</param>
    /// <returns>What was corrected.</returns>
    /// <exception cref="NandUncorrectableException">The page holds more flips than the code corrects.</exception>
    [ActsAs(nameof(INandChip.ReadPage))]
    public static EccResult ReadPageProtected(this INandChip chip, int block, int page, Span<byte> data, Span<byte> tag)
    {
        int[] places = PlacesFor(chip, tag);
        Span<byte> free = stackalloc byte[chip.Info.Layout.FreeBytes];
        EccResult result = chip.ReadPage(block, page, data, free);
        for (int index = 0; index < tag.Length; index++)
        {
            tag[index] = free[places[index]];
        }

        return result;
    }

    /// <summary>The index among the free bytes of each protected one.</summary>
    private static int[] PlacesFor(INandChip chip, ReadOnlySpan<byte> tag)
    {
        ArgumentNullException.ThrowIfNull(chip);
        Require.Length(tag.Length, 0, chip.Info.ProtectedSpareBytes, nameof(tag));
        return Places.GetValue(chip.Info.Layout, static layout =>
        {
            List<int> free = [.. layout.Free.Columns()];
            return [.. Enumerable.Range(0, layout.Steps.Count).SelectMany(step => layout.ProtectedFreeOf(step).Columns()).Select(
                column => free.IndexOf(column))];
        });
    }
}
