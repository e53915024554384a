using System.CommandLine;

namespace NandGen.Tool.Commands;

/// <summary>One of nandgen's commands. It declares its arguments in its constructor.</summary>
internal abstract class ToolCommand : Command
{
    public const string JsonOption = "--json";

    private Option<string[]>? _definitions;

    protected ToolCommand(string name, string description)
        : base(name, description) => Flag(JsonOption, "Report as JSON.");

    public bool ChangesChip { get; set; }

    public abstract int Run(Call call);

    public Option<bool> Flag(string name, string description, params string[] aliases) =>
        Declare(new Option<bool>(name, aliases) { Description = description });

    public Option<string> Value(string name, string valueName, string description, params string[] aliases) =>
        Declare(new Option<string>(name, aliases) { Description = description, HelpName = valueName });

    public Option<string[]> Values(string name, string valueName, string description) =>
        Declare(new Option<string[]>(name) { Description = description, HelpName = valueName });

    protected static Option<string> Required(Option<string> option)
    {
        option.Required = true;
        return option;
    }

    protected Argument<T> Operand<T>(string name, string description, ArgumentArity? arity = null)
    {
        var argument = new Argument<T>(name) { Description = description, Arity = arity ?? ArgumentArity.ExactlyOne };
        Add(argument);
        return argument;
    }

    protected Option<string> ChipOption(string more = "") =>
        Value("--chip", "PART", $"A part's name or order code, or a .nand.yaml file.{more}", "-c");

    protected Option<bool> ForceOption() => Flag("--force", "Replace an output file that exists.");

    protected void AcceptDefinitions() =>
        _definitions = Values("--definitions", "FILE", "A .nand.yaml file whose parts and bases join the built-in ones. May be repeated.");

    protected Part ChoosePart(Call call, string nameOrPath) => PartFiles.Choose(call, nameOrPath, call.Get(_definitions!) ?? []);

    protected NandCatalogue LoadLibrary(Call call) => PartFiles.Load(call, call.Get(_definitions!) ?? []);

    private T Declare<T>(T option)
        where T : Option
    {
        Add(option);
        return option;
    }
}
