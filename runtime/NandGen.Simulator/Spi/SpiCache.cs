using System.Numerics;
using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>One target's cache, which has a page's room for each plane.</summary>
internal sealed class SpiCache(Chip chip, FeatureRegisters features)
{
    private readonly ChipInfo _info = chip.Info;
    private readonly SpiInfo _spi = chip.Info.Spi ?? new SpiInfo();
    private readonly byte[][] _planes = NewPlanes(chip);
    private readonly CachePatch _patch = new(chip.Info);

    /// <summary>What a chip that does not clear its cache on a fresh load would still hold in the columns not loaded since.</summary>
    private readonly byte[] _leftOver = ErasedBytes.New(chip.Info.RawPageBytes);
    private Content _content;
    private int _plane;
    private ReadStart _read;
    private bool _isReadOut;
    private bool _wasCorrected;
    private bool _isLoadedInLockMode;

    private enum Content
    {
        Nothing,
        BootPage,
        Page,
        Load,
    }

    public bool AwaitsBootPage { get; private set; }

    /// <summary>Whether the host has loaded data in the OTP lock mode, as if it were about to program an OTP page.</summary>
    public bool HasLoadInLockMode => _content == Content.Load && _isLoadedInLockMode;

    /// <summary>The page that was read in last.</summary>
    public Row Source { get; private set; }

    public ReadOnlySpan<byte> Page => _planes[_plane];

    private int VisibleBytes => _info.RawPageBytes - (features.IsEccOn ? _info.Ecc.HiddenSpareBytes : 0);

    /// <summary>Where a transfer must end. Many hosts move the whole spare, though the chip hides part of it.</summary>
    private int TransferLimit => chip.Options.IsStrict ? VisibleBytes : _info.RawPageBytes;

    public void PowerUp()
    {
        Array.ForEach(_planes, plane => plane.AsSpan().Fill(Bytes.Erased));
        (AwaitsBootPage, _plane) = (true, 0);
    }

    public void Forget()
    {
        (_content, AwaitsBootPage) = (Content.Nothing, false);
        _patch.End();
    }

    /// <summary>Reads a page in, and returns the worst step's corrected flips, or <see langword="null"/> if ECC failed.</summary>
    public int? Fetch(Row row)
    {
        (_content, Source, _plane, _isReadOut, AwaitsBootPage) = (Content.Page, row, chip.Rows.PlaneOf(row), false, false);
        _wasCorrected = features.IsEccOn;
        _patch.End();
        return chip.Faults.Drift(row, features, _planes[_plane], chip.Cells.Read(row, _planes[_plane], _wasCorrected));
    }

    public void FetchBootPage(Row row)
    {
        Fetch(row);
        _content = Content.BootPage;
    }

    public void BeginRead(uint address)
    {
        if (_content is not (Content.Page or Content.BootPage))
        {
            chip.Rules.Breach(Rule.CacheReadNeedsPageRead, "The cache is read, but holds no page that was read from the array.");
        }

        if (features.IsReadContinuous)
        {
            // The chip ignores the column. It is kept to tell what the host has meant.
            _read = new ReadStart(_plane, ColumnOf(address), Wrap: null);
            return;
        }

        (int plane, int column) = DecodeColumn(address, _spi.ReadPlaneBit);
        CheckPlane(plane, "The read");
        _read = new ReadStart(plane, column, _spi.Wraps.Count > 0 ? WrapOf(address) : null);
    }

    /// <summary>Gives the bytes of the read that has begun, from an offset within that read on.</summary>
    public void Read(int offset, Span<byte> data)
    {
        ReadOnlySpan<byte> page = _planes[_read.Plane].AsSpan(0, VisibleBytes);
        if (_read.Wrap is int wrap)
        {
            ReadWrapping(page, _read.Column % page.Length, wrap, offset, data);
        }
        else
        {
            Bytes.CopyPadded(page, (long)_read.Column + offset, data);
        }
    }

    public void CheckReadLength(int length)
    {
        if (!features.IsOtpMode)
        {
            features.CheckReadMode(IntentOf(length));
        }

        if (features.IsReadContinuous)
        {
            _isReadOut = true;
            return;
        }

        bool isMarkerAlone = _read.Column == _info.BadBlockMarker.Column && length <= Math.Max(2, _info.BadBlockMarker.Bytes);
        if (isMarkerAlone && !_isReadOut && _wasCorrected && !_info.Ecc.IsAlwaysOn && chip.History.IsMarkerPage(Source))
        {
            chip.Rules.Breach(
                Rule.MarkerReadEccOff, $"The bad-block mark of block {Source.Block} is read with ECC on, which may correct it away.");
        }

        if (_read.Wrap is null && _read.Column + length > TransferLimit)
        {
            chip.Rules.Breach(Rule.TransferPastPageEnd, $"The host reads up to byte {_read.Column + length} of a page of {TransferLimit}.");
        }

        _isReadOut = true;
        chip.History.NoteOutput(Source, _read.Column, length);
    }

    public void Load(uint address, ReadOnlySpan<byte> data, bool isFresh)
    {
        (int plane, int column) = DecodeColumn(address, _spi.LoadPlaneBit);
        CheckLoadLength(column, data);
        if (isFresh)
        {
            BeginFreshLoad(plane);
        }
        else if (_content is Content.Page or Content.Load)
        {
            BeginPatch(plane, column);
        }
        else
        {
            chip.Rules.Breach(Rule.RandomLoadOutsideMove, "The cache is patched, but nothing was read or loaded into it.");
            _leftOver.AsSpan().Fill(Bytes.Erased);
            (_content, _plane) = (Content.Load, plane);
        }

        (AwaitsBootPage, _isLoadedInLockMode) = (false, features.IsOtpLockMode);
        Bytes.CopyClipped(data, _planes[plane].AsSpan(0, VisibleBytes), column);
        Range loaded = Math.Min(column, _info.RawPageBytes)..Math.Min(column + data.Length, _info.RawPageBytes);
        _leftOver.AsSpan(loaded).Fill(Bytes.Erased);
        _patch.Remains[loaded].Fill(Bytes.Erased);
    }

    /// <summary>What a program of this page would write.</summary>
    public ReadOnlySpan<byte> DataFor(Row row)
    {
        SettlePatch();

        // Where loads carry no plane, the chip takes the data to the right one itself.
        int plane = _content == Content.Load && _spi.LoadPlaneBit is null ? _plane : chip.Rows.PlaneOf(row);
        if (_content is Content.Nothing or Content.BootPage)
        {
            chip.Rules.Breach(Rule.ExecuteWithoutLoad, "A program is sent, but nothing was read or loaded into the cache for it.");
        }
        else
        {
            CheckPlane(plane, $"The program of {row}");
        }

        if (_content == Content.Page)
        {
            chip.History.CheckCopy(Source, row);
        }

        if (features.IsEccOn)
        {
            CheckDisputedParity(_planes[plane]);
            DropWhatEccOverwrites(_planes[plane]);
            DropWhatEccOverwrites(_leftOver);
        }

        if (_content == Content.Load && !Bytes.AreErased(_leftOver))
        {
            chip.Rules.Warn(Rule.LoadDiscardsCache, "Only part of the page was loaded, and the chip may keep old data in the rest.");
        }

        return _planes[plane];
    }

    /// <summary>Where most sources give the part one plane, every plane's name leads to the same cache.</summary>
    private static byte[][] NewPlanes(Chip chip)
    {
        byte[]? shared = chip.Doubts.Planes is { Majority: 1 } ? ErasedBytes.New(chip.Info.RawPageBytes) : null;
        return [.. Enumerable.Range(0, chip.Info.Planes).Select(_ => shared ?? ErasedBytes.New(chip.Info.RawPageBytes))];
    }

    /// <summary>A read wraps within the aligned window that it begins in.</summary>
    private static void ReadWrapping(ReadOnlySpan<byte> page, int column, int wrap, int skipped, Span<byte> data)
    {
        int start = column - (column % wrap);
        ReadOnlySpan<byte> window = page[start..Math.Min(start + wrap, page.Length)];
        for (int offset = (column - start + skipped) % window.Length; !data.IsEmpty; offset = 0)
        {
            int length = Math.Min(data.Length, window.Length - offset);
            window.Slice(offset, length).CopyTo(data);
            data = data[length..];
        }
    }

    private ReadIntent IntentOf(int length)
    {
        bool includesSpare = length > _info.PageBytes && (length == _info.RawPageBytes || length == VisibleBytes);
        if (_read.Column != 0 || includesSpare)
        {
            return ReadIntent.Buffered;
        }

        return length > _info.PageBytes ? ReadIntent.Continuous : ReadIntent.Either;
    }

    private int ColumnOf(uint address) => (int)(address % BitOperations.RoundUpToPowerOf2((uint)_info.RawPageBytes));

    private int WrapOf(uint address)
    {
        int mask = _spi.Wraps.Aggregate(0, (bits, wrap) => bits | wrap.ColumnBits);
        return _spi.Wraps.FirstOrDefault(wrap => wrap.ColumnBits == (address & mask), new ReadWrap(_info.RawPageBytes, 0)).Bytes;
    }

    private void CheckDisputedParity(ReadOnlySpan<byte> page)
    {
        if (_content == Content.Load && chip.Doubts.Parity is { } doubt && !chip.Cells.Ecc!.IsParityErased(page))
        {
            chip.Rules.Warn(Rule.EccParityArea, "Data is loaded into spare bytes that the simulator fills with parity.", doubt);
        }
    }

    private void DropWhatEccOverwrites(Span<byte> page)
    {
        chip.Cells.Ecc!.DropParity(page);
        page[VisibleBytes..].Fill(Bytes.Erased);
    }

    private void CheckLoadLength(int column, ReadOnlySpan<byte> data)
    {
        int end = column + data.Length;
        if (end > TransferLimit)
        {
            // A datasheet that defines where reads wrap also defines that surplus bytes are dropped.
            Action<Rule, string> report = _spi.Wraps.Count > 0 ? chip.Rules.Warn : chip.Rules.Breach;
            report(Rule.TransferPastPageEnd, $"The host loads up to byte {end} of a page of {TransferLimit}.");
        }
        else if (end > VisibleBytes && !Bytes.AreErased(data[Math.Max(0, VisibleBytes - column)..]))
        {
            chip.Rules.Tolerate(
                Rule.TransferPastPageEnd, $"The host loads data past column {VisibleBytes - 1}, which the chip drops while ECC is on.");
        }
    }

    private void BeginPatch(int plane, int column)
    {
        if (_patch.Plane == plane)
        {
            return;
        }

        // A load from column 0 may begin a whole new page, which can go to any plane. Only the program will tell.
        if (column != 0)
        {
            CheckPlane(plane, "The load");
        }

        _patch.Begin(plane, _planes[plane]);
    }

    /// <summary>Random loads that have replaced the whole page make a new page, and not a move of the one that was there.</summary>
    private void SettlePatch()
    {
        if (_patch.Plane is not int plane)
        {
            return;
        }

        _patch.End();
        if (features.IsEccOn)
        {
            DropWhatEccOverwrites(_patch.Remains);
        }

        if (Bytes.AreErased(_patch.Remains))
        {
            (_content, _plane) = (Content.Load, plane);
            _leftOver.AsSpan().Fill(Bytes.Erased);
            return;
        }

        CheckPlane(plane, "The load");
    }

    private void BeginFreshLoad(int plane)
    {
        _patch.End();
        if (_content == Content.Load || (_content == Content.Page && !_isReadOut))
        {
            chip.Rules.Breach(Rule.LoadDiscardsCache, "A fresh load may throw away what the cache holds. Patch it with a random load.");
        }

        Bytes.CopyPadded(_spi.LoadClearsCache == true ? default : _planes[plane], 0, _leftOver);
        if (_spi.LoadClearsCache != false)
        {
            _planes[plane].AsSpan().Fill(Bytes.Erased);
        }

        (_content, _plane) = (Content.Load, plane);
    }

    private void CheckPlane(int plane, string what)
    {
        if (plane != _plane)
        {
            chip.Rules.Breach(Rule.PlaneMismatch, $"{what} uses the cache of plane {plane}, but the data is in that of plane {_plane}.");
        }
    }

    private (int Plane, int Column) DecodeColumn(uint address, int? planeBit)
    {
        // What a form sends before the column's own bytes is a dummy byte.
        address &= (uint)((1UL << (8 * _info.Address.ColumnCycles)) - 1);
        int plane = _plane;
        if (planeBit is int bit)
        {
            plane = (int)(address >> bit) & (_info.Planes - 1);
            address &= ~((uint)(_info.Planes - 1) << bit);
        }

        int column = ColumnOf(address);
        CheckColumn(column, upperBits: (int)address - column);
        return (plane, column);
    }

    private void CheckColumn(int column, int upperBits)
    {
        if (column >= _info.RawPageBytes)
        {
            chip.Rules.Breach(Rule.ColumnRange, $"Column {column} lies past the page's last, {_info.RawPageBytes - 1}.");
        }
        else if (column >= VisibleBytes)
        {
            chip.Rules.Tolerate(Rule.ColumnRange, $"Column {column} lies in the spare bytes that the chip hides while ECC is on.");
        }
        else if (upperBits != 0 && _spi.Wraps.Count == 0)
        {
            // Above the column lie the wrap bits, where the part has any, and otherwise dummy bits.
            chip.Rules.Tolerate(
                Rule.ColumnRange,
                $"The address of column {column} sets {RegisterWords.NameOfBits(upperBits)}, which the simulator ignores.",
                chip.Doubts.Address);
        }
    }

    private readonly record struct ReadStart(int Plane, int Column, int? Wrap);
}
