namespace NandGen.Simulation;

/// <summary>A page of the whole part, or of its OTP area.</summary>
internal readonly record struct Row(int Block, int Page)
{
    public const int OtpBlock = -1;

    public bool IsOtp => Block == OtpBlock;

    public static Row Checked(ChipInfo info, int block, int page)
    {
        Require.Below(block, info.Blocks);
        Require.Below(page, info.PagesPerBlock);
        return new Row(block, page);
    }

    public override string ToString() => IsOtp ? $"OTP page {Page}" : $"block {Block}, page {Page}";
}

/// <summary>Turns row addresses into pages.</summary>
internal sealed class RowDecoder(ChipInfo info, RuleBook rules)
{
    public int BlocksPerTarget { get; } = info.Blocks / info.Targets;

    public int DieOf(Row row) => Math.Max(row.Block, 0) / info.BlocksPerDie;

    public int PlaneOf(Row row) => Math.Max(row.Block, 0) % info.Planes;

    public int PageBitsOf(ulong address) => (int)(address & ((1UL << info.Address.PageBits) - 1));

    public bool HasBlock(ulong address) => BlockInDie(address) < (ulong)info.BlocksPerDie && Die(address) < (ulong)info.Dies;

    /// <summary>The block that a row names. With the range rule relaxed, one past the end wraps round.</summary>
    public int DecodeBlock(ulong address, int target = 0)
    {
        if (!HasBlock(address))
        {
            rules.Breach(Rule.BlockRange, $"Row {address:X6}h names no block of the part's {info.Blocks}.");
        }

        int die = (int)(Die(address) % (ulong)info.Dies);
        return (target * BlocksPerTarget) + (die * info.BlocksPerDie) + (int)(BlockInDie(address) % (ulong)info.BlocksPerDie);
    }

    public Row DecodePage(ulong address, int target = 0)
    {
        int page = PageBitsOf(address);
        if (page >= info.PagesPerBlock)
        {
            rules.Breach(Rule.PageRange, $"Row {address:X6}h names page {page}, but a block has {info.PagesPerBlock}.");
        }

        return new Row(DecodeBlock(address, target), page % info.PagesPerBlock);
    }

    public Row DecodeErase(ulong address, int target = 0)
    {
        if (PageBitsOf(address) != 0)
        {
            rules.Breach(Rule.ErasePageBits, $"The erase of row {address:X6}h has page bits set. It erases the whole block.");
        }

        return new Row(DecodeBlock(address, target), 0);
    }

    private ulong BlockInDie(ulong address) => (address >> info.Address.PageBits) & ((1UL << info.Address.BlockBits) - 1);

    private ulong Die(ulong address) => address >> (info.Address.PageBits + info.Address.BlockBits);
}
