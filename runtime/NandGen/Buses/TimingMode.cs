using NandGen.Description;

namespace NandGen;

/// <summary>One of ONFI's six asynchronous timing modes: the times that a memory controller is set up from.</summary>
public sealed class TimingMode
{
    /// <summary>The feature address at which ONFI keeps the mode.</summary>
    internal const int Feature = 0x01;

    /// <summary>The bits of that feature that hold the mode.</summary>
    internal const int FeatureMask = 0x0F;

    // In nanoseconds, for modes 0 to 5. tADL is that of ONFI 4, which is longer than in earlier versions.
    private static readonly (string Name, bool IsMax, int[] Times)[] Table =
    [
        ("tADL", false, [400, 400, 400, 400, 400, 400]),
        ("tALH", false, [20, 10, 10, 5, 5, 5]),
        ("tALS", false, [50, 25, 15, 10, 10, 10]),
        ("tAR", false, [25, 10, 10, 10, 10, 10]),
        ("tCEA", true, [100, 45, 30, 25, 25, 25]),
        ("tCEH", false, [20, 20, 20, 20, 20, 20]),
        ("tCH", false, [20, 10, 10, 5, 5, 5]),
        ("tCHZ", true, [100, 50, 50, 50, 30, 30]),
        ("tCLH", false, [20, 10, 10, 5, 5, 5]),
        ("tCLR", false, [20, 10, 10, 10, 10, 10]),
        ("tCLS", false, [50, 25, 15, 10, 10, 10]),
        ("tCOH", false, [0, 15, 15, 15, 15, 15]),
        ("tCS", false, [70, 35, 25, 25, 20, 15]),
        ("tDH", false, [20, 10, 5, 5, 5, 5]),
        ("tDS", false, [40, 20, 15, 10, 10, 7]),
        ("tFEAT", true, [1000, 1000, 1000, 1000, 1000, 1000]),
        ("tIR", false, [10, 0, 0, 0, 0, 0]),
        ("tITC", true, [1000, 1000, 1000, 1000, 1000, 1000]),
        ("tRC", false, [100, 50, 35, 30, 25, 20]),
        ("tREA", true, [40, 30, 25, 20, 20, 16]),
        ("tREH", false, [30, 15, 15, 10, 10, 7]),
        ("tRHOH", false, [0, 15, 15, 15, 15, 15]),
        ("tRHW", false, [200, 100, 100, 100, 100, 100]),
        ("tRHZ", true, [200, 100, 100, 100, 100, 100]),
        ("tRLOH", false, [0, 0, 0, 0, 5, 5]),
        ("tRP", false, [50, 25, 17, 15, 12, 10]),
        ("tRR", false, [40, 20, 20, 20, 20, 20]),
        ("tWB", true, [200, 100, 100, 100, 100, 100]),
        ("tWC", false, [100, 45, 35, 30, 25, 20]),
        ("tWH", false, [30, 15, 15, 10, 10, 7]),
        ("tWHR", false, [120, 80, 80, 80, 80, 80]),
        ("tWP", false, [50, 25, 17, 15, 12, 10]),
        ("tWW", false, [100, 100, 100, 100, 100, 100]),
    ];

    private TimingMode(int number)
    {
        Number = number;
        Timings = [.. Table.Select(
            row => new Timing(row.Name, row.IsMax ? null : row.Times[number], null, row.IsMax ? row.Times[number] : null))];
    }

    /// <summary>Modes 0 to 5. Every ONFI chip powers up in mode 0, the slowest.</summary>
    public static IReadOnlyList<TimingMode> All { get; } = [.. Enumerable.Range(0, 6).Select(number => new TimingMode(number))];

    /// <summary>The mode's number.</summary>
    public int Number { get; }

    /// <summary>Its times. One that the host must keep has a least value, and one that the chip promises has a greatest.</summary>
    public IReadOnlyList<Timing> Timings { get; }

    /// <summary>One of its times, in nanoseconds.</summary>
    /// <param name="name">ONFI's name for it, such as <c>tWP</c>.</param>
    /// <exception cref="KeyNotFoundException">The modes have no such time.</exception>
    public int this[string name] => Array.Find(Table, row => row.Name == name).Times?[Number]
        ?? throw new KeyNotFoundException($"ONFI's timing modes have no {name}.");

    /// <inheritdoc/>
    public override string ToString() => $"mode {Number}";
}
