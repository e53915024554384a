using NandGen.Description;

namespace NandGen.Driving.Plans;

/// <summary>Finds in a part's description the register bits that hold its modes.</summary>
internal static class ModeBits
{
    /// <summary>The bits that differ between OTP mode and the array, as they are in OTP mode.</summary>
    public static RegisterSetting? OtpSwitch(ChipInfo part)
    {
        RegisterSetting? enter = WrittenBy(part, CommandNames.EnterOtpMode);
        RegisterSetting? leave = WrittenBy(part, CommandNames.LeaveOtpMode);
        if (enter is null || leave is null)
        {
            return null;
        }

        int bits = enter.Mask & (enter.Value ^ leave.Value);
        return new RegisterSetting(enter.Address, (byte)bits, (byte)(enter.Value & bits));
    }

    /// <summary>The whole setting in which a program locks the OTP area.</summary>
    public static RegisterSetting? OtpLockMode(ChipInfo part) => WrittenBy(part, CommandNames.EnterOtpLockMode);

    /// <summary>The bits that ask for the OTP lock. On an SPI part they stay set once the area is locked.</summary>
    public static RegisterSetting? OtpLock(ChipInfo part)
    {
        RegisterSetting? locking = OtpLockMode(part);
        RegisterSetting? entering = WrittenBy(part, CommandNames.EnterOtpMode);
        if (locking is null || entering is null)
        {
            return null;
        }

        byte bits = (byte)(locking.Value & ~entering.Value);
        return bits == 0 ? null : new RegisterSetting(locking.Address, bits, bits);
    }

    /// <summary>The bits of a register that data is read or written wrongly without, should the chip forget them.</summary>
    public static byte ReliedOn(ChipInfo part, byte address)
    {
        // The lock register is rewritten by unlocking, and a write that it refuses is reported.
        int bits = 0;
        if (address != part.Protection?.Register)
        {
            foreach (RegisterSetting setting in part.StartUp)
            {
                bits |= MaskIn(address, setting);
            }
        }

        // These are read back where they are used.
        bits &= ~MaskIn(address, OtpSwitch(part));
        bits &= ~MaskIn(address, OtpLock(part));
        bits &= ~MaskIn(address, part.Spi?.TargetSelect);

        bits |= MaskIn(address, part.Ecc.Switch);
        bits |= MaskIn(address, part.Spi?.QuadEnable);
        if (RetryLevels.Of(part) is { } retry && retry.Address == address)
        {
            bits |= retry.Mask;
        }

        if (part.Bus == NandBusKind.Parallel && address == TimingMode.Feature)
        {
            bits |= TimingMode.FeatureMask;
        }

        return (byte)bits;
    }

    private static int MaskIn(byte address, RegisterSetting? setting) => setting?.Address == address ? setting.Mask : 0;

    private static RegisterSetting? WrittenBy(ChipInfo part, string command) => part.FindCommand(command)?.Writes;
}
