using NandGen.Definitions.Model;
using NandGen.Definitions.Syntax;
using NandGen.Ecc;

namespace NandGen;

/// <summary>A layout that was chosen for a board, and what its user should know of the choice.</summary>
/// <param name="Layout">The layout.</param>
/// <param name="Warnings">Whole sentences, such as that the code is weaker than the chip needs.</param>
public sealed record ChosenLayout(PageLayout Layout, IReadOnlyList<string> Warnings);

/// <summary>What is known of a board's ECC. Whatever is null is left to the part, or else to the defaults.</summary>
/// <remarks>The members mean what those of <see cref="HostEcc"/> do.</remarks>
public sealed record BoardEcc
{
    private const int LeastDefaultStrength = 4;

    /// <summary>A controller's layout. It fixes all the rest, so the other members must be null.</summary>
    public NamedLayout? Named { get; init; }

    /// <summary>BCH or Hamming, or <see cref="EccAlgorithm.OnDie"/> for no code of the host's.</summary>
    public EccAlgorithm? Algorithm { get; init; }

    /// <inheritdoc cref="HostEcc.Strength"/>
    public int? Strength { get; init; }

    /// <inheritdoc cref="HostEcc.StepBytes"/>
    public int? StepBytes { get; init; }

    /// <inheritdoc cref="HostEcc.Polynomial"/>
    public int? Polynomial { get; init; }

    /// <inheritdoc cref="HostEcc.SwapBits"/>
    public bool? SwapBits { get; init; }

    /// <inheritdoc cref="HostEcc.SmartMediaOrder"/>
    public bool? SmartMediaOrder { get; init; }

    /// <inheritdoc cref="HostEcc.Placement"/>
    public ParityPlacement? Placement { get; init; }

    /// <summary>For <see cref="ParityPlacement.Spare"/>, the first parity byte's offset in the spare area.</summary>
    public int? ParityOffset { get; init; }

    /// <inheritdoc cref="HostEcc.ProtectedSpareBytes"/>
    public int? ProtectedSpareBytes { get; init; }

    /// <inheritdoc cref="HostEcc.IsMasked"/>
    public bool? IsMasked { get; init; }

    /// <summary>Whether nothing is known.</summary>
    public bool IsEmpty => this == new BoardEcc();

    /// <summary>Works out the layout of a board's raw pages.</summary>
    /// <param name="part">The chip, if it is known. It gives its own layout, and the strength that it needs.</param>
    /// <param name="pageBytes">The bytes in the chip's page, without the spare.</param>
    /// <param name="spareBytes">The spare bytes in the chip's page.</param>
    /// <param name="pagesPerBlock">The pages in a block, on which some scramblers depend.</param>
    /// <returns>The layout. It lacks <see cref="PageLayout.HasHostCode"/> if neither this nor the part gives a code.</returns>
    /// <exception cref="ArgumentException">The members contradict each other, or the layout does not fit the page.</exception>
    /// <exception cref="NandDefinitionException">A layout that was added does not fit the page, for a reason that has a line.</exception>
    public ChosenLayout Resolve(ChipInfo? part, int pageBytes, int spareBytes, int pagesPerBlock)
    {
        RequireNamedAlone();
        ChosenLayout chosen = Named?.Resolve(part, pageBytes, spareBytes, pagesPerBlock)
            ?? new ChosenLayout(ChangeOwnLayout(part, pageBytes, spareBytes), []);

        // A part's own layout was weighed when its definition was read.
        if (IsEmpty || part is null || DescribeWeakness(chosen.Layout, part) is not { } weakness)
        {
            return chosen;
        }

        return chosen with { Warnings = [.. chosen.Warnings, weakness] };
    }

    /// <summary>The definition of a part that differs from another only in having this as its <c>hostEcc</c>.</summary>
    internal NodeMap ToDefinition(ChipInfo part)
    {
        RequireNamedAlone();
        return BoardDefinition.Write(this, part);
    }

    /// <summary>Whether this names another code than the part's own, whose details then do not carry over.</summary>
    internal bool ReplacesCodeOf(ChipInfo part) =>
        Named is not null || (Algorithm is not null && (Algorithm != part.Layout.Algorithm || part.Layout.Name is not null));

    private static string? DescribeWeakness(PageLayout layout, ChipInfo part)
    {
        int needed = new EccNeed(part.Ecc.Strength, part.Ecc.StepBytes).StrengthFor(layout.StepBytes);
        if (!layout.HasHostCode || layout.Strength >= needed)
        {
            return null;
        }

        return $"The layout corrects {layout.Strength} in {layout.StepBytes} bytes, but {part.Name} needs {part.Ecc.Strength} in "
            + $"{part.Ecc.StepBytes}. Data will be lost as it wears.";
    }

    private void RequireNamedAlone()
    {
        if (Named is not null && !(this with { Named = null }).IsEmpty)
        {
            throw new ArgumentException($"The layout '{Named}' fixes the code. Give its parameters in its name, and nothing beside it.");
        }
    }

    private PageLayout ChangeOwnLayout(ChipInfo? part, int pageBytes, int spareBytes)
    {
        if (Algorithm is null && part?.Layout is { Name: { } name } controllers)
        {
            bool hasOwnSizes = pageBytes == part.PageBytes && spareBytes == part.SpareBytes;
            return IsEmpty && hasOwnSizes
                ? controllers
                : throw new ArgumentException($"{part.Name} has the layout {name}. To use another, give a layout or a code.");
        }

        // A controller's layout has no options to start from.
        HostEcc? own = part?.Layout is { Name: null } plain ? plain.HostEcc : null;
        if (Algorithm == EccAlgorithm.OnDie || (IsEmpty && (own is null || spareBytes == 0)))
        {
            return PageLayout.WithoutEcc(pageBytes, spareBytes);
        }

        HostEcc start = own is not null && !ReplacesCodeOf(part!) ? own : DefaultOf(Algorithm ?? EccAlgorithm.Bch, part, own);
        return PageLayout.ForHost(pageBytes, spareBytes, ApplyTo(start));
    }

    private static HostEcc DefaultOf(EccAlgorithm algorithm, ChipInfo? part, HostEcc? own)
    {
        var ecc = new HostEcc { Algorithm = algorithm, MarkerOffset = own?.MarkerOffset ?? 0, MarkerBytes = own?.MarkerBytes ?? 2 };
        return algorithm == EccAlgorithm.Hamming
            ? ecc with { Strength = 1, StepBytes = 256 }
            : ecc with { Strength = Math.Max(LeastDefaultStrength, part?.Ecc.Strength ?? 0) };
    }

    private HostEcc ApplyTo(HostEcc ecc)
    {
        RequireOptionsOf(ecc.Algorithm);
        ParityPlacement placement = Placement ?? ecc.Placement;
        return ecc with
        {
            Strength = Strength ?? ecc.Strength,
            StepBytes = StepBytes ?? ecc.StepBytes,
            Polynomial = Polynomial ?? ecc.Polynomial,
            SwapBits = SwapBits ?? ecc.SwapBits,
            SmartMediaOrder = SmartMediaOrder ?? ecc.SmartMediaOrder,
            Placement = placement,
            ParityOffset = ParityOffset ?? (placement == ParityPlacement.Spare ? ecc.ParityOffset : null),
            ProtectedSpareBytes = ProtectedSpareBytes ?? ecc.ProtectedSpareBytes,
            IsMasked = IsMasked ?? ecc.IsMasked,
        };
    }

    private void RequireOptionsOf(EccAlgorithm algorithm)
    {
        if (algorithm != EccAlgorithm.Hamming)
        {
            if (SmartMediaOrder is not null)
            {
                throw new ArgumentException("SmartMedia's order means nothing with BCH.");
            }

            return;
        }

        if (Polynomial is not null || SwapBits is not null || IsMasked is not null || ProtectedSpareBytes is not null)
        {
            throw new ArgumentException("A polynomial, swapped bits, a mask and protected spare bytes mean nothing with Hamming.");
        }

        if (Strength is not (null or 1))
        {
            throw new ArgumentException("Hamming corrects one flip, so its strength must be 1. For more, use BCH.");
        }
    }
}
