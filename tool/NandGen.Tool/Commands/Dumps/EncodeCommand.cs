using System.CommandLine;

namespace NandGen.Tool.Commands;

internal sealed partial class EncodeCommand : DumpCommand
{
    private readonly Argument<string> _input;
    private readonly Option<bool> _pad;
    private readonly Option<bool> _skipBlank;
    private readonly Option<string> _swapData;

    public EncodeCommand()
        : base("encode", "Add ECC to data, and write a raw image.", "RAW")
    {
        _input = Operand<string>("DATA", "The file to read. - is standard input.");
        _pad = Flag("--pad", "Fill a short last page with FFh.", "-p");
        _skipBlank = Flag("--skip-all-ffs", "Leave pages that are all FFh erased, as UBI needs. It matters only if they get parity.", "-k");
        _swapData = DumpInput.SwapDataOption(this);
    }

    public override int Run(Call call)
    {
        string path = call.Get(_input);
        using Stream input = InputFile.Open(call, path);
        DumpFormat format = ChooseFormat(call);
        var options = new EncodeOptions
        {
            HasSpare = call.Get(Spare),
            SkipsBlankPages = call.Get(_skipBlank),
            SwappedDataWordBytes = call.Count(_swapData) ?? 0,
            PadsLastPage = true,
        };
        int inputBytes = options.HasSpare ? format.RawPageBytes : format.Layout.PageBytes;
        long? size = InputFile.Remaining(input);
        using OutputFile output = CreateOutput(call, size is null ? 0 : CountPages(call, size.Value, inputBytes) * format.RawPageBytes);
        if (!options.HasSpare && format.SpareBytes > 0 && size % (format.PagesPerBlock * format.RawPageBytes) == 0)
        {
            call.Terminal.Warn($"{path} has the size of whole blocks with their spare bytes. If it is a raw dump, decode it first.");
        }

        EncodeReport report = call.Terminal.WithProgress("Encoding", show =>
            RawImage.Encode(input, output.Stream, format, options with { OnProgress = done => show(done, size) }, call.Cancellation));
        InputFile.RequireTrueEnd(input, call.Cancellation);
        CountPages(call, report.InputBytes, inputBytes);
        output.Commit(mustSurvivePowerLoss: false);
        Print(call.Terminal, format, report);
        return ExitCode.Done;
    }

    private static void Print(Terminal terminal, DumpFormat format, EncodeReport report)
    {
        if (format.Part is { } part && report.Pages > (long)part.Blocks * part.PagesPerBlock)
        {
            terminal.Warn($"The image has {report.Pages} pages, and {part.Name} only {(long)part.Blocks * part.PagesPerBlock}.");
        }

        if (report.MarkedBlocks.Count > 0)
        {
            terminal.Note($"The image keeps the bad-block marks that the data has in blocks {Numbers.Runs(report.MarkedBlocks)}.");
        }

        var json = new Report(format.Part?.Name, HostEccJson.Of(format.Layout.HostEcc), format.Layout.Name, report.Pages);
        terminal.Report(
            () => [Json.Section(json, EncodeJson.Default)],
            () => terminal.Line($"{Numbers.Counted(report.Pages, "page")} of {format.Description}."));
    }

    private long CountPages(Call call, long bytes, int inputBytes)
    {
        InputFile.RequirePages(call.Get(_input), bytes, inputBytes, call.Get(_pad), "Pass --pad to fill the last page with FFh.");
        return (bytes + inputBytes - 1) / inputBytes;
    }

    private DumpFormat ChooseFormat(Call call)
    {
        DumpOptions options = ReadOptions(call);
        if (options.DetectsLayout)
        {
            throw new UsageException("--layout auto needs a dump. Find the layout of one with 'nandgen detect', and name it here.");
        }

        RequireSizes(options);
        if (options is { Part: null, Ecc.IsEmpty: true, SpareBytes: > 0 })
        {
            throw new UsageException("Give the board's ECC with --layout or --ecc, or name the part with --chip.");
        }

        DumpFormat format = DumpFormat.For(options);
        foreach (DumpWarning warning in format.Warnings)
        {
            string onDie = $"{format.Part?.Name} corrects its own pages, so the spare is left FFh. Write the image with on-die ECC on.";
            DumpInput.Warn(call, warning.Kind == DumpWarningKind.OnDieEcc ? warning with { Message = onDie } : warning);
        }

        return format;
    }

    private sealed record Report(string? Part, HostEccJson? Ecc, string? Layout, long Pages);

    [JsonSerializable(typeof(Report))]
    private sealed partial class EncodeJson : JsonSerializerContext;
}
