using NandGen.Description;
using NandGen.Driving.Plans;

namespace NandGen.Driving.Operations;

/// <summary>Block protection. This class is a part that has none; each subclass is one scheme.</summary>
internal class LockOperations(Lifecycle lifecycle, DriverSteps steps, Replacements replaced)
{
    public bool HasLocks => Steps.Plan.Can(NandAbilities.IsLocked);

    protected Lifecycle Lifecycle => lifecycle;

    protected DriverSteps Steps => steps;

    protected Replacements Replaced => replaced;

    protected ChipInfo Part => steps.Plan.Part;

    protected ProtectionInfo Protection => Part.Protection!;

    /// <summary>Whether a block is locked: by the user's <c>IsLocked</c> if there is one.</summary>
    public bool IsLockedAsReplaced(int block) => replaced.IsLocked?.Invoke(block) ?? IsLocked(block);

    public virtual void UnlockAll()
    {
        // Nothing is locked.
    }

    public virtual bool IsLocked(int block) => throw new NotSupportedException();

    public virtual void LockAll() => throw new NotSupportedException();

    public virtual void LockBlocks(int first, int last) => throw new NotSupportedException();

    public virtual void UnlockBlocks(int first, int last) => throw new NotSupportedException();

    public virtual void SetBlockLock(int block, bool isLocked) => throw new NotSupportedException();

    public virtual void Freeze() => throw new NotSupportedException();

    protected ReplyBit LockBit(string name) => ReplyBit.Named(name, Part.FindCommand(CommandNames.ReadBlockLock)?.ReplyFields ?? []);

    protected NandProtectedException Frozen(bool isUntilPowerCycle)
    {
        string why = isUntilPowerCycle ? "It is frozen until power is cycled." : "It may be frozen while WP# is low.";
        return new NandProtectedException(lifecycle.Guard.Context(), $"the chip kept its protection as it was. {why}");
    }
}
