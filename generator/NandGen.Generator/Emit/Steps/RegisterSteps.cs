using NandGen.Generator.Emit.Protocol;

namespace NandGen.Generator.Emit.Steps;

/// <summary>Writes the typed reads and writes of the feature registers, and the driver's record of the modes that they hold.</summary>
internal static class RegisterSteps
{
    public static string? Emit(Chip chip, ProtocolAttributes protocol) => !chip.Has("GetFeature") ? null : Blocks(
        Blocks(chip.Registers.Select(register => Blocks(Get(chip, protocol, register), Set(chip, protocol, register)))),
        Helpers(chip));

    private static string Get(Chip chip, ProtocolAttributes protocol, Register register)
    {
        string read = $"ReadFeature({Hex(register.Address)})";
        return new Method($"public {register.TypeName} Get{register.Name}", $"Reads feature {Opcode(register.Address)}.")
        {
            Remarks = chip.SourceNote(register.Source),
            Returns = "Its value.",
            Attributes = protocol.ForStep(chip.Find("GetFeature")!.Contract),
        }.Forwarding(register.ReservedMask == 0 ? $"new({read})" : $"new((byte)({read} & {Hex(register.FieldMask)}))");
    }

    private static string? Set(Chip chip, ProtocolAttributes protocol, Register register)
    {
        int settable = chip.SettableBits(register);
        if (settable == 0)
        {
            return null;
        }

        int kept = chip.KeptBits(register.Address, settable);
        bool choosesEcc = chip.EccSwitch?.Address == register.Address;
        return new Method(
            $"public void Set{register.Name}",
            $"Writes feature {Opcode(register.Address)}{If(chip.HasTargets, " of every target")}.",
            new Parameter(register.TypeName, "register", "Its new value."))
        {
            Remarks = Join(" ", [If(kept != 0, $"Bits {Opcode(kept)} stay as they are on the chip."), chip.SourceNote(register.Source)]),
            Attributes = protocol.ForStep(chip.Find("SetFeature")!.Contract),
        }.WithBody(
            Lines(register.Fields.Where(field => field.Values.Count > 0 && (field.Mask & settable) != 0).Select(field => Braces(
                $"if (!{Sys}.Enum.IsDefined(register.{field.Name}))",
                $"throw new {Sys}.ArgumentOutOfRangeException(nameof(register), register.{field.Name}, \"{field.Name} has no such "
                    + "value.\");"))),
            chip.OnEachTarget($"UpdateFeature({Hex(register.Address)}, keep: {Hex(kept)}, value: register.Raw & {Hex(settable)});"),
            If(choosesEcc, "_wantsEcc = _isEccOn == true;"));
    }

    private static string Helpers(Chip chip)
    {
        int featureBytes = chip.Find("GetFeature")!.Read!.Bytes;
        Setting? quad = chip.Spi?.QuadEnable;
        return Code($$"""
            {{If(quad is not null, "// Whether the chip is known to take four-lane commands.\nprivate bool _isQuadEnabled;")}}

            {{(featureBytes == 1 ? "private byte ReadFeature(int address) => GetFeature(address);" : Code($$"""
                private byte ReadFeature(int address)
                {
                    {{Bytes}} parameters = stackalloc byte[{{featureBytes}}];
                    GetFeature(address, parameters);
                    return parameters[0];
                }
                """))}}

            private void UpdateFeature(int address, int keep, int value)
            {
                value |= keep == 0 ? 0 : ReadFeature(address) & keep;
                bool wasInterrupted = Is(GuardState.Interrupted);
                try
                {
                    SetFeature(address, value);
                }
                finally
                {
                    // A write that was cut short may or may not have changed the mode.
                    _state |= !wasInterrupted && Is(GuardState.Interrupted) ? GuardState.ModeInDoubt : 0;
                }

                {{Record(chip.EccSwitch, "_isEccOn")}}

                {{Record(quad, "_isQuadEnabled")}}
            }

            {{EccSwitch(chip)}}
            """);
    }

    private static string? Record(Setting? setting, string field) => setting is null ? null : Braces(
        $"if (address == {Hex(setting.Address)})", $"{field} = (value & {Hex(setting.Mask)}) == {Hex(setting.Value)};");

    private static string? EccSwitch(Chip chip) => chip.EccSwitch is not { } on ? null : Code($$"""
        // Whether on-die ECC is on, where the driver knows; and whether it is to be on between operations.
        private bool? _isEccOn;
        private bool _wantsEcc = {{Bool(chip.CorrectsOnDie)}};

        private void UseEcc(bool isOn)
        {
            if (_isEccOn != isOn)
            {
                UpdateFeature(
                    {{Hex(on.Address)}}, keep: {{Hex(chip.KeptBits(on.Address, on.Mask))}},
                    value: isOn ? {{Hex(on.Value)}} : {{Hex(on.Value ^ on.Mask)}});
            }
        }
        """);
}
