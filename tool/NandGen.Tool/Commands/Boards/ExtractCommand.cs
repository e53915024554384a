using System.CommandLine;
using NandGen.Boards;

namespace NandGen.Tool.Commands;

internal sealed class ExtractCommand : BoardCommand
{
    private readonly Option<string> _folder;
    private readonly Option<bool> _force;

    public ExtractCommand()
        : base("extract", "Write each partition of a dump without its bad blocks, and each UBI volume, to a folder.")
    {
        _folder = Required(Value("--output", "FOLDER", "The folder to write to. It is made if need be.", "-o"));
        _force = Flag("--force", "Replace files that exist.");
    }

    public override int Run(Call call) => call.Get(_folder) is "" or ['-', ..]
        ? throw new UsageException($"{_folder.Name} must name a folder.")
        : base.Run(call);

    protected override DumpContents Examine(Call call, RawDump dump, ContentsOptions options)
    {
        // The claim keeps a partition's file from replacing the dump itself.
        options = options with { Overwrites = call.Get(_force), OnFile = path => call.Files.Claim(path, writes: true) };
        return DumpContents.Extract(dump, call.Get(_folder)!, options, call.Cancellation);
    }
}
