namespace NandGen.Storage;

/// <summary>
/// A file's blocks as the volume that they belong to: numbered as on the chip, and erased past the file's end. It only reads.
/// </summary>
internal sealed class FileWindow(IPageDevice file, int firstBlock, int blocks) : IPageDevice, IMarkedBlocks
{
    public PageDeviceInfo Device { get; } =
        file.Device with { Blocks = blocks, FirstBlock = firstBlock, IsReadOnly = true, Identity = null };

    public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result)
    {
        if (block < file.Device.Blocks)
        {
            return file.TryReadPage(block, page, data, out result);
        }

        data.Fill(0xFF);
        result = new EccResult { IsErased = true };
        return true;
    }

    public bool IsBadBlock(int block) => block < file.Device.Blocks && file.IsBadBlock(block);

    public MarkGrade ReadMark(int block) => block < file.Device.Blocks ? Marks.Grade(file, block) : MarkGrade.None;

    public void ProgramPage(int block, int page, ReadOnlySpan<byte> data) => throw Refusal(nameof(ProgramPage), block);

    public void EraseBlock(int block) => throw Refusal(nameof(EraseBlock), block);

    public void EraseDespiteMark(int block) => throw Refusal(nameof(EraseBlock), block);

    public void MarkBadBlock(int block) => throw Refusal(nameof(MarkBadBlock), block);

    private NandProtectedException Refusal(string operation, int block) =>
        new(Device.At(operation, block), "the blocks are only a part of the volume, or a file, and can only be read.");
}
