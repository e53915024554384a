using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>The virtual clock's unit. An SPI clock period is no whole number of nanoseconds.</summary>
internal static class Picoseconds
{
    public const long PerNanosecond = 1000;
    public const long PerTick = 100 * PerNanosecond;
    public const long PerSecond = TimeSpan.TicksPerSecond * PerTick;

    /// <summary>A time that never comes, with room to add to it.</summary>
    public const long Never = long.MaxValue / 2;

    public static long From(double? nanoseconds) => (long)Math.Round((nanoseconds ?? 0) * PerNanosecond);

    public static string Format(long picoseconds) => picoseconds switch
    {
        < 1_000_000 => FormattableString.Invariant($"{picoseconds / 1e3:0.###} ns"),
        < 1_000_000_000 => FormattableString.Invariant($"{picoseconds / 1e6:0.###} us"),
        _ => FormattableString.Invariant($"{picoseconds / 1e9:0.######} ms"),
    };
}

/// <summary>How long the chip is busy, and how long a host that does not look must allow.</summary>
internal readonly record struct BusyTime(long Actual, long Max, FactInfo? Doubt = null);

/// <summary>The part's timings in picoseconds.</summary>
internal sealed class ChipTimes(ChipInfo info, Doubts doubts, bool usesWorstCase)
{
    private readonly Dictionary<string, BusyTime?> _named = [];
    private readonly Dictionary<string, BusyTime?> _commands = [];

    /// <summary>A delay that the host must keep. For one that the datasheet gives as the chip's maximum, that is the maximum.</summary>
    public BusDelay Delay(string name)
    {
        Timing? timing = info.FindTiming(name);
        return new BusDelay(name, Picoseconds.From(timing?.MinNanoseconds ?? timing?.MaxNanoseconds ?? timing?.TypicalNanoseconds));
    }

    public BusyTime? Busy(string? name)
    {
        if (name is null)
        {
            return null;
        }

        if (!_named.TryGetValue(name, out BusyTime? time))
        {
            Timing? timing = info.FindTiming(name);
            long max = Picoseconds.From(timing?.MaxNanoseconds ?? timing?.TypicalNanoseconds ?? timing?.MinNanoseconds);
            FactInfo? doubt = doubts.About(name);
            double? usual = timing?.TypicalNanoseconds ?? doubt?.Majority;
            long actual = usesWorstCase || usual is null ? max : Math.Min(Picoseconds.From(usual), max);
            _named[name] = time = timing is null ? null : new BusyTime(actual, max, doubt);
        }

        return time;
    }

    /// <summary>The busy period of a command, or <see langword="null"/> if it shows none.</summary>
    public BusyTime? FindAfter(string command)
    {
        if (!_commands.TryGetValue(command, out BusyTime? time))
        {
            _commands[command] = time = Busy(info.FindCommand(command)?.Phases.FindPhase(PhaseKind.Busy)?.Timing);
        }

        return time;
    }

    public BusyTime After(string command) => FindAfter(command) ?? default;

    /// <summary>A refused write is soon over, but the host cannot know that it was refused.</summary>
    public BusyTime Refusal(BusyTime write, bool isOtp) => write with { Actual = Busy(isOtp ? "tOBSY" : "tPBSY")?.Actual ?? 0 };

    public BusyTime Reset(Activity interrupted)
    {
        BusyTime longest = After(CommandNames.StartReset);
        BusyTime? particular = interrupted switch
        {
            Activity.None => Busy("tRSTIdle"),
            Activity.Read or Activity.ParameterRead => Busy("tRSTRead"),
            Activity.Program => Busy("tRSTProgram"),
            _ => null,
        };
        return longest with { Actual = (particular ?? longest).Actual };
    }
}
