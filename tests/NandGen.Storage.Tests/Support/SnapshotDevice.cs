namespace NandGen.Storage.Tests;

/// <summary>How the pages read that a program or erase has touched, when it was cut short or has failed.</summary>
internal enum Tear
{
    /// <summary>With the new page's data, or after an erase with the old data.</summary>
    Good,
    Bad,

    /// <summary>As erased, though they cannot be programmed.</summary>
    Blank,

    /// <summary>Good at the first read, and bad from then on.</summary>
    GoodOnce,

    /// <summary>Good until the supply fails again, and bad from then on.</summary>
    GoodForOneBoot,
}

/// <summary>A program, an erase or a mark.</summary>
internal sealed record WriteStep(int Block, byte[]? Data = null, bool IsMark = false)
{
    public override string ToString() => (IsMark, Data) switch
    {
        (true, _) => $"mark {Block}",
        (_, null) => $"erase {Block}",
        _ => $"program {Block}{(Data.AsSpan().StartsWith("NGvl"u8) ? " (log)" : "")}",
    };
}

/// <summary>A small device in memory that shares no code with the simulator, and can be copied as any cut would leave it.</summary>
internal sealed class SnapshotDevice : IPageDevice
{
    private const int NotErased = -1;

    private readonly Page[] _pages;
    private readonly Block[] _blocks;

    public SnapshotDevice(int blocks, int pagesPerBlock = 8, int pageBytes = 512)
    {
        Device = new() { Name = "Snapshot", Blocks = blocks, PagesPerBlock = pagesPerBlock, PageBytes = pageBytes };
        _pages = new Page[blocks * pagesPerBlock];
        _blocks = new Block[blocks];
    }

    private SnapshotDevice(SnapshotDevice original)
    {
        Device = original.Device;
        _pages = [.. original._pages];
        _blocks = [.. original._blocks];
    }

    public PageDeviceInfo Device { get; }

    /// <summary>Is told of each write before it happens, and returns how it fails, if it does. A block that has failed stays so.</summary>
    public Func<WriteStep, Tear?>? BeforeWrite { get; set; }

    /// <summary>Whether every program and erase is refused. A copy begins without this fault and the three below.</summary>
    public bool IsLocked { get; set; }

    /// <summary>Whether every erase fails, through no fault of its block.</summary>
    public bool IsSagging { get; set; }

    /// <summary>Whether the next program seems to succeed, but leaves a page that fails ECC.</summary>
    public bool GarblesNextProgram { get; set; }

    /// <summary>Whether every read comes near the ECC's limit.</summary>
    public bool IsFading { get; set; }

    public int Programs { get; private set; }

    public int Erases { get; private set; }

    public bool HasFailed(int block) => _blocks[block].HasFailed;

    public SnapshotDevice Copy() => new(this);

    /// <summary>A copy as it is after the supply has failed between two writes.</summary>
    public SnapshotDevice AfterCut()
    {
        var copy = new SnapshotDevice(this);
        foreach (ref Page page in copy._pages.AsSpan())
        {
            if (page.Tear == Tear.GoodForOneBoot)
            {
                page.Tear = Tear.Bad;
            }
        }

        return copy;
    }

    /// <summary>A copy as it is after the supply has failed in a write.</summary>
    public SnapshotDevice AfterCut(WriteStep step, Tear tear)
    {
        SnapshotDevice copy = AfterCut();
        copy.Leave(step, tear);
        return copy;
    }

    /// <summary>Writes a backup over all blocks but the marked ones.</summary>
    public void Restore(SnapshotDevice backup)
    {
        foreach (int block in Enumerable.Range(0, _blocks.Length).Where(block => !IsBadBlock(block)))
        {
            backup.PagesOf(block).CopyTo(PagesOf(block));
            _blocks[block] = backup._blocks[block];
        }
    }

    /// <summary>Makes the first block of every segment of the log read as erased.</summary>
    public void LoseFirstCopies()
    {
        for (int block = 0; block < _blocks.Length; block++)
        {
            byte[]? first = PagesOf(block)[0].Data;
            if (first.AsSpan().StartsWith("NGvl"u8) && !IsSecondCopy(first!, block))
            {
                Leave(new WriteStep(block), Tear.Blank);
            }
        }
    }

    /// <summary>Spoils every copy of the pages that hold something.</summary>
    public void Spoil(Func<byte[], bool> isChosen)
    {
        foreach (ref Page page in _pages.AsSpan())
        {
            if (page.Data is not null && isChosen(page.Data))
            {
                page.Tear = Tear.Bad;
            }
        }
    }

    public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result)
    {
        result = new EccResult { ShouldRewrite = IsFading };
        ref Page stored = ref PagesOf(block)[page];
        if (stored.Tear == Tear.Bad)
        {
            data.Fill(0x5A);
            return false;
        }

        if (stored.Data is null || stored.Tear == Tear.Blank)
        {
            data.Fill(0xFF);
        }
        else
        {
            stored.Data.CopyTo(data);
        }

        if (stored.Tear == Tear.GoodOnce)
        {
            stored.Tear = Tear.Bad;
        }

        return true;
    }

    public void ProgramPage(int block, int page, ReadOnlySpan<byte> data)
    {
        if (_blocks[block].IsMarked || page != _blocks[block].NextPage)
        {
            throw new InvalidOperationException($"Page {page} of block {block} is programmed out of turn, or after a torn write.");
        }

        var step = new WriteStep(block, data.ToArray());
        if (Fails(step))
        {
            throw new NandProgramException(new(Device.Name, "Program", block, page));
        }

        Programs++;
        PagesOf(block)[_blocks[block].NextPage++] = new Page(step.Data, GarblesNextProgram ? Tear.Bad : Tear.Good);
        GarblesNextProgram = false;
    }

    public void EraseBlock(int block)
    {
        if (_blocks[block].IsMarked)
        {
            throw new NandBadBlockException(new(Device.Name, "Erase", block));
        }

        if (Fails(new WriteStep(block)))
        {
            throw new NandEraseException(new(Device.Name, "Erase", block));
        }

        Erases++;
        PagesOf(block).Clear();
        _blocks[block].NextPage = 0;
    }

    public bool IsBadBlock(int block) => _blocks[block].IsMarked;

    /// <summary>A mark leaves the block's pages as they are, as it does on a chip.</summary>
    public void MarkBadBlock(int block)
    {
        BeforeWrite?.Invoke(new WriteStep(block, IsMark: true));
        _blocks[block].IsMarked = true;
    }

    // Format 1 has no flag for it, and its files are used from block 0 on.
    private static bool IsSecondCopy(byte[] record, int block) => record[8] == 1 ? record[26] == block : (record[9] & 8) != 0;

    private Span<Page> PagesOf(int block) => _pages.AsSpan(block * Device.PagesPerBlock, Device.PagesPerBlock);

    private bool Fails(WriteStep step)
    {
        if (IsLocked)
        {
            throw new NandProtectedException(new(Device.Name, "Write", step.Block), "the device is locked.");
        }

        Tear? tear = BeforeWrite?.Invoke(step);
        _blocks[step.Block].HasFailed |= tear is not null;
        if (!HasFailed(step.Block) && !(IsSagging && step.Data is null))
        {
            return false;
        }

        Leave(step, tear ?? Tear.Bad);
        return true;
    }

    private void Leave(WriteStep step, Tear tear)
    {
        ref Block block = ref _blocks[step.Block];
        if (step.IsMark)
        {
            block.IsMarked = tear is Tear.Good or Tear.GoodOnce;
            if (tear is Tear.Bad or Tear.GoodOnce)
            {
                PagesOf(step.Block)[0].Tear = Tear.Bad;
            }
        }
        else if (step.Data is not null)
        {
            PagesOf(step.Block)[block.NextPage] = new Page(step.Data, tear);
        }
        else
        {
            foreach (ref Page page in PagesOf(step.Block))
            {
                // An erase does not mend a page, short of blanking it.
                page.Tear = page.Tear is Tear.Bad or Tear.Blank && tear != Tear.Blank ? page.Tear : tear;
            }
        }

        block.NextPage = NotErased;
    }

    private record struct Page(byte[]? Data, Tear Tear);

    private record struct Block(int NextPage, bool IsMarked, bool HasFailed);
}
