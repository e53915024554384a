using System.Collections.Concurrent;
using System.Text;
using NandGen.Ecc;

namespace NandGen.Detection;

/// <summary>How closely a sieve looks.</summary>
internal enum Scrutiny
{
    /// <summary>A few pages, of which one must have few flips.</summary>
    Glance,

    /// <summary>More pages, with as many flips as the code can bear.</summary>
    Thorough,
}

/// <summary>A quick test of whether some page may be in a layout. Many layouts share one. It is thread-safe.</summary>
internal abstract class LayoutSieve
{
    /// <summary>The most pages that a sieve looks at.</summary>
    public const int MostPages = 16;

    /// <summary>The pages that a glance takes.</summary>
    public const int PagesInGlance = 4;

    /// <summary>The sieve of a map, from <paramref name="shared"/> if another map's serves. A faulty map may have none.</summary>
    public static LayoutSieve? For(PageMap map, Dictionary<string, LayoutSieve> shared)
    {
        if (map.Code.Algorithm != EccAlgorithm.Bch || map.Code.ParityXor.Count > 0)
        {
            return MapCheck.Find(map) is null ? new WholePage(map) : null;
        }

        PageField[] sector = [.. map.Fields.Where(field => field.Sector == 0)];
        string shape = ShapeOf(map, sector);
        if (!shared.TryGetValue(shape, out LayoutSieve? sieve) && MapCheck.Find(map) is null)
        {
            shared[shape] = sieve = new FirstSector(map, sector);
        }

        return sieve;
    }

    public abstract bool Passes(SieveBench bench);

    // Variants that differ only in what their bytes mean, or in later sectors, have the same shape.
    private static string ShapeOf(PageMap map, PageField[] sector)
    {
        SectorCode code = map.Code;
        var shape = new StringBuilder();
        shape.AppendJoin(' ', code.Strength, code.Polynomial, (int)code.BitOrder, code.IsMasked ? 1 : 0);
        if (map.Scrambler is { } scrambler)
        {
            shape.Append(' ').Append(map.Name.Split(':')[0]).Append(' ').Append(scrambler.Seeds.Count);
        }

        int end = -1;
        foreach (PageField field in sector.Where(field => field.IsProtected || field.Kind == FieldKind.Parity))
        {
            if (field.Offset != end)
            {
                shape.Append(' ').Append(end).Append('-').Append(field.Offset);
            }

            end = field.Offset + field.Length;
        }

        return shape.Append(' ').Append(end).ToString();
    }

    /// <summary>For BCH: tests the first sector's syndromes, which needs none of the tables that a codec builds.</summary>
    private sealed class FirstSector(PageMap map, PageField[] sector) : LayoutSieve
    {
        // A weak code is cheap to try, and a worn page is seldom within its reach.
        private const int WeakStrength = 8;
        private const int PagesForStrongCode = 6;
        private const int StrengthInGlance = 8;

        private static readonly ConcurrentDictionary<(int Polynomial, BitOrder Order), SyndromeProbe> Probes = [];

        private readonly int _strength = map.Code.Strength;
        private readonly CodewordBits _word = new(sector, map.Code);
        private readonly ByteRange[] _columns = [.. sector.Select(field => field.Columns)];
        private readonly Keystreams? _keystreams =
            map.Scrambler is null ? null : new Keystreams(map.Scrambler, sector.Sum(field => field.Columns.Length));

        private readonly SyndromeProbe _probe =
            Probes.GetOrAdd((map.Code.Polynomial, map.Code.BitOrder), field => new SyndromeProbe(field.Polynomial, field.Order));

        public override bool Passes(SieveBench bench)
        {
            // A codeword of a strong code is one of every weaker code too.
            int strength = bench.Scrutiny == Scrutiny.Glance ? Math.Min(_strength, StrengthInGlance) : _strength;
            foreach (SamplePage page in bench.Pages.Take(PagesFor(bench.Scrutiny)))
            {
                ReadOnlySpan<byte> word = _word.Gather(Descramble(page, bench.Scratch.AsSpan(page.Raw.Length)), bench.Scratch);
                if (Blankness.IsWritten(word) && bench.IsNearCodeword(_probe, word, strength))
                {
                    return true;
                }
            }

            return false;
        }

        private int PagesFor(Scrutiny scrutiny)
        {
            if (scrutiny == Scrutiny.Glance)
            {
                return PagesInGlance;
            }

            return _strength > WeakStrength ? PagesForStrongCode : MostPages;
        }

        private ReadOnlySpan<byte> Descramble(SamplePage page, Span<byte> room)
        {
            if (_keystreams is null)
            {
                return page.Raw.Span;
            }

            page.Raw.Span.CopyTo(room);
            Keystreams.Apply(_keystreams.For(page.Number), _columns, room);
            return room;
        }
    }

    /// <summary>For the other codes, whose codecs are cheap: decodes pages, and looks for a sector that gives evidence.</summary>
    private sealed class WholePage : LayoutSieve
    {
        private const int StepsPerByteOfHamming = 1;
        private const int StepsPerByteOfOthers = 30;

        private readonly PageCodec _codec;
        private readonly SectorEvidence _evidence;

        public WholePage(PageMap map)
        {
            _codec = new PageCodec(PageLayout.ForMap(map));
            _evidence = new SectorEvidence(_codec.Layout);
        }

        public override bool Passes(SieveBench bench)
        {
            PageLayout layout = _codec.Layout;
            Span<int> flips = stackalloc int[layout.Steps.Count];
            foreach (SamplePage page in bench.Pages.Take(bench.Scrutiny == Scrutiny.Glance ? PagesInGlance : MostPages))
            {
                Span<byte> raw = bench.Scratch.AsSpan(0, layout.RawPageBytes);
                Span<byte> data = bench.Scratch.AsSpan(raw.Length, layout.PageBytes);
                bench.Budget.Spend(raw.Length * (layout.Algorithm == EccAlgorithm.Hamming ? StepsPerByteOfHamming : StepsPerByteOfOthers));
                page.Raw.Span.CopyTo(raw);
                _codec.Decode(page.Number, raw, data, default, flips);
                for (int sector = 0; sector < flips.Length; sector++)
                {
                    if (_evidence.Of(sector, flips[sector], raw) > 0)
                    {
                        return true;
                    }
                }
            }

            return false;
        }
    }
}
