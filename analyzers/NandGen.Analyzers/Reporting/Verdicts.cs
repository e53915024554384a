using NandGen.Analyzers.Code;
using NandGen.Analyzers.Protocol;

namespace NandGen.Analyzers.Reporting;

/// <summary>Weighs what the worlds made of each call.</summary>
internal static class Verdicts
{
    public static List<Finding> Reach(List<Observation> observations)
    {
        var findings = new List<Finding>();
        if (!observations.Exists(observation => observation.Breach is not null))
        {
            return findings;
        }

        // A rule that is not enforced leaves the state as it is, and so can be broken again for the same cause.
        var mentioned = new HashSet<(Rule, object)>();
        IEnumerable<IGrouping<IOperation, Observation>> sites = observations.GroupBy(each => each.Site);
        foreach (IGrouping<IOperation, Observation> site in sites.OrderBy(site => site.Key.Syntax.SpanStart))
        {
            if (Weigh([.. site]) is { Breach: var breach } finding
                && !IsMeant(finding)
                && (breach.Rule.IsEnforced || ((object?)breach.LastsIn ?? breach.Cause) is not { } cause
                    || mentioned.Add((breach.Rule, cause))))
            {
                findings.Add(finding);
            }
        }

        return findings;
    }

    /// <summary>A test may make a call to see it refused. Only the rules of a driver's own guard are reported even there.</summary>
    private static bool IsMeant(Finding finding) =>
        finding.Breach is { Rule.IsGuarded: false } or { IsThroughInterface: true } && finding.Site.Syntax.IsAssertedToThrow();

    private static Finding? Weigh(List<Observation> all)
    {
        List<Observation> arriving = all.TrueForAll(each => each.HasFailed) ? all : all.FindAll(each => !each.HasFailed);
        bool isAlwaysRefused = arriving.TrueForAll(each => each.Breach is { Rule.IsEnforced: true, IsPartial: false });
        Breach? breach = (isAlwaysRefused ? arriving : all)
            .Where(each =>
                each.Breach is not null && (!each.IsDoubtful || arriving.TrueForAll(other => IsAsFirm(other.Breach, each.Breach))))
            .Where(each => IsWidespread(each, arriving))
            .OrderBy(each => each.Breach!.Rule.Firmness)
            .ThenBy(each => each.IsDoubtful)
            .Select(each => each.Breach)
            .FirstOrDefault();
        if (breach is null)
        {
            return null;
        }

        breach = arriving.Exists(each => each.Breach is { IsPresumed: true }) ? breach with { IsPresumed = true } : breach;
        IOperation site = all[0].Site;
        string? fix = CertainFix(breach, all) is { } step && CanBeCalledBefore(step, site) ? step : null;
        return new Finding(site, breach, arriving.TrueForAll(each => IsAsFirm(each.Breach, breach)), fix);
    }

    /// <summary>
    /// Whether enough paths break a rule. Most of the analyzer's own need all of them, or all that have been round a loop.
    /// </summary>
    private static bool IsWidespread(Observation seen, List<Observation> arriving) =>
        seen.Breach!.Rule is { IsGuarded: true } or { NeedsOnlyOnePath: true }
        || arriving.TrueForAll(other => other.Breach?.Rule == seen.Breach.Rule || (seen.HasGoneRound && !other.HasGoneRound));

    private static bool IsAsFirm(Breach? breach, Breach other) =>
        breach is { IsPartial: false } && breach.Rule.Firmness <= other.Rule.Firmness;

    private static bool CanBeCalledBefore(string step, IOperation site) =>
        site is IInvocationOperation { Instance: not null } call && !call.TargetMethod.ContainingType.GetMembers(step).IsEmpty;

    private static string? CertainFix(Breach breach, List<Observation> all) =>
        breach is { Inner: null, Rule.IsGuarded: false } ? breach.Rule.Fix
        : breach is { Inner: null, Detail: null, Member.IsStep: true }
        && breach.Member.Driver.FixOf(breach.Rule) is { } fix
        && all.TrueForAll(each => !fix.IsRefused(each.State) && IsOnTheWay(breach, fix.After(each.State)))
            ? fix.Symbol.Name
            : null;

    /// <summary>Whether the call is right in a state, or lacks only another rule's certain remedy.</summary>
    private static bool IsOnTheWay(Breach breach, ulong state) =>
        breach.Member.Broken(state) is not { Rule: { IsEnforced: true } rule } || (rule.Fix is not null && rule.Fix != breach.Rule.Fix);
}
