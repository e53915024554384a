using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Rules;

/// <summary>A status is asked about one kind of write while another kind is waiting to be checked, and never about that one.</summary>
internal static class WrongFailureBit
{
    public static Breach? Of(IMemberReferenceOperation use, Member bit, Member[] allBits, Place place, Chip chip, Routine routine)
    {
        if (bit.Transitions is not [{ When.Terms: [var result] } own] || own.When.MayHold(chip.State))
        {
            return null;
        }

        Member? right = Array.Find(allBits, other =>
            other.Transitions is [{ When: { Terms: [var theirs] } when }] && theirs == result && when.Holds(chip.State));
        if (right is null || routine.Code.Syntax.DescendantTokens().Any(token => token.ValueText == right.Symbol.Name))
        {
            return null;
        }

        string name = right.Symbol.Name;
        var rule = new Rule("wrong-failure-bit", "", Basis.Implied, "this bit says nothing of that write", $"test {name}", "", null)
        {
            IsGuarded = false,
        };
        SyntaxNode? mention = use.Syntax.DescendantNodesAndSelf().OfType<IdentifierNameSyntax>()
            .LastOrDefault(each => each.Identifier.ValueText == bit.Symbol.Name);
        var breach = new Breach(rule, bit)
        {
            Descriptor = Descriptors.WrongFailBit,
            Edit = mention is null ? null : new SourceEdit($"Test {name}", new TextChange(mention.Span, name)),
        };
        return breach.BlamedOn(place, chip, Chip.StateCauses + result.Variable);
    }
}
