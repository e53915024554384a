using System.Globalization;
using System.Text.RegularExpressions;

namespace NandGen.Simulation;

/// <summary>Reads the levels of a bus over time from one kind of file.</summary>
internal abstract class LevelReader(CaptureLines lines)
{
    // About 23 days, which leaves room to add times.
    private const decimal MaxPicoseconds = 2e18m;

    private static readonly Regex SampleRate =
        new(@"(?:samplerate:|channels at) *([0-9]{1,13}(?:[.,][0-9]{1,9}(?= *[kMG]Hz))?) *([kMG]?)", RegexOptions.IgnoreCase);

    public SampleGrid Grid { get; } = new();

    protected CaptureLines Lines => lines;

    /// <summary>Reads as far as the first levels, and finds the signals.</summary>
    public abstract void ReadHeader(double? sampleRateHertz);

    /// <summary>Reads on to the first moment, or to the next at which a signal of the bus changes.</summary>
    public abstract bool TryRead(out Sample sample);

    /// <summary>The sample rate that a remark of sigrok's gives, such as <c>Samplerate: 24 MHz</c>.</summary>
    protected static double? FindSampleRate(string remark) =>
        SampleRate.Match(remark) is { Success: true } match
        && double.Parse(match.Groups[1].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            * Math.Pow(1000, " KMG".IndexOf(match.Groups[2].Value.PadLeft(1), StringComparison.OrdinalIgnoreCase))
                is >= 1 and <= 1e12 and var rate
            ? rate
            : null;

    protected static decimal? PicosecondsIn(string unit) => unit.ToLowerInvariant() switch
    {
        "s" or "sec" or "seconds" => 1e12m,
        "ms" or "milliseconds" => 1e9m,
        "us" or "\u00B5s" or "\u03BCs" or "\uFFFDs" or "microseconds" => 1e6m,
        "ns" or "nanoseconds" => 1e3m,
        "ps" or "picoseconds" => 1m,
        "fs" or "femtoseconds" => 1e-3m,
        _ => null,
    };

    protected long ToPicoseconds(decimal count, decimal unit) => Math.Abs(count) <= MaxPicoseconds / unit
        ? (long)Math.Round(count * unit)
        : throw Lines.Fault("the time is more than 23 days from the capture's zero. Is its unit right?");
}
