using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Rules;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>Follows the replies of a chip, such as its status.</summary>
/// <remarks>
/// A reply is decided when it is read: in one world the chip said that it was ready, and is; in another it did not.
/// Its proving properties are then plain constants, however the code goes on to store and test them.
/// </remarks>
internal sealed class Replies(Scope scope, Cursor cursor, Escapes escapes)
{
    private const int MostProvingProperties = 64;

    public Number? ReadReply(IMemberReferenceOperation use, Reply reply)
    {
        Member[] properties = reply.Driver.ReplyProperties(reply.Type);
        int position = scope.Types.MemberOf(use.Member) is { } found ? Array.IndexOf(properties, found) : -1;
        if (position < 0)
        {
            // A single other bit says nothing about these. The raw value may be masked to get at any of them.
            if (use.Type?.SpecialType != SpecialType.System_Boolean || use.Member is not IPropertySymbol)
            {
                escapes.Blur(reply);
            }

            return null;
        }

        Member property = properties[position];
        Chip? chip = cursor.World.Chips[reply.Chip];
        Breach? breach = chip is null or { IsReplyBlurred: true } ? null : Premature(property, reply, chip);
        breach = breach is not null && MayBeValidatedLater(use, properties) ? null : breach;
        Breach? wrongBit = chip is null ? null : WrongFailureBit.Of(use, property, properties, reply.Chip, chip, scope.Routine);
        cursor.Observe(use, breach ?? wrongBit);
        if (chip is not null)
        {
            cursor.World = cursor.World.WithChip(reply.Chip, chip.MovedTo(Transition.Apply(property.Transitions, chip.State), use));
        }

        ulong bit = 1UL << position;
        Number truth = (reply.True & bit) != 0 ? Number.Of(true) : (reply.False & bit) != 0 ? Number.Of(false) : Number.Boolean;
        if (breach is not null || (property.Proofs.Length > 0 && truth.Exact is null && reply.Earliest is not null && reply.False == 0))
        {
            // The missing wait is the one mistake; or paths with both answers have met, and this test cannot part them again.
            escapes.Blur(reply);
        }

        return property.Proofs.Length == 0 ? null : truth with { Witness = reply };
    }

    public Reply? Answer(IInvocationOperation call, Place place, Chip chip)
    {
        Member[] properties = chip.Driver.ReplyProperties(call.Type!);
        if (properties.Length is 0 or > MostProvingProperties)
        {
            return null;
        }

        (ulong state, ulong yes, ulong no) = (chip.State, 0, 0);
        for (int i = 0; i < properties.Length; i++)
        {
            ulong proven = Transition.Apply(properties[i].Proofs, state);
            if (proven == state)
            {
                for (int stronger = 0; stronger < i; stronger++)
                {
                    yes |= (yes & (1UL << stronger)) != 0 && properties[stronger].Implies(properties[i]) ? 1UL << i : 0;
                }

                continue;
            }

            cursor.World = cursor.Diverge(cursor.World);
            (state, yes, no) = cursor.Choose(2) == 0 ? (proven, yes | (1UL << i), no) : (state, yes, no | (1UL << i));
        }

        chip = chip.MovedTo(state, call);
        cursor.World = cursor.World.WithChip(place, chip.IsReplyBlurred ? chip with { IsReplyBlurred = false } : chip);
        return new Reply(chip.Driver, call.Type!, place, state, yes, no) { Earliest = no == 0 ? null : state };
    }

    private static Breach? Premature(Member property, Reply reply, Chip chip) =>
        ForbiddenState.Of(property, reply.State, reply.Chip, chip)
        ?? (reply.Earliest is { } state && ForbiddenState.Of(property, state, reply.Chip, null) is { } breach
            ? breach with { IsPartial = true }
            : null);

    /// <summary>Whether the code may hold a bit back until it has tested a proving property that it names further on.</summary>
    private static bool MayBeValidatedLater(IOperation use, Member[] properties)
    {
        StatementSyntax? statement = use.Syntax.FirstAncestorOrSelf<StatementSyntax>();
        bool isKept = use.Parent is IAssignmentOperation;
        SyntaxNode? scope = isKept
            ? statement?.Parent is BlockSyntax { Parent: DoStatementSyntax loop } ? loop : statement?.Parent
            : use.Syntax.AncestorsAndSelf().LastOrDefault(node => node is ExpressionSyntax && statement?.Span.Contains(node.Span) != false);
        return scope is not null && scope.DescendantNodes().OfType<IdentifierNameSyntax>().Any(name =>
            name.SpanStart > use.Syntax.SpanStart
            && Array.Exists(properties, each => each.Proofs.Length > 0 && each.Symbol.Name == name.Identifier.ValueText));
    }
}
