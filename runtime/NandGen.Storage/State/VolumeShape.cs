namespace NandGen.Storage.State;

/// <summary>What formatting fixes, and the sizes that follow from it. All of them are part of the stored format.</summary>
/// <param name="PageBytes">The bytes in a page, and so in a sector.</param>
/// <param name="PagesPerBlock">The pages in a block.</param>
/// <param name="FirstBlock">Where the volume was made, for tools that look for it. It mounts wherever its blocks are.</param>
/// <param name="Blocks">Its blocks, bad ones included.</param>
/// <param name="MaxBadBlocks">How many of them may be bad.</param>
/// <param name="Sectors">Its sectors.</param>
internal sealed record VolumeShape(int PageBytes, int PagesPerBlock, int FirstBlock, int Blocks, int MaxBadBlocks, int Sectors)
{
    public const int MostBlocks = ushort.MaxValue - 1;
    public const int HeaderBytes = 72;
    public const int Format1HeaderBytes = 56;
    public const int Counters = 8;

    /// <summary>Free blocks: one for collection to fill, and a pair for the log if its spare segment fails or is cut short.</summary>
    public const int WorkBlocks = 3;

    private const int OpenBlocks = 2;
    private const int BytesPerSector = 7;
    private const int ChangesBesideNote = 4;

    public int TableBytes => sizeof(uint) * (Counters + Blocks);

    public int StateBytes => TableBytes + (BytesPerSector * Sectors);

    /// <summary>Nine sixteenths of a record are a slice of the state. Slices are whole words, so that none splits a number.</summary>
    public int SliceBytes => ((PageBytes - Format1HeaderBytes) * 9 / 16) & ~3;

    /// <summary>The slices of the state. Each record has at least one, so a mount needs no more records than this.</summary>
    public int Slices => Math.Max(2, DivideUp(StateBytes, SliceBytes));

    public int ChangesPerRecord => (PageBytes - HeaderBytes - SliceBytes) / Change.Bytes;

    /// <summary>The longest note. It takes the place of changes in the record that ends a commit.</summary>
    public int NoteBytes => (ChangesPerRecord - ChangesBesideNote) * Change.Bytes;

    /// <summary>The first page of a segment only repeats the record before it.</summary>
    public int RecordsPerSegment => PagesPerBlock - 1;

    /// <summary>The most segments that the window may touch when a commit ends.</summary>
    public int WindowSegments => DivideUp(Slices - 1, RecordsPerSegment) + 1;

    /// <summary>The blocks that the log may take during a commit that fits into one segment.</summary>
    public int LogBlocks => 2 * (WindowSegments + 1);

    /// <summary>The most pages that may hold data, with every spare block used up, for collection still to gain room.</summary>
    public int DataPages => (Blocks - MaxBadBlocks - LogBlocks - WorkBlocks - OpenBlocks) * PagesPerBlock;

    /// <summary>The most sectors that leave collection and transactions a useful margin.</summary>
    public int MostSectors => Math.Max(0, (int)(DataPages * 93L / 100 / PagesPerBlock) * PagesPerBlock);

    public bool IsPossible => Blocks <= MostBlocks && Sectors > 0 && Sectors <= (long)Blocks * PagesPerBlock && Sectors <= DataPages;

    public static int DivideUp(int value, int unit) => (value + unit - 1) / unit;

    /// <summary>The changes whose place a note takes.</summary>
    public static int ChangesForNote(int noteBytes) => DivideUp(noteBytes, Change.Bytes);

    /// <summary>The blocks beyond <see cref="LogBlocks"/> that one commit of so many changes may take.</summary>
    public int ExtraLogBlocks(int changes)
    {
        // Two records more allow for the changes that were waiting, and for the erases of the log's own blocks.
        int records = Math.Min(Slices, DivideUp(changes + (changes / RecordsPerSegment), ChangesPerRecord) + 2);
        return 2 * (DivideUp(records, RecordsPerSegment) - 1);
    }
}
