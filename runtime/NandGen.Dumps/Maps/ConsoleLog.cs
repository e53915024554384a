using System.Globalization;
using System.Text.RegularExpressions;

namespace NandGen.Boards;

/// <summary>Finds partition tables in pasted text: Linux's boot log and command line, and U-Boot's listings and variables.</summary>
internal sealed partial class ConsoleLog
{
    private const int MaxLineCharacters = 1 << 14;
    private const int MaxTables = 256;

    private readonly string _fileName;
    private readonly List<StatedMap> _maps = [];
    private readonly List<Table> _tables = [];
    private readonly List<Announcement> _announcements = [];
    private readonly List<ProcMtdRow> _procRows = [];

    /// <summary>The partitions that the lines being read lie in, innermost last, each with its line's indentation.</summary>
    private readonly Stack<(int Indent, long Offset)> _listParents = [];
    private Table? _table;
    private StatedRange? _parent;
    private bool? _isRelative;

    private ConsoleLog(string fileName) => _fileName = fileName;

    /// <summary>Every table of the text. <c>/proc/mtd</c> has no offsets, so it counts only where there is no other.</summary>
    /// <exception cref="InvalidDataException">A table is damaged or incomplete.</exception>
    public static List<StatedMap> Read(string text, string fileName, PageDeviceInfo device)
    {
        // Among other lines, a value without its key cannot be told from a message such as "mtd.c:12(probe)".
        if (text.Length <= MaxLineCharacters && !text.AsSpan().Trim().ContainsAny('\r', '\n') && Mtdparts.IsBareValue(text))
        {
            return Mtdparts.Parse(text, fileName);
        }

        var log = new ConsoleLog(fileName);
        int number = 0;
        foreach (ReadOnlySpan<char> line in text.AsSpan().EnumerateLines())
        {
            number++;
            if (line.Length > MaxLineCharacters || log._maps.Count + log._tables.Count > MaxTables)
            {
                throw new InvalidDataException(
                    $"{log.Place(number)}: a log may have {MaxLineCharacters} characters in a line, and {MaxTables} tables.");
            }

            log.ReadLine(Tidy(line.ToString()), number);
        }

        log.RequireAnnouncedLines();

        // U-Boot and Linux may have different names for one chip.
        ILookup<bool, StatedMap> byWriter =
            log._tables.Where(table => table.Ranges.Count > 0).ToLookup(table => table.IsOfLinux, log.ToMap);
        List<StatedMap> maps = [.. byWriter.SelectMany(tables => StatedMap.OfDistinctChips([.. tables])), .. log._maps];
        return maps.Count == 0 && log._procRows.Count > 0 ? [ProcMtd.ToMap(log._procRows, fileName, device)] : maps;
    }

    // Terminals add colours, and forums curl quotes and harden spaces.
    private static string Tidy(string line) => Colour().Replace(line, "")
        .Replace('\u201C', '"').Replace('\u201D', '"').Replace('\u00A0', ' ').Replace('\u2013', '-');

    private static long Hex(Match match, string group) =>
        long.Parse(match.Groups[group].ValueSpan, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"\e\[[0-9;]*[A-Za-z]")]
    private static partial Regex Colour();

    [GeneratedRegex("""Creating\s+(?<count>[0-9]{1,4})\s+MTD\s+partitions?\s+on\s+"(?<device>[^"]*)["]""", RegexOptions.IgnoreCase)]
    private static partial Regex LinuxHeading();

    [GeneratedRegex(
        """(?<dash>-\s+)?\b0x0*(?<start>[0-9a-f]{1,11})\s?-\s?0x0*(?<end>[0-9a-f]{1,11})\s*:\s*"(?<name>[^"]*)["]""",
        RegexOptions.IgnoreCase)]
    private static partial Regex Range();

    [GeneratedRegex("""\b0x[0-9a-f]{8,16}-0x\w*\s*(:\s*"|:?\s*\z)""", RegexOptions.IgnoreCase)]
    private static partial Regex BrokenRange();

    [GeneratedRegex(@"(\A|\]\s*)\* (?<device>\S+)\s*\z")]
    private static partial Regex MtdListHeading();

    [GeneratedRegex(@"\bdevice\s+(?<device>\S+\s+<[^>]*>),\s+#\s+parts\s+=\s+(?<count>[0-9]{1,4})", RegexOptions.IgnoreCase)]
    private static partial Regex UBootHeading();

    [GeneratedRegex(
        @"(\A|[\s\]])[0-9]+:\s+(?<name>\S.{0,63}?)\s*0x0*(?<size>[0-9a-f]{1,11})"
            + @"\s+(0x\w+( \(!\))?\s+)?0x0*(?<offset>[0-9a-f]{1,11})\s+[0-9]+\s*\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex UBootRow();

    [GeneratedRegex(
        """\bmtd(?<index>[0-9]{1,4}):\s+0*(?<size>[0-9a-f]{1,11})\s+0*(?<erase>[0-9a-f]{1,8})\s+"(?<name>[^"]*)["]""",
        RegexOptions.IgnoreCase)]
    private static partial Regex ProcRow();

    [GeneratedRegex(@"\bmtd[0-9]+:\s+[0-9a-f]{8}", RegexOptions.IgnoreCase)]
    private static partial Regex BrokenProcRow();

    // A script that only passes the variable on states nothing.
    [GeneratedRegex("""mtdparts[=\s]+["']?(\z|[^\s]*\$)""", RegexOptions.IgnoreCase)]
    private static partial Regex Reference();

    private string Place(int line) => $"{_fileName}({line})";

    private StatedMap ToMap(Table table) => new(Place(table.Line), StatedMap.KindOf(table.Device), table.Ranges);

    private void ReadLine(string line, int number)
    {
        if (LinuxHeading().Match(line) is { Success: true } heading)
        {
            BeginLinuxTable(heading.Groups["device"].Value, number);
            Announce(heading, number);
        }
        else if (UBootHeading().Match(line) is { Success: true } listing)
        {
            Begin(listing.Groups["device"].Value, number);
            Announce(listing, number);
        }
        else if (MtdListHeading().Match(line) is { Success: true } device)
        {
            Begin(device.Groups["device"].Value, number);
        }
        else if (Range().Match(line) is { Success: true } range)
        {
            AddRange(range, line, number);
        }
        else if (_table is not null && UBootRow().Match(line) is { Success: true } row)
        {
            Add(new StatedRange(row.Groups["name"].Value, Hex(row, "offset"), Hex(row, "size")), number);
        }
        else if (ProcRow().Match(line) is { Success: true } proc)
        {
            int index = int.Parse(proc.Groups["index"].ValueSpan, CultureInfo.InvariantCulture);
            _procRows.Add(new ProcMtdRow(index, proc.Groups["name"].Value, Hex(proc, "size"), Hex(proc, "erase")));
        }
        else if (BrokenRange().IsMatch(line) || BrokenProcRow().IsMatch(line))
        {
            throw new InvalidDataException($"{Place(number)}: this line of a partition table is damaged or cut short.");
        }
        else if (Mtdparts.IsIn(line) && !Reference().IsMatch(line))
        {
            _maps.AddRange(Mtdparts.Parse(line, Place(number)));
        }
    }

    private void Begin(string device, int line)
    {
        _tables.Add(_table = new Table(device, line));
        _parent = null;
        _listParents.Clear();
    }

    // Linux announces the partitions inside a partition as it does a chip's.
    private void BeginLinuxTable(string device, int line)
    {
        _parent = _table?.Ranges.FindLast(range => range.Name == device);
        _isRelative = null;
        if (_parent is null)
        {
            Begin(device, line);
            _table!.IsOfLinux = true;
        }
    }

    private void Announce(Match heading, int line)
    {
        int count = int.Parse(heading.Groups["count"].ValueSpan, CultureInfo.InvariantCulture);
        _announcements.Add(new Announcement(_table!, line) { Missing = count });
    }

    private void AddRange(Match match, string line, int number)
    {
        long start = Hex(match, "start");
        long size = Hex(match, "end") - start;
        if (size < 0)
        {
            throw new InvalidDataException($"{Place(number)}: the partition ends before it begins.");
        }

        if (_table is null)
        {
            Begin("", number);
        }

        string name = match.Groups["name"].Value;
        bool isListed = match.Groups["dash"].Success && _announcements.TrueForAll(announcement => announcement.Table != _table);
        if (isListed)
        {
            start = PlaceInList(start, line[..match.Index].Replace("\t", "        ").Length);
        }
        else if (_parent is not null)
        {
            // Kernels count from the outer partition's start, or from the chip's.
            _isRelative ??= start < _parent.Offset;
            start += _isRelative.Value ? _parent.Offset : 0;
        }

        // U-Boot's list begins with the whole chip.
        if (!isListed || name != _table!.Device)
        {
            Add(new StatedRange(name, start, size), number);
        }
    }

    /// <summary>In U-Boot's <c>mtd list</c>, an offset counts from the partition that the line is indented under.</summary>
    private long PlaceInList(long offset, int indent)
    {
        while (_listParents.TryPeek(out (int Indent, long Offset) sibling) && sibling.Indent >= indent)
        {
            _listParents.Pop();
        }

        offset += _listParents.TryPeek(out (int Indent, long Offset) parent) ? parent.Offset : 0;
        _listParents.Push((indent, offset));
        return offset;
    }

    private void Add(StatedRange range, int line)
    {
        if (_table!.Ranges.Count == StatedMap.MaxPartitions)
        {
            throw new InvalidDataException($"{Place(line)}: a table may have {StatedMap.MaxPartitions} partitions.");
        }

        _table.Ranges.Add(range);
        if (_announcements.FindLast(announcement => announcement.Table == _table && announcement.Missing > 0) is { } open)
        {
            open.Missing--;
            _parent = open.Missing == 0 ? null : _parent;
        }
    }

    private void RequireAnnouncedLines()
    {
        if (_announcements.Find(announcement => announcement.Missing > 0) is { } open)
        {
            throw new InvalidDataException(
                $"{Place(open.Line)}: the log lacks {open.Missing} of the partitions that this line announces. Paste all of them.");
        }
    }

    private sealed class Table(string device, int line)
    {
        public string Device => device;

        public int Line => line;

        public bool IsOfLinux { get; set; }

        public List<StatedRange> Ranges { get; } = [];
    }

    /// <summary>A heading that says how many lines follow, by which a log that lost one is noticed.</summary>
    private sealed record Announcement(Table Table, int Line)
    {
        public int Missing { get; set; }
    }
}
