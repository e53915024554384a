namespace NandGen.Simulation;

/// <summary>All of a simulated chip that outlasts a power cycle, as <see cref="NandSimulator.TakeSnapshot"/> saved it.</summary>
public sealed class SimulatorSnapshot
{
    private readonly ChipInfo _part;
    private readonly CellArray.Saved _cells;
    private readonly SimulatedFaults.Saved _faults;
    private readonly WriteHistory _history;
    private readonly CellAge _age;
    private readonly bool _isOtpLocked;

    internal SimulatorSnapshot(Chip chip)
    {
        _part = chip.Info;
        _cells = chip.Cells.Save();
        _faults = chip.Faults.Save();
        _history = chip.History.Copy();
        _age = chip.Age.Copy();
        _isOtpLocked = chip.Otp.IsLocked;
    }

    internal void CopyTo(Chip chip)
    {
        if (Identity(chip.Info) != Identity(_part))
        {
            throw new ArgumentException($"The snapshot is of {_part.Name}, whose name or geometry is not that of this {chip.Info.Name}.");
        }

        chip.Cells.Restore(_cells);
        chip.Faults.Restore(_faults);
        chip.History.Restore(_history);
        chip.Age.Restore(_age);
        chip.Otp.IsLocked = _isOtpLocked;
    }

    private static (string, int, int, int) Identity(ChipInfo part) => (part.Name, part.RawPageBytes, part.PagesPerBlock, part.Blocks);
}
