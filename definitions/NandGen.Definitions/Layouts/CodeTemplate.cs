using NandGen.Definitions.Binding;
using NandGen.Definitions.Language;
using NandGen.Definitions.Maps;

namespace NandGen.Definitions.Layouts;

/// <summary>A layout's <c>code</c>. Given the parameters' values, it makes the code of every sector.</summary>
internal sealed class CodeTemplate
{
    // In the order of LayoutGrammar.Algorithms.
    private static readonly EccAlgorithm[] Algorithms = [EccAlgorithm.Bch, EccAlgorithm.Hamming, EccAlgorithm.ReedSolomon];

    private readonly SectorCode _constants;
    private readonly Formula _strength;
    private readonly Formula _polynomial;
    private readonly Formula _isMasked;
    private readonly Formula _isReversed;
    private readonly PatternPart[] _pattern;

    public CodeTemplate(Value code, FormulaScope scope)
    {
        EccAlgorithm algorithm = Algorithms[code["algorithm"].Choice(LayoutGrammar.Algorithms) ?? 0];
        _constants = new SectorCode(algorithm, 1)
        {
            BitOrder = (BitOrder)(code["bitOrder"].Choice(LayoutGrammar.BitOrders) ?? 0),
            ParityXor = code.Either("parityXor", "mask").HexBytes()?.Bytes ?? [],
        };
        if (algorithm != EccAlgorithm.Hamming && code.Exists)
        {
            code["strength"].Required();
            code["polynomial"].Required();
        }

        _strength = scope.Read(code["strength"], 1);
        _polynomial = scope.Read(code["polynomial"]);
        _isMasked = scope.Read(code.Either("masked", "inverted"));
        _isReversed = scope.Read(code["reversed"]);
        _pattern = [.. code["parityPattern"].Items.Select(ReadPart)];

        PatternPart ReadPart(Value part) => new(scope.Read(part["if"], 1), part["bits"].Required().Text ?? "");
    }

    public SectorCode Make(int[] values) => _constants with
    {
        Strength = _strength.Of(values),
        Polynomial = _polynomial.Of(values),
        IsMasked = _isMasked.Holds(values),
        IsReversed = _isReversed.Holds(values),
        ParityPattern = _pattern.Length == 0 ? null : JoinPattern(values),
    };

    private string JoinPattern(int[] values) => string.Join(" ", _pattern.Where(part => part.If.Holds(values)).Select(part => part.Bits));

    private sealed record PatternPart(Formula If, string Bits);
}
