namespace NandGen;

/// <summary>The blocks that one of Linux's tables lists, which are those of one chip enable, and its two copies at their end.</summary>
internal sealed class LinuxTableArea(int firstBlock, int blocks)
{
    public int FirstBlock => firstBlock;

    public int Blocks => blocks;

    public int EndBlock => firstBlock + blocks;

    /// <summary>The blocks that may hold a copy, from the last down.</summary>
    public IEnumerable<int> Reserved => Enumerable.Range(1, LinuxBadBlockTable.ReservedBlocks).Select(back => EndBlock - back);

    /// <summary>The first block in which a copy was seen, readable or not.</summary>
    public int? SeenAt { get; private set; }

    public LinuxTableCopy? Main { get; set; }

    public LinuxTableCopy? Mirror { get; set; }

    public LinuxTableHeader Header { get; set; }

    public byte Version { get; set; }

    /// <summary>Whether the table is there and was read, or was made.</summary>
    public bool IsKnown { get; set; }

    /// <summary>Equal areas that together cover a chip.</summary>
    public static LinuxTableArea[] Divide(int blocks, int areas) =>
        [.. Enumerable.Range(0, areas).Select(index => new LinuxTableArea(index * (blocks / areas), blocks / areas))];

    public void Read(LinuxTablePages pages)
    {
        foreach (int block in Reserved)
        {
            if (LinuxTableCopy.Read(pages, block, blocks) is not { } copy)
            {
                continue;
            }

            SeenAt ??= block;
            if (copy.Codes is null)
            {
                continue;
            }

            // A block that failed may still hold an old copy.
            if (copy.IsMirror)
            {
                Mirror = Newer(Mirror, copy);
            }
            else
            {
                Main = Newer(Main, copy);
            }
        }

        if (Newer(Main, Mirror) is { } newest)
        {
            Header = newest.Header;
            Version = newest.Version ?? 0;
            IsKnown = true;
        }
    }

    /// <summary>Copies differ only after an update that was cut short, and then the newer may lack its last pages. So both count.</summary>
    public BlockState StateOf(int block)
    {
        int main = Main?.CodeOf(block - firstBlock) ?? LinuxTableCopy.Good;
        int mirror = Mirror?.CodeOf(block - firstBlock) ?? LinuxTableCopy.Good;
        return Math.Min(main, mirror) switch
        {
            LinuxTableCopy.Good => BlockState.Good,
            LinuxTableCopy.FactoryBad => BlockState.Marked,
            _ => BlockState.Unmarked,
        };
    }

    public IEnumerable<int> BadBlocks() => Enumerable.Range(firstBlock, blocks).Where(block => StateOf(block) != BlockState.Good);

    private static LinuxTableCopy? Newer(LinuxTableCopy? first, LinuxTableCopy? second) =>
        first is null || second?.IsNewerThan(first) == true ? second : first;
}
