namespace NandGen.Analyzers.Usage;

/// <summary>Code that sets other code running beside itself: a timer, a thread, or a task that is not awaited on the spot.</summary>
/// <param name="Start">The call, creation or subscription that does so.</param>
/// <param name="Work">The function that it is given, or the call of an asynchronous method.</param>
/// <param name="Name">What a message calls it.</param>
internal sealed record Launch(IOperation Start, IOperation Work, string Name)
{
    private const string Timer = "a timer";

    public bool IsTimer => Name == Timer;

    /// <summary>Whether no local holds the work, and no other code is handed it.</summary>
    public bool IsLeftRunning => Handle is null
        ? Start.Outer().Parent is IExpressionStatementOperation or ISimpleAssignmentOperation or ISymbolInitializerOperation
        : Handle is not ILocalSymbol;

    /// <summary>What can be waited for or stopped: the task, the thread or the timer.</summary>
    public ISymbol? Handle => Start is IEventAssignmentOperation subscription
        ? subscription.EventReference.Receiver()?.Symbol()
        : Start.Local() ?? (Start.Outer().Parent as ISimpleAssignmentOperation)?.Target.Symbol();

    /// <summary>A quick test, which needs no more than the member that is called.</summary>
    public static bool MayBe(IMethodSymbol method) => method.IsAsync || NameOf(method) is not null;

    /// <summary>Whether a method runs its lambdas side by side, and waits for them.</summary>
    public static bool Forks(IMethodSymbol method) => method.ContainingType.Name == "Parallel" || method.Name == "WhenAll";

    /// <summary>Whether a library's method goes on using the chip until its task completes.</summary>
    public static bool HoldsChip(IMethodSymbol method, FactIndex facts) =>
        method.ReturnType.IsTask() && facts.Of(method.ContainingType).Has(Word.OneThread);

    public static Launch? Of(IOperation code, FactIndex facts)
    {
        if (code is IEventAssignmentOperation { Adds: true, EventReference: IEventReferenceOperation { Event.Name: "Elapsed" } } timer)
        {
            return new Launch(code, timer.HandlerValue, Timer);
        }

        if (code is not (IInvocationOperation or IObjectCreationOperation) || code.Symbol() is not IMethodSymbol method
            || code.IsWaitedFor() || (code.Outer().Parent is IReturnOperation && code.Function() is not IAnonymousFunctionOperation))
        {
            return null;
        }

        if (NameOf(method) is { } name)
        {
            bool hasScheduler = method.Parameters.Any(each => each.Type.Name == "TaskScheduler");
            IOperation? work = code.Arguments().FirstOrDefault(each => each.Parameter?.Type.TypeKind == TypeKind.Delegate)?.Value;
            return work is null || hasScheduler ? null : new Launch(code, work, name);
        }

        return (method.IsAsync && method.ReturnType.IsTask()) || HoldsChip(method, facts) ? new Launch(code, code, method.Name) : null;
    }

    private static string? NameOf(IMethodSymbol method) => (method.ContainingType?.Name, method.Name) switch
    {
        ("Timer", WellKnownMemberNames.InstanceConstructorName) or ("TimeProvider", "CreateTimer") => Timer,
        ("Thread", WellKnownMemberNames.InstanceConstructorName) or ("ThreadPool", "QueueUserWorkItem") => "a thread",
        ("Task", "Run") or ("TaskFactory", "StartNew") => "a task",
        _ => null,
    };
}
