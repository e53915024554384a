using NandGen.Definitions.Language;
using NandGen.Definitions.Model;

namespace NandGen.Definitions.Binding;

/// <summary>Binds the timing table.</summary>
internal static class TimingBinder
{
    // A bus takes its delays as an int of nanoseconds.
    private const double MaxNanoseconds = 2e9;

    private static readonly string[] Bounds = ["min", "typ", "max"];

    // A misspelling of one of these would leave the base's stand-in in force, unnoticed.
    private static readonly string[] Guarded = ["tPROG", "tBERS", "tPowerUp"];

    public static EquatableArray<TimingRow> Bind(Value root)
    {
        HashSet<string> waitedFor =
            [.. root["commands"].Entries.SelectMany(command => CycleParser.BusyTimings(command["cycles"].Text ?? ""))];
        List<TimingRow> rows = [];
        foreach (Value entry in root["timings"].Entries)
        {
            string name = entry.Key;
            string? meant = rows.Find(row => row.Name.Is(name))?.Name
                ?? Spelling.Nearest(name, Guarded.Where(other => other != name && other.Length >= name.Length), maxSlips: 1);
            if (name.Length is 0 or > Limits.NameCharacters || !char.IsLetter(name[0])
                || !name.All(c => char.IsLetterOrDigit(c) || c == '_'))
            {
                entry.AtKey.Fail(ProblemKind.BadValue, "must be a name of letters and digits, such as tPROG.");
            }
            else if (meant is not null)
            {
                entry.AtKey.Fail(ProblemKind.UnknownKey, $"looks like a slip. Did you mean '{meant}'?");
            }

            rows.Add(BindRow(entry, waitedFor.Contains(name)));
        }

        return [.. rows];
    }

    private static TimingRow BindRow(Value entry, bool isWaitedFor)
    {
        List<string> words = [.. Literals.Words(entry.Text!.Replace(',', ' '))];
        bool isAssumed = words.Count > 0 && words[words.Count - 1].Is("assumed");
        words.RemoveRange(words.Count - (isAssumed ? 1 : 0), isAssumed ? 1 : 0);
        double?[]? times = Literals.Nanoseconds(string.Join(" ", words)) is double bare
            ? Override(entry, bare, isWaitedFor)
            : ReadBounds(words);
        double[] given = [.. (times ?? []).OfType<double>()];
        if (given.Length == 0 || given.Max() > MaxNanoseconds)
        {
            entry.Fail(
                ProblemKind.BadValue, $"must be times of up to 2s with units, such as 25us or 'typ 300us max 700us', not '{entry.Text}'.");
            return new TimingRow(entry.Key, 1, null, 1, isAssumed);
        }

        if (!given.SequenceEqual(given.OrderBy(time => time)))
        {
            entry.Fail(ProblemKind.BadValue, $"must rise from min to typ to max, and '{entry.Text}' does not.");
        }

        return new TimingRow(entry.Key, times![0], times[1], times[2], isAssumed);
    }

    // A bare time takes the place of the bound that matters; inherited figures that it contradicts go.
    private static double?[] Override(Value entry, double time, bool isWaitedFor)
    {
        TimingRow? row = entry.Overridden is { Text: not null } inherited ? BindRow(inherited, isWaitedFor) : null;
        return (row is null ? isWaitedFor : row.Max is not null)
            ? [row?.Min <= time ? row.Min : null, row?.Typical <= time ? row.Typical : null, time]
            : [time, row?.Typical >= time ? row.Typical : null, null];
    }

    private static double?[]? ReadBounds(List<string> words)
    {
        var times = new double?[Bounds.Length];
        for (int at = 0; at < words.Count;)
        {
            int bound = Array.FindIndex(Bounds, words[at].Is);
            string[] time = [.. words.Skip(at + 1).TakeWhile(word => !Bounds.Any(word.Is))];
            if (bound < 0 || times[bound] is not null || time.Length > 2
                || (times[bound] = Literals.Nanoseconds(string.Join(" ", time))) is null)
            {
                return null;
            }

            at += 1 + time.Length;
        }

        return times;
    }
}
