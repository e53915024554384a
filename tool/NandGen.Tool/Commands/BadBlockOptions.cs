using System.CommandLine;

namespace NandGen.Tool.Commands;

/// <summary>The options about bad blocks that dumps and chips share.</summary>
internal static class BadBlockOptions
{
    public static Option<string> Table(ToolCommand command) =>
        command.Value("--bad-blocks", "FILE", "A table from 'scan -o', which is believed before the markers.");

    public static Option<string> Handling(ToolCommand command, string byDefault) =>
        command.Value(
            "--bb", "skipbad|padbad|dumpbad", $"What stands for a bad block: nothing, FFh, or what it holds. The default is {byDefault}.");

    public static BadBlockHandling? Handling(this Call call, Option<string> option) =>
        call.Choice(option, ("skipbad", BadBlockHandling.Skip), ("padbad", BadBlockHandling.Pad), ("dumpbad", BadBlockHandling.Dump));

    /// <summary>The blocks that an option names, or without it all of them.</summary>
    public static (int First, int Last) Blocks(this Call call, Option<string> option, PageDeviceInfo info)
    {
        (int first, int last) = call.Get(option) is { } text ? Numbers.Range(text, option.Name) : (0, info.Blocks - 1);
        return last < info.Blocks
            ? (first, last)
            : throw new UsageException($"{info.Name} has blocks 0-{info.Blocks - 1}, so it has no block {last}.");
    }

    public static BadBlockTable? Table(this Call call, Option<string> option, Func<ChipInfo> part) =>
        call.Table(option, () => PageDeviceInfo.Of(part()));

    public static BadBlockTable? Table(this Call call, Option<string> option, Func<PageDeviceInfo> info)
    {
        if (call.Get(option) is not { } path)
        {
            return null;
        }

        using var reader = new StreamReader(
            path == InputFile.StandardStream ? throw new UsageException($"{option.Name} needs a file.") : InputFile.Open(call, path));
        return BadBlockTable.ReadFor(info(), reader, path);
    }
}
