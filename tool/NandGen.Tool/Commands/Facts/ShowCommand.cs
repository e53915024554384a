using System.CommandLine;

namespace NandGen.Tool.Commands;

internal sealed class ShowCommand : ToolCommand
{
    private readonly Argument<string> _part;

    public ShowCommand()
        : base("show", "Show what a part's definition says.")
    {
        _part = Operand<string>("PART", "A part's name, or a .nand.yaml file.");
        AcceptDefinitions();
    }

    public override int Run(Call call)
    {
        Chip chip = ChoosePart(call, call.Get(_part)).Chip;
        call.Terminal.Report(() => [PartFacts.ToJson(chip), Details(chip)], () => Print(call.Terminal, chip));
        return ExitCode.Done;
    }

    private static object Details(Chip chip) => new
    {
        chip.Address.ColumnCycles,
        chip.Address.RowCycles,
        BadBlockMarker = new { chip.Marker.Pages, chip.Marker.Offset, chip.Marker.Bytes },
        chip.MinGoodBlocks,
        chip.Endurance,
        chip.ProgramsPerPage,
        HasParameterPage = chip.ParameterPage is not null,
        Commands = Commands(chip).Select(command => new { command.Name, Opcodes = Opcodes(command), command.Summary }),
        Registers =
            chip.Registers.Select(register => new { register.Name, Address = $"{register.Address:X2}", Fields = FieldNames(register) }),
        Timings =
            chip.Timings.Select(time => new { time.Name, MinNs = time.Min, TypicalNs = time.Typical, MaxNs = time.Max, time.IsAssumed }),
    };

    private static void Print(Terminal terminal, Chip chip)
    {
        string markerBytes = Numbers.Runs(Enumerable.Range(chip.Marker.Offset, chip.Marker.Bytes));
        terminal.Facts(
        [
            .. PartFacts.Summary(chip),
            ("Address bytes", $"{chip.Address.ColumnCycles} for a column, {chip.Address.RowCycles} for a row"),
            ("Bad-block marker", $"spare bytes {markerBytes} of pages {Numbers.Runs(chip.Marker.Pages)}"),
            ("Good blocks", chip.MinGoodBlocks is { } good ? $"at least {good}" : null),
            ("Endurance", chip.Endurance is { } cycles ? $"{cycles} cycles" : null),
            ("Programs per page", $"{chip.ProgramsPerPage}"),
            ("Parameter page", chip.ParameterPage is null ? "no" : "yes"),
        ]);
        Section(["Command", "Opcodes"], Commands(chip).Select(command => new[] { command.Name, Opcodes(command) }));
        Section(
            ["Register", "Address", "Fields"],
            chip.Registers.Select(register => new[] { register.Name, $"{register.Address:X2}", string.Join(", ", FieldNames(register)) }));
        Section(
            ["Timing", "Min", "Typical", "Max", "Basis"],
            chip.Timings.Select(time =>
                new[] { time.Name, Time(time.Min), Time(time.Typical), Time(time.Max), time.IsAssumed ? "assumed" : "stated" }));

        void Section(string[] headers, IEnumerable<string[]> rows)
        {
            if (rows.Any())
            {
                terminal.Line();
                terminal.Table(headers, rows);
            }
        }
    }

    private static IEnumerable<Model.Command> Commands(Chip chip) => chip.Commands.Where(command => !command.IsPrivate);

    private static IEnumerable<string> FieldNames(Model.Register register) => register.Fields.Select(field => field.Name);

    private static string Opcodes(Model.Command command) => string.Join(" or ", command.Forms
        .Select(form => Numbers.Hex(form.Phases.OfType<Model.OpcodePhase>().Select(phase => phase.Opcode)))
        .Distinct());

    private static string Time(double? nanoseconds) => nanoseconds switch
    {
        null => "",
        >= 1e6 => $"{nanoseconds / 1e6} ms",
        >= 1e3 => $"{nanoseconds / 1e3} us",
        _ => $"{nanoseconds} ns",
    };
}
