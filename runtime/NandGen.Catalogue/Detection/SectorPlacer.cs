using NandGen.Ecc;

namespace NandGen.Detection;

/// <summary>One sector's bits: a message, then maybe a gap, then more protected bits that the parity follows.</summary>
internal readonly record struct SectorPlace(int MessageStart, int TailStart, int ExtraBits);

/// <summary>Given the code of a page's first sector, finds where the other sectors lie.</summary>
/// <param name="sighting">The first sector.</param>
/// <param name="differences">XORs of pairs of pages, in which a sector without flips is a codeword whatever its mask.</param>
internal sealed class SectorPlacer(CodeSighting sighting, byte[][] differences)
{
    private const int MatchesNeeded = 3;
    private const int MissesAllowed = 6;

    private readonly SyndromeProbe _probe = new(sighting.Code.Polynomial, sighting.Code.BitOrder);
    private readonly byte[] _word = new byte[differences[0].Length + 1];
    private readonly int _stepBits = 8 * sighting.StepBytes;
    private readonly int _rawBits = 8 * differences[0].Length;

    /// <summary>The places of all sectors, or null if one has none.</summary>
    public SectorPlace[]? Place(int pageBytes, int extraBits)
    {
        bool isInSpare = sighting.Start >= 8 * pageBytes;
        var places = new SectorPlace[pageBytes / sighting.StepBytes];
        places[0] = new SectorPlace(0, sighting.Start, extraBits);
        for (int sector = 1; sector < places.Length; sector++)
        {
            SectorPlace last = places[sector - 1];
            SectorPlace? expected = sector < 2 ? null : Continue(places[sector - 2], last);
            IEnumerable<SectorPlace> candidates = isInSpare ? InSpare(sector, pageBytes, extraBits) : After(last, places.Length - sector);
            if (expected is { } first)
            {
                candidates = candidates.Prepend(first);
            }

            // A sector that is blank in every page cannot be found, and the trial of the whole layout has the last word.
            SectorPlace? found = candidates.Where(Fits).Cast<SectorPlace?>().FirstOrDefault();
            if ((found ?? expected) is not { } place)
            {
                return null;
            }

            places[sector] = place;
        }

        return places;
    }

    // The place of the next sector, if it follows as the last one did.
    private static SectorPlace Continue(SectorPlace before, SectorPlace last)
    {
        int extra = last.ExtraBits - before.ExtraBits;
        return last with
        {
            MessageStart = (2 * last.MessageStart) - before.MessageStart + extra,
            TailStart = (2 * last.TailStart) - before.TailStart + extra,
        };
    }

    private static IEnumerable<int> WholeBytesFirst(int first, int last) =>
        Enumerable.Range(first, Math.Max(0, last - first + 1)).OrderBy(bit => bit % 8 != 0);

    private IEnumerable<SectorPlace> InSpare(int sector, int pageBytes, int extraBits) =>
        from start in WholeBytesFirst(8 * pageBytes, _rawBits - sighting.ParityBits)
        from extra in new[] { extraBits, 0 }.Distinct()
        select new SectorPlace(sector * _stepBits, start, extra);

    // The first sector may be alone in having extra bytes.
    private IEnumerable<SectorPlace> After(SectorPlace last, int sectorsLeft)
    {
        int end = last.TailStart + last.ExtraBits + sighting.ParityBits;
        return
            from extra in new[] { last.ExtraBits, 0 }.Distinct()
            from start in WholeBytesFirst(end, _rawBits - (sectorsLeft * (_stepBits + sighting.ParityBits)))
            select new SectorPlace(start, start + sighting.Start, extra);
    }

    private bool Fits(SectorPlace place)
    {
        int tail = place.ExtraBits + sighting.ParityBits;
        bool needsBytes = sighting.Code.BitOrder == BitOrder.LowNibbleFirst;
        if (Math.Min(place.MessageStart, place.TailStart) < 0 || Math.Max(place.MessageStart + _stepBits, place.TailStart + tail) > _rawBits
            || (needsBytes && (place.MessageStart | place.TailStart) % 8 != 0))
        {
            return false;
        }

        var word = new CodewordBits(
            [new(FieldKind.Data, 0, place.MessageStart, _stepBits), new(FieldKind.Data, 0, place.TailStart, tail)], sighting.Code);
        int matches = 0;
        int misses = 0;
        for (int i = 0; i < differences.Length && matches < MatchesNeeded && misses < MissesAllowed * (matches + 1); i++)
        {
            ReadOnlySpan<byte> bits = word.Gather(differences[i], _word);
            if (!Blankness.IsWritten(bits))
            {
                continue;
            }

            if (_probe.CountRoots(bits) >= sighting.Code.Strength)
            {
                matches++;
            }
            else
            {
                misses++;
            }
        }

        return matches >= Math.Min(MatchesNeeded, differences.Length);
    }
}
