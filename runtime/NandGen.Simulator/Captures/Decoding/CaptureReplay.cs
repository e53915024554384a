using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>Sends the cycles of a capture to a simulated chip at the times that they had, and gathers what is found.</summary>
internal sealed class CaptureReplay : IDisposable
{
    private const long LongAfterPowerUp = Picoseconds.PerSecond;
    private const long MostSlack = 1000 * Picoseconds.PerNanosecond;

    private readonly NandSimulator _simulator;
    private readonly SampleGrid _grid;
    private readonly CaptureOptions _options;
    private readonly FindingList _findings;
    private readonly List<string> _notes = [];
    private readonly CapturedIds _ids;
    private CapturedOperation? _held;
    private long _operations;

    // The chip's clock less the capture's. It grows where the simulator charges more for a cycle than the host took.
    private long _offset;

    public CaptureReplay(NandSimulator simulator, LevelReader reader, CaptureOptions options)
    {
        (_simulator, _grid, _options, _findings) = (simulator, reader.Grid, options, new FindingList(simulator.Chip));
        _ids = new CapturedIds(simulator.Info);

        // The gauges judge these on the edges themselves.
        _findings.Ignored = ["bus-delays", "spi-clock"];
    }

    public ChipInfo Part => _simulator.Info;

    public Chip Chip => _simulator.Chip;

    public bool IsFull => _findings.IsFull;

    public void Begin(Moment first) => _offset = Chip.Now + (_options.BeginsAtPowerUp ? 0 : LongAfterPowerUp - first.Time);

    public void Send(TraceStep step, Moment start, long end, bool actsAtEnd = false)
    {
        // A host that waits just long enough may seem to be a sample early.
        _offset += Math.Min(_grid.Period ?? _grid.ShortestGap ?? 0, MostSlack);
        Chip.PassUntil((actsAtEnd ? end : start.Time) + _offset);
        _findings.MoveTo(start.Line, start.Time);
        BusTrace.Send(step, _simulator);
        _offset = Math.Max(_offset, Chip.Now - end);
    }

    public void List(string name, string details, long start, long end, bool isCommand = true)
    {
        _operations += isCommand ? 1 : 0;
        (double from, double to) = (start / (double)Picoseconds.PerNanosecond, end / (double)Picoseconds.PerNanosecond);
        if (_held?.Name == name && _held.Details == details)
        {
            _held = _held with { EndNanoseconds = to, Count = _held.Count + 1 };
            return;
        }

        Release();
        _held = new CapturedOperation(name, details, from, to);
    }

    /// <summary>Takes the data of a whole command.</summary>
    public void Watch(CommandInfo? command, ReadOnlySpan<byte> data)
    {
        if (command?.Name == "ReadId")
        {
            _ids.Add(data);
        }
    }

    public void Note(string note)
    {
        if (!_notes.Contains(note))
        {
            _notes.Add(note);
        }
    }

    public CaptureReport Finish(IReadOnlyList<Gauge> gauges)
    {
        Release();
        long resolution = _grid.Resolution();
        _findings.Ignored = [];
        Gauge[] broken = [.. gauges.Where(gauge => gauge.IsSurelyShort(resolution)).DistinctBy(gauge => gauge.Name)];
        foreach (Gauge gauge in broken)
        {
            _findings.MoveTo(gauge.At.Line, gauge.At.Time);
            Chip.Rules.Breach(gauge.Rule, gauge.Message, Chip.Doubts.AboutGap(gauge.Name, gauge.Shortest + resolution));
        }

        string[] doubtful =
            [.. gauges.Where(gauge => gauge.SeemsShort).Select(gauge => gauge.Name).Except(broken.Select(gauge => gauge.Name))];
        if (doubtful.Length > 0)
        {
            Note($"With a sample every {Picoseconds.Format(resolution)}, the capture cannot tell whether {string.Join(", ", doubtful)} "
                + $"{(doubtful.Length == 1 ? "is" : "are")} kept.");
        }

        if (IsFull)
        {
            Note("The check stopped at the thousandth error.");
        }

        if (_ids.Note() is { } note)
        {
            Note(note);
        }

        TraceFinding[] findings = [.. _findings.All.OrderBy(finding => finding.Nanoseconds)];
        return new CaptureReport(findings, _operations, resolution / (double)Picoseconds.PerNanosecond, _notes)
        {
            IsChipSilent = _ids.IsChipSilent,
        };
    }

    /// <summary>Warns if a strobe was seen for a single sample, since a shorter pulse may then have been missed altogether.</summary>
    public void CheckPulses(string strobe, params Gauge[] widths)
    {
        long resolution = _grid.Resolution();
        if (_grid.Period > 0 && widths.Any(width => width.Shortest < 1.5 * resolution))
        {
            Note($"Some pulses of {strobe} last a single sample, so others may have been missed. Capture faster, or slow the bus.");
        }
    }

    public void Dispose() => _findings.Dispose();

    private void Release()
    {
        if (_held is not null)
        {
            _options.OnOperation?.Invoke(_held);
            _held = null;
        }
    }
}
