using NandGen.Description;
using NandGen.Dumps.Opening;
using NandGen.Ecc;

namespace NandGen.Dumps.Images;

/// <summary>
/// A file as blocks of the chip that it is to go on. It is a read-only device of the file's data, corrected if its layout is known.
/// </summary>
internal sealed class ImageContent : IPageDevice, IDisposable
{
    private readonly PageDeviceInfo _chip;
    private readonly CancellationToken _cancellation;
    private IPageDevice? _corrected;
    private bool _hasSearched;

    /// <param name="file">The file.</param>
    /// <param name="chip">The chip.</param>
    /// <param name="hasSpare">Whether each page is followed by its spare bytes.</param>
    /// <param name="signs">What shows the file to be a raw dump, if anything does.</param>
    /// <param name="cancellation">Stops a search for the layout.</param>
    public ImageContent(ImageFile file, PageDeviceInfo chip, bool hasSpare, RawSigns? signs, CancellationToken cancellation)
    {
        _chip = chip;
        _cancellation = cancellation;
        File = file;
        HasSpare = hasSpare;
        ShowsSpare = signs is not null;
        Marker = hasSpare ? MarkerOf(chip) : null;
        Device = new PageDeviceInfo
        {
            Name = file.Name,
            PageBytes = chip.PageBytes,
            PagesPerBlock = chip.PagesPerBlock,
            Blocks = (int)Math.Min(int.MaxValue, (file.Length + FileBlockBytes - 1) / FileBlockBytes),
            IsReadOnly = true,
        };
        if (hasSpare && signs?.Layout is not null)
        {
            SearchForLayout();
        }

        if (hasSpare && Dump is null && chip.Part?.Layout is { HasHostCode: true } own
            && LayoutProbe.MostPagesCorrect(file.Reopen(), new DumpFormat(own, chip.PagesPerBlock)) == true)
        {
            Open(new DumpOptions { Layout = own });
        }
    }

    public ImageFile File { get; }

    public bool HasSpare { get; }

    /// <summary>Whether its content bears out that it has spare bytes, even if their layout is not known.</summary>
    public bool ShowsSpare { get; }

    /// <summary>Whether the file's own parity goes on the chip, so that it may correct the file. Otherwise the bytes stand.</summary>
    public bool IsRaw { get; init; }

    public PageDeviceInfo Device { get; }

    /// <summary>The file as a dump, if it has spare bytes and they prove a layout.</summary>
    public RawDump? Dump { get; private set; }

    public int FilePageBytes => HasSpare ? _chip.RawPageBytes : _chip.PageBytes;

    public int FileBlockBytes => _chip.PagesPerBlock * FilePageBytes;

    public long DataBytes => HasSpare ? File.Length / FilePageBytes * _chip.PageBytes : File.Length;

    /// <summary>Where the file's pages have the bad-block marker, if they have spare bytes.</summary>
    public BadBlockMarker? Marker { get; }

    /// <summary>Tries every way to find the layout, which takes seconds if there is none.</summary>
    public void SearchForLayout()
    {
        if (!HasSpare || Dump is not null || _hasSearched)
        {
            return;
        }

        _hasSearched = true;
        try
        {
            Open(new DumpOptions { PageBytes = _chip.PageBytes, SpareBytes = _chip.SpareBytes, DetectsLayout = true });
        }
        catch (LayoutNotFoundException)
        {
            // The chip's own ECC, a code that is not known, or none: the pages are taken as they lie in the file.
        }
    }

    /// <summary>A block as it lies in the file. The last may be short.</summary>
    public byte[] FileBlock(int block) => File.BytesAt((long)block * FileBlockBytes, FileBlockBytes);

    /// <summary>The data from an offset to the end of its page.</summary>
    public ReadOnlySpan<byte> DataAt(long offset)
    {
        byte[] page = new byte[_chip.PageBytes];
        long number = offset / page.Length;
        TryReadPage((int)(number / _chip.PagesPerBlock), (int)(number % _chip.PagesPerBlock), page, out _);
        return page.AsSpan((int)(offset % page.Length));
    }

    /// <summary>Whether a block's data is FFh from an offset on.</summary>
    public bool IsBlankFrom(int block, int offset)
    {
        while (offset < _chip.BlockBytes)
        {
            ReadOnlySpan<byte> data = DataAt((block * _chip.BlockBytes) + offset);
            if (data.ContainsAnyExcept((byte)0xFF))
            {
                return false;
            }

            offset += data.Length;
        }

        return true;
    }

    public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result)
    {
        long offset = (((long)block * _chip.PagesPerBlock) + page) * FilePageBytes;
        if (_corrected is not null && offset < File.Length)
        {
            return _corrected.TryReadPage(block, page, data, out result);
        }

        data.Fill(0xFF);
        File.BytesAt(offset, data.Length).CopyTo(data);
        result = new EccResult { IsErased = !data.ContainsAnyExcept((byte)0xFF) };
        return true;
    }

    /// <summary>A marker with one zero bit is a flip if the block holds data, since a block that is passed over stays blank.</summary>
    public bool IsBadBlock(int block)
    {
        BlockState state = Dump?.StateOf(block) ?? StateByMarks(block);
        return state == BlockState.Doubtful ? IsBlankFrom(block, 0) : state != BlockState.Good;
    }

    public void ProgramPage(int block, int page, ReadOnlySpan<byte> data) => throw ReadOnly(nameof(ProgramPage), block);

    public void EraseBlock(int block) => throw ReadOnly(nameof(EraseBlock), block);

    public void MarkBadBlock(int block) => throw ReadOnly(nameof(MarkBadBlock), block);

    public void Dispose() => Dump?.Dispose();

    private static BadBlockMarker MarkerOf(PageDeviceInfo chip) => chip.Part?.BadBlockMarker
        ?? new DumpFormat(PageLayout.WithoutEcc(chip.PageBytes, chip.SpareBytes), chip.PagesPerBlock).FindMarker();

    private NandProtectedException ReadOnly(string operation, int block) => new(Device.At(operation, block), "the file is only read.");

    private BlockState StateByMarks(int block)
    {
        if (Marker is not { } marker)
        {
            return BlockState.Good;
        }

        byte[] pages = FileBlock(block);
        return Marks.AreData(marker, FilePageBytes, pages) ? BlockState.Good : Marks.Grade(marker, FilePageBytes, pages).ToState();
    }

    private void Open(DumpOptions options)
    {
        options = options with { Part = _chip.Part, PagesPerBlock = _chip.PagesPerBlock, Form = DumpForm.Plain };
        var dump = RawDump.Open([new DumpFile(File.Name, File.Reopen())], options, _cancellation);
        if (!dump.Format.Layout.HasHostCode || dump.Format.RawPageBytes != FilePageBytes)
        {
            dump.Dispose();
            return;
        }

        Dump = dump;

        // A layout for boot code holds less than a page, so that its data does not lie at the chip's offsets.
        _corrected = dump.Format.Layout.PageBytes == _chip.PageBytes ? dump.AsPageDevice() : null;
    }
}
