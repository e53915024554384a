using System.Numerics;
using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>
/// Carries out an SPI part's frames. It hands each to the selected target, but for those that concern the whole package. A frame is
/// taken, and then answered, so that a host can read the answer piece by piece.
/// </summary>
internal sealed class SpiPackage
{
    private readonly Chip _chip;
    private readonly ChipInfo _info;
    private readonly SpiTarget[] _targets;
    private readonly byte[] _id;
    private readonly uint? _statusAddress;
    private SpiTarget _target;
    private Readiness _atOpcode;

    public SpiPackage(Chip chip)
    {
        _chip = chip;
        _info = chip.Info;
        _id = [.. _info.Id, .. _info.Spi?.IdContinuation ?? []];
        _statusAddress = _info.FindCommand(CommandNames.ReadStatus)?.Phases.FindPhase(PhaseKind.Address)?.Value;
        _targets = [.. Enumerable.Range(0, _info.Targets).Select(index => new SpiTarget(chip, index))];
        _target = _targets[0];
    }

    /// <summary>The selected target's registers.</summary>
    public FeatureRegisters Features => _target.Features;

    public void PowerUp()
    {
        Array.ForEach(_targets, target => target.PowerUp());
        _target = _targets[0];
    }

    /// <summary>A chip decides at the opcode whether to listen, however long the rest of the frame takes.</summary>
    public void NoteOpcode() =>
        _atOpcode = new Readiness(_target.Busy.IsReady, _target.Busy.IsSurelyReady, _target.Busy.Reason, _target.Busy.Doubt);

    /// <summary>Takes a frame whose length is known, and answers it.</summary>
    public void Run(SpiForm form, uint address, ReadOnlySpan<byte> write, Span<byte> read)
    {
        if (Take(form, address, write))
        {
            CheckAnswerLength(form, address, read.Length);
            Answer(form, address, offset: 0, read);
        }
    }

    /// <summary>Does what a frame asks, and says whether the chip has listened to it.</summary>
    public bool Take(SpiForm form, uint address, ReadOnlySpan<byte> write)
    {
        if (!IsTakenNow(form))
        {
            return false;
        }

        _chip.Defined.Arrive(_target.Busy);
        if (form.Role is not (SpiRole.Vendor or SpiRole.SetFeature) && _chip.Defined.FollowsStates)
        {
            _chip.Defined.Take(NameOf(form), BigEndian.ToBytes(address, form.Shape.AddressBytes));
        }

        switch (form.Role)
        {
            case SpiRole.StartReset:
                Reset();
                break;
            case SpiRole.SetFeature:
                SetFeature((byte)address, write);
                break;
            case SpiRole.SelectTarget:
                Select(write.IsEmpty ? address : write[0]);
                break;
            case SpiRole.Vendor:
                RunVendorCommand(form, address, write);
                break;
            default:
                _target.Take(form, address, write);
                break;
        }

        return true;
    }

    /// <summary>Gives the bytes of a taken frame's answer from an offset on.</summary>
    public void Answer(SpiForm form, uint address, int offset, Span<byte> read)
    {
        if (read.IsEmpty)
        {
            return;
        }

        switch (form.Role)
        {
            case SpiRole.ReadStatus:
            case SpiRole.GetFeature when address == _statusAddress:
                read.Fill(_target.ReadStatus());
                break;
            case SpiRole.GetFeature:
                read.Fill(_target.ReadFeature((byte)address));
                break;
            case SpiRole.ReadId:
                Bytes.CopyPadded(_id, offset, read, padding: 0);
                break;
            case SpiRole.ReadUniqueIdBytes:
                Bytes.CopyPadded(_chip.Factory.UniqueIdCopies, offset, read);
                break;
            case SpiRole.Vendor:
                Bytes.CopyPadded(_chip.Vendor.ReplyOf(form.Command.Name), offset, read);
                break;
            default:
                _target.Answer(form, address, offset, read);
                break;
        }
    }

    /// <summary>Holds a taken frame to the rules that depend on how much the host reads in all.</summary>
    public void CheckAnswerLength(SpiForm form, uint address, int length)
    {
        if (form.Role == SpiRole.GetFeature && address != _statusAddress)
        {
            CheckFeatureLength(length);
        }
        else if (form.Role == SpiRole.ReadFromCache)
        {
            _target.Cache.CheckReadLength(length);
        }
    }

    /// <summary>Several commands share a frame, and the chip's mode tells them apart.</summary>
    private string NameOf(SpiForm form) => form.Role switch
    {
        SpiRole.StartRead => _target.Features.IsOtpMode ? CommandNames.StartOtpRead : CommandNames.StartRead,
        SpiRole.StartProgram when _target.Features.IsOtpLockMode => CommandNames.StartOtpLock,
        SpiRole.StartProgram => _target.Features.IsOtpMode ? CommandNames.StartOtpProgram : CommandNames.StartProgram,
        _ => form.Command.Name,
    };

    /// <summary>Whether the chip listens to a frame at all.</summary>
    private bool IsTakenNow(SpiForm form)
    {
        Readiness busy = _atOpcode;
        bool ignoresBusy = form.Role is SpiRole.StartReset or SpiRole.ReadStatus or SpiRole.GetFeature || form.Command.IsAllowedWhileBusy;
        if (!ignoresBusy && !busy.IsSurelyReady)
        {
            string message = $"Command {form.Shape.Opcode:X2}h is sent while {busy.Reason}";
            if (!busy.IsReady)
            {
                _chip.Rules.BreachAndIgnore(Rule.SpiCommandWhileBusy, message, busy.Doubt);
                return false;
            }

            _chip.Rules.Breach(Rule.SpiCommandWhileBusy, message, busy.Doubt);
        }

        if (form.Shape is { AddressLanes: 4 } or { DataLanes: 4 } && _info.Spi?.QuadEnable is { } quad && !_target.Features.Holds(quad))
        {
            string message = $"Command {form.Shape.Opcode:X2}h uses four lanes before {_info.Describe(quad)}.";
            if (_chip.Doubts.QuadEnable is not { Majority: 0 })
            {
                _chip.Rules.BreachAndIgnore(Rule.QuadNeedsQe, message);
                return false;
            }

            _chip.Rules.Breach(Rule.QuadNeedsQe, message);
        }

        return true;
    }

    private void Reset()
    {
        _chip.Interrupt();
        Array.ForEach(_targets, target => target.Reset());
        Select(SelectedByRegister());

        // The targets reset together, so the one that the host watches speaks for all.
        foreach (SpiTarget other in _targets.Where(target => target != _target))
        {
            other.Busy.Clear();
        }
    }

    private void CheckFeatureLength(int length)
    {
        if (length != 1)
        {
            _chip.Rules.Breach(Rule.FeatureLength, $"A feature has one byte, not {length}.");
        }
    }

    private void SetFeature(byte address, ReadOnlySpan<byte> write)
    {
        CheckFeatureLength(write.Length);
        if (address == _statusAddress)
        {
            _chip.Rules.Breach(Rule.StatusReadOnly, $"Feature {address:X2}h is the status, which can only be read.");
        }
        else if (!write.IsEmpty)
        {
            _target.Features.Write(address, write[0]);
        }

        if (address == _info.Spi?.TargetSelect?.Address)
        {
            Array.ForEach(_targets, target => target.Features.Mirror(address, _target.Features));
            Select(SelectedByRegister());
        }
    }

    private uint SelectedByRegister() => _info.Spi?.TargetSelect is { } select
        ? (uint)(_target.Features.Read(select.Address) & select.Mask) >> BitOperations.TrailingZeroCount(select.Mask)
        : 0;

    private void Select(uint target)
    {
        if (target >= _targets.Length)
        {
            _chip.Rules.Breach(Rule.BlockRange, $"Die {target} is selected, but the part has {_targets.Length}.");
            return;
        }

        _target = _targets[target];
    }

    private void RunVendorCommand(SpiForm form, uint address, ReadOnlySpan<byte> write)
    {
        var call = new VendorCall(form.Command.Name, BigEndian.ToBytes(address, form.Shape.AddressBytes), write.ToArray());
        _chip.Defined.TakeVendorCall(form.Command, call);
        _chip.Vendor.Calls.Add(call);
        if (_chip.Times.Busy(form.BusyTiming) is { } time)
        {
            _target.Busy.Start(Activity.Other, time);
        }
    }

    private readonly record struct Readiness(bool IsReady, bool IsSurelyReady, string Reason, FactInfo? Doubt);
}
