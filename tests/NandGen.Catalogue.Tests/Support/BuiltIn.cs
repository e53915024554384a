namespace NandGen.Catalogue.Tests.Support;

/// <summary>Every generated driver of a built-in part.</summary>
public static class BuiltIn
{
    private static readonly object?[] Parts =
    [
        .. new[] { typeof(W25N01GV), typeof(TestParts.FM25G02BI3) }
            .SelectMany(driver => driver.Assembly.GetExportedTypes())
            .Where(type => type.IsAssignableTo(typeof(INandChip)))
            .Select(driver => driver.GetProperty("Part")!.GetValue(null)),
    ];

    public static IReadOnlyList<NandPart<ISpiNandBus>> Spi { get; } = [.. Parts.OfType<NandPart<ISpiNandBus>>()];

    public static IReadOnlyList<NandPart<IParallelNandBus>> Parallel { get; } = [.. Parts.OfType<NandPart<IParallelNandBus>>()];

    public static IReadOnlyList<ChipInfo> All { get; } = [.. Spi.Select(part => part.Info), .. Parallel.Select(part => part.Info)];

    public static TheoryData<string> Names => NamesOf(_ => true);

    public static TheoryData<string> SpiNamesFromDrivers => NamesOf(info => info is { Bus: NandBusKind.Spi, Origin: FactOrigin.Driver });

    public static TheoryData<string> NamesOf(Func<ChipInfo, bool> predicate) => [.. All.Where(predicate).Select(info => info.Name)];

    public static ChipInfo Info(string name) => All.Single(info => info.Name == name);
}
