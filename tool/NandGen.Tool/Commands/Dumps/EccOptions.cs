using System.CommandLine;
using NandGen.Ecc;

namespace NandGen.Tool.Commands;

/// <summary>The options that override a part's host ECC, which belongs to the board. They are named after a definition's keys.</summary>
internal sealed class EccOptions(ToolCommand command)
{
    public const string LayoutHelp =
        "A controller's layout (see 'nandgen layouts'), a layout file, or spare, interleaved or interleaved-around-marker.";

    private const string Auto = "auto";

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
    private readonly Option<string> _layout =
        command.Value("--layout", "NAME|FILE", LayoutHelp);
    private readonly Option<string> _parityOffset = command.Value("--parity-offset", "N", "The first parity byte's offset in the spare.");
    private readonly Option<string> _protectedSpare =
        command.Value("--protected-spare", "N", "The free bytes that each step's parity covers too.");
    private readonly Option<bool> _noMask = command.Flag("--no-mask", "BCH parity is stored plain, without Linux's mask for erased pages.");

    private Option[] Details =>
        [_strength, _step, _polynomial, _swapBits, _smartMediaOrder, _layout, _parityOffset, _protectedSpare, _noMask];

    /// <summary>The options that choose a code which differs from the default only in what the search for a fitting code varies.</summary>
    public static string Spell(HostEcc ecc) => ecc.Algorithm == EccAlgorithm.Hamming
        ? $"--ecc hamming --step {ecc.StepBytes}{(ecc.SmartMediaOrder ? " --smart-media-order" : "")}"
        : $"--ecc bch --strength {ecc.Strength} --step {ecc.StepBytes}"
            + (ecc.SwapBits ? " --swap-bits" : "")
            + (ecc.IsMasked ? "" : " --no-mask")
            + (ecc.Placement == ParityPlacement.Spare
                ? ""
                : $" --layout {Placements.First(placement => placement.Meaning == ecc.Placement).Word}");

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

    public bool IsAlgorithmGiven(Call call) => call.Get(_algorithm) is not null;

    public bool IsAnyGiven(Call call) => call.Has(_algorithm) || Details.Any(call.Has);

    /// <summary>Whether <c>--layout auto</c> asks for detection.</summary>
    public bool AsksToDetect(Call call)
    {
        bool isAuto = Auto.Equals(call.Get(_layout)?.Trim(), StringComparison.OrdinalIgnoreCase);
        Refuse(call, "--layout auto", isAuto ? [_algorithm, .. Details.Except([_layout])] : []);
        return isAuto;
    }

    /// <summary>The controller's layout that the options name, if they name one.</summary>
    public NamedLayout? ChooseNamed(Call call)
    {
        if (call.Get(_layout) is not { } text || IsPlacement(text) || AsksToDetect(call))
        {
            return null;
        }

        Refuse(call, "a controller's layout", [_algorithm, _swapBits, _smartMediaOrder, _parityOffset, _protectedSpare, _noMask]);
        NamedLayout named = Named(call, text);
        foreach (Option<string> option in new[] { _strength, _step, _polynomial }.Where(call.Has))
        {
            named = named.With(option.Name.TrimStart('-'), call.Count(option)!.Value);
        }

        return named;
    }

    /// <summary>What the options say. With <c>--layout auto</c> that is nothing.</summary>
    public BoardEcc Read(Call call)
    {
        NamedLayout? named = ChooseNamed(call);
        if (named is not null || AsksToDetect(call))
        {
            return new BoardEcc { Named = named };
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

    /// <summary>The part's code with the options applied, or null if the host has none.</summary>
    public HostEcc? Choose(Call call, ChipInfo? part)
    {
        EccAlgorithm? algorithm =
            call.Choice(_algorithm, ("bch", EccAlgorithm.Bch), ("hamming", EccAlgorithm.Hamming), ("none", EccAlgorithm.OnDie));
        HostEcc? own = part?.Layout is { Map: null } plain ? plain.HostEcc : null;
        if (algorithm == EccAlgorithm.OnDie || (algorithm is null && own is null && !Details.Any(call.Has)))
        {
            Refuse(call, "--ecc none", Details);
            return null;
        }

        // Naming another code starts afresh, since the details of the part's own do not carry over to it.
        bool isHamming = (algorithm ?? own?.Algorithm) == EccAlgorithm.Hamming;
        HostEcc ecc = own is not null && (algorithm ?? own.Algorithm) == own.Algorithm ? own : new HostEcc
        {
            Algorithm = algorithm ?? EccAlgorithm.Bch,
            Strength = isHamming ? 1 : Math.Max(4, part?.Ecc.Strength ?? 0),
            StepBytes = isHamming ? 256 : 512,
            MarkerOffset = own?.MarkerOffset ?? 0,
            MarkerBytes = own?.MarkerBytes ?? 2,
        };
        Refuse(call, isHamming ? "Hamming" : "BCH", isHamming ? [_polynomial, _swapBits, _noMask, _protectedSpare] : [_smartMediaOrder]);
        if (isHamming && call.Count(_strength) is not (null or 1))
        {
            throw new UsageException("Hamming corrects one flip, so --strength must be 1. For more, pass --ecc bch.");
        }

        ParityPlacement placement = call.Choice(_layout, Placements) ?? ecc.Placement;
        return ecc with
        {
            Strength = call.Count(_strength) ?? ecc.Strength,
            StepBytes = call.Count(_step) ?? ecc.StepBytes,
            Polynomial = call.Count(_polynomial) ?? ecc.Polynomial,
            SwapBits = call.Has(_swapBits) ? call.Get(_swapBits) : ecc.SwapBits,
            SmartMediaOrder = call.Has(_smartMediaOrder) ? call.Get(_smartMediaOrder) : ecc.SmartMediaOrder,
            Placement = placement,
            ParityOffset = call.Count(_parityOffset) ?? (placement == ParityPlacement.Spare ? ecc.ParityOffset : null),
            ProtectedSpareBytes = call.Count(_protectedSpare) ?? ecc.ProtectedSpareBytes,
            IsMasked = call.Has(_noMask) ? !call.Get(_noMask) : ecc.IsMasked,
        };
    }

    private static bool IsPlacement(string word) =>
        Placements.Any(placement => placement.Word.Equals(word.Trim(), StringComparison.OrdinalIgnoreCase));

    private static void Refuse(Call call, string code, Option[] options)
    {
        if (options.FirstOrDefault(call.Has) is { } option)
        {
            throw new UsageException($"{option.Name} means nothing with {code}.");
        }
    }
}
