using NandGen.Definitions.Binding;
using NandGen.Definitions.Language;
using NandGen.Definitions.Model;
using NandGen.Definitions.Syntax;

namespace NandGen.Definitions.Boards;

/// <summary>One <c>*.board.yaml</c> file, read but not yet placed on a chip. Files with the same path and text are equal.</summary>
public sealed class BoardFile : IEquatable<BoardFile>
{
    /// <summary>How the name of a board file ends.</summary>
    public const string Extension = ".board.yaml";

    private const string HowOneBegins = "One begins with 'format: 1' and 'board: NAME'.";

    private readonly string? _text;
    private readonly NodeMap? _body;

    private BoardFile(string path, string? text)
    {
        Path = path;
        _text = text;
        List<Problem> problems = [];
        if (ReadDocument(problems) is { } document)
        {
            var name = document.Find("board")?.Value as Scalar;
            Name = name?.Text.Trim();
            NamePlace = name?.Place;
            if (!IsNewer(document, problems))
            {
                _body = new KeyCheck(Subject, problems).Check(document, BoardGrammar.Board);
                var report = new Report(Subject, _body.Place);
                Bind(new Value(report, _body));
                problems.AddRange(report.Problems);
            }
        }

        Problems = [.. problems.InFileOrder()];
    }

    /// <summary>The path, as it was given.</summary>
    public string Path { get; }

    /// <summary>The board's name, or null if the file is too faulty to tell.</summary>
    public string? Name { get; }

    /// <summary>Where the name is written.</summary>
    public SourcePlace? NamePlace { get; }

    /// <summary>The faults that show without a chip: bad YAML, unknown keys, malformed values, a newer format.</summary>
    public EquatableArray<Problem> Problems { get; }

    private string Subject => Name is { Length: > 0 and <= Limits.NameCharacters } ? Name : "board";

    /// <summary>Reads a file. Whatever is wrong with it is in <see cref="Problems"/>.</summary>
    /// <param name="path">The path that problems name.</param>
    /// <param name="text">The file's text, or null if it could not be had.</param>
    /// <returns>The file.</returns>
    public static BoardFile Read(string path, string? text) => new(path, text);

    /// <summary>What a partition is called in C#.</summary>
    /// <param name="name">The partition's name.</param>
    /// <returns>The identifier, or null if no partition of a board may have that name.</returns>
    public static string? IdentifierOf(string name) =>
        Spelling.Pascal(name) is { Length: > 0 and <= Limits.NameCharacters } identifier && !Spelling.IsBuiltInMember(identifier)
            ? identifier
            : null;

    /// <summary>Places the partitions on each chip that the board lists, and checks them there.</summary>
    /// <param name="findPart">Resolves a part that it lists, as <see cref="Catalogue.Resolve(string, SourcePlace)"/> does.</param>
    /// <param name="needsChips">Whether it is a fault to list none.</param>
    /// <returns>The board, or every problem of the file, those of <see cref="Problems"/> included.</returns>
    public BoardResolution Resolve(Func<string, SourcePlace, Resolution> findPart, bool needsChips)
    {
        if (Problems.Count > 0)
        {
            return new BoardResolution(null, Problems);
        }

        var report = new Report(Subject, _body!.Place);
        var root = new Value(report, _body);
        List<StatedPartition> partitions = Bind(root);
        if (needsChips && root["chips"].Items.Count == 0)
        {
            root["chips"].Fail(ProblemKind.Missing, "must list the parts that the board is built with, such as [W25N01GV].");
        }

        List<Problem> problems = [];
        List<Placement> placements = [];
        HashSet<Value> reported = [];
        foreach (Chip chip in ResolveChips(root["chips"], findPart, problems))
        {
            var sizes = new BoardChip(chip.Name, (long)chip.Geometry.PageBytes * chip.Geometry.PagesPerBlock, chip.Geometry.Blocks);
            if (new PartitionPlacer(sizes, reported).Place(partitions) is { } placement)
            {
                LockCheck.Check(root["partitions"], placement, chip);
                placements.Add(placement);
            }
        }

        return Conclude(placements, [.. problems, .. report.Problems]);
    }

    /// <summary>Places the partitions on a chip or a dump that the board need not list. Locks are not checked.</summary>
    /// <param name="chip">Its sizes.</param>
    /// <returns>A board with that one placement, or the problems.</returns>
    public BoardResolution PlaceOn(BoardChip chip)
    {
        if (Problems.Count > 0)
        {
            return new BoardResolution(null, Problems);
        }

        var report = new Report(Subject, _body!.Place);
        Placement? placement = new PartitionPlacer(chip, []).Place(Bind(new Value(report, _body)));
        return Conclude(placement is null ? [] : [placement], report.Problems);
    }

    /// <inheritdoc/>
    public bool Equals(BoardFile? other) => other is not null && Path == other.Path && _text == other._text;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as BoardFile);

    /// <inheritdoc/>
    public override int GetHashCode() => Path.GetHashCode() ^ (_text?.Length ?? 0);

    // A later format may have keys that this release does not know, so nothing else is said of it.
    private static bool IsNewer(NodeMap document, List<Problem> problems)
    {
        if (document.Find("format")?.Value is not Scalar format || !(Literals.Number(format.Text) > BoardGrammar.Format))
        {
            return false;
        }

        string message = $"The board is in format {format.Text}, but this NandGen reads format {BoardGrammar.Format}. Update NandGen.";
        problems.Add(new Problem(ProblemKind.NewerFormat, message, format.Place));
        return true;
    }

    private static List<StatedPartition> Bind(Value root)
    {
        root["format"].Required("Add 'format: 1'.").Number(1, BoardGrammar.Format);
        if (root["board"].Required("Give the board a name.").Text is { Length: 0 or > Limits.NameCharacters })
        {
            root["board"].Fail(ProblemKind.BadValue, $"must be a name of 1 to {Limits.NameCharacters} characters.");
        }

        Value section = root["partitions"].Required("Add one, such as 'boot: { blocks: 0-15 }'.");
        if (section.Exists && !section.DeclaredKeys.Any())
        {
            section.Fail(ProblemKind.Missing, "must name at least one partition.");
        }

        // Nothing is inherited here, so a null is a partition without its place.
        foreach (string name in section.DeclaredKeys)
        {
            section[name].Required("Say where it lies, such as { blocks: 0-15 }.");
        }

        List<StatedPartition> partitions = [];
        foreach ((string identifier, Value entry) in section.Named(Spelling.Pascal))
        {
            // Partitions become files, and are asked for in any letter case.
            if (partitions.Find(earlier => earlier.Entry.Key.Is(entry.Key)) is { } twin)
            {
                entry.AtKey.Fail(ProblemKind.Duplicate, $"differs from '{twin.Entry.Key}' only in letter case. Rename one.");
            }

            partitions.Add(StatedPartition.Bind(entry, identifier));
        }

        return partitions;
    }

    private static List<Chip> ResolveChips(Value list, Func<string, SourcePlace, Resolution> findPart, List<Problem> problems)
    {
        List<Chip> chips = [];
        foreach (Value item in list.Items)
        {
            // A part's warnings are not the board's.
            Resolution resolution = findPart(item.Text!, item.Place);
            problems.AddRange(resolution.Problems.Where(problem => problem.IsError));
            if (resolution.Chip is { } chip && !chips.Exists(earlier => earlier.Name == chip.Name))
            {
                chips.Add(chip);
            }
        }

        return chips;
    }

    private BoardResolution Conclude(List<Placement> placements, IReadOnlyList<Problem> problems) =>
        new(problems.Count > 0 ? null : new Board(Name!, [.. placements]), [.. problems.InFileOrder()]);

    private NodeMap? ReadDocument(List<Problem> problems)
    {
        List<Node>? documents = YamlReader.Read(Path, _text ?? "", problems);
        switch (documents)
        {
            case [NodeMap map]:
                return map;
            case []:
                string cause = _text is null ? "The file cannot be read." : $"The file holds no board. {HowOneBegins}";
                problems.Add(new Problem(ProblemKind.Missing, cause, new SourcePlace(Path, 1, 1, 1, 1)));
                break;
            case [Node other]:
                problems.Add(new Problem(ProblemKind.BadValue, $"A board is a map. {HowOneBegins}", other.Place));
                break;
            case [_, Node second, ..]:
                problems.Add(new Problem(ProblemKind.Duplicate, "A board file holds one board. Give this one its own file.", second.Place));
                break;
        }

        return null;
    }
}
