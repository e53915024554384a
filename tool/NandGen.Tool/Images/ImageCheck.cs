namespace NandGen.Tool.Images;

/// <summary>Looks at a file before it goes on a chip, for signs that it is not what the options say.</summary>
internal static class ImageCheck
{
    public const string Override = "--as-is";

    /// <summary>Refuses a file that would be stored wrongly, and gives the options that it needs.</summary>
    public static RangeWriteOptions Approve(Terminal terminal, Image image, ChipInfo chip, RangeWriteOptions options, bool isOverridden)
    {
        UbiShape? ubi = UbiShape.Find(image, chip.PageBytes, options.HasSpare ? chip.SpareBytes : 0);
        if (!isOverridden && (WrongForm(image, chip, options) ?? WrongUbi(ubi, chip) ?? UnkeptOffsets(image, chip, options)) is { } fault)
        {
            throw new UsageException($"{image.Name} {fault} To write it all the same, pass {Override}. Nothing was changed.");
        }

        if (!isOverridden && !options.HasSpare && ubi is null && image.Length % ((long)chip.PagesPerBlock * chip.RawPageBytes) == 0)
        {
            terminal.Warn($"{image.Name} has the size of whole blocks with their spare bytes. If it is a raw dump, it needs --raw.");
        }

        if (ubi is not null && !options.SkipsBlankPages)
        {
            terminal.Note($"{image.Name} holds a UBI image, so its blank pages are left unprogrammed.");
        }

        return options with { SkipsBlankPages = options.SkipsBlankPages || ubi is not null };
    }

    private static string? WrongForm(Image image, ChipInfo chip, RangeWriteOptions options) => RawPages.Find(image, chip) switch
    {
        (int page, int spare) when (page, spare) != (chip.PageBytes, chip.SpareBytes) =>
            $"is a raw dump of pages of {page}+{spare} bytes, but {chip.Name} has pages of {chip.PageBytes}+{chip.SpareBytes}. "
            + "'nandgen decode' gives its data.",
        not null when !options.HasSpare => "is a raw dump: each page is followed by its spare bytes. Pass --raw, or --oob for fresh ECC.",
        _ => null,
    };

    private static string? WrongUbi(UbiShape? ubi, ChipInfo chip) => ubi?.Mismatch(chip) is { } other
        ? $"is a UBI image for {other}, but {chip.Name} has blocks of {Numbers.Bytes((long)chip.PagesPerBlock * chip.PageBytes)} and "
            + $"pages of {chip.PageBytes} bytes. Make it again with ubinize."
        : null;

    private static string? UnkeptOffsets(Image image, ChipInfo chip, RangeWriteOptions options)
    {
        int blockBytes = chip.PagesPerBlock * chip.RawPageBytes;
        bool startsOnBlock = options.Offset % ((long)chip.PagesPerBlock * chip.PageBytes) == 0;
        List<int> marked = [];
        for (int block =
            0; options is { HasSpare: true, KeepsOffsets: false } && startsOnBlock && (long)block * blockBytes < image.Length; block++)
        {
            if (Marks.ShowBadBlock(chip.BadBlockMarker, chip.RawPageBytes, image.Read((long)block * blockBytes, blockBytes)))
            {
                marked.Add(block);
            }
        }

        return marked.Count == 0 ? null : $"includes its chip's bad blocks ({Numbers.Runs(marked)}), as --bb dumpbad gives them. "
            + "Pass --keep-offsets, or its data will shift and good blocks will be marked bad.";
    }
}
