using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Rules;

/// <summary>A page that holds data and its parity is programmed again with no erase between.</summary>
internal sealed class PageProgrammedTwice : FlowRule
{
    public static readonly Rule Rule = Unguarded(
        "program-needs-erase",
        "the page is already programmed, and a second program spoils both its data and its parity",
        "erase the block first, or use another page");

    private static readonly Rule OtpRule = Rule with { Remedy = "use another page, since an OTP page cannot be erased" };

    protected override Breach? Check(in FlowCall call)
    {
        if (call.Deed is not { Leaves: not null } deed)
        {
            return null;
        }

        foreach (PageTerm target in deed.Targets)
        {
            if (deed.Source?.PagesAbove(target) == 0)
            {
                return OfPart(null, call, Rule, Descriptors.ProgrammedTwice);
            }

            foreach (Fact earlier in call.Chip.History.Facts)
            {
                if (earlier.IsOfProgram && earlier.Covers(target) && Overlap(earlier, deed))
                {
                    return OfPart(earlier, call, target.IsOtp ? OtpRule : Rule, Descriptors.ProgrammedTwice);
                }
            }
        }

        return null;
    }

    /// <summary>Whether two programs of one page spoil each other. Raw ones have no parity to spoil, and may each set other bits.</summary>
    private static bool Overlap(Fact earlier, Deed deed) => (earlier.Kind, deed.Leaves) switch
    {
        (FactKind.SectorsProgrammed, FactKind.SectorsProgrammed) => deed.Extent >= 0 && deed.Extent == earlier.Extent,
        (FactKind.Programmed, not FactKind.RawProgrammed) => true,
        (not FactKind.RawProgrammed, FactKind.Programmed) => true,
        _ => false,
    };
}
