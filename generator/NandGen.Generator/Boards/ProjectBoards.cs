using NandGen.Definitions;
using NandGen.Definitions.Boards;
using NandGen.Generator.Diagnostics;
using NandGen.Generator.Reading;

namespace NandGen.Generator.Boards;

/// <summary>A board file, placed on its chips. <c>Board</c> is null if the file has faults.</summary>
internal sealed record ResolvedBoard(string? Name, SourcePlace? NamePlace, Board? Board, EquatableArray<Finding> Findings)
{
    public static ResolvedBoard Of(BoardFile file, Catalogue catalogue)
    {
        BoardResolution resolution = file.Resolve(catalogue.Resolve, needsChips: true);

        // A fault in a listed part's own file is reported with that file.
        IEnumerable<Finding> findings = resolution.Problems
            .Where(problem => !DefinitionFiles.IsDefinition(problem.Place.File))
            .Select(problem => new Finding(IdOf(problem.Kind), problem.Message, problem.Place));
        return new ResolvedBoard(file.Name, file.NamePlace, resolution.Board, [.. findings]);
    }

    public bool IsNamed(string? name) => Name is not null && string.Equals(Name, name?.Trim(), StringComparison.OrdinalIgnoreCase);

    private static string IdOf(ProblemKind kind) => kind == ProblemKind.Conflict ? Descriptors.UnfitPartition.Id : Descriptors.Of(kind).Id;
}

/// <summary>All the boards of a project.</summary>
internal sealed record ProjectBoards(EquatableArray<ResolvedBoard> Boards)
{
    /// <summary>The board for a class, unless anything is wrong with either.</summary>
    public Board? For(BoardRequest request)
    {
        Board? board = Boards.Where(candidate => candidate.IsNamed(request.Board)).ToArray() is [var only] ? only.Board : null;
        return board is null || request.Class is null || BoardEmitter.FindClash(board, request.Class) is not null ? null : board;
    }

    /// <summary>Everything that is wrong with the boards and with the classes that name them.</summary>
    public IEnumerable<Finding> Check(IReadOnlyList<BoardRequest> requests)
    {
        // Other tools have files with this ending too, so a project that asks for no board is left alone.
        if (requests.Count == 0)
        {
            return [];
        }

        return Boards.SelectMany(board => board.Findings).Concat(FindTwins()).Concat(requests.Select(Check).OfType<Finding>()).Distinct();
    }

    private IEnumerable<Finding> FindTwins()
    {
        foreach (ResolvedBoard board in Boards)
        {
            ResolvedBoard? first = Boards.FirstOrDefault(other => other.IsNamed(board.Name));
            if (first?.NamePlace is { } firstPlace && board.NamePlace is { } place && place != firstPlace)
            {
                string message = $"The board '{board.Name}' is also defined in {Path.GetFileName(firstPlace.File)}. Rename one.";
                yield return new Finding(Descriptors.Duplicate.Id, message, place);
            }
        }
    }

    private Finding? Check(BoardRequest request)
    {
        if (request.Obstacle is not null || request.Board is null)
        {
            return request.Obstacle;
        }

        if (Boards.FirstOrDefault(candidate => candidate.IsNamed(request.Board)) is not { } named)
        {
            return Unknown(request);
        }

        if (named.Board is { } board && request.Class is { } type && BoardEmitter.FindClash(board, type) is { } name)
        {
            string message =
                $"The class of the board '{board.Name}' would use the name '{name}' for two things. Rename the class or partition.";
            return new Finding(Descriptors.Duplicate.Id, message, request.Place);
        }

        return null;
    }

    private Finding? Unknown(BoardRequest request)
    {
        // A file too faulty to have a name may be the one that is meant, and has its own error.
        if (Boards.Any(board => board.Name is null))
        {
            return null;
        }

        string advice = Boards.Count == 0
            ? $"The project has no *{BoardFile.Extension} file."
            : $"The project has {string.Join(", ", Boards.Select(board => $"'{board.Name}'"))}.";
        return new Finding(Descriptors.UnknownBoard.Id, $"No board is named '{request.Board}'. {advice}", request.Place);
    }
}
