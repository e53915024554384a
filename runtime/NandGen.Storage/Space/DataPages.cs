using System.IO.Hashing;
using NandGen.Storage.Blocks;
using NandGen.Storage.Media;
using NandGen.Storage.Records;
using NandGen.Storage.Reporting;
using NandGen.Storage.State;

namespace NandGen.Storage.Space;

/// <summary>Why a page is written. Data that has had to be moved is likely to stay, so it gets blocks of its own.</summary>
internal enum Placement
{
    Fresh,
    Moved,

    /// <summary>Moved to level the wear.</summary>
    Cold,
}

/// <summary>What the read of a sector gave.</summary>
internal enum Reading
{
    Lost,

    /// <summary>Right, but near the ECC's limit, or only at another try.</summary>
    Fading,
    Sound,
}

/// <summary>Programs sectors into open blocks, and reads them back against their checksums.</summary>
/// <remarks>
/// Data that begins like a record is stored with its first byte inverted, or a mount would take it for one. The checksum tells such a
/// page from data that really begins with the inverted byte.
/// </remarks>
internal sealed class DataPages(Medium medium, VolumeState state, BlockPool pool, Reporter reporter)
{
    private readonly byte[] _escaped = new byte[state.Shape.PageBytes];

    // The next page of each placement's open block.
    private readonly (int Block, int Page)?[] _heads = new (int, int)?[Enum.GetValues<Placement>().Length];

    /// <summary>Checks a page as it was read, and undoes the inversion of its first byte.</summary>
    public static bool Matches(Span<byte> data, uint checksum)
    {
        if (Crc32.HashToUInt32(data) == checksum)
        {
            return true;
        }

        data[0] ^= 0xFF;
        return data.StartsWith(Record.Magic) && Crc32.HashToUInt32(data) == checksum;
    }

    /// <summary>The pages that can be written before another block is needed.</summary>
    public int RoomFor(Placement placement) => _heads[(int)placement] is (_, int page) ? state.Shape.PagesPerBlock - page : 0;

    /// <summary>Stores a sector's data, and counts its page as live.</summary>
    public Location Append(ReadOnlySpan<byte> data, Placement placement)
    {
        uint checksum = Crc32.HashToUInt32(data);
        if (data.StartsWith(Record.Magic))
        {
            data.CopyTo(_escaped);
            _escaped[0] ^= 0xFF;
            data = _escaped;
        }

        ref (int Block, int Page)? head = ref _heads[(int)placement];
        while (true)
        {
            (int block, int page) = head ?? (pool.TakeForData(placement == Placement.Cold), 0);
            head = null;
            Invariants.Assert(pool.Uses[block] == BlockUse.Open, "data goes only into a block that this mount has erased");
            if (!pool.Health.TryProgram(block, page, data))
            {
                pool.Close(block);
                continue;
            }

            var location = new Location(Location.CodeOf(block), (byte)page, checksum);
            pool.Hold(location);
            if (page + 1 < state.Shape.PagesPerBlock)
            {
                head = (block, page + 1);
            }
            else
            {
                pool.Close(block);
            }

            return location;
        }
    }

    /// <summary>Gives up the rest of the cold block, so that it need not be counted among the open ones.</summary>
    public void CloseCold()
    {
        if (_heads[(int)Placement.Cold] is (int block, _))
        {
            _heads[(int)Placement.Cold] = null;
            pool.Close(block);
        }
    }

    public Reading Read(int sector, Location location, Span<byte> data)
    {
        for (int tries = 0; tries < Medium.ReadTries; tries++)
        {
            // The checksum has the last word either way: ECC can be wrong, and can fail over flips in its own parity.
            EccResult result = medium.Read(location.Block, location.Page, data);
            if (Matches(data, location.Checksum))
            {
                CountFlips(sector, location, result.BitFlips);
                return result.ShouldRewrite || result.IsUncorrectable || tries > 0 ? Reading.Fading : Reading.Sound;
            }

            data.Clear();
            medium.CheckContact();
        }

        state.Count(Counter.FailedReads);
        reporter.Lost(location.Block, sector);
        return Reading.Lost;
    }

    private void CountFlips(int sector, Location location, int flips)
    {
        if (flips > 0)
        {
            state.Count(Counter.CorrectedReads);
            state[Counter.MaxBitFlips] = Math.Max(state[Counter.MaxBitFlips], (uint)flips);
            reporter.Corrected(location.Block, sector, flips);
        }
    }
}
