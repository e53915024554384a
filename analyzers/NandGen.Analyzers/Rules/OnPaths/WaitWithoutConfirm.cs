using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>A method ends by waiting for a program or erase that it has opened and not confirmed, so that nothing is written.</summary>
internal sealed class WaitWithoutConfirm : FlowRule
{
    private static readonly Rule Rule = Unguarded(
        "never-confirmed", "a program or erase is still open, so the chip has not started it", "confirm it before the wait");

    protected override Breach? Check(in FlowCall call)
    {
        // A sequence is open where a status read has no place.
        if (!call.Member.IsWait || call.Entered is not { } routine || !IsLastUse(call.Site, routine)
            || call.Member.Driver.ContractOf(CommandNames.ReadStatus) is not { } status)
        {
            return null;
        }

        foreach (Prohibition open in status.Prohibitions)
        {
            if (open is { Rule.Name: "setup-not-confirmed", When.Terms: [var first, ..] } && open.When.Holds(call.Chip.State))
            {
                return new Breach(Rule, call.Member) { Descriptor = Descriptors.NeverConfirmed }
                    .BlamedOn(call.Place, call.Chip, Chip.StateCauses + first.Variable);
            }
        }

        return null;
    }

    /// <summary>Whether a call is the last statement of a method that others call, which therefore should finish its job.</summary>
    private static bool IsLastUse(IOperation site, Routine routine) => routine.NestedSymbol is null && site.Syntax.Parent switch
    {
        ExpressionStatementSyntax { Parent: BlockSyntax { Parent: MethodDeclarationSyntax method } body } last =>
            body.Statements.Last() == last && method.Modifiers.Any(each => each.ValueText is "public" or "internal"),
        ExpressionStatementSyntax { Parent: GlobalStatementSyntax { Parent: CompilationUnitSyntax file } last } =>
            file.Members.OfType<GlobalStatementSyntax>().Last() == last,
        _ => false,
    };
}
