namespace NandGen.TestParts;

/// <summary>A device of only the six required members. Like Linux's, it keeps its own list of bad blocks, and a mark erases.</summary>
public sealed class MemoryDevice(int blocks = 64, int pagesPerBlock = 16, int pageBytes = 512) : IPageDevice
{
    private readonly byte[]?[][] _pages = [.. Enumerable.Range(0, blocks).Select(_ => new byte[]?[pagesPerBlock])];

    public PageDeviceInfo Device { get; } =
        new() { Name = "Memory", PageBytes = pageBytes, PagesPerBlock = pagesPerBlock, Blocks = blocks };

    public HashSet<int> Bad { get; } = [];

    /// <summary>The blocks whose programs and erases fail.</summary>
    public HashSet<int> Failing { get; } = [];

    public HashSet<(int Block, int Page)> Unreadable { get; } = [];

    public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result)
    {
        data.Fill(0xFF);
        _pages[block][page]?.CopyTo(data);
        result = default;
        return !Unreadable.Contains((block, page));
    }

    public void ProgramPage(int block, int page, ReadOnlySpan<byte> data)
    {
        if (Bad.Contains(block) || data.Length != pageBytes || _pages[block].Skip(page).Any(stored => stored is not null))
        {
            throw new InvalidOperationException($"Block {block} is bad, page {page} is out of turn, or the data is no page.");
        }

        _pages[block][page] = Failing.Contains(block) ? throw new NandProgramException(new("Memory", "Program", block)) : data.ToArray();
    }

    public void EraseBlock(int block)
    {
        if (Bad.Contains(block))
        {
            throw new NandBadBlockException(new("Memory", "Erase", block));
        }

        _pages[block] = Failing.Contains(block) ? throw new NandEraseException(new("Memory", "Erase", block)) : new byte[]?[pagesPerBlock];
        Unreadable.RemoveWhere(page => page.Block == block);
    }

    public bool IsBadBlock(int block) => Bad.Contains(block);

    public void MarkBadBlock(int block)
    {
        Array.Clear(_pages[block]);
        Bad.Add(block);
    }
}
