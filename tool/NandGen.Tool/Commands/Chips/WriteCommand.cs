using System.CommandLine;
using NandGen.Tool.Programmers;

namespace NandGen.Tool.Commands;

internal sealed partial class WriteCommand : RangeCommand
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
    private readonly Option<bool> _asIs;
    private readonly Option<bool> _autoPlace;
    private readonly Option<bool> _onlySpare;
    private readonly Option<bool> _noSkipBad;
    private readonly Option<string> _blockAlign;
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
        _asIs = Flag("--as-is", "Write the file even if it looks like one for another chip, or for other options.");
        _autoPlace = Flag("--autoplace", "With --oob: each spare in the file begins with the free bytes, which go to their places.", "-a");
        _onlySpare = Flag("--onlyoob", "Of a file with spare bytes, write only those, to erased pages.", "-O");
        _noSkipBad = Flag("--noskipbad", "Erase and write marked blocks too. Their marks are lost for ever.", "-N");
        _blockAlign = Value("--blockalign", "N", "Pass over bad blocks in groups of this many.", "-b");
        Flag("--markbad", "Mark blocks that fail, as is always done.", "-m");
        _consent = new Consent(this);
    }

    protected override int Run(Call call, Func<Bench> connect)
    {
        ImageOptions options = ReadOptions(call);
        string path = call.Get(_input);
        string name = path == InputFile.StandardStream ? "standard input" : path;
        using Stream file = InputFile.Open(call, path);

        // A raw write needs the board's layout too, to read and update Linux's table.
        Bench bench = Layout.Connect(call, connect, isRaw: false);
        BlockRange range = OpenRange(call, bench.OpenDevice());
        PageDeviceInfo info = range.Pages.Device;
        if (options.Write.Erases && options.Write.Offset % info.BlockBytes != 0)
        {
            throw new UsageException($"--start lies within a block of {Numbers.Bytes(info.BlockBytes)}, whose earlier pages an erase "
                + "would destroy. Pass --no-erase to add to it.");
        }

        options = options with { RangeIsPartition = NamesBlocks(call) || bench.Kernel is not null };
        using ImageWrite write = Advising(() => ImageWrite.Prepare(file, name, range, options, call.Cancellation));
        write.Notes.ToList().ForEach(call.Terminal.Note);
        call.Terminal.Warn(write.Warnings);
        if (write.MayBeRawDump)
        {
            call.Terminal.Warn($"{name} has the size of whole blocks with their spare bytes. If it is a raw dump, it needs --raw.");
        }

        string erased = write.LastErasedBlock is int last ? $"every block up to {last}" : "each block that it uses";
        string plan = $"This writes {name} ({Numbers.Bytes(write.FileBytes)}) to {info.Name} from block {write.FirstBlock} on"
            + (options.Write.Erases ? $", and erases {erased}" : "")
            + (options.Write.DestroysMarks ? ", bad ones too, whose marks are lost for ever." : ".");
        var blocks = new BlockReport();
        RangeReport report = _consent.Change(call, bench, plan, blocks, () =>
            Advising(() => Walk(call, "Writing", blocks.Add, progress => write.Run(progress, call.Cancellation))));
        var done = new Done(options.Write.Verifies, [.. write.Partitions.Where(area => !area.IsGap).Select(area => area.Name)]);
        string places = done.Partitions.Length > 0 ? $" ({string.Join(", ", done.Partitions)})" : "";
        string summary = $"Wrote {Numbers.Bytes(report.DataBytes)} to {info.Name}{places}, {(done.IsVerified ? "" : "not ")}verified.";
        Report(call, info, report.DataBytes, blocks, summary, () => Json.Section(done, WriteJson.Default));
        return ExitCode.Done;
    }

    /// <summary>Runs a job, and adds the options that lead out of a refusal.</summary>
    private static T Advising<T>(Func<T> job)
    {
        try
        {
            return job();
        }
        catch (ImageRefusedException refusal)
        {
            string anyway = refusal.Fault == ImageFault.ShortPage ? "" : " To write it all the same, pass --as-is.";
            throw new UsageException($"{refusal.Message} {RemedyFor(refusal.Fault)}{anyway} Nothing was changed.");
        }
        catch (NandFalseMarkException refusal)
        {
            throw Advise(refusal, "It would keep its old data. Run 'nandgen erase --destroy-bad-block-marks' first, or pass --noskipbad.");
        }
        catch (NandBadBlockException refusal)
        {
            throw new ProblemException($"{refusal.Message} To copy a board to a chip with other bad blocks, pass --partitions auto in "
                + "place of --keep-offsets. --noskipbad writes on a bad block, and --ignore-linux-table on Linux's table.");
        }
    }

    private static string RemedyFor(ImageFault fault) => fault switch
    {
        ImageFault.ShortPage => "If it is a raw dump, pass --raw. Otherwise --pad fills the last page with FFh.",
        ImageFault.RawDump => "Pass --raw, or --oob for fresh ECC.",
        ImageFault.NeedsCorrection => "Pass --raw, or write what 'nandgen decode' makes of it.",
        ImageFault.OtherForm => "'nandgen decode' gives its data.",
        ImageFault.NoRawDump => "If it is plain data, leave out --raw and --oob.",
        ImageFault.NoParity => "Pass --oob in place of --raw, which makes the parity afresh.",
        ImageFault.Damaged => "Read its chip again.",
        ImageFault.HoldsBadBlocks => "Pass --keep-offsets for the chip that it was read from, and --partitions auto for another.",
        ImageFault.OtherUbi => "Make it again with ubinize, for this chip.",
        ImageFault.OlderUbi => "Give its partition with --partition or --blocks, whose rest is then erased, or erase that first.",
        ImageFault.NeedsPartitions => "Pass --partitions auto, which keeps each partition at its place.",
        ImageFault.AlreadyShifted => "Read its chip again with --raw --bb dumpbad, and write that with --partitions auto.",
        _ => "Give the board's layout with --layout.",
    };

    private ImageOptions ReadOptions(Call call) => new()
    {
        Write = _pages.Apply(call, new RangeWriteOptions
        {
            Offset = Start(call),
            PadsLastPage = call.Get(_pad),
            SkipsBlankPages = call.Get(_skipBlank),
            KeepsOffsets = call.Get(_keepOffsets),
            Erases = !call.Get(_noErase) && !call.Get(_onlySpare),
            Verifies = !call.Get(_noVerify),
            DestroysMarks = call.Get(_noSkipBad),
            GroupBlocks = call.Count(_blockAlign) ?? 1,
        }),
        InputOffset = call.Size(_inputSkip) ?? 0,
        InputLength = call.Size(_inputSize),
        PlacesFreeBytes = call.Get(_autoPlace),
        WritesOnlySpare = call.Get(_onlySpare),
        IsTakenAsItIs = call.Get(_asIs),
        Partitions = Partitions.IsGiven(call) ? Partitions.Source(call) : null,
        PartitionName = Partitions.Name(call),
    };

    private sealed record Done(bool IsVerified, string[] Partitions);

    [JsonSerializable(typeof(Done))]
    private sealed partial class WriteJson : JsonSerializerContext;
}
