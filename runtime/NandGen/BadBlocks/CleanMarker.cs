using NandGen.Ecc;

namespace NandGen;

/// <summary>JFFS2's sign that an erase ran to its end: eight of the free spare bytes of a block's first page.</summary>
internal sealed class CleanMarker
{
    private const int Bytes = 8;

    private readonly PageDeviceInfo _device;
    private readonly IRawPages _raw;
    private readonly byte[] _page;
    private readonly byte[] _readBack;

    public CleanMarker(IPageDevice pages, bool isBigEndian)
    {
        _device = pages.Device;
        _raw = pages.Require<IRawPages>();
        ByteRange[] place = FindPlace(_device) ?? throw new NotSupportedException(
            $"{_device.Name} has no place for JFFS2's cleanmarker in this page layout: it needs free spare bytes outside ECC, and a page "
            + "that can be programmed twice. A plain erase serves too, since JFFS2 then erases each block again before it uses it.");

        // The magic 1985h, the node's type 2003h, and its length.
        ReadOnlySpan<byte> marker = isBigEndian ? [0x19, 0x85, 0x20, 0x03, 0, 0, 0, Bytes] : [0x85, 0x19, 0x03, 0x20, Bytes, 0, 0, 0];
        _page = new byte[_device.RawPageBytes];
        _readBack = new byte[_device.RawPageBytes];
        Array.Fill(_page, (byte)0xFF);
        place.Scatter(marker, _page);
    }

    /// <summary>Programs it with no parity, so that the page can still take its data.</summary>
    public void Program(int block)
    {
        _raw.ProgramPageRaw(block, 0, _page);
        _raw.ReadPageRaw(block, 0, _readBack);
        if (BitCounts.Flips(_page.AsSpan(_device.PageBytes), _readBack.AsSpan(_device.PageBytes)) > Math.Max(_device.EccStrength, 1))
        {
            throw new NandVerifyException(_device.At(nameof(BlockRange.EraseForJffs2), block, 0));
        }
    }

    private static ByteRange[]? FindPlace(PageDeviceInfo device)
    {
        if (device.Part is not { Ecc.IsAlwaysOn: false, Layout: { Scrambler: null, FreeBytes: > 0 } layout } || device.BitsPerCell > 1)
        {
            return null;
        }

        ByteRange[] place = layout.Free.Slice(0, Bytes);
        IEnumerable<int> underEcc = layout.Steps.SelectMany(step => step.ProtectedSpare).Columns();
        return place.Columns().Intersect(underEcc).Any() ? null : place;
    }
}
