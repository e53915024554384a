using Microsoft.CodeAnalysis.FlowAnalysis;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;

namespace NandGen.Analyzers.Evaluation;

/// <summary>The code that is being run. It stays the same through one analysis of a routine.</summary>
/// <param name="Index">The compilation's code.</param>
/// <param name="Routine">The routine.</param>
/// <param name="Entry">The world that a caller enters it in; null if it is run by itself.</param>
/// <param name="Cancellation">Stops the analysis.</param>
internal sealed record Scope(CodeIndex Index, Routine Routine, World? Entry, CancellationToken Cancellation)
{
    public DriverTypes Types => Index.Types;

    public bool IsCalled => Entry is not null;

    /// <summary>How many initializers of read-only members deep it is. Within one, no helper is followed.</summary>
    public int InitializerDepth { get; init; }

    /// <summary>A variable, if every change of it is seen.</summary>
    public Variable? Tracked(ISymbol symbol) =>
        Routine.Body.Variables.TryGetValue(symbol, out Variable? variable) && !variable.IsUntracked ? variable : null;

    public IOperation Resolve(IOperation target) => target is IFlowCaptureReferenceOperation ? Routine.Conditions.Resolve(target) : target;

    public Reach ReachOf(IMethodSymbol method, bool isVirtual) =>
        InitializerDepth > 0 ? Reach.Lost : Index.Calls.ReachOf(method, isVirtual, Routine.Body, Cancellation);

    public bool IsSeenToBeHarmless(IMethodSymbol method, bool isVirtual) =>
        Index.CalleeOf(method) is var callee
        && (callee.IsPassedOver || (callee.IsFollowed(isVirtual) && ReachOf(method, isVirtual) is { UsesDriver: false, Risk: Risk.None }));
}
