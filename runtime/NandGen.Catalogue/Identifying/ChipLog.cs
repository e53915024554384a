using System.Text.RegularExpressions;

namespace NandGen.Identifying;

/// <summary>What the log of a kernel or a boot loader says of its NAND chip, apart from the ID.</summary>
internal sealed partial class ChipLog
{
    // Drivers print a chip's sizes just after its name, often without the word NAND.
    private const int FollowingLines = 3;

    // No driver's line is longer, and a limit keeps the patterns quick.
    private const int MaxLineLength = 1024;

    public ChipLog(string text)
    {
        string[] whole = text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        Lines = [.. whole.Select(line => line[..Math.Min(line.Length, MaxLineLength)])];
        string[] aboutNand = [.. Lines.Where(IsAboutNand)];

        // Some U-Boots drive SPI NAND through their layer for serial flash.
        IEnumerable<string> aboutSerialFlash = Lines.Where(line => line.Contains("SF: ", StringComparison.Ordinal));
        Words = [.. aboutNand.Concat(aboutSerialFlash).SelectMany(NamesIn).Distinct()];
        Model = FirstMatch(aboutNand, StatedModel());
        SpiVendor = FirstMatch(aboutNand, StatedSpiVendor());
        Bus = aboutNand.Select(BusOf).FirstOrDefault(bus => bus is not null);
        Sizes = ReadSizes();
    }

    public IReadOnlyList<string> Lines { get; }

    /// <summary>The words that may be a part's name.</summary>
    public IReadOnlyList<string> Words { get; }

    /// <summary>The word that stands where drivers put the model, be that a known part or not.</summary>
    public string? Model { get; }

    /// <summary>The maker of an SPI chip, which is all that Linux says of it beside its sizes.</summary>
    public string? SpiVendor { get; }

    public NandBusKind? Bus { get; }

    public LoggedSizes? Sizes { get; }

    public bool NamesChip => Model is not null || SpiVendor is not null;

    public static bool IsAboutNand(string line) => AboutNand().IsMatch(line);

    public static NandBusKind? BusOf(string line)
    {
        if (AboutSpi().IsMatch(line))
        {
            return NandBusKind.Spi;
        }

        return AboutParallel().IsMatch(line) ? NandBusKind.Parallel : null;
    }

    private static IEnumerable<string> NamesIn(string line) => Name().Matches(line).Select(match => match.Value);

    private static string? FirstMatch(string[] lines, Regex pattern) =>
        lines.Select(line => pattern.Match(line)).FirstOrDefault(match => match.Success)?.Groups["name"].Value;

    private LoggedSizes? ReadSizes()
    {
        int? lastAboutNand = null;
        for (int index = 0; index < Lines.Count; index++)
        {
            lastAboutNand = IsAboutNand(Lines[index]) ? index : lastAboutNand;
            if (index - lastAboutNand <= FollowingLines && LoggedSizes.Read(Lines.Skip(index)) is { } sizes)
            {
                return sizes;
            }
        }

        return null;
    }

    [GeneratedRegex("nand|nfc|Manufacturer ID", RegexOptions.IgnoreCase)]
    private static partial Regex AboutNand();

    [GeneratedRegex(@"(?<![a-z])(?:q|f)?spi|snand|\bsfc|serial nand", RegexOptions.IgnoreCase)]
    private static partial Regex AboutSpi();

    // Linux's raw NAND layer words it so.
    [GeneratedRegex("Manufacturer ID.*Chip ID|parallel|raw.?nand", RegexOptions.IgnoreCase)]
    private static partial Regex AboutParallel();

    [GeneratedRegex(@"\b[A-Za-z]{1,6}\d[A-Za-z0-9]{3,24}(-[A-Za-z0-9]{1,8})?\b")]
    private static partial Regex Name();

    // nand: Micron MT29F…, Chip ID: 0xda (Micron MT29F…), name Toshiba TC58…, Manufacturer:MX35…, Name:"W25N…".
    [GeneratedRegex(
        @"(?:(?i:\bnand: |\bname )[\w/]+ |Chip ID: 0x\w\w \([\w/]+ |Manufacturer:|Name: ?"")"
        + @"(?<name>[A-Z]{1,6}\d+[A-Z]+\d[A-Z0-9]{2,16})\b")]
    private static partial Regex StatedModel();

    [GeneratedRegex(@"(?<name>\w+) SPI NAND was found")]
    private static partial Regex StatedSpiVendor();
}
