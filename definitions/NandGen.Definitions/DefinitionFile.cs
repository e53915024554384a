using NandGen.Definitions.Inheritance;
using NandGen.Definitions.Model;
using NandGen.Definitions.Syntax;

namespace NandGen.Definitions;

/// <summary>One <c>*.nand.yaml</c> file, read but not yet resolved. Files with the same path and text are equal.</summary>
public sealed class DefinitionFile : IEquatable<DefinitionFile>
{
    private readonly string? _text;

    private DefinitionFile(string path, string? text)
    {
        Path = path;
        _text = text;
        List<Problem> problems = [];
        List<Node>? documents = YamlReader.Read(path, text ?? "", problems);
        if (documents is [])
        {
            string message = text is null
                ? "The file cannot be read."
                : "The file holds no definition. One begins with 'format: 1' and a 'name'.";
            problems.Add(new Problem(ProblemKind.Missing, message, new SourcePlace(path, 1, 1, 1, 1)));
        }

        Declarations = [.. (documents ?? []).SelectMany(document => Declaration.ReadDocument(document, problems))];
        if (Declarations.Count > Limits.DefinitionsInFile)
        {
            string message = $"The file has more than {Limits.DefinitionsInFile} definitions. Split it into several.";
            problems.Add(new Problem(ProblemKind.Limit, message, Declarations[Limits.DefinitionsInFile].Place));
            Declarations = [];
        }

        SharedProblems = [.. problems];
        Problems = [.. problems.Concat(Declarations.SelectMany(declaration => declaration.Problems)).InFileOrder()];
    }

    /// <summary>The path, as it was given.</summary>
    public string Path { get; }

    /// <summary>The faults that show without resolving: bad YAML, unknown keys, a newer format.</summary>
    public EquatableArray<Problem> Problems { get; }

    /// <summary>The names of the file's parts, without its families and bases.</summary>
    public IReadOnlyList<string> Parts =>
        [.. Declarations.Where(declaration => declaration.IsPart).Select(declaration => declaration.Name)];

    internal IReadOnlyList<Declaration> Declarations { get; }

    /// <summary>The faults that belong to no one definition, and so spoil all of them.</summary>
    internal IReadOnlyList<Problem> SharedProblems { get; }

    /// <summary>Reads a file. Whatever is wrong with it is in <see cref="Problems"/>.</summary>
    /// <param name="path">The path that problems name.</param>
    /// <param name="text">The file's text, or null if it could not be had.</param>
    /// <returns>The file.</returns>
    public static DefinitionFile Read(string path, string? text) => new(path, text);

    /// <inheritdoc/>
    public bool Equals(DefinitionFile? other) => other is not null && Path == other.Path && _text == other._text;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as DefinitionFile);

    /// <inheritdoc/>
    public override int GetHashCode() => Path.GetHashCode() ^ (_text?.Length ?? 0);

    /// <summary>The names that the file was meant to define, if it is too faulty to be sure.</summary>
    internal IEnumerable<string> DoubtfulNames() => SharedProblems.Count > 0 ? NameScan.Find(_text ?? "") : [];
}
