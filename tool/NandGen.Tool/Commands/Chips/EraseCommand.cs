using System.CommandLine;
using NandGen.Tool.Programmers;

namespace NandGen.Tool.Commands;

internal sealed partial class EraseCommand : RangeCommand
{
    private readonly Option<string> _length;
    private readonly Option<bool> _includeBad;
    private readonly Option<bool> _jffs2;
    private readonly Option<bool> _bigEndian;
    private readonly Consent _consent;

    public EraseCommand()
        : base("erase", "Erase a chip's good blocks.")
    {
        _length = Value("--length", "SIZE", "The data bytes to erase: whole blocks, bad ones included. The default is all.", "-l");
        _includeBad = Flag("--destroy-bad-block-marks", "Erase bad blocks too. The factory's marks are lost for ever.");
        _jffs2 = Flag("--jffs2", "Give each block JFFS2's cleanmarker, as flash_erase does.", "-j");
        _bigEndian = Flag("--big-endian", "With --jffs2: the board's processor is big-endian.");
        _consent = new Consent(this);
    }

    protected override int Run(Call call, Func<Bench> connect)
    {
        bool includesBad = call.Get(_includeBad);
        if (call.Get(_jffs2) ? includesBad : call.Get(_bigEndian))
        {
            throw new UsageException($"{_bigEndian.Name} needs {_jffs2.Name}, which does not go with {_includeBad.Name}.");
        }

        if (Partitions.IsGiven(call) && Partitions.Name(call) is null)
        {
            throw new UsageException("Name the partition to erase with --partition. Without --partitions the whole chip is erased.");
        }

        Bench bench = Layout.Connect(call, connect, isRaw: false);
        BlockRange range = OpenRange(call, bench.OpenDevice());
        range = Narrow(call, FindPartitions(call, range)?.RangeOf(Partitions.Name(call)!) ?? range);
        PageDeviceInfo info = range.Pages.Device;
        string plan = $"This erases blocks {range.FirstBlock}-{range.FirstBlock + range.BlockCount - 1} of {info.Name}, "
            + (includesBad ? "and destroys their bad-block marks for ever." : "except bad ones.");
        var blocks = new BlockReport();
        RangeReport report = _consent.Change(call, bench, plan, blocks, () => Walk(call, "Erasing", blocks.Add, Erase));
        var erased = new Erased(report.DataBytes / info.BlockBytes);
        string summary = $"Erased {Numbers.Counted(erased.ErasedBlocks, "block")} of {info.Name}.";
        Report(call, info, report.DataBytes, blocks, summary, () => Json.Section(erased, EraseJson.Default));
        return ExitCode.Done;

        RangeReport Erase(IProgress<BlockProgress> progress) => call.Get(_jffs2)
            ? range.EraseForJffs2(call.Get(_bigEndian), progress, call.Cancellation)
            : range.Erase(includesBad, progress, call.Cancellation);
    }

    private BlockRange Narrow(Call call, BlockRange range)
    {
        long blockBytes = range.Pages.Device.BlockBytes;
        long room = RequireWithin(call, range, call.Size(_length));
        long length = call.Size(_length) ?? room;
        if (Start(call) % blockBytes != 0 || length % blockBytes != 0)
        {
            throw new UsageException(
                $"An erase takes whole blocks, so --start and --length must be multiples of {Numbers.Bytes(blockBytes)}.");
        }

        return range.Narrow(range.FirstBlock + (int)(Start(call) / blockBytes), (int)(length / blockBytes));
    }

    private sealed record Erased(long ErasedBlocks);

    [JsonSerializable(typeof(Erased))]
    private sealed partial class EraseJson : JsonSerializerContext;
}
