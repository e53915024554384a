using NandGen.Dumps.Opening;
using NandGen.Ecc;

namespace NandGen.Dumps.Decoding;

/// <summary>A dump's corrected pages as a device that refuses every change.</summary>
internal sealed class DumpDevice : IPageDevice, IRawPages, ISparePages, IMarkedBlocks
{
    private readonly BlockReader _reader;

    public DumpDevice(OpenedDump dump, BlockReader reader)
    {
        DumpFormat format = dump.Format;
        _reader = reader;
        StoredColumns = format.Layout.FreeInSpare;
        bool hasPartsPages = format.Part?.PageBytes == format.Layout.PageBytes && format.Part.RawPageBytes == format.RawPageBytes;
        Device = new PageDeviceInfo
        {
            Name = dump.Name,
            PageBytes = format.Layout.PageBytes,
            SpareBytes = format.Layout.SpareBytes,
            PagesPerBlock = format.PagesPerBlock,
            Blocks = reader.Blocks,
            IsReadOnly = true,
            EccStrength = format.Layout.Strength,
            EccStepBytes = format.Layout.StepBytes,
            Identity = reader,
            Part = hasPartsPages && format.Part!.PagesPerBlock == format.PagesPerBlock ? format.Part : null,
        };
    }

    public PageDeviceInfo Device { get; }

    public IReadOnlyList<ByteRange> StoredColumns { get; }

    public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result)
    {
        result = _reader.ReadPage(block, page, data, withSpare: false);
        return !result.IsUncorrectable;
    }

    public bool TryReadPageWithSpare(int block, int page, Span<byte> dataAndSpare, out EccResult result)
    {
        result = _reader.ReadPage(block, page, dataAndSpare, withSpare: true);
        return !result.IsUncorrectable;
    }

    public void ReadPageRaw(int block, int page, Span<byte> buffer, int column = 0) => _reader.ReadRawColumns(block, page, buffer, column);

    public bool IsBadBlock(int block) => _reader.GradeOf(block).State != BlockState.Good;

    public MarkGrade ReadMark(int block) => _reader.GradeOf(block).Grade;

    public void ProgramPage(int block, int page, ReadOnlySpan<byte> data) => throw Refusal(nameof(ProgramPage), block);

    public void ProgramPageRaw(int block, int page, ReadOnlySpan<byte> data, int column = 0) =>
        throw Refusal(nameof(ProgramPageRaw), block);

    public void ProgramPageWithSpare(int block, int page, ReadOnlySpan<byte> dataAndSpare) => throw Refusal(nameof(ProgramPage), block);

    public void EraseBlock(int block) => throw Refusal(nameof(EraseBlock), block);

    public void EraseDespiteMark(int block) => throw Refusal(nameof(EraseBlock), block);

    public void MarkBadBlock(int block) => throw Refusal(nameof(MarkBadBlock), block);

    private NandProtectedException Refusal(string operation, int block) => new(Device.At(operation, block), "a dump is only read.");
}
