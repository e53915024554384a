using NandGen.Simulation;

namespace NandGen.Benchmarks.Volume;

/// <summary>What some work took of a chip.</summary>
internal readonly record struct Cost(TimeSpan Time, long Programs, long Erases, long Reads);

/// <summary>A simulated W25N01GV on one lane at 20 MHz.</summary>
internal sealed class ClockedChip
{
    private const string Part = "W25N01GV";

    private readonly SpiNandSimulator _simulator =
        new(NandCatalogue.BuiltIn.Find(Part), new SimulatorOptions { MaxLanes = 1, ClockHertz = 20_000_000 });

    private INandChip _chip;

    public ClockedChip() => _chip = PowerUp();

    public INandChip Chip => _chip;

    /// <summary>Starts again with a new driver, as a program does that has been asleep: nothing is remembered but the cells.</summary>
    public void Reboot()
    {
        _simulator.PowerCycle();
        _chip = PowerUp();
    }

    public Cost Measure(Action work)
    {
        Cost before = SoFar();
        work();
        Cost after = SoFar();
        return new Cost(
            after.Time - before.Time, after.Programs - before.Programs, after.Erases - before.Erases, after.Reads - before.Reads);
    }

    private Cost SoFar() => new(_simulator.Elapsed, _simulator.ProgramCount, _simulator.EraseCount, _simulator.ReadCount);

    private INandChip PowerUp()
    {
        INandChip chip = NandCatalogue.BuiltIn.Open(Part, _simulator);
        chip.Initialize();
        chip.UnlockAll();
        return chip;
    }
}
