namespace System;

/// <summary>The members of spans that .NET has gained since netstandard2.1.</summary>
internal static class Spans
{
    extension(ReadOnlySpan<byte> bytes)
    {
        public bool ContainsAnyExcept(byte value) => bytes.IndexOfAnyExcept(value) >= 0;

        public bool Contains(byte value) => bytes.IndexOf(value) >= 0;

        public int IndexOfAnyExcept(byte value)
        {
            for (int index = 0; index < bytes.Length; index++)
            {
                if (bytes[index] != value)
                {
                    return index;
                }
            }

            return -1;
        }

        public int LastIndexOfAnyExcept(byte value)
        {
            int index = bytes.Length - 1;
            while (index >= 0 && bytes[index] == value)
            {
                index--;
            }

            return index;
        }

        public int CommonPrefixLength(ReadOnlySpan<byte> other)
        {
            int length = 0;
            while (length < bytes.Length && length < other.Length && bytes[length] == other[length])
            {
                length++;
            }

            return length;
        }

        public ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> unwanted)
        {
            ReadOnlySpan<byte> rest = bytes;
            while (!rest.IsEmpty && unwanted.IndexOf(rest[0]) >= 0)
            {
                rest = rest[1..];
            }

            while (!rest.IsEmpty && unwanted.IndexOf(rest[^1]) >= 0)
            {
                rest = rest[..^1];
            }

            return rest;
        }
    }

    public static int Count<T>(this ReadOnlySpan<T> items, T value)
        where T : IEquatable<T>
    {
        int count = 0;
        foreach (T item in items)
        {
            count += item.Equals(value) ? 1 : 0;
        }

        return count;
    }

    public static bool ContainsAnyExcept(this ReadOnlySpan<char> text, char first, char second, char third) =>
        !text.Trim([first, second, third]).IsEmpty;

    public static void Replace(this Span<char> text, char old, char replacement) => Replace(text, text, old, replacement);

    public static void Replace(this ReadOnlySpan<char> text, Span<char> destination, char old, char replacement)
    {
        for (int index = 0; index < text.Length; index++)
        {
            destination[index] = text[index] == old ? replacement : text[index];
        }
    }
}
