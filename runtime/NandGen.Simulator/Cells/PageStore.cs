namespace NandGen.Simulation;

/// <summary>Keeps pages by their running number. A stored page is its data, its spare, and any parity that the bus never sees.</summary>
internal interface IPageStore
{
    void Read(long index, Span<byte> cells);

    void Write(long index, ReadOnlySpan<byte> cells);
}

/// <summary>Keeps only the pages that are not erased.</summary>
internal sealed class MemoryPageStore : IPageStore
{
    // A page is replaced and never changed, so copies of the store can share it.
    private readonly Dictionary<long, byte[]> _pages;

    public MemoryPageStore() => _pages = [];

    public MemoryPageStore(MemoryPageStore original) => _pages = new(original._pages);

    public void Read(long index, Span<byte> cells) => Bytes.CopyPadded(_pages.GetValueOrDefault(index), 0, cells);

    public void Write(long index, ReadOnlySpan<byte> cells)
    {
        if (Bytes.AreErased(cells))
        {
            _pages.Remove(index);
        }
        else
        {
            _pages[index] = cells.ToArray();
        }
    }
}
