using System.CommandLine;

namespace NandGen.Tool.Commands;

internal sealed class OnfiCommand : ToolCommand
{
    private readonly Argument<string> _file;
    private readonly Option<bool> _yaml;
    private readonly Option<string> _id;

    public OnfiCommand()
        : base("onfi", "Decode an ONFI or JEDEC parameter page, or make a definition of it.")
    {
        _file = Operand<string>("FILE", "The page: binary, or hex text as it was pasted. - is standard input.");
        _yaml = Flag("--yaml", "Print a definition of the part.");
        _id = Value("--id", "BYTES", "The chip's ID, for the definition. The page holds only its first byte.");
    }

    public override int Run(Call call)
    {
        byte[]? id = call.Get(_id) is { } text ? Numbers.HexBytes(text, _id.Name) : null;
        string path = call.Get(_file);
        PastedParameterPage pasted = Read(call, path);
        ParameterPage page = pasted.Page;
        if (!pasted.HasCrc)
        {
            call.Terminal.Warn($"{path} ends before the page's CRC, so nothing shows that its bytes are right.");
        }

        call.Terminal.Warn(page.Warnings);
        if (call.Get(_yaml))
        {
            return IdentificationFacts.Print(call.Terminal, DefinitionDraft.FromPage(page, id));
        }

        call.Terminal.Report(
            () => [PageFacts.ToJson(page, pasted.HasCrc)], () => call.Terminal.Facts(PageFacts.Describe(page, pasted.HasCrc)));
        return ExitCode.Done;
    }

    private static PastedParameterPage Read(Call call, string path)
    {
        try
        {
            return PastedParameterPage.Read(InputFile.ReadSmall(call, path, "a parameter page"), path);
        }
        catch (InvalidDataException damage)
        {
            throw new ProblemException(damage.Message);
        }
    }
}
