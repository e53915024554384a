using NandGen.Description;
using NandGen.Ecc;

namespace NandGen;

/// <summary>A driver as a page device.</summary>
internal sealed class ChipPages(INandChip chip) : IPageDevice, IRawPages, ISparePages, IPageRuns, IContactCheck, IMarkedBlocks, IFreeSpare
{
    private readonly byte[] _marker = new byte[chip.Info.BadBlockMarker.Bytes];
    private readonly byte[] _free = new byte[chip.Info.Layout.FreeBytes];
    private SpareColumns? _columns;

    public INandChip Chip => chip;

    public PageDeviceInfo Device { get; } = PageDeviceInfo.Of(chip.Info) with { Identity = chip };

    public IReadOnlyList<ByteRange> StoredColumns => StoresWholeSpare ? [.. Columns.Free, .. Columns.Reserved] : [.. Columns.Free];

    private SpareColumns Columns => _columns ??= new SpareColumns(chip.Info);

    private bool StoresWholeSpare => chip.Abilities.HasFlag(NandAbilities.WholeSpare);

    public T? Find<T>()
        where T : class
    {
        bool isLacking = typeof(T) == typeof(IContactCheck) && (chip.Abilities & NandAbilities.ContactCheck) == 0;
        return isLacking ? null : this as T;
    }

    public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result) => chip.TryReadPage(block, page, data, out result);

    public void ProgramPage(int block, int page, ReadOnlySpan<byte> data) => chip.ProgramPage(block, page, data);

    public void EraseBlock(int block) => chip.EraseBlock(block);

    public bool IsBadBlock(int block) => chip.IsBadBlock(block);

    public void MarkBadBlock(int block) => chip.MarkBadBlock(block);

    public void ReadPageRaw(int block, int page, Span<byte> buffer, int column = 0) => chip.ReadPageRaw(block, page, buffer, column);

    public void ProgramPageRaw(int block, int page, ReadOnlySpan<byte> data, int column = 0) =>
        chip.ProgramPageRaw(block, page, data, column);

    public bool TryReadPageWithSpare(int block, int page, Span<byte> dataAndSpare, out EccResult result) =>
        chip.TryReadPageWithSpare(block, page, dataAndSpare, out result);

    public void ProgramPageWithSpare(int block, int page, ReadOnlySpan<byte> dataAndSpare)
    {
        if (StoresWholeSpare)
        {
            chip.ProgramPageWithSpare(block, page, dataAndSpare);
            return;
        }

        Columns.Free.Gather(dataAndSpare, _free);
        chip.ProgramPage(block, page, dataAndSpare[..Device.PageBytes], _free);
    }

    public EccResult ReadPages(int block, int page, Span<byte> data) => chip.ReadPages(block, page, data);

    public void ProgramPages(int block, int page, ReadOnlySpan<byte> data) => chip.ProgramPages(block, page, data);

    public void CheckContact() => chip.CheckContact();

    public MarkGrade ReadMark(int block)
    {
        if (!chip.IsBadBlock(block))
        {
            return MarkGrade.None;
        }

        BadBlockMarker marker = chip.Info.BadBlockMarker;
        MarkGrade grade = MarkGrade.None;
        for (int index = 0; index < marker.Pages.Count; index++)
        {
            chip.ReadPageRaw(block, marker.Pages[index], _marker, marker.Column);
            grade = Marks.Add(grade, _marker);
        }

        // No zero at all on this second look means a bit that comes and goes.
        return grade == MarkGrade.None ? MarkGrade.OneBit : grade;
    }

    public void EraseDespiteMark(int block) => chip.EraseBlock(block, force: true);

    public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result, Span<byte> freeSpare) =>
        chip.TryReadPage(block, page, data, out result, freeSpare);

    public void ProgramPage(int block, int page, ReadOnlySpan<byte> data, ReadOnlySpan<byte> freeSpare) =>
        chip.ProgramPage(block, page, data, freeSpare);

    public EccResult CopyPage(int sourceBlock, int sourcePage, int targetBlock, int targetPage) =>
        chip.CopyPage(sourceBlock, sourcePage, targetBlock, targetPage);

    /// <summary>The bits in a cell by the chip's parameter page, if it has one that can be read.</summary>
    public int? AskBitsPerCell()
    {
        try
        {
            return chip.Abilities.HasFlag(NandAbilities.ParameterPage) ? chip.ReadParameterPage().BitsPerCell : null;
        }
        catch (Exception failure) when (failure is NandUncorrectableException or InvalidDataException)
        {
            return null;
        }
    }
}
