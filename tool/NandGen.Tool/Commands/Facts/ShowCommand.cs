using System.CommandLine;
using NandGen.Description;

namespace NandGen.Tool.Commands;

internal sealed partial class ShowCommand : ToolCommand
{
    private readonly Argument<string> _part;

    public ShowCommand()
        : base("show", "Show what a part's definition says.")
    {
        _part = Operand<string>("PART", "A part's name or order code, or a .nand.yaml file.");
        AcceptDefinitions();
    }

    public override int Run(Call call)
    {
        Part part = ChoosePart(call, call.Get(_part));
        Report report = Describe(part);
        call.Terminal.Report(
            () => [PartFacts.ToJson(part), Json.Section(report, ShowJson.Default)], () => Print(call.Terminal, part, report));
        return ExitCode.Done;
    }

    private static Report Describe(Part part)
    {
        ChipInfo chip = part.Info;
        BadBlockMarker marker = chip.BadBlockMarker;
        return new Report(
            chip.Address.ColumnCycles, chip.Address.RowCycles, new MarkerJson(marker.Pages, marker.Column - chip.PageBytes, marker.Bytes),
            chip.MinGoodBlocks, chip.Endurance, chip.ProgramsPerPage, chip.ParameterPage is not null,
            [.. part.Commands.Select(command => new CommandJson(command.Name, command.Opcodes, command.Summary))],
            [.. chip.Registers.Select(register => new RegisterJson(register.Name, $"{register.Address:X2}", part.FieldsOf(register.Name)))],
            [.. chip.Timings.Select(ToJson)],
            [.. chip.Facts.Where(IsDoubt).Select(fact => new DoubtJson(fact.Name, fact.Certainty == FactCertainty.Disputed, fact.Note))]);

        // A time that is only assumed says so in its own row.
        bool IsDoubt(FactInfo fact) => fact.Certainty == FactCertainty.Disputed
            || (fact.Certainty == FactCertainty.Assumed && chip.FindTiming(fact.Name) is not { IsAssumed: true });
    }

    private static TimingJson ToJson(Timing time) =>
        new(time.Name, time.MinNanoseconds, time.TypicalNanoseconds, time.MaxNanoseconds, time.IsAssumed);

    private static void Print(Terminal terminal, Part part, Report report)
    {
        MarkerJson marker = report.BadBlockMarker;
        terminal.Facts(
        [
            .. PartFacts.Summary(part.Info),
            ("Address bytes", $"{report.ColumnCycles} for a column, {report.RowCycles} for a row"),
            ("Bad-block marker",
                $"spare bytes {Numbers.Runs(Enumerable.Range(marker.Offset, marker.Bytes))} of pages {Numbers.Runs(marker.Pages)}"),
            ("Good blocks", report.MinGoodBlocks is { } good ? $"at least {good}" : null),
            ("Endurance", report.Endurance is { } cycles ? $"{cycles} cycles" : null),
            ("Programs per page", $"{report.ProgramsPerPage}"),
            ("OTP pages", part.Info.Otp is { } otp ? $"{otp.FirstPage}-{otp.LastPage}" : null),
            ("Parameter page", report.HasParameterPage ? "yes" : "no"),
        ]);
        Section(terminal, ["Command", "Opcodes"], report.Commands, command => [command.Name, command.Opcodes]);
        Section(terminal, ["Register", "Address", "Fields"], report.Registers, it => [it.Name, it.Address, string.Join(", ", it.Fields)]);
        Section(terminal, ["Timing", "Min", "Typical", "Max", "Basis"], report.Timings, time =>
            [time.Name, Time(time.MinNs), Time(time.TypicalNs), Time(time.MaxNs), time.IsAssumed ? "assumed" : "stated"]);
        Section(terminal, ["Fact in doubt", "Known", "Why"], report.Doubts, doubt =>
            [doubt.Name, doubt.IsDisputed ? "disputed" : "assumed", doubt.Note]);
    }

    private static void Section<T>(Terminal terminal, string[] headers, T[] items, Func<T, string[]> toRow)
    {
        if (items.Length > 0)
        {
            terminal.Line();
            terminal.Table(headers, items.Select(toRow));
        }
    }

    private static string Time(double? nanoseconds) => nanoseconds switch
    {
        null => "",
        >= 1e6 => $"{nanoseconds / 1e6} ms",
        >= 1e3 => $"{nanoseconds / 1e3} us",
        _ => $"{nanoseconds} ns",
    };

    private sealed record Report(
        int ColumnCycles, int RowCycles, MarkerJson BadBlockMarker, int? MinGoodBlocks, int? Endurance, int ProgramsPerPage,
        bool HasParameterPage, CommandJson[] Commands, RegisterJson[] Registers, TimingJson[] Timings, DoubtJson[] Doubts);

    private sealed record MarkerJson(IReadOnlyList<int> Pages, int Offset, int Bytes);

    private sealed record CommandJson(string Name, string Opcodes, string Summary);

    private sealed record RegisterJson(string Name, string Address, IReadOnlyList<string> Fields);

    private sealed record TimingJson(string Name, double? MinNs, double? TypicalNs, double? MaxNs, bool IsAssumed);

    private sealed record DoubtJson(string Name, bool IsDisputed, string Note);

    [JsonSerializable(typeof(Report))]
    private sealed partial class ShowJson : JsonSerializerContext;
}
