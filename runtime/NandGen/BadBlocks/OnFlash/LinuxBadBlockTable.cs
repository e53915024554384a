using NandGen.CompilerServices;

namespace NandGen;

/// <summary>The bad-block table that Linux and U-Boot keep on the chip, twice, in the last four blocks of each chip enable.</summary>
/// <remarks>Give it to a range as <see cref="BlockRange.LinuxTable"/>, and keep volumes off its blocks.</remarks>
public sealed class LinuxBadBlockTable
{
    /// <summary>The blocks at the end of each chip enable that are set aside for the table.</summary>
    public const int ReservedBlocks = 4;

    private readonly IPageDevice _device;
    private readonly LinuxTableArea[] _areas;
    private readonly HashSet<int> _factoryBad = [];
    private bool _isSaving;

    private LinuxBadBlockTable(IPageDevice device, BadBlockTable table, LinuxTableArea[] areas)
    {
        _device = device;
        _areas = areas;
        Table = table;
    }

    /// <summary>The bad blocks. One that failed in use is <see cref="BlockState.Unmarked"/>, since Linux may not have marked it.</summary>
    public BadBlockTable Table { get; }

    /// <summary>Where the table's header lies.</summary>
    public LinuxTableHeader Header => LastKnown?.Header ?? LinuxTableHeader.InSpare;

    /// <summary>The version that was last read or written; 0 follows 255. It is 0 where the page layout leaves it no room.</summary>
    public byte Version => (LastKnown?.Main ?? LastKnown?.Mirror)?.Version is null ? (byte)0 : LastKnown!.Version;

    /// <summary>The first of the <see cref="ReservedBlocks"/>, of the first chip enable.</summary>
    public int FirstReservedBlock => _areas[0].EndBlock - ReservedBlocks;

    /// <summary>Whether the table could be corrected. If not, <see cref="Table"/> lacks its bad blocks, and it cannot be saved.</summary>
    public bool IsReadable => Unreadable is null;

    internal bool CanBeSaved =>
        IsReadable && (Header == LinuxTableHeader.InData || LinuxTableCopy.HasRoomForName(_device.Device.Part!.Layout));

    private LinuxTableArea? LastKnown => Array.FindLast(_areas, area => area.IsKnown);

    private LinuxTableArea? Unreadable => Array.Find(_areas, area => area.SeenAt is not null && !area.IsKnown);

    /// <summary>Looks for the table. It changes nothing on the chip.</summary>
    /// <param name="chip">An initialized driver, with the page layout that the board's Linux uses.</param>
    /// <returns>The table, or <see langword="null"/> if the chip has none.</returns>
    /// <exception cref="NandUncorrectableException">There is one, but neither copy can be read.</exception>
    [UsesChip]
    [Usage("reserves=4")]
    public static LinuxBadBlockTable? Find(INandChip chip)
    {
        LinuxBadBlockTable? found = FindOn(chip.AsPageDevice());
        found?.RequireReadable(nameof(Find));
        return found;
    }

    /// <summary>Looks for the table, and also gives one that is not <see cref="IsReadable"/>, so that its blocks are spared.</summary>
    /// <param name="device">A whole driver's device. Any other has no table to be found: a kernel, for one, keeps it to itself.</param>
    /// <returns>The table, or <see langword="null"/> if the device has none.</returns>
    [UsesChip]
    [Usage("reserves=4")]
    public static LinuxBadBlockTable? FindOn(IPageDevice device)
    {
        ArgumentNullException.ThrowIfNull(device);
        PageDeviceInfo info = device.Device;
        if (info.Part?.Blocks != info.Blocks || info.Blocks <= ReservedBlocks || device.Find<IFreeSpare>() is null)
        {
            return null;
        }

        LinuxTableArea[] areas = ReadAreas(device);
        Contact.Require(device);
        if (areas.All(area => area.SeenAt is null))
        {
            return null;
        }

        var found = new LinuxBadBlockTable(device, BadBlockTable.For(info), areas);
        Array.ForEach(areas, found.Enter);
        return found;
    }

    /// <summary>Writes a table to a chip that has none.</summary>
    /// <param name="chip">A driver that is initialized and unlocked, with the page layout that the board's Linux uses.</param>
    /// <param name="table">The bad blocks, which becomes <see cref="Table"/>. By default the chip is scanned.</param>
    /// <param name="header">Where the board's Linux looks for the header. By default it is in the spare if those bytes are free.</param>
    /// <returns>The table.</returns>
    /// <exception cref="NandException">The reserved blocks hold a table or other data. Nothing was erased.</exception>
    [Usage("reserves=4")]
    public static LinuxBadBlockTable Create(INandChip chip, BadBlockTable? table = null, LinuxTableHeader? header = null)
    {
        IPageDevice device = chip.AsPageDevice();
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(chip.Info.Blocks, ReservedBlocks, nameof(chip));
        if (table is not null && !table.Fits(device.Device))
        {
            throw table.Misfit(device.Device, nameof(table));
        }

        header ??= LinuxTableCopy.HasRoomForVersion(chip.Info.Layout) ? LinuxTableHeader.InSpare : LinuxTableHeader.InData;
        LinuxTableArea[] areas = LinuxTableArea.Divide(chip.Info.Blocks, ChipEnables(chip.Info));
        var created = new LinuxBadBlockTable(device, table ?? BadBlockTable.ScanDevice(device), areas);
        foreach (LinuxTableArea area in areas)
        {
            created.RequireErased(area);
            area.Header = header.Value;
            area.IsKnown = true;
        }

        created._factoryBad.UnionWith(created.Table.BadBlocks.Where(block => created.Table[block] != BlockState.Unmarked));
        created.Save();
        return created;
    }

    /// <summary>Whether a block is one of those that are set aside for the table.</summary>
    /// <param name="block">The block.</param>
    /// <returns>Whether it is among the last four of a chip enable.</returns>
    public bool IsReserved(int block) => _areas[0].Blocks - (block % _areas[0].Blocks) <= ReservedBlocks;

    /// <summary>
    /// Writes <see cref="Table"/> to both copies, one after the other, so that a power cut leaves the old table or the new.
    /// </summary>
    /// <remarks>It may be called from <see cref="BadBlockTable.Changed"/>. A reserved block that fails is replaced by another.</remarks>
    /// <exception cref="NandOutOfBlocksException">Fewer than two of the reserved blocks are good.</exception>
    /// <exception cref="NotSupportedException">The page layout does not leave the header's spare bytes free.</exception>
    public void Save()
    {
        RequireSavable();
        Array.ForEach(_areas, Save);
    }

    /// <summary>Enters and saves the blocks that something else, such as a volume, has marked since the table was read.</summary>
    /// <param name="firstBlock">The first block to look at.</param>
    /// <param name="blockCount">The blocks to look at.</param>
    public void AddMarkedBlocks([Usage("min=0")] int firstBlock, int blockCount)
    {
        for (int block = firstBlock; block < firstBlock + blockCount; block++)
        {
            if (!Table.IsBad(block) && Marks.Read(_device, block, looksTwice: false) == BlockState.Marked)
            {
                RequireSavable();
                Update(block, BlockState.Marked);
            }
        }
    }

    /// <summary>Whether a device, or the one that it is a slice of, is the one whose blocks this table lists.</summary>
    internal bool Lists(IPageDevice device) => device.Identity().Equals(_device.Identity());

    /// <summary>Enters a block's state, and saves the table that lists it if the chip's copy says otherwise.</summary>
    internal void Update(int block, BlockState state)
    {
        if (state == BlockState.Good)
        {
            _factoryBad.Remove(block);
        }

        Table[block] = state;
        LinuxTableArea area = _areas[block / _areas[0].Blocks];
        if ((area.StateOf(block) == BlockState.Good) != (state == BlockState.Good))
        {
            Save(area);
        }
    }

    // An SPI part's dies share one chip select, and so one table.
    private static int ChipEnables(ChipInfo part) => part.Bus == NandBusKind.Parallel ? part.Targets : 1;

    private static LinuxTableArea[] ReadAreas(IPageDevice device)
    {
        var pages = LinuxTablePages.Of(device);
        LinuxTableArea[] areas = LinuxTableArea.Divide(device.Device.Blocks, ChipEnables(device.Device.Part!));
        Array.ForEach(areas, area => area.Read(pages));
        if (areas.Length == 1 || areas[..^1].Any(area => area.SeenAt is not null))
        {
            return areas;
        }

        // A table at the very end alone lists either the whole chip or its last chip enable. The marks tell which.
        var whole = new LinuxTableArea(0, device.Device.Blocks);
        whole.Read(pages);
        return areas[^1].BadBlocks().Count(device.IsBadBlock) > whole.BadBlocks().Count(device.IsBadBlock) ? areas : [whole];
    }

    /// <summary>Where a chip enable has no table, Linux goes by the marks, and makes one at its next start.</summary>
    private void Enter(LinuxTableArea area)
    {
        for (int block = area.FirstBlock; block < area.EndBlock; block++)
        {
            Table[block] = area.SeenAt is null ? Marks.Read(_device, block, looksTwice: true) : area.StateOf(block);
            if (Table[block] == BlockState.Marked)
            {
                _factoryBad.Add(block);
            }
        }
    }

    private void Save(LinuxTableArea area)
    {
        if (_isSaving || !area.IsKnown)
        {
            return;
        }

        _isSaving = true;
        try
        {
            new LinuxTableWriter(_device, Table, _factoryBad, area).Save();
        }
        finally
        {
            _isSaving = false;
        }
    }

    private void RequireSavable()
    {
        RequireReadable(nameof(Save));
        if (!CanBeSaved)
        {
            throw new NotSupportedException(
                $"The page layout of {_device.Device.Name} does not leave spare bytes 8 to 11 free for the header.");
        }
    }

    private void RequireReadable(string operation)
    {
        if (Unreadable is { } area)
        {
            throw new NandUncorrectableException(
                _device.Device.At(operation, area.SeenAt, 0),
                "Linux's bad-block table is here, but no copy of it can be corrected. The board may use another page layout.");
        }
    }

    private void RequireErased(LinuxTableArea area)
    {
        byte[] data = new byte[_device.Device.PageBytes];
        foreach (int block in area.Reserved.Where(block => !Table.IsBad(block)))
        {
            for (int page = 0; page < _device.Device.PagesPerBlock; page++)
            {
                if (!_device.TryReadPage(block, page, data, out _) || data.AsSpan().ContainsAnyExcept((byte)0xFF))
                {
                    throw new NandException(
                        _device.Device.At(nameof(Create), block),
                        "the block is one of the four that Linux's table needs, but holds data. Erase it if that is not needed.");
                }
            }
        }
    }
}
