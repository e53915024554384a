using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Flow;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

// A reply is decided when it is read: in one world the chip said that it was ready, and is; in another it did not.
// Its proving properties are then plain constants, however the code goes on to store and test them.
internal sealed partial class Evaluator
{
    private const int MostProvingProperties = 64;

    private Reply? Answer(IInvocationOperation call, Place place, Chip chip)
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

            _world = Diverge(_world);
            (state, yes, no) = Choose(2) == 0 ? (proven, yes | (1UL << i), no) : (state, yes, no | (1UL << i));
        }

        chip = chip.MovedTo(state, call);
        _world = _world.WithChip(place, chip.IsReplyBlurred ? chip with { IsReplyBlurred = false } : chip);
        return new Reply(chip.Driver, call.Type!, place, state, yes, no) { Earliest = no == 0 ? null : state };
    }

    private Number? ReadReply(IMemberReferenceOperation use, Reply reply)
    {
        Member[] properties = reply.Driver.ReplyProperties(reply.Type);
        int position = _types.MemberOf(use.Member) is { } found ? Array.IndexOf(properties, found) : -1;
        if (position < 0)
        {
            // A single other bit says nothing about these. The raw value may be masked to get at any of them.
            if (use.Type?.SpecialType != SpecialType.System_Boolean || use.Member is not IPropertySymbol)
            {
                Blur(reply);
            }

            return null;
        }

        Member property = properties[position];
        Chip? chip = _world.Chips[reply.Chip];
        Breach? breach = chip is null or { IsReplyBlurred: true } ? null : Premature(property, reply, chip);
        breach = breach is not null && MayBeValidatedLater(use, properties) ? null : breach;
        Observe(use, breach);
        if (chip is not null)
        {
            _world = _world.WithChip(reply.Chip, chip.MovedTo(Transition.Apply(property.Transitions, chip.State), use));
        }

        ulong bit = 1UL << position;
        Number truth = (reply.True & bit) != 0 ? Number.Of(true) : (reply.False & bit) != 0 ? Number.Of(false) : Number.Boolean;
        if (breach is not null || (property.Proofs.Length > 0 && truth.Exact is null && reply.Earliest is not null && reply.False == 0))
        {
            // The missing wait is the one mistake; or paths with both answers have met, and this test cannot part them again.
            Blur(reply);
        }

        return property.Proofs.Length == 0 ? null : truth with { Witness = reply };
    }

    private static Breach? Premature(Member property, Reply reply, Chip chip) =>
        Forbidden(property, reply.State, reply.Chip, chip)
        ?? (reply.Earliest is { } state && Forbidden(property, state, reply.Chip, null) is { } breach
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

    /// <summary>
    /// Whether a variable holds a reply that the code comes back to after a call, so that its result may yet be looked at.
    /// </summary>
    private bool IsAReplyKeptPast(IOperation call) => routine.Body.Variables.Values.Any(variable =>
        _world.Values[variable.Place] is Reply && variable.LastUse?.Syntax.SpanStart > call.Syntax.Span.End);

    /// <summary>Makes unknown whatever an unseen test of a reply could have shown or changed.</summary>
    private void Blur(Reply reply) => Blur(reply.Chip, reply.Type);

    private void Blur(Place place, ITypeSymbol reply)
    {
        if (_world.Chips[place] is { } chip)
        {
            _world = _world.WithChip(place, chip with { State = chip.Driver.AfterUnseenTests(reply, chip.State), IsReplyBlurred = true });
        }
    }

    /// <summary>For a property of a reply that may have come from any chip.</summary>
    private void BlurAll(Member property)
    {
        foreach ((Place place, Chip chip) in _world.Chips.Entries)
        {
            if (chip.Driver == property.Driver && chip.Driver.ReplyProperties(property.Symbol.ContainingType).Length > 0)
            {
                Blur(place, property.Symbol.ContainingType);
            }
        }
    }
}
