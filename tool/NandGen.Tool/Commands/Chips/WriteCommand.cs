using System.CommandLine;
using NandGen.Tool.Programmers;

namespace NandGen.Tool.Commands;

internal sealed class WriteCommand : RangeCommand
{
    private readonly Argument<string> _input;
    private readonly Option<string> _inputSkip;
    private readonly Option<string> _inputSize;
    private readonly PageOptions _pages;
    private readonly Option<bool> _pad;
    private readonly Option<bool> _skipBlank;
    private readonly Option<bool> _keepOffsets;
    private readonly Option<bool> _noErase;
    private readonly Option<bool> _noVerify;
    private readonly Consent _consent;

    public WriteCommand()
        : base("write", "Erase, program and verify a file, as nandwrite lays it out.")
    {
        _input = Operand<string>("FILE", "The file to write to the chip. - is standard input.");
        _inputSkip = Value("--input-skip", "SIZE", "The bytes to pass over at the file's start.");
        _inputSize = Value("--input-size", "SIZE", "The bytes of the file to write. The default is all.");
        _pages = new PageOptions(this);
        _pad = Flag("--pad", "Fill a short last page with FFh.", "-p");
        _skipBlank = Flag("--skip-all-ffs", "Leave pages that are all FFh unprogrammed, as UBI needs.", "-k");
        _keepOffsets = Flag("--keep-offsets", "The file has a block for every block of the chip, as --bb padbad and dumpbad give.");
        _noErase = Flag("--no-erase", "Add to pages that are erased already.");
        _noVerify = Flag("--no-verify", "Do not read each block back.");
        _consent = new Consent(this);
    }

    protected override int Run(Call call, Func<Bench> connect)
    {
        RangeWriteOptions options = _pages.Apply(call, new RangeWriteOptions
        {
            Offset = Start(call),
            PadsLastPage = call.Get(_pad),
            SkipsBlankPages = call.Get(_skipBlank),
            KeepsOffsets = call.Get(_keepOffsets),
            Erases = !call.Get(_noErase),
            Verifies = !call.Get(_noVerify),
        });
        string path = call.Get(_input);
        using Stream input = InputFile.Open(call, path);
        long? size = Narrow(call, input, path);
        INandChip chip = connect().StartChecked();
        ChipInfo info = chip.Info;
        BlockRange range = OpenRange(call, chip);
        if (size is not null)
        {
            RequireFit(path, size.Value, info, options);
            options = options with { Length = options.HasSpare ? size / info.RawPageBytes * info.PageBytes : size };
        }

        if (options.Erases && options.Offset % BlockBytes(info) != 0)
        {
            throw new UsageException(
                $"--start lies within a block of {Numbers.Bytes(BlockBytes(info))}, whose earlier pages an erase would destroy. "
                + "Pass --no-erase to add to it.");
        }

        string plan =
            $"This writes {(size is null ? "standard input" : $"{path} ({Numbers.Bytes(size.Value)})")} to {info.Name} from block "
            + $"{range.FirstBlock + (options.Offset / BlockBytes(info))} on"
            + (options.Erases ? ", and erases each block that it uses." : ".");
        var blocks = new BlockReport();
        RangeReport report = _consent.Change(
            call, chip, plan, blocks, () =>
                Walk(call, "Writing", blocks.Add, progress => range.Write(input, options, progress, call.Cancellation)));
        InputFile.RequireTrueEnd(input, call.Cancellation);
        if (size is null && report.DataBytes == 0)
        {
            throw new UsageException($"{path} is empty.");
        }

        string summary = $"Wrote {Numbers.Bytes(report.DataBytes)} to {info.Name}, {(options.Verifies ? "verified" : "not verified")}.";
        Report(call, info, report.DataBytes, blocks, summary, new { IsVerified = options.Verifies });
        return ExitCode.Done;
    }

    /// <summary>Moves to the part of the input that is wanted, and gives its size if that is known.</summary>
    private long? Narrow(Call call, Stream input, string path)
    {
        (long skip, long? size) = (call.Size(_inputSkip) ?? 0, call.Size(_inputSize));
        if (!input.CanSeek)
        {
            return skip == 0 ? size : throw new UsageException($"{_inputSkip.Name} needs a file, not a pipe.");
        }

        if ((size ?? 0) > input.Length - skip)
        {
            throw new UsageException($"{path} has {input.Length} bytes, which are too few for {_inputSkip.Name} and {_inputSize.Name}.");
        }

        input.Position = skip;
        return size ?? (input.Length - skip);
    }

    private static void RequireFit(string path, long size, ChipInfo info, RangeWriteOptions options)
    {
        string advice = options.HasSpare ? "With spare bytes, only whole pages are written."
            : size % info.RawPageBytes == 0 ? "If it is a raw dump, pass --raw. Otherwise --pad fills the last page with FFh."
            : "Pass --pad to fill the last page with FFh.";
        InputFile.RequirePages(
            path, size, options.HasSpare ? info.RawPageBytes : info.PageBytes, options.PadsLastPage && !options.HasSpare, advice);
    }
}
