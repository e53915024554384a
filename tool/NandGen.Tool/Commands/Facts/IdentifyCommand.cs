using System.CommandLine;

namespace NandGen.Tool.Commands;

internal sealed class IdentifyCommand : ToolCommand
{
    private readonly Argument<string[]> _id;
    private readonly Option<bool> _yaml;
    private readonly Option<string> _bus;

    public IdentifyCommand()
        : base("identify", "Find the part that has an ID.")
    {
        _id = Operand<string[]>(
            "ID-BYTES",
            "The ID in hex, such as EF AA 21, an order code, or a log's line in quotes. - reads a log from standard input.",
            ArgumentArity.OneOrMore);
        _bus = Value("--bus", "spi|parallel", "The chip's bus, where the ID leaves it open.");
        _yaml = Flag("--yaml", "Print a definition to start from: of the part, or else of the geometry that the ID's bits suggest.");
        AcceptDefinitions();
    }

    public override int Run(Call call)
    {
        string text = string.Join(' ', call.Get(_id));
        if (text == InputFile.StandardStream)
        {
            text = InputFile.AsText(InputFile.ReadSmall(call, text, "a log"));
        }

        NandBusKind? bus = call.Choice(_bus, ("spi", NandBusKind.Spi), ("parallel", NandBusKind.Parallel));
        ChipIdentification found = LoadLibrary(call).LookUp(text, bus);
        if (call.Get(_yaml))
        {
            return IdentificationFacts.Print(call.Terminal, IdentificationFacts.RequireDraft(found, page: null));
        }

        call.Terminal.Report(() => [IdentificationFacts.ToJson(found)], () => IdentificationFacts.Print(call.Terminal, found));
        return found.Choices.Count > 0 ? ExitCode.Done : ExitCode.Problem;
    }
}
