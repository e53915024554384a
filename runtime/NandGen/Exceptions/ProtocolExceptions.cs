namespace NandGen;

/// <summary>
/// The chip stayed busy for far longer than its datasheet allows. <see cref="INandChip.Initialize"/> gets the driver back.
/// </summary>
/// <param name="context">Where it happened.</param>
/// <param name="timeout">How long the driver waited.</param>
public sealed class NandTimeoutException(NandContext context, TimeSpan timeout)
    : NandException(
        context, FormattableString.Invariant($"the chip was still busy after {timeout.TotalMilliseconds:0.###} ms. Call Initialize."))
{
    /// <summary>How long the driver waited.</summary>
    public TimeSpan Timeout { get; } = timeout;
}

/// <summary>No chip answers, or the one that does is not the expected part.</summary>
public sealed class NandIdMismatchException : NandException
{
    private readonly byte[] _actualId;

    /// <summary>Describes an unexpected answer.</summary>
    /// <param name="context">Where it happened.</param>
    /// <param name="actualId">The bytes that the bus returned.</param>
    /// <param name="expected">What was expected instead, such as <c>C2 AA 90 15 06</c>.</param>
    public NandIdMismatchException(NandContext context, ReadOnlySpan<byte> actualId, string expected)
        : base(context, Describe(actualId, expected)) => _actualId = actualId.ToArray();

    /// <summary>Describes a mismatch whose cause is known, such as a NOR chip or a stuck line.</summary>
    /// <param name="context">Where it happened.</param>
    /// <param name="cause">What is wrong, and what to do.</param>
    /// <param name="actualId">The bytes read.</param>
    public NandIdMismatchException(NandContext context, string cause, ReadOnlySpan<byte> actualId)
        : base(context, cause) => _actualId = actualId.ToArray();

    /// <summary>The bytes that the bus returned.</summary>
    public ReadOnlySpan<byte> ActualId => _actualId;

    /// <summary>Whether the bus returned only FFh or only 00h, as it does with no chip on it.</summary>
    public bool IsChipMissing => IdPattern.IsSilence(_actualId);

    private static string Describe(ReadOnlySpan<byte> actualId, string expected) =>
        IdPattern.IsSilence(actualId)
            ? $"no chip answers (the bus reads {SpacedHex.Format(actualId)}). Check the wiring, the supply and the chip select."
            : $"the chip's ID is {SpacedHex.Format(actualId)}, not {expected}. Name the part that is fitted. "
                + "If it is that part, check the bus: its wiring, its clock and its dummy clocks.";
}

/// <summary>The driver refused a call that the datasheet forbids in the chip's present state. Nothing reached the bus.</summary>
/// <param name="context">Where it happened.</param>
/// <param name="rule">The rule's name.</param>
/// <param name="cause">The fault, its source and the remedy.</param>
public sealed class NandSequenceException(NandContext context, string rule, string cause)
    : NandException(context, $"{cause} [{rule}]")
{
    /// <summary>The rule's name, such as <c>data-while-busy</c>.</summary>
    public string Rule { get; } = rule;
}
