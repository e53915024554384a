using NandGen.CompilerServices;

namespace NandGen;

/// <summary>
/// The chip has stopped answering, as it does when a clip slips or the supply fails. What was read since it last answered is
/// worthless, and what was written may not have arrived. Restore the contact, then call <see cref="INandChip.Initialize"/>.
/// </summary>
/// <param name="context">Where the loss was noticed.</param>
/// <param name="cause">How the loss showed, and what to do.</param>
/// <param name="innerException">The failure that the loss first looked like.</param>
[Usage("stops")]
public sealed class NandContactException(
    NandContext context,
    string cause = "the chip has stopped answering. Check the clip, the wiring and the supply, then initialize the chip again.",
    Exception? innerException = null)
    : NandException(context, cause, innerException);
