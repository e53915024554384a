using NandGen.Ecc;

namespace NandGen.Dumps;

/// <summary>What a warning about a dump concerns.</summary>
public enum DumpWarningKind
{
    /// <summary>The choice of the layout, or what the decoded bytes mean.</summary>
    Layout,

    /// <summary>The file is not plain raw pages: see <see cref="RawDump.Form"/>.</summary>
    Form,

    /// <summary>There are no spare bytes, so nothing is checked or corrected.</summary>
    NoSpare,

    /// <summary>The chip corrects its own pages by a code that is not known, so nothing is checked or corrected.</summary>
    OnDieEcc,

    /// <summary>Most written pages cannot be corrected in the layout that was given.</summary>
    WrongLayout,

    /// <summary>The file ends within a page, or its text lacks pages.</summary>
    MissingPages,

    /// <summary>Several reads hold different data, and none has a majority.</summary>
    ReadsDisagree,

    /// <summary>Pages are one constant byte, as a reader gives that has lost the chip.</summary>
    FailedReader,

    /// <summary>So many blocks look bad that the markers are more likely something else.</summary>
    MostBlocksBad,

    /// <summary>The dump repeats itself, as when an address line is missing.</summary>
    Repeats,

    /// <summary>Linux's bad-block table lies in the dump.</summary>
    LinuxTable,

    /// <summary>The board remaps blocks by a table, so that the chip's order of blocks is not the board's.</summary>
    Remapped,

    /// <summary>The partition map.</summary>
    Partitions,
}

/// <summary>Something that the user of a dump should know.</summary>
/// <param name="Kind">What it concerns.</param>
/// <param name="Message">Whole sentences.</param>
/// <param name="IsDoubt">Whether it is a sign that the decoded bytes are not all of the chip's data, or not right.</param>
public sealed record DumpWarning(DumpWarningKind Kind, string Message, bool IsDoubt)
{
    /// <summary>With <see cref="DumpWarningKind.WrongLayout"/>: a layout in which pages that failed do correct, if one was found.</summary>
    public PageLayout? Suggestion { get; init; }

    /// <inheritdoc/>
    public override string ToString() => Message;

    internal static DumpWarning Doubt(DumpWarningKind kind, string message) => new(kind, message, IsDoubt: true);

    internal static DumpWarning Note(DumpWarningKind kind, string message) => new(kind, message, IsDoubt: false);
}
