using System.Globalization;
using System.Text.RegularExpressions;

namespace NandGen.Simulation;

/// <summary>One bit of a capture. Channels with the same key are one wire under several names.</summary>
internal sealed record Channel(string Name, string Scope, int Key)
{
    public string Path => Scope.Length == 0 ? Name : $"{Scope}.{Name}";
}

/// <summary>Finds the channel of a capture that carries each pin: by the name that the user gives, or else by the usual ones.</summary>
internal sealed class SignalMap
{
    public const int MaxChannels = 1 << 18;

    private const int MaxListed = 24;

    private static readonly Regex ChannelRange = new(@"^(.*?)([0-9]{1,3}) *- *(?:\1)?([0-9]{1,3})$", RegexOptions.IgnoreCase);

    private readonly CaptureLines _lines;
    private readonly ChipInfo _part;
    private readonly Signal[] _signals;
    private readonly Dictionary<Pins, string> _chosen = [];
    private readonly List<string> _found = [];

    public SignalMap(ChipInfo part, IReadOnlyDictionary<string, string> chosen, CaptureLines lines)
    {
        (_lines, _part, _signals) = (lines, part, part.Bus == NandBusKind.Spi ? SpiSignals() : ParallelSignals(part.BusWidth));
        foreach ((string key, string name) in chosen)
        {
            Signal[] data = [.. _signals.Where(signal => (signal.Pin & Pins.Data) != 0)];
            IEnumerable<(Signal, string)> pairs = Plain(key) is "IO" or "DQ" or "DATA"
                ? data.Zip(BitsOf(name.Trim(), data.Length))
                : [(Array.Find(_signals, signal => signal.Rank(key) is not null) ?? throw NoSuchPin(key), name.Trim())];
            foreach ((Signal signal, string channel) in pairs)
            {
                _chosen[signal.Pin] = channel;
            }
        }
    }

    /// <summary>The pins that the capture has.</summary>
    public Pins Captured { get; private set; }

    /// <summary>The pins that each channel carries, by its key.</summary>
    public Dictionary<int, Pins> Assign(IReadOnlyList<Channel> channels)
    {
        Dictionary<int, Pins> pins = [];
        List<string> missing = [];
        foreach (Signal signal in _signals.OrderBy(signal => !_chosen.ContainsKey(signal.Pin)))
        {
            bool isChosen = _chosen.TryGetValue(signal.Pin, out string? name);
            Channel? channel = isChosen
                ? Best(signal, channels, channel => RankAs(name!, channel))
                    ?? throw _lines.Fault($"the capture has no signal {CaptureLines.Quote(name)}. It has {List(channels)}.")
                : Best(signal, channels.Where(channel => !pins.ContainsKey(channel.Key)), channel => signal.Rank(channel.Name));
            if (channel is null)
            {
                missing.AddRange(signal.IsRequired ? [signal.Key] : []);
                continue;
            }

            Captured |= pins.TryAdd(channel.Key, signal.Pin) ? signal.Pin : throw _lines.Fault($"{channel.Path} is named for two pins.");
            _found.Add($"{signal.Key}={channel.Path}");
        }

        if (missing.Count > 0 && AreOfTheOtherBus(channels))
        {
            (string captured, string wanted) = _part.Bus == NandBusKind.Spi ? ("a parallel", "an SPI") : ("an SPI", "a parallel");
            throw _lines.Fault($"the signals are those of {captured} bus, but {_part.Name} is {wanted} part. Check the part's name.");
        }

        string example = channels.FirstOrDefault(channel => !pins.ContainsKey(channel.Key))?.Name ?? "D0";
        return missing.Count == 0 ? pins : throw _lines.Fault(
            $"no signal has a usual name for {string.Join(", ", missing)}. Say which they are, as in --signals "
            + $"{missing[0]}={example}. The capture has {List(channels)}.");
    }

    public override string ToString() => string.Join(", ", _found);

    private static Signal[] SpiSignals() =>
    [
        new(Pins.Select, "CS CE SS ENABLE"),
        new(Pins.Clock, "SCK SCLK CLK CLOCK") { Key = "clk" },
        new(Pins.Io0, "MOSI IO0 SIO0 DQ0 COPI PICO SI DI"),
        new(Pins.Io1, "MISO IO1 SIO1 DQ1 CIPO POCI SO DO"),
        new(Pins.Io2, "IO2 SIO2 DQ2 WPIO2 IO2WP WPSIO2", IsRequired: false),
        new(Pins.Io3, "IO3 SIO3 DQ3 HOLDIO3 IO3HOLD HOLDSIO3 HOLD", IsRequired: false),
        new(Pins.Wp, "WP", IsRequired: false),
    ];

    private static Signal[] ParallelSignals(int width) =>
    [
        new(Pins.Cle, "CLE"),
        new(Pins.Ale, "ALE"),
        new(Pins.We, "WE"),
        new(Pins.Re, "RE"),
        new(Pins.Select, "CE CS CE0", IsRequired: false),
        new(Pins.Ready, "RB RYBY RNB RDY READY RB0", IsRequired: false),
        new(Pins.Wp, "WP", IsRequired: false),
        .. Enumerable.Range(0, width).Select(bit => new Signal((Pins)(1 << bit), $"IO{bit} DQ{bit} DATA{bit} D{bit}", IsRequired: bit < 8)),
    ];

    private static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    /// <summary>The channels of a range such as <c>D0-D7</c>, or the bits of a vector.</summary>
    private static IEnumerable<string> BitsOf(string name, int width)
    {
        if (ChannelRange.Match(name) is not { Success: true } range)
        {
            return Enumerable.Range(0, width).Select(bit => $"{name}[{bit}]");
        }

        int first = int.Parse(range.Groups[2].Value, CultureInfo.InvariantCulture);
        int last = int.Parse(range.Groups[3].Value, CultureInfo.InvariantCulture);
        return Enumerable.Range(0, Math.Abs(last - first) + 1).Select(bit => $"{range.Groups[1]}{first + (bit * Math.Sign(last - first))}");
    }

    private static int? RankAs(string name, Channel channel) =>
        $".{channel.Path}".EndsWith($".{name}", StringComparison.Ordinal) ? 0
        : Plain(channel.Name) == Plain(name) || channel.Path.Equals(name, StringComparison.OrdinalIgnoreCase) ? 1
        : Plain(channel.Name) == $"CHANNEL{Plain(name)}" || Plain(channel.Name) == $"D{Plain(name)}" ? 2
        : null;

    private static string List(IReadOnlyList<Channel> channels) => channels.Count == 0
        ? "no signal"
        : string.Join(", ", channels.Take(MaxListed).Select(channel => channel.Path)) + (channels.Count > MaxListed ? " and more" : "");

    private bool AreOfTheOtherBus(IReadOnlyList<Channel> channels) => (_part.Bus == NandBusKind.Spi ? ParallelSignals(8) : SpiSignals())
        .All(signal => !signal.IsRequired || channels.Any(channel => signal.Rank(channel.Name) is not null));

    private ArgumentException NoSuchPin(string key) =>
        new($"{_part.Name} has no pin '{key}'. Its pins are {string.Join(", ", _signals.Select(signal => signal.Key))}.");

    // Of equally good names, the one nearest to the top of a design is the wire between host and chip.
    private Channel? Best(Signal signal, IEnumerable<Channel> channels, Func<Channel, int?> rankOf)
    {
        Channel[] best =
        [
            .. channels.Select(channel => (Channel: channel, Rank: rankOf(channel))).Where(ranked => ranked.Rank is not null)
                .GroupBy(ranked => (ranked.Rank, ranked.Channel.Scope.Count(letter => letter == '.')), ranked => ranked.Channel)
                .MinBy(group => group.Key)?.DistinctBy(channel => channel.Key) ?? [],
        ];
        return best.Length <= 1 ? best.FirstOrDefault() : throw _lines.Fault(
            $"{signal.Key} could be any of {List(best)}. Say which, as in --signals {signal.Key}={best[0].Path}.");
    }

    /// <param name="Pin">The pin.</param>
    /// <param name="Names">Its usual names, the likeliest first.</param>
    /// <param name="IsRequired">Whether nothing can be decoded without it.</param>
    private sealed record Signal(Pins Pin, string Names, bool IsRequired = true)
    {
        private static readonly string[] Prefixes = ["SPI", "QSPI", "NAND", "FLASH", "NF", ""];
        private static readonly (string Before, string After)[] LowMarks =
            [("", ""), ("", "N"), ("N", ""), ("", "B"), ("", "L"), ("", "BAR")];

        private readonly Dictionary<string, int> _ranks = (
            from prefix in Prefixes
            from name in Names.Split(' ')
            from mark in (Pin & (Pins.Data | Pins.Clock | Pins.Cle | Pins.Ale)) == 0 ? LowMarks : LowMarks[..1]
            select (Spelling: prefix + mark.Before + name + mark.After,
                Rank: (2 * Array.IndexOf(Names.Split(' '), name)) + (prefix == "" ? 1 : 0)))
            .DistinctBy(entry => entry.Spelling).ToDictionary();

        public string Key { get; init; } = Names.Split(' ')[0].ToLowerInvariant();

        public int? Rank(string name) => _ranks.TryGetValue(Plain(name), out int rank) ? rank : null;
    }
}
