using NandGen.Generator.Emit.Protocol;

namespace NandGen.Generator.Emit.Steps;

/// <summary>
/// The steps of a parallel part: its cycles written out, between the guard's check and its record. The delays between phases follow
/// from the phases' kinds.
/// </summary>
internal sealed class ParallelSteps(Chip chip, ProtocolAttributes protocol, Parameters parameters, StackSpans spans)
    : StepEmitter(chip, protocol, parameters, spans)
{
    private const string ByteWide = $"{Nand}.DataWidth.Byte";

    /// <summary>The outputs that come a byte at a time on every part, with the length that the chip promises.</summary>
    private IEnumerable<(string Name, int Bytes)> InfoOutputs => new[]
    {
        (Name: "parameters", Bytes: Chip.ParameterPage?.ReadableBytes ?? ParameterFacts.PromisedBytes),
        (Name: "uniqueId", Bytes: Chip.UniqueId is { } id ? id.Bytes * id.Copies * (id.HasComplement ? 2 : 1) : 0),
    }.Where(output => Chip.HasState("output", output.Name));

    private string PageWidth => Chip.IsX16 ? $"{Nand}.DataWidth.Word" : ByteWide;

    protected override string Step(Command command)
    {
        bool movesOutput = command.Name == CommandNames.ChangeReadColumn;
        List<Parameter> list = movesOutput ? [OutputColumn()] : Parameters.OperandsOf(command);
        list.AddRange(FixedBuffer(command));
        if (command.ReadsData || command.WritesData)
        {
            list.Add(Transfer(command));
        }

        string plan = Plan(command);
        string length = command.ReadsData ? "buffer.Length" : "data.Length";
        string column = movesOutput ? "dataCycle" : Cycles.PageColumn(Chip);
        string begin = command.IsBareTransfer ? Braces($"if (!Seam.Guard.BeginTransfer({plan}, {length}))", "return;") + "\n"
            : movesOutput ? $"int dataCycle = Seam.Guard.BeginColumnChange({plan}, column);"
            : $"Seam.Guard.Begin({Commas(plan, Place(command))});";
        string end = command.IsBareTransfer
            ? $"Seam.Guard.EndTransfer({plan}, {length});"
            : $"Seam.Guard.End({Commas(plan, Place(command), If(command.HasColumn, "column: column"))});";
        string? result = command.Read switch
        {
            { Kind: ReadKind.Reply } read => $"return new {read.Reply}(Seam.Guard.Answer({plan}, received[0]));",
            { Kind: ReadKind.Id } => "return new Identity(received);",
            { Kind: ReadKind.Bytes, Bytes: 1 } => "return received[0];",
            _ => null,
        };

        return Declare(command, list, command.HasColumn ? "column" : If(command.Busy is not null, "0"))
            .WithBody(Lines([begin, .. command.Phases.Select((_, index) => Phase(command, index, column)), end, result]));
    }

    protected override string BusSteps() =>
        new Method("public void WaitReady", "Waits until the chip is ready, on R/B# or else by polling status.")
        {
            Remarks = "After polling, the driver itself selects the data for output again.",
            Attributes = ProtocolAttributes.ForStep(Calls.Wait),
            Throws = [TimedOut],
        }.Forwarding("Seam.Ready.UntilReady()");

    private string? Phase(Command command, int index, string column)
    {
        Phase? before = index > 0 ? command.Phases[index - 1] : null;
        switch (command.Phases[index])
        {
            case OpcodePhase opcode:
                return $"_bus.Command({Cycles.OpcodeOf(Chip, command, opcode)});";
            case AddressPhase address:
                return $"_bus.Address({Spans.OfCycles(Cycles.LowByteFirst(command, address.Operands, column))});";
            case WritePhase write:
                string data = write.Operands.Count == 0
                    ? $"data, {PageWidth}"
                    : $"{Spans.OfCycles(Cycles.LowByteFirst(command, write.Operands, column))}, {ByteWide}";
                return Lines(If(before is AddressPhase or OpcodePhase, Chip.Delay("tADL")), $"_bus.Write({data});");
            case ReadPhase read:
                (string target, string? declaration) = ReadTarget(read);
                string width = read.Kind != ReadKind.Data ? ByteWide
                    : command.IsBareTransfer && Chip.IsX16 ? "Seam.Guard.OutputWidth"
                    : PageWidth;
                return Lines(
                    If(before is AddressPhase or OpcodePhase, Chip.Delay("tWHR")),
                    If(command.Phases.Take(index)
                        .LastOrDefault(phase => phase is not DelayPhase) is BusyPhase, "Seam.Guard.LeaveStatusOutput();"),
                    declaration,
                    $"_bus.Read({target}, {width});",
                    Chip.Delay("tRHW"));
            case BusyPhase busy:
                return Lines(
                    Chip.Delay("tWB"),
                    If(busy.Waits, $"Seam.Ready.WithinStep({Plan(command)}, {Chip.BusyNanoseconds(busy.Timing)}); // {Doc(busy.Timing)}"));
            case DelayPhase delay:
                return Chip.Delay(delay.Timings);
            default:
                return null;
        }
    }

    // Its other limits depend on what is selected for output, so the guard tests them.
    private Parameter OutputColumn() => new("int", "column", "The offset in the loaded data, in bytes.")
    {
        Attributes =
        [
            .. new[]
            {
                Protocol.Limits("column-range", 0, Chip.Geometry.RawPageBytes - 1),
                If(Chip.IsX16, Protocol.EvenValue("output=page")),
            }.Concat(InfoOutputs.Select(output => Protocol.Limits("info-read-length", 0, output.Bytes - 1, $"output={output.Name}")))
                .OfType<string>(),
        ],
        Checks = [$"{Require}.InRange(column, 0, RawPageBytes - 1);"],
    };

    private Parameter Transfer(Command command)
    {
        Parameter span = command.ReadsData
            ? new(Bytes, "buffer", "Filled with the bytes read.")
            : new(ReadOnlyBytes, "data", "The bytes to send.");
        if (command.HasColumn)
        {
            return Parameters.AtColumn(span);
        }

        bool isBareRead = command is { IsBareTransfer: true, ReadsData: true };
        string? when = If(isBareRead, "output=page");
        if (command.IsBareTransfer)
        {
            span = span.And(Protocol.Length("transfer-past-page-end", 0, Chip.Geometry.RawPageBytes, "@column", when), null);
        }

        if (isBareRead)
        {
            span = InfoOutputs.Aggregate(span, (limited, output) =>
                limited.And(Protocol.Length("info-read-length", 0, output.Bytes, "@column", $"output={output.Name}"), null));
        }

        return Chip.IsX16
            ? span.And(Protocol.EvenLength(when), If(!isBareRead, $"{Require}.WholeWords({span.Name}.Length, nameof({span.Name}));"))
            : span;
    }
}
