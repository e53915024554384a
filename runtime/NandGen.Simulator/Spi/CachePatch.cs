namespace NandGen.Simulation;

/// <summary>
/// Follows the random loads into one plane's cache, to tell a patch of the page there from a whole new page. Some hosts load every
/// page with the random load, in any number of pieces.
/// </summary>
internal sealed class CachePatch(ChipInfo info)
{
    /// <summary>FFh in each column that no longer depends on what the cache held before.</summary>
    private readonly byte[] _remains = new byte[info.RawPageBytes];

    /// <summary>The plane that the loads go to, or <see langword="null"/> if there has been none.</summary>
    public int? Plane { get; private set; }

    public Span<byte> Remains => _remains;

    public void Begin(int plane, ReadOnlySpan<byte> cache)
    {
        Plane = plane;

        // A host may know a smaller spare than the chip has. Erased bytes that it leaves there program nothing.
        _remains.AsSpan(0, info.PageBytes).Clear();
        cache[info.PageBytes..].CopyTo(_remains.AsSpan(info.PageBytes));
    }

    public void End() => Plane = null;
}
