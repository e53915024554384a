namespace NandGen.Storage;

/// <summary>A perfect chip whose pages are appended to a stream, without spare bytes. Pages that the stream lacks are erased.</summary>
/// <param name="device">The chip that it stands in for.</param>
/// <param name="image">The stream.</param>
/// <param name="firstBlock">The block that the image begins with. Those before it read as erased.</param>
internal sealed class ImageDevice(PageDeviceInfo device, Stream image, int firstBlock) : IPageDevice
{
    private readonly long _start = image.Length;
    private readonly byte[] _erasedBlock = [.. Enumerable.Repeat((byte)0xFF, device.PagesPerBlock * device.PageBytes)];

    // It must not pass for the real chip, or formatting it would take over from a volume that is mounted there.
    public PageDeviceInfo Device { get; } = device with { Identity = null, IsReadOnly = false };

    public int ImageBlocks => (int)((image.Length - _start) / device.BlockBytes);

    public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result)
    {
        result = default;
        if (!IsInImage(block))
        {
            data.Fill(0xFF);
            return true;
        }

        image.Position = OffsetOf(block, page);
        image.ReadExactly(data);
        return true;
    }

    public void ProgramPage(int block, int page, ReadOnlySpan<byte> data)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(block, firstBlock);
        while (!IsInImage(block))
        {
            Write(image.Length, _erasedBlock);
        }

        Write(OffsetOf(block, page), data);
    }

    public void EraseBlock(int block)
    {
        if (IsInImage(block))
        {
            Write(OffsetOf(block, 0), _erasedBlock);
        }
    }

    public bool IsBadBlock(int block) => false;

    public void MarkBadBlock(int block) => throw new InvalidOperationException("No block of an image can fail.");

    private bool IsInImage(int block) => block >= firstBlock && block - firstBlock < ImageBlocks;

    private long OffsetOf(int block, int page) => _start + ((block - firstBlock) * device.BlockBytes) + (page * device.PageBytes);

    private void Write(long offset, ReadOnlySpan<byte> bytes)
    {
        image.Position = offset;
        image.Write(bytes);
    }
}
