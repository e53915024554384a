using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>Keeps the shortest instance of one time on the bus, to be judged once the capture's resolution is known.</summary>
/// <param name="name">The datasheet's symbol.</param>
/// <param name="least">The least time that is allowed, in picoseconds.</param>
/// <param name="describe">Says what happened, given the time that was measured.</param>
internal sealed class Gauge(string name, long least, Func<long, string> describe)
{
    public string Name => name;

    public Rule Rule { get; init; } = Rule.BusDelays;

    public long Shortest { get; private set; } = long.MaxValue;

    public Moment At { get; private set; }

    public bool SeemsShort => Shortest < least;

    public string Message => describe(Shortest);

    /// <summary>A gauge for the first of some symbols that the part has. Without any, it allows every time.</summary>
    public static Gauge Of(ChipInfo part, string what, params string[] names)
    {
        Timing? timing = names.Select(part.FindTiming).FirstOrDefault(found => found is not null);
        long least = Picoseconds.From(timing?.MinNanoseconds ?? timing?.MaxNanoseconds);
        string name = timing?.Name ?? names[0];
        return new Gauge(name, least, time => $"{what} {Picoseconds.Format(time)}, but {name} is {Picoseconds.Format(least)}.");
    }

    /// <summary>Each edge came up to a sample before it was seen, so a time may be up to a sample longer than it seems.</summary>
    public bool IsSurelyShort(long resolution) => SeemsShort && Shortest + resolution <= least;

    public void Measure(long? since, Moment until)
    {
        if (until.Time - since < Shortest)
        {
            (Shortest, At) = (until.Time - since!.Value, until);
        }
    }
}
