using System.CommandLine;
using NandGen.Tool.Programmers;

namespace NandGen.Tool.Commands;

internal sealed class EraseCommand : RangeCommand
{
    private readonly Option<string> _length;
    private readonly Option<bool> _includeBad;
    private readonly Consent _consent;

    public EraseCommand()
        : base("erase", "Erase a chip's good blocks.")
    {
        _length = Value("--length", "SIZE", "The data bytes to erase: whole blocks, bad ones included. The default is all.", "-l");
        _includeBad = Flag("--destroy-bad-block-marks", "Erase bad blocks too. The factory's marks are lost for ever.");
        _consent = new Consent(this);
    }

    protected override int Run(Call call, Func<Bench> connect)
    {
        (long start, long? length, bool includesBad) = (Start(call), call.Size(_length), call.Get(_includeBad));
        INandChip chip = connect().StartChecked();
        BlockRange whole = OpenRange(call, chip);
        RequireWithin(call, whole, length);
        long blockBytes = BlockBytes(chip.Info);
        if (start % blockBytes != 0 || length % blockBytes > 0)
        {
            throw new UsageException(
                $"An erase takes whole blocks, so --start and --length must be multiples of {Numbers.Bytes(blockBytes)}.");
        }

        int skipped = (int)(start / blockBytes);
        var range =
            new BlockRange(chip, whole.FirstBlock + skipped, (int?)(length / blockBytes) ?? (whole.BlockCount - skipped), whole.Table);
        string plan = $"This erases blocks {range.FirstBlock}-{range.FirstBlock + range.BlockCount - 1} of {chip.Info.Name}, "
            + (includesBad ? "and destroys their bad-block marks for ever." : "except bad ones.");
        var blocks = new BlockReport();
        RangeReport report = _consent.Change(
            call, chip, plan, blocks, () =>
                Walk(call, "Erasing", blocks.Add, progress => range.Erase(includesBad, progress, call.Cancellation)));
        long erased = report.DataBytes / blockBytes;
        Report(call, chip.Info, report.DataBytes, blocks, $"Erased {Numbers.Counted(erased, "block")} of {chip.Info.Name}.",
            new { ErasedBlocks = erased });
        return ExitCode.Done;
    }
}
