using NandGen.Description;

namespace NandGen.Simulation;

// Which command may come when, and what each one opens or closes.
public sealed partial class ParallelNandSimulator
{
    private readonly ParallelStatus _status;
    private Sequence _open;
    private int? _lowerBound;

    /// <summary>A sequence that has its address and waits for its data or its confirm.</summary>
    private enum Sequence
    {
        None,
        Read,
        ColumnOut,
        Program,
        CopyBack,
        Erase,
        SetFeature,
    }

    /// <summary>Whether the chip listens to a command at all. One that it does not know, or cannot take while busy, it ignores.</summary>
    private bool IsTakenNow(byte opcode, Opcode meaning)
    {
        CommandInfo? vendorCommand = meaning == Opcode.Unknown ? FindVendorCommand(opcode) : null;
        if (meaning == Opcode.Unknown && vendorCommand is null)
        {
            Rules.Breach(Rule.UndefinedCommand, $"The part has no command {opcode:X2}h.");
            return false;
        }

        if (_busy.IsSurelyReady || meaning is Opcode.Status or Opcode.EnhancedStatus || vendorCommand is { IsAllowedWhileBusy: true })
        {
            return true;
        }

        if (_showsStatus && _status.IsAskingIdleDie)
        {
            Rules.Breach(Rule.OneDieAtATime, $"Command {opcode:X2}h is sent while the other die is busy.");
        }
        else
        {
            Rules.Breach(Rule.CommandWhileBusy, $"Command {opcode:X2}h is sent while {_busy.Reason}");
        }

        return _busy.IsReady;
    }

    private void Decode(byte opcode, Opcode meaning)
    {
        if (meaning == Opcode.Reset)
        {
            Reset();
            return;
        }

        EndAddress(mayBeBareRead: meaning is not (Opcode.ConfirmRead or Opcode.ConfirmCopyBackRead));
        if (_open == Sequence.SetFeature)
        {
            _open = Sequence.None;
            Rules.Breach(Rule.FeatureLength, $"A feature takes {FeatureBytes} bytes, but got {_featureCount}.");
        }

        switch (meaning)
        {
            case Opcode.Status:
                if (_open != Sequence.None)
                {
                    Rules.Warn(Rule.SetupNotConfirmed, "The status is read inside an open sequence, which no datasheet describes.");
                }

                (_showsStatus, _status.Asked) = (true, null);
                return;
            case Opcode.EnhancedStatus:
                CheckNothingIsOpen(opcode);
                CheckEnhancedStatus();
                break;
            case Opcode.ConfirmRead or Opcode.ConfirmCopyBackRead:
                ConfirmRead(opcode, isCopyBack: meaning == Opcode.ConfirmCopyBackRead);
                return;
            case Opcode.CacheRead or Opcode.CacheReadEnd:
                ContinueCacheRead(opcode, meaning);
                return;
            case Opcode.ConfirmColumnOut:
                ConfirmColumnOut(opcode);
                return;
            case Opcode.ConfirmProgram or Opcode.ConfirmCacheProgram or Opcode.ConfirmPlaneProgram:
                ConfirmProgram(opcode, meaning);
                return;
            case Opcode.ConfirmErase or Opcode.ConfirmPlaneErase:
                ConfirmErase(opcode, isFirstHalf: meaning == Opcode.ConfirmPlaneErase);
                return;
            case Opcode.ColumnIn when _open is Sequence.Program or Sequence.CopyBack:
                break;
            default:
                Begin(opcode, meaning);
                break;
        }

        (_setupOpcode, _addressCount) = (opcode, 0);
        _awaiting = meaning is Opcode.LockAll or Opcode.SolidLock ? Opcode.Unknown : meaning;
    }

    private void Begin(byte opcode, Opcode meaning)
    {
        if (meaning == Opcode.Read)
        {
            // Until an address follows, this begins nothing. It only turns the output back from status to data.
            CheckNothingIsOpen(opcode);
            ResumeSuspendedOutput();
            _output = _output is Output.Id or Output.Lock ? Output.None : _output;
            _showsStatus = false;
            return;
        }

        CheckNothingIsUnfinished(opcode, meaning);
        if (meaning == Opcode.ColumnOut)
        {
            CheckColumnOut();
            return;
        }

        if (_features.IsOtpMode && meaning == Opcode.Erase)
        {
            Rules.Breach(Rule.OtpNoErase, "An erase is begun in OTP mode, which outlasts a reset.");
        }

        LeaveRead(keepsCopySource: meaning == Opcode.ColumnIn);
        _status.ClearRefusal();
        if (meaning == Opcode.LockAll)
        {
            _locks.LockAll();
        }
        else if (meaning == Opcode.SolidLock)
        {
            _locks.Freeze();
        }
    }

    private void CheckNothingIsOpen(byte opcode)
    {
        if (_open != Sequence.None)
        {
            _open = Sequence.None;
            Rules.Breach(Rule.SetupNotConfirmed, $"Command {opcode:X2}h is sent while an earlier sequence waits for its confirm.");
        }
    }

    /// <summary>Holds a command that begins something to the sequences that must be ended first.</summary>
    private void CheckNothingIsUnfinished(byte opcode, Opcode meaning)
    {
        CheckNothingIsOpen(opcode);
        if (_firstHalf is { } half && meaning != half.Setup)
        {
            string kind = half.Setup == Opcode.Erase ? "erase" : "program";
            _firstHalf = null;
            Rules.Breach(
                meaning is Opcode.Program or Opcode.Erase ? Rule.TwoPlaneMixed : Rule.TwoPlaneIncomplete,
                $"Command {opcode:X2}h is sent where the second half of a two-plane {kind} belongs.");
        }

        if (_lowerBound is null == (meaning == Opcode.UnlockUpper))
        {
            _lowerBound = null;
            Rules.Breach(Rule.UnprotectPair, $"Command {opcode:X2}h breaks the pair of a lower and then an upper unlock bound.");
        }

        if (meaning is not (Opcode.Read or Opcode.ColumnOut or Opcode.CacheRead or Opcode.CacheReadEnd))
        {
            CheckCacheReadIsEnded(opcode);
        }

        if (_cachedBlocks.Count > 0 && meaning != Opcode.Program)
        {
            _cachedBlocks.Clear();
            if (!_busy.IsArraySurelyReady)
            {
                Rules.Breach(Rule.CacheProgramNotEnded, $"Command {opcode:X2}h is sent while the array may still program a cached page.");
            }
        }
    }

    /// <summary>Closes the open sequence, and returns whether it was the one that the confirm belongs to.</summary>
    private bool Close(byte opcode, Sequence expected)
    {
        Sequence open = _open;
        _open = Sequence.None;
        if (open == Sequence.None)
        {
            Rules.Breach(Rule.ConfirmWithoutSetup, $"Confirm {opcode:X2}h is sent with no setup command and address before it.");
        }
        else if (open != expected)
        {
            Rules.Breach(Rule.ConfirmMismatch, $"Confirm {opcode:X2}h does not belong to the sequence that is open.");
        }

        return open == expected;
    }

    private void CheckEnhancedStatus()
    {
        if (!_busy.IsSurelyReady && _busy.Activity == Activity.ParameterRead)
        {
            Rules.Breach(Rule.EnhancedStatusInParameterRead, "The enhanced status is read while the parameter page loads.");
        }

        if (!_busy.IsSurelyReady && _busy.Activity == Activity.Reset)
        {
            Rules.Breach(Rule.EnhancedStatusInReset, "The enhanced status is read during a reset.");
        }

        if (_features.IsOtpMode)
        {
            Rules.Breach(Rule.EnhancedStatusInOtp, "The enhanced status is read in OTP mode.");
        }
    }

    private void BeginArrayOperation()
    {
        _features.CheckStartUp();
        if (_status.IsResultUnread)
        {
            _status.IsResultUnread = false;
            Rules.Warn(Rule.StatusNotChecked, "The status of the last program or erase was never read.");
        }

        if (_cachedBlocks.Count == 0 && _firstHalf is null)
        {
            Chip.History.ReportFailures();
        }
    }

    private void Reset()
    {
        Chip.Interrupt();
        ForgetSequences();
        _features.Reset();
        _busy.Reset();
        OnBusy(null);
    }

    private void ForgetSequences()
    {
        (_awaiting, _addressCount, _open, _firstHalf, _lowerBound) = (Opcode.Unknown, 0, Sequence.None, null, null);
        _cachedBlocks.Clear();
        _vendorSequences.Clear();
        _status.Clear();
        LeaveRead(keepsCopySource: false);
    }
}
