using NandGen.Ecc;

namespace NandGen.Dumps.Decoding;

/// <summary>What is wrong with a page beyond what ECC says.</summary>
[Flags]
internal enum PageFaults
{
    None = 0,

    /// <summary>It is one byte throughout, spare and all, which no layout writes.</summary>
    Constant = 1,

    /// <summary>Several reads correct to different data.</summary>
    Disputed = 2,

    /// <summary>It corrects, but so might a page of another layout.</summary>
    MaybeMiscorrected = 4,

    /// <summary>It holds data where its layout has no field.</summary>
    DataLeftOut = 8,

    /// <summary>It holds data in its layout's <see cref="DumpLayout.SwapWitness"/>.</summary>
    WitnessWritten = 16,
}

/// <summary>What became of one page.</summary>
internal record struct DecodedPage(PageAttempt Attempt, PageFaults Faults)
{
    public readonly bool IsLost => !Attempt.IsRight || Has(PageFaults.Constant | PageFaults.Disputed | PageFaults.MaybeMiscorrected);

    /// <summary>Whether it holds data that is right.</summary>
    public readonly bool HoldsData => Attempt.IsWritten && !IsLost;

    public readonly bool Has(PageFaults any) => (Faults & any) != 0;
}

/// <summary>Whether a block is bad, and who says so.</summary>
/// <param name="State">Its state.</param>
/// <param name="Grade">How much its markers look like a mark. A table's word is firm.</param>
/// <param name="IsListed">Whether a table calls it bad.</param>
internal readonly record struct BlockGrade(BlockState State, MarkGrade Grade, bool IsListed);

/// <summary>What decoding found in one block.</summary>
internal sealed class DecodedBlock
{
    public required BlockResult Result { get; set; }

    public required BlockGrade Grade { get; init; }

    public required int Pages { get; init; }

    public int ErasedPages { get; set; }

    public int CorrectedPages { get; set; }

    public int CorrectedBits { get; set; }

    /// <summary>The pages that the first of several reads could not have given by itself.</summary>
    public int RescuedPages { get; set; }

    public int DisputedPages { get; set; }

    /// <summary>The lost pages that are one constant byte.</summary>
    public int ConstantPages { get; set; }

    /// <summary>The byte of the last of those.</summary>
    public byte ConstantByte { get; set; }

    /// <summary>Whether every page is zeros, as a maker may leave a bad block.</summary>
    public bool IsZeroed { get; set; }

    /// <summary>The pages that hold data where their layout has no field.</summary>
    public int PagesWithDataLeftOut { get; set; }

    /// <summary>Whether its pages have their layout's codewords, but differ from it in moving a byte off the marker.</summary>
    public bool SwapsOtherwise { get; set; }

    /// <summary>The layouts of its pages, but for the dump's main one.</summary>
    public List<PageLayout>? OtherLayouts { get; set; }

    /// <summary>The written pages that fit so badly that they may be in a layout which is not yet known.</summary>
    public List<int>? StrangePages { get; set; }
}
