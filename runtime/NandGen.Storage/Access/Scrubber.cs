using NandGen.Storage.Space;
using NandGen.Storage.State;

namespace NandGen.Storage.Access;

/// <summary>Reads a volume's pages one at a time, and has those that fade written anew.</summary>
/// <remarks>A round goes through the sectors, and then the log's records from the newest back. The state holds its position.</remarks>
internal sealed class Scrubber(SectorStore store, GuardedSectors sectors)
{
    /// <summary>A cut costs the round no more steps than this, even if nothing is flushed.</summary>
    private const int StepsPerCommit = 1024;

    private byte[]? _data;
    private int _unstoredSteps;

    /// <summary>Where the round goes on. It is 0 between rounds.</summary>
    public int Position => (int)Math.Min(store.State[Counter.ScrubPosition], int.MaxValue);

    /// <summary>Checks what stands at a position, and moves on to the next that holds anything.</summary>
    /// <returns>Whether that was a sector that is lost.</returns>
    public bool FindsLoss(int position, Scope scope)
    {
        int sectorCount = store.Shape.Sectors;
        bool isLost = false;
        if (position < sectorCount)
        {
            _data ??= new byte[store.Shape.PageBytes];
            isLost = !sectors.TryRead(position, _data, scope);
        }
        else
        {
            CheckRecord(position - sectorCount);
        }

        store.State[Counter.ScrubPosition] = (uint)NextAfter(position, scope);
        if (++_unstoredSteps >= StepsPerCommit && sectors.CanWrite)
        {
            _unstoredSteps = 0;
            sectors.Run(static store => store.Flush());
        }

        return isLost;
    }

    private void CheckRecord(int recordsBack)
    {
        if (!sectors.CanWrite || recordsBack >= store.Log.WindowRecords)
        {
            return;
        }

        // The commit moves the record one further back, so the next step meets it again, until it has left the window.
        sectors.Run(store =>
        {
            if (!store.Log.IsSound(store.Log.Sequence - recordsBack))
            {
                store.Log.Commit();
            }
        });
    }

    private int NextAfter(int position, Scope scope)
    {
        int sectorCount = store.Shape.Sectors;
        long end = sectorCount + (sectors.CanWrite ? store.Log.WindowRecords : 0);
        long next = position + 1L;
        while (next < sectorCount && store.IsEmpty((int)next, scope))
        {
            next++;
        }

        return next < end ? (int)next : 0;
    }
}
