using System.Numerics;

namespace NandGen.Simulation;

// Hands each frame to the selected target, but for those that concern the whole package.
public sealed partial class SpiNandSimulator
{
    private readonly SpiTarget[] _targets;
    private readonly uint? _statusAddress;
    private SpiTarget _target;

    private protected override void PowerUp()
    {
        Array.ForEach(_targets, target => target.PowerUp());
        _target = _targets[0];
    }

    private void Run(SpiForm form, uint address, ReadOnlySpan<byte> write, Span<byte> read)
    {
        // A frame ends where contact does, so a chip that misses its start or its data does nothing, and one that is answering stops.
        bool isMissed = Chip.Gap.IsDeaf && (read.IsEmpty || Chip.Gap.Start <= form.Shape.AddressBytes);
        if (isMissed || !IsTakenNow(form))
        {
            return;
        }

        Chip.Defined.Arrive(_target.Busy);
        if (form.Role is not (SpiRole.Vendor or SpiRole.SetFeature) && Chip.Defined.FollowsStates)
        {
            Chip.Defined.Take(NameOf(form), ToBigEndian(address, form.Shape.AddressBytes));
        }

        switch (form.Role)
        {
            case SpiRole.StartReset:
                Reset();
                break;
            case SpiRole.ReadStatus:
            case SpiRole.GetFeature when address == _statusAddress:
                read.Fill(read.IsEmpty ? default : _target.ReadStatus());
                break;
            case SpiRole.GetFeature:
                CheckFeatureLength(read.Length);
                read.Fill(_target.ReadFeature((byte)address));
                break;
            case SpiRole.SetFeature:
                SetFeature((byte)address, write);
                break;
            case SpiRole.ReadId:
                Bytes.CopyPadded(Info.Id, 0, read, padding: 0);
                break;
            case SpiRole.ReadUniqueIdBytes:
                Bytes.CopyPadded(Chip.Factory.UniqueIdCopies, 0, read);
                break;
            case SpiRole.SelectTarget:
                Select(write.IsEmpty ? address : write[0]);
                break;
            case SpiRole.Vendor:
                RunVendorCommand(form, address, write, read);
                break;
            default:
                _target.Run(form, address, write, read);
                break;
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
        BusyPeriod busy = _target.Busy;
        bool ignoresBusy = form.Role is SpiRole.StartReset or SpiRole.ReadStatus or SpiRole.GetFeature || form.Command.IsAllowedWhileBusy;
        if (!ignoresBusy && !busy.IsSurelyReady)
        {
            Chip.Rules.Breach(Rule.SpiCommandWhileBusy, $"Command {form.Shape.Opcode:X2}h is sent while {busy.Reason}");
            if (!busy.IsReady)
            {
                return false;
            }
        }

        if (form.Shape is { AddressLanes: 4 } or { DataLanes: 4 } && Info.Spi?.QuadEnable is { } quad && !_target.Features.Holds(quad))
        {
            Chip.Rules.Breach(
                Rule.QuadNeedsQe, $"Command {form.Shape.Opcode:X2}h uses four lanes before feature {quad.Address:X2}h enables them.");
            return false;
        }

        return true;
    }

    private void Reset()
    {
        Chip.Interrupt();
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
            Chip.Rules.Breach(Rule.FeatureLength, $"A feature has one byte, not {length}.");
        }
    }

    private void SetFeature(byte address, ReadOnlySpan<byte> write)
    {
        CheckFeatureLength(write.Length);
        if (address == _statusAddress)
        {
            Chip.Rules.Breach(Rule.StatusReadOnly, $"Feature {address:X2}h is the status, which can only be read.");
        }
        else if (!write.IsEmpty)
        {
            _target.Features.Write(address, write[0]);
        }

        if (address == Info.Spi?.TargetSelect?.Address)
        {
            Array.ForEach(_targets, target => target.Features.Mirror(address, _target.Features));
            Select(SelectedByRegister());
        }
    }

    private uint SelectedByRegister() => Info.Spi?.TargetSelect is { } select
        ? (uint)(_target.Features.Read(select.Address) & select.Mask) >> BitOperations.TrailingZeroCount(select.Mask)
        : 0;

    private void Select(uint target)
    {
        if (target >= _targets.Length)
        {
            Chip.Rules.Breach(Rule.BlockRange, $"Die {target} is selected, but the part has {_targets.Length}.");
            return;
        }

        _target = _targets[target];
    }

    private void RunVendorCommand(SpiForm form, uint address, ReadOnlySpan<byte> write, Span<byte> read)
    {
        var call = new VendorCall(form.Command.Name, ToBigEndian(address, form.Shape.AddressBytes), write.ToArray());
        Chip.Defined.TakeVendorCall(form.Command, call);
        Chip.Vendor.Calls.Add(call);
        Bytes.CopyPadded(Chip.Vendor.ReplyOf(form.Command.Name), 0, read);
        if (Chip.Times.Busy(form.BusyTiming) is { } time)
        {
            _target.Busy.Start(Activity.Other, time);
        }
    }
}
