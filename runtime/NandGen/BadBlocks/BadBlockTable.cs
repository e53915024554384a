namespace NandGen;

/// <summary>Whether a block may be used, and why not. Every state but <see cref="Good"/> counts as bad.</summary>
public enum BlockState
{
    /// <summary>It may be used.</summary>
    Good,

    /// <summary>It carries a bad-block mark.</summary>
    Marked,

    /// <summary>Its marker has a single zero bit: a mark by the datasheet, but more likely a flip in a block that is in use.</summary>
    Doubtful,

    /// <summary>It failed and would not take a mark, so only a table knows that it is bad.</summary>
    Unmarked,
}

/// <summary>The bad blocks of one chip. Markers lie outside ECC, so one flip in a used block's marker would shift all later data.</summary>
/// <remarks>Scan once, while the chip is new, keep the file, and hand the table to every <see cref="BlockRange"/>.</remarks>
public sealed class BadBlockTable
{
    private readonly BlockState[] _states;

    /// <summary>Makes a table in which every block is good.</summary>
    /// <param name="info">The part.</param>
    public BadBlockTable(ChipInfo info)
    {
        ArgumentNullException.ThrowIfNull(info);
        (Info, _states) = (info, new BlockState[info.Blocks]);
    }

    /// <summary>Raised after a block's state changes. Save the table then, and a crash cannot lose a block that took no mark.</summary>
    public event EventHandler? Changed;

    /// <summary>The part.</summary>
    public ChipInfo Info { get; }

    /// <summary>The blocks that are not good, in rising order.</summary>
    public IReadOnlyList<int> BadBlocks => [.. Enumerable.Range(0, _states.Length).Where(IsBad)];

    /// <summary>A block's state. Setting it changes nothing on the chip.</summary>
    /// <param name="block">The block.</param>
    public BlockState this[int block]
    {
        get => _states[Checked(block)];
        set
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)value, (uint)BlockState.Unmarked, nameof(value));
            if (this[block] != value)
            {
                _states[block] = value;
                Changed?.Invoke(this, EventArgs.Empty);
            }
        }
    }

    /// <summary>Reads every block's markers. It changes nothing on the chip.</summary>
    /// <param name="chip">An initialized driver.</param>
    /// <param name="progress">Told of each block.</param>
    /// <param name="cancellationToken">Stops the scan between blocks.</param>
    /// <returns>The table.</returns>
    /// <exception cref="NandContactException">The chip has stopped answering.</exception>
    public static BadBlockTable Scan(
        INandChip chip, IProgress<BlockProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(chip);
        var table = new BadBlockTable(chip.Info);
        long blockBytes = (long)chip.Info.PagesPerBlock * chip.Info.PageBytes;
        return Contact.Throughout(chip.AsPageDevice(), () =>
        {
            for (int block = 0; block < chip.Info.Blocks; block++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                BlockState state = table[block] = Marks.Read(chip.AsPageDevice(), block, looksTwice: true);
                var result = new BlockResult(block, BlockOutcome.Done, state)
                {
                    LooksUsed = state != BlockState.Good && Marks.AreData(chip.AsPageDevice(), block),
                };
                progress?.Report(new BlockProgress((block + 1) * blockBytes, chip.Info.CapacityBytes, result));
            }

            return table;
        });
    }

    /// <summary>Reads a table's file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="info">The part that it must fit.</param>
    /// <returns>The table.</returns>
    /// <exception cref="InvalidDataException">The file is no table, is damaged or newer, or is for another geometry.</exception>
    public static BadBlockTable Load(string path, ChipInfo info)
    {
        using var reader = new StreamReader(path);
        return Read(reader, info, path);
    }

    /// <summary>Reads a table's text.</summary>
    /// <param name="reader">The text.</param>
    /// <param name="info">The part that it must fit.</param>
    /// <param name="name">What errors call the text.</param>
    /// <returns>The table.</returns>
    /// <exception cref="InvalidDataException">The text is no table, is damaged or newer, or is for another geometry.</exception>
    public static BadBlockTable Read(TextReader reader, ChipInfo info, string name = "bad-block table")
    {
        ArgumentNullException.ThrowIfNull(reader);
        return new BadBlockTableReader(new BadBlockTable(info), name).Read(reader);
    }

    /// <summary>Whether a block must not be used.</summary>
    /// <param name="block">The block.</param>
    /// <returns>Whether its state is any but <see cref="BlockState.Good"/>.</returns>
    public bool IsBad(int block) => this[block] != BlockState.Good;

    /// <summary>Writes the table's text.</summary>
    /// <param name="writer">Where it goes.</param>
    public void Write(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        writer.Write(BadBlockTableFormat.ToText(this));
    }

    /// <summary>
    /// Writes the table's file in one step: whatever happens, the path holds the whole of either the old table or the new.
    /// </summary>
    /// <param name="path">The file, which is replaced if it exists.</param>
    public void Save(string path)
    {
        var file = new FileInfo(path);
        string target = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        string draft = $"{target}.{Path.GetRandomFileName()}.partial";
        var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write);
        try
        {
            using (var writer = new StreamWriter(stream))
            {
                Write(writer);
                writer.Flush();
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private int Checked(int block)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(block);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(block, _states.Length);
        return block;
    }
}
