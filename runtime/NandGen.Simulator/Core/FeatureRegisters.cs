using System.Numerics;
using NandGen.Description;
using NandGen.Driving.Plans;

namespace NandGen.Simulation;

/// <summary>One target's feature registers, and the modes and locks that they hold.</summary>
internal sealed class FeatureRegisters
{
    private readonly Chip _chip;
    private readonly ChipInfo _info;
    private readonly Dictionary<byte, RegisterInfo> _registers = [];
    private readonly byte[] _values = new byte[256];
    private readonly RegisterSetting? _otpMode;
    private readonly RegisterSetting? _otpLockMode;
    private readonly RegisterSetting[] _startUp;
    private readonly RetryLevels? _retry;

    public FeatureRegisters(Chip chip)
    {
        (_chip, _info) = (chip, chip.Info);
        _retry = RetryLevels.Of(_info);
        _otpMode = _info.FindCommand(CommandNames.EnterOtpMode)?.Writes;
        _otpLockMode = _info.FindCommand(CommandNames.EnterOtpLockMode)?.Writes;
        foreach (RegisterInfo register in _info.Registers)
        {
            _registers[register.Address] = register;
        }

        // A host switches these as it works, and unlocking rewrites the lock register, so they need not stay as start-up left them.
        RegisterSetting?[] switched = [_otpMode, _otpLockMode, _info.Ecc.Switch, _info.Spi?.QuadEnable, _info.Spi?.TargetSelect];
        _startUp = [.. _info.StartUp.Where(step => step.Address != _info.Protection?.Register).Select(Lasting)];
        PowerUp();

        RegisterSetting Lasting(RegisterSetting step)
        {
            IEnumerable<RegisterSetting?> later = _info.StartUp.SkipWhile(other => !ReferenceEquals(other, step)).Skip(1);
            int mask = switched.Concat(later).Where(other => other?.Address == step.Address)
                .Aggregate((int)step.Mask, (bits, other) => bits & ~other!.Mask);
            return new RegisterSetting(step.Address, (byte)mask, (byte)(step.Value & mask));
        }
    }

    public bool IsOtpMode => Holds(_otpMode) || IsOtpLockMode;

    public bool IsOtpLockMode => HasOtpLockMode && Holds(_otpLockMode);

    /// <summary>Whether the lock has a mode of its own. Otherwise it is a program of one particular page in OTP mode.</summary>
    public bool HasOtpLockMode => _otpLockMode != _otpMode;

    public bool IsEccOn => _info.Ecc.IsAlwaysOn || (_info.Ecc.IsOnDie && Holds(_info.Ecc.Switch));

    /// <summary>The value of the read-retry field, or 0 on a part that has none.</summary>
    public int ReadLevel => _retry is { } retry ? (_values[retry.Address] & retry.Mask) >> BitOperations.TrailingZeroCount(retry.Mask) : 0;

    public bool Holds(RegisterSetting? setting) => setting is not null && (_values[setting.Address] & setting.Mask) == setting.Value;

    public bool Locks(int block) => _info.Protection is { Register: byte address } protection && protection.Locks(_values[address], block);

    public void PowerUp() => Restore(_registers.Values);

    public void Reset() => Restore(_registers.Values.Where(register => register.IsClearedByReset));

    public byte Read(byte address)
    {
        if (Find(address) is null)
        {
            return 0;
        }

        // On SPI parts the bit that asks for the OTP lock also shows it, for good.
        bool showsLock = _chip.Otp.IsLocked && _info.Bus == NandBusKind.Spi && _otpLockMode?.Address == address;
        return (byte)(_values[address] | (showsLock ? _otpLockMode!.Value & ~(_otpMode?.Value ?? 0) : 0));
    }

    public void Write(byte address, byte value)
    {
        if (Find(address) is not { } register)
        {
            return;
        }

        if (register.IsReadOnly)
        {
            _chip.Rules.Breach(Rule.StatusReadOnly, $"Feature {address:X2}h can only be read.");
            return;
        }

        if ((value & register.ReservedMask) != 0)
        {
            _chip.Rules.Breach(Rule.FeatureReservedBits, $"{value:X2}h sets reserved bits of feature {address:X2}h.");
        }

        foreach (BitField field in register.Fields)
        {
            if (field.Values.Count > 0 && !field.Values.Contains((byte)(value & field.Mask)))
            {
                _chip.Rules.Breach(Rule.FeatureValue, $"{value:X2}h gives {field.Name} of feature {address:X2}h a value that it lacks.");
            }
        }

        _chip.Defined.TakeFeature(address, _values[address], value);
        int writable = ~register.ReservedMask & (address == _info.Protection?.Register ? UnfrozenBits(address, value) : 0xFF);
        _values[address] = (byte)((_values[address] & ~writable) | (value & writable));
    }

    public void Poke(byte address, byte value) => _values[address] = value;

    /// <summary>Takes a value that was written to another target, for a register that all targets share.</summary>
    public void Mirror(byte address, FeatureRegisters other) => _values[address] = other._values[address];

    public void CheckStartUp()
    {
        foreach (RegisterSetting step in _startUp)
        {
            if (!Holds(step))
            {
                _chip.Rules.Breach(
                    Rule.StartUpSkipped,
                    $"The array is used before bits {step.Mask:X2}h of feature {step.Address:X2}h are {step.Value:X2}h.");
            }
        }
    }

    private void Restore(IEnumerable<RegisterInfo> registers)
    {
        foreach (RegisterInfo register in registers)
        {
            _values[register.Address] = register.PowerUpValue;
        }
    }

    private RegisterInfo? Find(byte address)
    {
        if (!_registers.TryGetValue(address, out RegisterInfo? register))
        {
            _chip.Rules.Breach(Rule.FeatureAddress, $"The part has no feature {address:X2}h.");
        }

        return register;
    }

    private int UnfrozenBits(byte address, byte value)
    {
        ProtectionInfo protection = _info.Protection!;
        if (value == _values[address])
        {
            return 0;
        }

        if (Holds(protection.Freeze))
        {
            _chip.Rules.Warn(Rule.SolidProtectFinal, $"The write to feature {address:X2}h is ignored until power is cycled.");
            return 0;
        }

        if (Holds(protection.FreezeWithPin) && _chip.IsWriteProtected)
        {
            if (!Holds(_info.Spi?.QuadEnable))
            {
                _chip.Rules.Warn(Rule.LockRegisterFrozen, $"The write to feature {address:X2}h is ignored while WP# is low.");
                return 0;
            }

            _chip.Rules.Warn(Rule.QuadTakesPins, $"WP# does not freeze feature {address:X2}h: quad mode has made it a data lane.");
        }

        return protection.WriteGate is not { } gate || Holds(gate) ? 0xFF : gate.Address == address ? gate.Mask : 0;
    }
}
