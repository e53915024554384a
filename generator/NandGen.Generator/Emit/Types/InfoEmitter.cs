namespace NandGen.Generator.Emit.Types;

/// <summary>Writes <c>Info</c>, the definition at run time, and the typed timings that it lists.</summary>
internal static class InfoEmitter
{
    public static string Emit(Chip chip) => Blocks(
        Lines(
            Tag("summary", "The part's definition."),
            $"public static {Nand}.ChipInfo Info => PartFacts.Info;"),
        Braces(
            Lines(
                Tag("summary", "The AC and array timings, for setting up a memory controller."),
                Tag("remarks", chip.SectionNote("timings")),
                "public static class Timings"),
            Blocks(chip.Timings.Select(Timing))),
        Braces(
            "// A class of its own, so that a user's static fields can use Info whichever is initialized first.\n"
                + "private static class PartFacts",
            $"public static readonly {Nand}.ChipInfo Info = {Services}ProtocolReader.Complete(ProtocolText, {Facts(chip)});"));

    private static string Facts(Chip chip)
    {
        Geometry size = chip.Geometry;
        Addressing address = chip.Address;
        return Object(
            "new()",
            $"Name = {Quote(chip.Name)}",
            $"Vendor = {Quote(chip.Vendor)}",
            $"Origin = {Nand}.FactOrigin.{chip.Origin}",
            $"Source = {Quote(chip.Source)}",
            OptionalList("Facts", chip.Facts.Select(Fact)),
            OptionalList("OrderCodes", chip.OrderCodes.Select(code => $"new({Quote(code.Ending)}, {Setting(code.PowerUp)})")),
            $"Bus = {Nand}.NandBusKind.{chip.Bus}",
            $"Ids = {List(chip.Ids.Select(Id))}",
            If(chip.IsIdAssumed, "IsIdAssumed = true"),
            chip.EccOnId is { } eccOnId ? $"EccOnId = {Id(eccOnId)}" : null,
            "PageBytes = PageBytes",
            "SpareBytes = SpareBytes",
            "PagesPerBlock = PagesPerBlock",
            "Blocks = Blocks",
            $"Planes = {size.Planes}",
            $"Dies = {size.Dies}",
            $"Targets = {size.Targets}",
            $"BusWidth = {size.BusWidth}",
            Optional("MinGoodBlocks", chip.MinGoodBlocks),
            Optional("Endurance", chip.Endurance),
            $"ProgramsPerPage = {chip.ProgramsPerPage}",
            If(chip.NeedsScrambling, "NeedsScrambling = true"),
            $"Address = new(ColumnCycles: {address.ColumnCycles}, RowCycles: {address.RowCycles}, PageBits: {address.PageBits}, BlockBits: "
                + $"{address.BlockBits}){If(address.Pointers.Count > 0, $" {{ Pointers = {ByteList(address.Pointers)} }}")}",
            $"Ecc = {EccEmitter.Need(chip)}",
            $"Layout = {EccEmitter.Layout(chip)}",
            $"BadBlockMarker = new({List(chip.Marker.Pages.Select(page => $"{page}"))}, Column: {size.PageBytes + chip.Marker.Offset}, "
                + $"Bytes: {chip.Marker.Bytes})",
            chip.Supply is { } supply ? $"Supply = new({Number(supply.MinVolts)}, {Number(supply.MaxVolts)})" : null,
            $"Timings = {List(chip.Timings.Select((timing, index) => (timing, index)).GroupBy(row => row.index / 6)
                .Select(line => Commas(line.Select(row => $"Timings.{Identifier(row.timing.Name)}"))))}",
            $"StatusFields = {Fields(chip.Status.Fields)}",
            OptionalList("Registers", chip.Registers.Select(Register)),
            OptionalList("StartUp", chip.StartUp.Select(Setting)),
            $"Commands = {List(chip.Commands.SelectMany(command => CommandInfoEmitter.Emit(chip, command)))}",
            chip.Spi is { } spi ? $"Spi = {Spi(chip, spi)}" : null,
            chip.Protection is { } protection ? $"Protection = {Protection(protection)}" : null,
            chip.Otp is { } otp
                ? $"Otp = new(FirstPage: {otp.FirstPage}, LastPage: {otp.LastPage}, ProgramsPerPage: {otp.ProgramsPerPage})"
                : null,
            chip.UniqueId is { } unique
                ? $"UniqueId = new(Bytes: {unique.Bytes}, Copies: {unique.Copies}, HasComplement: {Bool(unique.HasComplement)})"
                    + (unique.OtpPage is int idPage ? $" {{ OtpPage = {idPage} }}" : "")
                : null,
            chip.ParameterPage is { } page ? $"ParameterPage = {ParameterPage(page)}" : null);
    }

    /// <summary>A constructor call, with an initializer if any member is given.</summary>
    public static string Object(string creation, params IEnumerable<string?> members)
    {
        string[] given = [.. members.OfType<string>()];
        return given switch
        {
            [] => creation,
            [var only] when !only.Contains("\n") && !creation.Contains("\n") => $"{creation} {{ {only} }}",
            _ => Braces(creation, given.Select(member => member + ",")),
        };
    }

    public static string? Optional(string member, int? value) => If(value is not null, $"{member} = {value}");

    public static string? Optional(string member, Setting? setting) => setting is null ? null : $"{member} = {Setting(setting)}";

    public static string? OptionalHex(string member, byte? value) => value is byte given ? $"{member} = {Hex(given)}" : null;

    public static string? OptionalList(string member, IEnumerable<string> items) => If(items.Any(), $"{member} = {List(items)}");

    private static string Id(ChipId id) => $"new({Commas(ByteList(id.Bytes), If(id.Mask.Any(mask => mask != 0xFF), ByteList(id.Mask)))})";

    private static string ByteList(IEnumerable<byte> bytes) => $"[{Commas(bytes.Select(value => Hex(value)))}]";

    public static string Setting(Setting setting) =>
        $"new(Address: {Hex(setting.Address)}, Mask: {Hex(setting.Mask)}, Value: {Hex(setting.Value)})";

    private static string Fact(Fact fact) => Object(
        $"new({Quote(fact.Name)}, {Description}FactCertainty.{fact.Certainty})",
        Optional("Majority", fact.Majority),
        If(fact.Note.Length > 0, $"Note = {Quote(fact.Note)}"));

    private static string Timing(TimingRow row)
    {
        string figures = Commas(
            row.Min is double min ? $"at least {Duration(min)}" : null,
            row.Typical is double typical ? $"typically {Duration(typical)}" : null,
            row.Max is double max ? $"at most {Duration(max)}" : null);
        string creation = $"new({Quote(row.Name)}, {Number(row.Min)}, {Number(row.Typical)}, {Number(row.Max)})";
        return Lines(
            Tag("summary", $"{Doc(row.Name)}: {figures}.{If(row.IsAssumed, " It is a safe stand-in, not the part's own figure.")}"),
            $"public static readonly {Description}Timing {Identifier(row.Name)} = "
                + $"{Object(creation, If(row.IsAssumed, "IsAssumed = true"))};");
    }

    public static string Fields(EquatableArray<Field> fields) => List(fields.Where(field => field.Byte == 0).Select(field => Object(
        $"new({Commas(Quote(field.Name), Hex(field.Mask), If(field.IsActiveLow, "IsActiveLow: true"))})",
        If(field.Values.Count > 0, $"Values = {ByteList(field.Values.Select(value => (byte)(value.Value << LowestBit(field.Mask))))}"))));

    private static string Register(Register register) => Object(
        $"new({Quote(register.Name)}, Address: {Hex(register.Address)}, PowerUpValue: {Hex(register.PowerUp)}, {Fields(register.Fields)})",
        If(register.ReservedMask != 0, $"ReservedMask = {Hex(register.ReservedMask)}"),
        If(register.IsWide, $"UpperMask = 0x{register.WholeMask & ~0xFFu:X8}"),
        If(register.IsReadOnly, "IsReadOnly = true"),
        If(register.IsClearedByReset, "IsClearedByReset = true"));

    private static string Spi(Chip chip, SpiTraits spi) => Object(
        "new()",
        Optional("MaxClockHertz", spi.MaxClockHertz),
        Optional("QuadEnable", spi.QuadEnable),
        Optional("LoadPlaneBit", spi.LoadPlaneBit),
        Optional("ReadPlaneBit", spi.ReadPlaneBit),
        Optional("TargetSelect", spi.TargetSelect),
        If(spi.EnablesWriteBeforeLoad, "EnablesWriteBeforeLoad = true"),
        spi.LoadClearsCache is bool clears ? $"LoadClearsCache = {Bool(clears)}" : null,
        OptionalList("Wraps", spi.Wraps.Select(wrap => $"new({wrap.Bytes}, {Hex(wrap.ColumnBits)})")),
        Optional("ContinuousRead", spi.ContinuousRead),
        If(spi.IdContinuation.Count > 0, $"IdContinuation = {ByteList(spi.IdContinuation)}"),
        OptionalList("AcceptedForms", CommandInfoEmitter.EmitAccepted(chip)));

    private static string Protection(Protection protection) => Object(
        "new()",
        OptionalHex("Register", protection.Register),
        If(protection.RangeMask != 0, $"RangeMask = {Hex(protection.RangeMask)}"),
        OptionalList("Unlock", protection.Unlock.Select(Setting)),
        OptionalList("Ranges", protection.Ranges.Select(range =>
            $"new(Mask: {Hex(range.Mask)}, Value: {Hex(range.Value)}, FirstBlock: {range.FirstBlock}, BlockCount: {range.BlockCount})")),
        Optional("WriteGate", protection.WriteGate),
        Optional("Freeze", protection.Freeze),
        Optional("FreezeWithPin", protection.FreezeWithPin),
        Optional("PerBlockLocks", protection.PerBlockLocks),
        If(protection.NeedsEnablePin, "NeedsEnablePin = true"),
        OptionalHex("RefusedStatus", protection.RefusedStatus));

    private static string ParameterPage(ParameterFacts page) => Object(
        "new()",
        page.Manufacturer is null ? null : $"Manufacturer = {Quote(page.Manufacturer)}",
        page.Model is null ? null : $"Model = {Quote(page.Model)}",
        OptionalList("PrintedBytes", page.Printed.Select(printed => $"new({printed.Offset}, {ByteList(printed.Bytes)})")),
        If(page.ReadableBytes != ParameterFacts.PromisedBytes, $"ReadableBytes = {page.ReadableBytes}"),
        Optional("OtpPage", page.OtpPage));
}
