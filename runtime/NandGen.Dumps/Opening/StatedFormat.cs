using NandGen.Detection;
using NandGen.Ecc;

namespace NandGen.Dumps.Opening;

/// <summary>Works out what options say of a dump's format, with no look at its pages.</summary>
internal static class StatedFormat
{
    private const int MaxBlockBytes = 32 << 20;
    private const int SmallestPage = 512;

    /// <summary>Fills in the sizes that the layout, the part or the family has, and refuses impossible ones.</summary>
    public static DumpOptions WithImpliedSizes(DumpOptions options)
    {
        LayoutFamilyInfo? family = options.Ecc.Named?.Family;
        PageLayout? layout = options.Layout;
        int? layoutsSpare = layout?.RawPageBytes - layout?.ChipPageBytes;
        DumpOptions full = options with
        {
            PageBytes = layout?.ChipPageBytes ?? options.PageBytes ?? options.Part?.PageBytes ?? family?.PageBytes,
            SpareBytes = layoutsSpare ?? options.SpareBytes ?? options.Part?.SpareBytes ?? family?.SpareBytes,
            PagesPerBlock = options.PagesPerBlock ?? options.Part?.PagesPerBlock,
        };
        if (full.PageBytes is < 256 or > 1 << 16 || full.SpareBytes is < 0 or > 1 << 14)
        {
            throw new ArgumentException(
                $"A page has 256 to 65536 data bytes and at most 16384 spare bytes, not {full.PageBytes}+{full.SpareBytes}.");
        }

        if (full.PagesPerBlock is < 1 or > 2048 || options.PagesPerBlock * full.PageBytes > MaxBlockBytes)
        {
            throw new ArgumentException($"A block has 1 to 2048 pages and at most 32 MiB, not {full.PagesPerBlock} pages.");
        }

        return full;
    }

    /// <summary>Adds the sizes that a console's text shows.</summary>
    public static DumpOptions WithSizesOf(DumpOptions options, string name, HexDump? text)
    {
        if (text is not { PageBytes: int page, SpareBytes: int spare })
        {
            return options;
        }

        if ((options.PageBytes ?? page) != page || (options.SpareBytes ?? spare) != spare)
        {
            throw new InvalidDataException($"{name} has pages of {page}+{spare} bytes, unlike those that the options give.");
        }

        return options with { PageBytes = page, SpareBytes = spare };
    }

    public static void RequirePossible(DumpForm form)
    {
        RequireWordSize(form.SwappedWordBytes);
        RequireWordSize(form.SwappedDataWordBytes);
        if (form.HeaderBytes < 0 || form.Length < 1)
        {
            throw new ArgumentException("A header has 0 bytes or more, and the pages after it have 1 or more.");
        }
    }

    public static void RequireWordSize(int bytes)
    {
        if (bytes is not (0 or 2 or 4))
        {
            throw new ArgumentException($"Words whose bytes are swapped have 2 or 4 of them, not {bytes}.");
        }
    }

    /// <summary>Whether the options leave nothing of the layout to detection.</summary>
    public static bool IsComplete(DumpOptions options)
    {
        if (options.Layout is not null)
        {
            return true;
        }

        if (options.Ecc.Named is { } named)
        {
            return named.IsComplete && options is { PageBytes: not null, SpareBytes: not null, DetectsLayout: false };
        }

        return options.SpareBytes == 0 || (!options.DetectsLayout && (options.Part is not null || !options.Ecc.IsEmpty));
    }

    /// <summary>The format that options with their implied sizes state.</summary>
    public static DumpFormat Choose(DumpOptions options)
    {
        int? pageBytes = options.SpareBytes == 0 ? options.PageBytes ?? SmallestPage : options.PageBytes;
        if (pageBytes is not int page || options.SpareBytes is not int spare)
        {
            throw new ArgumentException("Name the part, or give the sizes of a page and of its spare.");
        }

        if (options is { Layout: null, Part: null, Ecc.IsEmpty: true } && spare > 0)
        {
            throw new ArgumentException("Give the board's layout or its ECC, or name the part.");
        }

        int pagesPerBlock = options.PagesPerBlock ?? new PageSize(page, spare).UsualPagesPerBlock;
        ChosenLayout chosen = options.Layout is { } given
            ? new ChosenLayout(given, [])
            : options.Ecc.Resolve(options.Part, page, spare, pagesPerBlock);
        List<DumpWarning> warnings = [.. chosen.Warnings.Select(message => DumpWarning.Note(DumpWarningKind.Layout, message))];
        if (!chosen.Layout.HasHostCode && spare > 0 && options is { Part: { } part, Layout: null, Ecc.Algorithm: null })
        {
            string cause = part.Ecc.OnDieLayout is null ? "by a code that its maker keeps secret" : "but the dump does not show that code";
            warnings.Add(DumpWarning.Note(
                DumpWarningKind.OnDieEcc, $"{part.Name} corrects its own pages, {cause}, so nothing is checked or corrected."));
        }

        return new DumpFormat(chosen.Layout, pagesPerBlock) { Part = options.Part, Warnings = warnings };
    }

    /// <summary>Refuses a dump whose size fits no whole number of pages, and says what would fit.</summary>
    public static void RequireWholePages(string name, long bytes, DumpFormat format)
    {
        if (bytes == 0)
        {
            throw new InvalidDataException($"{name} is empty.");
        }

        long leftOver = bytes % format.RawPageBytes;
        if (leftOver != 0)
        {
            throw new InvalidDataException(
                $"{name}: its {bytes} bytes are no whole number of {format.RawPageBytes}-byte pages; {leftOver} are left over. "
                + ExplainSize(bytes, format));
        }
    }

    private static string ExplainSize(long bytes, DumpFormat format)
    {
        PageSize[] fitting = [.. PageSize.Common.Where(size => bytes % size.Raw == 0)];
        if (fitting.Length > 0)
        {
            return $"It would fit pages of {string.Join(" or ", fitting)} bytes: name another part, or give those sizes.";
        }

        return bytes % format.PageBytes == 0
            ? "It may have been read without its spare bytes."
            : "It may have a header or a trailer, or be cut short. If its layout is left to detection, its whole pages are decoded.";
    }
}
