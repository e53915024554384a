namespace NandGen.Storage.Log;

/// <summary>The newest records that have every slice between them. They are all that a mount reads.</summary>
internal sealed class Window(int slices)
{
    // How many slices each record has, oldest first.
    private readonly Queue<ushort> _records = [];
    private int _covered;

    public int Records => _records.Count;

    /// <summary>The slice with which the next record begins.</summary>
    public int NextSlice { get; set; }

    public bool IsComplete => _covered >= slices;

    /// <summary>The records that the window would have after one more, of so many slices.</summary>
    public int RecordsAfter(int added)
    {
        int records = _records.Count + 1;
        int covered = _covered + added;
        foreach (ushort oldest in _records)
        {
            if (covered - oldest < slices)
            {
                break;
            }

            covered -= oldest;
            records--;
        }

        return records;
    }

    public void Add(int added)
    {
        int records = RecordsAfter(added);
        while (_records.Count >= records)
        {
            _covered -= _records.Dequeue();
        }

        _records.Enqueue((ushort)added);
        _covered += added;
        NextSlice = (NextSlice + added) % slices;
    }
}
