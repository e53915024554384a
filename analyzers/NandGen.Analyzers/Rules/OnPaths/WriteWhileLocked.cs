using NandGen.Analyzers.Code;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>A part that powers up locked is programmed or erased with no unlock since its driver was made.</summary>
internal sealed class WriteWhileLocked : FlowRule
{
    private static readonly Rule Rule = Unguarded(
        "locked-at-power-up",
        "the chip powers up with every block locked, and nothing has unlocked it",
        "call UnlockAll first",
        "UnlockAll");

    private static readonly Rule OfMostParts =
        Rule with { Fault = "most parts on this bus power up with every block locked, and nothing has unlocked this one" };

    protected override Breach? Check(in FlowCall call) =>
        call is { Chip.History.IsLocked: true, Deed: { Operation.WritesArray: true } and not { Effect: Effect.Rewrites, Flag: null } }
        && !call.Site.Expects(WriteMeetsLock.Refusal)
        && OfPart(null, call, call.Chip.Driver.IsAnyPart ? OfMostParts : Rule, Descriptors.Locked) is { } breach
            ? breach with { LastsIn = call.Place }
            : null;
}
