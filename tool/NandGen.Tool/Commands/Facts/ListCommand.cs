using System.CommandLine;

namespace NandGen.Tool.Commands;

internal sealed class ListCommand : ToolCommand
{
    private readonly Argument<string[]> _words;

    public ListCommand()
        : base("list", "List the known parts.")
    {
        _words =
            Operand<string[]>("WORDS", "Only parts whose name, vendor or bus (spi, parallel) holds each word.", ArgumentArity.ZeroOrMore);
        AcceptDefinitions();
    }

    public override int Run(Call call)
    {
        string[] words = call.Get(_words) ?? [];
        if (words.FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal)) is { } option)
        {
            throw new UsageException($"There is no option {option}. See 'nandgen list --help'.");
        }

        Chip[] chips = [.. LoadLibrary(call).All().Select(part => part.Chip)
            .Where(chip => words.All(word => $"{chip.Name} {chip.Vendor} {chip.Bus}".Contains(word, StringComparison.OrdinalIgnoreCase)))];
        call.Terminal.Report(() => [new { Parts = chips.Select(PartFacts.ToJson) }], () => PartFacts.PrintTable(call.Terminal, chips));
        if (chips.Length == 0)
        {
            call.Terminal.Note("No part matches.");
        }

        return ExitCode.Done;
    }
}
