using static NandGen.Generator.Emit.Protocol.ProtocolAttributes;

namespace NandGen.Generator.Emit.Steps;

/// <summary>Writes the typed reads and writes of the feature registers.</summary>
internal static class RegisterSteps
{
    public static string? Emit(Chip chip) => chip.Has(CommandNames.GetFeature)
        ? Blocks(chip.Registers.Select(register => Blocks(Get(chip, register), Set(chip, register))))
        : null;

    private static string Get(Chip chip, Register register) =>
        new Method($"public {register.TypeName} Get{register.Name}", $"Reads feature {Opcode(register.Address)}.")
        {
            Remarks = chip.SourceNote(register.Source),
            Returns = "Its value.",
            Attributes = ForStep(CommandNames.GetFeature),
        }.Forwarding(register.IsWide
            ? $"new(Seam.GetWideFeature({Hex(register.Address)}) & 0x{register.WholeMask:X8}u)"
            : $"new((byte)(Seam.GetFeature({Hex(register.Address)}) & {Hex(0xFF & ~register.ReservedMask)}))");

    private static string? Set(Chip chip, Register register)
    {
        int settable = chip.SettableBits(register);
        if (register.IsReadOnly || (settable == 0 && !register.IsWide))
        {
            return null;
        }

        int kept = chip.KeptBits(register.Address, settable);
        return new Method(
            $"public void Set{register.Name}",
            $"Writes feature {Opcode(register.Address)}{If(chip.HasTargets, " of every target")}.",
            new Parameter(register.TypeName, "register", "Its new value."))
        {
            Remarks = Join(" ", [If(kept != 0, $"Bits {Opcode(kept)} stay as they are on the chip."), chip.SourceNote(register.Source)]),
            Attributes = ForStep(chip.ContractOf($"Set{register.Name}", CommandNames.SetFeature)),
        }.WithBody(
            Lines(register.Fields.Where(field => field.Values.Count > 0 && (register.IsWide || (field.Mask & settable) != 0)).Select(
                field => Braces(
                $"if (!{Sys}.Enum.IsDefined(register.{field.Name}.GetType(), register.{field.Name}))",
                $"throw new {Sys}.ArgumentOutOfRangeException(nameof(register), register.{field.Name}, \"{field.Name} has no such "
                    + "value.\");"))),
            register.IsWide
                ? $"Seam.SetWideRegister({Hex(register.Address)}, register.Raw);"
                : $"Seam.SetRegister({Hex(register.Address)}, mask: {Hex(settable)}, register.Raw);");
    }
}
