namespace NandGen;

/// <summary>What one operation knows of a range's blocks, from the caller's table, Linux's table and the device itself.</summary>
internal sealed class BlockStates(BlockRange range, string operation)
{
    private readonly IPageDevice _pages = range.Pages;
    private readonly LinuxBadBlockTable? _linux = range.LinuxTable;
    private readonly Dictionary<int, BlockState> _onDevice = [];

    // Linux's table, and maybe the caller's, numbers the blocks of the device that a slice was cut from.
    private readonly int _linuxOffset = range.Pages.Device.FirstBlock - (range.LinuxTable?.Table.Device.FirstBlock ?? 0);
    private readonly int _tableOffset = range.Table?.Fits(range.Pages.Device) == false
        ? range.Pages.Device.FirstBlock - range.Pages.Whole().Device.FirstBlock
        : 0;

    public BlockRange Range => range;

    public string Operation => operation;

    /// <summary>Whether the operation erases or programs.</summary>
    public bool IsChanging { get; init; }

    /// <summary>Whether a marker that shows no mark is read again, as it must be before an erase or in a read that verifies.</summary>
    public bool LooksTwice { get; init; } = true;

    /// <summary>Whether a marked block that seems to be in use stops the operation.</summary>
    public bool DoubtsMarks { get; init; }

    /// <summary>Whether bad blocks are used like the others.</summary>
    public bool IgnoresMarks { get; init; }

    /// <summary>One bad block makes the others of its group count as bad.</summary>
    public int GroupBlocks { get; init; } = 1;

    /// <summary>Whether something besides a mark can remember a bad block.</summary>
    public bool HasTable => range.Table is not null || _linux is { IsReadable: true };

    /// <summary>The blocks whose new state Linux's table should have taken, but could not.</summary>
    public SortedSet<int> MissingFromLinux { get; } = [];

    public bool IsReserved(int block) => _linux?.IsReserved(block + _linuxOffset) == true;

    public bool IsUsable(int block) => !IsReserved(block) && (IgnoresMarks || Of(block) == BlockState.Good);

    public BlockState Of(int block)
    {
        BlockState own = OfOne(block);
        return own == BlockState.Good && GroupBlocks > 1 && GroupOf(block).Any(IsBad) ? BlockState.Unmarked : own;
    }

    /// <summary>Enters a block that has failed, or has been erased whatever it was, in every table.</summary>
    public void Set(int block, BlockState state)
    {
        _onDevice[block] = state;
        range.Table?[block + _tableOffset] = state;
        if (_linux is { CanBeSaved: true })
        {
            _linux.Update(block + _linuxOffset, state);
        }
        else if (_linux is not null && state != BlockState.Good)
        {
            MissingFromLinux.Add(block);
        }
    }

    /// <summary>Enters a block that a write or erase passes over in the tables that lack it, so that their readers skip it too.</summary>
    public void NotePassedOver(int block)
    {
        BlockState state = OfOne(block);
        if (!IsChanging || state == BlockState.Good)
        {
            return;
        }

        if (range.Table?.IsBad(block + _tableOffset) == false)
        {
            range.Table[block + _tableOffset] = state;
        }

        if (_linux is { IsReadable: true } && !_linux.Table.IsBad(block + _linuxOffset))
        {
            Set(block, state);
        }
    }

    private bool IsBad(int block) => OfOne(block) != BlockState.Good;

    private IEnumerable<int> GroupOf(int block)
    {
        int first = block - ((block - range.FirstBlock) % GroupBlocks);
        return Enumerable.Range(first, Math.Min(GroupBlocks, range.EndBlock - first));
    }

    private BlockState OfOne(int block)
    {
        if (range.Table?.IsBad(block + _tableOffset) == true)
        {
            return range.Table[block + _tableOffset];
        }

        if (_linux?.Table.IsBad(block + _linuxOffset) == true)
        {
            return _linux.Table[block + _linuxOffset];
        }

        // A table overrules markers, which gather flips. It does not overrule a device that keeps its own list.
        if (!HasTable || _pages.Find<IMarkedBlocks>() is null)
        {
            return OnDevice(block);
        }

        // A whole mark was made after the table was, and an erase would destroy it.
        return IsChanging && OnDevice(block) == BlockState.Marked ? BlockState.Marked : BlockState.Good;
    }

    private BlockState OnDevice(int block)
    {
        if (_onDevice.TryGetValue(block, out BlockState state))
        {
            return state;
        }

        state = Marks.Read(_pages, block, LooksTwice);
        if (state != BlockState.Good && DoubtsMarks && !HasTable && Marks.AreData(_pages, block))
        {
            throw new NandFalseMarkException(_pages.Device.At(operation, block));
        }

        _onDevice[block] = state;
        return state;
    }
}
