namespace NandGen.Analyzers.Usage;

/// <summary>Compares the accesses of code that runs side by side, and reports the first two that collide.</summary>
internal sealed class Collisions(Findings findings)
{
    /// <summary>The accesses of another round of the same code, which has its own of all that the code makes or declares.</summary>
    public static IEnumerable<Access> Repeated(Access[] work, IOperation code) => work
        .Where(access => !IsMadeIn(access.Shared, code))
        .Select(access => access with { Locks = [.. access.Locks.Where(each => !IsMadeIn(each, code) || each.Key is ISymbol)] });

    public void Compare(Access[] work, string name, IEnumerable<Access> rivals)
    {
        foreach (Access rival in work.Length == 0 ? [] : rivals)
        {
            if (Array.Find(work, rival.Collides) is { } access)
            {
                // The one that lacks the lock is the one to mend.
                bool blamesRival = rival.Locks.Length < access.Locks.Length || (access.TakesTurns && !rival.TakesTurns);
                (Access blamed, Access other) = blamesRival ? (rival, access) : (access, rival);
                Report(blamed, name, other);
                return;
            }
        }
    }

    private static bool IsMadeIn(Thing? thing, IOperation code)
    {
        SyntaxNode? place = thing?.Key as SyntaxNode ?? (thing?.Key as ISymbol)?.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax();
        return thing is not null && (code.Syntax.Contains(place) || IsMadeIn(thing.Within, code));
    }

    private void Report(Access blamed, string name, Access other)
    {
        var at = new Expr(blamed.Call.Code, null);
        var cause = new Expr(other.Call.Code, null);
        string rival = at.Code == cause.Code ? "itself" : $"{cause.Code.Symbol()!.Name} ({Findings.Line(cause, at)})";
        string message = $"{at.Code.Symbol()!.Name} is wrong: {name} lets it run beside {rival}, and {blamed.Fault}; "
            + "hold the same lock around both [used-side-by-side]";
        findings.Add(new Misuse(UsageDescriptors.Race, at, message) { Cause = cause });
    }
}
