namespace NandGen.Storage;

/// <summary>How worn a volume is, and what its reads have met. The counts run from formatting, and are stored by each flush.</summary>
public sealed record NandVolumeHealth
{
    /// <summary>The sectors that hold data.</summary>
    public long UsedSectors { get; init; }

    /// <summary>The sectors that were found unreadable when they had to be moved. Writing or trimming one takes it off the count.</summary>
    public long LostSectors { get; init; }

    /// <summary>The pages of metadata that a salvaging mount did without.</summary>
    public int LostRecords { get; init; }

    /// <summary>The blocks of the device that the volume does not use, because they were bad or have failed.</summary>
    public IReadOnlyList<int> BadBlocks { get; init; } = [];

    /// <summary>Those of <see cref="BadBlocks"/> that failed in this volume's use, and that it can test again.</summary>
    public IReadOnlyList<int> RetiredBlocks { get; init; } = [];

    /// <summary>Blocks that failed when the supply or the bus may have been to blame. They rest until the next mount.</summary>
    public IReadOnlyList<int> SetAsideBlocks { get; init; } = [];

    /// <summary>How many more blocks may fail before the volume turns read-only.</summary>
    public int SpareBlocks { get; init; }

    /// <summary>Whether more blocks have failed than it can spare, so that it is read-only.</summary>
    public bool IsWornOut { get; init; }

    /// <summary>The erases of the least worn good block.</summary>
    public int MinErases { get; init; }

    /// <summary>The mean erases of the good blocks.</summary>
    public double MeanErases { get; init; }

    /// <summary>The erases of the most worn good block.</summary>
    public int MaxErases { get; init; }

    /// <summary>The page reads in which ECC corrected something.</summary>
    public long CorrectedReads { get; init; }

    /// <summary>The most flips that were corrected in one ECC sector.</summary>
    public int MaxBitFlips { get; init; }

    /// <summary>The sectors that were written anew because they were near the ECC's limit.</summary>
    public long RewrittenSectors { get; init; }

    /// <summary>The reads of a sector that neither ECC nor another try could put right.</summary>
    public long FailedReads { get; init; }

    /// <summary>The state of the volume in one line, for a log.</summary>
    /// <returns>The line.</returns>
    public override string ToString() => string.Create(
        System.Globalization.CultureInfo.InvariantCulture,
        $"{UsedSectors} sectors used, {LostSectors} lost; bad blocks [{string.Join(", ", BadBlocks)}], {SpareBlocks} to spare"
        + $"{(IsWornOut ? ", worn out" : "")}; {MinErases} to {MaxErases} erases; {CorrectedReads} reads corrected, {FailedReads} failed");
}
