using System.CommandLine;

namespace NandGen.Tool.Commands;

internal sealed partial class DecodeCommand : DumpCommand
{
    private readonly Argument<string[]> _paths;
    private readonly DumpInput _input;
    private readonly Option<string> _handling;
    private readonly Option<string> _table;
    private readonly Option<string> _picture;
    private readonly PartitionOptions _partitions;

    public DecodeCommand()
        : base("decode", "Correct a raw dump, and write its data. Without options, the layout is detected.", "DATA")
    {
        _paths = Operand<string[]>("RAW", "The dump, or several of one chip. - is standard input.", ArgumentArity.OneOrMore);
        _input = new DumpInput(this);
        _handling = BadBlockOptions.Handling(this, "dumpbad");
        _table = BadBlockOptions.Table(this);
        _picture = DetectCommand.PictureOption(this);
        _partitions = new PartitionOptions(this, LoadLibrary);
    }

    public override int Run(Call call)
    {
        string[] paths = call.Get(_paths);
        if (paths.FirstOrDefault(path => path.StartsWith("--", StringComparison.Ordinal)) is { } option)
        {
            throw new UsageException($"There is no option {option}. See 'nandgen decode --help'.");
        }

        if (_partitions.IsGiven(call) && call.Has(_handling))
        {
            throw new UsageException($"With partitions, bad blocks are skipped inside each. Leave {_handling.Name} out.");
        }

        DumpOptions options = ReadOptions(call);
        if (options is { Ecc: { IsEmpty: false, Named: null }, SpareBytes: not 0 })
        {
            RequireSizes(options);
        }

        BadBlockTable? table =
            call.Table(_table, () => options.Part ?? throw new UsageException($"{_table.Name} needs --chip, whose table it is."));
        RefuseExistingOutput(call);
        using OutputFile? picture = call.Get(_picture) is { } path ? CreateFile(call, path) : null;
        return _input.With(call, paths, options with { BadBlocks = table }, dump => Decode(call, dump, picture));
    }

    private static void Print(Terminal terminal, RawDump dump, DecodeReport report, BlockReport blocks)
    {
        terminal.Line(
            $"{Numbers.Counted(report.Pages, "page")} of {dump.Format.Description}: {report.ErasedPages} erased, "
            + $"{report.CorrectedPages} corrected ({Numbers.Counted(report.CorrectedBits, "bit")}), "
            + $"{report.UncorrectablePages} uncorrectable.");
        terminal.Facts(
        [
            .. report.OtherLayouts.Select(use => ("Other layout", (string?)$"{use.Layout.Name}, in blocks {Numbers.Runs(use.Blocks)}")),
            ("From other dumps", report.RescuedPages == 0 ? null : Numbers.Counted(report.RescuedPages, "page")),
            .. (dump.Detection?.Guesses ?? []).Select(guess => ("Guess", (string?)guess)),
        ]);
        blocks.Print(terminal);
    }

    private static bool IsLayoutProbablyWrong(DecodeReport report) =>
        report.Warnings.Any(warning => warning.Kind == DumpWarningKind.WrongLayout);

    private static Report ToJson(RawDump dump, DecodeReport report) => new(
        dump.Format.Part?.Name,
        HostEccJson.Of(dump.Format.Layout.HostEcc),
        dump.Format.Layout.Name,
        dump.Format.PageBytes,
        dump.Format.SpareBytes,
        [.. report.OtherLayouts.Select(use => new OtherLayout(use.Layout.Name, use.Blocks))],
        dump.Detection?.Guesses ?? [],
        report.Pages,
        report.ErasedPages,
        report.CorrectedPages,
        report.CorrectedBits,
        report.RescuedPages,
        IsLayoutProbablyWrong(report),
        FormJson.Of(dump.Form));

    private int Decode(Call call, RawDump dump, OutputFile? picture)
    {
        var options = new DecodeOptions
        {
            BadBlocks = call.Handling(_handling) ?? BadBlockHandling.Dump,
            HasSpare = call.Get(Spare),
            Partitions = _partitions.IsGiven(call) ? _partitions.Source(call) : null,
            Partition = _partitions.Name(call),
            DrawsPicture = picture is not null,
            OnWarning = warning => DumpInput.Warn(call, warning),
        };
        int pageBytes = options.HasSpare ? dump.Format.RawPageBytes : dump.Format.Layout.PageBytes;
        using OutputFile output = CreateOutput(call, (dump.Pages ?? 0) * pageBytes);
        var blocks = new BlockReport();
        DecodeReport report = call.Terminal.WithProgress("Decoding", show =>
            dump.Decode(output.Stream, options with { Progress = new BlockListener(blocks, show) }, call.Cancellation));
        _input.AwaitTrueEnd(call);
        output.Commit(mustSurvivePowerLoss: false);
        picture?.Write(report.Picture!);
        picture?.Commit(mustSurvivePowerLoss: false);

        if (options.BadBlocks != BadBlockHandling.Dump || options.Partitions is not null)
        {
            blocks.WarnOfSurprises(call.Terminal);
        }
        else if (blocks.BadBlocks.Length > 0 && !IsLayoutProbablyWrong(report))
        {
            call.Terminal.Note("The data includes the bad blocks. --partitions auto skips them as a board does.");
        }

        call.Terminal.Report(
            () => [Json.Section(ToJson(dump, report), DecodeJson.Default), blocks.ToJson()],
            () => Print(call.Terminal, dump, report, blocks));
        return report.IsTrusted ? ExitCode.Done : ExitCode.Problem;
    }

    private sealed class BlockListener(BlockReport blocks, Action<long, long?> show) : IProgress<BlockProgress>
    {
        public void Report(BlockProgress value)
        {
            blocks.Add(value.Latest);
            show(value.DoneBytes, value.TotalBytes);
        }
    }

    private sealed record OtherLayout(string? Layout, IReadOnlyList<int> Blocks);

    private sealed record Report(
        string? Part,
        HostEccJson? Ecc,
        string? Layout,
        int PageBytes,
        int SpareBytes,
        OtherLayout[] OtherLayouts,
        IReadOnlyList<string> Guesses,
        long Pages,
        long ErasedPages,
        long CorrectedPages,
        long CorrectedBits,
        long RescuedPages,
        bool IsLayoutProbablyWrong,
        FormJson Form);

    [JsonSerializable(typeof(Report))]
    private sealed partial class DecodeJson : JsonSerializerContext;
}
