using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Rules;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>Runs a call of a driver, or of anything that leads to one: holds it to the rules, and moves the chip on.</summary>
internal sealed class Steps(Scope scope, Cursor cursor, Escapes escapes, Replies replies, Deeds deeds)
{
    public Value? Step(IInvocationOperation site, Member member, Reference? target, Value?[] arguments)
    {
        Place place = target?.Target ?? Place.Nameless;
        Chip? owned = member.Operation is not null && place.Key is ISymbol holder
            ? scope.Index.OwnedDrivers.ChipIn(holder, scope.Cancellation)
            : null;
        Driver part = member.Driver.IsAnyPart
            ? target?.Part ?? (cursor.World.Chips[place] ?? owned)?.Driver ?? scope.Types.AnyPart
            : member.Driver;
        escapes.DisturbAliases(place, part, member.Operation);
        Chip chip = ChipAt(place, part, owned);
        var call = new FlowCall(site, member, arguments, place, chip)
        {
            Deed = member.Operation is null ? null : deeds.Of(site, member, target, part, arguments),
            Device = target,
            Entered = scope.IsCalled ? null : scope.Routine,
        };
        FlowCall? own = member.Driver.IsAnyPart ? DriverCalls.Behind(call) : call;
        Breach? breach = Check(call, own);
        cursor.Failures?.NoteStep(cursor.World, place, member);
        cursor.Observe(site, breach, chip.State);
        foreach (Value? argument in arguments)
        {
            escapes.Release(argument is Reference given && given.Target == place ? null : argument);
        }

        if (breach is { Rule.IsEnforced: true })
        {
            cursor.World = cursor.World with { HasFailed = true };
            if (Mended(chip, breach, site) is not { } mended)
            {
                cursor.World = cursor.World.WithChip(place, null);
                return null;
            }

            chip = mended;
        }

        // Steps can do by hand whatever an operation does.
        History before = chip.History;
        if (call.Deed?.Effect == Effect.Initializes && part.StartsLocked && StartUp.Holds(site, scope.Routine))
        {
            before = before with { IsLocked = true };
        }

        History after = call.Deed?.After(before) ?? History.Unknown;
        if (breach?.LastsIn is not null)
        {
            // A loop's later rounds must meet the fault too, or it would not hold on every path.
            after = after with { IsNew = before.IsNew, IsLocked = before.IsLocked };
        }

        chip = Moved(chip, own, breach).With(after);
        cursor.World = cursor.World.WithChip(place, chip);
        if (call.Deed is not { } deed)
        {
            return site.TargetMethod.ReturnsVoid ? null : replies.Answer(site, place, chip);
        }

        cursor.Failures?.NoteDeed(cursor.World, call, chip);
        return deed.Effect == Effect.AsksIfBad ? AnswerIfBad(deed, place, chip) : null;
    }

    /// <summary>Checks a call that needs no chip: an address's constructor, a command's builder, or a register's field.</summary>
    public Address? Build(IOperation site, Member member, Value?[] arguments)
    {
        Breach? breach = FlowRule.Firmest(new FlowCall(site, member, arguments, Place.Nameless, Chip.Unknown(member.Driver)));
        cursor.Observe(site, breach);
        if (breach is { Rule.IsEnforced: true })
        {
            cursor.World = cursor.World with { HasFailed = true };
            return null;
        }

        return member.IsAddressConstructor ? Addresses.Of(arguments) : null;
    }

    /// <summary>The chip as it would have been had the mistake been mended, or null if there is no telling what was meant.</summary>
    private static Chip? Mended(Chip chip, Breach breach, IOperation call)
    {
        Rule? rule = breach.Detail is null ? breach.Rule : null;
        for (int tries = 0; tries < 2 && rule is not null && chip.Driver.FixOf(rule) is { } fix; tries++)
        {
            chip = chip.After(fix, call);
            if (!breach.Member.IsRefused(chip.State))
            {
                return chip;
            }

            rule = breach.Member.Broken(chip.State)!.Rule;
        }

        return rule is null ? chip : null;
    }

    /// <summary>The chip after the call that its driver gets. Where that is not known, neither is its state.</summary>
    private static Chip Moved(Chip chip, FlowCall? own, Breach? breach)
    {
        if (own is not var (site, step, arguments, _, _))
        {
            return Chip.Unknown(chip.Driver);
        }

        chip = chip.After(step, site);
        return breach is { Rule.IsEnforced: true, Detail: not null }
            ? chip.AddressedBy(site, null, null)
            : Addresses.After(chip, step, arguments, site);
    }

    /// <summary>A call through an interface gives no error, since the driver behind it may be a subclass with its own members.</summary>
    private static Breach? Check(in FlowCall call, FlowCall? own) =>
        call.Member.Driver.IsAnyPart && own is { } behind && FlowRule.Firmest(behind) is { Rule.IsEnforced: true } refused
            ? refused with { IsPresumed = true, IsThroughInterface = true }
            : FlowRule.Firmest(call);

    private Chip ChipAt(Place place, Driver part, Chip? owned)
    {
        Chip? known = cursor.World.Chips[place] ?? owned;
        return known?.Driver == part ? known : Chip.Unknown(part).With(known?.History ?? History.Unknown);
    }

    /// <summary>Where the answer decides a branch or is returned, it is given both ways, and one world knows of a bad block.</summary>
    private Number? AnswerIfBad(Deed deed, Place place, Chip chip)
    {
        if (deed.Site.Parent is not null || place == Place.Nameless || deed.TroubleOf(FactKind.FoundBad) is not { } bad)
        {
            return null;
        }

        if (chip.History.Trouble is { Kind: FactKind.FoundBad or FactKind.MarkedBad } known && known.Page.IsInSameBlock(bad.Page))
        {
            return Number.Of(true);
        }

        bool isBad = cursor.Choose(2) == 0;
        cursor.World = cursor.Diverge(cursor.World).WithChip(place, isBad ? chip.With(chip.History with { Trouble = bad }) : chip);
        return Number.Of(isBad);
    }
}
