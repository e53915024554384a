namespace NandGen.Simulation;

/// <summary>Hands each standard opcode, and its address once that is whole, to the part that carries it out.</summary>
internal sealed class StandardDecoder
{
    private readonly Chip _chip;
    private readonly TargetState _state;
    private readonly AddressLatch _address;
    private readonly PageReads _reads;
    private readonly PagePrograms _programs;
    private readonly BlockErases _erases;
    private readonly StatusReads _status;
    private readonly IdentityReads _identity;
    private readonly FeatureTransfers _features;
    private readonly RangeLocks _locks;

    public StandardDecoder(Chip chip, TargetState state, PinTiming pins)
    {
        (_chip, _state, _address, _locks) = (chip, state, state.Address, new RangeLocks(chip));
        var refusal = new WriteRefusal(chip, state, _locks);
        (_reads, _programs, _erases) = (new(chip, state, pins), new(chip, state, pins, refusal), new(chip, state, refusal));
        (_status, _identity, _features) = (new(chip, state), new(chip, state), new(chip, state, pins));
    }

    private int ColumnCycles => _chip.Info.Address.ColumnCycles;

    private int RowCycles => _chip.Info.Address.RowCycles;

    private int ExpectedAddressCycles => _address.Awaiting switch
    {
        Opcode.ColumnOut => ColumnCycles,
        Opcode.ColumnIn when _state.Sequence.IsProgram => ColumnCycles,
        Opcode.Read or Opcode.PlaneOut or Opcode.Program or Opcode.ColumnIn => ColumnCycles + RowCycles,
        Opcode.Erase or Opcode.EnhancedStatus or Opcode.DieReset => RowCycles,
        Opcode.UnlockLower or Opcode.UnlockUpper or Opcode.ReadLock => RowCycles,
        _ => 1,
    };

    public void PowerUp()
    {
        Forget();
        _locks.PowerUp();
        _features.PowerUp();

        // Some parts wake up as if they had been sent the read command.
        _address.Awaiting = _chip.Rules.Holds(Rule.ReadSetupAtPowerUp) ? Opcode.Read : Opcode.Unknown;
    }

    /// <summary>A reset cuts into any sequence. That of one die takes effect once it has its address.</summary>
    public void Reset(byte opcode, Opcode meaning)
    {
        if (meaning == Opcode.DieReset)
        {
            OptionalCommands.WarnIfPresumed(_chip, opcode, CommandNames.StartDieReset);
            _address.Begin(opcode, awaiting: meaning);
        }
        else
        {
            ResetAll();
        }
    }

    public void Command(byte opcode, Opcode meaning)
    {
        EndAddress(mayBeBareRead: meaning is not (Opcode.ConfirmRead or Opcode.ConfirmCopyBackRead or Opcode.ConfirmPlaneRead));
        _features.CheckNoSetIsOpen();
        _chip.Defined.Take(CompletedCommands.EndedBy(meaning, _state), _address.Latest);
        switch (meaning)
        {
            case Opcode.Status:
                _status.Select();
                break;
            case Opcode.ConfirmRead or Opcode.ConfirmCopyBackRead:
                _reads.Confirm(opcode, isCopyBack: meaning == Opcode.ConfirmCopyBackRead);
                break;
            case Opcode.ConfirmPlaneRead:
                _reads.ConfirmFirstPlane(opcode);
                break;
            case Opcode.CacheRead or Opcode.CacheReadEnd:
                bool isAddressed = meaning == Opcode.CacheRead && _state.Sequence.TryClose(Sequence.Read);
                CheckNothingIsUnfinished(opcode, meaning);
                _reads.ContinueCacheRead(opcode, isEnd: meaning == Opcode.CacheReadEnd, isAddressed);
                break;
            case Opcode.ConfirmColumnOut:
                _reads.ConfirmColumnChange(opcode);
                break;
            case Opcode.ConfirmProgram or Opcode.ConfirmCacheProgram or Opcode.ConfirmPlaneProgram:
                _programs.Confirm(opcode, meaning);
                break;
            case Opcode.ConfirmErase or Opcode.ConfirmPlaneErase:
                _erases.Confirm(opcode, isFirstHalf: meaning == Opcode.ConfirmPlaneErase);
                break;
            default:
                SetUp(opcode, meaning);
                _address.Begin(opcode, awaiting: meaning is Opcode.LockAll or Opcode.SolidLock ? Opcode.Unknown : meaning);
                break;
        }
    }

    /// <summary>Called after address cycles were latched.</summary>
    public void UseAddressIfWhole()
    {
        (Opcode command, int count, int expected) = (_address.Awaiting, _address.Count, ExpectedAddressCycles);

        // A breach that throws must leave no address awaited.
        _address.Awaiting = Opcode.Unknown;
        if (command == Opcode.ColumnIn && !_state.Sequence.IsProgram && _reads.CopySource is null && count >= ColumnCycles)
        {
            _chip.Rules.Breach(
                count < expected ? Rule.ColumnInNeedsProgram : Rule.CopybackNeedsRead,
                $"Command {_address.SetupOpcode:X2}h is sent with no program open and no page read for copy-back.");
        }

        if (count < expected)
        {
            _address.Awaiting = command;
            return;
        }

        if (count > expected)
        {
            _chip.Rules.Breach(
                Rule.AddressCycleCount,
                $"Command {_address.SetupOpcode:X2}h takes {expected} address cycles, not {count}.",
                _address.TakeSurplus(_address.Cycles[expected..]));
        }

        UseAddress(command);
    }

    /// <summary>Called for any cycle but an address: whatever address was due must be whole by now.</summary>
    public void EndAddress(bool mayBeBareRead)
    {
        (Opcode command, int count, int expected) = (_address.Awaiting, _address.Count, ExpectedAddressCycles);
        _address.Forget();
        if (command == Opcode.Unknown || (command == Opcode.Read && count == 0 && mayBeBareRead))
        {
            _chip.Defined.Take(command == Opcode.Read && _state.Output.Kind != OutputKind.None ? CommandNames.ResumeRead : null);
            return;
        }

        if (command == Opcode.ColumnIn && !_state.Sequence.IsProgram && count == ColumnCycles)
        {
            _chip.Rules.Breach(Rule.ColumnInNeedsProgram, $"Command {_address.SetupOpcode:X2}h changes the column with no program open.");
            return;
        }

        _chip.Rules.Breach(
            count == 0 ? Rule.AddressMissing : Rule.AddressCycleCount,
            $"Command {_address.SetupOpcode:X2}h takes {expected} address cycles, but got {count}.");
        _address.PadFrom(count);
        UseAddress(command);
    }

    public void Write(ReadOnlySpan<byte> data, DataWidth width)
    {
        EndAddress(mayBeBareRead: true);
        if (_state.Sequence.Kind == Sequence.SetFeature)
        {
            _features.Take(data, width);
        }
        else
        {
            _chip.Defined.Take(CommandNames.WriteData);
            _programs.Take(data, width);
        }
    }

    /// <summary>Holds a command that begins something to the sequences that must be ended first.</summary>
    public void CheckNothingIsUnfinished(byte opcode, Opcode meaning)
    {
        _state.Sequence.CheckNothingIsOpen(opcode);
        _state.Planes.CheckContinues(opcode, meaning);
        _locks.CheckPair(opcode, isUpperBound: meaning == Opcode.UnlockUpper);
        if (meaning is not (Opcode.Read or Opcode.ColumnOut or Opcode.PlaneOut or Opcode.CacheRead or Opcode.CacheReadEnd))
        {
            _reads.CheckCacheReadIsEnded(opcode);
        }

        if (meaning != Opcode.Program)
        {
            _state.CachedProgram.CheckIsEnded(opcode);
        }
    }

    private void Forget()
    {
        _locks.ForgetLowerBound();
        _reads.Leave(keepsCopySource: false);
    }

    private void ResetAll()
    {
        _chip.Interrupt();
        Forget();
        _state.Reset();
    }

    // Only one die works at a time, so once the right one is named, its reset is that of all.
    private void ResetDie(Row row)
    {
        int die = _chip.Rows.DieOf(row);
        if (!_state.Busy.IsArraySurelyReady && _state.Status.BusyDie is int busyDie && busyDie != die)
        {
            _chip.Rules.Breach(Rule.DieResetOtherDie, $"Die {die} is reset, but the operation under way is in die {busyDie}.");
            return;
        }

        ResetAll();
    }

    private void SetUp(byte opcode, Opcode meaning)
    {
        switch (meaning)
        {
            case Opcode.EnhancedStatus:
                _status.BeginEnhanced(opcode);
                break;
            case Opcode.ColumnIn when _state.Sequence.IsProgram:
                break;
            case Opcode.Read:
                // Until an address follows, this begins nothing. It only turns the output back from status to data.
                _state.Sequence.CheckNothingIsOpen(opcode);
                _state.Output.Resume();
                break;
            case Opcode.ColumnOut:
                CheckNothingIsUnfinished(opcode, meaning);
                _reads.BeginColumnChange();
                break;
            case Opcode.PlaneOut:
                OptionalCommands.WarnIfPresumed(_chip, opcode, CommandNames.SelectPlaneOutput);
                CheckNothingIsUnfinished(opcode, meaning);
                break;
            case Opcode.Erase when _erases.TryBeginSecondPlane(opcode):
                break;
            default:
                CheckNothingIsUnfinished(opcode, meaning);
                BeginAnew(meaning);
                break;
        }
    }

    /// <summary>Begins a command that has no use for the loaded data.</summary>
    private void BeginAnew(Opcode meaning)
    {
        if (meaning == Opcode.Erase)
        {
            _erases.Begin();
        }

        _reads.Leave(keepsCopySource: meaning == Opcode.ColumnIn);
        _state.Status.ClearRefusal();
        if (meaning == Opcode.LockAll)
        {
            _locks.LockAll();
        }
        else if (meaning == Opcode.SolidLock)
        {
            _locks.Freeze();
        }
    }

    private void UseAddress(Opcode command)
    {
        _chip.Defined.Take(CompletedCommands.EndedByAddressOf(command, _state), _address.Latest);
        switch (command)
        {
            case Opcode.Read:
                CheckNothingIsUnfinished(_address.SetupOpcode, command);
                _reads.Open(_address.DecodePageColumn(), _address.RowAfterColumn);
                if (_address.HasPointers)
                {
                    // A small page loads as soon as its address is whole.
                    _chip.Defined.Take(CommandNames.StartRead, _address.Latest);
                    _reads.Confirm(_address.SetupOpcode, isCopyBack: false);
                }

                break;
            case Opcode.ColumnOut:
                _reads.OpenColumnChange();
                break;
            case Opcode.PlaneOut:
                _reads.OpenPlaneChange(_address.DecodePageColumn(), _address.RowAfterColumn);
                break;
            case Opcode.DieReset:
                ResetDie(new Row(_chip.Rows.DecodeBlock(_address.RowAlone, _state.Index), 0));
                break;
            case Opcode.ColumnIn when _state.Sequence.IsProgram:
                _programs.ChangeColumn(_address.DecodePageColumn());
                break;
            case Opcode.Program or Opcode.ColumnIn:
                _programs.Open(_address.DecodePageColumn(), _address.RowAfterColumn, command == Opcode.ColumnIn, _reads.CopySource);
                _reads.Leave(keepsCopySource: false);
                break;
            case Opcode.Erase:
                _erases.Open(_address.RowAlone);
                break;
            case Opcode.EnhancedStatus:
                _status.SelectEnhanced(_address.RowAlone);
                break;
            case Opcode.UnlockLower:
                _locks.TakeLowerBound(_address.RowAlone);
                break;
            case Opcode.UnlockUpper:
                _locks.UnlockUpTo(_address.RowAlone);
                break;
            case Opcode.ReadLock:
                _state.Output.Select(OutputKind.Lock, [_locks.Query(_chip.Rows.DecodeBlock(_address.RowAlone))]);
                break;
            case Opcode.SetFeature:
                _features.OpenSet(_address.FirstCycle);
                break;
            case Opcode.GetFeature:
                _features.Get(_address.FirstCycle);
                break;
            case Opcode.Id:
                _identity.SelectId(_address.FirstCycle);
                break;
            case Opcode.ParameterPage:
                _identity.LoadParameterPage();
                break;
            case Opcode.UniqueId:
                _identity.LoadUniqueId();
                break;
        }
    }
}
