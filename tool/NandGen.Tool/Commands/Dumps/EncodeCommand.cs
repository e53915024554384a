using System.CommandLine;
using NandGen.Ecc;
using NandGen.Tool.Dumps;

namespace NandGen.Tool.Commands;

internal sealed class EncodeCommand : DumpCommand
{
    private const byte Erased = 0xFF;

    private readonly Option<bool> _pad;
    private readonly Option<bool> _skipBlank;

    public EncodeCommand()
        : base("encode", "Add ECC to data, and write a raw image.", "DATA", "RAW")
    {
        _pad = Flag("--pad", "Fill a short last page with FFh.", "-p");
        _skipBlank = Flag("--skip-all-ffs", "Leave pages that are all FFh erased. It matters only with --no-mask.", "-k");
    }

    public override int Run(Call call)
    {
        using Stream input = InputFile.Open(call, InputPath(call));
        DumpFormat format = ChooseFormat(call, "the spare bytes are left FFh. Write the image with on-die ECC on.");
        Geometry sizes = format.Sizes;
        long? size = InputFile.Remaining(input);
        using OutputFile output = CreateOutput(call, size is null ? 0 : CountPages(size.Value) * sizes.RawPageBytes);
        var codec = new PageCodec(format.Layout);
        bool skipsBlank = call.Get(_skipBlank);
        long pages = CountPages(call.Terminal.WithProgress("Encoding", progress =>
            new BlockPipeline(sizes.PagesPerBlock * sizes.PageBytes, sizes.PagesPerBlock * sizes.RawPageBytes).Run(
                input,
                output.Stream,
                piece => piece.OutputBytes = Encode(piece, codec, skipsBlank),
                (piece, _) => progress(piece.Offset + piece.InputBytes, size),
                call.Cancellation)));
        output.Commit(mustSurvivePowerLoss: false);
        if (pages > (long)sizes.Blocks * sizes.PagesPerBlock)
        {
            call.Terminal.Warn($"The image has {pages} pages, and {format.PartName} only {(long)sizes.Blocks * sizes.PagesPerBlock}.");
        }

        call.Terminal.Report(
            () => [new { Part = format.PartName, Ecc = format.Layout.HostEcc, Pages = pages }],
            () => call.Terminal.Line($"{Numbers.Counted(pages, "page")} of {format.PartName}, {Layouts.Describe(format.Layout.HostEcc)}."));
        return ExitCode.Done;

        long CountPages(long bytes)
        {
            InputFile.RequirePages(InputPath(call), bytes, sizes.PageBytes, call.Get(_pad), "Pass --pad to fill the last page with FFh.");
            return (bytes + sizes.PageBytes - 1) / sizes.PageBytes;
        }
    }

    private static int Encode(Piece piece, PageCodec codec, bool skipsBlank)
    {
        (int pageBytes, int rawBytes) = (codec.Layout.PageBytes, codec.Layout.RawPageBytes);
        int pages = (piece.InputBytes + pageBytes - 1) / pageBytes;
        piece.Input.AsSpan(piece.InputBytes..(pages * pageBytes)).Fill(Erased);
        for (int page = 0; page < pages; page++)
        {
            ReadOnlySpan<byte> data = piece.Input.AsSpan(page * pageBytes, pageBytes);
            Span<byte> raw = piece.Output.AsSpan(page * rawBytes, rawBytes);
            if (skipsBlank && !data.ContainsAnyExcept(Erased))
            {
                raw.Fill(Erased);
            }
            else
            {
                codec.Encode(data, raw);
            }
        }

        return pages * rawBytes;
    }
}
