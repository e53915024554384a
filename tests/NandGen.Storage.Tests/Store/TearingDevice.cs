namespace NandGen.Storage.Tests;

/// <summary>
/// A fast device in memory whose supply can fail in a program or erase, which tears it. It objects to two threads at once.
/// </summary>
internal sealed class TearingDevice(int blocks = 64, int pagesPerBlock = 16, int pageBytes = 512, int seed = 0) : IPageDevice
{
    private readonly Page?[][] _pages = [.. Enumerable.Range(0, blocks).Select(_ => new Page?[pagesPerBlock])];
    private readonly HashSet<int> _bad = [];
    private readonly Random _random = new(seed);
    private long _writesToCut = long.MaxValue;
    private int _callers;

    public PageDeviceInfo Device { get; } =
        new() { Name = "Tearing", PageBytes = pageBytes, PagesPerBlock = pagesPerBlock, Blocks = blocks };

    public long Reads { get; private set; }

    public long Programs { get; private set; }

    public long Erases { get; private set; }

    public bool IsOff { get; private set; }

    /// <summary>Runs before each program, so that a test can hold the device up.</summary>
    public Action? BeforeProgram { get; set; }

    /// <summary>Whether the next block to be erased fails, then and ever after.</summary>
    public bool WearsOutABlock { get; set; }

    public int? WornBlock { get; private set; }

    /// <summary>Lets so many programs and erases pass, and tears the next.</summary>
    public void CutAfter(long writes) => _writesToCut = writes;

    public void PowerUp()
    {
        IsOff = false;
        _writesToCut = long.MaxValue;
    }

    /// <summary>Makes pages that hold some bytes unreadable, and returns their number.</summary>
    public int Spoil(byte[] bytes, int most = int.MaxValue)
    {
        Page[] pages = [.. _pages.SelectMany(block => block).OfType<Page>().Where(page => page.Holds(bytes)).Take(most)];
        Array.ForEach(pages, page => page.ReadsLeft = 0);
        return pages.Length;
    }

    public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result)
    {
        using Call call = Enter();
        Reads++;
        Page? stored = _pages[block][page];
        bool isReadable = stored is null || stored.ReadsLeft-- > 0;
        data.Fill(isReadable ? (byte)0xFF : (byte)0x5A);
        if (isReadable)
        {
            stored?.Data.CopyTo(data);
        }

        result = isReadable ? default : EccResult.Uncorrectable;
        return isReadable;
    }

    public void ProgramPage(int block, int page, ReadOnlySpan<byte> data)
    {
        using Call call = Enter();
        BeforeProgram?.Invoke();
        Assert.True(Array.FindLastIndex(_pages[block], stored => stored is not null) < page, "A page is programmed out of turn.");
        Programs++;
        _pages[block][page] = new Page(data.ToArray());
        if (IsCut())
        {
            _pages[block][page] = Torn(data.ToArray());
            throw Off();
        }
    }

    public void EraseBlock(int block)
    {
        using Call call = Enter();
        WornBlock ??= WearsOutABlock ? block : null;
        if (block == WornBlock)
        {
            throw new NandEraseException(new NandContext(Device.Name, nameof(EraseBlock), block));
        }

        Erases++;
        if (IsCut())
        {
            _pages[block] = [.. _pages[block].Select(stored => stored is null ? null : Torn(stored.Data))];
            throw Off();
        }

        Array.Clear(_pages[block]);
    }

    public bool IsBadBlock(int block)
    {
        using Call call = Enter();
        return _bad.Contains(block);
    }

    public void MarkBadBlock(int block)
    {
        using Call call = Enter();
        _bad.Add(block);
    }

    private static IOException Off() => new("The supply has failed.");

    private bool IsCut() => IsOff = _writesToCut-- == 0;

    /// <summary>A torn page is whole, seems erased, cannot be read, reads well only at first, or has only its first half.</summary>
    private Page Torn(byte[] data) => _random.Next(5) switch
    {
        0 => new Page(data),
        1 => new Page([]),
        2 => new Page(data) { ReadsLeft = 0 },
        3 => new Page(data) { ReadsLeft = _random.Next(1, 6) },
        _ => new Page(data[..(data.Length / 2)]),
    };

    private Call Enter()
    {
        if (IsOff)
        {
            throw Off();
        }

        Assert.True(Interlocked.Increment(ref _callers) == 1, "Two threads use the device at once.");
        return new Call(this);
    }

    private readonly struct Call(TearingDevice device) : IDisposable
    {
        public void Dispose() => Interlocked.Decrement(ref device._callers);
    }

    private sealed class Page(byte[] data)
    {
        public byte[] Data => data;

        public long ReadsLeft { get; set; } = long.MaxValue;

        public bool Holds(byte[] bytes) => ReadsLeft > 0 && data.AsSpan().IndexOf(bytes) >= 0;
    }
}
