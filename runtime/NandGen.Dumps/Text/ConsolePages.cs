using System.Globalization;
using System.Text.RegularExpressions;

namespace NandGen.Dumps;

/// <summary>One page as a console printed it.</summary>
/// <param name="Line">The line on which it begins.</param>
/// <param name="Address">Its place in the chip, in data bytes.</param>
/// <param name="Data">Its data.</param>
/// <param name="Spare">Its spare bytes.</param>
/// <param name="GarbledLine">The first of its lines that looks like a damaged row.</param>
internal sealed record ConsolePage(long Line, long Address, byte[] Data, byte[] Spare, long? GarbledLine)
{
    /// <summary>Whether its command prints the spare only when it is asked to, as <c>mtd dump</c> does.</summary>
    public bool MayLackSpare { get; init; }
}

/// <summary>Cuts the text of U-Boot's <c>nand dump</c> or <c>mtd dump</c>, or of <c>nanddump -p --oob</c>, into pages.</summary>
internal sealed partial class ConsolePages(string name, DumpStyle style, CancellationToken cancellation)
{
    private const string SpareRowLabel = "OOB Data:";
    private const int MaxAreaBytes = 1 << 16;

    private Draft? _page;

    /// <summary>The first line that says that U-Boot read the spare through its ECC, which gives only the free bytes, closed up.</summary>
    public long? CookedSpareLine { get; private set; }

    /// <summary>The line of a spare that comes before any page has begun.</summary>
    public long? StraySpareLine { get; private set; }

    /// <summary>Whether a line is one that only a text of pages has.</summary>
    public static bool IsPageMark(string line) =>
        line.Contains(SpareRowLabel, StringComparison.OrdinalIgnoreCase) || HeadingOf(line) is not null;

    public IEnumerable<ConsolePage> Read(IEnumerable<TextLine> lines)
    {
        foreach (TextLine line in lines)
        {
            if (AddressOfNewPage(line.Text) is long address)
            {
                if (_page is not null)
                {
                    yield return _page.Finish();
                }

                bool mayLackSpare = line.Text.Contains("data bytes", StringComparison.OrdinalIgnoreCase);
                _page = new Draft(line.Number, address, NewArea(style), mayLackSpare);
            }

            Take(line);
        }

        if (_page is not null)
        {
            yield return _page.Finish();
        }
    }

    private static long? HeadingOf(string line)
    {
        Match heading = line.Contains("dump", StringComparison.OrdinalIgnoreCase) ? DataHeading().Match(line) : Match.Empty;
        return heading.Success ? Convert.ToInt64(heading.Groups["address"].Value, 16) : null;
    }

    private Area NewArea(DumpStyle rowStyle) => new(name, rowStyle, new MemoryStream(), cancellation);

    private long? AddressOfNewPage(string line)
    {
        if (HeadingOf(line) is long address)
        {
            return address;
        }

        // nanddump has no headings. Its page begins with the first row that has an address.
        bool isBetweenPages = _page is null or { HasLabelledSpare: true };
        if (!isBetweenPages || !line.AsSpan().TrimStart().StartsWith("0x", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        var row = new HexRow(line, style.GroupDigits);
        return style.Read(row) is null ? null : row.Offset(16);
    }

    private void Take(TextLine line)
    {
        if (line.Text.Contains("[oob]", StringComparison.Ordinal) && !line.Text.Contains("[raw]", StringComparison.Ordinal))
        {
            CookedSpareLine ??= line.Number;
        }

        string text = line.Text.Trim();
        if (_page is null)
        {
            if (text.StartsWith(SpareRowLabel, StringComparison.OrdinalIgnoreCase) || SpareHeading().IsMatch(text))
            {
                StraySpareLine ??= line.Number;
            }

            return;
        }

        if (text.StartsWith(SpareRowLabel, StringComparison.OrdinalIgnoreCase))
        {
            _page.HasLabelledSpare = true;
            _page.Spare ??= NewArea(style with { OffsetRadix = null });
            _page.Spare.Take(line with { Text = text[SpareRowLabel.Length..].Split('|')[0] });
        }
        else if (_page.Spare is null && SpareHeading().Match(text) is { Success: true } heading)
        {
            _page.Spare = NewArea(style);
            Group stated = heading.Groups["bytes"];
            _page.StatedSpareBytes = stated.Success ? int.Parse(stated.ValueSpan, CultureInfo.InvariantCulture) : null;
        }
        else
        {
            (_page.Spare ?? _page.Data).Take(line);
        }
    }

    [GeneratedRegex(
        @"\bPage (at offset )?(0x)?(?<address>[0-9a-f]{1,15}) dump:|\bDump \d+ data bytes from 0x(?<address>[0-9a-f]{1,15}):",
        RegexOptions.IgnoreCase)]
    private static partial Regex DataHeading();

    [GeneratedRegex(@"^(OOB:$|Dump (?<bytes>[0-9]{1,5}) OOB bytes from page at)", RegexOptions.IgnoreCase)]
    private static partial Regex SpareHeading();

    private sealed class Draft(long line, long address, Area data, bool mayLackSpare)
    {
        public Area Data => data;

        public Area? Spare { get; set; }

        public bool HasLabelledSpare { get; set; }

        public int? StatedSpareBytes { get; set; }

        public ConsolePage Finish()
        {
            byte[] spare = Spare?.Finish() ?? [];

            // mtd dump fills the last row of a spare with whatever follows it in memory.
            if (StatedSpareBytes is int stated && spare.Length == (stated + 15) / 16 * 16)
            {
                spare = spare[..stated];
            }

            long? garbledLine = data.GarbledLine ?? Spare?.GarbledLine;
            return new ConsolePage(line, address, data.Finish(), spare, garbledLine) { MayLackSpare = mayLackSpare };
        }
    }

    /// <summary>The data of a page, or its spare.</summary>
    private sealed class Area(string name, DumpStyle style, MemoryStream bytes, CancellationToken cancellation)
    {
        private readonly ByteRows _rows = new(name, style, bytes, cancellation);

        public long? GarbledLine => _rows.GarbledLine;

        public void Take(TextLine line)
        {
            // No console squeezes a page, so a * is noise.
            if (line.Text.Contains('*') && new HexRow(line.Text, HexRow.AnyDigits).IsRepeat)
            {
                return;
            }

            _rows.Take(line);
            if (bytes.Length > MaxAreaBytes)
            {
                throw TextLines.Fault(name, line.Number, $"the page goes on for more than {MaxAreaBytes} bytes, so headings are lost");
            }
        }

        public byte[] Finish()
        {
            _rows.Finish();
            return bytes.ToArray();
        }
    }
}
