using NandGen.Storage.Blocks;
using NandGen.Storage.Log;
using NandGen.Storage.State;

namespace NandGen.Storage.Space;

/// <summary>Whose sectors a call means.</summary>
internal enum Scope
{
    Volume,

    /// <summary>Those of the open transaction, and beneath them the volume's.</summary>
    Transaction,
}

/// <summary>Where each sector lies, in the volume and in its open transaction.</summary>
internal sealed class SectorMap(VolumeState state, BlockPool pool)
{
    public Draft? Draft { get; private set; }

    public Location Locate(int sector, Scope scope) =>
        scope == Scope.Transaction && Draft!.Locations.TryGetValue(sector, out Location drafted) ? drafted : state[sector];

    /// <summary>Gives a sector a page that is already counted as live.</summary>
    public void Set(int sector, Location location, Scope scope)
    {
        if (scope == Scope.Transaction)
        {
            Draft!.Set(sector, location);
            return;
        }

        pool.Drop(state[sector]);
        state.Set(sector, location);
    }

    /// <summary>Notes that the same data now lies elsewhere, whether it is the transaction's or the volume's.</summary>
    public void Move(LivePage from, Location to) =>
        Set(from.Sector, to, state[from.Sector] == from.Location ? Scope.Volume : Scope.Transaction);

    public void Trim(int first, int count)
    {
        bool holdsData = false;
        for (int sector = first; sector < first + count; sector++)
        {
            holdsData |= !state[sector].IsEmpty;
            pool.Drop(state[sector]);
        }

        if (holdsData)
        {
            state.Trim(first, count);
        }
    }

    /// <summary>Trims in the transaction.</summary>
    /// <param name="first">The first sector.</param>
    /// <param name="count">How many.</param>
    /// <param name="skipsEmpty">Whether empty sectors need no change, because nobody else can write them before the commit.</param>
    public void TrimInDraft(int first, int count, bool skipsEmpty)
    {
        for (int sector = first; sector < first + count; sector++)
        {
            if (!skipsEmpty || !Locate(sector, Scope.Transaction).IsEmpty)
            {
                Draft!.Set(sector, default);
            }
        }
    }

    /// <summary>The live pages of a block: the volume's in rising order of their sectors, and then the transaction's.</summary>
    public void FindIn(int block, List<LivePage> found)
    {
        found.Clear();
        int sector = -1;
        while (found.Count < pool.LivePagesOf(block) && (sector = state.Find(Location.CodeOf(block), sector + 1)) >= 0)
        {
            found.Add(new LivePage(sector, state[sector]));
        }

        Draft?.AddPagesIn(block, found);
        Invariants.Assert(found.Count == pool.LivePagesOf(block), "a block's live pages are those that the map names");
    }

    public void Begin() => Draft = new Draft(pool);

    /// <summary>Makes the transaction's locations the state's, for a log to store. If that throws, the state is put back.</summary>
    public void Commit(LogWriter log)
    {
        Draft draft = Draft!;
        LivePage[] replaced = [.. draft.Locations.Keys.Select(sector => new LivePage(sector, state[sector]))];
        byte[] oldNote = state.Note.ToArray();
        foreach ((int sector, Location location) in draft.Locations)
        {
            Set(sector, location, Scope.Volume);
        }

        state.Note = draft.Note ?? oldNote;
        Begin();
        try
        {
            log.Commit();
        }
        catch
        {
            // The volume takes no more writes now, so only its reads need the old state.
            foreach ((int sector, Location old) in replaced)
            {
                state.Set(sector, old);
            }

            state.Note = oldNote;
            throw;
        }

        Draft = null;
    }

    public void RollBack()
    {
        Draft?.DropPages();
        Draft = null;
    }
}
