namespace NandGen.Generator.Emit.Types;

/// <summary>
/// Writes <c>Commands</c>, which gives each command's cycles as a value, and the enums that choose among an SPI command's frames.
/// </summary>
internal sealed class BuilderEmitter(Chip chip, Parameters parameters)
{
    private string ValueType => chip.IsSpi ? $"{Nand}.SpiOperation" : $"{Nand}.ParallelCommand";

    public string Emit() => Blocks(
        Braces(
            Lines(
                Tag("summary", "Each command's cycles as a value, for DMA descriptors and controller FIFOs. Nothing here touches a bus."),
                Tag("remarks", chip.IsSpi
                    ? "A value is a frame without its data."
                    : "A value holds the cycles before the first wait or transfer. Delays are the caller's to keep."),
                "public static class Commands"),
            Blocks(
                Blocks(chip.Commands.Where(command => !command.IsPrivate).Select(Builder)),
                Blocks(chip.Registers.Select(RegisterBuilders)))),
        WrapCheck(),
        Blocks(chip.Commands.Where(command => command.Forms.Count > 1).Select(FormEnum)),
        WrapEnum());

    private string? Builder(Command command)
    {
        var method = new Method(
            $"public static {ValueType} {command.Name}", $"The cycles of {Doc(command.Name)}.", parameters.OperandsOf(command))
        {
            Remarks = Cycles.Remarks(chip, command),
            Returns = "The cycles.",
        };

        if (command.Writes is { } setting)
        {
            // An SPI frame has no room for the value, and a write that keeps other bits needs a read first.
            bool isOneCommand = !chip.IsSpi && chip.KeptBits(setting.Address, setting.Mask) == 0;
            return If(isOneCommand, FeatureBuilder(method, CommandNames.SetFeature, setting.Address, Hex(setting.Value)));
        }

        if (!chip.IsSpi)
        {
            return command.Phases[0] is OpcodePhase ? method.Returning(Chain(command)) : null;
        }

        var options = new FrameOptions(chip, command);
        method = method with
        {
            Parameters =
            [
                .. method.Parameters,
                .. options.Choices(isFormOptional: true),
                .. options.PlaneBit is null ? [] : new[] { options.Plane(parameters) },
            ],
        };
        string Frame(Form form) => Cycles.Frame(command, form, options.ColumnAddress);
        return method.WithBody(
            If(options.HasWraps, "CheckWrap(column, wrap);"),
            !options.HasForms ? $"return {Frame(command.Forms[0])};" : Braces(
                "return form switch",
                Lines(command.Forms.Skip(1).Select(form => $"{options.FormType}.{form.Name} => {Frame(form)},")),
                $"_ => {Frame(command.Forms[0])},") + ";");
    }

    private string RegisterBuilders(Register register)
    {
        var get = new Method($"public static {ValueType} Get{register.Name}", $"The cycles that read feature {Opcode(register.Address)}.")
        {
            Returns = "The cycles.",
        };
        Method set = get with
        {
            Head = $"public static {ValueType} Set{register.Name}",
            Summary = $"The cycles that write feature {Opcode(register.Address)}.",
            Parameters = chip.IsSpi ? [] : [new Parameter(register.TypeName, "register", "Its new value.")],
        };
        return Blocks(
            FeatureBuilder(get, CommandNames.GetFeature, register.Address, null),
            If(chip.SettableBits(register) != 0
                && !register.IsWide, FeatureBuilder(set, CommandNames.SetFeature, register.Address, If(!chip.IsSpi, "register.Raw"))));
    }

    private string FeatureBuilder(Method method, string commandName, byte address, string? value)
    {
        Command command = chip.Find(commandName)!;
        return method.WithBody(Lines(
            $"const int address = {Hex(address)};",
            If(value is not null, $"int value = {value};"),
            $"return {(chip.IsSpi ? Cycles.Frame(command, command.Forms[0], "") : Chain(command))};"));
    }

    private string Chain(Command command)
    {
        IEnumerable<string> links = command.Phases
            .TakeWhile(phase => phase is OpcodePhase or AddressPhase or DelayPhase or WritePhase { Operands.Count: > 0 })
            .SelectMany(phase => phase switch
            {
                OpcodePhase opcode => [Link("Command", Cycles.OpcodeOf(chip, command, opcode), 1)],
                AddressPhase address => address.Operands.Select(operand => OperandLink("Address", operand)),
                WritePhase write => write.Operands.Select(operand => OperandLink("Data", operand)),
                _ => [],
            });
        return $"default({ValueType}){Join("", links)}";

        string OperandLink(string kind, Operand operand) => Link(
            kind,
            If(operand.Kind != OperandKind.Literal, "(uint)") + Cycles.Value(command, operand, Cycles.PageColumn(chip)),
            operand.Bytes);
    }

    private static string Link(string kind, string value, int cycles) =>
        $".Then({Commas($"{Nand}.BusCycleKind.{kind}", value, If(cycles > 1, $"cycles: {cycles}"))})";

    private string FormEnum(Command command) => Braces(
        Lines(Tag("summary", $"The ways to send {Doc(command.Name)}."), $"public enum {new FrameOptions(chip, command).FormType}"),
        Blocks(command.Forms.Select(form => Lines(Tag("summary", Cycles.Describe(chip, form)), $"{form.Name},"))));

    // A window that does not fit in the page has no defined place to wrap to.
    private string? WrapCheck() => chip.Spi is not { Wraps.Count: > 0 } spi ? null : Code($$"""
        private static void CheckWrap(int column, CacheWrap wrap) => {{Require}}.InRange(column, 0, wrap switch
        {
            {{Lines(spi.Wraps.Select(wrap =>
                $"CacheWrap.{FrameOptions.WrapName(wrap)} => {(chip.Geometry.RawPageBytes / wrap.Bytes * wrap.Bytes) - 1},"))}}
            _ => throw new {{Sys}}.ArgumentOutOfRangeException(nameof(wrap)),
        });
        """);

    private string? WrapEnum() => chip.Spi is not { Wraps.Count: > 0 } spi ? null : Braces(
        Lines(
            Tag("summary", "The lengths at which a read from cache wraps, as the column bits that choose them."), "public enum CacheWrap"),
        Blocks(
            spi.Wraps.Select(wrap =>
                Lines(Tag("summary", $"{wrap.Bytes} bytes."), $"{FrameOptions.WrapName(wrap)} = {Hex(wrap.ColumnBits)},"))));
}
