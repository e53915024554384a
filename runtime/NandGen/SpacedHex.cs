namespace NandGen;

/// <summary>Writes bytes as datasheets and our messages do.</summary>
public static class SpacedHex
{
    /// <summary>The bytes in upper-case hex with a space between them, such as <c>EF AA 21</c>.</summary>
    /// <param name="bytes">The bytes.</param>
    /// <returns>The text.</returns>
    public static string Format(ReadOnlySpan<byte> bytes) => BitConverter.ToString(bytes.ToArray()).Replace('-', ' ');
}
