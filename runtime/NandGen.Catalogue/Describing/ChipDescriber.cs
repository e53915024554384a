using NandGen.Definitions.Model;
using NandGen.Description;
using static NandGen.Describing.RegisterDescriber;

namespace NandGen.Describing;

/// <summary>Makes a part's run-time description from its model. A test holds it equal to the one that the generator writes.</summary>
internal static class ChipDescriber
{
    public static ChipInfo Describe(Chip chip) => new()
    {
        Name = chip.Name,
        Vendor = chip.Vendor,
        Origin = Enum.Parse<FactOrigin>(chip.Origin.ToString()),
        Source = chip.Source,
        Facts = [.. chip.Facts.Select(Fact)],
        OrderCodes = [.. chip.OrderCodes.Select(code => new OrderCodeInfo(code.Ending, Setting(code.PowerUp)))],
        Bus = chip.Bus == BusKind.Spi ? NandBusKind.Spi : NandBusKind.Parallel,
        Ids = [.. chip.Ids.Select(Id)],
        IsIdAssumed = chip.IsIdAssumed,
        EccOnId = chip.EccOnId is { } eccOnId ? Id(eccOnId) : null,
        PageBytes = chip.Geometry.PageBytes,
        SpareBytes = chip.Geometry.SpareBytes,
        PagesPerBlock = chip.Geometry.PagesPerBlock,
        Blocks = chip.Geometry.Blocks,
        Planes = chip.Geometry.Planes,
        Dies = chip.Geometry.Dies,
        Targets = chip.Geometry.Targets,
        BusWidth = chip.Geometry.BusWidth,
        MinGoodBlocks = chip.MinGoodBlocks,
        Endurance = chip.Endurance,
        ProgramsPerPage = chip.ProgramsPerPage,
        NeedsScrambling = chip.NeedsScrambling,
        Address = new(chip.Address.ColumnCycles, chip.Address.RowCycles, chip.Address.PageBits, chip.Address.BlockBits)
        {
            Pointers = [.. chip.Address.Pointers],
        },
        Ecc = EccDescriber.Need(chip),
        Layout = EccDescriber.Layout(chip),
        BadBlockMarker = new([.. chip.Marker.Pages], chip.Geometry.PageBytes + chip.Marker.Offset, chip.Marker.Bytes),
        Supply = chip.Supply is { } supply ? new(supply.MinVolts, supply.MaxVolts) : null,
        Timings = [.. chip.Timings.Select(row => new Timing(row.Name, row.Min, row.Typical, row.Max) { IsAssumed = row.IsAssumed })],
        StatusFields = Fields(chip.Replies.First(reply => reply.Name == "Status").Fields),
        Registers = [.. chip.Registers.Select(Register)],
        StartUp = Settings(chip.StartUp),
        Commands = CommandDescriber.Commands(chip),
        Rules = CommandDescriber.Rules(chip),
        Protocol = CommandDescriber.Protocol(chip),
        Spi = chip.Spi is { } spi ? Spi(chip, spi) : null,
        Protection = chip.Protection is { } protection ? Protection(protection) : null,
        Otp = chip.Otp is { } otp ? new(otp.FirstPage, otp.LastPage, otp.ProgramsPerPage) : null,
        UniqueId = chip.UniqueId is { } unique
            ? new(unique.Bytes, unique.Copies, unique.HasComplement) { OtpPage = unique.OtpPage }
            : null,
        ParameterPage = chip.ParameterPage is { } page ? ParameterPage(page) : null,
    };

    private static IdPattern Id(Definitions.Model.ChipId id) => new([.. id.Bytes], [.. id.Mask]);

    private static FactInfo Fact(Fact fact) =>
        new(fact.Name, Enum.Parse<FactCertainty>(fact.Certainty.ToString())) { Majority = fact.Majority, Note = fact.Note };

    private static SpiInfo Spi(Chip chip, SpiTraits spi) => new()
    {
        MaxClockHertz = spi.MaxClockHertz,
        QuadEnable = Setting(spi.QuadEnable),
        LoadPlaneBit = spi.LoadPlaneBit,
        ReadPlaneBit = spi.ReadPlaneBit,
        TargetSelect = Setting(spi.TargetSelect),
        EnablesWriteBeforeLoad = spi.EnablesWriteBeforeLoad,
        LoadClearsCache = spi.LoadClearsCache,
        Wraps = [.. spi.Wraps.Select(wrap => new ReadWrap(wrap.Bytes, wrap.ColumnBits))],
        ContinuousRead = Setting(spi.ContinuousRead),
        IdContinuation = [.. spi.IdContinuation],
        AcceptedForms = CommandDescriber.AcceptedForms(chip),
    };

    private static ProtectionInfo Protection(Protection protection) => new()
    {
        Register = protection.Register,
        RangeMask = protection.RangeMask,
        Ranges = [.. protection.Ranges.Select(range => new ProtectionRange(range.Mask, range.Value, range.FirstBlock, range.BlockCount))],
        Unlock = Settings(protection.Unlock),
        WriteGate = Setting(protection.WriteGate),
        Freeze = Setting(protection.Freeze),
        FreezeWithPin = Setting(protection.FreezeWithPin),
        PerBlockLocks = Setting(protection.PerBlockLocks),
        NeedsEnablePin = protection.NeedsEnablePin,
        RefusedStatus = protection.RefusedStatus,
    };

    private static ParameterPageInfo ParameterPage(ParameterFacts page) => new()
    {
        Manufacturer = page.Manufacturer,
        Model = page.Model,
        PrintedBytes = [.. page.Printed.Select(printed => new ParameterPageBytes(printed.Offset, [.. printed.Bytes]))],
        ReadableBytes = page.ReadableBytes,
        OtpPage = page.OtpPage,
    };
}
