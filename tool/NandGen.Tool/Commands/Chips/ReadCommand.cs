using System.CommandLine;
using NandGen.Tool.Programmers;

namespace NandGen.Tool.Commands;

internal sealed partial class ReadCommand : RangeCommand
{
    private const string Advice = "If the board uses an ECC of its own, dump with --raw, and let 'nandgen decode' find it.";

    private readonly Option<string> _output;
    private readonly Option<string> _length;
    private readonly PageOptions _pages;
    private readonly Option<string> _handling;
    private readonly Option<bool> _ignorePage;
    private readonly Option<bool> _noVerify;
    private readonly Option<bool> _keepFlips;
    private readonly Option<bool> _omitSpare;
    private readonly Option<bool> _hex;
    private readonly Option<bool> _hexAndLetters;
    private readonly Option<bool> _forceBinary;

    public ReadCommand()
        : base("read", "Dump a chip to a file, as nanddump does.")
    {
        _length = Value("--length", "SIZE", "The data bytes to read. The default is all.", "-l");
        _output = Required(Value("--output", "FILE", "The file to write. - is standard output.", "-o", "--file", "-f"));
        _pages = new PageOptions(this);
        _handling = BadBlockOptions.Handling(this, "skipbad");
        _ignorePage = Flag("--ignore-parameter-page", "Read even if the chip's parameter page disagrees with the definition.");
        _noVerify = Flag("--no-verify", "Read each block once. A loose contact may then go unnoticed.");
        _keepFlips = Flag("--keep-flips", "With --raw, keep the bit flips of a chip whose parity no dump can hold.");
        _omitSpare = Flag("--omitoob", "Leave the spare bytes out, as is the default.");
        _hex = Flag("--prettyprint", "Write lines of hex in place of the bytes.", "-p");
        _hexAndLetters = Flag("--canonicalprint", "Write lines of hex and letters in place of the bytes.");
        _forceBinary = Flag("--forcebinary", "Write the bytes to standard output even if that is a terminal.", "-a");
    }

    protected override int Run(Call call, Func<Bench> connect)
    {
        RangeReadOptions options = ReadOptions(call);
        bool isText = call.Get(_hex) || call.Get(_hexAndLetters);
        call.Terminal.TakesAnyOutput = isText || call.Get(_forceBinary);
        using OutputFile output = CreateOutput(call, _output)!;
        Bench bench = Layout.Connect(call, connect, isRaw: options.IsRaw && !Partitions.IsGiven(call));
        BlockRange range = OpenRange(call, bench.OpenDevice(checksParameterPage: !call.Get(_ignorePage)));
        ChipPartitions? partitions = FindPartitions(call, range);
        string? name = Partitions.Name(call);
        range = name is null ? range : partitions!.RangeOf(name);

        // As with nanddump, a length that runs to the range's end asks for its good blocks, however few they are.
        options = RequireWithin(call, range, options.Length) == options.Length ? options with { Length = null } : options;
        bool readsPartitions = partitions is not null && (name is null || options is { Offset: 0, Length: null });
        PageDeviceInfo info = range.Pages.Device;
        long address = (range.FirstBlock * info.BlockBytes) + options.Offset;
        using Stream? text = isText
            ? new HexDumpStream(output.Stream, address, info.PageBytes, options.HasSpare ? info.SpareBytes : 0, call.Get(_hexAndLetters))
            : null;
        SayWhatTheChipCorrects(call.Terminal, info.Part, options);
        var blocks = new BlockReport();
        RangeReport report = Read(call, info, blocks, progress => readsPartitions
            ? partitions!.Read(text ?? output.Stream, name, options, progress, call.Cancellation)
            : range.Read(text ?? output.Stream, options, progress, call.Cancellation));
        bool isWhole = blocks.UncorrectableCount == 0 && !blocks.HasSkippedMost;
        bool countsOnOrder = partitions is null && !options.IsRaw && (address > 0 || blocks.BadBlocks.Length > 0);
        if (isWhole && countsOnOrder && ChipPartitions.FindRemapping(range.Pages) is { } remapping)
        {
            call.Terminal.Warn(remapping);
            isWhole = false;
        }

        output.Commit();
        if (options.BadBlocks == BadBlockHandling.Skip && report.SkippedBlocks.Count > 0 && partitions is null)
        {
            call.Terminal.Note("The bad blocks are left out, so later data has moved up. --bb padbad or --bb dumpbad keeps the chip's "
                + "offsets, and --partitions those of its partitions.");
        }

        string form = (options.HasSpare ? ", with spare bytes" : "") + (options.IsRaw ? ", without ECC" : "");
        var done = new Done(options.HasSpare, !options.IsRaw, options.Verifies, blocks.UnsteadyPages, blocks.MostUnsteadyBits);
        string summary = $"Read {Numbers.Bytes(report.DataBytes)} from {info.Name}{form}. {Steadiness(done)}";
        Report(call, info, report.DataBytes, blocks, summary, () => Json.Section(done, ReadJson.Default));
        return isWhole ? ExitCode.Done : ExitCode.Problem;
    }

    /// <summary>Runs the read, and says as early as it can that the ECC is not the board's.</summary>
    private static RangeReport Read(Call call, PageDeviceInfo info, BlockReport blocks, Func<IProgress<BlockProgress>, RangeReport> read)
    {
        const int EnoughFailedPages = 16;
        long writtenPages = 0;
        long failedPages = 0;
        bool hasAdvised = false;
        try
        {
            RangeReport report = Walk(call, "Reading", OnBlock, read);
            if (blocks.UncorrectableCount > 0 && !hasAdvised)
            {
                call.Terminal.Warn($"Some pages cannot be corrected. {Advice}");
            }
            else if (writtenPages == 0 && report.DataBytes > 0)
            {
                call.Terminal.Warn("Every page that was read is erased.");
            }

            return report;
        }
        catch (NandFalseMarkException refusal)
        {
            throw Advise(refusal, "A dump without it would lose that data, so none was saved. Pass --bb dumpbad to read every block.");
        }

        void OnBlock(BlockResult block)
        {
            blocks.Add(block);
            if (block is { Outcome: BlockOutcome.Done, State: BlockState.Good, Ecc.IsErased: false })
            {
                writtenPages += info.PagesPerBlock;
                failedPages += block.UncorrectablePages.Count;
            }

            // Wear does not make most pages fail. A wrong ECC does.
            if (!hasAdvised && failedPages >= EnoughFailedPages && 2 * failedPages > writtenPages)
            {
                hasAdvised = true;
                call.Terminal.Warn($"{failedPages} of the first {writtenPages} written pages cannot be corrected, so the ECC layout is "
                    + $"probably wrong. {Advice}");
            }
        }
    }

    private static void SayWhatTheChipCorrects(Terminal terminal, ChipInfo? part, RangeReadOptions options)
    {
        if (options.IsRaw && part is { Ecc.IsAlwaysOn: true })
        {
            terminal.Warn($"{part.Name} cannot switch its ECC off, so the chip has corrected what it could of these pages.");
        }
        else if (options is { IsRaw: true, HasSpare: true, KeepsFlips: false } && part is { HidesParity: true })
        {
            terminal.Note($"{part.Name} keeps its parity where no dump reaches, so it corrects these pages as they are read.");
        }
    }

    private static string Steadiness(Done read) => read switch
    {
        { IsVerified: false } => "It was read once, and not verified.",
        { UnsteadyPages: 0 } => "Verified: a second read gave the same.",
        _ => $"Verified: {Numbers.Counted(read.UnsteadyPages, "page")} differed on a second read, in at most "
            + $"{Numbers.Counted(read.MostUnsteadyBits, "bit")}, and a third read settled each bit.",
    };

    private RangeReadOptions ReadOptions(Call call)
    {
        RangeReadOptions options = _pages.Apply(call, new RangeReadOptions
        {
            Offset = Start(call),
            Length = call.Size(_length),
            BadBlocks = call.Handling(_handling) ?? BadBlockHandling.Skip,
            ContinuesPastUncorrectable = true,
            Verifies = !call.Get(_noVerify),
            KeepsFlips = call.Get(_keepFlips),
        });
        return options.HasSpare && call.Get(_omitSpare) ? throw new UsageException("--omitoob contradicts --oob and --raw.") : options;
    }

    private sealed record Done(bool HasSpare, bool UsesEcc, bool IsVerified, int UnsteadyPages, int MostUnsteadyBits);

    [JsonSerializable(typeof(Done))]
    private sealed partial class ReadJson : JsonSerializerContext;
}
