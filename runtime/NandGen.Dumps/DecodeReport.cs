using NandGen.Ecc;

namespace NandGen.Dumps;

/// <summary>The blocks of a dump that have pages in a layout other than its main one.</summary>
/// <param name="Layout">That layout. If it holds less data than the main one, its pages are padded with FFh.</param>
/// <param name="Blocks">The blocks, in rising order.</param>
public sealed record LayoutUse(PageLayout Layout, IReadOnlyList<int> Blocks);

/// <summary>What decoding a whole dump found.</summary>
public sealed class DecodeReport
{
    internal DecodeReport()
    {
    }

    /// <summary>Whether the output is the chip's data as far as a dump can show: no page is lost, and no warning is a doubt.</summary>
    public bool IsTrusted => UncorrectablePages == 0 && !Warnings.Any(warning => warning.IsDoubt);

    /// <summary>Those of <see cref="RawDump.Warnings"/>, and then those that decoding added.</summary>
    public IReadOnlyList<DumpWarning> Warnings { get; internal init; } = [];

    /// <summary>The pages that were decoded. Those of bad blocks that were skipped or padded are not.</summary>
    public long Pages { get; internal init; }

    /// <summary>The pages that are erased.</summary>
    public long ErasedPages { get; internal init; }

    /// <summary>The pages that are right after flips were corrected.</summary>
    public long CorrectedPages { get; internal init; }

    /// <summary>The flips that were corrected.</summary>
    public long CorrectedBits { get; internal init; }

    /// <summary>The pages that the first of several reads could not have given by itself.</summary>
    public long RescuedPages { get; internal init; }

    /// <summary>The pages whose data is lost, and was passed on as read. A bad block that holds no data has none.</summary>
    public long UncorrectablePages => DamagedBlocks.Sum(block => (long)block.UncorrectablePages.Count);

    /// <summary>The blocks that are bad or have lost pages, in rising order.</summary>
    public IReadOnlyList<BlockResult> DamagedBlocks { get; internal init; } = [];

    /// <summary>The layouts of boot blocks and the like.</summary>
    public IReadOnlyList<LayoutUse> OtherLayouts { get; internal init; } = [];

    /// <summary>With <see cref="DecodeOptions.DrawsPicture"/>: the page's fields and the state of each block, as SVG.</summary>
    public string? Picture { get; internal init; }
}
