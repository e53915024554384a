using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using NandGen.Simulation;
using NandGen.Tool.Commands;

namespace NandGen.Tool;

/// <summary>Parses a command line, runs its command, and turns every failure into a message and an exit code.</summary>
internal static class Cli
{
    public static int Run(string[] args, Surroundings surroundings)
    {
        try
        {
            return ParseAndRun(args, surroundings);
        }
        catch (IOException)
        {
            // The help, or an error itself, could not be printed, so there is nobody to tell.
            return ExitCode.Problem;
        }
    }

    private static int ParseAndRun(string[] args, Surroundings surroundings)
    {
        // A file's name may begin with @, so there are no response files.
        ParseResult parsed =
            CreateRoot().Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var command = parsed.CommandResult.Command as ToolCommand;
        if (parsed.Errors.Count == 0 && (command is null || parsed.Action is not null))
        {
            parsed.Invoke(new InvocationConfiguration
            {
                Output = surroundings.Out,
                Error = surroundings.Error,
                EnableDefaultExceptionHandler = false,
            });
            return args is [] ? ExitCode.WrongCall : ExitCode.Done;
        }

        var terminal = new Terminal(surroundings, isJson: args.Contains(ToolCommand.JsonOption));
        try
        {
            if (command is null || parsed.Errors.Count > 0)
            {
                throw WrongCall(parsed);
            }

            var call = new Call(parsed, terminal, surroundings) { ChangesChip = command.ChangesChip };
            if (surroundings.OutputPath is { } redirected)
            {
                call.Files.Claim(redirected, writes: true);
            }

            return command.Run(call);
        }
        catch (Exception failure)
        {
            (int code, string message) = Explain(failure);
            terminal.Fail(message);
            return code;
        }
    }

    private static Command CreateRoot() => new("nandgen", "Identifies, dumps, writes and erases NAND flash, and corrects raw dumps.")
    {
        new HelpOption(),
        new VersionOption(),
        new ListCommand(),
        new ShowCommand(),
        new IdentifyCommand(),
        new ValidateCommand(),
        new OnfiCommand(),
        new LayoutsCommand(),
        new DetectCommand(),
        new DecodeCommand(),
        new EncodeCommand(),
        new ContentsCommand(),
        new ExtractCommand(),
        new CheckCommand(),
        new ProbeCommand(),
        new ReadCommand(),
        new WriteCommand(),
        new EraseCommand(),
        new ScanCommand(),
        VolumeCommands.Group(),
        new ImageCommand(),
    };

    private static UsageException WrongCall(ParseResult parsed) => new(
        $"{string.Join(' ', parsed.Errors.Select(error => error.Message).Distinct())} "
        + $"See '{PathOf(parsed.CommandResult)} --help'.");

    private static string PathOf(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{PathOf(parent)} {result.Command.Name}" : result.Command.Name;

    private static (int Code, string Message) Explain(Exception failure) => failure switch
    {
        OperationCanceledException => (ExitCode.Interrupted, "Interrupted."),
        ArgumentException argument => (ExitCode.WrongCall, argument.Message.Replace($" (Parameter '{argument.ParamName}')", "")),
        UsageException or InvalidDataException or FormatException or UnauthorizedAccessException or FileNotFoundException
            or DirectoryNotFoundException or NandDefinitionException or NotSupportedException => (ExitCode.WrongCall, failure.Message),
        ProblemException or NandException or NandRuleViolationException or IOException => (ExitCode.Problem, failure.Message),
        _ => (ExitCode.Problem, $"{failure.Message} This is a fault in nandgen ({failure.GetType().Name}); please report it."),
    };
}
