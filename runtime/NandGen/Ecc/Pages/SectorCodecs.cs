namespace NandGen.Ecc;

/// <summary>Makes the codecs of a layout's sectors. Sectors of one length share their code.</summary>
internal static class SectorCodecs
{
    public static SectorCodec[] For(PageLayout layout)
    {
        Dictionary<int, IStepCode> codes = [];
        bool isScrambled = layout.Scrambler is not null;
        return [.. layout.FieldsBySector().Select(fields => new SectorCodec(fields, layout.Code, CodeFor, isScrambled))];

        IStepCode CodeFor(int bytes)
        {
            if (!codes.TryGetValue(bytes, out IStepCode? code))
            {
                code = Create(layout.Code, bytes);
                codes.Add(bytes, code);
            }

            return code;
        }
    }

    public static IStepCode Create(SectorCode code, int bytes) => code.Algorithm switch
    {
        EccAlgorithm.Hamming when code.ParityPattern is { } pattern => new PatternedHammingCode(bytes, pattern),
        EccAlgorithm.Hamming => new HammingCode(bytes, code.IsReversed),
        EccAlgorithm.ReedSolomon => new ReedSolomonCode(bytes, code),
        _ => CreateBch(code, bytes),
    };

    private static BchCode CreateBch(SectorCode code, int bytes)
    {
        bool swapsBits = code.BitOrder == BitOrder.LowestFirst;

        // A layout's own polynomial has been checked, which is slow enough to matter when detection tries many.
        BchParameters parameters = code.Polynomial == 0
            ? BchParameters.Create(bytes, code.Strength, polynomial: 0, swapsBits)
            : new BchParameters(bytes, code.Strength, code.Polynomial, swapsBits);
        return new BchCode(parameters with { IsMasked = code.IsMasked });
    }
}
