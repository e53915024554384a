namespace NandGen.Tool.ParameterPages;

/// <summary>Finds the parameter page in a file. Pasted text can be read in several ways, and the page's CRC tells which is right.</summary>
internal static class PageFinder
{
    private const int MaxStarts = 16;

    private static readonly (byte[] Signature, int Bytes)[] Standards = [("ONFI"u8.ToArray(), 256), ("JESD"u8.ToArray(), 512)];

    public static (ParameterPage Page, bool HasCrc) Find(byte[] file, string name)
    {
        // A page in binary always holds zero bytes. Text holds them only in UTF-16, which decoding undoes.
        string text = InputFile.AsText(file);
        IEnumerable<byte[]> readings = text.Contains('\0') ? [file] : HexText.Readings(text);
        byte[]? likeliest = null;
        foreach (byte[] bytes in readings.SelectMany(FromEachStart))
        {
            if (ParameterPage.TryParse(bytes, out ParameterPage? page))
            {
                return (page, true);
            }

            // The likelier readings come first, and one that is only a little longer has taken text for hex.
            if (Standards.Any(standard => bytes.AsSpan().StartsWith(standard.Signature)) && bytes.Length > 2 * (likeliest?.Length ?? 0))
            {
                likeliest = bytes;
            }
        }

        if (likeliest is null)
        {
            throw new UsageException(
                $"{name} holds no parameter page: neither as binary nor as hex text do its bytes spell ONFI (4F 4E 46 49) or JESD.");
        }

        bool lacksCrc = Standards.Any(
            standard => likeliest.AsSpan().StartsWith(standard.Signature) && likeliest.Length == standard.Bytes - sizeof(ushort));
        ushort crc = ParameterPage.ComputeCrc(likeliest);
        try
        {
            return (ParameterPage.Parse(lacksCrc ? [.. likeliest, (byte)crc, (byte)(crc >> 8)] : likeliest), !lacksCrc);
        }
        catch (InvalidDataException fault)
        {
            throw new ProblemException($"{name}: {fault.Message}");
        }
    }

    // Dummy bytes, an ID or a stray number in the prose may come before the page.
    private static IEnumerable<byte[]> FromEachStart(byte[] bytes) => Enumerable.Range(0, bytes.Length)
        .Where(start => start == 0 || Array.Exists(Standards, standard => bytes.AsSpan(start).StartsWith(standard.Signature)))
        .Take(MaxStarts)
        .Select(start => bytes[start..]);
}
