using System.CommandLine;
using NandGen.Definitions;

namespace NandGen.Tool.Commands;

internal sealed partial class ValidateCommand : ToolCommand
{
    private readonly Argument<string[]> _files;

    public ValidateCommand()
        : base("validate", "Check definition files.") =>
        _files = Operand<string[]>("FILE", "The .nand.yaml files. They may extend each other.", ArgumentArity.OneOrMore);

    public override int Run(Call call)
    {
        var library = PartLibrary.Load(call, call.Get(_files));
        IReadOnlyList<Problem> problems = library.Validate();
        bool isValid = !problems.Any(problem => problem.IsError);
        call.Terminal.Report(
            () => [Json.Section(new Report(isValid, [.. library.OwnParts], [.. problems.Select(ToJson)]), ValidateJson.Default)],
            () =>
            {
                foreach (Problem problem in problems)
                {
                    call.Terminal.Line(
                        PartLibrary.Describe(problem with { Message = $"{(problem.IsError ? "error" : "warning")}: {problem.Message}" }));
                }

                if (isValid)
                {
                    call.Terminal.Line($"Valid: {string.Join(", ", library.OwnParts.DefaultIfEmpty("only bases"))}.");
                }
            });
        return isValid ? ExitCode.Done : ExitCode.WrongCall;
    }

    private static ProblemJson ToJson(Problem problem) =>
        new(problem.Place.File, problem.Place.Line, problem.Place.Column, problem.IsError, problem.Kind, problem.Message);

    private sealed record Report(bool IsValid, string[] Parts, ProblemJson[] Problems);

    private sealed record ProblemJson(string File, int Line, int Column, bool IsError, ProblemKind Kind, string Message);

    [JsonSerializable(typeof(Report))]
    private sealed partial class ValidateJson : JsonSerializerContext;
}
