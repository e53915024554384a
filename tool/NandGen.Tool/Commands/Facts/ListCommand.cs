using System.CommandLine;

namespace NandGen.Tool.Commands;

internal sealed class ListCommand : ToolCommand
{
    private readonly Argument<string[]> _words;

    public ListCommand()
        : base("list", "List the known parts.")
    {
        _words = Operand<string[]>(
            "WORDS", "Only parts whose name, order code, vendor or bus (spi, parallel) holds each word.", ArgumentArity.ZeroOrMore);
        AcceptDefinitions();
    }

    public override int Run(Call call)
    {
        string[] words = call.Get(_words) ?? [];
        if (words.FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal)) is { } option)
        {
            throw new UsageException($"There is no option {option}. See 'nandgen list --help'.");
        }

        NandCatalogue catalogue = LoadLibrary(call);
        IReadOnlyList<Part> parts = catalogue.FindAll();
        foreach (string word in words)
        {
            string? ordered = catalogue.NameOf(word);
            parts = [.. parts.Where(part => part.Name == ordered || Mentions(part.Info, word))];
        }

        call.Terminal.Report(
            () => [new JsonObject { ["parts"] = new JsonArray([.. parts.Select(PartFacts.ToJson)]) }],
            () => PartFacts.PrintTable(call.Terminal, parts));
        if (parts.Count == 0)
        {
            call.Terminal.Note("No part matches.");
        }

        return ExitCode.Done;
    }

    private static bool Mentions(ChipInfo part, string word) =>
        $"{part.Name} {part.Vendor} {part.Bus}".Contains(word, StringComparison.OrdinalIgnoreCase);
}
