using NandGen.Generator.Emit.Protocol;

namespace NandGen.Generator.Emit.Operations;

/// <summary>What an operation does to the chip, which decides the states it may start in and the state it leaves.</summary>
internal enum OperationKind
{
    Control,
    PageRead,
    Read,
    Write,
}

/// <summary>What the emitters of whole operations share.</summary>
internal sealed record OperationBuilder(Chip Chip, ProtocolAttributes Protocol, GuardEmitter Guard, Parameters Parameters)
{
    public static readonly (string, string) Protected = ("NandProtectedException", "The block is locked or WP# is low.");
    public static readonly (string, string) ProgramFailed = ("NandProgramException", "The chip reports a failure.");
    public static readonly (string, string) Uncorrectable = ("NandUncorrectableException", "There are more flips than the code corrects.");

    /// <summary>The statement that puts on-die ECC as reads and programs with correction need it.</summary>
    public string? UseCorrection => If(Chip.EccSwitch is not null, $"UseEcc({Bool(Chip.CorrectsOnDie)});");

    /// <summary>The statement that puts on-die ECC as the raw operations need it.</summary>
    public string? UseRaw => If(Chip.EccSwitch is not null, "UseEcc(false);");

    public static Contract ContractOf(Chip chip, OperationKind kind) => kind switch
    {
        OperationKind.Control => chip.Protocol.Control,
        OperationKind.PageRead => chip.Protocol.PageRead,
        OperationKind.Read => chip.Protocol.Read,
        _ => chip.Protocol.Write,
    };

    public static string Begin(OperationKind kind) => $"using OperationScope scope = Begin{kind}Operation();";

    public string? UseTarget(string block) => If(Chip.HasTargets, $"UseTargetOf({block});");

    /// <summary>An operation's declaration, with its contract for the analyzers.</summary>
    public Method Declare(OperationKind kind, Method method) =>
        method with
        {
            Attributes = Protocol.ForStep(
                ContractOf(Chip, kind), If(!Chip.IsSpi, "Column = \"?\""), If(kind == OperationKind.PageRead, "Address = \"page\"")),
        };

    /// <summary>An operation whose body runs within its scope.</summary>
    public string Operation(OperationKind kind, Method method, params IEnumerable<string?> paragraphs) =>
        Declare(kind, method).WithBody([Lines(Begin(kind), paragraphs.First()), .. paragraphs.Skip(1)]);

    /// <summary>The commands that an operation is made of and their time, for its remarks.</summary>
    public string Sequence(string timing, params IEnumerable<string> commands)
    {
        IEnumerable<string> opcodes =
            commands.SelectMany(name => Chip.Find(name)?.Phases ?? []).OfType<OpcodePhase>().Select(phase => Opcode(phase.Opcode));
        string? source = Chip.SourceNote(Chip.Find(commands.First())?.Source ?? "");
        return Join(" ", [$"{Commas(opcodes)}, with a wait for {Steps.Cycles.Limit(Chip, timing)}.", source]);
    }

    public string ReadSequence => Sequence("tR", "StartRead", "ReadFromCache");

    public string ProgramSequence => !Chip.IsSpi ? Sequence("tPROG", "BeginProgram", "ConfirmProgram", "ReadStatus")
        : Chip.Spi!.EnablesWriteBeforeLoad ? Sequence("tPROG", "WriteEnable", "ProgramLoad", "StartProgram")
        : Sequence("tPROG", "ProgramLoad", "WriteEnable", "StartProgram");

    public static Parameter FreeSpare(string type, string summary) => new Parameter(type, "freeSpare", summary)
        .And(null, $"{Require}.Length(freeSpare.Length, 0, Info.Layout.FreeBytes, nameof(freeSpare));");
}
