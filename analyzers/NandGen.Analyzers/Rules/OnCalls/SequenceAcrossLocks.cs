using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>A lock is let go between a step and the one that needs what it left in the chip.</summary>
internal static class SequenceAcrossLocks
{
    public static Diagnostic? Check(Routine routine)
    {
        for (int i = 1; routine.Body.HasLock && i < routine.DriverCalls.Count; i++)
        {
            if (routine.DriverCalls[i] is IInvocationOperation { Instance: { } driver } call && LockAround(call) is { } second
                && StepBefore(routine, i) is { Instance: { } same } earlier && LockAround(earlier) is { } first
                && first != second && first.Parent == second.Parent && IsSame(first.Expression, second.Expression)
                && IsSame(driver.Syntax, same.Syntax) && !GuardsBus(first)
                && routine.Body.Types.MemberOf(call.TargetMethod) is { IsStep: true, Operation: null } step && GoesOn(step))
            {
                string message = $"{call.TargetMethod.Name} is wrong in a second lock: another thread may use the chip after "
                    + $"{earlier.TargetMethod.Name}; hold one lock around the whole sequence [driver-shared]";
                return Diagnostic.Create(Descriptors.SharedDriver, call.Syntax.GetLocation(), message);
            }
        }

        return null;
    }

    private static IInvocationOperation? StepBefore(Routine routine, int position) =>
        routine.DriverCalls.Take(position).OfType<IInvocationOperation>().LastOrDefault() is { } call
        && routine.Body.Types.MemberOf(call.TargetMethod) is { Operation: null }
            ? call
            : null;

    /// <summary>The outermost lock, since that holds whatever the inner ones do.</summary>
    private static LockStatementSyntax? LockAround(IOperation call) =>
        call.Syntax.Ancestors().OfType<LockStatementSyntax>().LastOrDefault();

    private static bool IsSame(SyntaxNode first, SyntaxNode second) => first.IsEquivalentTo(second, topLevel: false);

    /// <summary>Other devices may take their turn on a bus while the chip is busy.</summary>
    private static bool GuardsBus(LockStatementSyntax statement) =>
        statement.Expression.ToString().IndexOf("bus", StringComparison.OrdinalIgnoreCase) >= 0;

    private static bool GoesOn(Member step) => step.IsWait
        || Array.Exists(step.Prohibitions, each => each.Rule.Kind is "not-open" or "no-source" or "no-output" or "write-enable");
}
