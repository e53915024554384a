using System.CommandLine;
using NandGen.Storage;

namespace NandGen.Tool.Commands;

/// <summary>The options that shape a new volume.</summary>
internal sealed class NewVolumeOptions(ToolCommand command)
{
    private readonly Option<string> _size = command.Value("--size", "SIZE", "The volume's bytes. The default is 85 % of its blocks'.");
    private readonly Option<string> _maxBad =
        command.Value("--max-bad-blocks", "N", "The bad blocks that the volume can bear. The default is the maker's allowance.");

    public Option<string> Blocks { get; } = command.Value("--blocks", "FIRST-LAST", "The volume's blocks. The default is the whole chip.");

    public NandVolumeOptions Choose(Call call, PageDeviceInfo device, (int First, int Last) blocks) => new()
    {
        FirstBlock = blocks.First,
        BlockCount = blocks.Last - blocks.First + 1,
        SectorCount = (call.Size(_size) + device.PageBytes - 1) / device.PageBytes,
        MaxBadBlocks = call.Count(_maxBad),
    };

    /// <summary>A chip on which no volume can be safe is a wrong choice of the user's, and no fault of ours.</summary>
    public static T OnFitChip<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (NotSupportedException unfit)
        {
            throw new UsageException(unfit.Message);
        }
    }
}
