namespace NandGen.Storage;

/// <summary>Consecutive sectors of a volume.</summary>
internal readonly record struct SectorRun(int First, int Count)
{
    /// <summary>The sector after the last.</summary>
    public int End => First + Count;

    public bool Contains(int sector) => sector >= First && sector < End;
}
