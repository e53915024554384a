using NandGen.CompilerServices;

namespace NandGen.Simulation;

/// <summary>Holds a waveform from a logic analyzer or an HDL simulator to a part's rules and timings.</summary>
public static class BusCapture
{
    /// <summary>
    /// Decodes a capture and sends its cycles to a simulated chip. A breach does not stop it, short of the thousandth error.
    /// </summary>
    /// <param name="capture">The text: VCD, or CSV with a column of levels for each signal.</param>
    /// <param name="chip">The chip in the state that the capture begins in, with any rules relaxed.</param>
    /// <param name="options">The signals' names and the like.</param>
    /// <param name="name">The file's name, for messages.</param>
    /// <returns>The findings, and what could not be checked.</returns>
    /// <exception cref="TraceFormatException">The text is no capture, lacks a signal, or holds no command.</exception>
    /// <exception cref="ArgumentException">The options name a signal that the part's bus lacks.</exception>
    [Usage("tells")]
    public static CaptureReport Check(TextReader capture, NandSimulator chip, CaptureOptions? options = null, string name = "capture")
    {
        ArgumentNullException.ThrowIfNull(capture);
        ArgumentNullException.ThrowIfNull(chip);
        options ??= new CaptureOptions();
        if (options.SampleRateHertz is not (null or (>= 1 and <= 1e12)))
        {
            throw new ArgumentException("The sample rate must be from 1 Hz to 1 THz.", nameof(options));
        }

        var lines = new CaptureLines(capture, name, options.Cancellation);
        var signals = new SignalMap(chip.Info, options.Signals, lines);
        LevelReader reader = VcdReader.Recognizes(lines) ? new VcdReader(lines, signals) : new CsvReader(lines, signals);
        reader.ReadHeader(options.SampleRateHertz);

        using var replay = new CaptureReplay(chip, reader, options);
        BusDecoder decoder =
            chip.Info.Bus == NandBusKind.Spi ? new SpiDecoder(replay, signals, lines) : new ParallelDecoder(replay, signals);
        while (!replay.IsFull && reader.TryRead(out Sample sample))
        {
            reader.Grid.See(sample.Time);
            decoder.Take(sample);
        }

        decoder.Finish();
        CaptureReport report = replay.Finish(decoder.Gauges);
        return report.Operations > 0 ? report : throw lines.Fault(
            $"the capture holds no whole command. Check that the signals are the right ones: {signals}.");
    }
}
