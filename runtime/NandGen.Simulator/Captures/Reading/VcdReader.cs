using System.Globalization;
using System.Text.RegularExpressions;

namespace NandGen.Simulation;

/// <summary>Reads a value change dump, as IEEE 1364 defines it and as logic analyzers and HDL simulators write it.</summary>
internal sealed class VcdReader(CaptureLines lines, SignalMap signals) : LevelReader(lines)
{
    private const int MaxDeclarationWords = 10_000;
    private const int MaxVectorBits = 64;
    private const int MaxScopeDepth = 256;

    private static readonly Regex VectorRange = new(@"\[([0-9]{1,6}):([0-9]{1,6})\]$");
    private static readonly Regex Timescale = new("^([0-9]{1,9}(?:[.][0-9]{1,9})?)(.+)$");
    private static readonly Regex Simulator =
        new(@"Icarus|Verilat|ModelSim|Questa|GHDL|\bnvc\b|VCS|Xcelium|xmsim|ncsim|Vivado|xsim|NandGen", RegexOptions.IgnoreCase);

    // For each identifier that carries pins, those of each of its bits, the lowest first. There are few, so a list is searched.
    private readonly List<(string Id, Pins[] Bits)> _wires = [];
    private readonly char[] _vector = new char[MaxVectorBits];
    private decimal _unit;
    private int _position;
    private Moment? _now;
    private Pins _levels = Pins.Idle;
    private Pins? _reported;
    private bool _hasLevels;

    /// <summary>Moves to the first line that tells the file's kind.</summary>
    public static bool Recognizes(CaptureLines lines)
    {
        // sigrok-cli prints this before an export of a file. A CSV reader needs it, and a VCD's comment repeats it.
        while (lines.MoveNext() && lines.Text.TrimStart('"').StartsWith("META ", StringComparison.Ordinal))
        {
            lines.Preamble = lines.Text.ToString();
        }

        return lines.Text.TrimStart() is ['$', ..];
    }

    public override void ReadHeader(double? sampleRateHertz)
    {
        List<string> scopes = [];
        List<Channel> channels = [];
        Dictionary<(string Id, int Bit), int> keys = [];
        bool isSimulated = false;
        for (string keyword; (keyword = NextWord().ToString().ToLowerInvariant()) != "$enddefinitions";)
        {
            string[] words = keyword.StartsWith('$') ? ReadToEnd() : throw Lines.Fault(
                keyword == "" ? "the file ends before $enddefinitions."
                    : $"expected a declaration, but found {CaptureLines.Quote(keyword)}.");
            switch (keyword, words)
            {
                case ("$timescale", _):
                    _unit = ReadTimescale(string.Concat(words));
                    break;
                case ("$scope", _):
                    scopes.Add(scopes.Count < MaxScopeDepth ? words.LastOrDefault("") : throw Lines.Fault("the scopes nest too deep."));
                    break;
                case ("$upscope", _):
                    scopes.RemoveRange(Math.Max(scopes.Count - 1, 0), Math.Min(scopes.Count, 1));
                    break;
                case ("$var", [var type, var size, var id, _, ..]) when int.TryParse(size, CultureInfo.InvariantCulture, out int width):
                    isSimulated |= width > 1 || type != "wire";
                    string scope = string.Join('.', scopes);
                    foreach ((string name, int bit) in type is "real" or "string" ? [] : BitsOf(string.Join(' ', words[3..]), width))
                    {
                        keys.TryAdd((id, bit), keys.Count);
                        channels.Add(new Channel(name, scope, keys[(id, bit)]));
                    }

                    break;
                case ("$var", _):
                    throw Lines.Fault("a $var needs a type, a width, an identifier and a name.");
                default:
                    isSimulated |= keyword == "$version" && Simulator.IsMatch(string.Join(' ', words));
                    sampleRateHertz ??= FindSampleRate(string.Join(' ', words));
                    break;
            }

            if (channels.Count > SignalMap.MaxChannels)
            {
                throw Lines.Fault($"there are more than {SignalMap.MaxChannels} signals. Dump only those of the bus.");
            }
        }

        _unit = _unit > 0 ? _unit : throw Lines.Fault("the file has no $timescale, so its times mean nothing.");
        Grid.Period = isSimulated ? 0 : null;
        Grid.SetRate(sampleRateHertz);
        Dictionary<int, Pins> pins = signals.Assign(channels);
        foreach (var wire in keys.Where(key => pins.ContainsKey(key.Value)).GroupBy(key => key.Key.Id))
        {
            var bits = new Pins[wire.Max(key => key.Key.Bit) + 1];
            wire.ToList().ForEach(key => bits[key.Key.Bit] = pins[key.Value]);
            _wires.Add((wire.Key, bits));
        }
    }

    public override bool TryRead(out Sample sample)
    {
        while (true)
        {
            ReadOnlySpan<char> word = NextWord();
            if (word is not ([] or ['#', ..]))
            {
                Change(word);
                continue;
            }

            // The changes of one time count together, even if that time is given twice.
            sample = new Sample(_now ?? new Moment(0, Lines.Number), _levels);
            long? next = word.IsEmpty ? null : ReadTime(word);
            _now = next is long time && time != _now?.Time ? new Moment(time, Lines.Number) : _now;
            if (next != sample.Time && _hasLevels && _levels != _reported)
            {
                _reported = _levels;
                return true;
            }

            if (next is null)
            {
                return false;
            }
        }
    }

    private static IEnumerable<(string Name, int Bit)> BitsOf(string reference, int width)
    {
        if (width is <= 1 or > MaxVectorBits)
        {
            return width == 1 ? [(reference.Replace(" [", "[", StringComparison.Ordinal), 0)] : [];
        }

        Match range = VectorRange.Match(reference);
        int IndexAt(int group) => int.Parse(range.Groups[group].Value, CultureInfo.InvariantCulture);
        (string name, int left, int right) = range.Success ? (reference[..range.Index], IndexAt(1), IndexAt(2)) : (reference, width - 1, 0);
        return Enumerable.Range(0, width).Select(bit => ($"{name.TrimEnd()}[{right + (left < right ? -bit : bit)}]", bit));
    }

    private decimal ReadTimescale(string text) =>
        Timescale.Match(text) is { Success: true } match && PicosecondsIn(match.Groups[2].Value) is decimal unit
            ? unit * decimal.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : throw Lines.Fault($"expected a timescale such as '1 ns', but found {CaptureLines.Quote(text)}.");

    private long ReadTime(ReadOnlySpan<char> word)
    {
        long time = decimal.TryParse(word[1..], NumberStyles.Float, CultureInfo.InvariantCulture, out decimal count)
            ? ToPicoseconds(count, _unit)
            : throw Lines.Fault($"expected a time, but found {CaptureLines.Quote(word)}.");
        return time < _now?.Time ? throw Lines.Fault($"the time {CaptureLines.Quote(word)} is earlier than the one before it.") : time;
    }

    private void Change(ReadOnlySpan<char> word)
    {
        switch (word[0])
        {
            case '$' when word.Equals("$comment", StringComparison.OrdinalIgnoreCase):
                ReadToEnd();
                break;
            case '$':
                break;
            case 'b' or 'B' when word.Length > 1:
                // The next word may lie on the next line, which replaces this one.
                int length = Math.Min(word.Length - 1, MaxVectorBits);
                word[^length..].CopyTo(_vector);
                Set(NextWord(), _vector.AsSpan(0, length));
                break;
            case 'r' or 'R' or 's' or 'S':
                NextWord();
                break;
            case var level when word.Length > 1 && "01xXzZuUwWlLhH-".Contains(level, StringComparison.Ordinal):
                Set(word[1..], word[..1]);
                break;
            default:
                throw Lines.Fault($"expected a time or a change of value, but found {CaptureLines.Quote(word)}.");
        }
    }

    private void Set(ReadOnlySpan<char> id, ReadOnlySpan<char> value)
    {
        foreach ((string known, Pins[] bits) in _wires)
        {
            for (int bit = 0; id.SequenceEqual(known) && bit < bits.Length; bit++)
            {
                // A value that is too short goes on with zeros, or with the x or z that it begins with.
                Pins source = (bit < value.Length ? value[^(bit + 1)] : value[0] == '1' ? '0' : value[0]) switch
                {
                    '0' or 'l' or 'L' => Pins.None,
                    '1' or 'h' or 'H' => bits[bit],
                    _ => Pins.Idle | (_levels & Pins.Clock),
                };
                (_levels, _hasLevels) = ((_levels & ~bits[bit]) | (source & bits[bit]), true);
            }
        }
    }

    private string[] ReadToEnd()
    {
        List<string> words = [];
        for (ReadOnlySpan<char> word; !(word = NextWord()).Equals("$end", StringComparison.OrdinalIgnoreCase);)
        {
            words.Add(!word.IsEmpty && words.Count < MaxDeclarationWords ? word.ToString()
                : throw Lines.Fault("a declaration lacks its $end."));
        }

        return [.. words];
    }

    private ReadOnlySpan<char> NextWord()
    {
        for (; _position <= Lines.Text.Length; _position = Lines.MoveNext() ? 0 : int.MaxValue)
        {
            ReadOnlySpan<char> rest = Lines.Text[_position..].TrimStart();
            if (!rest.IsEmpty)
            {
                int length = rest.IndexOfAny(' ', '\t', '\u00A0') is >= 0 and var end ? end : rest.Length;
                _position = Lines.Text.Length - rest.Length + length;
                return rest[..length];
            }
        }

        return default;
    }
}
