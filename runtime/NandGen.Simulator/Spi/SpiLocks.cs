namespace NandGen.Simulation;

/// <summary>One target's protection: the range that its register chooses, or in its place a lock for each block.</summary>
internal sealed class SpiLocks(Chip chip, FeatureRegisters features, int target)
{
    private readonly bool[] _isLocked = new bool[chip.Rows.BlocksPerTarget];

    /// <summary>Whether the protection table counts blocks within a target rather than the whole part.</summary>
    private readonly bool _rangesArePerTarget =
        chip.Info.Protection?.Ranges.All(range => range.FirstBlock + range.BlockCount <= chip.Rows.BlocksPerTarget) ?? false;

    private bool UsesBlockLocks => features.Holds(chip.Info.Protection?.PerBlockLocks);

    public void LockAll() => _isLocked.AsSpan().Fill(true);

    public bool Refuses(int block)
    {
        int blockInTarget = block - (target * _isLocked.Length);
        int blockInTable = _rangesArePerTarget ? blockInTarget : block;
        bool isLocked = UsesBlockLocks ? _isLocked[blockInTarget] : features.Locks(blockInTable);
        if (isLocked)
        {
            chip.Rules.Warn(Rule.BlockLocked, $"The write is refused, since block {block} is locked.");
        }
        else if (!UsesBlockLocks && features.MayLock(blockInTable))
        {
            string register = chip.Info.NameOfFeature(chip.Info.Protection!.Register!.Value);
            chip.Rules.Warn(Rule.BlockLocked, $"Block {block} is written, though {register} may lock it.", chip.Doubts.LockBits);
        }

        return isLocked;
    }

    public byte Query(SpiForm form, uint address) =>
        (byte)form.Command.ReplyFields.Find("IsLocked").Encode(_isLocked[BlockOf(form, address)]);

    public void Change(SpiForm form, uint address)
    {
        bool isGlobal = form.Role is SpiRole.StartLockAll or SpiRole.StartUnlockAll;
        Span<bool> locks = isGlobal ? _isLocked : _isLocked.AsSpan(BlockOf(form, address), 1);
        if (!UsesBlockLocks)
        {
            chip.Rules.Warn(Rule.LockSchemeSelect, "A block's own lock is changed, but the ranges of the lock register are in force.");
        }

        locks.Fill(form.Role is SpiRole.StartLockAll or SpiRole.StartLockBlock);
    }

    private int BlockOf(SpiForm form, uint address)
    {
        if (form.BlockShift is not int shift)
        {
            return chip.Rows.DecodeBlock(address);
        }

        uint block = address >> shift;
        if (block >= _isLocked.Length)
        {
            chip.Rules.Breach(Rule.LockAddressFormat, $"{address:X6}h is not a block's number shifted left by {shift}.");
        }
        else if (block << shift != address)
        {
            chip.Rules.Tolerate(
                Rule.LockAddressFormat, $"{address:X6}h names block {block}: it is no row address, and its last {shift} bits are dummies.");
        }

        return (int)(block % _isLocked.Length);
    }
}
