using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Rules;

/// <summary>A range is locked, and the very next thing done with the chip unlocks it.</summary>
internal sealed class LockUndone : FlowRule
{
    private static readonly Rule ByUnlock = Unguarded(
        "lock-undone", "it unlocks what that call has just locked", "leave it out, since that call unlocks all other blocks");

    private static readonly Rule ByRange = ByUnlock with { Remedy = "lock one range that covers both" };

    protected override Breach? Check(in FlowCall call)
    {
        if (call is not { Deed: { Operation.ChangesLocks: true } deed, Entered: { } routine }
            || call.Chip.History.Facts is not [.., { Kind: FactKind.Locked, Cause: { } cause, Page.Block.Constant: { } first } locked]
            || locked.Extent == Window.Rest || cause.Callee() is not { } method
            || routine.Body.Types.MemberOf(method)?.Operation?.Effect != Effect.LocksRange
            || !ComesNext(cause.Syntax, call.Site.Syntax, routine))
        {
            return null;
        }

        Rule? rule = deed switch
        {
            { Operation.Name: "UnlockAll" } => ByUnlock,
            { Effect: Effect.LocksRange, Targets: [{ Block.Constant: { } from }, { Block.Constant: { } to }] }
                when from >= first + locked.Extent || to < first => ByRange,
            _ => null,
        };
        return rule is null ? null : After(locked, call, rule, Descriptors.LockUndone);
    }

    private static SyntaxNode? ListOf(SyntaxNode call) => call.Parent switch
    {
        ExpressionStatementSyntax { Parent: GlobalStatementSyntax top } => top.Parent,
        ExpressionStatementSyntax statement => statement.Parent,
        _ => null,
    };

    /// <summary>Whether two calls are statements of one block, with no more than logging between them.</summary>
    private static bool ComesNext(SyntaxNode earlier, SyntaxNode later, Routine routine)
    {
        if (ListOf(earlier) is not { } list || ListOf(later) != list)
        {
            return false;
        }

        var between = TextSpan.FromBounds(Math.Min(earlier.Span.End, later.SpanStart), later.SpanStart);
        return !between.IsEmpty && !routine.Code.Descendants().Any(each => between.Contains(each.Syntax.Span)
            && (each is IAwaitOperation || each.Callee()?.Name.StartsWith("Log", StringComparison.Ordinal) == false));
    }
}
