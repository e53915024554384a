using System.CommandLine;
using NandGen.Definitions;

namespace NandGen.Tool.Commands;

internal sealed class ValidateCommand : ToolCommand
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
            () =>
            [
                new
                {
                    IsValid = isValid,
                    Parts = library.OwnParts,
                    Problems =
                        from problem in problems
                        let place = problem.Place
                        select new { place.File, place.Line, place.Column, problem.IsError, problem.Kind, problem.Message },
                },
            ],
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
}
