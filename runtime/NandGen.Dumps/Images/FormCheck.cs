using NandGen.Detection;

namespace NandGen.Dumps.Images;

/// <summary>Holds a file to the form that it is said to have: data, or this chip's pages with their spare bytes.</summary>
internal static class FormCheck
{
    /// <summary>What shows the file to be a raw dump, of whatever pages, or null.</summary>
    public static RawSigns? FindRawSigns(ImageFile file, PageDeviceInfo chip, CancellationToken cancellation)
    {
        if (HexDump.IsText(file.Reopen()))
        {
            return null;
        }

        // The search takes a second, which the usual file is spared: whole blocks of data, and no whole raw pages of any size.
        bool mayBeRawPages = PageSize.Common.Append(SizeOf(chip)).Any(size => size.Spare > 0 && file.Length % size.Raw == 0);
        DumpForm? striped = SpareStripes.Find(file, SizeOf(chip));
        if (striped is null && !mayBeRawPages && file.Length % chip.BlockBytes == 0)
        {
            return null;
        }

        RawSigns? signs = RawDumpCheck.Recognise(file.Reopen(), chip.SpareBytes > 0 ? SizeOf(chip) : null, cancellation);
        return signs is null && striped is not null ? new RawSigns(SizeOf(chip), striped, Layout: null) : signs;
    }

    /// <summary>Whether the file is a dump that could go on the chip as it is.</summary>
    public static bool IsChipsOwn(RawSigns? signs, PageDeviceInfo chip) =>
        signs is not null && signs.Size == SizeOf(chip) && DescribeForm(signs.Form) is null;

    public static void RequireStatedForm(ImageFile file, RawSigns? signs, PageDeviceInfo chip, bool hasSpare)
    {
        if (HexDump.IsText(file.Reopen()))
        {
            throw file.Refusal(ImageFault.OtherForm, "is a dump as hex text, and not the bytes themselves.");
        }

        if (signs is null)
        {
            return;
        }

        if (signs.Size != SizeOf(chip))
        {
            throw file.Refusal(
                ImageFault.OtherForm, $"is a raw dump of pages of {signs.Size} bytes, but {chip.Name} has pages of {SizeOf(chip)}.");
        }

        if (DescribeForm(signs.Form) is { } form)
        {
            throw file.Refusal(ImageFault.OtherForm, $"is a raw dump {form}, so its bytes are not those of the chip.");
        }

        if (!hasSpare)
        {
            throw file.Refusal(ImageFault.RawDump, "is a raw dump: each page is followed by its spare bytes.");
        }
    }

    public static void RequireWholePages(ImageFile file, PageDeviceInfo chip, RangeWriteOptions options)
    {
        int pageBytes = options.HasSpare ? chip.RawPageBytes : chip.PageBytes;
        long leftOver = file.Length % pageBytes;
        if (leftOver == 0 || (options.PadsLastPage && !options.HasSpare))
        {
            return;
        }

        string finding = $"has {file.Length} bytes, which are no whole number of {pageBytes}-byte pages; {leftOver} are left over.";
        if (options.HasSpare)
        {
            throw new InvalidDataException($"{file.Name} {finding} With spare bytes, only whole pages are written.");
        }

        throw file.Refusal(ImageFault.ShortPage, finding);
    }

    private static PageSize SizeOf(PageDeviceInfo chip) => new(chip.PageBytes, chip.SpareBytes);

    private static string? DescribeForm(DumpForm form) => form switch
    {
        { HeaderBytes: > 0 } => $"behind a header of {Words.Counted(form.HeaderBytes, "byte")}",
        { Length: not null } => "with a trailer",
        { IsInverted: true } => "with every bit inverted",
        { SwappedWordBytes: > 0 } => "with the bytes of each word swapped",
        _ => null,
    };
}
