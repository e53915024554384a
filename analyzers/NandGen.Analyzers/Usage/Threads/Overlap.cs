namespace NandGen.Analyzers.Usage;

/// <summary>Works out what a launch runs, and what else runs until that is waited for or stopped.</summary>
internal sealed class Overlap(Context context, Accesses accesses)
{
    /// <summary>What runs beside the starter. An asynchronous method does so only from its first <c>await</c> on.</summary>
    public Access[] WorkOf(Launch launch)
    {
        var work = new Expr(launch.Work, null);
        if (launch.Work != launch.Start)
        {
            return accesses.In(context.CodeOf(work));
        }

        return context.HelperOf(work) is { } method ? AfterFirstAwait(method) : accesses.Among([work]);
    }

    public Access[] AfterFirstAwait(Expr method)
    {
        IOperation? first = method.Code.Inside().FirstOrDefault(each => each is IAwaitOperation);
        IOperation? from = first?.Around().LastOrDefault(outer => outer is ILoopOperation) ?? first;
        return accesses.Among(context.Reach(method).SkipWhile(each => each.Code != from));
    }

    /// <summary>The rest of the starter and, if the work outlasts that, the other methods of its type.</summary>
    public IEnumerable<Access> RivalsOf(Launch launch, Lazy<Entry[]> entries)
    {
        IOperation start = launch.Start;
        IOperation? group = start.Taker() is { } taker && taker.Symbol()?.Name is "WhenAll" or "WaitAll" or "WhenAny" ? taker : null;
        IOperation scope = group ?? ScopeOf(start);
        IOperation[] later = [.. scope.Inside().Where(start.LeadsTo)];
        IOperation[] beside = [.. later.TakeWhile(each => !MayEnd(each, launch))];
        IEnumerable<Access> rivals = beside.SelectMany(AccessesAt);
        if (scope != start.Function() || beside.Length < later.Length || !launch.IsLeftRunning || !IsLongLived(launch))
        {
            return rivals;
        }

        return rivals.Concat(entries.Value.Where(entry => RunsMeanwhile(entry, launch)).SelectMany(entry => accesses.In(entry.Code)));
    }

    /// <summary>The code at whose end a <c>using</c> stops the work, or else the whole function.</summary>
    private static IOperation ScopeOf(IOperation start) => start.Local() is { IsUsing: true } || start.Outer().Parent is IUsingOperation
        ? start.Around().FirstOrDefault(outer => outer is IUsingOperation or IBlockOperation) ?? start.Function()
        : start.Function();

    private Access[] AccessesAt(IOperation code)
    {
        var call = new Expr(code, null);
        if (Launch.Of(code, context.Facts) is { } other && other.Work != other.Start)
        {
            return WorkOf(other);
        }

        if (code is not IInvocationOperation { TargetMethod: var method })
        {
            return accesses.In(context.CodeRunBy(call));
        }

        if (method is { Name: "Run", ContainingType.Name: "Task" })
        {
            return accesses.In(context.CodeOf(call.At(code.Argument(0)!)));
        }

        return context.HelperOf(call) is { } helper ? accesses.In(helper) : accesses.Among([call]);
    }

    /// <summary>Whether some code may wait for the work, or stop it.</summary>
    private bool MayEnd(IOperation code, Launch launch)
    {
        if (launch.Handle.Is(code.Symbol()))
        {
            bool setsUp = code.Parent is IInvocationOperation { TargetMethod.Name: "Start" }
                or IPropertyReferenceOperation { Parent: ISimpleAssignmentOperation };
            return !setsUp;
        }

        return code.Waits() && !WaitsForOtherWork(code) && (!launch.IsTimer || code.Blocks());
    }

    /// <summary>Whether a wait is for a delay, for a stream or for other work on the chip.</summary>
    private bool WaitsForOtherWork(IOperation wait)
    {
        IOperation? waited = wait.Inner() is null ? null : context.Tracer.Origin(new Expr(wait, null)).Code;
        ISymbol? member = waited?.Symbol();
        return member is { Name: "Delay" or "Yield" or "WaitForNextTickAsync" or "Run" } || context.Facts.Covers(member)
            || waited?.Receiver()?.Type.DerivesFrom(nameof(Stream)) == true || context.Source.BodyOf(member as IMethodSymbol) is not null;
    }

    private IEnumerable<Expr> CodeOf(Launch launch)
    {
        var work = new Expr(launch.Work, null);
        Expr? code = launch.Work == launch.Start ? context.HelperOf(work) : context.CodeOf(work);
        return code is null ? [] : context.Reach(code);
    }

    /// <summary>Whether work goes on for as long as its object lives: a timer's, or a loop's that waits in each round.</summary>
    private bool IsLongLived(Launch launch) => launch.IsTimer || CodeOf(launch).Any(each => each.Code is IWhileLoopOperation);

    private bool RunsMeanwhile(Entry entry, Launch launch)
    {
        IOperation code = entry.Code.Code;
        if (!entry.IsCalledWhileRunning(context.Source))
        {
            return false;
        }

        bool controlsWork = context.Reach(entry.Code)
            .Any(each => each.Code.Syntax == launch.Start.Syntax || launch.Handle.Is(each.Code.Symbol()));
        return !controlsWork && !CodeOf(launch).Any(each => each.Code.Syntax == code.Syntax);
    }
}
