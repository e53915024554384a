using NandGen.Description;
using NandGen.Detection;
using NandGen.Ecc;

namespace NandGen.Dumps.Decoding;

/// <summary>One of a dump's layouts, with what decoding needs to know of it worked out. It is thread-safe.</summary>
internal sealed class DumpLayout
{
    private const int LeastUnusedBytes = 256;

    private readonly Lazy<SectorEvidence> _evidence;
    private readonly Lazy<SpareForm> _spare;
    private readonly Lazy<bool> _writesZeroPages;

    public DumpLayout(PageLayout layout, DumpFormat format)
    {
        Layout = layout;
        Codec = new PageCodec(layout);
        Marker = format.FindMarker();
        OwnMarker = (format with { Layout = layout }).FindMarker();
        KeepsMarker = Marker.Pages.Count > 0 && layout.KeepsErased(new ByteRange(Marker.Column, Marker.Bytes));
        Sectors = layout.Steps.Count;
        Unused = FindUnusedStretch(layout);
        SwapWitness = FindSwapWitness(layout);
        _evidence = new Lazy<SectorEvidence>(() => new SectorEvidence(layout));
        _spare = new Lazy<SpareForm>(() => new SpareForm(layout, KeepsMarker ? Marker : null));
        _writesZeroPages = new Lazy<bool>(EncodesZerosAsZeros);
    }

    public PageLayout Layout { get; }

    public PageCodec Codec { get; }

    public int DataBytes => Layout.PageBytes;

    public int Sectors { get; }

    /// <summary>Where the chip's maker marks a bad block.</summary>
    public BadBlockMarker Marker { get; }

    /// <summary>Where the mark would be if this were the dump's main layout. It can differ only if the chip is not known.</summary>
    public BadBlockMarker OwnMarker { get; }

    /// <summary>Whether written pages leave the marker erased.</summary>
    public bool KeepsMarker { get; }

    /// <summary>The longest stretch of a raw page that is in no field, if it could hold a sector. Otherwise it is empty.</summary>
    public ByteRange Unused { get; }

    /// <summary>
    /// In a layout with data on the marker's column: a protected column that is FFh in every written page. It holds data in a page that
    /// has the same codewords, but was written with the opposite choice of whether to move that byte off the marker.
    /// </summary>
    public int? SwapWitness { get; }

    public SectorEvidence Evidence => _evidence.Value;

    public SpareForm Spare => _spare.Value;

    /// <summary>Whether a page of zeros can be stored as nothing but zeros, so that such a raw page is no sign of a fault.</summary>
    public bool WritesZeroPages => _writesZeroPages.Value;

    private static ByteRange FindUnusedStretch(PageLayout layout)
    {
        ByteRange longest = default;
        int end = 0;
        foreach (ByteRange used in layout.Fields.Select(field => field.Columns).OrderBy(columns => columns.Offset))
        {
            Consider(used.Offset);
            end = Math.Max(end, used.Offset + used.Length);
        }

        Consider(layout.RawPageBytes);
        return layout.PageBytes < layout.ChipPageBytes && longest.Length >= LeastUnusedBytes ? longest : default;

        void Consider(int nextUsed)
        {
            if (nextUsed - end > longest.Length)
            {
                longest = new ByteRange(end, nextUsed - end);
            }
        }
    }

    private static int? FindSwapWitness(PageLayout layout)
    {
        int marker = layout.ChipPageBytes;
        if (layout.Scrambler is not null || !layout.Fields.Any(field => field.Kind == FieldKind.Data && field.Touches(marker)))
        {
            return null;
        }

        IEnumerable<int> reserved = layout.Fields.Where(field => field is { Kind: FieldKind.Reserved, Length: 8, IsWholeBytes: true })
            .Select(field => field.Offset / 8);
        return reserved.Prepend(marker).Where(column => layout.KeepsErased(new ByteRange(column, 1))).Cast<int?>().FirstOrDefault();
    }

    private bool EncodesZerosAsZeros()
    {
        if (Layout.SpareBytes == 0)
        {
            return true;
        }

        byte[] raw = new byte[Layout.RawPageBytes];
        Codec.Encode(0, new byte[DataBytes], raw, new byte[Layout.FreeBytes]);
        return !KeepsMarker && !raw.AsSpan().ContainsAnyExcept((byte)0);
    }
}
