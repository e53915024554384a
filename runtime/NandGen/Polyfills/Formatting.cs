using System.Runtime.CompilerServices;
using System.Text;

namespace System;

/// <summary>Text in a given culture, and hex.</summary>
internal static class Formatting
{
    extension(StringBuilder builder)
    {
        public StringBuilder Append(IFormatProvider culture, [InterpolatedStringHandlerArgument(nameof(culture))] CultureText text) =>
            builder.Append(text.ToString());
    }

    extension(string)
    {
        public static string Create(IFormatProvider culture, [InterpolatedStringHandlerArgument(nameof(culture))] CultureText text) =>
            text.ToString();
    }

    extension(Convert)
    {
        public static string ToHexString(ReadOnlySpan<byte> bytes) => BitConverter.ToString(bytes.ToArray()).Replace("-", "");

        public static byte[] FromHexString(string digits) =>
            [.. Enumerable.Range(0, digits.Length / 2).Select(index => Convert.ToByte(digits.Substring(2 * index, 2), 16))];
    }
}

/// <summary>Builds an interpolated string in a culture.</summary>
[InterpolatedStringHandler]
internal readonly struct CultureText(int literalLength, int formattedCount, IFormatProvider culture)
{
    private readonly StringBuilder _text = new(literalLength + formattedCount);

    public void AppendLiteral(string literal) => _text.Append(literal);

    public void AppendFormatted<T>(T value, string? format = null) =>
        _text.Append(value is IFormattable formattable ? formattable.ToString(format, culture) : value?.ToString());

    public override string ToString() => _text.ToString();
}
