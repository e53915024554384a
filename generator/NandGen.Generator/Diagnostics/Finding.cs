using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using NandGen.Definitions;
using NandGen.Generator.Emit;
using NandGen.Generator.Reading;

namespace NandGen.Generator.Diagnostics;

/// <summary>A diagnostic as a value, which the pipeline can compare.</summary>
internal sealed record Finding(string Id, string Message, SourcePlace Place)
{
    public static IEnumerable<Finding> Gather(
        IEnumerable<Problem> fileProblems, IReadOnlyList<ResolvedDriver> drivers, IEnumerable<DriverSource> sources)
    {
        IEnumerable<Finding> problems = fileProblems.Concat(drivers.SelectMany(driver => driver.Problems)).EachOnce()
            .Select(problem => new Finding(Descriptors.Of(problem.Kind).Id, problem.Message, problem.Place));
        IEnumerable<Finding> clashes = sources.SelectMany(source => source.Clashes.Select(name =>
        {
            DriverRequest request = drivers.First(driver => driver.Request.Class?.HintName == source.HintName).Request;
            string message =
                $"The driver of {request.Part} would use the name '{name}' for two things. Rename the class, command or field.";
            return new Finding(Descriptors.Duplicate.Id, message, request.Place);
        }));
        return problems.Concat(drivers.SelectMany(driver => driver.Request.Findings)).Concat(clashes).Distinct();
    }

    public Diagnostic ToDiagnostic(Compilation compilation)
    {
        var start = new LinePosition(Math.Max(Place.Line - 1, 0), Math.Max(Place.Column - 1, 0));
        var end = new LinePosition(Math.Max(Place.EndLine - 1, 0), Math.Max(Place.EndColumn - 1, 0));
        var span = new LinePositionSpan(start, end < start ? start : end);

        // Only a location in a syntax tree heeds #pragma and .editorconfig.
        SyntaxTree? tree = compilation.SyntaxTrees.Where(candidate => candidate.FilePath == Place.File).ToArray() is [SyntaxTree only]
            ? only
            : null;
        Location location = tree is null
            ? Location.Create(Place.File, default, span)
            : Location.Create(tree, tree.GetText().Lines.GetTextSpan(span));
        return Diagnostic.Create(Descriptors.WithId(Id), location, Message);
    }
}
