using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>The first thing done with a new driver is a whole operation other than <c>Initialize</c>.</summary>
internal sealed class UseBeforeInitialize : FlowRule
{
    private static readonly Rule Rule = Unguarded(
        "not-initialized", "nothing has waited out the chip's power-up, reset it or set its modes", "call Initialize first", "Initialize");

    protected override Breach? Check(in FlowCall call) =>
        call.Chip.History.IsNew && call.Deed is { Effect: not (Effect.Initializes or Effect.SetsPin) }
            ? new Breach(Rule, call.Member) { Descriptor = Descriptors.Uninitialized, LastsIn = call.Place }
            : null;
}
