using System.CommandLine;
using NandGen.Simulation;

namespace NandGen.Tool.Commands;

internal sealed class CheckCommand : ToolCommand
{
    private readonly Argument<string> _capture;
    private readonly Option<string> _chip;
    private readonly Option<string[]> _relax;
    private readonly Option<string[]> _signals;
    private readonly Option<string> _sampleRate;
    private readonly Option<string> _begins;
    private readonly Option<string> _orderCode;
    private readonly Option<bool> _strict;
    private readonly Option<bool> _quiet;

    public CheckCommand()
        : base("check", "Hold a logic analyzer's capture, a simulator's waveform or a trace to a part's rules and timings.")
    {
        _capture = Operand<string>("CAPTURE", "A VCD file, a CSV file of levels over time, or a trace. - is standard input.");
        _chip = Required(ChipOption());
        _signals = Values("--signals", "PIN=NAME,...", "The signals that lack their usual names, such as cs=D0,clk=D1 or io=D0-D7.");
        _sampleRate = Value("--sample-rate", "RATE", "The analyzer's sample rate, such as 24MHz, if the file does not give it.");
        _begins = Value("--begins", "STATE", "The chip's state at the start: untouched (the default), power-up or running.");
        _orderCode = Value("--order-code", "ENDING", "The end of the order code, if --chip lacks it and it decides the state at power-up.");
        _strict = Flag("--strict", "Take guesses for facts, and object to what chips ignore.");
        _quiet = Flag("--quiet", "Do not list the operations.", "-q");
        _relax = Values("--relax", "RULE", "A rule not to check. May be repeated.");
        AcceptDefinitions();
    }

    private enum Beginning
    {
        Untouched,
        PowerUp,
        Running,
    }

    public override int Run(Call call)
    {
        string path = call.Get(_capture);
        using var text = new CaptureText(InputFile.Open(call, path));
        Part part = ChoosePart(call, call.Get(_chip)!);
        string? orderCode = call.Get(_orderCode) ?? part.Info.FindOrderCode(call.Get(_chip)!)?.Ending;
        var chip = NandSimulator.Create(part.Info, new SimulatorOptions { OrderCode = orderCode, IsStrict = call.Get(_strict) });
        Beginning? begins = call.Choice(
            _begins, ("untouched", Beginning.Untouched), ("power-up", Beginning.PowerUp), ("running", Beginning.Running));
        if (begins == Beginning.Running)
        {
            StartUp(Programmers.Programmer.Drive(part, chip));

            // Four lanes are enabled only in case the capture uses them. Its host may as well use WP# as a pin.
            chip.Relax("quad-takes-pins");
        }

        chip.Relax(call.Get(_relax) ?? []);
        var report = new CheckReport(call.Terminal, path, chip.Info, listsOperations: !call.Get(_quiet));
        if (text.IsTrace)
        {
            IReadOnlyList<TraceFinding> findings = BusTrace.Replay(text, chip, path);
            call.Cancellation.ThrowIfCancellationRequested();
            return report.Finish(findings, capture: null);
        }

        var options = new CaptureOptions
        {
            Signals = ReadSignals(call.Get(_signals) ?? []),
            SampleRateHertz = call.Get(_sampleRate) is { } rate ? Numbers.SampleRate(rate, _sampleRate.Name) : null,
            BeginsAtPowerUp = begins == Beginning.PowerUp,
            OnOperation = report.Add,
            Cancellation = call.Cancellation,
        };
        CaptureReport capture = BusCapture.Check(text, chip, options, path);
        if (begins is null && report.FirstOperation != "StartReset" && capture.Findings.Any(finding => finding.Breach.IsError))
        {
            call.Terminal.Warn("The capture does not begin with a reset. If the chip was already in use by then, pass --begins running.");
        }

        return report.Finish(capture.Findings, capture);
    }

    /// <summary>Leaves the chip as a driver's start-up would: reset, in its usual modes, unlocked, and with a page loaded.</summary>
    private static void StartUp(INandChip driver)
    {
        driver.Initialize();
        driver.UnlockAll();
        driver.ReadPage(0, 0, new byte[driver.Info.PageBytes]);
    }

    private static Dictionary<string, string> ReadSignals(string[] lists)
    {
        Dictionary<string, string> signals = new(StringComparer.OrdinalIgnoreCase);
        foreach (string item in lists.SelectMany(list => list.Split(',', StringSplitOptions.RemoveEmptyEntries)))
        {
            if (item.Split('=', 2, StringSplitOptions.TrimEntries) is not [[_, ..] pin, [_, ..] name] || !signals.TryAdd(pin, name))
            {
                throw new UsageException($"--signals names each pin once, as in cs=D0,clk=D1. '{item}' does not fit.");
            }
        }

        return signals;
    }
}
