namespace NandGen;

/// <summary>The chip could not program a page. The block should be replaced; its other pages stay readable.</summary>
/// <param name="context">Where it happened.</param>
/// <param name="cause">What went wrong.</param>
public sealed class NandProgramException(
    NandContext context, string cause = "the chip reports that the program failed. Move the block's pages and mark it bad.")
    : NandException(context, cause)
{
    /// <summary>The other plane's block, where both halves of a two-plane program failed.</summary>
    public int? SecondBlock { get; init; }
}

/// <summary>The chip could not erase a block. The block should be marked bad.</summary>
/// <param name="context">Where it happened.</param>
/// <param name="cause">What went wrong.</param>
public sealed class NandEraseException(NandContext context, string cause = "the chip reports that the erase failed. Mark the block bad.")
    : NandException(context, cause)
{
    /// <summary>The other plane's block, where both halves of a two-plane erase failed.</summary>
    public int? SecondBlock { get; init; }
}

/// <summary>The chip refused a write because of a lock or WP#. The block is not bad.</summary>
/// <param name="context">Where it happened.</param>
/// <param name="cause">What refused the write, and what to do.</param>
public sealed class NandProtectedException(NandContext context, string cause) : NandException(context, cause);

/// <summary>Data was read that ECC, or its own checksum, cannot vouch for.</summary>
/// <param name="context">Where it happened.</param>
/// <param name="cause">What went wrong.</param>
public sealed class NandUncorrectableException(
    NandContext context, string cause = "the page holds more bit flips than its ECC corrects. TryReadPage hands it back as it is.")
    : NandException(context, cause);

/// <summary>An operation would have destroyed a bad block's mark, or used the block.</summary>
/// <param name="context">Where it happened.</param>
/// <param name="cause">What went wrong.</param>
public sealed class NandBadBlockException(
    NandContext context, string cause = "the block is marked bad, and erasing it would destroy the mark. Skip it, or pass force: true.")
    : NandException(context, cause);
