namespace NandGen.Ecc;

/// <summary>Puts a layout into words for a person.</summary>
internal static class LayoutWords
{
    private const string NoEcc = "no ECC";

    public static string Describe(PageLayout layout)
    {
        if (!layout.HasHostCode)
        {
            return NoEcc;
        }

        if (layout.Name is { } name)
        {
            // A name with parameters gives the code already.
            return name.Contains(':') ? name : $"{name} ({DescribeCode(layout)})";
        }

        List<string> words = [DescribeCode(layout)];
        if (layout.IsInterleaved)
        {
            words.Add("interleaved");
        }

        if (layout.Code.BitOrder == BitOrder.LowestFirst)
        {
            words.Add("bits swapped");
        }

        if (layout.Code is { Algorithm: EccAlgorithm.Bch, IsMasked: false })
        {
            words.Add("unmasked");
        }

        return string.Join(", ", words);
    }

    public static string DescribeCode(PageLayout layout) => layout.Algorithm switch
    {
        EccAlgorithm.OnDie => NoEcc,
        EccAlgorithm.Hamming => $"Hamming per {layout.StepBytes} bytes",
        EccAlgorithm.ReedSolomon => $"Reed-Solomon for {layout.Strength} symbols per {layout.StepBytes} bytes",
        _ => $"BCH-{layout.Strength} per {layout.StepBytes} bytes",
    };
}
