namespace NandGen.Simulation;

/// <summary>What each block has been through, and the flips that <see cref="Ageing"/> makes of it.</summary>
internal sealed class CellAge(Chip chip)
{
    // For a part whose definition gives no endurance.
    private const int UsualEndurance = 100_000;
    private const double DaysInYear = 365;

    // Far past any code. It bounds the work for a page.
    private const double HighestRate = 0.05;

    private Dictionary<int, BlockAge> _blocks = [];

    // Pages that were programmed before any time had passed are left out.
    private Dictionary<Row, TimeSpan> _programmedAt = [];
    private TimeSpan _now;

    public CellAge Copy()
    {
        var copy = new CellAge(chip);
        copy.Restore(this);
        return copy;
    }

    public void Restore(CellAge saved)
    {
        _blocks = new(saved._blocks);
        _programmedAt = new(saved._programmedAt);
        _now = saved._now;
    }

    public void Pass(TimeSpan time) => _now += time;

    /// <summary>Counts erases, and returns how many the block has had.</summary>
    public long AddErases(int block, int erases)
    {
        BlockAge age = _blocks.GetValueOrDefault(block);
        _blocks[block] = age with { Erases = age.Erases + erases };
        return age.Erases + erases;
    }

    public void AddReads(int block, int reads)
    {
        BlockAge age = _blocks.GetValueOrDefault(block);
        _blocks[block] = age with { Reads = age.Reads + reads };
    }

    public void NoteProgram(Row row)
    {
        if (_now > TimeSpan.Zero)
        {
            _programmedAt.TryAdd(row, _now);
        }
    }

    public void NoteErased(int block)
    {
        BlockAge age = _blocks.GetValueOrDefault(block);
        _blocks[block] = age with { Reads = 0, Fillings = age.Fillings + 1 };
        for (int page = 0; _programmedAt.Count > 0 && page < chip.Info.PagesPerBlock; page++)
        {
            _programmedAt.Remove(new Row(block, page));
        }
    }

    /// <summary>Counts a read, and flips the bits of its page that age has reached. The bad-block marker is spared.</summary>
    public void Read(Row row, Span<byte> raw)
    {
        if (chip.Faults.Ageing is not { } ageing || row.IsOtp)
        {
            return;
        }

        AddReads(row.Block, 1);
        int bits = 8 * raw.Length;
        double expectedFlips = bits * Math.Min(RateOf(row, ageing, isErased: Bytes.AreErased(raw)), HighestRate);

        // Each page has a fixed queue of weak bits, at random distances that average 1. More age reaches further along the same queue.
        var random = new SplitMix(chip.Options.Seed, row, _blocks[row.Block].Fillings);
        for (double distance = random.NextDistance(); distance < expectedFlips; distance += random.NextDistance())
        {
            int bit = (int)(random.Next() % (ulong)bits);
            if ((uint)((bit / 8) - chip.Info.BadBlockMarker.Column) >= (uint)chip.Info.BadBlockMarker.Bytes)
            {
                raw[bit / 8] ^= (byte)(1 << (bit % 8));
            }
        }
    }

    private double RateOf(Row row, Ageing ageing, bool isErased)
    {
        BlockAge age = _blocks[row.Block];
        double disturbed = ageing.RatePerMillionReads * age.Reads / 1e6;
        if (isErased)
        {
            return disturbed;
        }

        double worn = ageing.RateWhenWorn * age.Erases / (chip.Info.Endurance ?? UsualEndurance);
        double faded = ageing.RatePerYear * (_now - _programmedAt.GetValueOrDefault(row)).TotalDays / DaysInYear;
        return disturbed + worn + faded;
    }

    /// <param name="Erases">The erases that it has had, or has been given.</param>
    /// <param name="Reads">The reads since its last erase.</param>
    /// <param name="Fillings">The erases that have emptied it. Each chooses other weak bits.</param>
    private readonly record struct BlockAge(long Erases, long Reads, int Fillings);

    /// <summary>The SplitMix64 generator. <see cref="Random"/> takes too long to seed for every read.</summary>
    private struct SplitMix
    {
        private ulong _state;

        public SplitMix(int seed, Row row, int filling)
        {
            _state = ((ulong)(uint)seed << 32) | (uint)filling;
            _state = Next() ^ ((ulong)row.Block << 32) ^ (uint)row.Page;
            _state = Next();
        }

        public ulong Next()
        {
            ulong value = _state += 0x9E3779B97F4A7C15;
            value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
            value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
            return value ^ (value >> 31);
        }

        /// <summary>An exponentially distributed number with a mean of 1.</summary>
        public double NextDistance() => -Math.Log(1 - ((Next() >> 11) / (double)(1UL << 53)));
    }
}
