using System.Diagnostics.CodeAnalysis;
using NandGen.CompilerServices;
using NandGen.Dumps;

namespace NandGen.Boards;

/// <summary>How a dump's contents are listed or extracted.</summary>
public sealed record ContentsOptions
{
    /// <summary>Where the map comes from. If <see cref="PartitionSource.Auto"/> finds none, the bounds are guessed.</summary>
    public PartitionSource Partitions { get; init; } = PartitionSource.Auto;

    /// <summary>The name of the only partition to look at, or null for all.</summary>
    public string? Partition { get; init; }

    /// <summary>Whether to make <see cref="DumpContents.Picture"/>.</summary>
    public bool DrawsPicture { get; init; }

    /// <summary>Whether an extraction may replace files that exist.</summary>
    public bool Overwrites { get; init; }

    /// <summary>Told of each file that an extraction will write, before any is written. It may throw to refuse.</summary>
    public Action<string>? OnFile { get; init; }
}

/// <summary>The partitions of a dump or a chip, what each holds, and whether that is whole.</summary>
public sealed class DumpContents
{
    private const string OverloadsRule = "RS0026";
    private const string DistinctOverloads = "The overloads differ in the type of their first parameter.";

    private readonly List<string> _warnings = [];
    private readonly List<string> _doubts = [];

    private DumpContents(DumpBlocks blocks, ContentsOptions options, string? folder)
    {
        NoteDevice(blocks);
        var survey = new DumpSurvey(blocks);

        // An extraction must know the map before it reads everything, so that it can write as it reads.
        if (folder is null && blocks.Dump is not null)
        {
            Note(survey.ReadAll(blocks.Dump, receive: null));
        }

        Map = FindMap(survey, options.Partitions);
        List<PartitionReader> readers = ChoosePartitions(survey, options.Partition);
        if (folder is null)
        {
            Partitions = [.. readers.Select(reader => reader.Describe())];
        }
        else
        {
            using var extraction = new Extraction(survey, readers, folder, options);
            Note(extraction.Copy());
            Partitions = extraction.Finish();
        }

        _warnings.AddRange([.. Map.Warnings, .. readers.SelectMany(reader => reader.Warnings)]);
        _doubts.AddRange(ContentDoubts.Find(survey, Map, Partitions));
        if (options.DrawsPicture)
        {
            var drawing = new DecodeOptions { DrawsPicture = true, Scope = new DecodeScope(Map, Blocks: null, []) };
            Picture = blocks.Dump?.Decode(Stream.Null, drawing, blocks.Cancellation).Picture;
        }
    }

    /// <summary>The map that was given, found or guessed.</summary>
    public PartitionMap Map { get; }

    /// <summary>The partitions, and those gaps between them that are not erased, by their first blocks.</summary>
    public IReadOnlyList<PartitionContents> Partitions { get; }

    /// <summary>What the user should know that does not speak against the data.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>Each sign that the data is not what the board stored, or not all of it.</summary>
    public IReadOnlyList<string> Doubts => _doubts;

    /// <summary>With <see cref="ContentsOptions.DrawsPicture"/>, for a dump: its page, its blocks and its partitions, as SVG.</summary>
    public string? Picture { get; }

    /// <summary>Whether there is no doubt.</summary>
    public bool IsTrusted => _doubts.Count == 0;

    /// <summary>Lists a dump's partitions, and checks what they hold.</summary>
    /// <param name="dump">The dump, raw or of data only.</param>
    /// <param name="options">The map, and which partition to look at.</param>
    /// <param name="cancellation">Stops the work between blocks.</param>
    /// <returns>What was found. Damage is reported there, not thrown.</returns>
    /// <exception cref="InvalidDataException">A map that was given is malformed, or does not fit.</exception>
    /// <exception cref="NandDefinitionException">A board that was given does not fit.</exception>
    /// <exception cref="ArgumentException">There is no partition of the given name.</exception>
    [SuppressMessage("ApiDesign", OverloadsRule, Justification = DistinctOverloads)]
    [Usage("tells")]
    public static DumpContents Read(RawDump dump, ContentsOptions? options = null, CancellationToken cancellation = default) =>
        Of(dump, options, folder: null, cancellation);

    /// <summary>Lists a device's partitions, and checks what they hold. Every page is read, and nothing is changed.</summary>
    /// <param name="device">The device.</param>
    /// <param name="options">The map, and which partition to look at.</param>
    /// <param name="cancellation">Stops the work between blocks.</param>
    /// <inheritdoc cref="Read(RawDump, ContentsOptions?, CancellationToken)"/>
    [SuppressMessage("ApiDesign", OverloadsRule, Justification = DistinctOverloads)]
    [Usage("tells")]
    public static DumpContents Read(IPageDevice device, ContentsOptions? options = null, CancellationToken cancellation = default) =>
        Of(device, options, folder: null, cancellation);

    /// <summary>
    /// Writes each partition of a dump, without its bad blocks, to <c>FOLDER/PARTITION.bin</c>, and each UBI volume as Linux would attach
    /// it to <c>FOLDER/PARTITION/VOLUME.bin</c>. Names are made safe, so that none leads outside the folder.
    /// </summary>
    /// <param name="dump">The dump, raw or of data only.</param>
    /// <param name="folder">The folder, which is made if need be.</param>
    /// <param name="options">The map, which partition to write, and whether files may be replaced.</param>
    /// <param name="cancellation">Stops the work between blocks. No file is left half written.</param>
    /// <returns>What was found, with the files' names. Damaged data is written too, so heed <see cref="IsTrusted"/>.</returns>
    /// <exception cref="InvalidDataException">A map that was given is malformed, or does not fit.</exception>
    /// <exception cref="NandDefinitionException">A board that was given does not fit.</exception>
    /// <exception cref="ArgumentException">There is no partition of the given name, or a file exists. Nothing was written.</exception>
    [SuppressMessage("ApiDesign", OverloadsRule, Justification = DistinctOverloads)]
    [Usage("tells=IsTrusted,Doubts,Partitions")]
    public static DumpContents Extract(
        RawDump dump, string folder, ContentsOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(folder);
        return Of(dump, options, folder, cancellation);
    }

    /// <summary>Writes each partition and UBI volume of a device into a folder, as for a dump.</summary>
    /// <param name="device">The device.</param>
    /// <param name="folder">The folder, which is made if need be.</param>
    /// <param name="options">The map, which partition to write, and whether files may be replaced.</param>
    /// <param name="cancellation">Stops the work between blocks. No file is left half written.</param>
    /// <inheritdoc cref="Extract(RawDump, string, ContentsOptions?, CancellationToken)"/>
    [SuppressMessage("ApiDesign", OverloadsRule, Justification = DistinctOverloads)]
    [Usage("tells=IsTrusted,Doubts,Partitions")]
    public static DumpContents Extract(
        IPageDevice device, string folder, ContentsOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(folder);
        return Of(device, options, folder, cancellation);
    }

    private static DumpContents Of(RawDump dump, ContentsOptions? options, string? folder, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(dump);
        return new DumpContents(DumpBlocks.Of(dump, cancellation), options ?? new(), folder);
    }

    private static DumpContents Of(IPageDevice device, ContentsOptions? options, string? folder, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(device);
        return Contact.Throughout(device, () => new DumpContents(DumpBlocks.Of(device, cancellation), options ?? new(), folder));
    }

    private void Note(IEnumerable<DumpWarning> warnings)
    {
        // These two are worded for decoding. NoteDevice says what they mean here.
        DumpWarningKind[] reworded = [DumpWarningKind.NoSpare, DumpWarningKind.Remapped];
        foreach (DumpWarning warning in warnings.Where(warning => !reworded.Contains(warning.Kind)))
        {
            (warning.IsDoubt ? _doubts : _warnings).Add(warning.Message);
        }
    }

    private void NoteDevice(DumpBlocks blocks)
    {
        if (blocks.Remapping.Fault is { } fault)
        {
            _doubts.Add(fault);
        }
        else if (blocks.Remapping.Table is { } table)
        {
            _warnings.Add($"NMBM remaps this chip. Blocks and offsets are those of its {table.LogicalBlocks} logical blocks.");
        }

        if (!blocks.KnowsBadBlocks)
        {
            _warnings.Add($"{blocks.Info.Name} is data, in which no bad block is marked. Its blocks are taken to have "
                + $"{blocks.BlockBytes / 1024} KiB.");
        }
    }

    private PartitionMap FindMap(DumpSurvey survey, PartitionSource source)
    {
        if (source != PartitionSource.Auto)
        {
            survey.Blocks.RequireChipStart();
            return source.PlaceOn(survey.Info, () => survey.Blocks.Device, mayBeCutShort: true, survey.Blocks.Cancellation);
        }

        MapChoice choice = survey.Blocks.BeginsChip ? new MapSearch(survey).Choose() : new MapChoice(null, null, []);
        if (choice.Map is { } map)
        {
            return MapPlacer.Place(map, survey.Info, mayBeCutShort: true);
        }

        _warnings.AddRange(choice.Misfits.Select(MapChoice.PassedOver));
        if (choice.Disagreement is { } disagreement)
        {
            _doubts.Add(disagreement);
        }

        _warnings.Add("With no partition map, the bounds are guesses: each partition is taken to begin where something recognised does.");
        return new MapGuess(survey).Make();
    }

    private List<PartitionReader> ChoosePartitions(DumpSurvey survey, string? only)
    {
        IEnumerable<Partition> chosen = only is null ? Map.Partitions.Union(Map.Areas) : [Map.Find(only)];
        List<PartitionReader> readers = [];
        foreach (Partition partition in chosen.OrderBy(partition => partition.FirstBlock))
        {
            var reader = new PartitionReader(survey, partition, isInnermost: Map.Areas.Contains(partition));
            if (only is not null || !partition.IsGap || !reader.IsErased())
            {
                readers.Add(reader);
            }
        }

        return readers;
    }
}
