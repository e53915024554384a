using NandGen.Driving.Access;
using NandGen.Driving.Plans;
using NandGen.Ecc;

namespace NandGen.Driving.Operations;

/// <summary>
/// The corrected reads of one page. The other operations get a page from <see cref="Read"/>. They take a quicker way of their own,
/// such as a cache read, only while <see cref="IsReplaced"/> is false.
/// </summary>
internal sealed class PageReads(Lifecycle lifecycle, ArrayAccess array, Replacements replaced)
{
    private readonly PageCoder _coder = array.Coder;
    private readonly PageLayout _layout = array.Coder.Layout;
    private readonly ByteRange[] _free = [.. array.Coder.Layout.Free];
    private readonly ReadRetry? _retry = ReadRetry.For(lifecycle, array);

    // The user's TryReadPage and read retry take whole pages, whatever part of one is wanted.
    private readonly byte[] _wholeData = new byte[array.Coder.Layout.PageBytes];
    private readonly byte[] _wholeSpare = new byte[array.Coder.Layout.FreeBytes];

    // The user's method may itself call a read, which must not come back to it.
    private bool _isInUsersRead;

    /// <summary>Whether the user's own method reads the pages, so that no operation may read them in another way.</summary>
    public bool IsReplaced => replaced.TryReadPage is not null && !_isInUsersRead;

    public bool Retries => _retry is not null;

    /// <summary>Reads and corrects a page within an operation: by the user's <c>TryReadPage</c> if there is one.</summary>
    public EccResult Read(Place page, Span<byte> data, Span<byte> freeSpare)
    {
        if (!IsReplaced)
        {
            return ReadAsDefined(page, data, freeSpare);
        }

        // A method that takes only the data leaves the free bytes to the driver.
        bool isSpareLost = false;
        if (replaced.ReadsDataOnly && !freeSpare.IsEmpty)
        {
            isSpareLost = ReadAsDefined(page, data, freeSpare).IsUncorrectable;
        }

        _isInUsersRead = true;
        try
        {
            bool isRight = replaced.TryReadPage!(page, data, out EccResult result, freeSpare);
            return result with { IsUncorrectable = !isRight || isSpareLost };
        }
        finally
        {
            _isInUsersRead = false;
        }
    }

    public EccResult ReadPage(Place page, Span<byte> data, Span<byte> freeSpare)
    {
        using OperationScope scope = lifecycle.Begin(Operation.ReadPage);
        return RequireRight(Read(page, data, freeSpare), page);
    }

    /// <summary>The driver's own <c>TryReadPage</c>, which a user's may call.</summary>
    public EccResult TryReadPage(Place page, Span<byte> data, Span<byte> freeSpare)
    {
        using OperationScope scope = lifecycle.Begin(Operation.TryReadPage);
        return ReadAsDefined(page, data, freeSpare);
    }

    public EccResult TryReadPageAsReplaced(Place page, Span<byte> data, Span<byte> freeSpare)
    {
        using OperationScope scope = lifecycle.Begin(Operation.TryReadPage);
        return Read(page, data, freeSpare);
    }

    public EccResult ReadSectors(Place page, SectorRange sectors, Span<byte> data, Span<byte> protectedSpare)
    {
        using OperationScope scope = lifecycle.Begin(Operation.ReadSteps);
        if (IsReplaced)
        {
            return ReadSectorsOfWholePage(page, sectors, data, protectedSpare);
        }

        array.PrepareCorrected(page.Block);
        EccResult onDie = array.Fetch(page);
        EccResult result = _coder.DecodeSectors(sectors, onDie, data, protectedSpare);
        if (result.IsUncorrectable && Retries)
        {
            return ReadSectorsOfWholePage(page, sectors, data, protectedSpare);
        }

        return RequireRight(result, page);
    }

    public EccResult ReadFreeSpare(Place page, Span<byte> freeSpare)
    {
        using OperationScope scope = lifecycle.Begin(Operation.ReadFreeSpare);
        bool needsWholePage = IsReplaced || SpareNeedsData();
        EccResult result = needsWholePage ? Read(page, _wholeData, freeSpare) : ReadSpareAtBestLevel(page, freeSpare);
        return RequireRight(result, page) with { IsErased = !freeSpare.ContainsAnyExcept((byte)0xFF) };
    }

    /// <summary>The result, unless it says that the data is wrong.</summary>
    public EccResult RequireRight(EccResult result, Place page) =>
        result.IsUncorrectable ? throw new NandUncorrectableException(lifecycle.Guard.At(page)) : result;

    private EccResult ReadAsDefined(Place page, Span<byte> data, Span<byte> freeSpare)
    {
        array.PrepareCorrected(page.Block);
        EccResult onDie = array.Fetch(page);
        EccResult result = _coder.Decode(page, onDie, data, freeSpare);
        if (result.IsUncorrectable && _retry is not null)
        {
            return _retry.ReadAtOtherLevels(page, data, freeSpare);
        }

        return result;
    }

    private EccResult ReadSectorsOfWholePage(Place page, SectorRange sectors, Span<byte> data, Span<byte> protectedSpare)
    {
        EccResult result = RequireRight(Read(page, _wholeData, _wholeSpare), page);
        _wholeData.AsSpan(sectors.First * _layout.StepBytes, data.Length).CopyTo(data);

        // Back in their columns, the free bytes can be told apart by sector.
        _free.Scatter(_wholeSpare, array.RawPage);
        for (int sector = sectors.First; sector < sectors.End; sector++)
        {
            int taken = _layout.ProtectedFreeOf(sector).Gather(array.RawPage, protectedSpare);
            protectedSpare = protectedSpare[taken..];
        }

        return result;
    }

    private EccResult ReadSpareAtBestLevel(Place page, Span<byte> freeSpare)
    {
        if (_retry is null)
        {
            return ReadSpareAlone(page, freeSpare);
        }

        if (!_layout.HasHostCode)
        {
            EccResult onDie = ReadSpareAlone(page, freeSpare);
            return onDie.IsUncorrectable ? _retry.ReadAtOtherLevels(page, _wholeData, freeSpare) : onDie;
        }

        // The host's code leaves these bytes out, so only the data can show the right level. Lost data does not take them with it.
        EccResult whole = ReadAsDefined(page, _wholeData, freeSpare);
        return whole.IsUncorrectable ? ReadSpareAlone(page, freeSpare) : whole;
    }

    private EccResult ReadSpareAlone(Place page, Span<byte> freeSpare)
    {
        array.PrepareCorrected(page.Block);
        EccResult onDie = array.Fetch(page, FirstFreeColumn());
        _free.Gather(array.RawPage, freeSpare);
        return onDie;
    }

    // The host can correct, descramble or swap back spare bytes only together with their sector's data.
    private bool SpareNeedsData() =>
        _layout.HasHostCode && (!_layout.HasSeparateSteps || _layout.CountProtectedFreeBytes(0, _layout.Steps.Count) > 0);

    // It is even, since an x16 part cannot begin in the middle of a word.
    private int FirstFreeColumn()
    {
        int column = _layout.PageBytes;
        foreach (ByteRange range in _free)
        {
            column = Math.Min(column, range.Offset & ~1);
        }

        return column;
    }
}
