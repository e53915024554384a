using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Rules;

/// <summary>A call of a driver, with what is known on one path to it.</summary>
/// <param name="Site">The call.</param>
/// <param name="Member">What is called.</param>
/// <param name="Arguments">The arguments' values, in the order of the parameters.</param>
/// <param name="Place">The driver.</param>
/// <param name="Chip">What is known of it before the call.</param>
internal readonly record struct FlowCall(IOperation Site, Member Member, Value?[] Arguments, Place Place, Chip Chip)
{
    /// <summary>What it does, if it is a whole operation.</summary>
    public Deed? Deed { get; init; }

    /// <summary>The driver or view that it is made on.</summary>
    public Reference? Device { get; init; }

    /// <summary>The routine that holds the call, unless that is being run for a caller.</summary>
    public Routine? Entered { get; init; }
}

/// <summary>
/// A rule that needs to know what came before a call. It is asked once for each path, and <c>Verdicts</c> weighs the answers.
/// </summary>
internal abstract class FlowRule
{
    // Among breaches that are equally firm, the first is reported.
    private static readonly FlowRule[] OfSteps =
    [
        new ForbiddenState(), new ArgumentLimits(), new AddressRelations(), new WaitWithoutConfirm(),
    ];

    private static readonly FlowRule[] OfOperations =
    [
        .. OfSteps, new NumberPastSizes(), new BufferIsNoPage(), new UnpairedPlanes(), new MissingOperation(), new ImpossibleLock(),
        new UseBeforeInitialize(), new UseAfterLoss(), new WriteWhileLocked(), new WriteMeetsLock(), new LockUndone(),
        new BadBlockWritten(), new PageProgrammedTwice(), new PagesInFallingOrder(), new PageChangedInPlace(), new ReadWithoutParity(),
        new ReadOfDestroyedData(),
    ];

    public static Breach? Firmest(in FlowCall call)
    {
        Breach? firmest = null;
        foreach (FlowRule rule in call.Deed is null ? OfSteps : OfOperations)
        {
            firmest = firmest is { Rule.IsEnforced: true } ? firmest : Firmer(firmest, rule.Check(call));
        }

        return firmest;
    }

    protected static Breach? Firmer(Breach? first, Breach? second) =>
        first is null || second?.Rule.Firmness < first.Rule.Firmness ? second : first;

    /// <summary>A rule that only the analyzer checks.</summary>
    protected static Rule Unguarded(string name, string fault, string remedy, string? fix = null) =>
        new(name, "", Basis.Implied, fault, remedy, "", fix) { IsGuarded = false };

    /// <summary>A breach of such a rule, which an earlier operation led to.</summary>
    protected static Breach After(Fact? earlier, in FlowCall call, Rule rule, DiagnosticDescriptor descriptor) =>
        new(rule, call.Member) { Descriptor = descriptor, Cause = earlier?.Cause };

    /// <summary>The same with the standing and source that a part's definition gives it; null if it does not hold for the part.</summary>
    protected static Breach? OfPart(Fact? earlier, in FlowCall call, Rule rule, DiagnosticDescriptor descriptor) =>
        call.Chip.Driver.Standing(rule) is { } own ? After(earlier, call, own, descriptor) : null;

    protected abstract Breach? Check(in FlowCall call);
}
