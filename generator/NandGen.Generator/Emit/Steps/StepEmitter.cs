using NandGen.Generator.Emit.Protocol;
using static NandGen.Generator.Emit.Protocol.ProtocolAttributes;

namespace NandGen.Generator.Emit.Steps;

/// <summary>Writes a method for each command. A subclass supplies the bodies for its bus.</summary>
internal abstract class StepEmitter(Chip chip, ProtocolAttributes protocol, Parameters parameters, StackSpans spans)
{
    protected static readonly (string, string) TimedOut =
        ("NandTimeoutException", "The chip is still busy after four times the datasheet's longest time.");

    protected Chip Chip => chip;

    protected ProtocolAttributes Protocol => protocol;

    protected Parameters Parameters => parameters;

    protected StackSpans Spans => spans;

    public string Emit() => Blocks(
        Blocks(chip.Commands.Select(command =>
            command.Writes is null ? Step(command) : Declare(command, []).Forwarding($"Seam.Run({Plan(command)})"))),
        BusSteps(),
        chip.OnDieEcc is null ? null : new Method(
            $"public {EccResult} ReadEccResult",
            "Says what on-die ECC found in the page just read. Where the part keeps the count apart from the status, it reads that too.",
            new Parameter("Status", "status", "The status that ended the page read."))
        {
            Returns = "The result. A status that has no defined meaning counts as uncorrectable.",
            Attributes = ForStep(Calls.ReadEccResult),
        }.Forwarding("Seam.DecodeEcc(status.Raw)"),
        !chip.HasTargets || chip.Has(CommandNames.SelectTarget) ? null : new Method(
            "public void SelectTarget",
            "Chooses the die that takes the commands that follow.",
            parameters.Ranged(new Parameter("int", "target", "The target."), "argument-range", 0, chip.Geometry.Targets - 1))
        {
            Attributes = ForStep(Calls.SelectTarget),
        }.WithBody("Seam.SelectTargetAsDescribed(target);"),
        new Method("public void AssumeReady", "Tells the driver that the chip is ready, after a wait of the caller's own.")
        {
            Attributes = ForStep(Calls.Wait),
        }.Forwarding("Seam.AssumeReady()"),
        new Method(
            "public void SetWriteProtect",
            "Drives the WP# pin, and waits until the chip has seen it.",
            new Parameter("bool", "protect", "Whether to pull the pin low."))
        {
            Remarks = "A bus that has no such pin throws NotSupportedException.",
            Attributes = ForStep(Calls.SetWriteProtect),
        }.Forwarding("Seam.SetWriteProtect(protect)"));

    protected static string Plan(Command command) => $"StepPlans.{command.Name}";

    /// <summary>The expression for a command's page or block in plain numbers, if it has one.</summary>
    protected static string? Place(Command command) => command.AddressName switch
    {
        "page" => "new(page.Block.Index, page.Page)",
        "block" => "new(block.Index)",
        _ => null,
    };

    /// <summary>The span that a read phase fills, and its declaration if it is the step's own.</summary>
    protected (string Name, string? Declaration) ReadTarget(ReadPhase read) =>
        read is { Kind: ReadKind.Data } or { Kind: ReadKind.Bytes, Bytes: > 1 }
        ? ("buffer", null)
        : ("received", $"{Bytes} received = {spans.Of("byte", Enumerable.Repeat("0", read.Bytes))};");

    /// <summary><c>WaitReady</c>, and any other steps of this bus that are no commands.</summary>
    protected abstract string BusSteps();

    protected abstract string Step(Command command);

    protected Method Declare(Command command, IEnumerable<Parameter> list, string? column = null)
    {
        (string type, string? returns) = command.Read switch
        {
            { Kind: ReadKind.Reply } read => (read.Reply!, "The chip's answer."),
            { Kind: ReadKind.Id } => ("Identity", "The chip's answer."),
            { Kind: ReadKind.Bytes, Bytes: 1 } => ("byte", "The chip's answer."),
            _ => ("void", null),
        };
        string summary = command.Summary.Length > 0 ? Doc(command.Summary) : $"Sends the {Doc(command.Name)} command.";

        // A command that only asks about an address must not come between the two addresses that a rule relates.
        bool setsAddress = command.AddressName is not null && command.Read is null;
        return new Method($"{(command.IsPrivate ? "private" : "public")} {type} {command.Name}", summary, [.. list])
        {
            Remarks = Cycles.Remarks(chip, command),
            Returns = returns,
            Attributes = ForStep(
                command.Name,
                If(setsAddress, $"Address = \"{command.AddressName}\""),
                If(command.NextPage, "NextPage = true"),
                If(column is not null, $"Column = \"{column}\"")),
        };
    }

    /// <summary>The span that a command of a fixed number of bytes fills, if it takes one.</summary>
    protected IEnumerable<Parameter> FixedBuffer(Command command) => command.Read is { Kind: ReadKind.Bytes, Bytes: > 1 and int length }
        ? [parameters.Sized(new Parameter(Bytes, "buffer", $"Filled with the {length} bytes."), length, length)]
        : [];
}
