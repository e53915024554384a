using System.CommandLine;
using NandGen.Tool.ParameterPages;

namespace NandGen.Tool.Commands;

internal sealed class IdentifyCommand : ToolCommand
{
    private readonly Argument<string[]> _id;
    private readonly Option<bool> _yaml;

    public IdentifyCommand()
        : base("identify", "Find the part that has an ID.")
    {
        _id = Operand<string[]>("ID-BYTES", "The ID in hex, such as EF AA 21.", ArgumentArity.OneOrMore);
        _yaml = Flag("--yaml", "Print a definition to start from: of the part, or else of the geometry that the ID's bits suggest.");
        AcceptDefinitions();
    }

    public override int Run(Call call)
    {
        var id = new ChipId(Numbers.HexBytes(string.Join(' ', call.Get(_id)), "The ID"));
        var found = new Identification(id, LoadLibrary(call).All(), mayBeParallel: true);
        if (call.Get(_yaml))
        {
            return DraftDefinition.From(found).Print(call.Terminal);
        }

        call.Terminal.Report(() => [found.ToJson()], () => found.Print(call.Terminal));
        return found.Choices.Count > 0 ? ExitCode.Done : ExitCode.Problem;
    }
}
