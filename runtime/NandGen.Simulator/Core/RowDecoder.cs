using System.Numerics;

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
internal sealed class RowDecoder(ChipInfo info, RuleBook rules, Doubts doubts)
{
    private readonly int _rowBits =
        info.Address.PageBits + info.Address.BlockBits + BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)info.Dies));

    public int BlocksPerTarget { get; } = info.Blocks / info.Targets;

    public int DieOf(Row row) => Math.Max(row.Block, 0) / info.BlocksPerDie;

    public int PlaneOf(Row row) => Math.Max(row.Block, 0) % info.Planes;

    /// <summary>The page after this one, or <see langword="null"/> after a target's last.</summary>
    public Row? NextInTarget(Row row)
    {
        if (row.Page + 1 < info.PagesPerBlock)
        {
            return row with { Page = row.Page + 1 };
        }

        return (row.Block + 1) % BlocksPerTarget == 0 ? null : new Row(row.Block + 1, 0);
    }

    public int PageBitsOf(ulong address) => (int)(address & ((1UL << info.Address.PageBits) - 1));

    public bool HasBlock(ulong address) => BlockInDie(address) < (ulong)info.BlocksPerDie && Die(address) < (ulong)info.Dies;

    /// <summary>Whether the row is a block's once the bits that the chip does not decode are left out.</summary>
    public bool ReachesBlock(ulong address) => HasBlock(address & ((1UL << _rowBits) - 1));

    /// <summary>The block that a row names. One past the end wraps round, as on a chip that ignores the upper bits.</summary>
    public int DecodeBlock(ulong address, int target = 0)
    {
        int die = (int)(Die(address) % (ulong)info.Dies);
        int block = (target * BlocksPerTarget) + (die * info.BlocksPerDie) + (int)(BlockInDie(address) % (ulong)info.BlocksPerDie);
        if (!HasBlock(address))
        {
            ReportRow(address, target, block);
        }

        return block;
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

    /// <summary>An SPI row of the OTP area, less the dummy bits that a host has filled.</summary>
    public ulong WithoutFiller(ulong address, int target)
    {
        if (!HasFiller(address, target))
        {
            return address;
        }

        rules.Tolerate(Rule.BlockRange, $"Row {address:X6}h sets bits above a die's rows, which are ignored.", doubts.Address);
        return address & ((1UL << _rowBits) - 1);
    }

    // A host means the row that it reaches if the upper bits are the selected die's number or all ones. Any other has miscounted.
    private bool HasFiller(ulong address, int target)
    {
        ulong upperBits = address >> _rowBits;
        ulong allOnes = ((1UL << (8 * info.Address.RowCycles)) - 1) >> _rowBits;
        return upperBits != 0 && (upperBits == (ulong)target || upperBits == allOnes);
    }

    private void ReportRow(ulong address, int target, int block)
    {
        if (!ReachesBlock(address) || !HasFiller(address, target))
        {
            rules.Breach(Rule.BlockRange, $"Row {address:X6}h names no block of the part's {info.Blocks}.");
            return;
        }

        // On SPI they are dummy bits. A parallel part's datasheet asks for them to be low.
        string message = $"Row {address:X6}h sets bits above a die's rows. Without them it is in block {block}.";
        if (info.Bus == NandBusKind.Spi)
        {
            rules.Tolerate(Rule.BlockRange, message, doubts.Address);
        }
        else
        {
            rules.Breach(Rule.BlockRange, message, doubts.Address);
        }
    }

    private ulong BlockInDie(ulong address) => (address >> info.Address.PageBits) & ((1UL << info.Address.BlockBits) - 1);

    private ulong Die(ulong address) => address >> (info.Address.PageBits + info.Address.BlockBits);
}
