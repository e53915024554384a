using System.CommandLine;
using NandGen.Ecc;

namespace NandGen.Tool.Commands;

/// <summary>The options that override a part's host ECC, which belongs to the board. They are named after a definition's keys.</summary>
internal sealed class EccOptions(ToolCommand command)
{
    private static readonly (string Word, ParityPlacement Meaning)[] Placements =
    [
        ("spare", ParityPlacement.Spare),
        ("interleaved", ParityPlacement.Interleaved),
        ("interleaved-around-marker", ParityPlacement.InterleavedAroundMarker),
    ];

    private readonly Option<string> _algorithm = command.Value("--ecc", "bch|hamming|none", "The board's code.");
    private readonly Option<string> _strength = command.Value("--strength", "N", "The flips that BCH corrects in an ECC sector.");
    private readonly Option<string> _step = command.Value("--step", "N", "The data bytes in an ECC sector.");
    private readonly Option<string> _polynomial =
        command.Value("--polynomial", "N", "BCH's primitive polynomial with its top bit, such as 0x201B.");
    private readonly Option<bool> _swapBits = command.Flag("--swap-bits", "BCH takes each byte lowest bit first.");
    private readonly Option<bool> _smartMediaOrder =
        command.Flag("--smart-media-order", "Hamming's parity bytes are in SmartMedia's order.");
    private readonly Option<string> _layout = command.Value(
        "--layout",
        "NAME|FILE",
        "A controller's layout (see 'nandgen layouts'), a layout file, or spare, interleaved or interleaved-around-marker.");
    private readonly Option<string> _parityOffset = command.Value("--parity-offset", "N", "The first parity byte's offset in the spare.");
    private readonly Option<string> _protectedSpare =
        command.Value("--protected-spare", "N", "The free bytes that each step's parity covers too.");
    private readonly Option<bool> _noMask = command.Flag("--no-mask", "BCH parity is stored plain, without Linux's mask for erased pages.");

    private Option[] Details =>
        [_strength, _step, _polynomial, _swapBits, _smartMediaOrder, _layout, _parityOffset, _protectedSpare, _noMask];

    /// <summary>The options that choose a code which differs from the default only in what the search for a fitting code varies.</summary>
    public static string Spell(HostEcc ecc)
    {
        if (ecc.Algorithm == EccAlgorithm.Hamming)
        {
            return $"--ecc hamming --step {ecc.StepBytes}{(ecc.SmartMediaOrder ? " --smart-media-order" : "")}";
        }

        string flags = (ecc.SwapBits ? " --swap-bits" : "") + (ecc.IsMasked ? "" : " --no-mask");
        string options = $"--ecc bch --strength {ecc.Strength} --step {ecc.StepBytes}{flags}";
        string placement = Placements.First(it => it.Meaning == ecc.Placement).Word;
        return ecc.Placement == ParityPlacement.Spare ? options : $"{options} --layout {placement}";
    }

    /// <summary>Reads a controller's layout: <c>NAME</c> or <c>FILE</c>, either with any <c>:parameter=value,…</c>.</summary>
    public static NamedLayout Named(Call call, string text)
    {
        int colon = text.Contains('=') ? text.LastIndexOf(':') : -1;
        string name = colon < 0 ? text : text[..colon];
        if (!PartFiles.IsPath(name))
        {
            return LayoutCatalogue.BuiltIn.Choose(text);
        }

        LayoutCatalogue catalogue = Load(call, name);
        return catalogue.AddedFamilies is [var only]
            ? catalogue.Choose(only.Name + text[name.Length..])
            : throw new UsageException($"{name} holds {catalogue.AddedFamilies.Count} layouts, and --layout needs a file of one.");
    }

    public static LayoutCatalogue Load(Call call, string path) =>
        LayoutCatalogue.BuiltIn.With(InputFile.AsText(InputFile.ReadSmall(call, path, "a layout")), path);

    /// <summary>Whether <c>--layout auto</c> asks for detection.</summary>
    public bool AsksToDetect(Call call)
    {
        bool isAuto = "auto".Equals(call.Get(_layout)?.Trim(), StringComparison.OrdinalIgnoreCase);
        Refuse(call, "--layout auto", isAuto ? [_algorithm, .. Details.Except([_layout])] : []);
        return isAuto;
    }

    /// <summary>What the options say. With <c>--layout auto</c> that is nothing.</summary>
    public BoardEcc Read(Call call)
    {
        if (AsksToDetect(call))
        {
            return new BoardEcc();
        }

        if (call.Get(_layout) is { } text && !Placements.Any(it => it.Word.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase)))
        {
            Refuse(call, "a controller's layout", [_algorithm, _swapBits, _smartMediaOrder, _parityOffset, _protectedSpare, _noMask]);
            return new BoardEcc { Named = WithParameters(call, Named(call, text)) };
        }

        EccAlgorithm? algorithm =
            call.Choice(_algorithm, ("bch", EccAlgorithm.Bch), ("hamming", EccAlgorithm.Hamming), ("none", EccAlgorithm.OnDie));
        Refuse(call, "--ecc none", algorithm == EccAlgorithm.OnDie ? Details : []);
        Refuse(call, "Hamming", algorithm == EccAlgorithm.Hamming ? [_polynomial, _swapBits, _noMask, _protectedSpare] : []);
        Refuse(call, "BCH", algorithm == EccAlgorithm.Bch ? [_smartMediaOrder] : []);
        return new BoardEcc
        {
            Algorithm = algorithm,
            Strength = call.Count(_strength),
            StepBytes = call.Count(_step),
            Polynomial = call.Count(_polynomial),
            SwapBits = call.Has(_swapBits) ? call.Get(_swapBits) : null,
            SmartMediaOrder = call.Has(_smartMediaOrder) ? call.Get(_smartMediaOrder) : null,
            Placement = call.Choice(_layout, Placements),
            ParityOffset = call.Count(_parityOffset),
            ProtectedSpareBytes = call.Count(_protectedSpare),
            IsMasked = call.Has(_noMask) ? !call.Get(_noMask) : null,
        };
    }

    private NamedLayout WithParameters(Call call, NamedLayout named) => new[] { _strength, _step, _polynomial }.Where(call.Has)
        .Aggregate(named, (layout, option) => layout.With(option.Name.TrimStart('-'), call.Count(option)!.Value));

    private static void Refuse(Call call, string code, Option[] options)
    {
        if (options.FirstOrDefault(call.Has) is { } option)
        {
            throw new UsageException($"{option.Name} means nothing with {code}.");
        }
    }
}
