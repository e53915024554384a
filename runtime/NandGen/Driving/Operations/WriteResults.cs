using NandGen.Driving.Access;
using NandGen.Driving.Plans;

namespace NandGen.Driving.Operations;

/// <summary>Tells from the status of a program or erase whether it worked, failed, or was refused.</summary>
internal sealed class WriteResults(DriverSteps steps, ArrayAccess array, LockOperations locks)
{
    private readonly DriverGuard _guard = steps.StateGuard;
    private readonly ChipInfo _part = steps.Plan.Part;

    public void CheckProgram(byte status, Place page)
    {
        if (IsRefused(status, array.ProgramFailed, page.Block))
        {
            throw Refusal(_guard.At(page, status));
        }

        if (array.ProgramFailed.In(status))
        {
            throw new NandProgramException(_guard.At(page, status));
        }
    }

    public void CheckErase(byte status, int block)
    {
        if (IsRefused(status, array.EraseFailed, block))
        {
            throw Refusal(_guard.At(block, status));
        }

        if (array.EraseFailed.In(status))
        {
            throw new NandEraseException(_guard.At(block, status));
        }
    }

    /// <summary>A refusal need not set the fail bit, and a locked block must never be taken for a bad one.</summary>
    public bool IsRefused(byte status, ReplyBit failed, int block)
    {
        if (steps.Plan.Status.IsWriteProtected.In(status))
        {
            return true;
        }

        // A part that locks by a register reports a refusal as a failure.
        return _part.Protection?.Register is not null && failed.In(status) && locks.IsLockedAsReplaced(block);
    }

    public NandProtectedException Refusal(NandContext context)
    {
        if (_part.Protection is null)
        {
            return new NandProtectedException(context, "the chip is write-protected. Raise WP#.");
        }

        if (_part.Bus == NandBusKind.Spi)
        {
            return new NandProtectedException(context, "the block is locked. Unlock it first; UnlockAll unlocks every block.");
        }

        return new NandProtectedException(context, "the block is locked or WP# is low. Call UnlockAll, or raise WP#.");
    }
}
