using NandGen.CompilerServices;
using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>The faults that a simulated chip suffers. Random ones follow from <see cref="SimulatorOptions.Seed"/>.</summary>
public sealed class SimulatedFaults
{
    private readonly Chip _chip;
    private readonly HashSet<long> _failingPrograms = [];
    private readonly HashSet<long> _failingErases = [];
    private readonly List<InjectedFailure> _failures = [];
    private HashSet<Row> _failingPages = [];
    private Dictionary<int, WriteOutcome> _failingBlocks = [];
    private Dictionary<int, int> _readLevels = [];
    private long? _lastPoweredCycle;
    private int? _periodsBeforeHang;
    private (ContactLoss Loss, long Start)? _contact;
    private int? _writesBeforeCut;

    internal SimulatedFaults(Chip chip) => (_chip, Random, WearOutCycles) = (chip, new Random(chip.Options.Seed), chip.Info.Endurance);

    /// <summary>The chance that a bit is wrong in one read of a page. The cells stay as they are, and the marker is spared.</summary>
    [Usage("min=0 max=1")]
    public double BitFlipRate { get; set => field = Chance(value); }

    /// <summary>The most flips that <see cref="BitFlipRate"/> puts into one read of a page.</summary>
    public int MaxFlipsPerRead { get; set; } = int.MaxValue;

    /// <summary>The chance that a program fails.</summary>
    [Usage("min=0 max=1")]
    public double ProgramFailureRate { get; set => field = Chance(value); }

    /// <summary>The chance that an erase fails.</summary>
    [Usage("min=0 max=1")]
    public double EraseFailureRate { get; set => field = Chance(value); }

    /// <summary>
    /// The chance that a write which is cut short looks either whole or not begun, but leaves its pages unstable until their block is
    /// erased. What they hold, or are given later, reads well at first and then turns to garbage.
    /// </summary>
    [Usage("min=0 max=1")]
    public double UnstableCutRate { get; set => field = Chance(value); }

    /// <summary>An unstable page reads well at least once, and at most so often.</summary>
    [Usage("min=1")]
    public int MaxUnstableReads
    {
        get;
        set => field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(value), value, "It is 1 or more.");
    } = 1;

    /// <summary>The erases that a block takes before every later one fails. At first it is the part's rated endurance.</summary>
    public int? WearOutCycles { get; set; }

    /// <summary>How wear, time and reads flip stored bits, or <see langword="null"/> if they do not.</summary>
    public Ageing? Ageing { get; set; }

    /// <summary>The programs and erases that have been made to fail, oldest first.</summary>
    public IReadOnlyList<InjectedFailure> Failures => _failures;

    internal Random Random { get; private set; }

    internal long Programs { get; private set; }

    internal long Erases { get; private set; }

    /// <summary>Makes one coming program fail, which leaves its page torn.</summary>
    /// <param name="skip">How many programs come before it.</param>
    public void FailNextProgram([Usage("min=0")] int skip = 0) => _failingPrograms.Add(Programs + Skipped(skip));

    /// <summary>Makes one coming erase fail, which leaves its block half erased.</summary>
    /// <param name="skip">How many erases come before it.</param>
    public void FailNextErase([Usage("min=0")] int skip = 0) => _failingErases.Add(Erases + Skipped(skip));

    /// <summary>Makes every program of a page fail.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    public void FailPage([Usage("min=0")] int block, [Usage("min=0")] int page) => _failingPages.Add(Row.Checked(_chip.Info, block, page));

    /// <summary>Makes every program and erase of a block fail.</summary>
    /// <param name="block">The block.</param>
    /// <param name="canBeMarked">Whether a bad-block mark still sticks. If not, the block's cells never change again.</param>
    public void FailBlock([Usage("min=0")] int block, bool canBeMarked = true)
    {
        Require.Below(block, _chip.Info.Blocks);
        _failingBlocks[block] = canBeMarked ? WriteOutcome.Torn : WriteOutcome.Unchanged;
    }

    /// <summary>
    /// Lets a block's charge drift until it is erased, so that its programmed pages are uncorrectable at all read levels but one.
    /// </summary>
    /// <param name="block">The block.</param>
    /// <param name="level">The value of the field in the part's <c>ReadRetry</c> register at which it reads well.</param>
    public void DriftToReadLevel([Usage("min=0")] int block, int level)
    {
        Require.Below(block, _chip.Info.Blocks);
        _readLevels[block] = level;
    }

    /// <summary>Lets the cells grow older, for <see cref="Ageing"/>. The bus's clock stands still.</summary>
    /// <param name="time">The time on the shelf.</param>
    public void AddAge([Usage("min=0")] TimeSpan time)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(time, TimeSpan.Zero);
        _chip.Age.Pass(time);
    }

    /// <summary>Counts erases that a block has had in an earlier life, for <see cref="Ageing"/> and <see cref="WearOutCycles"/>.</summary>
    /// <param name="block">The block.</param>
    /// <param name="erases">Their number.</param>
    public void AddWear([Usage("min=0")] int block, [Usage("min=0")] int erases)
    {
        Require.Below(block, _chip.Info.Blocks);
        ArgumentOutOfRangeException.ThrowIfNegative(erases);
        _chip.Age.AddErases(block, erases);
    }

    /// <summary>Counts reads of a block without making them, for <see cref="Ageing"/>.</summary>
    /// <param name="block">The block.</param>
    /// <param name="reads">Their number.</param>
    public void AddReads([Usage("min=0")] int block, [Usage("min=0")] int reads)
    {
        Require.Below(block, _chip.Info.Blocks);
        ArgumentOutOfRangeException.ThrowIfNegative(reads);
        _chip.Age.AddReads(block, reads);
    }

    /// <summary>Makes one coming busy period last until a reset or a power cycle.</summary>
    /// <param name="skip">How many busy periods come before it.</param>
    public void StickBusy([Usage("min=0")] int skip = 0) => _periodsBeforeHang = Skipped(skip);

    /// <summary>Makes the supply fail, so that the bus throws <see cref="NandPowerLossException"/> and a write under way is torn.</summary>
    /// <param name="cycles">How many more of <see cref="NandSimulator.BusCycles"/> succeed.</param>
    public void LosePowerAfter([Usage("min=0")] long cycles)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(cycles);
        _lastPoweredCycle = _chip.Cycles + Math.Min(cycles, long.MaxValue - _chip.Cycles);
    }

    /// <summary>Makes the supply fail in the middle of one coming program or erase, which few bus cycles fall into.</summary>
    /// <param name="skip">How many programs and erases come before it.</param>
    public void LosePowerInWrite([Usage("min=0")] int skip = 0) => _writesBeforeCut = Skipped(skip);

    /// <summary>Makes the host lose contact, in place of any loss that was set before. R/B# is pulled up meanwhile.</summary>
    /// <remarks>The host cannot know what the chip has missed, so no rule is held against it from then until the next reset.</remarks>
    /// <param name="loss">When, for how long, and how.</param>
    public void LoseContact(ContactLoss loss)
    {
        ArgumentNullException.ThrowIfNull(loss);
        ArgumentOutOfRangeException.ThrowIfNegative(loss.AfterCycles);
        ArgumentOutOfRangeException.ThrowIfNegative(loss.Cycles ?? 0);
        _contact = (loss, _chip.Cycles + Math.Min(loss.AfterCycles, long.MaxValue - _chip.Cycles));
    }

    /// <summary>Ends a loss of contact, or calls off one that is still to come.</summary>
    public void RestoreContact() => _contact = null;

    /// <summary>Inverts one byte of one copy of the parameter page.</summary>
    /// <param name="copy">The copy, from 0.</param>
    /// <param name="offset">The byte's offset in it.</param>
    public void DamageParameterPage([Usage("min=0")] int copy, int offset = 80) =>
        Invert(_chip.Factory.ParameterPages, FactoryData.ParameterPageBytes, copy, offset);

    /// <summary>Inverts one byte of one copy of the unique ID.</summary>
    /// <param name="copy">The copy, from 0.</param>
    /// <param name="offset">The byte's offset in it.</param>
    public void DamageUniqueId([Usage("min=0")] int copy, int offset = 0) =>
        Invert(_chip.Factory.UniqueIdCopies, _chip.Factory.UniqueIdCopies.Length / (_chip.Info.UniqueId?.Copies ?? 1), copy, offset);

    internal Saved Save() => new([.. _failingPages], new(_failingBlocks), new(_readLevels));

    internal void Restore(Saved saved)
    {
        _failingPages = [.. saved.FailingPages];
        _failingBlocks = new(saved.FailingBlocks);
        _readLevels = new(saved.ReadLevels);
        _failingPrograms.Clear();
        _failingErases.Clear();
        _lastPoweredCycle = null;
        _periodsBeforeHang = null;
        _contact = null;
        _writesBeforeCut = null;
        Random = new Random(_chip.Options.Seed);
    }

    internal bool TakePowerLoss(long cycles)
    {
        bool isDue = cycles > _lastPoweredCycle;
        _lastPoweredCycle = isDue ? null : _lastPoweredCycle;
        return isDue;
    }

    internal bool TakeCutInWrite()
    {
        bool isDue = _writesBeforeCut == 0;
        _writesBeforeCut = isDue ? null : _writesBeforeCut - 1;
        _lastPoweredCycle = isDue ? _chip.Cycles : _lastPoweredCycle;
        return isDue;
    }

    internal Gap GapIn(long firstCycle, int cycles)
    {
        if (_contact is not ({ } loss, long start))
        {
            return default;
        }

        long from = start - firstCycle;
        long to = loss.Cycles is long length ? from + Math.Min(length, long.MaxValue - start) : cycles;
        return new Gap((int)Math.Clamp(from, 0, cycles), (int)Math.Clamp(to, 0, cycles), loss.Level, loss.IsOneWay);
    }

    internal bool TakeHang()
    {
        bool isDue = _periodsBeforeHang == 0;
        _periodsBeforeHang = isDue ? null : _periodsBeforeHang - 1;
        return isDue;
    }

    internal WriteOutcome DecideProgram(Row row) =>
        Decide(row.Block, row.Page, _failingPrograms.Remove(Programs++) || _failingPages.Contains(row) || Happens(ProgramFailureRate));

    internal WriteOutcome DecideErase(int block)
    {
        _readLevels.Remove(block);
        long count = _chip.Age.AddErases(block, 1);
        return Decide(block, null, _failingErases.Remove(Erases++) || count > WearOutCycles || Happens(EraseFailureRate));
    }

    /// <summary>Spoils a page that was read at the wrong level, and gives what on-die ECC then says of it.</summary>
    internal int? Drift(Row row, FeatureRegisters features, Span<byte> cache, int? flips)
    {
        Span<byte> data = cache[.._chip.Info.PageBytes];
        int readLevel = features.ReadLevel;
        if (_readLevels.GetValueOrDefault(row.Block, readLevel) != readLevel && !Bytes.AreErased(data))
        {
            // One bit in every other byte is past any code.
            for (int column = 0; column < data.Length; column += 2)
            {
                data[column] ^= (byte)(1 << Random.Next(8));
            }

            return features.IsEccOn ? null : flips;
        }

        return flips;
    }

    internal void FlipBits(Span<byte> raw)
    {
        if (BitFlipRate == 0)
        {
            return;
        }

        // The gaps between flips are drawn, so the cost follows the flips. A random start spreads them evenly under a cap.
        BadBlockMarker marker = _chip.Info.BadBlockMarker;
        int bits = 8 * raw.Length;
        int start = Random.Next(bits);
        double position = Gap();
        for (int flips = 0; position < bits && flips < MaxFlipsPerRead; position += 1 + Gap())
        {
            (int column, int bit) = Math.DivRem((start + (int)position) % bits, 8);
            if ((uint)(column - marker.Column) >= (uint)marker.Bytes)
            {
                raw[column] ^= (byte)(1 << bit);
                flips++;
            }
        }

        double Gap() => Math.Floor(Math.Log(1 - Random.NextDouble()) / Math.Min(Math.Log(1 - BitFlipRate), -BitFlipRate));
    }

    private static double Chance(double value) =>
        value is >= 0 and <= 1 ? value : throw new ArgumentOutOfRangeException(nameof(value), value, "A rate lies between 0 and 1.");

    private static int Skipped(int skip)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(skip);
        return skip;
    }

    private void Invert(byte[] copies, int copyBytes, int copy, int offset)
    {
        if (copies.Length == 0)
        {
            throw new NotSupportedException($"{_chip.Info.Name} holds no such data.");
        }

        Require.Below(copy, copies.Length / copyBytes);
        Require.Below(offset, copyBytes);
        copies[(copy * copyBytes) + offset] ^= 0xFF;
    }

    private bool Happens(double chance) => chance > 0 && Random.NextDouble() < chance;

    private WriteOutcome Decide(int block, int? page, bool fails)
    {
        WriteOutcome outcome = _failingBlocks.GetValueOrDefault(block, fails ? WriteOutcome.Torn : WriteOutcome.Whole);
        if (outcome != WriteOutcome.Whole)
        {
            _failures.Add(new InjectedFailure(block, page));
        }

        return outcome;
    }

    /// <summary>The faults that stay with a page or block.</summary>
    internal sealed record Saved(HashSet<Row> FailingPages, Dictionary<int, WriteOutcome> FailingBlocks, Dictionary<int, int> ReadLevels);
}
