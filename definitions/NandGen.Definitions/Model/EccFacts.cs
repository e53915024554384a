namespace NandGen.Definitions.Model;

/// <summary>The flips that must be correctable in a step, as the source states them; 0 and 512 if it states none.</summary>
public sealed record EccNeed(int Strength, int StepBytes)
{
    /// <summary>The data in a step: a datasheet's 528 bytes are 512 and their share of the spare.</summary>
    public int DataBytes => 1 << NandGen.Ecc.CodeSizes.Degree(StepBytes);

    /// <summary>
    /// The strength that meets the need in steps of another size. All of a longer step's flips may fall in one shorter step, and each
    /// shorter step may bring its own to a longer one.
    /// </summary>
    public int StrengthFor(int dataBytes) => Math.Max(Strength, Strength * dataBytes / DataBytes);
}

/// <summary>Bytes of the raw page.</summary>
public sealed record Region(int Offset, int Length);

/// <summary>One step of an on-die code.</summary>
public sealed record Segment(Region Data, EquatableArray<Region> ProtectedSpare, EquatableArray<Region> Parity);

/// <summary>A chip's own ECC. Without a <c>Switch</c> it is always on; a switch covers one bit.</summary>
public sealed record OnDieEcc(
    Setting? Switch,
    int HiddenSpareBytes,
    EccTable Status,
    EccTable? Detail,
    EquatableArray<Segment> Segments,
    EquatableArray<Region> Free)
{
    /// <summary>The built-in layout that computes the chip's own parity, if its code is known.</summary>
    public string? Layout { get; init; }

    /// <summary>Another second read that the chip answers, and that the driver does not use.</summary>
    public EccTable? OtherDetail { get; init; }

    /// <summary>The register bits that hold each step's number of flips, with their value for a step that failed.</summary>
    public EquatableArray<Setting> SectorFlips { get; init; } = [];
}

/// <summary>What a value of an ECC status field means. The names are those of the runtime's <c>EccOutcome</c>.</summary>
public enum Outcome
{
    /// <summary>No meaning is given.</summary>
    Undefined,

    /// <summary>The data is right.</summary>
    Good,

    /// <summary>A second read gives the count.</summary>
    SeeDetail,

    /// <summary>The data is wrong.</summary>
    Failed,
}

/// <summary>One value of an ECC status field.</summary>
public sealed record EccCode(Outcome Outcome, int MinFlips, int MaxFlips);

/// <summary>
/// An ECC status field of adjacent bits, with a code for every value. A detail table names the register or command that reads it.
/// </summary>
public sealed record EccTable(byte Mask, EquatableArray<EccCode> Codes, byte? Register, string? Command);

/// <summary>The host's code and layout.</summary>
/// <param name="Options">The options that the runtime lowers to a layout. Beside a <see cref="Map"/> they give only its outline.</param>
public sealed record HostCode(Maps.HostEcc Options)
{
    /// <summary>A controller's page map, if the definition names one.</summary>
    public Maps.PageMap? Map { get; init; }

    /// <summary>The flips that are corrected in a step.</summary>
    public int Strength => Options.Strength;

    /// <summary>The data bytes in the largest step.</summary>
    public int StepBytes => Options.StepBytes;
}
