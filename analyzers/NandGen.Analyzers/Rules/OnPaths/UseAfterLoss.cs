using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>A handler of a timeout or of lost contact leads to another operation, with no <c>Initialize</c> between.</summary>
internal sealed class UseAfterLoss : FlowRule
{
    private static readonly Rule Rule = Unguarded(
        "not-initialized-again",
        "the chip timed out or stopped answering, so its state and its modes are unknown",
        "call Initialize first",
        "Initialize") with
    {
        NeedsOnlyOnePath = true,
    };

    protected override Breach? Check(in FlowCall call) =>
        call.Chip.History.Trouble is { Kind: FactKind.Lost } loss
        && call.Deed is { Effect: not (Effect.Initializes or Effect.SetsPin), Operation.Name: not "CheckContact" }
            ? After(loss, call, Rule, Descriptors.Uninitialized)
            : null;
}
