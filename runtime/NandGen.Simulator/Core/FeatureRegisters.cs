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
    private readonly StartUpCheck _startUp;
    private readonly RetryLevels? _retry;

    public FeatureRegisters(Chip chip)
    {
        (_chip, _info) = (chip, chip.Info);
        _retry = RetryLevels.Of(_info);
        _otpMode = _info.FindCommand(CommandNames.EnterOtpMode)?.Writes ?? UndescribedOtpMode();
        _otpLockMode = _info.FindCommand(CommandNames.EnterOtpLockMode)?.Writes;
        foreach (RegisterInfo register in _info.Registers)
        {
            _registers[register.Address] = register;
        }

        _startUp = new StartUpCheck(chip, [_otpMode, _otpLockMode, _info.Ecc.Switch, _info.Spi?.QuadEnable, _info.Spi?.TargetSelect]);
        PowerUp();
    }

    public bool IsOtpMode => Holds(_otpMode) || IsOtpLockMode;

    public bool IsOtpLockMode => HasOtpLockMode && Holds(_otpLockMode);

    /// <summary>Whether the lock has a mode of its own. Otherwise it is a program of one particular page in OTP mode.</summary>
    public bool HasOtpLockMode => _otpLockMode != _otpMode;

    public bool IsEccOn => _info.Ecc.IsAlwaysOn || (_info.Ecc.IsOnDie && Holds(_info.Ecc.Switch));

    public bool IsReadContinuous => Holds(_info.Spi?.ContinuousRead) && !IsOtpMode;

    /// <summary>The value of the read-retry field, or 0 on a part that has none.</summary>
    public int ReadLevel => _retry is { } retry ? (_values[retry.Address] & retry.Mask) >> BitOperations.TrailingZeroCount(retry.Mask) : 0;

    public bool Holds(RegisterSetting? setting) => setting is not null && (_values[setting.Address] & setting.Mask) == setting.Value;

    public bool Has(byte address) => _registers.ContainsKey(address);

    /// <summary>Whether a block is locked. Where the lock bits are in doubt, only those that lock on most parts count.</summary>
    public bool Locks(int block) => LocksBy(_chip.Doubts.LockBits?.Majority ?? byte.MaxValue, block);

    /// <summary>Whether a block is locked by the definition's careful reading.</summary>
    public bool MayLock(int block) => LocksBy(byte.MaxValue, block);

    public void PowerUp()
    {
        Array.Clear(_values);
        Restore(_registers.Values);
        _startUp.PowerUp();
    }

    public void Reset()
    {
        RegisterSetting? freeze = Holds(_info.Protection?.Freeze) ? _info.Protection!.Freeze : null;
        Restore(_registers.Values.Where(register => register.IsClearedByReset));
        if (freeze is not null && freeze.Address != _info.Protection!.Register)
        {
            _values[freeze.Address] = (byte)((_values[freeze.Address] & ~freeze.Mask) | freeze.Value);
        }
    }

    public byte Read(byte address)
    {
        if (Find(address) is null)
        {
            return _values[address];
        }

        // On SPI parts the bit that asks for the OTP lock also shows it, for good.
        bool showsLock = _chip.Otp.IsLocked && _info.Bus == NandBusKind.Spi && _otpLockMode?.Address == address;
        return (byte)(_values[address] | (showsLock ? _otpLockMode!.Value & ~(_otpMode?.Value ?? 0) : 0));
    }

    public void Write(byte address, byte value)
    {
        if (Find(address) is not { } register)
        {
            // A feature that only the definition may lack keeps what is written, as nearly every feature does.
            _values[address] = _chip.Doubts.Registers is null ? _values[address] : value;
            return;
        }

        if (register.IsReadOnly)
        {
            _chip.Rules.Breach(Rule.StatusReadOnly, $"{_info.NameOfFeature(address)} can only be read.", _chip.Doubts.About(register.Name));
            return;
        }

        CheckValue(register, value);
        _chip.Defined.TakeFeature(address, _values[address], value);
        _startUp.NoteWrite(address, _values[address], value);
        int unfrozen = address == _info.Protection?.Register ? UnfrozenBits(address, value) : UnstuckBits(address);
        int writable = unfrozen & ~register.ReservedMask;
        _values[address] = (byte)((_values[address] & ~writable) | (value & writable));
    }

    public void Poke(byte address, byte value) => _values[address] = value;

    /// <summary>Takes a value that was written to another target, for a register that all targets share.</summary>
    public void Mirror(byte address, FeatureRegisters other) => _values[address] = other._values[address];

    public void CheckStartUp() => _startUp.CheckArrayUse(this);

    public void CheckReadMode(ReadIntent intent) => _startUp.CheckRead(this, intent);

    /// <summary>Nearly every SPI chip has an OTP area. If only the definition lacks it, its pages stay out of the array.</summary>
    private RegisterSetting? UndescribedOtpMode() => (
        from register in _info.Registers
        from field in register.Fields
        where field.Name == "OtpEnable" && _chip.Doubts.Commands is not null
        select new RegisterSetting(register.Address, (byte)field.Mask, (byte)field.Mask)).FirstOrDefault();

    private bool LocksBy(int bits, int block) => _info.Protection is { Register: byte address } protection
        && protection.Locks((byte)(_values[address] & (bits | ~protection.RangeMask)), block);

    private void Restore(IEnumerable<RegisterInfo> registers)
    {
        foreach (RegisterInfo register in registers)
        {
            _values[register.Address] = (byte)(_chip.Doubts.AboutPowerUp(register)?.Majority ?? register.PowerUpValue);
        }
    }

    private RegisterInfo? Find(byte address)
    {
        if (!_registers.TryGetValue(address, out RegisterInfo? register))
        {
            string lack = _chip.Doubts.Registers is null ? "The part has no" : "The definition does not say that the part has";
            _chip.Rules.Breach(Rule.FeatureAddress, $"{lack} feature {address:X2}h.");
        }

        return register;
    }

    private void CheckValue(RegisterInfo register, byte value)
    {
        if ((value & register.ReservedMask) is var reserved and not 0)
        {
            _chip.Rules.Breach(
                Rule.FeatureReservedBits,
                $"{value:X2}h sets reserved {RegisterWords.NameOfBits(reserved)} of {_info.NameOfFeature(register.Address)}.",
                _chip.Doubts.About(register.Name));
        }

        foreach (BitField field in register.Fields)
        {
            if (field.Values.Count > 0 && !field.Values.Contains((byte)(value & field.Mask)))
            {
                _chip.Rules.Breach(
                    Rule.FeatureValue,
                    $"{field.Name} of {_info.NameOfFeature(register.Address)} has no value {field.ValueIn(value)}.",
                    _chip.Doubts.AboutField(register, field));
            }
        }
    }

    /// <summary>A freeze that lies outside the lock register holds its own bits too, until power is cycled.</summary>
    private int UnstuckBits(byte address) =>
        _info.Protection?.Freeze is { } freeze && freeze.Address == address && Holds(freeze) ? ~freeze.Mask : byte.MaxValue;

    private int UnfrozenBits(byte address, byte value)
    {
        ProtectionInfo protection = _info.Protection!;
        if (value == _values[address])
        {
            return 0;
        }

        if (Holds(protection.Freeze))
        {
            _chip.Rules.Warn(Rule.SolidProtectFinal, $"The write to {_info.NameOfFeature(address)} is ignored until power is cycled.");
            return 0;
        }

        if (Holds(protection.FreezeWithPin) && _chip.IsWriteProtected)
        {
            if (!Holds(_info.Spi?.QuadEnable))
            {
                _chip.Rules.Warn(Rule.LockRegisterFrozen, $"The write to {_info.NameOfFeature(address)} is ignored while WP# is low.");
                return 0;
            }

            _chip.Rules.Warn(Rule.QuadTakesPins, $"WP# does not freeze {_info.NameOfFeature(address)}: quad mode has made it a data lane.");
        }

        if (protection.WriteGate is not { } gate || Holds(gate))
        {
            return byte.MaxValue;
        }

        return gate.Address == address ? gate.Mask : 0;
    }
}
