using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>A page whose data was programmed raw, with no parity, is read or copied through its ECC.</summary>
internal sealed class ReadWithoutParity : FlowRule
{
    private static readonly Rule Rule = Unguarded(
        "raw-page-has-no-parity",
        "the page was programmed with no parity, so its ECC refuses or changes the data",
        "program it with ProgramPage, or read it with ReadPageRaw");

    protected override Breach? Check(in FlowCall call)
    {
        if (call.Deed?.CorrectedRead is not { } page)
        {
            return null;
        }

        foreach (Fact fact in call.Chip.History.Facts)
        {
            if (fact.Kind == FactKind.LacksParity && fact.Covers(page) && !call.Site.Expects("NandUncorrectableException"))
            {
                return After(fact, call, Rule, Descriptors.NoParity);
            }
        }

        return null;
    }
}
