using NandGen.Definitions.Binding;
using NandGen.Definitions.Model;

namespace NandGen.Definitions.Validation;

/// <summary>Sections that are each sound do not contradict one another.</summary>
internal static class SectionsAgree
{
    public static void Check(Value root, Chip chip, Sets sets)
    {
        Value geometry = root["geometry"];
        if (chip.MinGoodBlocks > chip.Geometry.Blocks)
        {
            root["minGoodBlocks"].Conflict($"is {chip.MinGoodBlocks}, but the part has {chip.Geometry.Blocks} blocks.", geometry["blocks"]);
        }

        if (chip.Geometry.Planes == 1 && sets.Reasons("two-plane", "two-plane-read", "two-plane-jedec-erase") is [Value twoPlane, ..])
        {
            twoPlane.Conflict($"has '{twoPlane.Text}', but 'geometry.planes' is 1.", geometry["planes"]);
        }

        if (chip.Bus != BusKind.Spi && root["spi"].Exists)
        {
            root["spi"].Conflict("is only for SPI parts.", root["bus"]);
        }

        if (chip.Bus == BusKind.Spi && chip.Geometry.Targets > 1 && chip.Spi?.TargetSelect is null
            && !chip.Commands.Any(command => command.Name == CommandNames.SelectTarget))
        {
            geometry["targets"].Fail(
                ProblemKind.Missing, "needs a command 'SelectTarget' with an argument 'target', or 'spi.targetSelect'.");
        }

        if (Math.Max(chip.Otp?.LastPage ?? 0, chip.ParameterPage?.OtpPage ?? 0) >= 1L << (8 * chip.Address.RowCycles))
        {
            root["otp"]["pages"].Conflict("does not fit the row address.", root["parameterPage"]["otpPage"]);
        }

        if (chip.OnDieEcc is { } onDie)
        {
            EccBitsAreFree(root, chip, onDie);
            DetailCanBeRead(root["ecc"]["detail"]["command"], chip, onDie.Detail);
            DetailCanBeRead(root["ecc"]["otherDetail"]["command"], chip, onDie.OtherDetail);
        }
    }

    private static void EccBitsAreFree(Value root, Chip chip, OnDieEcc onDie)
    {
        // The fail bits speak of the last write and the ECC bits of the last read, so some parts use the same bits for both.
        IEnumerable<Field> fields = chip.Replies.Where(reply => reply.Name == "Status").SelectMany(reply => reply.Fields)
            .Where(field => field.Name is not ("EraseFailed" or "ProgramFailed" or "Failed" or "PreviousFailed"));
        foreach (Field field in fields.Where(field => (field.Mask & onDie.Status.Mask) != 0))
        {
            root["ecc"]["status"]["bits"].Conflict(
                $"overlaps the status field '{field.Name}'.", root["replies"]["Status"]["fields"][field.Name]["bits"]);
        }
    }

    private static void DetailCanBeRead(Value value, Chip chip, EccTable? detail)
    {
        if (detail?.Command is not { } name)
        {
            return;
        }

        Command? command = chip.Commands.FirstOrDefault(candidate => candidate.Name == name);
        if (command is null)
        {
            value.Unknown("command", value.Text!, chip.Commands.Select(known => known.Name));
        }
        else if (command.PlainPhases().Operands().Any(operand => operand.Kind != OperandKind.Literal)
            || !command.PlainPhases().Any(phase => phase is ReadPhase { Kind: ReadKind.Bytes or ReadKind.Reply, Bytes: 1 }))
        {
            value.Conflict("must name a command that takes no arguments and reads one byte.");
        }
    }
}
