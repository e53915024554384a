using NandGen.Analyzers.Code;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using static System.FormattableString;

namespace NandGen.Analyzers.Rules;

/// <summary>A loop programs one page piece by piece, more often than the part allows between two erases.</summary>
internal sealed class TooManyPrograms : LocalRule
{
    /// <summary>No part in the catalogue allows more.</summary>
    private const int MostOfAnyPart = 8;

    protected override Diagnostic? Check(LocalCall call)
    {
        int allowed = call.Member.Driver.Traits.ProgramsPerPage ?? MostOfAnyPart;
        if (call is not { Operation.Effect: Effect.ProgramsBytes or Effect.ProgramsSectors, Site: IInvocationOperation site }
            || CountedLoop.Around(site, call.Routine.Body).FirstOrDefault() is not { Rounds: { } rounds, Loop: var loop }
            || rounds <= allowed || !PageLoop.IsStatementOf(loop, site)
            || call.Terms.NameOf(site.Instance) is not { } chip || chip.Mentions(loop.Changes)
            || call.Terms.AddressesOf(site) is not [{ Page: { IsKnown: true } page }] || page.Mentions(loop.Changes)
            || PageLoop.MayBeInterrupted(loop, call, page.IsShared))
        {
            return null;
        }

        return Warn(
            Descriptors.ProgrammedTwice,
            site.Syntax,
            Invariant($"{call.Name} is wrong in this loop: one page gets {rounds} programs, where at most {allowed} are allowed; ")
                + "collect the pieces, and program them together [partial-program-limit]");
    }
}
