using NandGen.CompilerServices;

namespace NandGen.Boards;

/// <summary>Where a partition map comes from: the flash's own contents, an <c>mtdparts=</c> string, or a file. It is immutable.</summary>
public sealed class PartitionSource
{
    /// <summary>The most bytes that a log or a board file may have. A device tree or a FIT may have more.</summary>
    private const int MaxTextBytes = 4 << 20;

    private readonly string _name;
    private readonly Func<PageDeviceInfo, IReadOnlyList<StatedMap>>? _tables;

    private PartitionSource(string name, Func<PageDeviceInfo, IReadOnlyList<StatedMap>>? tables = null, BoardDefinition? board = null)
    {
        _name = name;
        _tables = tables;
        Board = board;
    }

    /// <summary>The device trees and U-Boot environments that the flash itself holds.</summary>
    public static PartitionSource Auto { get; } = new("auto");

    /// <summary>The board, if the source is a board file.</summary>
    public BoardDefinition? Board { get; }

    /// <summary>Whether a text is meant as an <c>mtdparts=</c> string, with or without that key, rather than as a file's name.</summary>
    /// <param name="text">The text.</param>
    /// <returns>Whether to give it to <see cref="FromMtdparts"/>.</returns>
    public static bool IsMtdparts(string text) => Mtdparts.IsIn(text) || Mtdparts.IsBareValue(text);

    /// <summary>Reads the partitions of Linux's command line or of U-Boot's variable.</summary>
    /// <param name="text">Such as <c>mtdparts=nand0:1m(boot),-(ubi)</c>, the value alone, or a whole command line.</param>
    /// <returns>The source.</returns>
    /// <exception cref="InvalidDataException">The text is malformed.</exception>
    public static PartitionSource FromMtdparts(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        const string Name = "the given map";
        return Of(Name, Mtdparts.Parse(text, Name));
    }

    /// <summary>Takes the partitions of a board.</summary>
    /// <param name="board">The board.</param>
    /// <returns>The source.</returns>
    public static PartitionSource FromBoard(BoardDefinition board)
    {
        ArgumentNullException.ThrowIfNull(board);
        return new PartitionSource(board.Name, board: board);
    }

    /// <summary>Reads a board file, a device tree, a FIT, a U-Boot environment, or pasted text such as a boot log.</summary>
    /// <param name="file">The file, which must be seekable. It is not needed after the call.</param>
    /// <param name="fileName">The name that errors give for it.</param>
    /// <param name="catalogue">The parts that a board file may list. The default is the built-in ones.</param>
    /// <returns>The source.</returns>
    /// <exception cref="InvalidDataException">The file is damaged, or too large.</exception>
    /// <exception cref="NandDefinitionException">It is a board file, and has faults.</exception>
    public static PartitionSource FromFile([Usage("source seeks")] Stream file, string fileName, NandCatalogue? catalogue = null)
    {
        ArgumentNullException.ThrowIfNull(file);
        ArgumentNullException.ThrowIfNull(fileName);
        var bytes = new StreamBytes(file);
        if (bytes.StartsWith(0, DeviceTree.Magic))
        {
            DeviceTree tree = DeviceTree.Read(bytes, 0, fileName);
            return Of(fileName, FitImage.Of(tree) is { } fit ? TreeMaps.Find(fit, fileName) : TreeMaps.Find(tree, fileName));
        }

        if (BootEnvironment.Read(bytes, 0) is { } environment)
        {
            return environment.IsIntact
                ? Of(fileName, environment.Maps(fileName))
                : throw new InvalidDataException($"{fileName} is a U-Boot environment that fails its checksum.");
        }

        if (bytes.Length > MaxTextBytes)
        {
            throw new InvalidDataException(
                $"{fileName} is no device tree or environment, and its size, over {MaxTextBytes >> 20} MiB, is too much for a log or a "
                    + "board file. If it is a dump, 'nandgen contents --yaml' writes its map as a board file.");
        }

        file.Position = 0;
        using var reader = new StreamReader(file, leaveOpen: true);
        string text = reader.ReadToEnd();
        return IsBoardFile(fileName, text)
            ? FromBoard(BoardDefinition.Parse(text, fileName, catalogue))
            : new PartitionSource(fileName, device => ConsoleLog.Read(text, fileName, device));
    }

    /// <summary>Gives the partitions of a whole chip, or of a dump of one.</summary>
    /// <param name="device">The device. Only <see cref="Auto"/> reads it.</param>
    /// <param name="cancellation">Stops a search.</param>
    /// <returns>The partitions. On a chip that NMBM remaps, their blocks are the logical ones.</returns>
    /// <exception cref="InvalidDataException">There is no map, maps disagree, or the map does not fit the device.</exception>
    /// <exception cref="NandDefinitionException">A board's partitions do not fit the device.</exception>
    public PartitionMap PlaceOn(IPageDevice device, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(device);
        IPageDevice logical = Remapping.Find(device).RequireReadable();
        return PlaceOn(logical.Device, () => logical, mayBeCutShort: false, cancellation);
    }

    /// <summary>Gives the partitions on one device, by a map that <see cref="Auto"/> finds in another, as a copy needs.</summary>
    /// <param name="target">The device that the partitions are placed on.</param>
    /// <param name="contents">Opens the device to search, which must already be the logical one if it is remapped.</param>
    /// <param name="mayBeCutShort">Whether the target is a dump that may end before its partitions do.</param>
    /// <param name="cancellation">Stops a search.</param>
    internal PartitionMap PlaceOn(PageDeviceInfo target, Func<IPageDevice> contents, bool mayBeCutShort, CancellationToken cancellation)
    {
        if (Board is not null)
        {
            return mayBeCutShort ? Board.PlaceOnDump(target) : Board.PlaceOn(target);
        }

        if (_tables is not null)
        {
            string lack = "states no partitions of a NAND chip. Expected are a board file, a device tree, a FIT, a U-Boot environment, "
                + "or text with mtdparts=, a boot log's partition lines or /proc/mtd.";
            return Place(MapChoice.Among(_tables(target), target, mayBeCutShort), $"{_name} {lack}");
        }

        IPageDevice searched = contents();
        string advice = "Give a board file, a device tree, a boot log or mtdparts=... with --partitions. 'nandgen contents --yaml' writes "
            + "a board file with guesses.";
        return Place(MapSearch.In(searched, cancellation), $"No partition map was found in {searched.Device.Name}. {advice}");

        PartitionMap Place(MapChoice choice, string nothingFound) => choice switch
        {
            { Map: { } map } => MapPlacer.Place(map, target, mayBeCutShort),
            { Disagreement: { } disagreement } => throw new InvalidDataException(disagreement),
            { Misfits: [_, ..] misfits } => throw new InvalidDataException(string.Join('\n', misfits)),
            _ => throw new InvalidDataException(nothingFound),
        };
    }

    private static PartitionSource Of(string name, List<StatedMap> tables) => new(name, _ => tables);

    private static bool IsBoardFile(string fileName, string text) =>
        Path.GetExtension(fileName).ToUpperInvariant() is ".YAML" or ".YML"
        || (text.Contains("board:", StringComparison.Ordinal) && text.Contains("format:", StringComparison.Ordinal)
            && text.Contains("\npartitions:", StringComparison.Ordinal));
}
