namespace NandGen.TestParts;

/// <summary>The twelve parts that have a datasheet.</summary>
public static class Parts
{
    public static IReadOnlyList<NandPart<IParallelNandBus>> Parallel { get; } =
    [
        FMND4G08S3F.Part,
        FMND4G08L3F.Part,
        FMND4G08U3F.Part,
        FMND4G16S3F.Part,
        FMND4G16L3F.Part,
        FMND4G16U3F.Part,
        FSNS8A001G.Part,
        FM29F08I3.Part,
        FM29LF08I3.Part,
        MX30UF2G18AB.Part,
        MX30UF2G16AB.Part,
    ];

    public static IReadOnlyList<NandPart<ISpiNandBus>> Spi { get; } = [FM25G02BI3.Part];

    public static IReadOnlyList<ChipInfo> All { get; } = [.. Parallel.Select(part => part.Info), .. Spi.Select(part => part.Info)];

    public static ChipInfo Info(string name) => All.Single(info => info.Name == name);

    /// <summary>The named part's driver on a bus of the part's kind.</summary>
    public static INandChip Driver(string name, object bus) => Info(name).Bus == NandBusKind.Spi
        ? Spi.Single(part => part.Info.Name == name).CreateDriver((ISpiNandBus)bus)
        : Parallel.Single(part => part.Info.Name == name).CreateDriver((IParallelNandBus)bus);
}
