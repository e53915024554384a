using System.Diagnostics.CodeAnalysis;
using NandGen.CompilerServices;

namespace NandGen.Ecc;

/// <summary>Turns data into raw pages and back, with no chip. It is thread-safe, and allocates nothing per call.</summary>
/// <remarks>For an on-die layout it only moves bytes: parity is left FFh, and decoding reports no flips.</remarks>
public sealed class PageCodec
{
    private readonly SectorCodec[] _sectors;
    private readonly ByteRange[] _free;
    private readonly ColumnSwap[] _swaps;
    private readonly Constant[] _constants;
    private readonly Keystreams? _keystreams;

    /// <summary>Makes the codec for a layout. The code's tables are built on first use.</summary>
    /// <param name="layout">The layout.</param>
    public PageCodec(PageLayout layout)
    {
        ArgumentNullException.ThrowIfNull(layout);
        Layout = layout;
        _sectors = SectorCodecs.For(layout);
        _free = [.. layout.Free];
        _swaps = [.. layout.Swaps];
        _constants = SectorCodec.ConstantsOf(layout.Fields.Where(field => field.Sector < 0), layout.Code.BitOrder);
        if (layout.Scrambler is { } scrambler)
        {
            _keystreams = new Keystreams(scrambler, _sectors.Max(sector => sector.Bits.Length / 8));
        }
    }

    /// <summary>The layout.</summary>
    public PageLayout Layout { get; }

    /// <summary>Builds a raw page. Bytes that nothing fills, such as the bad-block marker, are FFh.</summary>
    /// <param name="data">The page's data.</param>
    /// <param name="raw">Receives the whole raw page.</param>
    /// <param name="freeSpare">The first free bytes, up to <see cref="PageLayout.FreeBytes"/>.</param>
    /// <exception cref="ArgumentException">A span has the wrong length, or overlaps <paramref name="raw"/>.</exception>
    /// <exception cref="InvalidOperationException">The layout's scrambler needs the page's number.</exception>
    public void Encode(
        [Usage("exactly=PageBytes apart=raw")] ReadOnlySpan<byte> data,
        [Usage("exactly=RawPageBytes")] Span<byte> raw,
        ReadOnlySpan<byte> freeSpare = default) =>
        Encode(AnyPage(), data, raw, freeSpare);

    /// <summary>Builds a raw page for a place on the chip. Bytes that nothing fills, such as the bad-block marker, are FFh.</summary>
    /// <param name="page">The page's number in its block or in the chip, which chooses a scrambler's seed.</param>
    /// <param name="data">The page's data.</param>
    /// <param name="raw">Receives the whole raw page.</param>
    /// <param name="freeSpare">The first free bytes, up to <see cref="PageLayout.FreeBytes"/>.</param>
    /// <exception cref="ArgumentException">A span has the wrong length, or overlaps <paramref name="raw"/>.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their first parameter.")]
    public void Encode(
        int page,
        [Usage("exactly=PageBytes apart=raw")] ReadOnlySpan<byte> data,
        [Usage("exactly=RawPageBytes")] Span<byte> raw,
        ReadOnlySpan<byte> freeSpare = default)
    {
        CheckPage(data, raw, freeSpare);
        ReadOnlySpan<byte> key = KeyOf(page);
        raw.Fill(Buffers.Erased);
        _free.Scatter(freeSpare, raw);
        foreach ((BitRanges bits, byte fill) in _constants)
        {
            bits.Fill(raw, fill);
        }

        WriteSectors(_sectors, data, raw, key);
    }

    /// <summary>Corrects a raw page and takes its data out. An uncorrectable step stays as read.</summary>
    /// <param name="raw">The whole raw page, which is corrected in place.</param>
    /// <param name="data">Receives the page's data.</param>
    /// <param name="freeSpare">Receives the first free bytes, up to <see cref="PageLayout.FreeBytes"/>.</param>
    /// <param name="stepFlips">If not empty, receives the flips corrected in each step, or -1 for an uncorrectable one.</param>
    /// <returns>The worst step's result. The page is erased if its steps and all its free bytes are FFh once corrected.</returns>
    /// <exception cref="ArgumentException">A span has the wrong length, or overlaps <paramref name="raw"/>.</exception>
    /// <exception cref="InvalidOperationException">The layout's scrambler needs the page's number.</exception>
    [Usage("tells")]
    public EccResult Decode(
        [Usage("exactly=RawPageBytes")] Span<byte> raw,
        [Usage("exactly=PageBytes apart=raw")] Span<byte> data,
        Span<byte> freeSpare = default,
        Span<int> stepFlips = default) =>
        Decode(AnyPage(), raw, data, freeSpare, stepFlips);

    /// <summary>Corrects a raw page from a place on the chip and takes its data out. An uncorrectable step stays as read.</summary>
    /// <param name="page">The page's number in its block or in the chip, which chooses a scrambler's seed.</param>
    /// <param name="raw">The whole raw page, which is corrected in place. It stays scrambled and swapped as the chip holds it.</param>
    /// <param name="data">Receives the page's data.</param>
    /// <param name="freeSpare">Receives the first free bytes, up to <see cref="PageLayout.FreeBytes"/>.</param>
    /// <param name="stepFlips">If not empty, receives the flips corrected in each step, or -1 for an uncorrectable one.</param>
    /// <returns>The worst step's result. The page is erased if its steps and all its free bytes are FFh once corrected.</returns>
    /// <exception cref="ArgumentException">A span has the wrong length, or overlaps <paramref name="raw"/>.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their first parameter.")]
    [Usage("tells")]
    public EccResult Decode(
        int page,
        [Usage("exactly=RawPageBytes")] Span<byte> raw,
        [Usage("exactly=PageBytes apart=raw")] Span<byte> data,
        Span<byte> freeSpare = default,
        Span<int> stepFlips = default)
    {
        CheckPage(data, raw, freeSpare);
        if (!stepFlips.IsEmpty && stepFlips.Length < _sectors.Length)
        {
            throw new ArgumentException(
                $"'stepFlips' must hold at least {_sectors.Length} counts, but holds {stepFlips.Length}.", nameof(stepFlips));
        }

        ReadOnlySpan<byte> key = KeyOf(page);
        Span<bool> isDescrambled = stackalloc bool[key.IsEmpty ? 0 : MapCheck.MaxSectors];
        var worst = new EccResult { IsErased = true };
        for (int i = 0; i < _sectors.Length; i++)
        {
            EccResult result = _sectors[i].CorrectAndDescramble(raw, key);
            worst = worst.Combine(result);
            if (!key.IsEmpty)
            {
                isDescrambled[i] = !result.IsErased;
            }

            if (!stepFlips.IsEmpty)
            {
                stepFlips[i] = result.IsUncorrectable ? -1 : result.BitFlips;
            }
        }

        UndoSwaps(raw);
        TakeData(_sectors, raw, data);
        _free.Gather(raw, freeSpare);
        worst = worst with { IsErased = worst.IsErased && _free.AreErased(raw) };

        // Leave raw as the chip holds it, only corrected.
        MakeSwaps(raw);
        for (int i = 0; i < _sectors.Length && !key.IsEmpty; i++)
        {
            if (isDescrambled[i])
            {
                _sectors[i].Scramble(raw, key);
            }
        }

        return worst;
    }

    /// <summary>Corrects one ECC sector of a raw page in place, and takes nothing out. It works with every layout.</summary>
    /// <param name="page">The page's number in its block or in the chip, which chooses a scrambler's seed.</param>
    /// <param name="sector">The sector's index in <see cref="PageLayout.Steps"/>.</param>
    /// <param name="raw">The whole raw page.</param>
    /// <returns>What was found. An uncorrectable sector stays as read.</returns>
    /// <exception cref="ArgumentException">There is no such sector, or the page has the wrong length.</exception>
    [Usage("tells")]
    public EccResult CorrectSector(int page, [Usage("min=0")] int sector, [Usage("exactly=RawPageBytes")] Span<byte> raw)
    {
        Buffers.RequireLength(raw, Layout.RawPageBytes);
        ArgumentOutOfRangeException.ThrowIfNegative(sector);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(sector, _sectors.Length);
        ReadOnlySpan<byte> key = KeyOf(page);
        EccResult result = _sectors[sector].CorrectAndDescramble(raw, key);
        if (!result.IsErased)
        {
            _sectors[sector].Scramble(raw, key);
        }

        return result;
    }

    /// <summary>Copies the protected bits and the parity of one ECC sector, as from one read of a page into another.</summary>
    /// <param name="sector">The sector's index in <see cref="PageLayout.Steps"/>.</param>
    /// <param name="source">A whole raw page.</param>
    /// <param name="destination">The whole raw page that receives the sector. Its other bits stay as they are.</param>
    /// <exception cref="ArgumentException">There is no such sector, or a page has the wrong length.</exception>
    public void CopySector(
        [Usage("min=0")] int sector,
        [Usage("exactly=RawPageBytes")] ReadOnlySpan<byte> source,
        [Usage("exactly=RawPageBytes")] Span<byte> destination)
    {
        Buffers.RequireLength(source, Layout.RawPageBytes);
        Buffers.RequireLength(destination, Layout.RawPageBytes);
        ArgumentOutOfRangeException.ThrowIfNegative(sector);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(sector, _sectors.Length);
        _sectors[sector].CopyCodeword(source, destination);
    }

    /// <summary>Builds a raw page that programs some adjacent steps only: every other byte is FFh.</summary>
    /// <param name="firstStep">The first step.</param>
    /// <param name="data">The data of one or more whole steps.</param>
    /// <param name="raw">Receives the whole raw page.</param>
    /// <param name="protectedSpare">The free bytes that those steps protect, in order, or the first of them.</param>
    /// <exception cref="ArgumentException">There are no such steps, or a span has the wrong length or overlaps the raw page.</exception>
    /// <exception cref="NotSupportedException">The layout lacks <see cref="PageLayout.HasSeparateSteps"/>.</exception>
    public void EncodeSteps(
        [Usage("min=0")] int firstStep,
        [Usage("apart=raw")] ReadOnlySpan<byte> data,
        [Usage("exactly=RawPageBytes")] Span<byte> raw,
        ReadOnlySpan<byte> protectedSpare = default)
    {
        int count = CheckSteps(firstStep, data, raw, protectedSpare);
        raw.Fill(Buffers.Erased);
        for (int step = firstStep; step < firstStep + count; step++)
        {
            protectedSpare = protectedSpare[Layout.ProtectedFreeOf(step).Scatter(protectedSpare, raw)..];
        }

        WriteSectors(_sectors.AsSpan(firstStep, count), data, raw, key: default);
    }

    /// <summary>Corrects some adjacent steps of a raw page and takes their data out. No other byte of the page is read.</summary>
    /// <param name="firstStep">The first step.</param>
    /// <param name="raw">The whole raw page, in which those steps are corrected in place.</param>
    /// <param name="data">Receives the data of one or more whole steps.</param>
    /// <param name="protectedSpare">Receives the free bytes that those steps protect, in order, or the first of them.</param>
    /// <returns>The worst step's result.</returns>
    /// <exception cref="ArgumentException">There are no such steps, or a span has the wrong length or overlaps the raw page.</exception>
    /// <exception cref="NotSupportedException">The layout lacks <see cref="PageLayout.HasSeparateSteps"/>.</exception>
    [Usage("tells")]
    public EccResult DecodeSteps(
        [Usage("min=0")] int firstStep,
        [Usage("exactly=RawPageBytes")] Span<byte> raw,
        [Usage("apart=raw")] Span<byte> data,
        Span<byte> protectedSpare = default)
    {
        int count = CheckSteps(firstStep, data, raw, protectedSpare);
        var result = new EccResult { IsErased = true };
        for (int step = firstStep; step < firstStep + count; step++)
        {
            result = result.Combine(_sectors[step].CorrectAndDescramble(raw, key: default));
            ByteRange[] ranges = Layout.ProtectedFreeOf(step);
            protectedSpare = protectedSpare[ranges.Gather(raw, protectedSpare)..];
            result = result with { IsErased = result.IsErased && ranges.AreErased(raw) };
        }

        TakeData(_sectors.AsSpan(firstStep, count), raw, data);
        return result;
    }

    private static void TakeData(ReadOnlySpan<SectorCodec> sectors, ReadOnlySpan<byte> raw, Span<byte> data)
    {
        foreach (SectorCodec sector in sectors)
        {
            sector.Data.Gather(raw, data);
            data = data[(sector.Data.Length / 8)..];
        }
    }

    private static void Swap(Span<byte> raw, ColumnSwap swap) => (raw[swap.First], raw[swap.Second]) = (raw[swap.Second], raw[swap.First]);

    private void WriteSectors(ReadOnlySpan<SectorCodec> some, ReadOnlySpan<byte> data, Span<byte> raw, ReadOnlySpan<byte> key)
    {
        foreach (SectorCodec sector in some)
        {
            sector.Place(data, raw);
            data = data[(sector.Data.Length / 8)..];
        }

        MakeSwaps(raw);
        foreach (SectorCodec sector in some)
        {
            sector.Seal(raw, key);
        }
    }

    private void UndoSwaps(Span<byte> raw)
    {
        foreach (ColumnSwap swap in _swaps)
        {
            Swap(raw, swap);
        }
    }

    private void MakeSwaps(Span<byte> raw)
    {
        for (int i = _swaps.Length - 1; i >= 0; i--)
        {
            Swap(raw, _swaps[i]);
        }
    }

    private ReadOnlySpan<byte> KeyOf(int page)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(page);
        return _keystreams is null ? default : _keystreams.For(page);
    }

    private int AnyPage() => _keystreams is { DependOnPage: true }
        ? throw new InvalidOperationException($"The layout '{Layout.Name}' scrambles each page differently. Pass the page's number.")
        : 0;

    private void CheckPage(ReadOnlySpan<byte> data, ReadOnlySpan<byte> raw, ReadOnlySpan<byte> freeSpare)
    {
        Buffers.RequireLength(data, Layout.PageBytes);
        Buffers.RequireLength(raw, Layout.RawPageBytes);
        Buffers.RequireAtMost(freeSpare, Layout.FreeBytes);
        Buffers.RequireApart(data, raw);
        Buffers.RequireApart(freeSpare, raw);
    }

    private int CheckSteps(int firstStep, ReadOnlySpan<byte> data, ReadOnlySpan<byte> raw, ReadOnlySpan<byte> protectedSpare)
    {
        Layout.RequireSeparateSteps();
        (int count, int rest) = Math.DivRem(data.Length, Layout.StepBytes);
        if (count == 0 || rest != 0)
        {
            throw new ArgumentException(
                $"'data' must hold whole ECC sectors of {Layout.StepBytes} bytes, but holds {data.Length} bytes.", nameof(data));
        }

        Buffers.RequireLength(raw, Layout.RawPageBytes);
        Buffers.RequireAtMost(protectedSpare, Layout.CountProtectedFreeBytes(firstStep, count));
        Buffers.RequireApart(data, raw);
        Buffers.RequireApart(protectedSpare, raw);
        return count;
    }
}
