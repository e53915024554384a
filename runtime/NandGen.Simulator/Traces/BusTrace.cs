using NandGen.CompilerServices;

namespace NandGen.Simulation;

/// <summary>A breach that a replay found.</summary>
/// <param name="Line">The trace's line, from 1.</param>
/// <param name="Breach">The breach.</param>
public sealed record TraceFinding(int Line, RuleBreach Breach)
{
    /// <summary>The time on a capture's clock. A trace has none.</summary>
    public double? Nanoseconds { get; init; }
}

/// <summary>A trace's text cannot be read. The message names the file, the place and the cause.</summary>
public sealed class TraceFormatException : FormatException
{
    internal TraceFormatException(string name, int line, int column, string cause)
        : base($"{name}({line},{column}): {cause}") => (Line, Column) = (line, column);

    /// <summary>The line, from 1.</summary>
    public int Line { get; }

    /// <summary>The column, from 1.</summary>
    public int Column { get; }
}

/// <summary>Holds a captured bus trace to a part's rules.</summary>
public static class BusTrace
{
    /// <summary>Sends a trace's steps to a simulated chip. A breach does not stop it, short of the thousandth error.</summary>
    /// <param name="trace">The text, as <see cref="RecordingParallelBus"/> and <see cref="RecordingSpiBus"/> write it.</param>
    /// <param name="chip">The chip in the state that the trace begins in: as a rule a new one, with any rules relaxed.</param>
    /// <param name="name">The file's name, for messages.</param>
    /// <returns>The errors and warnings in order, each rule once for a line.</returns>
    /// <exception cref="TraceFormatException">The text is no trace of this part's bus.</exception>
    [Usage("tells")]
    public static IReadOnlyList<TraceFinding> Replay(TextReader trace, NandSimulator chip, string name = "trace")
    {
        ArgumentNullException.ThrowIfNull(trace);
        ArgumentNullException.ThrowIfNull(chip);
        var parser = new TraceParser(trace, name, chip.Info);
        if (!parser.ReadHeader())
        {
            chip.Chip.Rules.Relax(Rule.BusDelays);
            chip.Chip.Rules.Relax(Rule.PowerUpDelay);
        }

        using var findings = new FindingList(chip.Chip);
        List<TraceStep> steps = [];
        for (int repeats; !findings.IsFull && (repeats = parser.ReadLine(steps)) > 0;)
        {
            for (findings.MoveTo(parser.Line); repeats > 0; repeats--)
            {
                steps.ForEach(step => Send(step, chip));
            }
        }

        return findings.All;
    }

    internal static void Send(TraceStep traced, NandSimulator chip)
    {
        BusStep step = traced.Step;
        bool reads = step.Kind is StepKind.Read or StepKind.SpiRead;
        chip.Chip.Replayed = reads ? new ReplayedRead(traced.Bytes?[0]) : null;
        byte[] Data() => !reads && traced.Bytes is { } bytes ? bytes : ErasedBytes.New(step.Length);
        switch (step.Kind, chip)
        {
            case (StepKind.Delay, _):
                chip.Delay(step.Length);
                break;
            case (StepKind.WriteProtectLow or StepKind.WriteProtectHigh, _):
                chip.SetWriteProtect(step.Kind == StepKind.WriteProtectLow);
                break;
            case (_, SpiNandSimulator spi):
                spi.Execute(step.Operation, reads ? default : Data(), reads ? Data() : default);
                break;
            case (StepKind.ChipEnable, ParallelNandSimulator parallel):
                parallel.SelectChipEnable(step.Length);
                break;
            case (StepKind.Command, ParallelNandSimulator parallel):
                parallel.Command(Data()[0]);
                break;
            case (StepKind.Address, ParallelNandSimulator parallel):
                parallel.Address(Data());
                break;
            case (StepKind.Write, ParallelNandSimulator parallel):
                parallel.Write(Data(), step.Width);
                break;
            case (StepKind.Read, ParallelNandSimulator parallel):
                parallel.Read(Data(), step.Width);
                break;
            case (StepKind.Wait, ParallelNandSimulator parallel):
                parallel.WaitReady(TimeSpan.MaxValue);
                break;
        }
    }
}
