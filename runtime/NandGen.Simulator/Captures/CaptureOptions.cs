using NandGen.CompilerServices;

namespace NandGen.Simulation;

/// <summary>What a capture does not say about itself, and where its operations go.</summary>
public sealed record CaptureOptions
{
    /// <summary>The capture's name for each signal that lacks its usual one, such as <c>D0</c> for <c>cs</c>.</summary>
    public IReadOnlyDictionary<string, string> Signals { get; init; } = new Dictionary<string, string>();

    /// <summary>
    /// The logic analyzer's samples in a second. Without it, the file's own figure is used, or else the spacing of its edges.
    /// </summary>
    [Usage("min=1 max=1000000000000")]
    public double? SampleRateHertz { get; init; }

    /// <summary>Whether the capture's time 0 is the moment of power-up, so that the delay after it can be checked.</summary>
    public bool BeginsAtPowerUp { get; init; }

    /// <summary>Called with each operation as the capture is read. They are not kept, so the capture's size does not matter.</summary>
    public Action<CapturedOperation>? OnOperation { get; init; }

    /// <summary>Stops the check.</summary>
    public CancellationToken Cancellation { get; init; }
}

/// <summary>A command in a capture, or a run of equal ones, as when the status is polled.</summary>
/// <param name="Name">The command's name in the definition. Cycles that are no command are given in a trace's notation.</param>
/// <param name="Details">Its address and data, or empty.</param>
/// <param name="StartNanoseconds">When it begins, on the capture's clock.</param>
/// <param name="EndNanoseconds">When it ends.</param>
/// <param name="Count">How often it came in a row.</param>
public sealed record CapturedOperation(string Name, string Details, double StartNanoseconds, double EndNanoseconds, long Count = 1);

/// <summary>What the check of a capture found.</summary>
/// <param name="Findings">The errors and warnings, in order of time.</param>
/// <param name="Operations">How many operations the capture holds.</param>
/// <param name="ResolutionNanoseconds">The time from one sample to the next, or 0 if the times are exact.</param>
/// <param name="Notes">What could not be checked, and why.</param>
public sealed record CaptureReport(
    IReadOnlyList<TraceFinding> Findings, long Operations, double ResolutionNanoseconds, IReadOnlyList<string> Notes)
{
    /// <summary>Whether the chip's ID read as all 00h or all FFh. A capture without errors then proves little.</summary>
    public bool IsChipSilent { get; init; }
}
