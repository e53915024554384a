namespace NandGen.Catalogue.Tests.Support;

/// <summary>Every built-in part, and the generated drivers that some of them have here.</summary>
public static class BuiltIn
{
    private static readonly object?[] Generated =
    [
        .. new[] { typeof(W25N01GV), typeof(TestParts.FM25G02BI3) }
            .SelectMany(driver => driver.Assembly.GetExportedTypes())
            .Where(type => type.IsAssignableTo(typeof(INandChip)))
            .Select(driver => driver.GetProperty("Part")!.GetValue(null)),
    ];

    public static IReadOnlyList<NandPart<ISpiNandBus>> GeneratedSpi { get; } = [.. Generated.OfType<NandPart<ISpiNandBus>>()];

    public static IReadOnlyList<NandPart<IParallelNandBus>> GeneratedParallel { get; } =
        [.. Generated.OfType<NandPart<IParallelNandBus>>()];

    public static IReadOnlyList<ChipInfo> All { get; } = [.. NandCatalogue.BuiltIn.Names.Select(Info)];

    public static TheoryData<string> Names => NamesOf(_ => true);

    public static TheoryData<string> SpiNamesFromLinux =>
        NamesOf(info => info.Bus == NandBusKind.Spi && info.Source.StartsWith("Linux 7", StringComparison.Ordinal));

    /// <summary>The parts of a kind: all of them in a full sweep, and otherwise a share.</summary>
    public static TheoryData<string> NamesOf(Func<ChipInfo, bool> predicate) =>
        [.. Sweep.Share(All.Where(predicate).Select(info => info.Name), quick: 12)];

    public static ChipInfo Info(string name) => NandCatalogue.BuiltIn.Find(name);
}
