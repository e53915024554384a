namespace NandGen.Storage.Media;

internal enum WriteResult
{
    Done,

    /// <summary>The chip says that the program or erase failed.</summary>
    Failed,

    /// <summary>The chip took the program, but the page fails ECC. Weak cells do that, and so does a glitch on the bus.</summary>
    Garbled,

    /// <summary>The device calls the block bad, so it was not erased.</summary>
    Marked,
}

/// <summary>The blocks of one volume, numbered from 0. A block's failure is a result here; the whole chip's is an exception.</summary>
internal sealed class Medium(IPageDevice device, int firstBlock, int blocks, bool verifies = false, BadBlockTable? table = null)
{
    /// <summary>How often a page is read before it counts as lost, since flips come and go.</summary>
    public const int ReadTries = 3;

    private readonly byte[] _readBack = new byte[verifies ? device.Device.PageBytes : 0];

    public IPageDevice Device => device;

    public PageDeviceInfo Info { get; } = device.Device;

    /// <summary>The number that block 0 has on the device.</summary>
    public int FirstBlock => firstBlock;

    /// <summary>The number that block 0 has on the whole chip, of which the device may be a slice.</summary>
    public int FirstBlockOnChip => Info.FirstBlock + firstBlock;

    public int Blocks => blocks;

    public NandContext At(string operation, int? block = null, int? page = null) => Info.At(operation, firstBlock + block, page);

    /// <summary>Whether the device has these blocks, which may lie outside the volume.</summary>
    public bool Reaches(int block, int count = 1) => firstBlock + block >= 0 && firstBlock + block + count <= Info.Blocks;

    /// <summary>Other blocks of the device, for reading.</summary>
    public Medium Shifted(int block, int count) => new(device, firstBlock + block, count, verifies: false, table);

    /// <summary>Only the data says whether a page is erased, since spare bytes may lie outside ECC and have flips.</summary>
    public EccResult Read(int block, int page, Span<byte> data)
    {
        if (!device.TryReadPage(firstBlock + block, page, data, out EccResult result))
        {
            return EccResult.Uncorrectable;
        }

        return result with { IsErased = !data.ContainsAnyExcept((byte)0xFF) };
    }

    /// <summary>Reads the start of a block without ECC, which on a slow bus takes a fraction of a page's time.</summary>
    /// <returns>Whether the device can do that.</returns>
    public bool TryPeek(int block, Span<byte> start)
    {
        if (Info.Part?.Layout.Scrambler is not null || device.Find<IRawPages>() is not { } raw)
        {
            return false;
        }

        try
        {
            raw.ReadPageRaw(firstBlock + block, 0, start);
            return true;
        }
        catch (Exception lack) when (lack is NotSupportedException or NotImplementedException)
        {
            // An INandChip that a user wrote for a volume may have left raw reads out.
            return false;
        }
    }

    public WriteResult Program(int block, int page, ReadOnlySpan<byte> data, bool readsBack)
    {
        try
        {
            device.ProgramPage(firstBlock + block, page, data);
        }
        catch (NandProgramException failure)
        {
            Contact.ThrowIfLost(device, failure);
            return WriteResult.Failed;
        }

        if (!verifies)
        {
            return WriteResult.Done;
        }

        if (readsBack)
        {
            return ReadBack(block, page, data);
        }

        CheckContact();
        return WriteResult.Done;
    }

    /// <summary>Erases a block that is believed good, unless it was marked just before a power cut.</summary>
    public WriteResult Erase(int block) => IsMarked(block, isKnownGood: true) ? WriteResult.Marked : EraseDespiteMark(block);

    public WriteResult EraseDespiteMark(int block)
    {
        try
        {
            device.EraseDespiteMark(firstBlock + block);
            return WriteResult.Done;
        }
        catch (NandEraseException failure)
        {
            Contact.ThrowIfLost(device, failure);
            return WriteResult.Failed;
        }
        catch (NandBadBlockException)
        {
            return WriteResult.Marked;
        }
    }

    /// <summary>Whether the caller's table names a block as bad.</summary>
    public bool IsListed(int block) => table?.IsBad(firstBlock + block) == true;

    /// <summary>Whether the device calls a block bad, on two looks with the chip answering in between.</summary>
    /// <param name="block">The block.</param>
    /// <param name="isKnownGood">Whether it has been in use. Then only a firm mark counts, since markers gather flips.</param>
    public bool IsMarked(int block, bool isKnownGood)
    {
        MarkGrade least = isKnownGood ? MarkGrade.Firm : MarkGrade.OneBit;
        if (Marks.Grade(device, firstBlock + block) < least)
        {
            return false;
        }

        CheckContact();
        return Marks.Grade(device, firstBlock + block) >= least;
    }

    public void Mark(int block)
    {
        try
        {
            device.MarkBadBlock(firstBlock + block);
        }
        catch (Exception failure) when (failure is NandProgramException or NandEraseException)
        {
            // The mark is for other software. The volume has its own table.
        }
    }

    /// <summary>Comes before every verdict on a page or block, since a loose clip looks like erased pages and failing blocks.</summary>
    public void CheckContact() => Contact.Require(device);

    private WriteResult ReadBack(int block, int page, ReadOnlySpan<byte> data)
    {
        EccResult result = default;
        for (int tries = 0; tries < ReadTries; tries++)
        {
            result = Read(block, page, _readBack);
            if (!result.IsUncorrectable && data.SequenceEqual(_readBack))
            {
                return WriteResult.Done;
            }

            CheckContact();
        }

        // A page that passes ECC with other data was sent wrong, or not at all. No other block would mend that.
        return result.IsUncorrectable ? WriteResult.Garbled : throw new NandVerifyException(At(nameof(NandVolume.Write), block, page));
    }
}
