namespace NandGen.Analyzers.Usage;

/// <summary>Finds the entries of a type that several threads run: endpoints, hosted services, and the methods beside those.</summary>
internal sealed class Callers(Context context, Accesses accesses, Collisions collisions)
{
    public void Check(Entry[] entries, Expr[] endpoints)
    {
        foreach (Expr endpoint in endpoints)
        {
            Access[] work = accesses.In(endpoint);
            collisions.Compare(work, "another request", Collisions.Repeated(work, endpoint.Code));
        }

        Entry[] services = Array.FindAll(entries, entry => entry.IsService && NameOf(entry) == "ExecuteAsync");
        for (int index = 0; index < services.Length; index++)
        {
            Entry service = services[index];
            IEnumerable<Expr> others = services.Take(index).Where(other => !other.Excludes(service)).Select(other => other.Code);
            collisions.Compare(accesses.In(service.Code), "a hosted service", others.Concat(endpoints).SelectMany(accesses.In));
        }

        for (int index = 1; index < endpoints.Length; index++)
        {
            collisions.Compare(accesses.In(endpoints[index]), "another request", endpoints.Take(index).SelectMany(accesses.In));
        }
    }

    /// <summary>Compares a background service's loop with its public methods.</summary>
    public void CheckMethods(Entry[] entries)
    {
        if (entries.Length > 1 && Array.Find(entries, IsBackgroundLoop) is { } loop)
        {
            IEnumerable<Entry> methods = entries.Where(entry => entry.IsCalledWhileRunning(context.Source) && IsPublic(entry));
            collisions.Compare(accesses.In(loop.Code), "the service's loop", methods.SelectMany(method => accesses.In(method.Code)));
        }
    }

    private string? NameOf(Entry entry) => context.Source.MemberOf(entry.Code.Code)?.Name;

    private bool IsPublic(Entry entry) => context.Source.MemberOf(entry.Code.Code)?.DeclaredAccessibility == Accessibility.Public;

    private bool IsBackgroundLoop(Entry entry) => entry is { IsService: false, Code.Code: IMethodBodyOperation code }
        && context.Source.MemberOf(code) is { Name: "ExecuteAsync", IsOverride: true }
        && code.Inside().Any(each => each is IWhileLoopOperation);
}
