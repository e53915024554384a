using NandGen.CompilerServices;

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
        : this(PageDeviceInfo.Of(info ?? throw new ArgumentNullException(nameof(info))))
    {
    }

    private BadBlockTable(PageDeviceInfo device)
    {
        Device = device;
        _states = new BlockState[device.Blocks];
    }

    /// <summary>Raised after a block's state changes. Save the table then, and a crash cannot lose a block that took no mark.</summary>
    public event EventHandler? Changed;

    /// <summary>The part.</summary>
    /// <exception cref="InvalidOperationException">The table is for a device that has no definition. Use <see cref="Device"/>.</exception>
    public ChipInfo Info => Device.Part ?? throw new InvalidOperationException($"{Device.Name} has no definition of a part.");

    /// <summary>The chip or other device whose blocks the table lists.</summary>
    public PageDeviceInfo Device { get; }

    /// <summary>The blocks that are not good, in rising order.</summary>
    public IReadOnlyList<int> BadBlocks => [.. Enumerable.Range(0, _states.Length).Where(IsBad)];

    /// <summary>A block's state. Setting it changes nothing on the chip.</summary>
    /// <param name="block">The block.</param>
    public BlockState this[[Usage("min=0")] int block]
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

    /// <summary>Makes a table for a device, in which every block is good.</summary>
    /// <param name="device">The device's description.</param>
    /// <returns>The table.</returns>
    public static BadBlockTable For(PageDeviceInfo device)
    {
        ArgumentNullException.ThrowIfNull(device);
        return new BadBlockTable(device);
    }

    /// <summary>Reads every block's markers. It changes nothing on the chip.</summary>
    /// <param name="chip">An initialized driver.</param>
    /// <param name="progress">Told of each block.</param>
    /// <param name="cancellationToken">Stops the scan between blocks.</param>
    /// <returns>The table.</returns>
    /// <exception cref="NandContactException">The chip has stopped answering.</exception>
    [UsesChip]
    [Usage("one-thread fresh")]
    public static BadBlockTable Scan(
        INandChip chip, IProgress<BlockProgress>? progress = null, CancellationToken cancellationToken = default) =>
        ScanDevice(chip.AsPageDevice(), progress, cancellationToken);

    /// <summary>Asks a device about each of its blocks. It changes nothing.</summary>
    /// <param name="device">The device.</param>
    /// <param name="progress">Told of each block.</param>
    /// <param name="cancellationToken">Stops the scan between blocks.</param>
    /// <returns>The table.</returns>
    /// <exception cref="NandContactException">The chip has stopped answering.</exception>
    [UsesChip]
    [Usage("one-thread fresh")]
    public static BadBlockTable ScanDevice(
        IPageDevice device, IProgress<BlockProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(device);
        PageDeviceInfo info = device.Device;
        var table = new BadBlockTable(info);
        return Contact.Throughout(device, () =>
        {
            for (int block = 0; block < info.Blocks; block++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                BlockState state = Marks.Read(device, block, looksTwice: true);
                table[block] = state;
                var result = new BlockResult(block, BlockOutcome.Done, state)
                {
                    LooksUsed = state != BlockState.Good && Marks.AreData(device, block),
                };
                progress?.Report(new BlockProgress((block + 1) * info.BlockBytes, info.CapacityBytes, result));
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

    /// <summary>Reads the text of a device's table.</summary>
    /// <param name="device">The description of the device that it must fit.</param>
    /// <param name="reader">The text.</param>
    /// <param name="name">What errors call the text.</param>
    /// <returns>The table.</returns>
    /// <exception cref="InvalidDataException">The text is no table, is damaged or newer, or is for another geometry.</exception>
    public static BadBlockTable ReadFor(PageDeviceInfo device, TextReader reader, string name = "bad-block table")
    {
        ArgumentNullException.ThrowIfNull(reader);
        return new BadBlockTableReader(For(device), name).Read(reader);
    }

    /// <summary>Whether a block must not be used.</summary>
    /// <param name="block">The block.</param>
    /// <returns>Whether its state is any but <see cref="BlockState.Good"/>.</returns>
    [Usage("pure")]
    public bool IsBad([Usage("min=0")] int block) => this[block] != BlockState.Good;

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
    [Usage("saves=Changed")]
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

    internal bool Fits(PageDeviceInfo device) => BadBlockTableFormat.Geometry(Device) == BadBlockTableFormat.Geometry(device);

    internal ArgumentException Misfit(PageDeviceInfo device, string parameter) =>
        new($"The table is for {Device.Name}, whose geometry is not that of {device.Name}.", parameter);

    private int Checked(int block)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(block);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(block, _states.Length);
        return block;
    }
}
