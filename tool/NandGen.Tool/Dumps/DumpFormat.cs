using NandGen.Ecc;

namespace NandGen.Tool.Dumps;

/// <summary>How a raw dump is laid out: a part's sizes and marker, and its board's code.</summary>
internal sealed class DumpFormat
{
    private static readonly int[] CommonRawPages = [528, 2112, 2160, 2176, 4224, 4320, 4352, 8640, 8832, 17600, 17664, 18592];

    private readonly Chip _chip;

    public DumpFormat(Chip chip, Geometry sizes, HostEcc? ecc)
    {
        (_chip, Sizes, Layout) = (chip, sizes, Layouts.For(sizes, ecc));

        // An interleaved layout has data where the marker was.
        bool hasMarker = ecc?.Placement != ParityPlacement.Interleaved && chip.Marker.Offset + chip.Marker.Bytes <= sizes.SpareBytes;
        Marker = new BadBlockMarker(hasMarker ? [.. chip.Marker.Pages] : [], sizes.PageBytes + chip.Marker.Offset, chip.Marker.Bytes);
    }

    public string PartName => _chip.Name;

    public Geometry Sizes { get; }

    public PageLayout Layout { get; }

    public BadBlockMarker Marker { get; }

    /// <summary>As much of the part's description as a bad-block table needs.</summary>
    public ChipInfo ToInfo() => new()
    {
        Name = _chip.Name,
        Bus = _chip.Bus == Model.BusKind.Spi ? NandBusKind.Spi : NandBusKind.Parallel,
        Ids = [new IdPattern([.. _chip.Ids[0].Bytes])],
        PageBytes = _chip.Geometry.PageBytes,
        SpareBytes = _chip.Geometry.SpareBytes,
        PagesPerBlock = Sizes.PagesPerBlock,
        Blocks = Sizes.Blocks,
        Address = new AddressLayout(_chip.Address.ColumnCycles, _chip.Address.RowCycles, _chip.Address.PageBits, _chip.Address.BlockBits),
        Ecc = new EccInfo(_chip.Ecc.Strength, _chip.Ecc.StepBytes),
        Layout = Layout,
        BadBlockMarker = Marker,
    };

    /// <summary>Refuses a dump whose size fits no whole number of pages, and says what would fit.</summary>
    public void RequireWholePages(string path, long bytes)
    {
        if (bytes == 0 || bytes % Sizes.RawPageBytes != 0)
        {
            string[] fits = [.. CommonRawPages.Where(raw => bytes % raw == 0).Select(raw => $"{1 << int.Log2(raw)}+{raw - (1 << int.Log2(raw))}")];
            string advice = fits.Length > 0
                ? $"It would fit pages of {string.Join(" or ", fits)} bytes: name another part, or pass --page-bytes and --spare-bytes."
                : bytes % Sizes.PageBytes == 0 ? "It may have been read without its spare bytes." : "It may be cut short.";
            InputFile.RequirePages(path, bytes, Sizes.RawPageBytes, mayEndShort: false, advice);
        }
    }
}
