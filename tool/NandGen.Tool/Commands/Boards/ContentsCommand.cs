using System.CommandLine;
using NandGen.Boards;

namespace NandGen.Tool.Commands;

internal sealed class ContentsCommand : BoardCommand
{
    private readonly Option<bool> _yaml;
    private readonly Option<string> _picture;
    private readonly Option<bool> _force;

    public ContentsCommand()
        : base("contents", "List a dump's partitions, what each holds, and whether its checksums hold.")
    {
        _yaml = Flag("--yaml", "Print the map as a board file.");
        _picture = DetectCommand.PictureOption(this);
        _force = ForceOption();
    }

    public override int Run(Call call) => call.Get(_yaml) && call.Terminal.IsJson
        ? throw new UsageException($"Choose one of {_yaml.Name} and {JsonOption}.")
        : base.Run(call);

    protected override DumpContents Examine(Call call, RawDump dump, ContentsOptions options)
    {
        using OutputFile? picture = call.Get(_picture) is { } path ? OutputFile.Create(call, path, call.Get(_force)) : null;
        DumpContents contents = DumpContents.Read(dump, options with { DrawsPicture = picture is not null }, call.Cancellation);
        picture?.Write(contents.Picture!);
        picture?.Commit(mustSurvivePowerLoss: false);
        return contents;
    }

    protected override void Report(Call call, RawDump dump, DumpContents contents)
    {
        if (!call.Get(_yaml))
        {
            base.Report(call, dump, contents);
            return;
        }

        string name = Path.GetFileNameWithoutExtension(dump.Name);
        call.Terminal.Lines(contents.Map.ToYaml(name.Any(char.IsLetterOrDigit) ? name : "Board", dump.Format.Part?.Name).TrimEnd());
    }
}
