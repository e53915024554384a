using System.CommandLine;
using NandGen.Boards;

namespace NandGen.Tool.Commands;

/// <summary>The options that say where a partition map comes from, and which partition a command works on.</summary>
/// <param name="command">The command that takes them.</param>
/// <param name="loadParts">Gives the parts that a board file may list. The default is the built-in ones.</param>
internal sealed class PartitionOptions(ToolCommand command, Func<Call, NandCatalogue>? loadParts = null)
{
    private readonly Option<string> _map = command.Value(
        "--partitions", "auto|FILE|mtdparts=...", "The map: found in the flash, in a board file, device tree or boot log, or as given.");
    private readonly Option<string> _name = command.Value("--partition", "NAME", "Only this partition. Alone, it means --partitions auto.");

    public bool IsGiven(Call call) => call.Has(_map) || call.Has(_name);

    public string? Name(Call call) => call.Get(_name);

    /// <summary>Reads the file, if one is named, so call it once.</summary>
    public PartitionSource Source(Call call)
    {
        if (call.Get(_map) is not { } text || text.Trim().Equals("auto", StringComparison.OrdinalIgnoreCase))
        {
            return PartitionSource.Auto;
        }

        if (!File.Exists(text) && PartitionSource.IsMtdparts(text))
        {
            return PartitionSource.FromMtdparts(text);
        }

        // A FIT may be large, and a pipe has no length.
        using Stream file = File.Exists(text) && new FileInfo(text).Length > 0
            ? InputFile.Open(call, text)
            : new MemoryStream(InputFile.ReadSmall(call, text, "a map from a pipe"));
        return PartitionSource.FromFile(file, text, loadParts?.Invoke(call));
    }
}
