namespace NandGen.Simulation;

/// <summary>A read of a trace, with the first byte that the captured chip returned if the trace gives it.</summary>
internal readonly record struct ReplayedRead(byte? FirstByte);

/// <summary>What a chip has whatever its bus: a supply, a clock, cells and rules.</summary>
internal sealed class Chip
{
    private readonly BusDelay _powerUp;
    private long _poweredAt;

    public Chip(ChipInfo info, SimulatorOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(options.GapNanoseconds);
        info = ChosenPowerUp.ApplyTo(info, options);
        (Info, Options, IsWriteProtected) = (info, options, options.IsWriteProtected);
        Doubts = new Doubts(info, options.IsStrict);
        Rules = new RuleBook(info, Doubts, Recent, options);
        Times = new ChipTimes(info, Doubts, options.UsesWorstCaseTimes);
        Rows = new RowDecoder(info, Rules, Doubts);
        Factory = new FactoryData(info, options.Seed);
        Faults = new SimulatedFaults(this);
        Age = new CellAge(this);
        Vendor = new VendorCommands(info);
        History = new WriteHistory(this);
        Cells = new CellArray(this);
        Otp = new OtpArea(this);
        Defined = new DefinedRules(this);
        _powerUp = Times.Delay("tPowerUp");
    }

    public ChipInfo Info { get; }

    public SimulatorOptions Options { get; }

    public RecentSteps Recent { get; } = new();

    public Doubts Doubts { get; }

    public RuleBook Rules { get; }

    public DefinedRules Defined { get; }

    public ChipTimes Times { get; }

    public RowDecoder Rows { get; }

    public FactoryData Factory { get; }

    public SimulatedFaults Faults { get; }

    public CellAge Age { get; }

    public VendorCommands Vendor { get; }

    public WriteHistory History { get; }

    public CellArray Cells { get; }

    public OtpArea Otp { get; }

    /// <summary>The virtual time, in picoseconds.</summary>
    public long Now { get; private set; }

    public long Cycles { get; private set; }

    /// <summary>The part of the present bus call in which contact is lost.</summary>
    public Gap Gap { get; private set; }

    public long PowerUpEndsAt => Options.StartsWarm ? _poweredAt : _poweredAt + _powerUp.Length;

    public bool IsPowered { get; private set; } = true;

    public bool IsWriteProtected { get; set; }

    /// <summary>The read now under way, if it comes from a trace.</summary>
    public ReplayedRead? Replayed { get; set; }

    public void Pass(long picoseconds)
    {
        Now += picoseconds;
        Cells.FinishDueWrites();
    }

    public void PassHostsGap()
    {
        if (Options.GapNanoseconds > 0)
        {
            Pass(Options.GapNanoseconds * Picoseconds.PerNanosecond);
        }
    }

    public void PassUntil(long time) => Pass(time is > 0 and < Picoseconds.Never ? Math.Max(0, time - Now) : 0);

    /// <summary>Counts the cycles of a bus call before they have any effect, and cuts the supply if its time has come.</summary>
    public void CountCycles(int cycles)
    {
        Gap = Faults.GapIn(Cycles, cycles);
        Rules.IsHostExcused |= Gap.End > Gap.Start;
        Cycles += cycles;
        if (Faults.TakePowerLoss(Cycles))
        {
            IsPowered = false;
            Cells.TearWrites();
            History.ExcuseUnmarkedFailures();
        }

        if (!IsPowered)
        {
            throw new NandPowerLossException(Info.Name);
        }
    }

    public void CheckPowerUp() => CheckSincePowerUp(_powerUp, "The bus is used");

    public void CheckSincePowerUp(BusDelay delay, string what)
    {
        if (Now - _poweredAt < delay.Length && !Options.StartsWarm)
        {
            Rules.Breach(
                Rule.PowerUpDelay,
                $"{what} {Picoseconds.Format(Now - _poweredAt)} after power-up, but {delay.Name} is {Picoseconds.Format(delay.Length)}.",
                Doubts.AboutGap(delay.Name, Now - _poweredAt));
        }
    }

    /// <summary>Cuts short whatever the array is doing, as a reset does.</summary>
    public void Interrupt()
    {
        Cells.TearWrites();
        History.ForgetFailures();
        Rules.IsHostExcused = false;
        Rules.ForgetIgnoredCommand();
    }

    public void PowerCycle()
    {
        Interrupt();
        History.ForgetUnmarkedFailures();
        Defined.PowerUp();
        (IsPowered, _poweredAt) = (true, Now);
    }
}
