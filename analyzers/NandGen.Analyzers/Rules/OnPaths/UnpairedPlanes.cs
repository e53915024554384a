using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>The addresses of a two-plane operation do not go together, as is seen from their terms or holds for any part.</summary>
internal sealed class UnpairedPlanes : FlowRule
{
    private static readonly Rule SamePlane = Unguarded(
        "two-plane-address", "the two blocks are in one plane", "take one block of each plane, such as an even one and the next");

    private static readonly Rule OtherPage = SamePlane with { Fault = "the two pages differ", Remedy = "take the same page of each block" };

    protected override Breach? Check(in FlowCall call)
    {
        if (call.Deed is not { Operation.WritesArray: true, Targets: [var first, var second] })
        {
            return null;
        }

        Driver part = call.Chip.Driver;
        if (second.Block?.Minus(first.Block) % Math.Max(part.Planes, 2) == 0)
        {
            return After(null, call, SamePlane, Descriptors.Relation);
        }

        bool needsSamePage = part.IsAnyPart || Array.Exists(call.Member.Relations, relation => relation.Name == "samePage");
        bool arePagesApart = second.Page?.Minus(first.Page) is not (null or 0);
        return needsSamePage && arePagesApart ? After(null, call, OtherPage, Descriptors.Relation) : null;
    }
}
