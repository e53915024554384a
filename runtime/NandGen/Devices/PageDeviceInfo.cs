using NandGen.CompilerServices;

namespace NandGen;

/// <summary>What there is to know of an <see cref="IPageDevice"/>. Only the name and the three sizes are required.</summary>
public sealed record PageDeviceInfo
{
    /// <summary>What messages call the device.</summary>
    public required string Name { get; init; }

    /// <summary>The data bytes in a page.</summary>
    public required int PageBytes { get; init; }

    /// <summary>The pages in a block.</summary>
    public required int PagesPerBlock { get; init; }

    /// <summary>The device's blocks, bad ones included.</summary>
    public required int Blocks { get; init; }

    /// <summary>The spare bytes in a page, as <see cref="IRawPages"/> and <see cref="ISparePages"/> move them.</summary>
    public int SpareBytes { get; init; }

    /// <summary>The data and spare bytes in a page.</summary>
    public int RawPageBytes => PageBytes + SpareBytes;

    /// <summary>The data bytes in a block.</summary>
    public long BlockBytes => (long)PagesPerBlock * PageBytes;

    /// <summary>The data bytes in all blocks.</summary>
    public long CapacityBytes => Blocks * BlockBytes;

    /// <summary>Whether every program, erase and mark is refused.</summary>
    [Usage("read-only")]
    public bool IsReadOnly { get; init; }

    /// <summary>The bits in a cell. With more than one, a power cut during a program can destroy a page that was stored earlier.</summary>
    public int BitsPerCell { get; init; } = 1;

    /// <summary>Whether the cells hold data reliably only if the caller scrambles it.</summary>
    public bool NeedsScrambling { get; init; }

    /// <summary>The most blocks that the maker allows to be bad, if that is known. A slice keeps the whole chip's figure.</summary>
    public int? MaxBadBlocks { get; init; }

    /// <summary>The flips that are corrected in each ECC sector, or 0 if that is not known.</summary>
    public int EccStrength { get; init; }

    /// <summary>The data bytes in an ECC sector, or 0 if that is not known.</summary>
    public int EccStepBytes { get; init; }

    /// <summary>The least that Linux programs at once, if the device knows. UBI's second header needs a unit of its own.</summary>
    public int? SubPageBytes { get; init; }

    /// <summary>The number that block 0 has on the whole chip. Exceptions name blocks by their numbers on the whole chip.</summary>
    public int FirstBlock { get; init; }

    /// <summary>
    /// Stands for the whole chip, and is equal for all devices that reach it. Without it, a device shares blocks only with its slices.
    /// </summary>
    public object? Identity { get; init; }

    /// <summary>The whole chip's definition, if there is one. In a slice, its count of blocks is not the slice's.</summary>
    public ChipInfo? Part { get; init; }

    /// <summary>Describes a whole chip.</summary>
    /// <param name="part">Its definition.</param>
    /// <returns>The description, with no <see cref="Identity"/>.</returns>
    public static PageDeviceInfo Of(ChipInfo part)
    {
        ArgumentNullException.ThrowIfNull(part);
        return new PageDeviceInfo
        {
            Name = part.Name,
            PageBytes = part.PageBytes,
            PagesPerBlock = part.PagesPerBlock,
            Blocks = part.Blocks,
            SpareBytes = part.SpareBytes,
            BitsPerCell = BitsPerCellInId(part),
            NeedsScrambling = part.NeedsScrambling,
            MaxBadBlocks = part.Blocks - part.MinGoodBlocks,
            EccStrength = part.Layout.Strength,
            EccStepBytes = part.Layout.StepBytes,
            Part = part,
        };
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The place of a failure, with the block's number on the whole chip.</summary>
    internal NandContext At(string operation, int? block = null, int? page = null) => new(Name, operation, FirstBlock + block, page);

    // Makers of parallel parts with large pages agree on bits 3-2 of the ID's third byte.
    private static int BitsPerCellInId(ChipInfo part) =>
        part is { Bus: NandBusKind.Parallel, PageBytes: > 512, Id.Length: >= 4 } ? 1 + ((part.Id[2] >> 2) & 3) : 1;
}
