namespace NandGen.Definitions;

internal static class ProblemOrder
{
    public static IEnumerable<Problem> InFileOrder(this IEnumerable<Problem> problems) => problems
        .Distinct()
        .OrderBy(problem => problem.Place.File, StringComparer.Ordinal)
        .ThenBy(problem => problem.Place.Line)
        .ThenBy(problem => problem.Place.Column);
}
