using Microsoft.CodeAnalysis.Diagnostics;

namespace NandGen.Analyzers.Usage;

/// <summary>The code of one type that bears on a library. It is noted as the compiler binds it, so the checks need not search.</summary>
internal sealed class Notes(FactIndex facts, INamedTypeSymbol type)
{
    private readonly object _gate = new();

    /// <summary>The uses of libraries that are checked one by one.</summary>
    public List<IOperation> Uses { get; } = [];

    /// <summary>The other calls of drivers and devices, which matter only beside a volume or another thread.</summary>
    public List<IOperation> PageCalls { get; } = [];

    /// <summary>The calls that register a service or map an endpoint.</summary>
    public List<IInvocationOperation> Registrations { get; } = [];

    /// <summary>The code that sets other code running.</summary>
    public List<IOperation> Launches { get; } = [];

    /// <summary>The code that makes, ends or stops an object. A function that reaches none of it needs no walk.</summary>
    public List<IOperation> Turns { get; } = [];

    /// <summary>The calls of the type's own methods and local functions.</summary>
    public List<IInvocationOperation> OwnCalls { get; } = [];

    public bool UsesLibrary { get; private set; }

    public bool HasServices => Registrations.Count > 0;

    public bool IsController => type.BaseType.DerivesFrom("ControllerBase");

    public bool IsBackgroundService => type.BaseType.DerivesFrom("BackgroundService");

    /// <summary>Whether it does more than call a driver or a device. If not, most of the work is spared.</summary>
    public bool GoesAbovePages { get; private set; }

    public void Take(OperationAnalysisContext context)
    {
        IOperation code = context.Operation;
        ISymbol? member = code.Symbol() ?? (code as IEventAssignmentOperation)?.EventReference.Symbol();
        bool isCovered = facts.Covers(member);
        if (!isCovered && code.Kind == OperationKind.PropertyReference)
        {
            return;
        }

        // A nested type has its own notes.
        if (context.ContainingSymbol.ContainingType.Is(type))
        {
            lock (_gate)
            {
                if (isCovered)
                {
                    TakeUse(code, member!);
                }
                else
                {
                    TakeOther(code, member);
                }
            }
        }
    }

    private void TakeUse(IOperation code, ISymbol member)
    {
        Facts stated = facts.Of(member);
        Facts owner = facts.Of(member.ContainingType);
        bool isAbovePages = stated.Has(Word.View) || owner.Has(Word.Resource) || !owner.Has(Word.Device);
        UsesLibrary = true;
        GoesAbovePages |= isAbovePages;
        bool isSize = code.Kind == OperationKind.PropertyReference && stated.IsEmpty;
        if (!isSize)
        {
            (isAbovePages || stated.Has(Word.Destroys) || stated.Has(Word.Fails) ? Uses : PageCalls).Add(code);
        }

        if (member is not IMethodSymbol method)
        {
            return;
        }

        if (Launch.HoldsChip(method, facts))
        {
            Launches.Add(code);
        }

        bool ends = stated.Has(Word.Commits) || stated.Has(Word.Deletes) || method.IsDisposal();
        bool makes = stated.Has(Word.Owns) || (stated.Has(Word.View) && !stated.Has(Word.Pure)) || IsResource(code.Type);
        if (ends || makes || (isAbovePages && MayBeStopped(code, owner)))
        {
            Turns.Add(code);
        }
    }

    private void TakeOther(IOperation code, ISymbol? member)
    {
        if (member is IMethodSymbol method)
        {
            TakeCall(code, method);
        }
        else if (member is IEventSymbol)
        {
            Launches.Add(code);
        }
        else if (code is IUsingOperation or IUsingDeclarationOperation && DisposesResource(code))
        {
            Turns.Add(code);
        }
    }

    private void TakeCall(IOperation code, IMethodSymbol method)
    {
        if (code is IInvocationOperation call && method.ContainingType.Is(type))
        {
            OwnCalls.Add(call);
        }

        if (IsResource(code.Type))
        {
            Turns.Add(code);
        }

        if (Launch.Forks(method) || (Launch.MayBe(method) && code.Parent is not IAwaitOperation))
        {
            Launches.Add(code);
        }
        else if (code is IInvocationOperation registration && (Services.IsRegistration(method) || Endpoints.IsMapping(method)))
        {
            Registrations.Add(registration);
        }
    }

    private bool IsResource(ITypeSymbol? result) =>
        result is { SpecialType: SpecialType.None } && facts.Of(result.Awaited()).Has(Word.Resource);

    private bool DisposesResource(IOperation scope) => scope.ChildOperations.First() switch
    {
        IVariableDeclarationGroupOperation { Declarations: [{ Declarators: [var first, ..] }, ..] } => IsResource(first.Symbol.Type),
        var value => IsResource(value.Type),
    };

    private bool MayBeStopped(IOperation call, Facts owner) => call.Around().OfType<ITryOperation>()
        .SelectMany(attempt => attempt.Catches)
        .Any(clause => owner.Has(Word.StoppedBy) || facts.Of(clause.ExceptionType).Has(Word.Stops));
}
