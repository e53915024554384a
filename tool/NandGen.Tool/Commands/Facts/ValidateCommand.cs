using System.CommandLine;

namespace NandGen.Tool.Commands;

internal sealed partial class ValidateCommand : ToolCommand
{
    private readonly Argument<string[]> _files;

    public ValidateCommand()
        : base("validate", "Check definition files.") =>
        _files = Operand<string[]>("FILE", "The .nand.yaml files. They may extend each other.", ArgumentArity.OneOrMore);

    public override int Run(Call call)
    {
        NandCatalogue catalogue = PartFiles.Load(call, call.Get(_files));
        ProblemJson[] problems = [.. catalogue.Validate().Select(ToJson)];
        var report = new Report(!problems.Any(problem => problem.IsError), catalogue.OwnNames, problems);
        call.Terminal.Report(() => [Json.Section(report, ValidateJson.Default)], () => Print(call.Terminal, report));
        return report.IsValid ? ExitCode.Done : ExitCode.WrongCall;
    }

    private static void Print(Terminal terminal, Report report)
    {
        foreach (ProblemJson problem in report.Problems)
        {
            terminal.Line($"{problem.File}({problem.Line},{problem.Column}): {(problem.IsError ? "error" : "warning")}: {problem.Message}");
        }

        if (report.IsValid)
        {
            terminal.Line($"Valid: {string.Join(", ", report.Parts.DefaultIfEmpty("only bases"))}.");
        }
    }

    private static ProblemJson ToJson(DefinitionFinding finding)
    {
        (string file, int line, int column, string cause) = finding.Problem;
        return new ProblemJson(file, line, column, finding.IsError, Json.CamelCase(finding.Kind), cause);
    }

    private sealed record Report(bool IsValid, IReadOnlyList<string> Parts, ProblemJson[] Problems);

    private sealed record ProblemJson(string File, int Line, int Column, bool IsError, string Kind, string Message);

    [JsonSerializable(typeof(Report))]
    private sealed partial class ValidateJson : JsonSerializerContext;
}
