namespace NandGen.Analyzers.Usage;

/// <summary>A function that is run from outside its type: a public method, a constructor, an initializer, a lambda or a service.</summary>
/// <param name="code">Its code.</param>
/// <param name="sites">Its uses of libraries, with those of its helpers.</param>
internal sealed class Entry(Expr code, Site[] sites)
{
    private static readonly string[] LifeCycleVerbs = ["Start", "Stop", "Dispose", "Init", "Close", "Open", "PowerUp", "Mount"];

    public Expr Code => code;

    public Site[] Sites => sites;

    /// <summary>Whether it is the work of a hosted service that this type registers.</summary>
    public bool IsService => code.Frame is not null;

    /// <summary>Whether it is part of making the object, or the program's services.</summary>
    public bool RunsAtStart => Registration is not null || code.Code is IConstructorBodyOperation or ISymbolInitializerOperation;

    private IOperation? Registration => code.Frame?.Self?.Code ?? Services.RegistrationOf(code.Code);

    /// <summary>Whether it is a method that is called during the object's life, and not to begin or end that.</summary>
    public bool IsCalledWhileRunning(SourceCode source) => !code.Code.IsFunction() && !RunsAtStart && !IsService
        && source.MemberOf(code.Code)?.Name is { } name
        && !Array.Exists(LifeCycleVerbs, verb => name.StartsWith(verb, StringComparison.Ordinal));

    /// <summary>Whether two at the start are alternatives: two constructors, or registrations that are not made together.</summary>
    public bool Excludes(Entry other)
    {
        if (Registration is not { } mine || other.Registration is not { } theirs)
        {
            return code.Code is IConstructorBodyOperation && other.Code.Code is IConstructorBodyOperation;
        }

        return mine.Root() != theirs.Root() || mine.Around().Concat(theirs.Around()).Any(outer => outer.Branches());
    }
}
