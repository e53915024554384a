using NandGen.Definitions.Binding;
using NandGen.Definitions.Inheritance;
using NandGen.Definitions.Model;
using NandGen.Definitions.Syntax;
using NandGen.Definitions.Validation;

namespace NandGen.Definitions;

/// <summary>The parts that a project can name: its own, then the built-in ones. Catalogues of equal files are equal.</summary>
public sealed class Catalogue : IEquatable<Catalogue>
{
    private static readonly Lazy<IReadOnlyList<string>> AllBuiltInParts =
        new(() => [.. BuiltIns.Files.SelectMany(file => file.Parts).OrderBy(name => name, StringComparer.OrdinalIgnoreCase)]);

    private readonly EquatableArray<DefinitionFile> _files;
    private readonly NameIndex _index;

    /// <summary>Makes a catalogue.</summary>
    /// <param name="projectFiles">The project's definition files. One that is listed twice counts once.</param>
    public Catalogue(IEnumerable<DefinitionFile> projectFiles)
    {
        _files = [.. projectFiles.Distinct().OrderBy(file => file.Path, StringComparer.Ordinal)];
        _index = new NameIndex(_files);
    }

    /// <summary>The names of the built-in parts, in order. Asking parses every built-in file.</summary>
    public static IReadOnlyList<string> BuiltInParts => AllBuiltInParts.Value;

    /// <summary>Names the built-in parts whose ID may begin with two bytes. It parses only the files that spell those bytes out.</summary>
    /// <param name="maker">The first byte.</param>
    /// <param name="device">The second.</param>
    /// <returns>Every such part, and perhaps others.</returns>
    public static IEnumerable<string> BuiltInPartsWithId(byte maker, byte device)
    {
        string start = $"{maker:X2} {device:X2}";
        return BuiltIns.FilesContaining(start)
            .SelectMany(file => file.Declarations)
            .Where(part => part.IsPart && MayBeginSo(part))
            .Select(part => part.Name);

        bool MayBeginSo(Declaration part) => part.Body.Find("id") is not { Value: Scalar id }
            || part.Body.ItemsOf("idAliases").Prepend(id).Any(other => other is not Scalar written || written.Text.Contains(start));
    }

    /// <summary>Finds the name of the part that a word stands for.</summary>
    /// <param name="word">A name in any letter case, or an order code.</param>
    /// <returns>The name, or null.</returns>
    public string? FindPartName(string word) => _index.FindPartName(word);

    /// <summary>Resolves and validates a part.</summary>
    /// <param name="name">Its name in any letter case, or an order code that names one built-in part.</param>
    /// <param name="askedAt">Where to report that there is no such part.</param>
    /// <returns>The part, or why it cannot be used.</returns>
    public Resolution Resolve(string name, SourcePlace askedAt)
    {
        List<Problem> problems = [];
        Declaration? found = _index.FindPart(name, askedAt, problems);
        if (found is { IsPart: false })
        {
            string[] parts = [.. found.WithVariants().Where(variant => variant.IsPart).Select(variant => variant.Name)];
            string message = parts.Length > 0
                ? $"'{found.Name}' is a family, not a part. Name one of: {string.Join(", ", parts)}."
                : $"'{found.Name}' is a base, not a part. Describe a part that extends it.";
            problems.Add(new Problem(ProblemKind.UnknownPart, message, askedAt));
        }

        return found is { IsPart: true } ? Resolve(found, isIndexed: true, problems) : new Resolution(null, [.. problems.InFileOrder()]);
    }

    /// <summary>Resolves and validates a part that is in no file, such as one written in attributes.</summary>
    /// <param name="definition">Its keys. It may extend the part of its own name, be that the project's or built in.</param>
    /// <returns>The part, or why it cannot be used.</returns>
    public Resolution Resolve(NodeMap definition) => Resolve(new Declaration(definition, family: null), isIndexed: false, []);

    /// <summary>Finds every problem of the project's files, whether or not anything names their parts.</summary>
    /// <returns>The problems in the files' order. One that several parts share is given for the first.</returns>
    public EquatableArray<Problem> ValidateProjectFiles()
    {
        List<Problem> problems = [.. _files.SelectMany(file => file.Problems)];
        foreach (Declaration declaration in _files.SelectMany(file => file.Declarations).OrderBy(declaration => !declaration.IsPart))
        {
            List<Problem> own = [];
            if (declaration.Name.Length > 0)
            {
                _index.Find(declaration.Name, declaration.Place, isBuiltInOnly: false, own);
            }

            problems.AddRange(Resolve(declaration, isIndexed: true, own).Problems);
        }

        return [.. problems.EachOnce().InFileOrder()];
    }

    /// <inheritdoc/>
    public bool Equals(Catalogue? other) => other is not null && _files == other._files;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Catalogue);

    /// <inheritdoc/>
    public override int GetHashCode() => _files.GetHashCode();

    private Resolution Resolve(Declaration declaration, bool isIndexed, List<Problem> problems)
    {
        var lineage = new Lineage(_index, problems);
        lineage.Add(declaration, isIndexed);
        lineage.AddSmallPages();
        var report = new Report(declaration.Name, declaration.Place);
        BoundChip? bound = ChipBinder.Bind(lineage.Layers, report);
        if (bound is not null)
        {
            SectionsAgree.Check(bound.Root, bound.Chip, bound.Sets);
            DriverHasWhatItCalls.Check(bound.Root, bound.Chip, bound.Sets);
        }

        // Of a base, or of a part whose base is lost, only the values themselves can be judged.
        problems.AddRange(
            report.Problems.Where(problem => (declaration.IsPart && lineage.IsWhole) || problem.Kind == ProblemKind.BadValue));
        return new Resolution(problems.Any(problem => problem.IsError) ? null : bound?.Chip, [.. problems.InFileOrder()]);
    }
}
