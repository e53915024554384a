namespace NandGen.Dumps;

/// <summary>
/// A parameter page as people have it: in binary, as any hex dump, as an array in code, or in a log or a mail. Text can be read in
/// several ways, and the page's CRC tells which is right.
/// </summary>
public sealed class PastedParameterPage
{
    private const int MaxStarts = 16;

    private static readonly Standard[] Standards = [new("ONFI"u8.ToArray(), 256), new("JESD"u8.ToArray(), 512)];

    private PastedParameterPage(ParameterPage page, bool hasCrc)
    {
        Page = page;
        HasCrc = hasCrc;
    }

    /// <summary>The most bytes that a file may have.</summary>
    public static int MaxFileBytes => 4 << 20;

    /// <summary>The page.</summary>
    public ParameterPage Page { get; }

    /// <summary>False if the file ends just before the CRC, as some datasheets do. Nothing then shows that the bytes are right.</summary>
    public bool HasCrc { get; }

    /// <summary>Finds the page in a file.</summary>
    /// <param name="file">The file's bytes.</param>
    /// <param name="name">The file's name, for messages.</param>
    /// <returns>The page.</returns>
    /// <exception cref="FormatException">The file holds no page, or is too large.</exception>
    /// <exception cref="InvalidDataException">It holds a page that is damaged or cut short.</exception>
    public static PastedParameterPage Read(ReadOnlySpan<byte> file, string name)
    {
        if (file.Length > MaxFileBytes)
        {
            throw new FormatException($"{name} holds more than 4 MiB, which is too much for a parameter page.");
        }

        byte[] likeliest = [];
        foreach (byte[] bytes in Readings(file.ToArray()).SelectMany(FromEachStart))
        {
            if (ParameterPage.TryParse(bytes, out ParameterPage? page))
            {
                return new PastedParameterPage(page, hasCrc: true);
            }

            // The likelier readings come first, and one that is only a little longer has taken letters for hex.
            if (StandardOf(bytes) is not null && bytes.Length > 2 * likeliest.Length)
            {
                likeliest = bytes;
            }
        }

        return ReadWithoutCrc(likeliest, name);
    }

    private static IEnumerable<byte[]> Readings(byte[] file)
    {
        using var reader = new StreamReader(new MemoryStream(file));
        string text = reader.ReadToEnd();

        // A page in binary always holds zero bytes. Text holds them only in UTF-16, which decoding undoes.
        return text.Contains('\0', StringComparison.Ordinal) ? [file] : PastedBytes.Readings(text);
    }

    // Dummy bytes, an ID or a stray number in the prose may come before the page.
    private static IEnumerable<byte[]> FromEachStart(byte[] bytes) => Enumerable.Range(0, bytes.Length)
        .Where(start => start == 0 || StandardOf(bytes.AsSpan(start)) is not null)
        .Take(MaxStarts)
        .Select(start => bytes[start..]);

    private static Standard? StandardOf(ReadOnlySpan<byte> bytes)
    {
        foreach (Standard standard in Standards)
        {
            if (bytes.StartsWith(standard.Signature))
            {
                return standard;
            }
        }

        return null;
    }

    private static PastedParameterPage ReadWithoutCrc(byte[] bytes, string name)
    {
        Standard standard = StandardOf(bytes) ?? throw new FormatException(
            $"{name} holds no parameter page: neither as binary nor as hex text do its bytes spell ONFI (4F 4E 46 49) or JESD.");
        if (bytes.Length == standard.PageBytes - sizeof(ushort))
        {
            ushort crc = ParameterPage.ComputeCrc(bytes);
            bytes = [.. bytes, (byte)crc, (byte)(crc >> 8)];
        }

        try
        {
            // Bytes of any other length have failed once already, and fail again with the reason.
            return new PastedParameterPage(ParameterPage.Parse(bytes), hasCrc: false);
        }
        catch (InvalidDataException fault)
        {
            throw new InvalidDataException($"{name}: {fault.Message}", fault);
        }
    }

    private sealed record Standard(byte[] Signature, int PageBytes);
}
