using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>What a read gives is tested for being all FFh, like an erased page, where a blank one is all zeros.</summary>
internal sealed class BlankTests(Context context)
{
    public void Check(Site read)
    {
        if (!read.Has(Word.BlankIsZero) || read.Code.Argument(1)?.WithoutConversions().VariableSymbol() is not { } buffer)
        {
            return;
        }

        IOperation? next = Array.Find(context.Source.UsesOf(buffer), read.Code.Precedes);
        IOperation? test = next?.Around().FirstOrDefault(outer => outer.Symbol()?.Name is "All" or "TrueForAll" or "IndexOfAnyExcept"
            or "ContainsAnyExcept");
        int[] numbers = [.. test?.Descendants().OfType<ILiteralOperation>().Select(each => each.ConstantValue.Value).OfType<int>() ?? []];
        if (numbers is [byte.MaxValue])
        {
            string message = $"{test!.Symbol()!.Name} is wrong: what was never written comes from {read.Name} "
                + $"({Findings.Line(read.Use, read.Use.At(test!))}) as zeros, and not as FFh; test for 0 [blank-is-zero]";
            context.Findings.Add(new Misuse(UsageDescriptors.Mismatch, read.Use.At(test!), message) { Cause = read.Use });
        }
    }
}
