namespace NandGen.Simulation;

/// <summary>A least time that the datasheet names, in picoseconds.</summary>
internal readonly record struct BusDelay(string Name, long Length);

/// <summary>The moment before which some kind of cycle may not come.</summary>
internal sealed class BusGate(Chip chip)
{
    private BusDelay _delay;
    private long _opensAt;

    /// <summary>Shuts the gate for a delay that begins now, unless it is already shut for longer.</summary>
    public void Shut(BusDelay delay) => Shut(delay, chip.Now);

    public void Shut(BusDelay delay, long since)
    {
        if (since + delay.Length > _opensAt)
        {
            (_delay, _opensAt) = (delay, since + delay.Length);
        }
    }

    public void Pass(string cycle)
    {
        if (chip.Now < _opensAt)
        {
            long gap = chip.Now - (_opensAt - _delay.Length);
            _opensAt = 0;
            chip.Rules.Breach(
                Rule.BusDelays,
                $"{cycle} came after {Picoseconds.Format(gap)}, but {_delay.Name} is {Picoseconds.Format(_delay.Length)}.",
                chip.Doubts.AboutGap(_delay.Name, gap));
        }
    }
}
