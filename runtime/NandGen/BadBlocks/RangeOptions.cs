using NandGen.CompilerServices;

namespace NandGen;

/// <summary>What a read puts in the place of a bad block. These are nanddump's <c>--bb</c> choices.</summary>
public enum BadBlockHandling
{
    /// <summary>Nothing: later data moves up, as it moved on when it was written.</summary>
    Skip,

    /// <summary>FFh, so that offsets in the stream are those of the chip.</summary>
    Pad,

    /// <summary>Whatever the block holds.</summary>
    Dump,
}

/// <summary>What reads and writes of a <see cref="BlockRange"/> share. Offsets and lengths count data bytes, never spare bytes.</summary>
public abstract record RangeOptions
{
    private protected RangeOptions()
    {
    }

    /// <summary>Where to begin, from the start of the range: a whole number of pages. In a bad block it moves on by whole blocks.</summary>
    [Usage("min=0 whole=pages fits")]
    public long Offset { get; init; }

    /// <summary>Whether <see cref="Offset"/> counts only good blocks, as with nanddump's <c>--skip-bad-blocks-to-start</c>.</summary>
    public bool OffsetSkipsBadBlocks { get; init; }

    /// <summary>How much to move. Without it, a read goes to the end of the range and a write to the end of its stream.</summary>
    [Usage("min=0 fits")]
    public long? Length { get; init; }

    /// <summary>Whether to use no ECC of any kind, as with <c>-n</c> of nanddump and nandwrite.</summary>
    [Usage("alike=alone")]
    public bool IsRaw { get; init; }

    /// <summary>
    /// Whether each page in the stream is followed by its spare bytes, as with <c>-o</c>. Only whole pages are moved then.
    /// </summary>
    [Usage("alike form")]
    public bool HasSpare { get; init; }

    /// <summary>
    /// Whether to pass over a marked block even if its mark looks like data. Otherwise, without a table, such a block throws
    /// <see cref="NandFalseMarkException"/> before anything is read or erased.
    /// </summary>
    public bool TrustsMarks { get; init; }
}

/// <summary>How <see cref="BlockRange.Read"/> works. The default gives corrected data, without the bad blocks.</summary>
public sealed record RangeReadOptions : RangeOptions
{
    /// <summary>What stands in the place of a bad block.</summary>
    [Usage("form=KeepsOffsets")]
    public BadBlockHandling BadBlocks { get; init; }

    /// <summary>Whether a page that cannot be corrected is passed on as it was read, and listed. Otherwise it throws.</summary>
    [Usage("tells=UncorrectablePages,Blocks")]
    public bool ContinuesPastUncorrectable { get; init; }

    /// <summary>
    /// Whether each block is read twice, which also catches a loss of contact that passes. A page whose reads differ is read a third
    /// time, and each bit is taken from the majority.
    /// </summary>
    public bool Verifies { get; init; }

    /// <summary>
    /// Whether a raw read with spare bytes keeps the bit flips of a part that <see cref="ChipInfo.HidesParity"/>. Otherwise the chip
    /// corrects what it can, since the dump holds no parity that could do so later.
    /// </summary>
    public bool KeepsFlips { get; init; }
}

/// <summary>How <see cref="BlockRange.Write"/> works. The default erases, programs with ECC, verifies, and skips bad blocks.</summary>
public sealed record RangeWriteOptions : RangeOptions
{
    /// <summary>
    /// Whether each block is erased before it is programmed, in which case <see cref="RangeOptions.Offset"/> must be a whole number
    /// of blocks. Otherwise the pages are added to erased ones, and it is checked that they are.
    /// </summary>
    [Usage("aligns=Offset")]
    public bool Erases { get; init; } = true;

    /// <summary>Whether each block is read back and compared.</summary>
    public bool Verifies { get; init; } = true;

    /// <summary>Whether pages that are all FFh get no program command, as UBI needs and as with nandwrite's <c>-k</c>.</summary>
    [Usage("needed-for=UBI")]
    public bool SkipsBlankPages { get; init; }

    /// <summary>Whether a last page that is short is filled with FFh. Otherwise, and always with spare bytes, it is refused.</summary>
    public bool PadsLastPage { get; init; } = true;

    /// <summary>
    /// Whether the stream has a block for every block of the chip, bad ones too, as <see cref="BadBlockHandling.Pad"/> and
    /// <see cref="BadBlockHandling.Dump"/> give. No data moves then: a block of data that falls on a bad or failing block throws.
    /// </summary>
    [Usage("form")]
    public bool KeepsOffsets { get; init; }

    /// <summary>
    /// Whether marked blocks are erased and written like the others, as with nandwrite's <c>-N</c>. Their marks are lost for ever.
    /// </summary>
    [Usage("destroys")]
    public bool DestroysMarks { get; init; }

    /// <summary>Whether the range's good blocks behind the data are erased too, so that a partition keeps nothing older.</summary>
    [Usage("needs=Erases")]
    public bool ErasesRest { get; init; }

    /// <summary>
    /// The size of the groups, counted from the range's first block, in which bad blocks are passed over, as with nandwrite's <c>-b</c>.
    /// A block that fails then stops the write, since its group holds data already.
    /// </summary>
    [Usage("min=1")]
    public int GroupBlocks { get; init; } = 1;
}
