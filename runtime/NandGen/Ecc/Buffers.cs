using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace NandGen.Ecc;

/// <summary>Checks on the spans that callers pass.</summary>
internal static class Buffers
{
    public const byte Erased = 0xFF;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsErased(ReadOnlySpan<byte> bytes) => bytes.IsEmpty || (bytes[0] == Erased && !bytes.ContainsAnyExcept(Erased));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RequireLength(ReadOnlySpan<byte> span, int length, [CallerArgumentExpression(nameof(span))] string name = "")
    {
        if (span.Length != length)
        {
            ThrowWrongLength(name, "exactly", length, span.Length);
        }
    }

    public static void RequireAtMost(ReadOnlySpan<byte> span, int length, [CallerArgumentExpression(nameof(span))] string name = "")
    {
        if (span.Length > length)
        {
            ThrowWrongLength(name, "at most", length, span.Length);
        }
    }

    public static void RequireApart(
        ReadOnlySpan<byte> span, ReadOnlySpan<byte> raw, [CallerArgumentExpression(nameof(span))] string name = "")
    {
        if (span.Overlaps(raw))
        {
            throw new ArgumentException($"'{name}' must not overlap the raw page.", name);
        }
    }

    [DoesNotReturn]
    private static void ThrowWrongLength(string name, string relation, int limit, int actual) =>
        throw new ArgumentException($"'{name}' must hold {relation} {limit} bytes, but holds {actual}.", name);
}
