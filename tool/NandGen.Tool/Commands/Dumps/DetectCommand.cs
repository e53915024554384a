using System.CommandLine;
using NandGen.Ecc;
using NandGen.Tool.Dumps;

namespace NandGen.Tool.Commands;

internal sealed class DetectCommand : ToolCommand
{
    private readonly Argument<string> _input;
    private readonly Option<string> _layout;
    private readonly Option<bool> _yaml;
    private readonly Option<string> _picture;
    private readonly Option<bool> _force;
    private readonly SizeOptions _sizes;

    public DetectCommand()
        : base("detect", "Find a raw dump's page size and layout.")
    {
        _input = Operand<string>("RAW", "The dump. - is standard input.");
        _layout = Value("--layout", "NAME|FILE", "The only family of layouts to try.");
        _sizes = new SizeOptions(this);
        _yaml = Flag("--yaml", "Print the layout as a layout file.");
        _picture = PictureOption(this);
        _force = ForceOption();
    }

    public static Option<string> PictureOption(ToolCommand command) =>
        command.Value("--picture", "FILE.svg", "Draw the page's fields, and the flips, bad blocks and layouts across the chip.");

    public static string NothingFound(string path, LayoutDetection found) =>
        $"{path}: no layout found. {string.Join(' ', found.Evidence)}" + (found.SpareBytes == 0 ? "" :
            $" To drop the spare bytes, pass --ecc none --page-bytes {found.PageBytes} --spare-bytes {found.SpareBytes} to decode.");

    public override int Run(Call call)
    {
        if (call.Get(_yaml) && call.Has(Options.First(option => option.Name == JsonOption)))
        {
            throw new UsageException("Pass --json or --yaml, not both. The JSON report holds the YAML too.");
        }

        using DumpSource source = DumpSource.Open(call, call.Get(_input));
        StatedFormat stated = _sizes.Read(call, part: null, call.Get(_layout) is { } name ? EccOptions.Named(call, name) : null);
        using OutputFile? picture = call.Get(_picture) is { } path ? OutputFile.Create(call, path, call.Get(_force)) : null;
        LayoutDetection found = stated.Detect(call, [source]);
        if (found.Layout is not { Map: { } map } layout)
        {
            throw new ProblemException(NothingFound(source.Path, found) + (found.IsDataOnly ? " The file is the data already." : ""));
        }

        DumpFormat format = stated.With(source).ToFormat(found);
        if (picture is not null)
        {
            var drawing = new DumpPicture(format);
            new DumpDecoder(format, new LayoutSet(format, detect: null), []).Run(call, source.Stream, Stream.Null, drawing.Add);
            picture.Write(drawing.Draw());
            picture.Commit(mustSurvivePowerLoss: false);
        }

        string[] guesses =
        [
            .. found.Guesses,
            .. (stated.PagesPerBlock ?? found.PagesPerBlock) is null
                ? new[] { $"A block has {format.PagesPerBlock} pages, which matters only for bad blocks." }
                : [],
        ];
        foreach (string doubt in found.Doubts)
        {
            call.Terminal.Warn(doubt);
        }

        call.Terminal.Report(() => [ToJson(found, format, guesses)], () =>
        {
            if (call.Get(_yaml))
            {
                string[] remarks =
                    [.. found.Evidence, .. guesses.Select(guess => $"Guess: {guess}"), .. found.Doubts.Select(doubt => $"Doubt: {doubt}")];
                Array.ForEach(
                    [.. remarks.Select(remark => $"# {remark}"), .. LayoutCatalogue.ToYaml(map).TrimEnd().Split('\n')], call.Terminal.Line);
            }
            else
            {
                Print(call.Terminal, found, format, guesses);
            }
        });
        return found.Doubts.Count == 0 ? ExitCode.Done : ExitCode.Problem;
    }

    private static object ToJson(LayoutDetection found, DumpFormat format, string[] guesses) => new
    {
        Layout = format.Layout.Map!.Name,
        Family = found.Family?.Name,
        found.Family?.Confirmation,
        found.PageBytes,
        found.SpareBytes,
        DataBytesPerPage = format.Layout.PageBytes,
        format.PagesPerBlock,
        Ecc = format.Layout.HostEcc,
        format.Layout.Map.Code.BitOrder,
        Mask = Numbers.Hex(format.Layout.Map.Code.Mask),
        IsScrambled = format.Layout.Map.Scrambler is not null,
        OtherLayouts = found.OtherLayouts.Select(layout => layout.Map!.Name),
        found.Evidence,
        Guesses = guesses,
        found.Doubts,
        Yaml = LayoutCatalogue.ToYaml(format.Layout.Map),
    };

    private static void Print(Terminal terminal, LayoutDetection found, DumpFormat format, string[] guesses)
    {
        PageMap map = format.Layout.Map!;
        string?[] code =
        [
            Layouts.CodeOf(format.Layout),
            map.Code.Polynomial == 0 ? null : $"polynomial 0x{map.Code.Polynomial:X}",
            map.Code.BitOrder switch { BitOrder.LowestFirst => "lowest bit first", BitOrder.LowNibbleFirst => "low nibble first", _ =>
                null },
            map.Code.IsInverted ? "inverted" : null,
            map.Code.Mask.Count > 0 ? "masked" : null,
            map.Scrambler is null ? null : "scrambled",
        ];
        terminal.Facts(
        [
            ("Page", $"{format.Sizes} bytes"),
            ("Layout", map.Name),
            ("Used by", found.Family?.Summary),
            ("Code", string.Join(", ", code.OfType<string>())),
            .. Listed("Evidence", found.Evidence),
            .. Listed("Guesses", guesses),
        ]);

        static IEnumerable<(string, string?)> Listed(string name, IEnumerable<string> lines) =>
            lines.Select((line, index) => (index == 0 ? name : "", (string?)line));
    }
}
