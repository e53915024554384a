namespace NandGen.Generator.Emit;

/// <summary>A command's cycles as expressions over its parameters, and as the prose of its docs.</summary>
internal static class Cycles
{
    private const string WiderForms = "That is its plainest form. A step that names none takes the widest that the bus allows.";

    /// <summary>The number that an operand puts on the bus.</summary>
    /// <param name="command">The command.</param>
    /// <param name="operand">One of its operands.</param>
    /// <param name="column">The expression for the column as the chip counts it.</param>
    public static string Value(Command command, Operand operand, string column)
    {
        string? argument = operand.Argument is null
            ? null
            : ArgumentValue(command.Arguments.First(own => own.Name == operand.Argument));
        string value = operand.Kind switch
        {
            OperandKind.Literal => Hex(operand.Value),
            OperandKind.Column => column,
            OperandKind.Page => "page.Row",
            OperandKind.Block => "block.Row",
            OperandKind.BlockNumber => ShiftLeft("block.Index", operand.Value),
            OperandKind.OtpPage => "otpPage",
            _ => argument!,
        };
        return operand.Kind == OperandKind.Argument || argument is null ? value : $"({value} | (uint){argument})";
    }

    public static string ArgumentValue(Argument argument) =>
        argument.IsFlag ? $"({Identifier(argument.Name)} ? 1 : 0)" : Identifier(argument.Name);

    /// <summary>One expression for each cycle of these operands, lowest byte first.</summary>
    public static IEnumerable<string> LowByteFirst(Command command, EquatableArray<Operand> operands, string column) =>
        operands.SelectMany(operand => operand.Kind == OperandKind.Literal
            ? Enumerable.Range(0, operand.Bytes).Select(index => Hex((operand.Value >> (8 * index)) & 0xFF))
            : BytesOf(Value(command, operand, column), operand.Bytes));

    public static IEnumerable<string> BytesOf(string value, int count) =>
        Enumerable.Range(0, count).Select(index => $"(byte){ShiftRight(value, 8 * index)}");

    /// <summary>
    /// The opcode of one of a parallel command's phases. On x16 parts, whose columns count words, all data is in the first half.
    /// </summary>
    public static string OpcodeOf(Chip chip, Command command, OpcodePhase phase) =>
        ReferenceEquals(phase, command.Phases[0]) && chip.BeginsWithPointer(command) && chip.Address.Pointers is var pointers
            ? $"(byte)(column >= PageBytes ? {Hex(pointers[2])} : "
                + $"{If(!chip.IsX16, $"column >= 256 ? {Hex(pointers[1])} : ")}{Hex(pointers[0])})"
            : Hex(phase.Opcode);

    /// <summary>A byte column as a parallel chip counts it.</summary>
    public static string PageColumn(Chip chip) => (chip.IsX16, chip.Address.Pointers.Count > 0) switch
    {
        (true, true) => "(column / 2 % 256)",
        (true, false) => "(column / 2)",
        (false, true) => "(column % 256)",
        _ => "column",
    };

    /// <summary>The <c>SpiOperation</c> of one form of an SPI command.</summary>
    public static string Frame(Command command, Form form, string column)
    {
        EquatableArray<Operand> operands = form.Phases.OfType<AddressPhase>().FirstOrDefault()?.Operands ?? [];
        int dummy = form.Phases.OfType<DummyPhase>().Sum(phase => phase.Clocks);
        string address = Join(" | ", operands.Select((operand, index) => operand is { Kind: OperandKind.Literal, Value: 0 }
            ? null
            : ShiftLeft(
                If(operand.Kind is not (OperandKind.Page or OperandKind.Block or OperandKind.Literal), "(uint)")
                    + Value(command, operand, column)
                    + If(operand.Kind == OperandKind.Literal && operands.Count > 1, "u"),
                8 * operands.Skip(index + 1).Sum(later => later.Bytes))));

        return $"new({Commas(
            Hex(((OpcodePhase)form.Phases[0]).Opcode),
            If(address.Length > 0, $"Address: {address}"),
            If(operands.Count > 0, $"AddressBytes: {operands.Sum(operand => operand.Bytes)}"),
            If(form.AddressLanes > 1, $"AddressLanes: {form.AddressLanes}"),
            If(dummy > 0, $"DummyCycles: {dummy}"),
            If(form.DataLanes > 1, $"DataLanes: {form.DataLanes}"))})";
    }

    /// <summary>The remarks of a step or builder: cycles, times and source.</summary>
    public static string Remarks(Chip chip, Command command) => Join(" ",
    [
        command.Writes is { } setting
            ? $"Sets bits {Opcode(setting.Mask)} of feature {Opcode(setting.Address)} to {Opcode(setting.Value)}."
            : Describe(chip, command.Forms[0]),
        If(command.Forms.Count > 1, WiderForms),
        chip.SourceNote(command.Source),
    ]);

    public static string Describe(Chip chip, Form form)
    {
        string text = Commas(form.Phases.Select(phase => phase switch
        {
            OpcodePhase opcode => Opcode(opcode.Opcode),
            AddressPhase address => $"address {Describe(address.Operands)}{OnLanes(address.Lanes)}",
            DummyPhase dummy => $"{dummy.Clocks} dummy clocks",
            WritePhase write => $"data in{If(write.Operands.Count > 0, " " + Describe(write.Operands))}{OnLanes(write.Lanes)}",
            ReadPhase read => (read.Bytes switch { 0 => "data", 1 => "1 byte", _ => $"{read.Bytes} bytes" }) + $" out{OnLanes(read.Lanes)}",
            BusyPhase busy => $"{(busy.Waits ? "a wait" : "busy")} for {Limit(chip, busy.Timing)}",
            DelayPhase delay => $"a delay of {Duration(chip.DelayNanoseconds(delay.Timings))}",
            _ => null,
        }));
        return $"{char.ToUpperInvariant(text[0])}{text.Substring(1)}.";
    }

    public static string Limit(Chip chip, string timing) => $"{Doc(timing)} (at most {Duration(chip.BusyNanoseconds(timing))})";

    private static string? OnLanes(int lanes) => If(lanes > 1, $" on {lanes} lanes");

    private static string Describe(EquatableArray<Operand> operands) => "(" + Commas(operands.Select(operand => operand.Kind switch
    {
        OperandKind.Literal => Join(" ", Enumerable.Repeat(Opcode(operand.Value), operand.Bytes)),
        OperandKind.Column => $"{operand.Bytes} column bytes",
        OperandKind.BlockNumber => $"the block from bit {operand.Value} of {operand.Bytes} bytes",
        OperandKind.Argument => Doc(operand.Argument!),
        _ => $"{operand.Bytes} row bytes",
    })) + ")";
}
