using NandGen.CompilerServices;

namespace NandGen;

/// <summary>A part and the way to make its driver. Every generated driver has one, as its static <c>Part</c>.</summary>
/// <typeparam name="TBus"><see cref="IParallelNandBus"/> or <see cref="ISpiNandBus"/>.</typeparam>
/// <param name="info">The part's description.</param>
/// <param name="createDriver">Makes the driver for a bus.</param>
public sealed class NandPart<TBus>(ChipInfo info, Func<TBus, INandChip> createDriver)
    where TBus : class
{
    /// <summary>The part's description.</summary>
    public ChipInfo Info { get; } = info;

    /// <summary>Makes the driver. It sends nothing until <see cref="INandChip.Initialize"/>.</summary>
    /// <param name="bus">The bus that the chip is on.</param>
    /// <returns>The driver.</returns>
    [NewDriver]
    public INandChip CreateDriver(TBus bus) => createDriver(bus);

    /// <inheritdoc/>
    public override string ToString() => Info.Name;
}
