using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>An interface is asked for an optional operation that the driver behind it is known to lack.</summary>
internal sealed class MissingOperation : FlowRule
{
    private static readonly Rule Rule = Unguarded("unsupported", "the part lacks this operation", "test Abilities first");

    protected override Breach? Check(in FlowCall call)
    {
        // A helper that serves many parts may be called for this one only where it has the operation.
        if (call is not { Member.Driver.IsAnyPart: true, Chip.Driver.IsAnyPart: false, Entered: not null, Deed.Operation: var operation }
            || !IsOptional(operation) || !call.Chip.Driver.Type.GetMembers(operation.Name).IsEmpty)
        {
            return null;
        }

        bool mayBeGuarded = call.Site.Syntax.Ancestors().Any(outer => outer
            is IfStatementSyntax or ConditionalExpressionSyntax or SwitchStatementSyntax or TryStatementSyntax);
        return mayBeGuarded || call.Entered.Code.Syntax.DescendantTokens().Any(token => token.ValueText == "Abilities")
            ? null
            : After(null, call, Rule, Descriptors.Unsupported);
    }

    private static bool IsOptional(Operation operation) => operation.Name != "UnlockAll"
        && (operation.ChangesLocks || operation.Effect is Effect.FreezesLocks or Effect.LocksOtp or Effect.ProgramsOtpPage
            || operation.Name is "ProgramTwoPlanes" or "EraseTwoPlanes" or "ReadOtpPage" or "ReadUniqueId" or "ReadParameterPage");
}
