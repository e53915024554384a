namespace NandGen.Definitions.Model;

/// <summary>How a part is wired to its host.</summary>
public enum BusKind
{
    /// <summary>An asynchronous parallel bus.</summary>
    Parallel,

    /// <summary>SPI.</summary>
    Spi,
}

/// <summary>Where a definition's facts come from. The names are those of the runtime's <c>FactOrigin</c>.</summary>
public enum Origin
{
    /// <summary>The definition does not say.</summary>
    Unstated,

    /// <summary>The vendor's datasheet.</summary>
    Datasheet,

    /// <summary>Another driver's tables.</summary>
    Driver,

    /// <summary>Tried on a chip.</summary>
    Hardware,
}

/// <summary>
/// One part, resolved and valid, and equal by value. It holds no source positions. Names of commands, replies, registers, fields,
/// values and states are distinct C# identifiers; all other text is the user's, unescaped.
/// </summary>
public sealed record Chip
{
    /// <summary>The part's name.</summary>
    public required string Name { get; init; }

    /// <summary>The maker, or empty.</summary>
    public required string Vendor { get; init; }

    /// <summary>Where the facts come from.</summary>
    public required Origin Origin { get; init; }

    /// <summary>The datasheet's or driver's title, or empty.</summary>
    public required string Source { get; init; }

    /// <summary>The places in <see cref="Source"/> that give the definition's sections, by top-level key.</summary>
    public required EquatableArray<Citation> Citations { get; init; }

    /// <summary>The facts that are known otherwise than <see cref="Origin"/> says, by name.</summary>
    public EquatableArray<Fact> Facts { get; init; } = [];

    /// <summary>The order codes that power up in ways of their own.</summary>
    public EquatableArray<OrderCode> OrderCodes { get; init; } = [];

    /// <summary>The bus.</summary>
    public required BusKind Bus { get; init; }

    /// <summary>The ID, then its aliases.</summary>
    public required EquatableArray<ChipId> Ids { get; init; }

    /// <summary>Whether the ID is a guess.</summary>
    public required bool IsIdAssumed { get; init; }

    /// <summary>What the ID matches while on-die ECC is on, if the part shows that.</summary>
    public ChipId? EccOnId { get; init; }

    /// <summary>The named bits of the ID.</summary>
    public required EquatableArray<Field> IdFields { get; init; }

    /// <summary>The array's sizes.</summary>
    public required Geometry Geometry { get; init; }

    /// <summary>How addresses cross the bus.</summary>
    public required Addressing Address { get; init; }

    /// <summary>The fewest good blocks promised.</summary>
    public required int? MinGoodBlocks { get; init; }

    /// <summary>The rated program and erase cycles.</summary>
    public required int? Endurance { get; init; }

    /// <summary>The most programs of a page between erases.</summary>
    public required int ProgramsPerPage { get; init; }

    /// <summary>Whether the host must scramble the data.</summary>
    public required bool NeedsScrambling { get; init; }

    /// <summary>The correction that the chip needs.</summary>
    public required EccNeed Ecc { get; init; }

    /// <summary>The chip's own ECC, if it has one.</summary>
    public required OnDieEcc? OnDieEcc { get; init; }

    /// <summary>The host's code, stated or default. It is null exactly when pages are corrected by <see cref="OnDieEcc"/>.</summary>
    public required HostCode? HostEcc { get; init; }

    /// <summary>Where a bad block is marked.</summary>
    public required Marker Marker { get; init; }

    /// <summary>The supply range.</summary>
    public required Supply? Supply { get; init; }

    /// <summary>The timings.</summary>
    public required EquatableArray<TimingRow> Timings { get; init; }

    /// <summary>The bytes that commands return. One is named <c>Status</c>.</summary>
    public required EquatableArray<Reply> Replies { get; init; }

    /// <summary>The feature registers.</summary>
    public required EquatableArray<Register> Registers { get; init; }

    /// <summary>The register writes needed before use, in order.</summary>
    public required EquatableArray<Setting> StartUp { get; init; }

    /// <summary>The commands that the part has.</summary>
    public required EquatableArray<Command> Commands { get; init; }

    /// <summary>The states and rules.</summary>
    public required Protocol Protocol { get; init; }

    /// <summary>What only SPI parts have.</summary>
    public required SpiTraits? Spi { get; init; }

    /// <summary>The block protection.</summary>
    public required Protection? Protection { get; init; }

    /// <summary>The user's OTP pages.</summary>
    public required OtpArea? Otp { get; init; }

    /// <summary>The unique ID.</summary>
    public required UniqueId? UniqueId { get; init; }

    /// <summary>The parameter page.</summary>
    public required ParameterFacts? ParameterPage { get; init; }
}

/// <summary>Where one section of a definition is written down.</summary>
public sealed record Citation(string Section, string Place);

/// <summary>An ID and, for each byte, the bits that count.</summary>
public sealed record ChipId(EquatableArray<byte> Bytes, EquatableArray<byte> Mask);

/// <summary>The supply range.</summary>
public sealed record Supply(double MinVolts, double MaxVolts);

/// <summary>One row of the timing tables, in nanoseconds. An assumed row is a safe stand-in, not the source's figure.</summary>
public sealed record TimingRow(string Name, double? Min, double? Typical, double? Max, bool IsAssumed);
