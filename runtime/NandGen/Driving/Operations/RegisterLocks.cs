using NandGen.Description;
using NandGen.Driving.Plans;
using NandGen.Driving.Steps;

namespace NandGen.Driving.Operations;

/// <summary>Protection by a register whose value picks a row of a table, and on some parts by one lock for each block instead.</summary>
internal sealed class RegisterLocks(Lifecycle lifecycle, DriverSteps steps, Replacements replaced, byte register)
    : LockOperations(lifecycle, steps, replaced)
{
    private Features Features => Steps.Features;

    public override void UnlockAll()
    {
        using OperationScope scope = Lifecycle.Begin(Operation.UnlockAll);
        foreach (int _ in Features.EachTarget())
        {
            foreach (RegisterSetting setting in Protection.Unlock)
            {
                Features.Apply(setting);
            }

            if (UsesPerBlockLocks())
            {
                Steps.StartUnlockAll();
                Steps.Wait();
            }
            else
            {
                RequireNothingLocked();
            }
        }
    }

    public override bool IsLocked(int block)
    {
        using OperationScope scope = Lifecycle.Begin(Operation.IsLocked);
        Features.UseTargetOf(block);
        if (UsesPerBlockLocks())
        {
            return LockBit("IsLocked").In(Steps.ReadBlockLock(block));
        }

        return Protection.Locks(Features.Read(register), block);
    }

    public override void LockAll()
    {
        using OperationScope scope = Lifecycle.Begin(Operation.LockAll);
        if (Steps.Plan.Has(CommandNames.StartLockAll) && UsesPerBlockLocks())
        {
            Steps.StartLockAll();
            Steps.Wait();
            return;
        }

        Action<int, int> lockBlocks = Replaced.LockBlocks ?? LockBlocks;
        lockBlocks(0, Part.Blocks - 1);
    }

    public override void LockBlocks(int first, int last)
    {
        using OperationScope scope = Lifecycle.Begin(Operation.LockBlocks);
        if (UsesPerBlockLocks())
        {
            Steps.StartUnlockAll();
            Steps.Wait();
            for (int block = first; block <= last; block++)
            {
                Steps.StartLockBlock(block);
                Steps.Wait();
            }

            return;
        }

        byte locks = Replaced.LockBitsFor?.Invoke(first, last) ?? Protection.FindRange(first, last).Value;
        if (Protection.WriteGate is { } gate)
        {
            Features.Apply(gate);
        }

        Features.Write(register, Protection.RangeMask, locks);
        if ((Features.Read(register) & Protection.RangeMask) != locks)
        {
            throw Frozen(IsFrozenUntilPowerCycle());
        }
    }

    public override void SetBlockLock(int block, bool isLocked)
    {
        using OperationScope scope = Lifecycle.Begin(isLocked ? Operation.LockBlock : Operation.UnlockBlock);
        Features.UseTargetOf(block);
        if (!UsesPerBlockLocks())
        {
            throw Lifecycle.Guard.Refusal(
                "lock-scheme-select", "per-block locks are off, so this would have no effect", "switch them on in the chip's register");
        }

        if (isLocked)
        {
            Steps.StartLockBlock(block);
        }
        else
        {
            Steps.StartUnlockBlock(block);
        }

        Steps.Wait();
    }

    public override void Freeze()
    {
        using OperationScope scope = Lifecycle.Begin(Operation.FreezeLocks);
        foreach (int _ in Features.EachTarget())
        {
            RegisterSetting freeze = Protection.Freeze!;
            byte written = Features.ApplyForGood(freeze);
            byte shown = Features.ReadSurely(freeze.Address);
            if (!ShowsFreeze(shown, freeze))
            {
                throw new NandProtectedException(
                    Lifecycle.Guard.Context(), "the chip has not frozen its locks. WP# may be low, or this chip may lack the means.");
            }

            if (freeze.Address == register && ((shown ^ written) & Protection.RangeMask) != 0)
            {
                throw Lifecycle.Guard.LostContact("the chip has frozen other locks than it had, so it has misheard a command.");
            }
        }
    }

    // Idle data lines would show every bit as set.
    private static bool ShowsFreeze(byte value, RegisterSetting freeze) => value != byte.MaxValue && (value & freeze.Mask) == freeze.Value;

    private void RequireNothingLocked()
    {
        // Without a row that locks nothing, the table cannot tell whether it has worked.
        ProtectionRange[] openRows = [.. Protection.Ranges.Where(range => range.BlockCount == 0)];
        if (openRows.Length == 0)
        {
            return;
        }

        byte locks = Features.Read(register);
        if (!openRows.Any(row => (locks & row.Mask) == row.Value))
        {
            throw Frozen(IsFrozenUntilPowerCycle());
        }
    }

    private bool IsFrozenUntilPowerCycle() => Protection.Freeze is { } freeze && ShowsFreeze(Features.Read(freeze.Address), freeze);

    private bool UsesPerBlockLocks() =>
        Steps.Plan.Can(NandAbilities.PerBlockLocks) && Features.Holds(Protection.PerBlockLocks!);
}
