namespace NandGen.Definitions;

/// <summary>Tidies lists of problems.</summary>
public static class ProblemLists
{
    /// <summary>Keeps the first of the problems that differ only in the part that they name, as those of a family's members do.</summary>
    /// <param name="problems">The problems.</param>
    /// <returns>Each fault once.</returns>
    public static IEnumerable<Problem> EachOnce(this IEnumerable<Problem> problems) => problems
        .GroupBy(problem => (problem.Kind, problem.Place, WithoutPart(problem.Message)))
        .Select(Enumerable.First);

    internal static IEnumerable<Problem> InFileOrder(this IEnumerable<Problem> problems) => problems
        .Distinct()
        .OrderBy(problem => problem.Place.File, StringComparer.Ordinal)
        .ThenBy(problem => problem.Place.Line)
        .ThenBy(problem => problem.Place.Column);

    private static string WithoutPart(string message) => message.Substring(message.IndexOf(": ", StringComparison.Ordinal) + 1);
}
