namespace NandGen.Tool.Parts;

/// <summary>Puts a part's facts into words and into JSON.</summary>
internal static partial class PartFacts
{
    public static void PrintTable(Terminal terminal, IEnumerable<Part> parts) =>
        terminal.Table(["Part", "Vendor", "Bus", "Size", "Page", "ECC", "ID"], parts.Select(part => Row(part.Info)));

    public static (string, string?)[] Summary(ChipInfo chip) =>
    [
        ("Part", chip.Name),
        ("Vendor", chip.Vendor),
        ("Bus", Bus(chip)),
        ("ID", Id(chip)),
        ("Geometry", Geometry.Of(chip).ToString()),
        ("Chip's ECC", Ecc(chip)),
        ("Host's ECC", chip.Layout.HasHostCode ? chip.Layout.Description : null),
        ("Supply", chip.Supply is { } supply ? $"{supply.MinVolts} V to {supply.MaxVolts} V" : null),
        ("Facts from", chip.Origin == FactOrigin.Driver ? $"{chip.Source} (another driver, not a datasheet)" : chip.Source),
    ];

    public static JsonObject ToJson(Part part)
    {
        ChipInfo chip = part.Info;
        IdJson[] ids = [.. chip.Ids.Select(id => new IdJson(SpacedHex.Format(id.Bytes), SpacedHex.Format(id.Mask)))];
        var need = new NeedJson(chip.Ecc.Strength, chip.Ecc.StepBytes, chip.Ecc.IsOnDie);
        SupplyJson? supply = chip.Supply is { } volts ? new(volts.MinVolts, volts.MaxVolts) : null;
        var report = new Report(
            chip.Name, chip.Vendor, chip.Bus, ids, chip.IsIdAssumed, Geometry.Of(chip), need, HostEccJson.Of(chip.Layout.HostEcc),
            chip.Layout.Name, supply, chip.Origin, chip.Source);
        return Json.Section(report, PartJson.Default);
    }

    private static string[] Row(ChipInfo chip) =>
        [chip.Name, chip.Vendor, Bus(chip), Numbers.Bytes(chip.CapacityBytes), $"{chip.PageBytes}+{chip.SpareBytes}", Ecc(chip), Id(chip)];

    private static string Bus(ChipInfo chip) => chip.Bus == NandBusKind.Spi ? "SPI" : $"parallel x{chip.BusWidth}";

    private static string Ecc(ChipInfo chip) =>
        (chip.Ecc.Strength == 0 ? "not stated" : $"{chip.Ecc.Strength} per {chip.Ecc.StepBytes}") + (chip.Ecc.IsOnDie ? ", on die" : "");

    private static string Id(ChipInfo chip) => string.Join(" or ", chip.Ids) + (chip.IsIdAssumed ? " (assumed)" : "");

    private sealed record Report(
        string Name, string Vendor, NandBusKind Bus, IdJson[] Ids, bool IsIdAssumed, Geometry Geometry, NeedJson Ecc, HostEccJson? HostEcc,
        string? Layout, SupplyJson? Supply, FactOrigin Origin, string Source);

    private sealed record IdJson(string Bytes, string Mask);

    private sealed record NeedJson(int Strength, int StepBytes, bool IsOnDie);

    private sealed record SupplyJson(double MinVolts, double MaxVolts);

    [JsonSerializable(typeof(Report))]
    private sealed partial class PartJson : JsonSerializerContext;
}
