using NandGen.Driving.Plans;

namespace NandGen.Driving.Operations;

/// <summary>Protection by commands that name the two ends of a range.</summary>
internal sealed class RangeLocks(Lifecycle lifecycle, DriverSteps steps, Replacements replaced) : LockOperations(lifecycle, steps, replaced)
{
    public override void UnlockAll()
    {
        using OperationScope scope = Lifecycle.Begin(Operation.UnlockAll);
        Action<int, int> unlockBlocks = Replaced.UnlockBlocks ?? UnlockBlocks;
        unlockBlocks(0, Part.Blocks - 1);
    }

    public override void UnlockBlocks(int first, int last) => SetRange(Operation.UnlockBlocks, first, last, areLocked: false);

    public override void LockBlocks(int first, int last) => SetRange(Operation.LockBlocks, first, last, areLocked: true);

    public override void LockAll()
    {
        using OperationScope scope = Lifecycle.Begin(Operation.LockAll);
        Steps.LockEveryBlock();
        Verify(0, Part.Blocks - 1, areLocked: true);
    }

    public override void Freeze()
    {
        using OperationScope scope = Lifecycle.Begin(Operation.FreezeLocks);
        RequireWriteProtectHigh();
        Steps.SolidLock();
        if (Ask(0) is not { Answers: true, IsFrozen: true })
        {
            throw Ignored();
        }
    }

    public override bool IsLocked(int block)
    {
        using OperationScope scope = Lifecycle.Begin(Operation.IsLocked);
        return Ask(block) is { Answers: true, IsLocked: true };
    }

    private void SetRange(Operation operation, int first, int last, bool areLocked)
    {
        using OperationScope scope = Lifecycle.Begin(operation);
        Steps.UnlockLower(first);
        Steps.UnlockUpper(last, invert: areLocked);
        Verify(first, last, areLocked);
    }

    private void RequireWriteProtectHigh()
    {
        ReplyBit isProtected = Steps.Plan.Status.IsWriteProtected;
        if (!isProtected.Exists)
        {
            return;
        }

        // A refused write leaves the same status bit low, and only a reset is sure to clear that.
        if (isProtected.In(Steps.ReadStatus()))
        {
            Steps.StartReset();
            Steps.Wait();
        }

        if (isProtected.In(Steps.ReadStatus()))
        {
            throw new NandProtectedException(Lifecycle.Guard.Context(), "WP# must be high for this. Raise it.");
        }
    }

    private LockReply Ask(int block)
    {
        byte reply = Steps.ReadBlockLock(block);
        bool isFrozen = LockBit("IsFrozen").In(reply);
        bool isNotFrozen = LockBit("IsNotFrozen").In(reply);
        return new LockReply(Answers: isFrozen != isNotFrozen, isFrozen, LockBit("IsLocked").In(reply));
    }

    private void Verify(int first, int last, bool areLocked)
    {
        LockReply reply = Ask(first);
        if (!reply.Answers)
        {
            // A chip that does not answer locks nothing, which is right only if nothing was to be locked.
            bool unlocksAll = !areLocked && last - first + 1 == Part.Blocks;
            if (!unlocksAll)
            {
                throw Ignored();
            }
        }
        else if (reply.IsFrozen)
        {
            RequireAlreadyAsAsked(first, last, areLocked);
        }
        else if (reply.IsLocked != areLocked || Ask(last).IsLocked != areLocked)
        {
            throw Ignored();
        }
    }

    // A frozen chip has ignored the commands, but may have been as asked already.
    private void RequireAlreadyAsAsked(int first, int last, bool areLocked)
    {
        for (int block = 0; block < Part.Blocks; block++)
        {
            bool isInRange = block >= first && block <= last;
            bool shouldBeLocked = isInRange ? areLocked : !areLocked;
            if (Ask(block).IsLocked != shouldBeLocked)
            {
                throw Frozen(isUntilPowerCycle: true);
            }
        }
    }

    private NandException Ignored()
    {
        string hint = Protection.NeedsEnablePin ? " It works only if the protection pin was high at power-up." : "";
        return new NandException(Lifecycle.Guard.Context(), $"the chip ignored the protection command.{hint}");
    }

    /// <summary>What the chip says of one block. One whose protection is not enabled gives no sound answer.</summary>
    private readonly record struct LockReply(bool Answers, bool IsFrozen, bool IsLocked);
}
