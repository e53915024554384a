using NandGen.Analyzers.Flow;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

internal sealed partial class Evaluator
{
    /// <summary>The breach of a prohibition, blamed on the call that set the first of its variables.</summary>
    private static Breach? Forbidden(Member member, ulong state, Place place, Chip? chip) =>
        member.Broken(state) is not { } broken ? null
        : broken.When.Terms is [var first, ..] ? Blamed(new Breach(broken.Rule, member), place, chip, Chip.StateCauses + first.Variable)
        : new Breach(broken.Rule, member);

    private static Breach Blamed(Breach breach, Place place, Chip? chip, int cause) =>
        breach with { Cause = chip?.Causes?[cause], Blame = (place, cause) };

    /// <summary>The chip as it would have been had the mistake been mended, or null if there is no telling what was meant.</summary>
    private static Chip? Mended(Chip chip, Breach breach, IOperation call)
    {
        Rule? rule = breach.Detail is null ? breach.Rule : null;
        for (int tries = 0; tries < 2 && rule is not null && chip.Driver.FixOf(rule) is { } fix; tries++)
        {
            chip = chip.MovedTo(fix.After(chip.State), call);
            if (!breach.Member.IsRefused(chip.State))
            {
                return chip;
            }

            rule = breach.Member.Broken(chip.State)!.Rule;
        }

        return rule is null ? chip : null;
    }

    private Reply? Step(IInvocationOperation call, Member step, Value? receiver, Value?[] arguments)
    {
        Place place = (receiver as Reference)?.Target ?? Place.Nameless;
        _world = _world.ForgetAliases(place, step.Driver);
        Chip chip = _world.Chips[place] ?? Chip.Unknown(step.Driver);
        if (_failures is not null)
        {
            NoteFailures(step, place);
        }

        Breach? breach = Forbidden(step, chip.State, place, chip);
        if (breach is not { Rule.IsEnforced: true } && ValueRules.Check(step, arguments, chip) is { } wrongValue
            && (breach is null || wrongValue.Rule.Basis < breach.Rule.Basis))
        {
            breach = wrongValue.Blame is (_, var cause) ? Blamed(wrongValue, place, chip, cause) : wrongValue;
        }

        Observe(call, breach, chip.State);
        foreach (Value? argument in arguments)
        {
            Release(argument);
        }

        bool isRefused = breach is { Rule.IsEnforced: true };
        if (isRefused)
        {
            _world = _world with { HasFailed = true };
            if (Mended(chip, breach!, call) is not { } mended)
            {
                _world = _world.WithChip(place, null);
                return null;
            }

            chip = mended;
        }

        chip = chip.MovedTo(step.After(chip.State), call);
        chip = isRefused && breach!.Detail is not null ? chip.AddressedBy(call, null, null) : Addresses.After(chip, step, arguments, call);
        _world = _world.WithChip(place, chip);
        return call.TargetMethod.ReturnsVoid ? null : Answer(call, place, chip);
    }

    private void NoteFailures(Member step, Place place)
    {
        _failures!.Others.Add(_world.WithChip(place, null));
        if (step.Driver.IsWait(step))
        {
            _failures.Timeouts.Add(_world);
        }
    }

    /// <summary>Checks a call that needs no chip: an address's constructor, or a command's builder.</summary>
    private Address? Build(IOperation call, Member member, Value?[] arguments)
    {
        Breach? breach = ValueRules.Check(member, arguments, null);
        Observe(call, breach);
        if (breach is { Rule.IsEnforced: true })
        {
            _world = _world with { HasFailed = true };
            return null;
        }

        return member.IsAddressConstructor ? Addresses.Of(arguments) : null;
    }
}
