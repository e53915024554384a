namespace NandGen.Dumps;

/// <summary>Why a file is not written. Each has its own remedy.</summary>
public enum ImageFault
{
    /// <summary>Its last page is short, and <see cref="RangeWriteOptions.PadsLastPage"/> is not set. Nothing overrules this.</summary>
    ShortPage,

    /// <summary>It is a raw dump, but was given as data.</summary>
    RawDump,

    /// <summary>It was given for fresh ECC, but its own parity shows that its bytes are not yet the data.</summary>
    NeedsCorrection,

    /// <summary>It is a dump of other pages than the chip's, or has a header, swapped bytes or the like. Decode it first.</summary>
    OtherForm,

    /// <summary>It was given with spare bytes, but nothing shows that it has any.</summary>
    NoRawDump,

    /// <summary>It was given as raw, but its pages lack the parity that the chip needs.</summary>
    NoParity,

    /// <summary>It comes from a failed reader, or has pages that cannot be corrected.</summary>
    Damaged,

    /// <summary>It includes its chip's bad blocks, but its offsets are not kept.</summary>
    HoldsBadBlocks,

    /// <summary>It is a UBI image that Linux would not attach on this chip.</summary>
    OtherUbi,

    /// <summary>It is a UBI image, and the rest of an older one would stay beside it.</summary>
    OlderUbi,

    /// <summary>The bad blocks of the chip differ from those that the file allows for, so that the board would not find its data.</summary>
    NeedsPartitions,

    /// <summary>Its partitions have moved already, or have holes, since it does not show where its chip had bad blocks.</summary>
    AlreadyShifted,

    /// <summary>The chip's other partitions are in another page layout than the one that it would be written in.</summary>
    OtherLayout,
}

/// <summary>A file would be stored wrongly. Nothing was changed. <see cref="ImageOptions.IsTakenAsItIs"/> overrules this.</summary>
/// <param name="fault">The kind of mistake.</param>
/// <param name="message">Sentences that name the file and the evidence.</param>
public sealed class ImageRefusedException(ImageFault fault, string message) : Exception(message)
{
    /// <summary>The kind of mistake.</summary>
    public ImageFault Fault { get; } = fault;
}
