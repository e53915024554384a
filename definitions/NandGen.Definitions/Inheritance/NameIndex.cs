using NandGen.Definitions.Language;

namespace NandGen.Definitions.Inheritance;

/// <summary>Finds definitions by name: the project's first, then the built-in ones.</summary>
internal sealed class NameIndex
{
    private const int MaxSuggestions = 8;

    private readonly ILookup<string, DefinitionFile> _files;

    public NameIndex(IReadOnlyList<DefinitionFile> projectFiles) => _files = projectFiles
        .SelectMany(
            file => file.Declarations.Select(declaration => declaration.Name).Concat(file.DoubtfulNames()).Select(name => (name, file)))
        .Where(pair => pair.name.Length > 0)
        .ToLookup(pair => pair.name, pair => pair.file, StringComparer.OrdinalIgnoreCase);

    /// <summary>The definition, or null with at least one problem.</summary>
    public Declaration? Find(string name, SourcePlace askedAt, bool isBuiltInOnly, List<Problem> problems) =>
        Find(name.Trim(), askedAt, isBuiltInOnly, problems, isSuitable: _ => true);

    /// <summary>The same for a place that needs a part. It takes an order code too, and suggests no family or base.</summary>
    public Declaration? FindPart(string name, SourcePlace askedAt, List<Problem> problems) =>
        Find(NameFor(name), askedAt, isBuiltInOnly: false, problems, IsPart);

    /// <summary>The name, as its definition spells it, of the part that a word stands for.</summary>
    public string? FindPartName(string word)
    {
        string name = NameFor(word);
        IEnumerable<DefinitionFile> files = _files.Contains(name) ? _files[name] : BuiltIns.FilesNaming(name);
        return files.SelectMany(file => file.Parts).FirstOrDefault(part => part.Is(name));
    }

    private string NameFor(string word)
    {
        word = word.Trim();
        bool isName = _files.Contains(word) || BuiltIns.FilesNaming(word).Any();
        return isName ? word : OrderCodes.FindPart(word) ?? word;
    }

    private bool IsPart(string name) => FindPartName(name) is not null;

    private Declaration? Find(string name, SourcePlace askedAt, bool isBuiltInOnly, List<Problem> problems, Func<string, bool> isSuitable)
    {
        DefinitionFile[] files = [.. (!isBuiltInOnly && _files.Contains(name) ? _files[name] : BuiltIns.FilesNaming(name)).Distinct()];
        Declaration[] found = [.. files.SelectMany(file => file.Declarations).Where(declaration => declaration.Name.Is(name))];
        problems.AddRange(files.SelectMany(file => file.SharedProblems));
        problems.AddRange(found.Skip(1).Select(twin => new Problem(
            ProblemKind.Duplicate, $"'{twin.Name}' is already defined in {found[0].Place.File}, line {found[0].Place.Line}.", twin.Place)));
        if (found.Length == 0 && files.All(file => file.SharedProblems.Count == 0))
        {
            problems.Add(new Problem(ProblemKind.UnknownPart, $"No part or base is named '{name}'. {Advise(name, isSuitable)}", askedAt));
        }

        return found.FirstOrDefault();
    }

    // Whether a name is suitable is asked last, since the answer takes parsing its file.
    private string Advise(string name, Func<string, bool> isSuitable)
    {
        string[] known = [.. _files.Select(files => files.Key).Union(BuiltIns.Names).Where(other => !other.Is(name))];
        string[] longer = [.. known.Where(other => name.Length > 3 && Begins(other, name) && isSuitable(other))];
        if (longer.Length is > 1 and <= MaxSuggestions)
        {
            return $"Did you mean one of these: {string.Join(", ", longer)}?";
        }

        // What is printed on a chip is the part's name and then its package and grade.
        IEnumerable<string> shorter = known.Where(other => other.Length > 5 && Begins(name, other));
        string? nearest = Nearest(name, known, isSuitable, maxSlips: 1)
            ?? shorter.OrderByDescending(other => other.Length).FirstOrDefault(isSuitable)
            ?? Nearest(name, known, isSuitable, maxSlips: null)
            ?? longer.FirstOrDefault();
        return nearest is null ? "Describe it in a *.nand.yaml file, or in attributes." : $"Did you mean '{nearest}'?";
    }

    private static bool Begins(string name, string start) => name.StartsWith(start, StringComparison.OrdinalIgnoreCase);

    private static string? Nearest(string name, string[] known, Func<string, bool> isSuitable, int? maxSlips)
    {
        List<string> left = [.. known];
        string? nearest = Spelling.Nearest(name, left, maxSlips);
        while (nearest is not null && !isSuitable(nearest))
        {
            left.Remove(nearest);
            nearest = Spelling.Nearest(name, left, maxSlips);
        }

        return nearest;
    }
}
