namespace NandGen;

/// <summary>A failure of a chip or of its use. The message names the part, operation, address and status.</summary>
public class NandException : Exception
{
    /// <summary>Describes a failure.</summary>
    /// <param name="context">Where it happened.</param>
    /// <param name="cause">What went wrong and what to do, as a sentence that follows a colon.</param>
    /// <param name="innerException">The failure that led to this one.</param>
    public NandException(NandContext context, string cause, Exception? innerException = null)
        : base($"{context}: {cause}", innerException) =>
        (Part, Operation, Block, Page, Status) = context;

    /// <summary>The part's name.</summary>
    public string Part { get; }

    /// <summary>The driver method that failed.</summary>
    public string Operation { get; }

    /// <summary>The block, if the operation has one.</summary>
    public int? Block { get; }

    /// <summary>The page in <see cref="Block"/>, if the operation has one.</summary>
    public int? Page { get; }

    /// <summary>The status byte that showed the failure, if one did.</summary>
    public byte? Status { get; }
}
