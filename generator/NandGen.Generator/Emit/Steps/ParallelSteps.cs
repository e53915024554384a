using NandGen.Generator.Emit.Protocol;

namespace NandGen.Generator.Emit.Steps;

/// <summary>The steps of a parallel part. The delays between phases follow from the phases' kinds.</summary>
internal sealed class ParallelSteps(Chip chip, ProtocolAttributes protocol, GuardEmitter guard, Parameters parameters)
    : StepEmitter(chip, protocol, guard, parameters)
{
    private const string ByteWide = $"{Nand}.DataWidth.Byte";
    private const string IsOtherDie = "_addressed != Addressed.Nothing && block.Die != _previous.Block.Die";

    /// <summary>The outputs that come a byte at a time on every part, with the length that the chip promises.</summary>
    private IEnumerable<(string Name, int Bytes)> InfoOutputs => new[]
    {
        (Name: "parameters", Bytes: ChipQueries.ParameterCopiesBytes),
        (Name: "uniqueId", Bytes: Chip.UniqueId is { } id ? id.Bytes * id.Copies * (id.HasComplement ? 2 : 1) : 0),
    }.Where(output => Chip.HasState("output", output.Name));

    private string? IsInfoOutput =>
        If(InfoOutputs.Any(), $"Is({Join(" | ", InfoOutputs.Select(output => GuardEmitter.Flag("output", output.Name)))})");

    private string PageWidth => Chip.IsX16 ? $"{Nand}.DataWidth.Word" : ByteWide;

    protected override string Step(Command command)
    {
        bool movesOutput = command.Name == "ChangeReadColumn";
        bool continuesOutput = movesOutput || command.Phases[0] is ReadPhase;
        string? column = command.HasColumn ? "column" : If(command.Busy is not null, "0");

        List<Parameter> list = movesOutput ? [OutputColumn()] : Parameters.OperandsOf(command);
        list.AddRange(FixedBuffer(command));
        if (command.ReadsData || command.WritesData)
        {
            list.Add(Transfer(command));
        }

        string span = command.ReadsData ? "buffer" : "data";
        bool isBareTransfer = command.Phases[0] is ReadPhase { Kind: ReadKind.Data } or WritePhase { Operands.Count: 0 };
        bool selectsDie = Chip.Geometry.Dies > 1 && command is { Name: "ReadStatusEnhanced", HasBlock: true };
        bool countsWords = Chip.IsX16 && command.HasColumn;
        string cycle = movesOutput && IsInfoOutput is not null ? $"{IsInfoOutput} ? column : column / 2" : "column / 2";

        return Declare(command, list, column).WithBody(
            Lines(
                Refusals(command),
                selectsDie ? OtherDieCheck() : null,
                If(movesOutput, ColumnChecks()),
                If(isBareTransfer && command.ReadsData, OutputChecks()),
                If(isBareTransfer && command.WritesData, InputChecks())),
            If(isBareTransfer, Braces($"if ({span}.IsEmpty)", "return;")),
            Lines(
                If(countsWords, $"int dataCycle = {cycle};"),
                "_state |= GuardState.Interrupted;",
                If(continuesOutput, "LeaveStatusOutput();"),
                Lines(command.Phases.Select((_, index) => Phase(command, index, countsWords ? "dataCycle" : "column")))),
            Conclusion(
                command,
                If(column is not null, $"_column = {column};"),
                If(isBareTransfer, $"_column += {span}.Length;"),
                If(command.Phases.Any(phase => phase is OpcodePhase), $"_isStatusOutput = {Bool(command.Read?.Reply == "Status")};"),
                If(
                    selectsDie,
                    Braces(
                        $"if ({IsOtherDie})",
                        $"{command.Name}(_previous.Block); // Later status and data must come from its die again."))));
    }

    protected override string Waiting()
    {
        Command resume = Chip.Find("ResumeRead")!;
        Command status = Chip.Find("ReadStatus")!;
        string pollingIsForbidden = Guard.IsForbidden(status.Contract);
        string wait = new Method("public void WaitReady", "Waits until the chip is ready, on R/B# or else by polling status.")
        {
            Remarks = "After polling, the driver itself selects the data for output again.",
            Attributes = Protocol.ForStep(LeadsToReady),
            Throws = [("NandTimeoutException", "The chip is still busy after four times the datasheet's longest time.")],
        }.WithBody(
            Guard.Checks("WaitReady", Contract.Empty, needsKnownModes: false),
            If(pollingIsForbidden.Length > 0, Braces(
                $"if ({GuardEmitter.Is("chip", "ready")} && ({pollingIsForbidden}))", "return; // Polling would break the open sequence.")),
            Code($$"""
                _state |= GuardState.Interrupted;
                bool isReady = AwaitReady(_busyNanoseconds);
                _state &= ~GuardState.Interrupted;
                if (!isReady)
                {
                    throw TimedOut(_busyNanoseconds, _bus.HasReadyPin ? null : _polledStatus);
                }
                """),
            Guard.Changes(LeadsToReady.LeadsTo));

        return Code($$"""
            {{wait}}

            // Where the next data cycle falls, in bytes.
            private int _column;

            // Whether the chip answers data cycles with its status, whether or not the caller asked for it.
            private bool _isStatusOutput;

            private byte _polledStatus;

            {{Inlined}}
            private bool AwaitReady(long busyNanoseconds)
            {
                if (!_bus.HasReadyPin)
                {
                    return PollReady(busyNanoseconds);
                }

                bool isReady = _bus.WaitReady(Timeout(busyNanoseconds));
                {{Chip.Delay("tRR")}}
                return isReady;
            }

            private bool PollReady(long busyNanoseconds)
            {
                {{Lines(status.Phases.OfType<OpcodePhase>().Select(phase => $"_bus.Command({Hex(phase.Opcode)});"))}}
                {{Chip.Delay("tWHR")}}
                _isStatusOutput = true;

                {{Bytes}} answer = [0];
                _bus.Read(answer, {{ByteWide}});
                for (long waited = 0; !new Status(answer[0]).IsReady && waited < TimeoutNanoseconds(busyNanoseconds);)
                {
                    _bus.Delay(PollNanoseconds(busyNanoseconds));
                    waited += PollNanoseconds(busyNanoseconds);
                    _bus.Read(answer, {{ByteWide}});
                }

                {{Chip.Delay("tRHW")}}
                _polledStatus = answer[0];
                return new Status(answer[0]).IsReady;
            }

            {{If(Chip.Commands.Any(command =>
                command.Busy is { Waits: true } || command.Phases.Count(phase => phase is BusyPhase) > 1), Code($$"""
                private void WaitWithinStep(long busyNanoseconds, {{CallerName}} string step = "")
                {
                    _isStatusOutput = false;
                    if (!AwaitReady(busyNanoseconds))
                    {
                        throw TimedOut(busyNanoseconds, _bus.HasReadyPin ? null : _polledStatus, step);
                    }
                }
                """))}}

            private void LeaveStatusOutput()
            {
                if (_isStatusOutput)
                {
                    {{Lines(resume.Phases.Select((_, index) => Phase(resume, index, "")))}}
                    _isStatusOutput = false;
                }
            }
            """);
    }

    private string? Phase(Command command, int index, string column)
    {
        Phase? before = index > 0 ? command.Phases[index - 1] : null;
        switch (command.Phases[index])
        {
            case OpcodePhase opcode:
                return $"_bus.Command({Hex(opcode.Opcode)});";
            case AddressPhase address:
                return $"_bus.Address({Cycles.ByteList(Cycles.LowByteFirst(command, address.Operands, column))});";
            case WritePhase write:
                string data = write.Operands.Count == 0
                    ? $"data, {PageWidth}"
                    : $"{Cycles.ByteList(Cycles.LowByteFirst(command, write.Operands, column))}, {ByteWide}";
                return Lines(If(before is AddressPhase or OpcodePhase, Chip.Delay("tADL")), $"_bus.Write({data});");
            case ReadPhase read:
                (string target, string? declaration) = ReadTarget(read);
                return Lines(
                    If(before is AddressPhase or OpcodePhase, Chip.Delay("tWHR")),
                    If(before is BusyPhase, "LeaveStatusOutput();"),
                    declaration,
                    $"_bus.Read({target}, {ReadWidth(read, isBare: index == 0)});",
                    Chip.Delay("tRHW"));
            case BusyPhase busy:
                return Lines(
                    Chip.Delay("tWB"), If(busy.Waits, $"WaitWithinStep({Chip.BusyNanoseconds(busy.Timing)}); // {Doc(busy.Timing)}"));
            case DelayPhase delay:
                return Chip.Delay(delay.Timings);
            default:
                return null;
        }
    }

    private string ReadWidth(ReadPhase read, bool isBare) => read.Kind != ReadKind.Data ? ByteWide
        : isBare && Chip.IsX16 && IsInfoOutput is not null ? $"{IsInfoOutput} ? {ByteWide} : {PageWidth}"
        : PageWidth;

    // The limits of these two depend on what is selected for output, so they are tested after the guard.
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

        bool isBareRead = command.Phases[0] is ReadPhase;
        string? when = If(isBareRead, "output=page");
        if (isBareRead || command.Phases[0] is WritePhase)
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

    private string ColumnChecks() => Lines(InfoChecks(limit => $"column >= {limit}"), WordCheck("column", "column"));

    private string OutputChecks() => Lines(
        Guard.Forbid($"buffer.Length > RawPageBytes - _column && {GuardEmitter.Is("output", "page")}", "transfer-past-page-end"),
        InfoChecks(limit => $"buffer.Length > {limit} - _column"),
        WordCheck("buffer.Length", "buffer"));

    private string InfoChecks(Func<int, string> exceeds) => Lines(InfoOutputs.Select(output =>
        Guard.Forbid($"{GuardEmitter.Is("output", output.Name)} && {exceeds(output.Bytes)}", "info-read-length")));

    private string? WordCheck(string bytes, string parameter) =>
        If(Chip.IsX16, Braces($"if ({GuardEmitter.Is("output", "page")})", $"{Require}.WholeWords({bytes}, nameof({parameter}));"));

    private string? InputChecks() => Guard.Forbid("data.Length > RawPageBytes - _column", "transfer-past-page-end");

    // The idle die would answer "ready", and the guard would believe it.
    private string OtherDieCheck() => Guard.Forbid(
        $"!{GuardEmitter.Is("chip", "ready")} && {IsOtherDie}",
        "enhanced-status-target",
        "the operation under way is in another die",
        "ask about the die that is busy");
}
