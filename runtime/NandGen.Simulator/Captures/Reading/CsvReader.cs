using System.Text.RegularExpressions;

namespace NandGen.Simulation;

/// <summary>Reads a table with a column for each signal, and a row for each sample or, beside a column of times, for each change.</summary>
internal sealed class CsvReader(CaptureLines lines, SignalMap signals) : LevelReader(lines)
{
    private const int MaxHeaderLines = 200;
    private const int MinColumns = 3;

    private static readonly Regex TimeTitle =
        new(@"^(?:t|time(?:stamp)?|sample(?:s| ?number| ?index)?|[a-z]*seconds)(?:[ _\[(]+(\S+?)[ \])]*)?$", RegexOptions.IgnoreCase);
    private static readonly Regex ChannelList = new(@"Channels \([0-9]+/[0-9]+\):(.*)");

    private static readonly decimal[] SigroksUnits = [1e12m, 1e9m, 1e6m, 1e3m, 1m];
    private static readonly string[] LevelUnits = ["", "-", "V", "Volt", "Volts", "bit", "level"];

    private readonly ClockTimes _clockTimes = new();

    private char _separator;
    private PackedLevels? _packed;
    private string[] _names = [];
    private Pins[] _columns = [];
    private int? _timeColumn;

    // The picoseconds in one unit of the column of times, and in one sample.
    private decimal _unit;
    private decimal? _period;
    private bool _isUnitAssumed;
    private bool _isSigroks;
    private long _rows;
    private long _changes;
    private Sample? _last;

    public override void ReadHeader(double? sampleRateHertz)
    {
        List<string> remarks = [Lines.Preamble];
        List<string> titles = [];
        SkipToLevels(titles, remarks);

        _isSigroks = remarks.Exists(remark => remark.Contains("sigrok", StringComparison.OrdinalIgnoreCase) || remark.Contains("META "));
        sampleRateHertz ??= remarks.Select(FindSampleRate).FirstOrDefault(rate => rate is not null);
        Grid.SetRate(sampleRateHertz);
        _period = Picoseconds.PerSecond / (decimal?)sampleRateHertz;
        string[] units = TakeUnits(titles);
        _names = _packed is null ? FindNames(titles, remarks) : CsvCells.Split(titles[^1], _separator);
        FindTimeColumn(units);
        if (_packed is not null)
        {
            _packed.Assign(signals);
            return;
        }

        Channel[] channels =
            [.. _names.Select((name, column) => new Channel(name, "", column)).Where(it => it.Key != _timeColumn && it.Name != "")];
        Dictionary<int, Pins> pins = signals.Assign(channels);
        _columns = [.. Enumerable.Range(0, Math.Max(pins.Keys.Max(), _timeColumn ?? 0) + 1).Select(pins.GetValueOrDefault)];
    }

    public override bool TryRead(out Sample sample)
    {
        for (; !Lines.Text.IsEmpty; Lines.MoveNext())
        {
            if ((_packed is null ? ReadRow() : ReadPackedRow(_packed)) is not (var time, Pins levels))
            {
                continue;
            }

            _rows++;
            if (levels != _last?.Levels)
            {
                sample = new Sample(new Moment(TimeOf(time), Lines.Number), levels);
                _last = sample.Time <= _last?.Time ? throw OutOfOrder(sample) : sample;
                _changes++;
                Lines.MoveNext();
                return true;
            }
        }

        CheckThatTimesMadeSense();
        sample = default;
        return false;
    }

    private static bool IsRemark(ReadOnlySpan<char> line) =>
        line.TrimStart("\"\t") is [';' or '#', ..] or ['M', 'E', 'T', 'A', ' ', ..] or ['F', 'R', 'A', 'M', 'E', '-', ..];

    /// <summary>What parts the line into a row of levels, or nothing if it is none.</summary>
    private static char FindSeparator(ReadOnlySpan<char> line)
    {
        foreach (char separator in "\t;|, ")
        {
            if (CsvCells.Split(line, separator).Count(cell => CsvCells.Level(cell) is not null) >= MinColumns)
            {
                return separator;
            }
        }

        return default;
    }

    private static string NoTime(ReadOnlySpan<char> cell) =>
        $"expected a time as a number or in ISO 8601, but found {CaptureLines.Quote(cell)}.";

    private void SkipToLevels(List<string> titles, List<string> remarks)
    {
        for (; (_separator = FindSeparator(Lines.Text)) == default; Lines.MoveNext())
        {
            if (Lines.Text.IsEmpty || Lines.Number > MaxHeaderLines)
            {
                throw NoLevels(titles);
            }

            string row = Lines.Text.ToString();
            if (IsRemark(row))
            {
                remarks.Add(row);
                continue;
            }

            titles.Add(row);
            _packed = PackedLevels.FromTitles(row);
            if (_packed is not null)
            {
                _separator = _packed.Separator;
                Lines.MoveNext();
                return;
            }
        }
    }

    private TraceFormatException NoLevels(List<string> titles) => Lines.Fault(
        Lines.Text.IsEmpty && titles is [.., string last] && TimeTitle.IsMatch(last.Split(',', ';', '\t')[0].Trim(' ', '"'))
            ? "the file ends after the names of its columns, so nothing was captured."
            : "this is no VCD, no CSV of levels over time, and no trace that begins 'nandgen-trace'.");

    // An oscilloscope puts the units in a row of their own, under the names.
    private string[] TakeUnits(List<string> titles)
    {
        string[] units = titles is [_, .., string last]
            ? Array.ConvertAll(CsvCells.Split(last, _separator), cell => cell.Trim('[', ']', '(', ')'))
            : [];
        bool IsTime(string unit) => PicosecondsIn(unit) is not null;
        if (!units.Any(IsTime) || !units.All(unit => IsTime(unit) || LevelUnits.Contains(unit, StringComparer.OrdinalIgnoreCase)))
        {
            return [];
        }

        titles.RemoveAt(titles.Count - 1);
        return units;
    }

    // sigrok titles every column 'logic', or none at all, and lists the names in a remark.
    private string[] FindNames(List<string> titles, List<string> remarks)
    {
        string[] names = titles.Select(title => CsvCells.Split(title, _separator))
            .LastOrDefault(cells => cells.Count(cell => cell != "") >= MinColumns) ?? [];
        var listed = new Queue<string>(remarks.Select(remark => ChannelList.Match(remark).Groups[1].Value.Replace("\"", "").Trim())
            .SelectMany(list => list.Split(',', ';', '\t', '|')).Select(name => name.Trim()).Where(name => name.Length > 0));
        if (names.Length == 0 && listed.Count > 0)
        {
            return [.. CsvCells.Split(Lines.Text, _separator).Count(cell => cell != "")
                > listed.Count ? ["time"] : Array.Empty<string>(), .. listed];
        }

        return names.Length == 0 ? throw Lines.Fault("no row above this one names the columns.")
            : [.. names.Select(name => name.Equals("logic", StringComparison.OrdinalIgnoreCase)
                && listed.TryDequeue(out string? real) ? real : name)];
    }

    private void FindTimeColumn(string[] units)
    {
        _timeColumn = Array.FindIndex(_names, name => TimeTitle.Match(name) is { Success: true } match
            && (!match.Groups[1].Success || PicosecondsIn(match.Groups[1].Value) is not null)) is >= 0 and var column ? column : null;
        string title = _timeColumn is null ? "sample" : _names[_timeColumn.Value];
        decimal? named = PicosecondsIn(title) ?? PicosecondsIn(TimeTitle.Match(title).Groups[1].Value);
        if (PicosecondsIn(units.ElementAtOrDefault(_timeColumn ?? -1) ?? "") is decimal below && (named ??= below) != below)
        {
            throw Lines.Fault($"the title {CaptureLines.Quote(title)} and the row under it give two different units.");
        }

        if (named is null && title.StartsWith("sample", StringComparison.OrdinalIgnoreCase))
        {
            _unit = _period ?? throw Lines.Fault("the file gives neither times nor its sample rate. Give the rate with --sample-rate.");
        }
        else if (_isSigroks && _period is decimal period && (named is null || named < period))
        {
            // It counts in the largest unit that is no longer than a sample, and adds the sample's length rounded down.
            decimal unit = named ?? Array.Find(SigroksUnits, unit => unit <= period);
            _unit = period / Math.Floor(period / unit);
        }
        else
        {
            (_unit, _isUnitAssumed) = (named ?? Picoseconds.PerSecond, named is null);
        }
    }

    private (decimal? Time, Pins Levels)? ReadRow()
    {
        (decimal? time, Pins levels, int column) = (null, Pins.Idle, 0);
        foreach (ReadOnlySpan<char> cell in new CsvCells(Lines.Text, _separator))
        {
            if (column == _timeColumn && (time = ReadTime(cell)) is null)
            {
                return SkipOrRefuse(NoTime(cell));
            }

            if (_columns[column] is not Pins.None and var pin)
            {
                if (CsvCells.Level(cell) is not bool isHigh)
                {
                    return SkipOrRefuse($"expected 0 or 1 for {_names[column]}, but found {CaptureLines.Quote(cell)}.");
                }

                levels = isHigh ? levels | pin : levels & ~pin;
            }

            if (++column == _columns.Length)
            {
                return (time, levels);
            }
        }

        return SkipOrRefuse($"the row has {column} columns, but {_columns.Length} are needed.");
    }

    private (decimal? Time, Pins Levels)? ReadPackedRow(PackedLevels packed)
    {
        var cells = new CsvCells(Lines.Text, _separator);
        cells.MoveNext();
        if (ReadTime(cells.Current) is not decimal time)
        {
            return SkipOrRefuse(NoTime(cells.Current));
        }

        ReadOnlySpan<char> number = cells.MoveNext() ? cells.Current : default;
        if (packed.Read(number) is not Pins levels)
        {
            return SkipOrRefuse($"expected {packed.Expected}, but found {CaptureLines.Quote(number)}.");
        }

        return (time, levels);
    }

    /// <summary>A time in the column's unit.</summary>
    private decimal? ReadTime(ReadOnlySpan<char> cell) => CsvCells.Number(cell) ?? (_clockTimes.Read(cell) * Picoseconds.PerSecond / _unit);

    // Files that were joined repeat their titles, and a spreadsheet leaves rows of empty cells.
    private (decimal?, Pins)? SkipOrRefuse(string cause) =>
        IsRemark(Lines.Text) && FindSeparator(Lines.Text) == default || !Lines.Text.ContainsAnyExcept(_separator, '"', ' ')
            || CsvCells.Split(Lines.Text, _separator).SequenceEqual(_names)
            ? null
            : throw Lines.Fault(cause);

    // sigrok writes 0 for every time when it converts a file, and then the rows are counted.
    private long TimeOf(decimal? time) => time is null || (time == 0 && _isSigroks && _period is not null)
        ? ToPicoseconds(_rows - 1, _period!.Value)
        : ToPicoseconds(time.Value, _unit);

    private TraceFormatException OutOfOrder(Sample sample) => Lines.Fault(sample.Time == _last?.Time
        ? "two rows have the same time. If a spreadsheet has rounded the times, use the file as it was exported."
        : "the time is earlier than the one before it.");

    private void CheckThatTimesMadeSense()
    {
        if (_isUnitAssumed && Grid.ShortestGap >= Picoseconds.PerSecond)
        {
            throw Lines.Fault("the times cannot be seconds. Put their unit in the column's title, as in 'Time [ns]'.");
        }

        if (_isSigroks && _timeColumn is not null && _changes > 16 && _rows - _changes < _changes / 16
            && _last?.Time < ToPicoseconds(_rows, _period ?? 1))
        {
            throw Lines.Fault("equal rows seem to be left out, but the rows have no times. Export without dedup, or as VCD.");
        }
    }
}
