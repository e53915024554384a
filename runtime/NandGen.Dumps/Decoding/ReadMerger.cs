using System.IO.Hashing;
using NandGen.Dumps.Opening;
using NandGen.Ecc;

namespace NandGen.Dumps.Decoding;

/// <summary>Makes the best page of several reads: each ECC sector from one that corrects, and the rest from their majority.</summary>
internal sealed class ReadMerger(OpenedDump dump)
{
    private readonly byte[][] _blocks = [.. dump.Reads.Select(_ => new byte[dump.Format.RawBlockBytes])];
    private readonly byte[] _merged = new byte[dump.Format.RawBlockBytes];
    private readonly Outcome[] _outcomes = new Outcome[dump.Format.PagesPerBlock];
    private readonly int _rawBytes = dump.Format.RawPageBytes;

    private enum Outcome
    {
        /// <summary>The other reads added nothing that the first needed.</summary>
        Plain,

        /// <summary>The first read alone would have been uncorrectable or wrong.</summary>
        Rescued,

        /// <summary>Reads correct to different data, and none has a majority.</summary>
        Disputed,
    }

    public bool IsDisputed(int page) => _outcomes[page] == Outcome.Disputed;

    public int CountRescued(int pages) => _outcomes.Take(pages).Count(outcome => outcome == Outcome.Rescued);

    /// <summary>The block's pages, which hold until the next call.</summary>
    public ReadOnlySpan<byte> Merge(DumpLayout[] layouts, int block, ReadOnlySpan<byte> firstRead)
    {
        firstRead.CopyTo(_blocks[0]);
        firstRead.CopyTo(_merged);
        for (int read = 1; read < _blocks.Length; read++)
        {
            dump.Reads[read].ReadAt((long)block * _merged.Length, _blocks[read].AsSpan(0, firstRead.Length));
        }

        int firstNumber = dump.Format.FirstPage + (block * _outcomes.Length);
        for (int page = 0; page < firstRead.Length / _rawBytes; page++)
        {
            Range range = (page * _rawBytes)..((page + 1) * _rawBytes);
            _outcomes[page] = AllAgree(range)
                ? Outcome.Plain
                : MergePage(layouts, firstNumber + page, [.. _blocks.Select(read => read[range])], _merged.AsSpan(range));
        }

        return _merged.AsSpan(0, firstRead.Length);
    }

    private static Outcome MergePage(DumpLayout[] layouts, int number, byte[][] reads, Span<byte> merged)
    {
        byte[] majority = BitCounts.Majority(reads);
        majority.CopyTo(merged);
        if (!layouts[0].Layout.HasHostCode)
        {
            return reads.Length > 2 ? Outcome.Rescued : Outcome.Disputed;
        }

        byte[][] candidates = reads.Length > 2 ? [.. reads, majority] : reads;
        Poll poll = layouts.Select(layout => Poll.Take(layout, number, candidates)).MaxBy(one => (one.WrittenShare, one.CorrectingShare))!;

        // Lost contact reads blank, and blank fits every layout. So it must not beat reads that are in a layout not yet known.
        byte[][] written = Array.FindAll(reads, HoldsData);
        if (poll.WrittenShare == 0 && written.Length < reads.Length && 2 * written.Length >= reads.Length)
        {
            BitCounts.Majority(written).CopyTo(merged);
            if (2 * written.Length == reads.Length)
            {
                return Outcome.Disputed;
            }

            return written[0] == reads[0] ? Outcome.Plain : Outcome.Rescued;
        }

        Outcome outcome = Outcome.Plain;
        for (int sector = 0; sector < poll.Sectors.Length; sector++)
        {
            outcome = Worse(outcome, MergeSector(poll, sector, candidates, merged));
        }

        return outcome;
    }

    private static Outcome MergeSector(Poll poll, int sector, byte[][] candidates, Span<byte> merged)
    {
        IEnumerable<Vote[]> alike = poll.Sectors[sector].GroupBy(vote => vote.Corrected).Select(party => party.ToArray());
        Vote[][] parties = [.. alike.OrderByDescending(party => party.Length)];
        if (parties.Length == 0)
        {
            return Outcome.Plain;
        }

        Vote[] winners = parties[0];
        poll.Layout.Codec.CopySector(sector, candidates[winners.MinBy(vote => vote.Flips)!.Read], merged);
        if (parties.Length > 1 && parties[1].Length == winners.Length)
        {
            return Outcome.Disputed;
        }

        return winners[0].Read == 0 ? Outcome.Plain : Outcome.Rescued;
    }

    private static Outcome Worse(Outcome first, Outcome second) => first > second ? first : second;

    // More bytes than flips would account for.
    private static bool HoldsData(byte[] page) =>
        page.Length - Math.Max(page.AsSpan().Count((byte)0), page.AsSpan().Count(byte.MaxValue)) > page.Length / 32;

    private bool AllAgree(Range page)
    {
        foreach (byte[] read in _blocks.AsSpan(1))
        {
            if (!read.AsSpan(page).SequenceEqual(_blocks[0].AsSpan(page)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>What one read's sector corrects to.</summary>
    private sealed record Vote(int Read, int Flips, bool IsBlank, UInt128 Corrected);

    /// <summary>For each sector of a page in one layout, the votes of the reads in which it corrects.</summary>
    private sealed record Poll(DumpLayout Layout, Vote[][] Sectors)
    {
        public double CorrectingShare => (double)Sectors.Count(votes => votes.Length > 0) / Sectors.Length;

        public double WrittenShare => (double)Sectors.Count(votes => votes.Any(vote => !vote.IsBlank)) / Sectors.Length;

        public static Poll Take(DumpLayout layout, int number, byte[][] reads) =>
            new(layout, [.. Enumerable.Range(0, layout.Sectors).Select(sector => VotesOn(layout.Codec, number, sector, reads))]);

        // Too many flips can make a sector correct to the wrong codeword, so every read is heard.
        private static Vote[] VotesOn(PageCodec codec, int number, int sector, byte[][] reads)
        {
            List<Vote> votes = [];
            byte[] copy = new byte[reads[0].Length];
            byte[] alone = new byte[copy.Length];
            ByteRange parity = codec.Layout.Steps[sector].Parity[^1];
            for (int read = 0; read < reads.Length; read++)
            {
                reads[read].CopyTo(copy, 0);
                if (codec.CorrectSector(number, sector, copy) is { IsUncorrectable: false } result)
                {
                    codec.CopySector(sector, copy, alone);

                    // The parity's last byte may hold unused bits, whose flips no code corrects.
                    alone[parity.Offset + parity.Length - 1] = 0;
                    bool isBlank = result.IsErased || !alone.AsSpan().ContainsAnyExcept((byte)0);
                    votes.Add(new Vote(read, result.BitFlips, isBlank, XxHash128.HashToUInt128(alone)));
                }
            }

            return [.. votes];
        }
    }
}
