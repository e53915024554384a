using NandGen.Generator.Emit.Protocol;
using NandGen.Generator.Emit.Types;
using static NandGen.Generator.Emit.Protocol.ProtocolAttributes;

namespace NandGen.Generator.Emit.Steps;

/// <summary>
/// The steps of an SPI part. A frame's form and splitting depend on the bus at run time, so a step hands its operands to the runtime.
/// </summary>
internal sealed class SpiSteps(Chip chip, ProtocolAttributes protocol, Parameters parameters, StackSpans spans)
    : StepEmitter(chip, protocol, parameters, spans)
{
    protected override string Step(Command command)
    {
        var options = new FrameOptions(Chip, command);
        List<Parameter> required = [.. Parameters.OperandsOf(command), .. FixedBuffer(command), .. Transfer(command, options)];

        // Only a fresh load chooses a plane; everything else goes on in the cache that is already in use.
        Parameter[] plane = options.PlaneBit is not null && command.Name == CommandNames.ProgramLoad ? [options.Plane(Parameters)] : [];
        return Blocks(
            options.HasForms ? Body(command, [.. required, .. plane], hasChoices: false) : null,
            Body(command, [.. required, .. options.Choices(isFormOptional: false), .. plane], hasChoices: true));
    }

    protected override string BusSteps() =>
        new Method("public Status WaitReady", "Polls status until the chip is ready.")
        {
            Returns = "The last status, which holds the operation's result.",
            Attributes = ForStep(Calls.Wait),
            Throws = [TimedOut],
        }.Forwarding("new Status(Seam.PollUntilReady())");

    private string Body(Command command, List<Parameter> list, bool hasChoices)
    {
        var options = new FrameOptions(Chip, command);
        string operands = Commas(
            Place(command),
            If(command.HasColumn, "Column: column"),
            If(command.Takes(OperandKind.OtpPage), "OtpPage: otpPage"),
            If(hasChoices && options.HasForms, "Form: (int)form"),
            If(hasChoices && options.HasWraps, "Wrap: (int)wrap"),
            If(options.PlaneBit is not null && command.Name == CommandNames.ProgramLoad, "Plane: plane"));
        string arguments = Commas(
            Plan(command),
            If(operands.Length > 0, $"new({operands})"),
            If(command.Arguments.Count > 0, $"arguments: {Spans.Of("int", command.Arguments.Select(Cycles.ArgumentValue))}"));

        return Declare(command, list).WithBody(command.Read switch
        {
            null => $"Seam.Run({Commas(arguments, If(command.WritesData, "write: data"))});",
            { Kind: ReadKind.Reply } read => $"return new {read.Reply}(Seam.Ask({arguments}));",
            { Kind: ReadKind.Bytes, Bytes: 1 } => $"return Seam.Ask({arguments});",
            { Kind: ReadKind.Id } read =>
                Lines(ReadTarget(read).Declaration, $"Seam.Run({arguments}, read: received);", "return new Identity(received);"),
            _ => $"Seam.Run({arguments}, read: buffer);",
        });
    }

    private IEnumerable<Parameter> Transfer(Command command, FrameOptions options)
    {
        Parameter span = command.ReadsData
            ? new(Bytes, "buffer", "Filled with the bytes read.")
            : new(ReadOnlyBytes, "data", "The bytes to send.");
        return !command.ReadsData && !command.WritesData ? []
            : command.HasColumn && !options.HasWraps ? [Parameters.AtColumn(span)]
            : [span];
    }
}
