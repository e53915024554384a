using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NandGen.Simulation;

internal static class Require
{
    public static void Below(int value, int limit, [CallerArgumentExpression(nameof(value))] string? name = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(value, name);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(value, limit, name);
    }
}

internal static class Bytes
{
    /// <summary>What an erased cell holds, and what a bus reads when nothing drives it.</summary>
    public const byte Erased = 0xFF;

    public static byte[] NewErased(int length)
    {
        byte[] bytes = new byte[length];
        bytes.AsSpan().Fill(Erased);
        return bytes;
    }

    public static bool AreErased(ReadOnlySpan<byte> bytes) => !bytes.ContainsAnyExcept(Erased);

    public static int CountZeroBits(ReadOnlySpan<byte> bytes)
    {
        int zeros = 0;
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(bytes))
        {
            zeros += BitOperations.PopCount(~word);
        }

        foreach (byte value in bytes[^(bytes.Length % sizeof(ulong))..])
        {
            zeros += BitOperations.PopCount((byte)~value);
        }

        return zeros;
    }

    /// <summary>Copies what <paramref name="source"/> holds from an offset on, and pads the rest.</summary>
    public static void CopyPadded(ReadOnlySpan<byte> source, long offset, Span<byte> destination, byte padding = Erased)
    {
        source = source[(int)Math.Min(offset, source.Length)..];
        int length = Math.Min(source.Length, destination.Length);
        source[..length].CopyTo(destination);
        destination[length..].Fill(padding);
    }

    /// <summary>Copies into <paramref name="destination"/> from an offset on, and drops what does not fit.</summary>
    public static void CopyClipped(ReadOnlySpan<byte> source, Span<byte> destination, long offset)
    {
        destination = destination[(int)Math.Min(offset, destination.Length)..];
        source[..Math.Min(source.Length, destination.Length)].CopyTo(destination);
    }
}

/// <summary>Looks up the facts of a definition.</summary>
internal static class Facts
{
    public static BitField? Find(this IReadOnlyList<BitField>? fields, string name) => fields?.FirstOrDefault(field => field.Name == name);

    /// <summary>A one-bit field's bits for a truth value. A field that the part lacks has none.</summary>
    public static int Encode(this BitField? field, bool holds) => field is not null && holds != field.IsActiveLow ? field.Mask : 0;

    public static bool HoldsIn(this BitField? field, byte value) => field is not null && (value & field.Mask) == field.Encode(true);

    public static CommandPhase? FindPhase(this IEnumerable<CommandPhase>? phases, PhaseKind kind) =>
        phases?.Cast<CommandPhase?>().FirstOrDefault(phase => phase!.Value.Kind == kind);
}
