namespace NandGen.Boards;

/// <summary>Whether a board's software moves blocks by a table at the chip's end, rather than skipping bad ones.</summary>
/// <param name="Physical">The device.</param>
/// <param name="Table">Its NMBM table, if it has a readable one.</param>
/// <param name="Fault">Why its blocks cannot be put in the board's order, or null if they can.</param>
internal sealed record Remapping(IPageDevice Physical, NmbmTable? Table, string? Fault)
{
    /// <summary>The tables lie in the last sixteenth of a chip, or in its last 80 blocks or so. A little more is searched.</summary>
    private const int SearchedShare = 8;
    private const int FewestSearched = 16;
    private const int MostSearched = 512;

    /// <summary>The device as its board sees it.</summary>
    public IPageDevice Logical => Table?.View(Physical) ?? Physical;

    /// <summary>Why the blocks in the chip's own order are not the board's data, or null if they are.</summary>
    public string? Doubt => Table is { MovesBlocks: true }
        ? "NMBM has moved blocks of this chip, so they are not in the order in which its board reads them. With --partitions they are."
        : Fault;

    /// <summary>A quick test of a block's first bytes.</summary>
    public static bool MayBeginTable(ReadOnlySpan<byte> data) =>
        data.StartsWith(NmbmSignature.Magic) || NmbmTable.BeginsIn(data) || IsBmt(data);

    public static Remapping Find(IPageDevice device)
    {
        int blocks = device.Device.Blocks;
        int lowest = Math.Max(1, blocks - Math.Clamp(blocks / SearchedShare, FewestSearched, MostSearched));
        byte[] page = new byte[device.Device.PageBytes];
        bool hasStrayTable = false;
        for (int block = blocks - 1; block >= lowest; block--)
        {
            bool isReadable = device.TryReadPage(block, 0, page, out _);
            bool maySign = !isReadable || page.AsSpan().StartsWith(NmbmSignature.Magic);
            if (maySign && !device.IsBadBlock(block) && NmbmSignature.Find(device, block) is { } signature)
            {
                return Load(device, signature, block);
            }

            if (IsBmt(page) && !device.IsBadBlock(block))
            {
                string fault = $"Block {block} holds a BMT, an older table of remapped blocks, which is not read. Where the chip has bad "
                    + "blocks, its data is not at the offsets that its board uses.";
                return new Remapping(device, null, fault);
            }

            hasStrayTable |= NmbmTable.BeginsIn(page);
        }

        string lostSignature = "The chip has tables of NMBM but no readable signature, so the order of its blocks is not known.";
        return new Remapping(device, null, hasStrayTable ? lostSignature : null);
    }

    /// <exception cref="InvalidDataException">The blocks cannot be put in the board's order.</exception>
    public IPageDevice RequireReadable() => Fault is null ? Logical : throw new InvalidDataException($"{Physical.Device.Name}: {Fault}");

    // Its name, then version 1 or 2.
    private static bool IsBmt(ReadOnlySpan<byte> page) => page.StartsWith("BMT\u0001"u8) || page.StartsWith("BMT\u0002"u8);

    private static Remapping Load(IPageDevice device, NmbmSignature signature, int block)
    {
        try
        {
            return new Remapping(device, NmbmTable.Load(device, signature, block), null);
        }
        catch (InvalidDataException damage)
        {
            return new Remapping(device, null, $"NMBM remaps this chip, but {damage.Message}, so the order of its blocks is not known.");
        }
    }
}
