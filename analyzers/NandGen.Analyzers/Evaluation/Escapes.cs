using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>Forgets what code that the analyzer cannot see may have changed.</summary>
internal sealed class Escapes(Scope scope, Cursor cursor, Variables variables)
{
    /// <summary>Notes that a value has gone where the analyzer cannot follow it.</summary>
    public void Release(Value? value)
    {
        switch (value)
        {
            case Reference reference:
                cursor.World = cursor.World.Expose(reference.Target, Exposure.Escaped);
                Disturb(reference);
                break;
            case Reply reply:
                Blur(reply);
                break;
            case Number { Witness: { } reply }:
                Blur(reply);
                break;
        }
    }

    public void CallUnfollowed(Reach reach, Value? receiver, Value?[] arguments)
    {
        foreach (Value? argument in arguments)
        {
            Release(argument);
        }

        // What a view hands out, such as a stream, leads to its chip too.
        if (receiver is Reference { Window: null } reference)
        {
            Disturb(reference);
        }
        else
        {
            Release(receiver);
        }

        cursor.World = (reach.UsesDriver ? Risk.AnyDriver : reach.Risk) switch
        {
            Risk.None => cursor.World.ForgetEscaped(),
            Risk.NoneSeen => cursor.World.ForgetShared(static _ => true),
            Risk.SharedDrivers => cursor.World.ForgetShared(IsPrivate),
            _ => cursor.World.ForgetShared(),
        };
    }

    /// <summary>Before a call of one chip, forgets what it may change of others that could be the same chip by another name.</summary>
    public void DisturbAliases(Place used, Driver part, Operation? operation)
    {
        World before = cursor.World;
        World world = part.IsAnyPart ? before.ForgetShared(IsPrivate) : before.ForgetAliases(used, part);
        foreach ((Place place, Chip chip) in before.Chips.Entries)
        {
            if (chip.Driver.IsAnyPart)
            {
                world = world.WithChip(place, place == used || !before.IsShared(place) ? chip : Surviving(chip, operation));
            }
        }

        cursor.World = world;
    }

    /// <summary>After a call of the project's code that is not followed, forgets the pages whose names it may have changed.</summary>
    public void ForgetSharedNames(IMethodSymbol method, bool isVirtual)
    {
        if (scope.Index.CalleeOf(method).IsPassedOver || !cursor.World.Knows(static fact => fact.Page.IsShared))
        {
            return;
        }

        cursor.World = scope.IsSeenToBeHarmless(method, isVirtual)
            && scope.Index.RoutineOf(method, scope.Routine.Body, scope.Cancellation) is { } helper
                ? cursor.World.ForgetPages(
                    scope.Index.Calls.MembersWrittenBy(helper, scope.Cancellation), static (member, written) => written.Contains(member))
                : cursor.World.ForgetFacts(static fact => fact.Page.IsShared);
    }

    /// <summary>Releases whatever this body's lambdas and local functions can reach.</summary>
    public void ReleaseCaptured()
    {
        cursor.World = cursor.World.Expose(variables.ThisObject, Exposure.Escaped).Forget(variables.ThisObject);
        foreach ((Place place, Value value) in cursor.World.Values.Entries)
        {
            Release(!place.IsLocal ? value : null);
        }

        foreach (Variable variable in scope.Routine.Body.Captured)
        {
            cursor.World = cursor.World.Expose(variable.Place, Exposure.Escaped).Forget(variable.Place);
            Release(variables.Read(variable.Place));
        }
    }

    /// <summary>Makes unknown whatever an unseen test of a reply could have shown or changed.</summary>
    public void Blur(Reply reply) => Blur(reply.Chip, reply.Type);

    public void Blur(Place place, ITypeSymbol reply)
    {
        if (cursor.World.Chips[place] is { } chip)
        {
            cursor.World = cursor.World.WithChip(
                place, chip with { State = chip.Driver.AfterUnseenTests(reply, chip.State), IsReplyBlurred = true });
        }
    }

    /// <summary>For a property of a reply that may have come from any chip.</summary>
    public void BlurAll(Member property)
    {
        foreach ((Place place, Chip chip) in cursor.World.Chips.Entries)
        {
            if (chip.Driver == property.Driver && chip.Driver.ReplyProperties(property.Symbol.ContainingType).Length > 0)
            {
                Blur(place, property.Symbol.ContainingType);
            }
        }
    }

    /// <summary>What is still known of a device after an operation that may have been on the same chip.</summary>
    private static Chip? Surviving(Chip device, Operation? operation) => operation switch
    {
        { OnlyReads: true } => device,
        { ProgramsArray: true } => device.With(device.History.Without(static fact => fact.Kind is FactKind.Erased or FactKind.Read)),
        _ => null,
    };

    /// <summary>Notes that unseen code may have used an object.</summary>
    private void Disturb(Reference reference)
    {
        Place target = reference.Target;
        if (cursor.World.Chips[target] is { } chip)
        {
            DisturbAliases(target, chip.Driver, null);
            cursor.World = cursor.World.Forget(target);
            return;
        }

        cursor.World = target.Origin == Origin.Created ? cursor.World.Forget(target).ForgetEscaped() : cursor.World.ForgetShared();
    }

    private bool IsPrivate(Place place) => place.Key is ISymbol member && scope.Index.PrivateDrivers.Contains(member);
}
