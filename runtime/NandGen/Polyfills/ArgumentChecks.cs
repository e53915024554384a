using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace System;

/// <summary>The <c>ThrowIf</c> methods of .NET's exceptions.</summary>
internal static class ArgumentChecks
{
    extension(ArgumentNullException)
    {
        public static void ThrowIfNull([NotNull] object? value, [CallerArgumentExpression(nameof(value))] string? name = null)
        {
            if (value is null)
            {
                throw new ArgumentNullException(name);
            }
        }
    }

    extension(ArgumentException)
    {
        public static void ThrowIfNullOrEmpty([NotNull] string? value, [CallerArgumentExpression(nameof(value))] string? name = null)
        {
            ArgumentNullException.ThrowIfNull(value, name);
            if (value.Length == 0)
            {
                throw new ArgumentException("The value cannot be an empty string.", name);
            }
        }
    }

    extension(ObjectDisposedException)
    {
        public static void ThrowIf([DoesNotReturnIf(true)] bool isDisposed, object instance)
        {
            if (isDisposed)
            {
                throw new ObjectDisposedException((instance as Type ?? instance.GetType()).FullName);
            }
        }
    }

    extension(ArgumentOutOfRangeException)
    {
        public static void ThrowIfNegative<T>(T value, [CallerArgumentExpression(nameof(value))] string? name = null)
            where T : struct, IComparable<T> => Require(value.CompareTo(default) >= 0, value, "at least", default, name);

        public static void ThrowIfNegativeOrZero<T>(T value, [CallerArgumentExpression(nameof(value))] string? name = null)
            where T : struct, IComparable<T> => Require(value.CompareTo(default) > 0, value, "greater than", default, name);

        public static void ThrowIfZero<T>(T value, [CallerArgumentExpression(nameof(value))] string? name = null)
            where T : struct, IComparable<T> => Require(value.CompareTo(default) != 0, value, "other than", default, name);

        public static void ThrowIfLessThan<T>(T value, T other, [CallerArgumentExpression(nameof(value))] string? name = null)
            where T : IComparable<T> => Require(value.CompareTo(other) >= 0, value, "at least", other, name);

        public static void ThrowIfLessThanOrEqual<T>(T value, T other, [CallerArgumentExpression(nameof(value))] string? name = null)
            where T : IComparable<T> => Require(value.CompareTo(other) > 0, value, "greater than", other, name);

        public static void ThrowIfGreaterThan<T>(T value, T other, [CallerArgumentExpression(nameof(value))] string? name = null)
            where T : IComparable<T> => Require(value.CompareTo(other) <= 0, value, "at most", other, name);

        public static void ThrowIfGreaterThanOrEqual<T>(T value, T other, [CallerArgumentExpression(nameof(value))] string? name = null)
            where T : IComparable<T> => Require(value.CompareTo(other) < 0, value, "less than", other, name);

        public static void ThrowIfNotEqual<T>(T value, T other, [CallerArgumentExpression(nameof(value))] string? name = null)
            where T : IEquatable<T> => Require(value.Equals(other), value, "equal to", other, name);
    }

    private static void Require<T>(bool holds, T value, string relation, T other, string? name)
    {
        if (!holds)
        {
            throw new ArgumentOutOfRangeException(name, value, FormattableString.Invariant($"{name} must be {relation} {other}."));
        }
    }
}
