namespace NandGen;

/// <summary>The bad-block table that Linux and U-Boot keep on the chip itself, twice, in its last four blocks.</summary>
/// <remarks>Keep ranges and volumes below <see cref="FirstReservedBlock"/>.</remarks>
public sealed class LinuxBadBlockTable
{
    /// <summary>The blocks at the chip's end that are set aside for the table.</summary>
    public const int ReservedBlocks = 4;

    private const int FactoryBad = 0b00;
    private const int Worn = 0b10;
    private const int Good = 0b11;

    private readonly INandChip _chip;
    private readonly HashSet<int> _factoryBad = [];
    private LinuxTableCopy? _main;
    private LinuxTableCopy? _mirror;
    private bool _isSaving;

    private LinuxBadBlockTable(INandChip chip, BadBlockTable table, LinuxTableHeader header) =>
        (_chip, Table, Header) = (chip, table, header);

    /// <summary>The bad blocks. One that failed in use is <see cref="BlockState.Unmarked"/>, since Linux may not have marked it.</summary>
    public BadBlockTable Table { get; }

    /// <summary>Where the table's header lies.</summary>
    public LinuxTableHeader Header { get; }

    /// <summary>The version that was last read or written. It counts round from 255 to 0.</summary>
    public byte Version { get; private set; }

    /// <summary>The first of the <see cref="ReservedBlocks"/>.</summary>
    public int FirstReservedBlock => _chip.Info.Blocks - ReservedBlocks;

    private IEnumerable<int> Reserved => Enumerable.Range(FirstReservedBlock, ReservedBlocks).Reverse();

    /// <summary>Looks for the table. It changes nothing on the chip.</summary>
    /// <param name="chip">An initialized driver, with the page layout that the board's Linux uses.</param>
    /// <returns>The table, or <see langword="null"/> if the chip has none.</returns>
    /// <exception cref="NandUncorrectableException">There is one, but neither copy can be read.</exception>
    public static LinuxBadBlockTable? Find(INandChip chip)
    {
        LinuxTableCopy[] copies = ReadCopies(chip);
        if (copies.Length == 0)
        {
            return null;
        }

        (LinuxTableCopy? main, LinuxTableCopy? mirror) = (Newest(copies, isMirror: false), Newest(copies, isMirror: true));
        LinuxTableCopy newest = (main is null || mirror?.IsNewerThan(main) == true ? mirror : main) ?? throw new NandUncorrectableException(
            new NandContext(chip.Info.Name, nameof(Find), copies[0].Block, 0),
            "Linux's bad-block table is here, but no copy of it can be corrected. The board may use another page layout.");
        var found = new LinuxBadBlockTable(chip, new BadBlockTable(chip.Info), newest.Header)
        {
            _main = main,
            _mirror = mirror,
            Version = newest.Version,
        };

        // Copies differ only after an update that was cut short, and then the newer may lack its last pages. So both count.
        found.Add(main?.Codes);
        found.Add(mirror?.Codes);
        return found;
    }

    /// <summary>Writes a table to a chip that has none.</summary>
    /// <param name="chip">A driver that is initialized and unlocked, with the page layout that the board's Linux uses.</param>
    /// <param name="table">The bad blocks, which becomes <see cref="Table"/>. By default the chip is scanned.</param>
    /// <param name="header">Where the board's Linux looks for the header. By default it is in the spare if those bytes are free.</param>
    /// <returns>The table.</returns>
    /// <exception cref="NandException">The last four blocks hold a table or other data. Nothing was erased.</exception>
    public static LinuxBadBlockTable Create(INandChip chip, BadBlockTable? table = null, LinuxTableHeader? header = null)
    {
        ArgumentNullException.ThrowIfNull(chip);
        ChipInfo info = chip.Info;
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(info.Blocks, ReservedBlocks, nameof(chip));
        if (table is not null && BadBlockTableFormat.Geometry(table.Info) != BadBlockTableFormat.Geometry(info))
        {
            throw new ArgumentException($"The table is for {table.Info.Name}, whose geometry is not that of {info.Name}.", nameof(table));
        }

        header ??= LinuxTableCopy.FreeOffset(info) is null ? LinuxTableHeader.InData : LinuxTableHeader.InSpare;
        var created = new LinuxBadBlockTable(chip, table ?? BadBlockTable.Scan(chip), header.Value);
        byte[] data = new byte[info.PageBytes];
        foreach (int block in created.Reserved.Where(block => !created.Table.IsBad(block)))
        {
            bool IsErased(int page) => chip.TryReadPage(block, page, data, out _) && !data.AsSpan().ContainsAnyExcept((byte)0xFF);
            if (!Enumerable.Range(0, info.PagesPerBlock).All(IsErased))
            {
                throw new NandException(
                    new NandContext(info.Name, nameof(Create), block),
                    "the block is one of the four that Linux's table needs, but holds data. Erase it if that is not needed.");
            }
        }

        created._factoryBad.UnionWith(created.Table.BadBlocks.Where(block => created.Table[block] != BlockState.Unmarked));
        created.Save();
        return created;
    }

    /// <summary>
    /// Writes <see cref="Table"/> to both copies, one after the other, so that a power cut leaves the old table or the new.
    /// </summary>
    /// <remarks>It may be called from <see cref="BadBlockTable.Changed"/>. A reserved block that fails is replaced by another.</remarks>
    /// <exception cref="NandOutOfBlocksException">Fewer than two of the reserved blocks are good.</exception>
    /// <exception cref="NotSupportedException">The page layout does not leave the header's spare bytes free.</exception>
    public void Save()
    {
        if (Header == LinuxTableHeader.InSpare && LinuxTableCopy.FreeOffset(_chip.Info) is null)
        {
            throw new NotSupportedException(
                $"The page layout of {_chip.Info.Name} does not leave spare bytes 8 to 12 free for the header.");
        }

        if (_isSaving)
        {
            return;
        }

        _isSaving = true;
        try
        {
            bool isSaved = false;
            while (!isSaved)
            {
                // The better copy is erased last.
                bool isMirrorFirst = _main is not null && (_mirror is null || _main.IsNewerThan(_mirror));
                Version++;
                isSaved = TryWrite(isMirrorFirst) && TryWrite(!isMirrorFirst);
            }
        }
        finally
        {
            _isSaving = false;
        }
    }

    private static LinuxTableCopy[] ReadCopies(INandChip chip)
    {
        ArgumentNullException.ThrowIfNull(chip);
        int blocks = chip.Info.Blocks;
        LinuxTableCopy[] copies = blocks <= ReservedBlocks
            ? []
            : [.. Enumerable.Range(1, ReservedBlocks).Select(back => LinuxTableCopy.Read(chip, blocks - back)).OfType<LinuxTableCopy>()];
        Contact.Require(chip.AsPageDevice());
        return copies;
    }

    /// <summary>A block that failed may still hold an old copy.</summary>
    private static LinuxTableCopy? Newest(LinuxTableCopy[] copies, bool isMirror) => copies
        .Where(copy => copy.IsMirror == isMirror && copy.Codes is not null)
        .Aggregate((LinuxTableCopy?)null, (best, copy) => best is null || copy.IsNewerThan(best) ? copy : best);

    private void Add(byte[]? codes)
    {
        for (int block = 0; codes is not null && block < _chip.Info.Blocks; block++)
        {
            int code = (codes[block / 4] >> (2 * (block % 4))) & Good;
            if (code == FactoryBad)
            {
                _factoryBad.Add(block);
            }

            if (code != Good)
            {
                Table[block] = code == FactoryBad ? BlockState.Marked : BlockState.Unmarked;
            }
        }
    }

    private byte[] Encode()
    {
        byte[] codes = [.. Enumerable.Repeat((byte)0xFF, LinuxTableCopy.CodeBytes(_chip.Info))];
        foreach (int block in Table.BadBlocks)
        {
            codes[block / 4] ^= (byte)((Good ^ (_factoryBad.Contains(block) ? FactoryBad : Worn)) << (2 * (block % 4)));
        }

        return codes;
    }

    private bool TryWrite(bool isMirror)
    {
        ref LinuxTableCopy? own = ref isMirror ? ref _mirror : ref _main;
        (int? ownBlock, int? otherBlock) = (own?.Block, (isMirror ? _main : _mirror)?.Block);
        int block =
            Reserved.Where(block => !Table.IsBad(block) && block != otherBlock).OrderBy(block => block != ownBlock).FirstOrDefault(-1);
        if (block < 0)
        {
            throw new NandOutOfBlocksException(
                new NandContext(_chip.Info.Name, nameof(Save)),
                "fewer than two of the last four blocks are good, so Linux's table has no room.");
        }

        own = null;
        if (Marks.Read(_chip.AsPageDevice(), block, looksTwice: true) == BlockState.Marked)
        {
            Table[block] = BlockState.Marked;
            return false;
        }

        try
        {
            var copy = new LinuxTableCopy(block, isMirror, Header, Version, Encode());
            copy.Write(_chip);
            own = copy;
            return true;
        }
        catch (NandException failure) when (failure is NandProgramException or NandEraseException)
        {
            Contact.ThrowIfLost(_chip.AsPageDevice(), failure);
            Table[block] = TryMark(block) ? BlockState.Marked : BlockState.Unmarked;
            return false;
        }
    }

    private bool TryMark(int block)
    {
        try
        {
            _chip.MarkBadBlock(block);
            return true;
        }
        catch (NandProgramException)
        {
            return false;
        }
    }
}
