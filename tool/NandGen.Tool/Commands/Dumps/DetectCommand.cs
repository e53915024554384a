using System.CommandLine;
using NandGen.Ecc;

namespace NandGen.Tool.Commands;

internal sealed partial class DetectCommand : ToolCommand
{
    private readonly Argument<string> _path;
    private readonly Option<string> _layout;
    private readonly Option<string> _algorithm;
    private readonly SizeOptions _sizes;
    private readonly DumpInput _input;
    private readonly Option<bool> _yaml;
    private readonly Option<string> _picture;
    private readonly Option<bool> _force;

    public DetectCommand()
        : base("detect", "Find a raw dump's page size and layout.")
    {
        _path = Operand<string>("RAW", "The dump. - is standard input.");
        _layout = Value("--layout", "NAME|FILE", "The only family of layouts to try.");
        _algorithm = Value("--ecc", "bch|hamming", "The only kind of code to try.");
        _sizes = new SizeOptions(this);
        _input = new DumpInput(this);
        _yaml = Flag("--yaml", "Print the layout as a layout file.");
        _picture = PictureOption(this);
        _force = ForceOption();
    }

    public static Option<string> PictureOption(ToolCommand command) =>
        command.Value("--picture", "FILE.svg", "Draw the page's fields, and the flips, bad blocks and layouts across the chip.");

    public override int Run(Call call)
    {
        if (call.Get(_yaml) && call.Terminal.IsJson)
        {
            throw new UsageException("Pass --json or --yaml, not both. The JSON report holds the YAML too.");
        }

        NamedLayout? named = call.Get(_layout) is { } name ? EccOptions.Named(call, name) : null;
        EccAlgorithm? algorithm = call.Choice(_algorithm, ("bch", EccAlgorithm.Bch), ("hamming", EccAlgorithm.Hamming));
        DumpOptions options = _sizes.Read(call) with { Ecc = new BoardEcc { Named = named, Algorithm = algorithm }, DetectsLayout = true };
        using OutputFile? picture = call.Get(_picture) is { } path ? OutputFile.Create(call, path, call.Get(_force)) : null;
        return _input.With(call, [call.Get(_path)], options, dump => Describe(call, dump, options, picture));
    }

    private static Report ToJson(RawDump dump, LayoutDetection found, List<string> guesses)
    {
        PageLayout layout = dump.Format.Layout;
        return new Report(
            layout.Name,
            found.Family?.Name,
            found.Family?.Confirmation,
            found.PageBytes,
            found.SpareBytes,
            layout.PageBytes,
            dump.Format.PagesPerBlock,
            HostEccJson.Of(layout.HostEcc),
            layout.Code.BitOrder,
            SpacedHex.Format([.. layout.Code.ParityXor]),
            layout.Scrambler is not null,
            [.. found.OtherLayouts.Select(other => other.Name)],
            found.Evidence,
            guesses,
            found.Doubts,
            LayoutCatalogue.ToYaml(layout.Map!),
            FormJson.Of(dump.Form));
    }

    private static void PrintYaml(Terminal terminal, LayoutDetection found, List<string> guesses)
    {
        List<string> lines =
        [
            .. found.Evidence.Select(sentence => $"# {sentence}"),
            .. guesses.Select(guess => $"# Guess: {guess}"),
            .. found.Doubts.Select(doubt => $"# Doubt: {doubt}"),
            .. LayoutCatalogue.ToYaml(found.Layout!.Map!).TrimEnd().Split('\n'),
        ];
        lines.ForEach(terminal.Line);
    }

    private static void Print(Terminal terminal, LayoutDetection found, List<string> guesses)
    {
        PageLayout layout = found.Layout!;
        string?[] code =
        [
            layout.CodeDescription,
            layout.Code.Polynomial == 0 ? null : $"polynomial 0x{layout.Code.Polynomial:X}",
            layout.Code.BitOrder == BitOrder.LowestFirst ? "lowest bit first" : null,
            layout.Code.BitOrder == BitOrder.LowNibbleFirst ? "low nibble first" : null,
            layout.Code.IsMasked ? "masked" : null,
            layout.Code.ParityXor.Count > 0 ? "parity XOR a constant" : null,
            layout.Scrambler is null ? null : "scrambled",
        ];
        terminal.Facts(
        [
            ("Page", $"{found.PageBytes}+{found.SpareBytes} bytes"),
            ("Layout", layout.Name),
            ("Used by", found.Family?.Summary),
            ("Code", string.Join(", ", code.OfType<string>())),
            .. Listed("Evidence", found.Evidence),
            .. Listed("Guesses", guesses),
        ]);

        static IEnumerable<(string, string?)> Listed(string name, IEnumerable<string> lines) =>
            lines.Select((line, index) => (index == 0 ? name : "", (string?)line));
    }

    private int Describe(Call call, RawDump dump, DumpOptions options, OutputFile? picture)
    {
        if (dump.Detection is not { Layout: not null } found)
        {
            throw new ProblemException($"{dump.Name}: no layout found. The file is the data already.");
        }

        _input.AwaitTrueEnd(call);
        picture?.Write(dump.Decode(Stream.Null, new DecodeOptions { DrawsPicture = true }, call.Cancellation).Picture!);
        picture?.Commit(mustSurvivePowerLoss: false);
        List<string> guesses = [.. found.Guesses];
        if ((options.PagesPerBlock ?? found.PagesPerBlock) is null)
        {
            guesses.Add($"A block has {dump.Format.PagesPerBlock} pages, which matters only for bad blocks.");
        }

        Action<Terminal, LayoutDetection, List<string>> print = call.Get(_yaml) ? PrintYaml : Print;
        call.Terminal.Report(
            () => [Json.Section(ToJson(dump, found, guesses), DetectJson.Default)], () => print(call.Terminal, found, guesses));
        return found.Doubts.Count == 0 ? ExitCode.Done : ExitCode.Problem;
    }

    private sealed record Report(
        string? Layout,
        string? Family,
        LayoutConfirmation? Confirmation,
        int PageBytes,
        int SpareBytes,
        int DataBytesPerPage,
        int PagesPerBlock,
        HostEccJson? Ecc,
        BitOrder BitOrder,
        string Mask,
        bool IsScrambled,
        string?[] OtherLayouts,
        IReadOnlyList<string> Evidence,
        IReadOnlyList<string> Guesses,
        IReadOnlyList<string> Doubts,
        string Yaml,
        FormJson Form);

    [JsonSerializable(typeof(Report))]
    private sealed partial class DetectJson : JsonSerializerContext;
}
