using NandGen.Definitions.Language;

namespace NandGen.Definitions.Inheritance;

/// <summary>Finds definitions by name: the project's first, then the built-in ones.</summary>
internal sealed class NameIndex
{
    private readonly ILookup<string, DefinitionFile> _files;

    public NameIndex(IReadOnlyList<DefinitionFile> projectFiles) => _files = projectFiles
        .SelectMany(
            file => file.Declarations.Select(declaration => declaration.Name).Concat(file.DoubtfulNames()).Select(name => (name, file)))
        .Where(pair => pair.name.Length > 0)
        .ToLookup(pair => pair.name, pair => pair.file, StringComparer.OrdinalIgnoreCase);

    /// <summary>The definition, or null with at least one problem.</summary>
    public Declaration? Find(string name, SourcePlace askedAt, bool isBuiltInOnly, List<Problem> problems)
    {
        name = name.Trim();
        DefinitionFile[] files = [.. (!isBuiltInOnly && _files.Contains(name) ? _files[name] : BuiltIns.FilesNaming(name)).Distinct()];
        Declaration[] found = [.. files.SelectMany(file => file.Declarations).Where(declaration => declaration.Name.Is(name))];
        problems.AddRange(files.SelectMany(file => file.SharedProblems));
        problems.AddRange(found.Skip(1).Select(twin => new Problem(
            ProblemKind.Duplicate, $"'{twin.Name}' is already defined in {found[0].Place.File}, line {found[0].Place.Line}.", twin.Place)));
        if (found.Length == 0 && files.All(file => file.SharedProblems.Count == 0))
        {
            problems.Add(new Problem(ProblemKind.UnknownPart, $"No part or base is named '{name}'.{Advise(name)}", askedAt));
        }

        return found.FirstOrDefault();
    }

    private string Advise(string name)
    {
        string[] known = [.. _files.Select(files => files.Key).Concat(BuiltIns.Names).Where(other => !other.Is(name))];

        // What is printed on a chip is the part's name and then its package and grade.
        string? nearest = Spelling.Nearest(name, known, maxSlips: 1)
            ?? known.Where(other => other.Length > 5 && name.StartsWith(other, StringComparison.OrdinalIgnoreCase))
                .OrderByDescending(other => other.Length).FirstOrDefault()
            ?? Spelling.Nearest(name, known)
            ?? known.FirstOrDefault(other => name.Length > 3 && other.StartsWith(name, StringComparison.OrdinalIgnoreCase));
        return nearest is null ? " Describe it in a *.nand.yaml file, or in attributes." : $" Did you mean '{nearest}'?";
    }
}
