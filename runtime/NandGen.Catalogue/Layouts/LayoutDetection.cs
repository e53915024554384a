using NandGen.Ecc;

namespace NandGen;

/// <summary>What is known of a dump before detection.</summary>
public sealed record DetectionOptions
{
    /// <summary>The data bytes in a page.</summary>
    public int? PageBytes { get; init; }

    /// <summary>The spare bytes that the dump has for a page.</summary>
    public int? SpareBytes { get; init; }

    /// <summary>The only family to try, with any parameters that are known. No unknown code is looked for.</summary>
    public string? Layout { get; init; }

    /// <summary>The number in the chip of the dump's first page, on which a scrambler's seeds depend.</summary>
    public int FirstPage { get; init; }

    /// <summary>
    /// Whether to look for a header, swapped words and inverted bits too. The caller must then undo <see cref="LayoutDetection.Form"/>.
    /// </summary>
    internal bool FindsForm { get; init; }

    /// <summary>The swap of the data's words that the caller knows of, and will undo.</summary>
    internal int SwappedDataWordBytes { get; init; }

    /// <summary>The only kind of code to try.</summary>
    internal EccAlgorithm? Algorithm { get; init; }

    internal Detection.Effort Effort { get; init; }
}

/// <summary>What a dump's data proves of its layout, and what it leaves open.</summary>
public sealed record LayoutDetection
{
    /// <summary>The layout, or null if none is proved. Its <see cref="PageLayout.Map"/> has the name and the chip's sizes.</summary>
    public PageLayout? Layout { get; init; }

    /// <summary>The family of <see cref="Layout"/>, or null if its code was recovered from the data.</summary>
    public LayoutFamilyInfo? Family { get; init; }

    /// <summary>The layouts of other pages, such as those of boot blocks.</summary>
    public IReadOnlyList<PageLayout> OtherLayouts { get; init; } = [];

    /// <summary>The data bytes in the chip's page, or 0 if they are not known.</summary>
    public int PageBytes { get; init; }

    /// <summary>The spare bytes that the dump has for a page.</summary>
    public int SpareBytes { get; init; }

    /// <summary>The pages in a block, if the content shows them.</summary>
    public int? PagesPerBlock { get; init; }

    /// <summary>Whether the content proves that the dump has no spare bytes, so that it is the data already.</summary>
    public bool IsDataOnly { get; init; }

    /// <summary>The findings, as sentences. Without a layout they say why there is none.</summary>
    public IReadOnlyList<string> Evidence { get; init; } = [];

    /// <summary>What was assumed because the dump cannot show it.</summary>
    public IReadOnlyList<string> Guesses { get; init; } = [];

    /// <summary>Reasons to think that the decoded bytes may not be the data, though every ECC sector corrects.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    /// <summary>How well the page size suits the dump, or null if no layout is proved.</summary>
    internal Detection.PageFit? Fit { get; init; }

    /// <summary>The form in which the file has these pages. Its header is shorter than a page, and a trailer is not looked for.</summary>
    internal DumpForm Form { get; init; } = DumpForm.Plain;
}
