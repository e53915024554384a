using System.Globalization;

namespace NandGen.Simulation.Native;

/// <summary>The options of <c>nandgen_sim_open</c>, which the header lists.</summary>
internal sealed class OptionList
{
    private const string Names =
        "warm, strict, gap, image, clock, seed, slowest, order, feature, relax, flips, unstable, worn, yearly and disturb";

    private static readonly Unit[] Times = [new("ns", 1), new("us", 1e3), new("µs", 1e3), new("ms", 1e6)];
    private static readonly Unit[] Frequencies = [new("MHz", 1e6), new("kHz", 1e3), new("Hz", 1), new("", 1)];

    private readonly Dictionary<byte, byte> _features = [];
    private readonly List<string> _relaxed = [];
    private Ageing? _ageing;
    private double _flipRate;
    private double _unstableRate;

    public OptionList(string text)
    {
        ForSimulator = new SimulatorOptions { PowerUpFeatures = _features };
        foreach (string option in text.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            string[] halves = option.Split('=', 2, StringSplitOptions.TrimEntries);
            try
            {
                Take(halves[0].ToLowerInvariant(), halves.ElementAtOrDefault(1));
            }
            catch (Exception failure) when (failure is FormatException or OverflowException or ArgumentException)
            {
                throw new ArgumentException($"The option '{option}' is wrong. {failure.Message}", failure);
            }
        }
    }

    public SimulatorOptions ForSimulator { get; private set; }

    public string? Image { get; private set; }

    public void ApplyTo(NandSimulator simulator)
    {
        simulator.Relax([.. _relaxed]);
        simulator.Faults.Ageing = _ageing;
        simulator.Faults.BitFlipRate = _flipRate;
        simulator.Faults.UnstableCutRate = _unstableRate;
    }

    private static double Number(string text) => double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);

    private static int Quantity(string text, Unit[] units)
    {
        Unit unit = Array.Find(units, unit => text.EndsWith(unit.Name, StringComparison.OrdinalIgnoreCase))
            ?? throw new FormatException($"It needs a unit, such as {units[1].Name}.");
        return checked((int)Math.Round(Number(text[..^unit.Name.Length]) * unit.Factor));
    }

    private void Take(string name, string? value)
    {
        switch (name, value)
        {
            case ("warm", null):
                ForSimulator = ForSimulator with { StartsWarm = true };
                break;
            case ("strict", null):
                ForSimulator = ForSimulator with { IsStrict = true };
                break;
            case ("slowest", null):
                ForSimulator = ForSimulator with { UsesWorstCaseTimes = true };
                break;
            case ("gap", not null):
                ForSimulator = ForSimulator with { GapNanoseconds = value == "0" ? 0 : Quantity(value, Times) };
                break;
            case ("clock", not null):
                ForSimulator = ForSimulator with { ClockHertz = Quantity(value, Frequencies) };
                break;
            case ("seed", not null):
                ForSimulator = ForSimulator with { Seed = int.Parse(value, CultureInfo.InvariantCulture) };
                break;
            case ("image", not null):
                Image = value;
                break;
            case ("order", not null):
                ForSimulator = ForSimulator with { OrderCode = value };
                break;
            case ("feature", not null):
                TakeFeature(value);
                break;
            case ("relax", not null):
                _relaxed.AddRange(value.Split('+', StringSplitOptions.TrimEntries));
                break;
            case ("flips", not null):
                _flipRate = Number(value);
                break;
            case ("unstable", not null):
                _unstableRate = Number(value);
                break;
            case ("worn", not null):
                _ageing = (_ageing ?? new()) with { RateWhenWorn = Number(value) };
                break;
            case ("yearly", not null):
                _ageing = (_ageing ?? new()) with { RatePerYear = Number(value) };
                break;
            case ("disturb", not null):
                _ageing = (_ageing ?? new()) with { RatePerMillionReads = Number(value) };
                break;
            default:
                throw new FormatException($"The options are {Names}. All but warm and slowest take a value.");
        }
    }

    private void TakeFeature(string text)
    {
        if (text.Split(':', StringSplitOptions.TrimEntries) is not [string address, string value])
        {
            throw new FormatException("It is an address and a value in hex, such as B0:18.");
        }

        _features[Convert.ToByte(address, 16)] = Convert.ToByte(value, 16);
    }

    private sealed record Unit(string Name, double Factor);
}
