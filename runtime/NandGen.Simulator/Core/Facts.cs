using System.Numerics;
using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>Looks up the facts of a definition.</summary>
internal static class Facts
{
    public static BitField? Find(this IReadOnlyList<BitField>? fields, string name) => fields?.FirstOrDefault(field => field.Name == name);

    public static RegisterInfo? FindRegister(this ChipInfo info, byte address) =>
        info.Registers.FirstOrDefault(register => register.Address == address);

    public static IEnumerable<BitField> FieldsUnder(this RegisterInfo? register, int mask) =>
        register?.Fields.Where(field => (field.Mask & mask) != 0) ?? [];

    public static int ValueIn(this BitField field, byte value) => (value & field.Mask) >> BitOperations.TrailingZeroCount(field.Mask);

    /// <summary>A one-bit field's bits for a truth value. A field that the part lacks has none.</summary>
    public static int Encode(this BitField? field, bool holds) => field is not null && holds != field.IsActiveLow ? field.Mask : 0;

    public static bool HoldsIn(this BitField? field, byte value) => field is not null && (value & field.Mask) == field.Encode(true);

    public static CommandPhase? FindPhase(this IEnumerable<CommandPhase>? phases, PhaseKind kind) =>
        phases?.Cast<CommandPhase?>().FirstOrDefault(phase => phase!.Value.Kind == kind);
}
