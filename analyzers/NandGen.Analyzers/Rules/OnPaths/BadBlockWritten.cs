using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>A block is programmed or erased after it has failed, or has been found or marked bad.</summary>
internal sealed class BadBlockWritten : FlowRule
{
    private static readonly Rule ProgramFailed = OnAnyPath(
        "failed-block-reuse",
        "that program has failed, which leaves its page half written and its block unfit",
        "write to another block, move this one's pages there, and mark it bad");

    private static readonly Rule EraseFailed = OnAnyPath(
        "failed-block-reuse", "that erase has failed, so the block is unfit", "mark it bad, and use another");

    private static readonly Rule Bad = OnAnyPath("bad-block-write", "the block is bad", "skip it");

    protected override Breach? Check(in FlowCall call)
    {
        if (call.Chip.History.Trouble is not { } trouble || call.Deed is not { } deed
            || !Array.Exists(deed.Targets, trouble.Page.IsInSameBlock))
        {
            return null;
        }

        // An erase may tidy a block whose program failed before it is marked, and a forced one is meant for a bad block.
        bool programs = deed.Leaves is not null;
        bool erases = deed is { Effect: Effect.Erases, Flag: false };
        Rule? rule = trouble.Kind switch
        {
            FactKind.ProgramFailed when programs => ProgramFailed,
            FactKind.EraseFailed when programs || erases => EraseFailed,
            FactKind.FoundBad or FactKind.MarkedBad when programs || (erases && !call.Site.Expects("NandBadBlockException")) => Bad,
            _ => null,
        };
        return rule is null ? null : After(trouble, call, rule, Descriptors.BadBlockUsed);
    }

    private static Rule OnAnyPath(string name, string fault, string remedy) =>
        Unguarded(name, fault, remedy) with { NeedsOnlyOnePath = true };
}
