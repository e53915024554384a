using NandGen.Ecc;

namespace NandGen.Detection;

/// <summary>
/// Makes the page maps that a recovered code allows. They differ in what ECC cannot show: which protected bytes are data.
/// </summary>
internal sealed class RecoveredMaps(PageSize size, CodeSighting sighting, SamplePage[] pages)
{
    public const string Name = "unknown-bch";

    private const int PagesCompared = 48;
    private const int MarkerBytes = 2;
    private const int MostLeadBytes = 32;

    private readonly SamplePage[] _pages = [.. pages.Take(PagesCompared)];
    private readonly int _stepBits = 8 * sighting.StepBytes;
    private readonly int _parityBits = sighting.ParityBits;

    private bool IsInterleaved => sighting.Start < 8 * size.Page;

    public IEnumerable<PageMap> All()
    {
        byte[][] differences = [.. _pages.Zip(_pages.Skip(1), CodeSearch.Difference)];

        // An interleaved layout may step over the bad-block marker.
        int[] skips = IsInterleaved ? [0, .. Enumerable.Range(1, MarkerBytes).Where(bytes => !Varies(size.Page + bytes - 1))] : [0];
        return skips.SelectMany(skipped => MapsThatSkip(skipped, differences));
    }

    private IEnumerable<PageMap> MapsThatSkip(int markerBytes, byte[][] differences)
    {
        byte[][] withoutMarker = Array.ConvertAll(differences, row => (byte[])[.. row[..size.Page], .. row[(size.Page + markerBytes)..]]);
        var placer = new SectorPlacer(sighting, withoutMarker);
        foreach (SectorPlace[] places in ExtraBits().Select(extraBits => placer.Place(size.Page, extraBits)).OfType<SectorPlace[]>())
        {
            foreach (IEnumerable<PageField> fields in Arrangements(places))
            {
                PageMap map = Complete([.. fields.SelectMany(field => StepOver(field, 8 * markerBytes))]);
                if (MapCheck.Find(map) is not null)
                {
                    continue;
                }

                PageMap masked = WithMask(map);
                yield return masked.WithUsualMarker();
                if (FindMovedByte(masked) is int moved)
                {
                    yield return (masked with { Swaps = [new ColumnSwap(moved, size.Page)] }).WithUsualMarker();
                }
            }
        }
    }

    // The protected bits between the message and the parity: none if the parity fills the stretch, else whole bytes or up to a byte's end.
    private IEnumerable<int> ExtraBits()
    {
        int least = sighting.End - sighting.Start - _parityBits;
        return least <= 0 ? [0] : new[] { least + (-least & 7), least + (-sighting.End & 7) }.Distinct();
    }

    private IEnumerable<IEnumerable<PageField>> Arrangements(SectorPlace[] places)
    {
        int mostLead = sighting.Start == _stepBits ? Math.Min(places[0].ExtraBits / 8, MostLeadBytes) : 0;
        for (int lead = 0; lead <= mostLead; lead++)
        {
            int leadBits = 8 * lead;
            PageField[] fields = [.. places.SelectMany((place, sector) => FieldsOf(place, sector, Math.Min(leadBits, place.ExtraBits)))];
            yield return fields;

            // Constant bytes before the first sector look protected whether they are or not.
            if (lead > 0 && leadBits == places[0].ExtraBits && places[^1].ExtraBits == 0)
            {
                yield return fields.Skip(1);
            }
        }
    }

    private IEnumerable<PageField> FieldsOf(SectorPlace place, int sector, int leadBits)
    {
        int trailBits = place.ExtraBits - leadBits;
        int parity = place.TailStart + place.ExtraBits;
        int freeBits = (place.TailStart + leadBits) % 8 == 0 ? trailBits & ~7 : 0;
        PageField[] fields =
        [
            new(place.MessageStart % 8 == 0 ? FieldKind.Free : FieldKind.Reserved, sector, place.MessageStart, leadBits),
            new(FieldKind.Data, sector, place.MessageStart + leadBits, _stepBits),
            new(FieldKind.Free, sector, place.TailStart + leadBits, freeBits),
            new(FieldKind.Reserved, sector, place.TailStart + leadBits + freeBits, trailBits - freeBits),
            new(FieldKind.Parity, sector, parity, sighting.Code.ParityBits),
        ];
        return fields.Where(field => field.Length > 0);
    }

    private IEnumerable<PageField> StepOver(PageField field, int skippedBits)
    {
        int before = skippedBits == 0 ? field.Length : Math.Clamp((8 * size.Page) - field.Offset, 0, field.Length);
        PageField[] halves =
            [field with { Length = before }, field with { Offset = field.Offset + before + skippedBits, Length = field.Length - before }];
        return halves.Where(half => half.Length > 0);
    }

    // Parity takes the rest of its last byte if nothing else does, and whatever no sector touches is free.
    private PageMap Complete(PageField[] fields)
    {
        HashSet<int> starts = [.. fields.Select(field => field.Offset)];
        for (int i = 0; i < fields.Length; i++)
        {
            int end = fields[i].Offset + fields[i].Length;
            if (fields[i].Kind == FieldKind.Parity && fields[i].Offset % 8 == 0 && !Enumerable.Range(end, -end & 7).Any(starts.Contains))
            {
                fields[i] = fields[i] with { Length = fields[i].Length + (-end & 7) };
            }
        }

        IEnumerable<int> unused = Enumerable.Range(0, size.Raw)
            .Except(fields.Select(field => field.Columns).Append(new ByteRange(size.Page, MarkerBytes)).Columns());
        return new PageMap
        {
            Name = Name,
            PageBytes = size.Page,
            SpareBytes = size.Spare,
            Code = sighting.Code,
            Fields =
            [
                .. fields,
                .. ByteRanges.FromColumns(unused)
                .Select(range => new PageField(FieldKind.UnprotectedFree, -1, 8 * range.Offset, 8 * range.Length)),
            ],
        };
    }

    private PageMap WithMask(PageMap map)
    {
        PageField[] sector = [.. map.Fields.Where(field => field.Sector == Math.Min(1, map.Sectors - 1))];
        byte[] constant = UsualMask(sector, map.Code);
        if (!constant.AsSpan().ContainsAnyExcept((byte)0))
        {
            return map;
        }

        SectorCode masked = map.Code with { IsMasked = true };
        bool hasLinuxsMask = !UsualMask(sector, masked).AsSpan().ContainsAnyExcept((byte)0);
        return map with { Code = hasLinuxsMask ? masked : map.Code with { ParityXor = constant } };
    }

    // What most pages' parity differs by from the code's own.
    private byte[] UsualMask(PageField[] sector, SectorCode code)
    {
        var codeword = new Codeword(sector, code, bytes => SectorCodecs.Create(code, bytes));
        var parity = new BitRanges(sector.Where(field => field.Kind == FieldKind.Parity), code.BitOrder);
        var padding = new BitRanges([new(FieldKind.Padding, 0, _parityBits, (8 * code.ParityBytes) - _parityBits)], code.BitOrder);
        IEnumerable<string> masks = _pages.Where(page => codeword.CountZeros(page.Raw.Span) > code.Strength).Select(page =>
        {
            byte[] raw = page.Raw.ToArray();
            codeword.WriteParity(raw);
            Keystreams.Apply(page.Raw.Span, raw);
            byte[] mask = new byte[code.ParityBytes];
            parity.Gather(raw, mask);
            padding.Fill(mask, 0);
            return Convert.ToHexString(mask);
        });
        return Convert.FromHexString(masks.GroupBy(mask => mask).MaxBy(same => same.Count())?.Key ?? "");
    }

    // If the marker's column lies in the data and never varies, the byte that belongs there may be one that does vary.
    private int? FindMovedByte(PageMap map)
    {
        bool Holds(FieldKind kind) => map.Fields.Any(field => field.Kind == kind && field.Touches(size.Page));
        if (!IsInterleaved || Varies(size.Page) || !Holds(FieldKind.Data) || Holds(FieldKind.Parity))
        {
            return null;
        }

        IEnumerable<int> free = map.Fields.Where(field => field.Kind == FieldKind.Free).Select(field => field.Columns).Columns();
        return free.Where(Varies).ToArray() is [int only] ? only : null;
    }

    private bool Varies(int column) => Columns.Varies(_pages.Select(page => page.Raw.Span[column]));
}

/// <summary>Tells a column of constants from one of data.</summary>
internal static class Columns
{
    /// <summary>Whether more of the values differ from the commonest than flips explain.</summary>
    public static bool Varies(IEnumerable<byte> values)
    {
        int[] counts = [.. values.GroupBy(value => value).Select(same => same.Count())];
        return counts.Length > 0 && 8 * counts.Max() < 7 * counts.Sum();
    }
}
