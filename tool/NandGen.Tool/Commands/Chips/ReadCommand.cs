using System.CommandLine;
using NandGen.Tool.Dumps;
using NandGen.Tool.Programmers;

namespace NandGen.Tool.Commands;

internal sealed class ReadCommand : RangeCommand
{
    private readonly Option<string> _output;
    private readonly Option<string> _length;
    private readonly PageOptions _pages;
    private readonly Option<string> _handling;
    private readonly Option<bool> _ignorePage;

    public ReadCommand()
        : base("read", "Dump a chip to a file, as nanddump does.")
    {
        _length = Value("--length", "SIZE", "The data bytes to read. The default is all.", "-l");
        _output = Required(Value("--output", "FILE", "The file to write. - is standard output.", "-o"));
        _pages = new PageOptions(this);
        _handling = BadBlockOptions.Handling(this, "skipbad");
        _ignorePage = Flag("--ignore-parameter-page", "Read even if the chip's parameter page disagrees with the definition.");
    }

    protected override int Run(Call call, Func<Bench> connect)
    {
        RangeReadOptions options = _pages.Apply(call, new RangeReadOptions
        {
            Offset = Start(call),
            Length = call.Size(_length),
            BadBlocks = call.Handling(_handling) ?? BadBlockHandling.Skip,
            ContinuesPastUncorrectable = true,
        });
        using OutputFile output = CreateOutput(call, _output)!;
        INandChip chip = call.Get(_ignorePage) ? connect().Start() : connect().StartChecked();
        BlockRange range = OpenRange(call, chip);
        RequireWithin(call, range, options.Length);
        if (options.IsRaw && chip.Info.Ecc.IsAlwaysOn)
        {
            call.Terminal.Warn($"{chip.Info.Name} cannot switch its ECC off, so the chip has corrected what it could of these pages.");
        }

        const string Advice = "If the board uses an ECC of its own, dump with --raw, and give that ECC to 'nandgen decode'.";
        var blocks = new BlockReport();
        var watch = new FailureWatch(finding => call.Terminal.Warn($"{finding} {Advice}"));
        RangeReport report = Walk(call, "Reading", OnBlock, progress => range.Read(output.Stream, options, progress, call.Cancellation));
        output.Commit();
        if (blocks.UncorrectableCount > 0 && !watch.HasRaised)
        {
            call.Terminal.Warn($"Some pages cannot be corrected. {Advice}");
        }

        if (options.BadBlocks == BadBlockHandling.Skip && report.SkippedBlocks.Count > 0)
        {
            call.Terminal.Note(
                "The bad blocks are left out, so later data has moved up. --bb padbad or --bb dumpbad keeps the chip's offsets.");
        }

        string form = (options.HasSpare ? ", with spare bytes" : "") + (options.IsRaw ? ", without ECC" : "");
        string summary = $"Read {Numbers.Bytes(report.DataBytes)} from {chip.Info.Name}{form}.";
        Report(call, chip.Info, report.DataBytes, blocks, summary, new { options.HasSpare, UsesEcc = !options.IsRaw });
        return blocks.UncorrectableCount == 0 && !blocks.HasSkippedMost ? ExitCode.Done : ExitCode.Problem;

        void OnBlock(BlockResult block)
        {
            blocks.Add(block);
            if (block is { State: BlockState.Good, Ecc.IsErased: false })
            {
                watch.Add(chip.Info.PagesPerBlock, block.UncorrectablePages.Count);
            }
        }
    }
}
