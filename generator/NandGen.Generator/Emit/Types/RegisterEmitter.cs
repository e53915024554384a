using NandGen.Generator.Emit.Protocol;

namespace NandGen.Generator.Emit.Types;

/// <summary>Writes a value type for each feature register, in which reserved bits cannot be set.</summary>
internal static class RegisterEmitter
{
    public static string Emit(Chip chip, ProtocolAttributes protocol) => Blocks(chip.Registers.Select(register => Code($$"""
        {{Tag("summary", Join(" ", [Doc(register.Summary), $"Feature {Opcode(register.Address)}."]))}}
        {{Tag("remarks", chip.SourceNote(register.Source))}}
        public readonly record struct {{register.TypeName}}
        {
            private readonly {{RawType(register)}} _raw;

            {{Constructor(protocol, register)}}

            /// <summary>{{RawSummary(register)}}</summary>
            public {{RawType(register)}} Raw => _raw;

            {{Blocks(register.Fields.Select(field =>
                Property(protocol, register, field, isSettable: register.IsWide || (field.Mask & ~chip.SettableBits(register)) == 0)))}}

            {{Blocks(register.Fields.Select(FieldEmitter.Enum))}}
        }
        """)));

    private static string RawType(Register register) => register.IsWide ? "uint" : "byte";

    private static string RawSummary(Register register) => register.IsWide ? "The four bytes, the first lowest." : "The register's byte.";

    private static string Constructor(ProtocolAttributes protocol, Register register)
    {
        var raw = new Parameter(RawType(register), "raw", RawSummary(register));
        if (register.IsWide)
        {
            return new Method($"public {register.TypeName}", "Decodes a value. Bits outside the fields must be zero.", raw).WithBody(
                Braces(
                    $"if ((raw & ~0x{register.WholeMask:X8}u) != 0)",
                    $"throw new {Sys}.ArgumentOutOfRangeException(nameof(raw), raw, \"Bits outside the fields must be zero.\");"),
                "_raw = raw;");
        }

        if (register.ReservedMask == 0)
        {
            return new Method($"public {register.TypeName}", "Decodes a value.", raw).WithBody("_raw = raw;");
        }

        // The analyzers see reserved bits above and below the fields; the check at run time sees them all.
        raw = raw.And(
            protocol.Limits(
                "feature-reserved-bits", 0, register.FieldMask, multipleOf: Math.Max(register.FieldMask & -register.FieldMask, 1)),
            null);
        return new Method(
            $"public {register.TypeName}",
            $"Decodes a value. Bits {Opcode(register.ReservedMask)} are reserved and must be zero.",
            raw).WithBody(
            Braces(
                $"if ((raw & {Hex(register.ReservedMask)}) != 0)",
                $"throw new {Sys}.ArgumentOutOfRangeException(nameof(raw), raw, \"Bits {Opcode(register.ReservedMask)} are reserved.\");"),
            "_raw = raw;");
    }

    private static string Property(ProtocolAttributes protocol, Register register, Field field, bool isSettable)
    {
        int shift = 8 * field.Byte;
        string read = FieldEmitter.Read(field, register.IsWide ? $"(int)((_raw >> {shift}) & 0xFF)" : "_raw");
        string summary = FieldEmitter.Summary(field, If(register.IsWide, $" of byte {field.Byte + 1}"));
        string type = FieldEmitter.TypeOf(field);
        string head = $"public {type} {field.Name}";
        if (!isSettable)
        {
            return Lines(summary, $"{head} => {read};");
        }

        (int min, int max) = field.Values.Count > 0
            ? (field.Values.Min(value => value.Value), field.Values.Max(value => value.Value))
            : (0, (1 << field.Bits.Count) - 1);
        string bits = type == "bool"
            ? $"({If(field.IsActiveLow, "!")}value ? {Hex(field.Mask)} : 0)"
            : ShiftLeft("(int)value", LowestBit(field.Mask));
        string? limits = type == "bool" ? null : protocol.Limits("feature-value", min, max);
        return Braces(
            Lines(summary, If(limits is not null, $"[{limits}]"), head),
            $"get => {read};",
            Braces(
                "init",
                If(type != "bool", $"{Require}.InRange((int)value, {min}, {max}, nameof({field.Name}));"),
                register.IsWide
                    ? $"_raw = (_raw & ~0x{(uint)field.Mask << shift:X8}u) | ((uint){bits} << {shift});"
                    : $"_raw = (byte)((_raw & ~{Hex(field.Mask)}) | {bits});"));
    }
}
