using NandGen.Definitions.Inheritance;
using NandGen.Definitions.Language;
using NandGen.Definitions.Model;

namespace NandGen.Definitions.Binding;

/// <summary>A bound chip, with the merged definition that says where each of its facts was written.</summary>
internal sealed record BoundChip(Chip Chip, Value Root, Sets Sets);

/// <summary>Binds a merged definition section by section. The chip is sound only if nothing is reported.</summary>
internal static class ChipBinder
{
    private static readonly Protocol NoProtocol =
        new([], [], Contract.Empty, Contract.Empty, Contract.Empty, Contract.Empty, Contract.Empty, Contract.Empty);

    public static BoundChip? Bind(IReadOnlyList<Declaration> layers, Report report)
    {
        var root = new Value(report, Merger.Merge(layers));
        if (root["bus"].Required("Add 'extends: onfi-1.0' for a parallel part, or 'extends: spi-nand'.").Choice("parallel", "spi")
            is not int bus)
        {
            // Without a base nearly everything is missing, but a mixin's own numbers can still be judged.
            IdBinder.Bind(root);
            TimingBinder.Bind(root);
            ArrayBinder.BindGeometry(root, BusKind.Parallel, report);
            return null;
        }

        var sets = new Sets(layers, root, report);
        var sources = new Sources(root);
        var registers = new RegisterFile(root, sets, sources, report);
        Chip chip = BindSections(root, (BusKind)bus, registers, sets, sources, report);
        chip = chip with { Commands = new CommandBinder(root, chip, registers, sets, sources).Bind() };
        chip = chip with { UniqueId = BindUniqueId(root["uniqueId"], chip, sets) };
        chip = new ProtocolBinder(root).Bind(chip, sets, sources, report);
        return new BoundChip(new FactBinder(root, chip, registers).Bind(layers), root, sets);
    }

    private static Chip BindSections(Value root, BusKind bus, RegisterFile registers, Sets sets, Sources sources, Report report)
    {
        Geometry geometry = ArrayBinder.BindGeometry(root, bus, report);
        Addressing address = ArrayBinder.BindAddress(root, geometry, bus);
        Marker marker = ArrayBinder.BindMarker(root, geometry);
        EccNeed need = OnDieEccBinder.BindNeed(root, geometry);
        OnDieEcc? onDie = OnDieEccBinder.Bind(root, bus, need, registers, geometry, marker);
        int programsPerPage = root["programsPerPage"].Number(1, 255) ?? 1;
        return new Chip
        {
            Name = report.Part,
            Vendor = root["vendor"].Text ?? "",
            Origin = (Origin)(root["origin"].Choice("datasheet", "driver", "hardware") + 1 ?? 0),
            Source = root["source"].Text ?? "",
            Citations = sources.Citations,
            Bus = bus,
            Ids = IdBinder.Bind(root),
            IsIdAssumed = root["idAssumed"].IsTrue(),
            EccOnId = IdBinder.BindEccOnId(root["eccOnId"], bus),
            IdFields = FieldBinder.Bind(root["idFields"], sets, report, isId: true),
            Geometry = geometry,
            Address = address,
            MinGoodBlocks = root["minGoodBlocks"].Number(1, 1 << 20),
            Endurance = root["endurance"].Number(1, int.MaxValue),
            ProgramsPerPage = programsPerPage,
            NeedsScrambling = root["scrambling"].IsTrue(),
            Ecc = need,
            OnDieEcc = onDie,
            HostEcc = new HostEccBinder(root, geometry, need, report).Bind(onDie, marker),
            Marker = marker,
            Supply = root["supply"].Read(ReadVolts, "a range such as 2.7V-3.6V") is var (min, max) ? new Supply(min, max) : null,
            Timings = TimingBinder.Bind(root),
            Replies =
            [
                .. root["replies"].Named(Spelling.Pascal).Select(reply => new Reply(
                    reply.Name,
                    reply.Value["summary"].Text ?? "",
                    sources.Of(reply.Value, "replies"),
                    FieldBinder.Bind(reply.Value["fields"], sets, report),
                    Contract.Empty)),
            ],
            Registers = registers.Registers,
            StartUp = [.. registers.BindSettings(root["startUp"]), .. OnDieEccBinder.BindSwitchOff(root, bus, registers)],
            Commands = [],
            Protocol = NoProtocol,
            Spi = bus == BusKind.Spi ? SpiBinder.Bind(root, registers, geometry, address) : null,
            Protection = ProtectionBinder.Bind(root, registers, geometry, report),
            Otp = BindOtp(root["otp"], sets),
            UniqueId = null,
            ParameterPage = ParameterPageBinder.Bind(root, sets, bus, geometry, address),
        };
    }

    private static (double, double)? ReadVolts(string text) =>
        text.Split('-', '\u2013').Select(end => Literals.Quantity(end, ("V", 1), ("", 1))).ToArray() is [double min and > 0, double max]
            && min <= max
            ? (min, max)
            : null;

    private static OtpArea? BindOtp(Value section, Sets sets) =>
        sets.Enable(section, "otp") && section["pages"].Required("Give the user's OTP pages.", sets.Reasons("otp")).Range(ushort.MaxValue)
            is var (first, last)
            ? new OtpArea(first, last, section["programsPerPage"].Number(1, 255) ?? 1)
            : null;

    private static UniqueId? BindUniqueId(Value section, Chip chip, Sets sets)
    {
        if (chip.Commands.Any(command => command.Name == CommandNames.ReadUniqueIdBytes))
        {
            int bytes = section["bytes"].Required("ReadUniqueIdBytes needs it.").Number(1, 64) ?? 1;
            return new UniqueId(bytes, section["copies"].Number(1, 32) ?? 1, section["complement"].IsTrue());
        }

        Value otpPage = section["otpPage"];
        bool isInOtpArea = chip.Bus == BusKind.Spi && otpPage.Exists
            && chip.Commands.Any(command => command.Name == CommandNames.StartOtpRead);
        if (chip.Bus == BusKind.Parallel && otpPage.Exists)
        {
            otpPage.Conflict("is only for SPI parts.");
        }
        else if (chip.Bus == BusKind.Spi && section.Exists && !isInOtpArea && !otpPage.IsBuiltIn)
        {
            section.Conflict("needs a command 'ReadUniqueIdBytes' that reads it, or an 'otpPage' and the set 'otp' or 'parameter-page'.");
        }

        // ONFI's layout is the default.
        return isInOtpArea || (chip.Bus == BusKind.Parallel && sets.Enable(section, "unique-id"))
            ? new UniqueId(
                section["bytes"].Number(1, 64) ?? 16,
                section["copies"].Number(1, 32) ?? 16,
                section["complement"].Flag() ?? true,
                otpPage.Number(0, ushort.MaxValue))
            : null;
    }
}
