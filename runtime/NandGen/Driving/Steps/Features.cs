using System.Numerics;
using System.Runtime.CompilerServices;
using NandGen.Description;

namespace NandGen.Driving.Steps;

/// <summary>Reads and writes the feature registers, and remembers the modes and the target that they hold.</summary>
internal sealed class Features
{
    private const int UnknownTarget = -1;
    private const string LostSupply = "so it has missed a command or lost its supply.";

    private readonly DriverSteps _steps;
    private readonly ChipInfo _part;
    private readonly RegisterSetting? _quadEnable;
    private readonly bool _hasTargets;

    // For each target, one for each register.
    private readonly RegisterMemory[][] _memories;

    // Null if the part has none, or if the chip has shown that it does not obey it.
    private RegisterSetting? _eccSwitch;

    // The target that takes commands.
    private int _target;

    public Features(DriverSteps steps)
    {
        _steps = steps;
        _part = steps.Plan.Part;
        _eccSwitch = _part.Ecc.Switch;
        _quadEnable = _part.Spi?.QuadEnable;
        _hasTargets = _part.Targets > 1;
        WantsEcc = !_part.Layout.HasHostCode;

        RegisterInfo[] registers = [.. _part.Registers.DistinctBy(register => register.Address)];
        _memories = new RegisterMemory[_part.Targets][];
        for (int target = 0; target < _part.Targets; target++)
        {
            _memories[target] = Array.ConvertAll(registers, register => new RegisterMemory(_part, register));
        }
    }

    /// <summary>Whether on-die ECC is on, where the driver knows.</summary>
    public bool? IsEccOn { get; private set; }

    /// <summary>Whether on-die ECC is to be on between operations.</summary>
    public bool WantsEcc { get; private set; }

    public bool IsEccLeftSwitched
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => IsEccOn is bool isOn && isOn != WantsEcc;
    }

    /// <summary>Whether the chip has shown that its ECC stays on, although the definition says that it can be switched off.</summary>
    public bool IsEccStuckOn { get; private set; }

    /// <summary>Whether the chip is known to take four-lane commands.</summary>
    public bool IsQuadEnabled { get; private set; }

    private DriverGuard Guard => _steps.StateGuard;

    private RegisterMemory[] Memories => _memories[Math.Max(_target, 0)];

    public byte Read(int address) => (byte)_steps.GetFeature(address);

    /// <summary>Reads a register whose value must not be idle data lines, since something final rests on it.</summary>
    public byte ReadSurely(int address) => Confirm(address, Read(address));

    public bool Holds(RegisterSetting setting) => IsIn(Read(setting.Address), setting);

    public void Apply(RegisterSetting setting) => Write(setting.Address, setting.Mask, setting.Value);

    /// <summary>Makes a setting that cannot be undone, and returns the whole byte that was written.</summary>
    public byte ApplyForGood(RegisterSetting setting) => Write(setting.Address, setting.Mask, setting.Value, isForGood: true);

    /// <summary>Writes some bits of a register. Its other bits stay as they are, and its reserved ones are written as zero.</summary>
    public byte Write(int address, int mask, int value, bool isForGood = false)
    {
        RegisterMemory memory = MemoryOf(address, Memories);
        int keptBits = 0xFF & ~memory.Register.ReservedMask & ~mask;
        if (keptBits != 0)
        {
            value |= ReadToKeep(memory, keptBits, isForGood);
        }

        Send(address, value);
        memory.RecordWrite((byte)value, mask);
        if (address == _eccSwitch?.Address)
        {
            IsEccOn = IsIn(value, _eccSwitch);
        }

        if (address == _quadEnable?.Address)
        {
            IsQuadEnabled = IsIn(value, _quadEnable);
        }

        return (byte)value;
    }

    /// <summary>A write that the user asks for. Its choice of on-die ECC holds between operations from then on.</summary>
    public void WriteOnEachTarget(int address, int mask, int value)
    {
        // Where the targets share the register, the first write changes it for all.
        foreach (RegisterMemory[] ofTarget in _memories)
        {
            MemoryOf(address, ofTarget).Forget(mask);
        }

        foreach (int _ in EachTarget())
        {
            Write(address, mask, value);
        }

        if (address == _eccSwitch?.Address)
        {
            WantsEcc = IsEccOn == true;
        }
    }

    /// <summary>
    /// Reads back every mode that the driver has set and relies on. A chip that has missed a command, or lost its supply for a moment,
    /// answers well but in the wrong mode.
    /// </summary>
    public void CheckModes()
    {
        foreach (RegisterMemory memory in Memories)
        {
            CheckRegister(memory);
        }

        if (_hasTargets && _target != UnknownTarget && _part.Bus == NandBusKind.Spi)
        {
            CheckSpiTarget();
        }
    }

    /// <summary>Reads back the bits that tell OTP mode from the array.</summary>
    public void CheckOtpMode(bool isEntered)
    {
        if (_steps.Plan.OtpSwitch is not { } entered)
        {
            return;
        }

        byte value = Read(entered.Address);
        if (value == byte.MaxValue || IsIn(value, entered) != isEntered)
        {
            throw Guard.LostContact($"the chip has not {(isEntered ? "entered" : "left")} OTP mode, so it is ignoring commands.");
        }
    }

    public void UseEcc(bool isOn)
    {
        if (_eccSwitch is not null && IsEccOn != isOn)
        {
            Switch(_eccSwitch, isOn);
        }
    }

    /// <summary>Goes back to the definition's own choice of ECC, whatever the user or an earlier chip has made of it.</summary>
    public void ResetEccChoice()
    {
        WantsEcc = !_part.Layout.HasHostCode;
        _eccSwitch = _part.Ecc.Switch;
        IsEccStuckOn = false;
    }

    public void RecordEccStuckOn()
    {
        _eccSwitch = null;
        IsEccStuckOn = true;
    }

    /// <summary>Expects nothing of any register, since the modes are about to be set anew.</summary>
    public void ForgetModes()
    {
        foreach (RegisterMemory memory in _memories.SelectMany(ofTarget => ofTarget))
        {
            memory.Forget(byte.MaxValue);
        }
    }

    /// <summary>Sets the modes that survive a reset, on the selected target.</summary>
    public void SetModes()
    {
        foreach (RegisterSetting setting in _part.StartUp)
        {
            Apply(setting);
        }

        if (_steps.Plan.ReadRetry is { } retry)
        {
            Write(retry.Address, retry.Mask, retry.Usual);
        }

        IsEccOn = null;
        UseEcc(WantsEcc);

        // With it set, WP# and HOLD# are data lanes, so it is set only for a bus that uses them.
        if (_quadEnable is not null)
        {
            Switch(_quadEnable, _steps.HasFourLanes);
        }
    }

    /// <summary>Selects each target in turn, since each has its own registers.</summary>
    public TargetWalk EachTarget() => new(_steps);

    public bool IsOnTargetOf(int block) => !_hasTargets || _target == _steps.Plan.TargetOf(block);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void UseTargetOf(int block)
    {
        if (_hasTargets)
        {
            MoveTo(_steps.Plan.TargetOf(block));
        }
    }

    // The guard knows one mode, so a target must not be left behind in another.
    public void CheckTargetChange()
    {
        if (Guard.IsInOtpMode)
        {
            Guard.Forbid("otp-mode-not-left", CommandNames.SelectTarget);
        }
    }

    public void WriteTarget(RegisterSetting select, int target) => Write(select.Address, select.Mask, TargetBits(select, target));

    public void RecordTarget(int target)
    {
        _target = target;
        if (_hasTargets)
        {
            IsEccOn = null;
        }
    }

    public void RecordReset()
    {
        // A parallel target is chosen by a pin, which a reset leaves alone.
        if (_part.Bus == NandBusKind.Spi)
        {
            _target = UnknownTarget;
        }

        foreach (RegisterMemory memory in _memories.SelectMany(ofTarget => ofTarget))
        {
            memory.RecordReset();
        }

        if (IsClearedByReset(_eccSwitch))
        {
            IsEccOn = null;
        }

        if (IsClearedByReset(_quadEnable))
        {
            IsQuadEnabled = false;
        }

        if (_part.StartUp.Any(IsClearedByReset))
        {
            Guard.DoubtModes();
        }
    }

    private static bool IsIn(int value, RegisterSetting setting) => (value & setting.Mask) == setting.Value;

    private static int TargetBits(RegisterSetting select, int target) => target << BitOperations.TrailingZeroCount(select.Mask);

    private static RegisterMemory MemoryOf(int address, RegisterMemory[] memories)
    {
        foreach (RegisterMemory memory in memories)
        {
            if (memory.Register.Address == address)
            {
                return memory;
            }
        }

        throw new ArgumentOutOfRangeException(nameof(address), address, "The part has no such register.");
    }

    private void Switch(RegisterSetting on, bool isOn) => Write(on.Address, on.Mask, isOn ? on.Value : on.Value ^ on.Mask);

    private bool IsClearedByReset(RegisterSetting? setting) =>
        setting is not null && MemoryOf(setting.Address, Memories).Register.IsClearedByReset;

    private void MoveTo(int target)
    {
        if (target == _target)
        {
            return;
        }

        if (IsEccLeftSwitched)
        {
            UseEcc(WantsEcc);
        }

        _steps.SelectTarget(target);
    }

    private void Send(int address, int value)
    {
        bool wasInterrupted = Guard.IsInterrupted;
        try
        {
            _steps.SetFeature(address, value);
        }
        finally
        {
            // A write that was cut short may or may not have changed the mode.
            if (Guard.IsInterrupted && !wasInterrupted)
            {
                Guard.DoubtModes();
            }
        }
    }

    private int ReadToKeep(RegisterMemory memory, int keptBits, bool isForGood)
    {
        byte value = Read(memory.Register.Address);

        // Idle data lines, written back, would set or clear every mode in the register, the one that locks the OTP area included.
        // And the write would wipe out the signs of a restart, before the next check of contact could see them.
        if (memory.ShowsIdleLines(value, keptBits) || memory.ShowsRestart(value))
        {
            throw NotAsSet(memory.Register.Address, value);
        }

        // After a reset there is nothing to compare with, and all ones would set the bit that freezes the locks.
        if (isForGood || value == byte.MaxValue)
        {
            Confirm(memory.Register.Address, value);
        }

        return value & keptBits;
    }

    /// <summary>A value that idle data lines would give counts only if the chip gives an ID, and then the same value again.</summary>
    private byte Confirm(int address, byte value)
    {
        if (!IdPattern.IsSilence([value]))
        {
            return value;
        }

        byte[] id = new byte[_steps.Plan.Step(CommandNames.ReadId).Read!.Value.Length];
        _steps.ReadId(id);
        if (IdPattern.IsSilence(id) || Read(address) != value)
        {
            throw Guard.LostContact($"the chip has not answered a read of feature {address:X2}h.");
        }

        return value;
    }

    private void CheckRegister(RegisterMemory memory)
    {
        byte address = memory.Register.Address;
        bool holdsKnownEcc = address == _eccSwitch?.Address && IsEccOn is not null;
        if (!holdsKnownEcc && !memory.WouldShowRestart)
        {
            return;
        }

        byte value = Read(address);
        if (holdsKnownEcc && IsIn(value, _eccSwitch!) != IsEccOn)
        {
            throw Guard.LostContact($"the chip's ECC is not switched as it was told, {LostSupply}");
        }

        if (memory.ShowsRestart(value))
        {
            throw NotAsSet(address, value);
        }
    }

    private void CheckSpiTarget()
    {
        // A chip that restarts goes back to its first target. One that is told by a command does not show which it is on.
        if (_target > 0 && _part.Spi!.TargetSelect is { } select && (Read(select.Address) & select.Mask) != TargetBits(select, _target))
        {
            throw Guard.LostContact($"the chip is not on the die that it was told, {LostSupply}");
        }

        _steps.SelectTarget(_target);
    }

    private NandContactException NotAsSet(byte address, byte value) =>
        Guard.LostContact($"feature {address:X2}h reads {value:X2}h, which is not what it was set to. The chip may have restarted.");
}
