using NandGen.Ecc;

namespace NandGen.Dumps.Images;

/// <summary>Turns the two other forms that nandwrite takes into pages with their spare bytes in place.</summary>
internal sealed class SpareRewrite(ImageFile image, PageDeviceInfo device, ImageOptions options)
    : PieceStream(image.Length, device.RawPageBytes)
{
    private readonly ByteRange[]? _free = options.PlacesFreeBytes ? FreeColumns(device) : null;

    protected override byte[] MakePiece(long index)
    {
        byte[] page = image.BytesAt(index * device.RawPageBytes, device.RawPageBytes);
        if (options.WritesOnlySpare)
        {
            page.AsSpan(0, device.PageBytes).Fill(0xFF);
        }

        if (_free is not null)
        {
            byte[] packed = page[device.PageBytes..];
            page.AsSpan(device.PageBytes).Fill(0xFF);
            _free.Scatter(packed, page);
        }

        return page;
    }

    private static ByteRange[] FreeColumns(PageDeviceInfo device) => device.Part is { } part
        ? [.. part.Layout.FreeInSpare]
        : throw new ArgumentException($"It is not known which spare bytes of {device.Name} are free, so none can be placed.");
}
