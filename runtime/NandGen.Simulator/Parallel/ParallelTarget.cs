using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>
/// What answers to one chip enable. It offers each cycle to the vendor's commands first, and then to the standard ones.
/// </summary>
internal sealed class ParallelTarget
{
    private readonly Chip _chip;
    private readonly TargetState _state;
    private readonly StandardDecoder _standard;
    private readonly VendorDecoder _vendor;
    private bool _isResetDue;

    public ParallelTarget(Chip chip, PinTiming pins, int index)
    {
        (_chip, _state) = (chip, new TargetState(chip, pins, index));
        _standard = new StandardDecoder(chip, _state, pins);
        _vendor = new VendorDecoder(chip, _state, _standard);
    }

    public BusyPeriod Busy => _state.Busy;

    public FeatureRegisters Features => _state.Features;

    public bool ShowsStatus => _state.Output.ShowsStatus;

    public void PowerUp()
    {
        _isResetDue = !_chip.Options.StartsWarm;
        _vendor.Forget();
        _state.PowerUp();
        _standard.PowerUp();
    }

    /// <summary>Whether the chip listens to a command at all. One that it does not know, or cannot take while busy, it ignores.</summary>
    public bool ListensTo(byte opcode, Opcode meaning)
    {
        CommandInfo? vendorCommand = meaning == Opcode.Unknown ? _vendor.Find(opcode) : null;
        if (meaning == Opcode.Unknown && vendorCommand is null)
        {
            _chip.Rules.BreachUnknownCommand(opcode);
            return false;
        }

        if (_isResetDue && meaning is not (Opcode.Status or Opcode.EnhancedStatus))
        {
            _isResetDue = false;
            CheckIsReset(opcode, meaning);
        }

        if (Busy.IsSurelyReady || meaning is Opcode.Reset or Opcode.DieReset or Opcode.Status or Opcode.EnhancedStatus
            || vendorCommand is { IsAllowedWhileBusy: true })
        {
            return true;
        }

        if (MayBeForAnotherDie(meaning))
        {
            LetBusyDieFinish(opcode);
            return true;
        }

        if (ShowsStatus && _state.Status.IsAskingIdleDie)
        {
            _chip.Rules.Breach(Rule.OneDieAtATime, $"Command {opcode:X2}h is sent while the other die is busy.");
        }
        else
        {
            Action<Rule, string, FactInfo?> report = Busy.IsReady ? _chip.Rules.Breach : _chip.Rules.BreachAndIgnore;
            report(Rule.CommandWhileBusy, $"Command {opcode:X2}h is sent while {Busy.Reason}", Busy.Doubt);
        }

        return Busy.IsReady;
    }

    public void Command(byte opcode, Opcode meaning)
    {
        _chip.Defined.Arrive(Busy);
        if (meaning is Opcode.Reset or Opcode.DieReset)
        {
            _chip.Defined.Take(meaning == Opcode.Reset ? CommandNames.StartReset : null);
            _vendor.Forget();
            _standard.Reset(opcode, meaning);
        }
        else if (!_vendor.TryCommand(opcode, meaning))
        {
            _standard.Command(opcode, meaning);
        }

        if (meaning is Opcode.Id or Opcode.ConfirmRead or Opcode.Program or Opcode.Erase)
        {
            _chip.Rules.ForgetIgnoredCommand();
        }
    }

    public void Address(ReadOnlySpan<byte> cycles)
    {
        if (!_vendor.TryCycles(PhaseKind.Address, cycles) && _state.Address.Take(cycles) && !_vendor.TryLatchedAddress())
        {
            _standard.UseAddressIfWhole();
        }
    }

    public void Write(ReadOnlySpan<byte> data, DataWidth width)
    {
        if (!_vendor.TryCycles(PhaseKind.Write, data))
        {
            _standard.Write(data, width);
        }
    }

    /// <summary>Whether the chip drives the data lines for a read of this many cycles.</summary>
    public bool DrivesRead(int cycles)
    {
        _standard.EndAddress(mayBeBareRead: true);
        if (!ShowsStatus && _state.Status.TakeDieLeftBusy() is int die)
        {
            _chip.Rules.Breach(Rule.DataWhileBusy, $"Data is read while die {die} is busy.");
        }

        return _state.Output.IsDriven(cycles, _state.Sequence.IsOpen);
    }

    public void Read(Span<byte> data, DataWidth width)
    {
        if (!ShowsStatus)
        {
            _chip.Defined.Arrive(Busy);
            _chip.Defined.Take(_state.Output.Kind is OutputKind.Page or OutputKind.FactoryData ? CommandNames.ReadData : null);
            _state.Output.Give(data, width);
            return;
        }

        data.Fill(_state.Status.Read(out bool showsFailure));
        _chip.Defined.SeeStatus(data[0]);
        for (int high = 1; width == DataWidth.Word && high < data.Length; high += 2)
        {
            data[high] = 0;
        }

        // A page whose load has begun is in the pipeline, whatever the status says now.
        if (showsFailure && !_state.Sequence.IsOpen && _state.Planes.FirstHalf is null)
        {
            _chip.History.ReportFailures();
        }
    }

    public void OnWriteProtectMoved()
    {
        bool isWriting = Busy.Activity is Activity.Program or Activity.Erase && !Busy.IsArraySurelyReady;
        if (isWriting && _chip.IsWriteProtected)
        {
            _chip.Cells.TearWrites();
        }

        if (isWriting || _state.Planes.FirstHalf is not null || _state.Sequence.IsProgram || _state.Sequence.Kind == Sequence.Erase)
        {
            _chip.Rules.Breach(Rule.WriteProtectStable, "WP# moves before the program or erase is over.");
        }
    }

    private bool MayBeForAnotherDie(Opcode meaning) => meaning is Opcode.Read or Opcode.Program or Opcode.Erase
        && _chip.Info.Dies > 1 && _chip.Rules.IsGuess(Rule.OneDieAtATime)
        && _state.Status.BusyDie is not null && Busy.ReadyAt < Picoseconds.Never;

    /// <summary>Taking the operations in turn leaves the cells as dies that work side by side would.</summary>
    private void LetBusyDieFinish(byte opcode)
    {
        _chip.Rules.Breach(Rule.OneDieAtATime, $"Command {opcode:X2}h is sent while a die is busy, which the simulator lets finish first.");
        _state.Status.DieLeftBusy = ShowsStatus && _state.Status.IsAskingIdleDie ? null : _state.Status.BusyDie;
        _chip.PassUntil(Busy.ArrayReadyAt);
        Busy.Clear();
    }

    private void CheckIsReset(byte opcode, Opcode meaning)
    {
        if (meaning != Opcode.Reset)
        {
            _chip.Rules.Breach(Rule.ResetFirst, $"The first command after power-up is {opcode:X2}h. Many parts take only a reset there.");
        }
    }
}
