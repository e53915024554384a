using NandGen.Description;
using NandGen.Ecc;

namespace NandGen;

/// <summary>How a part is wired to its host.</summary>
public enum NandBusKind
{
    /// <summary>Through an <see cref="IParallelNandBus"/>.</summary>
    Parallel,

    /// <summary>Through an <see cref="ISpiNandBus"/>.</summary>
    Spi,
}

/// <summary>Where a definition's facts come from.</summary>
public enum FactOrigin
{
    /// <summary>The definition does not say.</summary>
    Unstated,

    /// <summary>The vendor's datasheet.</summary>
    Datasheet,

    /// <summary>Another driver's tables, not checked against a datasheet.</summary>
    Driver,

    /// <summary>Tried on a chip.</summary>
    Hardware,
}

/// <summary>
/// A part's definition at run time. Every generated driver has one, as its static <c>Info</c>. Sizes are bytes, on x16 parts too.
/// </summary>
/// <remarks>It is a record so that <c>with</c> makes variants of it. Its lists compare by reference, so tell parts apart by name.</remarks>
public sealed record ChipInfo
{
    /// <summary>The part's name.</summary>
    public required string Name { get; init; }

    /// <summary>The maker's name, or empty.</summary>
    public string Vendor { get; init; } = "";

    /// <summary>Where the facts come from.</summary>
    public FactOrigin Origin { get; init; }

    /// <summary>The datasheet or driver that the facts come from, or empty.</summary>
    public string Source { get; init; } = "";

    /// <summary>The facts that are known otherwise than <see cref="Origin"/> says, in the order of their names.</summary>
    public IReadOnlyList<FactInfo> Facts { get; init; } = [];

    /// <summary>The order codes that power up in ways of their own.</summary>
    public IReadOnlyList<OrderCodeInfo> OrderCodes { get; init; } = [];

    /// <summary>The bus that the part is wired to.</summary>
    public required NandBusKind Bus { get; init; }

    /// <summary>The ID that the part answers with, maker first: the first of <see cref="Ids"/>.</summary>
    public ReadOnlySpan<byte> Id => Ids[0].Bytes;

    /// <summary>Every ID that the part is known to answer with.</summary>
    public required IReadOnlyList<IdPattern> Ids { get; init; }

    /// <summary>Whether the datasheet gives no ID, so that <see cref="Id"/> is a guess and any chip that answers is accepted.</summary>
    public bool IsIdAssumed { get; init; }

    /// <summary>What the ID matches while on-die ECC is on, if the part shows that. The driver tests by it that the ECC goes off.</summary>
    public IdPattern? EccOnId { get; init; }

    /// <summary>The data bytes in a page.</summary>
    public required int PageBytes { get; init; }

    /// <summary>The spare bytes in a page, with on-die ECC off.</summary>
    public required int SpareBytes { get; init; }

    /// <summary>The data and spare bytes in a page.</summary>
    public int RawPageBytes => PageBytes + SpareBytes;

    /// <summary>The pages in a block.</summary>
    public required int PagesPerBlock { get; init; }

    /// <summary>The blocks in the whole part.</summary>
    public required int Blocks { get; init; }

    /// <summary>The data bytes in the whole part.</summary>
    public long CapacityBytes => (long)Blocks * PagesPerBlock * PageBytes;

    /// <summary>The planes in a die. A block's plane is its number modulo this.</summary>
    public int Planes { get; init; } = 1;

    /// <summary>The dies in a target, chosen by row address bits.</summary>
    public int Dies { get; init; } = 1;

    /// <summary>The dies that are chosen by a select command.</summary>
    public int Targets { get; init; } = 1;

    /// <summary>The blocks in a die.</summary>
    public int BlocksPerDie => Blocks / (Dies * Targets);

    /// <summary>The data lines of a parallel part, 8 or 16. It is 8 on SPI parts.</summary>
    public int BusWidth { get; init; } = 8;

    /// <summary>The fewest good blocks that the maker promises over the part's life.</summary>
    public int? MinGoodBlocks { get; init; }

    /// <summary>The program and erase cycles that a block is rated for.</summary>
    public int? Endurance { get; init; }

    /// <summary>The most programs of one page between erases.</summary>
    public int ProgramsPerPage { get; init; } = 1;

    /// <summary>Whether the cells hold data reliably only if the host scrambles it. The driver does not scramble.</summary>
    public bool NeedsScrambling { get; init; }

    /// <summary>How blocks, pages and columns become address cycles.</summary>
    public required AddressLayout Address { get; init; }

    /// <summary>The correction that the chip needs, and whether it supplies it.</summary>
    public required EccInfo Ecc { get; init; }

    /// <summary>Where data, parity and free bytes lie in the pages that <see cref="INandChip.ProgramPage"/> writes.</summary>
    public required PageLayout Layout { get; init; }

    /// <summary>
    /// How many of the layout's free spare bytes lie under ECC. <see cref="ProtectedSpare"/> reads and programs only those.
    /// </summary>
    public int ProtectedSpareBytes => Layout.CountProtectedFreeBytes(0, Layout.Steps.Count);

    /// <summary>Whether on-die ECC may keep some of its parity outside the raw page, where no dump holds it.</summary>
    /// <remarks>
    /// Makers do not publish their codes, so this holds wherever the spare has no room for BCH of the part's strength, or of 4.
    /// </remarks>
    public bool HidesParity => !Layout.HasHostCode
        && Layout.Steps[0].Parity.TotalLength() <= CodeSizes.ParityBytes(CodeSizes.Degree(Layout.StepBytes) + 4, Math.Max(Ecc.Strength, 4));

    /// <summary>Where a bad block is marked.</summary>
    public required BadBlockMarker BadBlockMarker { get; init; }

    /// <summary>The supply voltage, if the definition gives it.</summary>
    public SupplyRange? Supply { get; init; }

    /// <summary>The AC and array timings.</summary>
    public IReadOnlyList<Timing> Timings { get; init; } = [];

    /// <summary>The bits of the status byte.</summary>
    public IReadOnlyList<BitField> StatusFields { get; init; } = [];

    /// <summary>The feature registers.</summary>
    public IReadOnlyList<RegisterInfo> Registers { get; init; } = [];

    /// <summary>The register writes that the part needs before use, in order, on each target.</summary>
    public IReadOnlyList<RegisterSetting> StartUp { get; init; } = [];

    /// <summary>The commands.</summary>
    public IReadOnlyList<CommandInfo> Commands { get; init; } = [];

    /// <summary>The rules, each with its source and how firmly that lays it down.</summary>
    public IReadOnlyList<RuleInfo> Rules { get; init; } = [];

    /// <summary>The states and contracts. It is <see langword="null"/> in a driver that an earlier release generated.</summary>
    public ProtocolInfo? Protocol { get; init; }

    /// <summary>What only SPI parts have, or <see langword="null"/> on a parallel part.</summary>
    public SpiInfo? Spi { get; init; }

    /// <summary>The block protection, if the part has any.</summary>
    public ProtectionInfo? Protection { get; init; }

    /// <summary>The one-time programmable area, if the definition describes one.</summary>
    public OtpInfo? Otp { get; init; }

    /// <summary>The unique ID, if the part has one.</summary>
    public UniqueIdInfo? UniqueId { get; init; }

    /// <summary>The parameter page, if the part has one.</summary>
    public ParameterPageInfo? ParameterPage { get; init; }

    /// <summary>Looks a timing up by its datasheet name, such as <c>tWB</c>.</summary>
    /// <param name="name">The name.</param>
    /// <returns>The timing, or <see langword="null"/> if the definition does not give it.</returns>
    public Timing? FindTiming(string name) => Timings.FirstOrDefault(timing => timing.Name == name);

    /// <summary>Looks a command up by the name of its step, such as <c>StartRead</c>.</summary>
    /// <param name="name">The name.</param>
    /// <returns>The command's plainest form, or <see langword="null"/> if the part lacks it.</returns>
    public CommandInfo? FindCommand(string name) => Commands.FirstOrDefault(command => command.Name == name);

    /// <summary>Looks an order code up by its ending. Of several endings that fit, the longest counts.</summary>
    /// <param name="code">A whole order code or its end, in any letter case. The part's bare name is none.</param>
    /// <returns>One of <see cref="OrderCodes"/>, or <see langword="null"/>.</returns>
    public OrderCodeInfo? FindOrderCode(string code)
    {
        ArgumentNullException.ThrowIfNull(code);
        if (code.Equals(Name, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        return OrderCodes.Where(known => code.EndsWith(known.Ending, StringComparison.OrdinalIgnoreCase))
            .OrderByDescending(known => known.Ending.Length)
            .FirstOrDefault();
    }

    /// <inheritdoc/>
    public override string ToString() => Name;
}
