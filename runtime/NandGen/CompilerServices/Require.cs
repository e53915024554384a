using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace NandGen.CompilerServices;

/// <summary>The argument checks of generated drivers.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Require
{
    /// <summary>Refuses a number outside a range.</summary>
    /// <param name="value">The number.</param>
    /// <param name="min">The least that is allowed.</param>
    /// <param name="max">The greatest.</param>
    /// <param name="name">The parameter's name.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void InRange(int value, int min, int max, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (value < min || value > max)
        {
            ThrowOutOfRange(name, value, min, max);
        }
    }

    /// <summary>Refuses a column or length that is no whole number of words.</summary>
    /// <param name="bytes">The column or length.</param>
    /// <param name="name">The parameter's name.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void WholeWords(int bytes, string name)
    {
        if ((bytes & 1) != 0)
        {
            ThrowOdd(name, bytes);
        }
    }

    /// <summary>Refuses a span of the wrong length.</summary>
    /// <param name="length">Its length.</param>
    /// <param name="min">The least that is allowed.</param>
    /// <param name="max">The greatest.</param>
    /// <param name="name">The parameter's name.</param>
    /// <param name="multipleOf">What the length must be a multiple of.</param>
    public static void Length(int length, int min, int max, string name, int multipleOf = 1)
    {
        if (length < min || length > max || length % multipleOf != 0)
        {
            string range = min == max ? $"exactly {min} bytes" : $"from {min} to {max} bytes";
            string units = multipleOf > 1 ? $", in whole units of {multipleOf}" : "";
            throw new ArgumentException($"It must hold {range}{units}, not {length}.", name);
        }
    }

    /// <summary>Refuses a transfer that runs past the end of a page.</summary>
    /// <param name="offset">Where it begins, which must not be negative.</param>
    /// <param name="length">Its length.</param>
    /// <param name="end">The page's length.</param>
    /// <param name="name">The parameter's name.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fits(int offset, int length, int end, string name)
    {
        if (length > end - offset)
        {
            ThrowPastEnd(name, offset, length, end);
        }
    }

    // The messages are built apart, so that the checks stay small enough to inline.
    [DoesNotReturn]
    private static void ThrowOutOfRange(string name, int value, int min, int max) =>
        throw new ArgumentOutOfRangeException(name, value, $"It must be from {min} to {max}.");

    [DoesNotReturn]
    private static void ThrowOdd(string name, int bytes) =>
        throw new ArgumentException($"An x16 part moves whole words, so columns and lengths must be even, not {bytes}.", name);

    [DoesNotReturn]
    private static void ThrowPastEnd(string name, int offset, int length, int end) =>
        throw new ArgumentOutOfRangeException(name, $"{length} bytes from offset {offset} run past the end at {end}.");
}
