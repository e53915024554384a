using NandGen.Generator.Emit.Protocol;
using static NandGen.CommandNames;

namespace NandGen.Generator.Emit.Operations;

/// <summary>Writes an operation: its docs and contract, and a call of the runtime's algorithm with plain numbers.</summary>
internal sealed record OperationBuilder(Chip Chip, ProtocolAttributes Protocol, Parameters Parameters)
{
    public static readonly (string, string) Protected = ("NandProtectedException", "The block is locked or WP# is low.");
    public static readonly (string, string) ProgramFailed = ("NandProgramException", "The chip reports a failure.");
    public static readonly (string, string) Uncorrectable = ("NandUncorrectableException", "There are more flips than the code corrects.");

    public string ReadSequence => Sequence("tR", StartRead, ReadFromCache);

    public string ProgramSequence
    {
        get
        {
            if (!Chip.IsSpi)
            {
                return Sequence("tPROG", BeginProgram, ConfirmProgram, ReadStatus);
            }

            return Chip.Spi!.EnablesWriteBeforeLoad
                ? Sequence("tPROG", WriteEnable, ProgramLoad, StartProgram)
                : Sequence("tPROG", ProgramLoad, WriteEnable, StartProgram);
        }
    }

    /// <summary>The operation, which hands its arguments to the runtime's method of the same name.</summary>
    public string Operation(Method method) =>
        Declare(method).Forwarding($"Operations.{method.Name}({Commas(method.Parameters.Select(Plain))})");

    /// <summary>An overload that leaves the last parameters out, and the operation itself. A user may replace either.</summary>
    public string WithShortForm(Method shortForm, string defaults, params IEnumerable<Parameter> more) => Blocks(
        Declare(shortForm).Forwarding($"{shortForm.Name}({Commas([.. shortForm.Parameters.Select(it => it.Argument), defaults])})"),
        Operation(shortForm with { Parameters = [.. shortForm.Parameters, .. more] }));

    /// <summary>An operation that earlier releases lacked, so that a user's definition may have a command of its name.</summary>
    public string? UnlessTaken(Method method) => If(!Chip.Has(method.Name), Operation(method));

    /// <summary>The commands that an operation is made of and their time, for its remarks.</summary>
    public string Sequence(string timing, params IEnumerable<string> commands)
    {
        IEnumerable<string> opcodes =
            commands.SelectMany(name => Chip.Find(name)?.Phases ?? []).OfType<OpcodePhase>().Select(phase => Opcode(phase.Opcode));
        string? source = Chip.SourceNote(Chip.Find(commands.First())?.Source ?? "");
        string? forms = If(commands.Any(name => Chip.Find(name)?.Forms.Count > 1), "A bus with more lanes takes their wider forms.");
        return Join(" ", [$"{Commas(opcodes)}, with a wait for {Cycles.Limit(Chip, timing)}.", forms, source]);
    }

    private static string Plain(Parameter parameter) => parameter.Type switch
    {
        "PageAddress" => $"{parameter.Name}.Block.Index, {parameter.Name}.Page",
        "BlockAddress" => $"{parameter.Name}.Index",
        _ => parameter.Argument,
    };

    private Method Declare(Method method)
    {
        if (method.Name == "Initialize")
        {
            return method with { Attributes = ProtocolAttributes.ForStep(Calls.Initialize) };
        }

        string kind = Definitions.Model.Operations.KindOf(method.Name, Chip.Bus);
        return method with
        {
            Attributes = ProtocolAttributes.ForStep(
                Chip.ContractOf(method.Name, kind), If(!Chip.IsSpi, "Column = \"?\""), If(kind == Calls.PageRead, "Address = \"page\"")),
        };
    }
}
