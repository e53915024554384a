namespace NandGen.Description;

/// <summary>A length at which a read from cache wraps.</summary>
/// <param name="Bytes">The length.</param>
/// <param name="ColumnBits">The bits of the column address that choose it.</param>
public readonly record struct ReadWrap(int Bytes, int ColumnBits);

/// <summary>What only SPI parts have.</summary>
public sealed record SpiInfo
{
    /// <summary>The fastest clock, if the definition gives it.</summary>
    public int? MaxClockHertz { get; init; }

    /// <summary>The register value that four-lane commands need, if they need one.</summary>
    public RegisterSetting? QuadEnable { get; init; }

    /// <summary>The lowest column bit that carries the plane in a load, if one does.</summary>
    public int? LoadPlaneBit { get; init; }

    /// <summary>The lowest column bit that carries the plane in a read from cache, if one does.</summary>
    public int? ReadPlaneBit { get; init; }

    /// <summary>The register bits that hold the selected target, where no <c>SelectTarget</c> opcode chooses it.</summary>
    public RegisterSetting? TargetSelect { get; init; }

    /// <summary>Whether write enable is sent before the load, not after it.</summary>
    public bool EnablesWriteBeforeLoad { get; init; }

    /// <summary>Whether a fresh load sets the rest of the cache to FFh; <see langword="null"/> if the source does not say.</summary>
    public bool? LoadClearsCache { get; init; }

    /// <summary>The lengths at which a read from cache can wrap. Without any, a read must end within the page.</summary>
    public IReadOnlyList<ReadWrap> Wraps { get; init; } = [];

    /// <summary>The register value under which a read from cache gives the data of page after page, from column 0.</summary>
    public RegisterSetting? ContinuousRead { get; init; }

    /// <summary>The bytes that the chip sends after its ID. They do not name the part.</summary>
    public IReadOnlyList<byte> IdContinuation { get; init; } = [];

    /// <summary>Forms of <see cref="ChipInfo.Commands"/> that the chip takes too, and that the driver never sends.</summary>
    public IReadOnlyList<CommandInfo> AcceptedForms { get; init; } = [];

    internal ReadWrap FindWrap(int wrap)
    {
        for (int index = 0; index < Wraps.Count; index++)
        {
            if (Wraps[index].ColumnBits == wrap)
            {
                return Wraps[index];
            }
        }

        throw new ArgumentOutOfRangeException(nameof(wrap));
    }
}
