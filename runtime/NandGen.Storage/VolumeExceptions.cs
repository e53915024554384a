namespace NandGen.Storage;

/// <summary>A volume cannot be opened or used. As such, it means that one is there, but is damaged, newer or elsewhere.</summary>
/// <param name="context">Where it happened.</param>
/// <param name="cause">What is wrong.</param>
/// <param name="innerException">The failure that led to this one.</param>
public class NandVolumeException(NandContext context, string cause, Exception? innerException = null)
    : NandException(context, cause, innerException);

/// <summary>The blocks hold no volume: they are blank, or hold something else.</summary>
/// <param name="context">Where it happened.</param>
/// <param name="cause">What was found.</param>
public sealed class NandVolumeNotFoundException(NandContext context, string cause) : NandVolumeException(context, cause)
{
    /// <summary>Whether no block's first page holds anything, but for what a format that was cut short has left.</summary>
    internal bool IsBlank { get; init; }
}

/// <summary>A write or a transaction does not fit. The volume is as it was before.</summary>
/// <param name="context">Where it happened.</param>
/// <param name="cause">What did not fit.</param>
public sealed class NandVolumeFullException(NandContext context, string cause) : NandVolumeException(context, cause);

/// <summary>The volume takes no writes, because it was mounted so or has run out of spare blocks. It can still be read.</summary>
/// <param name="context">Where it happened.</param>
/// <param name="cause">Why.</param>
public sealed class NandVolumeReadOnlyException(NandContext context, string cause) : NandVolumeException(context, cause);
