using NandGen.Description;
using static NandGen.CommandNames;

namespace NandGen.Driving.Plans;

/// <summary>Works out from a part's description which of the optional operations it has.</summary>
internal static class PartAbilities
{
    public static NandAbilities Of(ChipInfo part)
    {
        NandAbilities abilities = NandAbilities.EccSectors | NandAbilities.ContactCheck | NandAbilities.WholeSpare;
        if (part.ParameterPage is not null)
        {
            abilities |= NandAbilities.ParameterPage;
        }

        if (part.UniqueId is { } id && (id.OtpPage is not null || Has(part, ReadUniqueIdBytes) || Has(part, StartReadUniqueId)))
        {
            abilities |= NandAbilities.UniqueId;
        }

        if (part.Bus == NandBusKind.Parallel && part.Planes > 1 && Has(part, ConfirmPlaneProgram, ConfirmPlaneErase))
        {
            abilities |= NandAbilities.TwoPlanes;
        }

        if (part.Protection is { } protection)
        {
            abilities |= protection.Register is null ? OfLockCommands(part) : OfLockRegister(part, protection);
        }

        return abilities | OfOtp(part);
    }

    private static NandAbilities OfOtp(ChipInfo part)
    {
        if (part.Otp is null)
        {
            return NandAbilities.None;
        }

        if (!Has(part, StartOtpLock, EnterOtpLockMode))
        {
            return NandAbilities.Otp;
        }

        bool showsLock = part.Bus == NandBusKind.Spi && ModeBits.OtpLock(part) is not null;
        return NandAbilities.Otp | NandAbilities.LockOtp | (showsLock ? NandAbilities.IsOtpLocked : NandAbilities.None);
    }

    private static NandAbilities OfLockRegister(ChipInfo part, ProtectionInfo table)
    {
        NandAbilities abilities = NandAbilities.IsLocked;
        if (table.Ranges.Any(range => range.BlockCount > 0))
        {
            abilities |= NandAbilities.LockBlocks;
        }

        if (table.Ranges.Any(range => range.BlockCount == part.Blocks))
        {
            abilities |= NandAbilities.LockAll;
        }

        if (table.Freeze is not null)
        {
            abilities |= NandAbilities.FreezeLocks;
        }

        if (table.PerBlockLocks is not null && Has(part, StartUnlockAll, StartLockBlock, StartUnlockBlock, ReadBlockLock))
        {
            abilities |= NandAbilities.PerBlockLocks;
        }

        return abilities;
    }

    private static NandAbilities OfLockCommands(ChipInfo part)
    {
        if (!Has(part, UnlockLower, UnlockUpper, ReadBlockLock))
        {
            return NandAbilities.None;
        }

        NandAbilities abilities = NandAbilities.IsLocked | NandAbilities.LockBlocks | NandAbilities.UnlockBlocks;
        if (Has(part, LockEveryBlock))
        {
            abilities |= NandAbilities.LockAll;
        }

        if (Has(part, SolidLock))
        {
            abilities |= NandAbilities.FreezeLocks;
        }

        return abilities;
    }

    private static bool Has(ChipInfo part, params string[] commands) => commands.All(name => part.FindCommand(name) is not null);
}
