using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Boards;

/// <summary>
/// NMBM's table of one chip: the physical block of each logical one, and each physical block's state. After the data blocks come two
/// copies of the table, then spare blocks that are given out from the top down, and last the signature.
/// </summary>
internal sealed class NmbmTable
{
    private const int HeaderBytes = 32;
    private const int Unmapped = -1;
    private const int BlocksPerStateWord = 16;
    private const int BadState = 0;
    private const int GoodState = 3;
    private const int FewestBlocksBetweenCopies = 2;

    private readonly PageDeviceInfo _device;
    private readonly NmbmSignature _signature;
    private readonly int _signatureBlock;

    /// <summary>The table as stored: a header, two bits of state for each block, and the mapping, each from a page's start.</summary>
    private readonly byte[] _bytes;

    /// <summary>The blocks of each stored copy.</summary>
    private readonly List<int[]> _copies = [];

    private NmbmTable(PageDeviceInfo device, NmbmSignature signature, int signatureBlock, byte[] bytes) =>
        (_device, _signature, _signatureBlock, _bytes) = (device, signature, signatureBlock, bytes);

    /// <summary>The blocks that the board sees. They are fewer than the signature allows if spare blocks ran out.</summary>
    public int LogicalBlocks { get; private set; }

    public bool MovesBlocks => Enumerable.Range(0, LogicalBlocks).Any(block => PhysicalBlock(block) != block);

    private static ReadOnlySpan<byte> Magic => "NMM1"u8;

    private uint WriteCount => ReadUInt32LittleEndian(_bytes.AsSpan(16));

    private int StatesOffset => ReadInt32LittleEndian(_bytes.AsSpan(20));

    private int MappingOffset => ReadInt32LittleEndian(_bytes.AsSpan(24));

    private int BlocksInCopy => (int)((_bytes.Length + _device.BlockBytes - 1) / _device.BlockBytes);

    public static bool BeginsIn(ReadOnlySpan<byte> page) =>
        page.StartsWith(Magic) && ReadUInt32LittleEndian(page[4..]) == NmbmSignature.KnownVersion;

    /// <summary>Reads the newer of the first two whole copies.</summary>
    /// <exception cref="InvalidDataException">There is none. The message is a clause.</exception>
    public static NmbmTable Load(IPageDevice device, NmbmSignature signature, int signatureBlock)
    {
        if (signature.Version != NmbmSignature.KnownVersion)
        {
            throw new InvalidDataException("its version is not 1.0");
        }

        if (!signature.Suits(device.Device) || signature.DataBlocks <= 0 || signature.DataBlocks >= signatureBlock)
        {
            throw new InvalidDataException("its signature is for a chip of other sizes, or bad blocks were left out of the dump");
        }

        List<NmbmTable> copies = [];
        for (int block = signature.DataBlocks; block < signatureBlock && copies.Count < 2; block++)
        {
            var copy = new NmbmTable(device.Device, signature, signatureBlock, new byte[SizesOf(device.Device).Total]);
            if (copy.TryRead(device, block))
            {
                copies.Add(copy);
            }
        }

        NmbmTable table = copies.MaxBy(copy => copy.WriteCount) ?? throw new InvalidDataException("neither copy of its table is whole");
        table._copies.AddRange([.. copies.Where(copy => copy != table).Select(copy => copy._copies[0])]);
        table.LogicalBlocks =
            Enumerable.Range(0, signature.DataBlocks).LastOrDefault(block => table.PhysicalBlock(block) >= 0, Unmapped) + 1;
        table.RequireDistinctBlocks();
        return table;
    }

    /// <summary>The chip's block for one of the board's, or a negative number if it has none.</summary>
    public int PhysicalBlock(int logical) => ReadInt32LittleEndian(_bytes.AsSpan(MappingOffset + (4 * logical)));

    /// <summary>Whether NMBM itself would call a logical block bad.</summary>
    public bool IsBad(int logical) => PhysicalBlock(logical) < 0 || StateOf(PhysicalBlock(logical)) == BadState;

    /// <summary>The device as the board sees it.</summary>
    public IPageDevice View(IPageDevice physical) => new NmbmDevice(physical, this);

    /// <summary>
    /// The table that NMBM would make for another chip of the same sizes, from that chip's bad blocks. Nothing is written.
    /// </summary>
    /// <exception cref="InvalidDataException">The chip has other sizes, or too many bad blocks.</exception>
    public NmbmTable PlanFor(IPageDevice target)
    {
        PageDeviceInfo device = target.Device;
        if (!_signature.Suits(device))
        {
            throw new InvalidDataException(
                $"NMBM ties a board to its chip's sizes: {_device.Blocks} blocks of {_device.PagesPerBlock} pages of {_device.PageBytes} "
                    + $"bytes. {device.Name} has others.");
        }

        List<int> good = [.. Enumerable.Range(0, device.Blocks).Where(block => !target.IsBadBlock(block))];
        int[] data = [.. good.Where(block => block < _signature.DataBlocks)];
        int[] reserved = [.. good.Skip(data.Length)];

        // With no spare block left, NMBM makes the chip read-only.
        int between = Math.Max(FewestBlocksBetweenCopies, (BlocksInCopy + 1) / 2);
        int needed = (2 * BlocksInCopy) + between + Math.Max(0, LogicalBlocks - data.Length) + 3;
        if (reserved.Length < needed)
        {
            throw new InvalidDataException(
                $"{device.Name} has too many bad blocks for NMBM: it needs {needed} good ones from block {_signature.DataBlocks} on, and "
                    + $"has {reserved.Length}.");
        }

        NmbmTable plan = Blank(device, reserved[^1]);
        plan._copies.Add(reserved[..BlocksInCopy]);
        plan._copies.Add([.. reserved.Skip(BlocksInCopy + between).Take(BlocksInCopy)]);
        foreach (int bad in Enumerable.Range(0, device.Blocks).Except(good))
        {
            plan.SetState(bad, BadState);
        }

        // Bad blocks are skipped, and the spare blocks make up the count at the end.
        IEnumerable<int> spares = reserved.SkipLast(1).Reverse();
        foreach (int physical in data.Concat(spares).Take(Math.Max(LogicalBlocks, data.Length)))
        {
            plan.Map(plan.LogicalBlocks++, physical);
        }

        return plan;
    }

    /// <summary>Erases every good block after the data blocks, and stores the signature and both copies of a planned table.</summary>
    public void Write(IPageDevice target)
    {
        for (int block = _signature.DataBlocks; block < _device.Blocks; block++)
        {
            if (StateOf(block) == GoodState)
            {
                Guarded(target, block, () => target.EraseBlock(block));
            }
        }

        byte[] pages = new byte[_device.BlockBytes];
        Array.Fill(pages, (byte)0xFF);
        for (int offset = 0; offset < pages.Length; offset += _device.PageBytes)
        {
            _signature.Bytes.CopyTo(pages, offset);
        }

        Store(target, _signatureBlock, pages);
        WriteCopies(target);
    }

    /// <summary>Gives a logical block a spare one in place of its own, which has failed, and stores the table.</summary>
    public void Remap(IPageDevice device, int logical)
    {
        int[] mapped = [.. Enumerable.Range(0, LogicalBlocks).Select(PhysicalBlock)];
        int lastOfTables = _copies.Max(copy => copy[^1]);
        int spare = mapped.Where(block => block > lastOfTables).Append(_signatureBlock).Min() - 1;
        while (spare > lastOfTables && (StateOf(spare) != GoodState || device.IsBadBlock(spare)))
        {
            SetState(spare--, BadState);
        }

        if (spare <= lastOfTables || _copies.Count < 2)
        {
            throw new NandException(
                _device.At(nameof(IPageDevice.EraseBlock), PhysicalBlock(logical)),
                "the block has failed, and NMBM has no spare block left, or only one copy of its table.");
        }

        SetState(PhysicalBlock(logical), BadState);
        Map(logical, spare);
        WriteCopies(device);
    }

    /// <summary>The bytes of the states, of the mapping, and of the whole table.</summary>
    private static Sizes SizesOf(PageDeviceInfo device)
    {
        int states = (device.Blocks + BlocksPerStateWord - 1) / BlocksPerStateWord * 4;
        int mapping = device.Blocks * 4;
        int statesOffset = InPages(HeaderBytes);
        int mappingOffset = statesOffset + InPages(states);
        return new Sizes(states, mapping, statesOffset, mappingOffset, mappingOffset + InPages(mapping));

        int InPages(int bytes) => (bytes + device.PageBytes - 1) / device.PageBytes * device.PageBytes;
    }

    /// <summary>A block that fails here must not just be skipped, since the table would then be untrue.</summary>
    private static void Guarded(IPageDevice device, int block, Action change)
    {
        try
        {
            change();
        }
        catch (NandException failure) when (failure is NandProgramException or NandEraseException)
        {
            Contact.ThrowIfLost(device, failure);
            throw NmbmDevice.Retire(device, block, failure);
        }
    }

    private NmbmTable Blank(PageDeviceInfo device, int signatureBlock)
    {
        // All ones mean good and unmapped.
        Sizes sizes = SizesOf(device);
        byte[] bytes = new byte[sizes.Total];
        bytes.AsSpan(HeaderBytes).Fill(0xFF);
        Magic.CopyTo(bytes);
        WriteUInt32LittleEndian(bytes.AsSpan(4), NmbmSignature.KnownVersion);
        WriteInt32LittleEndian(bytes.AsSpan(8), sizes.Total);
        WriteInt32LittleEndian(bytes.AsSpan(20), sizes.StatesOffset);
        WriteInt32LittleEndian(bytes.AsSpan(24), sizes.MappingOffset);
        return new NmbmTable(device, _signature, signatureBlock, bytes);
    }

    private bool TryRead(IPageDevice device, int firstBlock)
    {
        int[] blocks = [.. Enumerable.Range(firstBlock, BlocksInCopy)];
        for (int page = 0; page * _device.PageBytes < _bytes.Length; page++)
        {
            int block = blocks[page / _device.PagesPerBlock];
            Span<byte> data = _bytes.AsSpan(page * _device.PageBytes, _device.PageBytes);
            if (block >= _signatureBlock || !device.TryReadPage(block, page % _device.PagesPerBlock, data, out _) || !BeginsIn(_bytes))
            {
                return false;
            }
        }

        Sizes sizes = SizesOf(_device);
        bool hasRoom = ReadInt32LittleEndian(_bytes.AsSpan(8)) == sizes.Total && StatesOffset >= HeaderBytes
            && (long)MappingOffset - StatesOffset >= sizes.States && (long)sizes.Total - MappingOffset >= sizes.Mapping;
        if (!hasRoom || !NmbmSignature.IsSealed(_bytes)
            || Array.Exists(blocks, block => device.IsBadBlock(block) || StateOf(block) != GoodState))
        {
            return false;
        }

        _copies.Add(blocks);
        return Enumerable.Range(0, _signature.DataBlocks).Select(PhysicalBlock)
            .All(block => block < _signature.DataBlocks || (block > blocks[^1] && block < _signatureBlock));
    }

    private void RequireDistinctBlocks()
    {
        int[] mapped = [.. Enumerable.Range(0, LogicalBlocks).Select(PhysicalBlock).Where(block => block >= 0)];
        if (mapped.Length == 0 || mapped.Distinct().Count() < mapped.Length)
        {
            throw new InvalidDataException("its table maps no block, or two to the same place");
        }
    }

    /// <summary>One copy after the other, so that a power cut leaves a whole one.</summary>
    private void WriteCopies(IPageDevice device)
    {
        WriteUInt32LittleEndian(_bytes.AsSpan(16), WriteCount + 1);
        NmbmSignature.Seal(_bytes);
        foreach (int[] copy in Enumerable.Reverse(_copies))
        {
            foreach ((int block, byte[] share) in copy.Zip(_bytes.Chunk((int)_device.BlockBytes)))
            {
                Guarded(device, block, () => device.EraseBlock(block));
                Store(device, block, share);
            }
        }
    }

    private void Store(IPageDevice device, int block, byte[] pages) => Guarded(device, block, () =>
    {
        byte[] readBack = new byte[_device.PageBytes];
        for (int page = 0; page * readBack.Length < pages.Length; page++)
        {
            // NMBM leaves a page of ones erased.
            ReadOnlySpan<byte> data = pages.AsSpan(page * readBack.Length, readBack.Length);
            if (!BlockFacts.IsAllOnes(data))
            {
                device.ProgramPage(block, page, data);
            }

            if (!device.TryReadPage(block, page, readBack, out _) || !data.SequenceEqual(readBack))
            {
                throw new NandProgramException(_device.At(nameof(IPageDevice.ProgramPage), block, page));
            }
        }
    });

    private void Map(int logical, int physical) => WriteInt32LittleEndian(_bytes.AsSpan(MappingOffset + (4 * logical)), physical);

    private int StateOf(int block) => (_bytes[StatesOffset + (block / 4)] >> (2 * (block % 4))) & GoodState;

    private void SetState(int block, int state)
    {
        int shift = 2 * (block % 4);
        ref byte states = ref _bytes[StatesOffset + (block / 4)];
        states = (byte)((states & ~(GoodState << shift)) | (state << shift));
    }

    private readonly record struct Sizes(int States, int Mapping, int StatesOffset, int MappingOffset, int Total);
}
