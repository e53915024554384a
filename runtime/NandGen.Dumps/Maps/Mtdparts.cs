using System.Globalization;
using System.Text.RegularExpressions;

namespace NandGen.Boards;

/// <summary>Reads the <c>mtdparts=</c> of Linux's command line and of U-Boot: <c>ID:SIZE[@OFFSET][(NAME)][ro][lk],...;ID:...</c>.</summary>
internal sealed partial class Mtdparts
{
    private const int ShownCharacters = 24;
    private const string Suffixes = "kmgt";

    private readonly string _text;
    private readonly string _source;
    private int _position;

    private Mtdparts(string text, string source) => (_text, _source) = (text, source);

    /// <summary>Whether a line has the key, as a word of its own.</summary>
    public static bool IsIn(string line) => Key().IsMatch(line);

    /// <summary>Whether the text begins like the key's value, with a device and a size.</summary>
    public static bool IsBareValue(string text) => BareValue().IsMatch(text);

    /// <summary>Reads the table of each device, from a value alone or from anywhere in a command line.</summary>
    /// <exception cref="InvalidDataException">It is malformed.</exception>
    public static List<StatedMap> Parse(string line, string source)
    {
        // As in Linux, the last one on a command line counts.
        Match? key = Key().Matches(line).LastOrDefault();
        string value = key is null ? line.Trim().TrimStart('"', '\'') : line[(key.Index + key.Length)..];
        return new Mtdparts(value, source).ReadDevices();
    }

    // U-Boot's variable holds the key a second time, and its setenv and its configuration files spell it otherwise.
    [GeneratedRegex(
        """((?<![a-z0-9_])(mtdparts|config_mtdparts_default)\s?=\s?["']?|setenv\s+mtdparts\s+["']?)+""", RegexOptions.IgnoreCase)]
    private static partial Regex Key();

    [GeneratedRegex("""\A\s*["']?[^\s(]{1,128}:(-|[0-9][0-9a-fx]*[kmgt]?)[@(]""", RegexOptions.IgnoreCase)]
    private static partial Regex BareValue();

    // A device's name may hold colons and spaces, so it reaches to the last colon before a size.
    [GeneratedRegex(@"\G(?<id>[^(;=]{1,128}):\s*(?=[-0-9])")]
    private static partial Regex Device();

    [GeneratedRegex(@"\G(0x(?<hex>[0-9a-f]+)|(?<decimal>[0-9]+))((?<suffix>[kmgt])(?-i:i?B)?)?", RegexOptions.IgnoreCase)]
    private static partial Regex Number();

    [GeneratedRegex(@"\G\((?<name>[^)]*)\)")]
    private static partial Regex Name();

    [GeneratedRegex(@"\G(ro|lk|slc)*", RegexOptions.IgnoreCase)]
    private static partial Regex Flags();

    [GeneratedRegex(@"\G\s*,\s*")]
    private static partial Regex NextPartition();

    // After a semicolon may also come the next command of a U-Boot script.
    [GeneratedRegex(@"\G\\?;\s*(?=[^\s(;=]{1,128}:[-0-9])")]
    private static partial Regex NextDevice();

    // A space and then something like a partition is a lost comma, not the next argument.
    [GeneratedRegex("""\G(\s*\z|\\?;(?!\s*[-0-9])|["']|\s+(?!\s|[(@]|(-|[0-9]\w*)[(@]|[kmg]\())""", RegexOptions.IgnoreCase)]
    private static partial Regex End();

    private List<StatedMap> ReadDevices()
    {
        List<(string Id, List<StatedRange> Ranges)> devices = [];
        do
        {
            string id = Take(Device())?.Groups["id"].Value.Trim() ?? throw Fault("a device's name and a colon, such as nand0:");
            devices.Add((id, ReadPartitions()));
        }
        while (devices.Count < StatedMap.MaxPartitions && Take(NextDevice()) is not null);

        if (Take(End()) is null)
        {
            throw Fault("a comma or the end");
        }

        return StatedMap.OfDistinctChips(devices.ConvertAll(device =>
            new StatedMap(devices.Count > 1 ? $"{_source}, for {device.Id}" : _source, StatedMap.KindOf(device.Id), device.Ranges)));
    }

    private List<StatedRange> ReadPartitions()
    {
        List<StatedRange> ranges = [];
        long? next = 0;
        do
        {
            if (ranges.Count == StatedMap.MaxPartitions)
            {
                throw Fault($"the end, after {StatedMap.MaxPartitions} partitions");
            }

            long? size = Take('-') ? null : ReadNumber("a size such as 512k, 0x80000 or -");
            long offset = Take('@') ? ReadNumber("an offset such as 1m") : next ?? throw Fault("an offset, since '-' took the rest");
            string name = Take(Name())?.Groups["name"].Value ?? $"Partition_{ranges.Count:D3}";
            Take(Flags());
            ranges.Add(new StatedRange(name, offset, size));
            next = offset + size;
        }
        while (Take(NextPartition()) is not null);

        return ranges;
    }

    private long ReadNumber(string expectation)
    {
        int start = _position;
        Match match = Take(Number()) ?? throw Fault(expectation);
        string digits = match.Groups["decimal"].Value;
        (string text, int radix) = digits switch
        {
            "" => (match.Groups["hex"].Value, 16),

            // Linux and U-Boot read a leading zero as octal.
            ['0', _, ..] => (digits, 8),
            _ => (digits, 10),
        };
        Group suffix = match.Groups["suffix"];
        int shift = suffix.Success ? 10 * (1 + Suffixes.IndexOf(suffix.Value, StringComparison.OrdinalIgnoreCase)) : 0;
        long number = 0;
        foreach (char digit in text)
        {
            int value = int.Parse([digit], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
            number = (number * radix) + value;
            if (value >= radix || number > StatedMap.MaxBytes >> shift)
            {
                _position = start;
                throw Fault(value >= radix ? "a number without a leading 0, which means octal" : "a number that fits a flash chip");
            }
        }

        return number << shift;
    }

    private bool Take(char expected)
    {
        bool isThere = _position < _text.Length && _text[_position] == expected;
        _position += isThere ? 1 : 0;
        return isThere;
    }

    private Match? Take(Regex pattern)
    {
        Match match = pattern.Match(_text, _position);
        _position += match.Length;
        return match.Success ? match : null;
    }

    private InvalidDataException Fault(string expectation)
    {
        string rest = _text.Substring(_position, Math.Min(ShownCharacters, _text.Length - _position));
        return new InvalidDataException($"{_source}: mtdparts needs {expectation}, {(rest.Length == 0 ? "but it ends" : $"at '{rest}'")}.");
    }
}
