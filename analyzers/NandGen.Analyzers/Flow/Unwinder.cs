using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Evaluation;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;

namespace NandGen.Analyzers.Flow;

/// <summary>Routes exceptions by a graph's regions, since the graph has no edges for them.</summary>
internal sealed class Unwinder(Routine routine, Solver solver)
{
    private static readonly Dictionary<IMethodSymbol, WorldSet> NoCalls = new(SymbolEqualityComparer.Default);

    private enum Catches
    {
        No,
        Doubtfully,
        Sometimes,
        Always,
    }

    public bool IsInTry(BasicBlock block) => TriesAround(block).Length > 0;

    public Failures FailuresOf(BasicBlock block, List<World> entry)
    {
        var failures = new Failures(routine.Body.Types, exception => HandlerOf(block, exception) is not null, ExpectsOnlyChips(block))
        {
            NotesAll = !routine.Body.IsScreened,
        };
        bool canFail = !block.Operations.IsEmpty || block.BranchValue is not null;
        if (!failures.NotesAll && canFail && TriesAround(block)[0].FirstBlockOrdinal == block.Ordinal)
        {
            failures.Others.Add(entry);
        }

        return failures;
    }

    /// <summary>Whether a <c>finally</c> is one statement that can change nothing which is followed.</summary>
    public bool IsIdle(ControlFlowRegion last) => last.FirstBlockOrdinal == last.LastBlockOrdinal
        && routine.Graph!.Blocks[last.FirstBlockOrdinal] is { Operations: [var only], BranchValue: null } && IsIdle(only);

    /// <summary>Follows a <c>throw</c> statement.</summary>
    public void Throw(BasicBlock block, List<World> worlds)
    {
        IOperation? thrown = block.BranchValue is IConversionOperation conversion ? conversion.Operand : block.BranchValue;
        Unwind(block, worlds, isExplicit: true, handled =>
        {
            if (thrown is not IObjectCreationOperation)
            {
                return Catches.Doubtfully;
            }

            return Derives(thrown.Type, handled) ? Catches.Always : Catches.No;
        });
    }

    /// <summary>Follows what a block's calls may throw.</summary>
    public void Raise(BasicBlock block, Failures failures)
    {
        DriverTypes types = routine.Body.Types;
        if (failures.Timeouts.Worlds.Count > 0)
        {
            Unwind(block, failures.Timeouts.Worlds, isExplicit: false, handled =>
                Derives(types.TimeoutException, handled) ? Catches.Always : Catches.No);
        }

        foreach (KeyValuePair<IMethodSymbol, WorldSet> call in failures.Calls ?? NoCalls)
        {
            Unwind(block, call.Value.Worlds, isExplicit: false, handled =>
                !types.IsInRuntime(handled) && IsLikelyToThrow(call.Key, handled) ? Catches.Sometimes : Catches.Doubtfully);
        }

        foreach ((ITypeSymbol exception, World world) in failures.Troubles)
        {
            Deliver(block, world, HandlerOf(block, exception)!);
        }

        Unwind(block, failures.Others.Worlds, isExplicit: false, _ => Catches.Doubtfully);
    }

    /// <summary>Whether a handler is plainly meant for a method: it takes everything, or the two belong together.</summary>
    private static bool IsLikelyToThrow(IMethodSymbol method, ITypeSymbol handled) =>
        handled.BaseType?.BaseType is null
        || (handled.Name.EndsWith("CanceledException", StringComparison.Ordinal)
            ? method.ObservesCancellation()
            : method.ContainingNamespace?.ToDisplayString() == handled.ContainingNamespace?.ToDisplayString());

    private static List<World> Caught(List<World> worlds, bool isDoubtful) =>
        worlds.ConvertAll(world => (world.HasFailed ? world with { HasFailed = false } : world).WithDoubt(world.IsDoubtful || isDoubtful));

    private static bool Derives(ITypeSymbol? type, ITypeSymbol ancestor) =>
        type is not null && (SymbolEqualityComparer.Default.Equals(type, ancestor) || Derives(type.BaseType, ancestor));

    /// <summary>The first handler that takes a chip's failure, if it is plainly meant for that failure.</summary>
    private ControlFlowRegion? HandlerOf(BasicBlock block, ITypeSymbol exception)
    {
        foreach (ControlFlowRegion statement in TriesAround(block))
        {
            foreach (ControlFlowRegion handler in statement.NestedRegions)
            {
                if (handler.ExceptionType is { } handled && Derives(exception, handled))
                {
                    return SymbolEqualityComparer.Default.Equals(exception, handled) || IsMeantFor(handler, exception) ? handler : null;
                }
            }
        }

        return null;
    }

    /// <summary>
    /// Whether a handler of many exceptions treats one like the rest, and its filter names it. With no filter only a failed program
    /// counts, since no cause at all lets a page be programmed again.
    /// </summary>
    private bool IsMeantFor(ControlFlowRegion handler, ITypeSymbol exception)
    {
        CatchClauseSyntax? clause = OperationsIn(handler).FirstOrDefault()?.Syntax.FirstAncestorOrSelf<CatchClauseSyntax>();
        if (clause?.Block.DescendantTokens().Any(token => token.Kind() is SyntaxKind.IsKeyword or SyntaxKind.SwitchKeyword) == true)
        {
            return false;
        }

        string[] filter = [.. clause?.Filter?.DescendantTokens().Select(token => token.ValueText) ?? []];
        return filter.Length == 0
            ? SymbolEqualityComparer.Default.Equals(exception, routine.Body.Types.ProgramException)
            : filter.Contains(exception.Name) && !filter.Contains("not") && !filter.Contains("!");
    }

    /// <summary>Whether every handler around a block is for one of the runtime's exceptions, and so meant for no other call.</summary>
    private bool ExpectsOnlyChips(BasicBlock block)
    {
        foreach (ControlFlowRegion statement in TriesAround(block))
        {
            foreach (ControlFlowRegion handler in statement.NestedRegions)
            {
                if (handler.ExceptionType is { } handled && !routine.Body.Types.IsInRuntime(handled))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private void Deliver(BasicBlock block, World world, ControlFlowRegion handler)
    {
        List<World> worlds = [world];
        foreach (ControlFlowRegion statement in TriesAround(block).TakeWhile(statement => statement != handler.EnclosingRegion))
        {
            worlds = statement.Kind == ControlFlowRegionKind.TryAndFinally ? solver.RunFinally(statement.NestedRegions[1], worlds) : worlds;
        }

        solver.Enter(handler.FirstBlockOrdinal, worlds, widen: false);
    }

    /// <summary>Whether an operation does no more than call an object of the base library, as a semaphore's release does.</summary>
    private bool IsIdle(IOperation statement) =>
        statement is IExpressionStatementOperation { Operation: IInvocationOperation { Arguments.IsEmpty: true, Instance: { } gate } call }
        && gate is IFieldReferenceOperation { Instance: null or IInstanceReferenceOperation, Type.TypeKind: TypeKind.Class }
        && !routine.Body.Types.IsNear(call.TargetMethod) && !routine.Body.Types.Holds(gate.Type);

    private IEnumerable<IOperation> OperationsIn(ControlFlowRegion region) =>
        Enumerable.Range(region.FirstBlockOrdinal, region.LastBlockOrdinal + 1 - region.FirstBlockOrdinal)
            .Select(ordinal => routine.Graph!.Blocks[ordinal])
            .SelectMany(block => block.Operations.Append(block.BranchValue))
            .OfType<IOperation>();

    /// <summary>The statements whose <c>try</c> holds a block, innermost first, as far out as one that can make a difference.</summary>
    private ControlFlowRegion[] TriesAround(BasicBlock block)
    {
        if (routine.Tries.TryGetValue(block.EnclosingRegion, out ControlFlowRegion[]? known))
        {
            return known;
        }

        // A lambda's regions lie within its method's, which are not its own.
        var statements = new List<ControlFlowRegion>();
        for (ControlFlowRegion region = block.EnclosingRegion; region != routine.Graph!.Root; region = region.EnclosingRegion!)
        {
            if (region.Kind == ControlFlowRegionKind.Try)
            {
                statements.Add(region.EnclosingRegion!);
            }
        }

        return routine.Tries[block.EnclosingRegion] = [.. statements.Take(statements.FindLastIndex(MayMeetDriver) + 1)];
    }

    /// <summary>
    /// Whether an exception that reaches a statement can lead to a call of a driver. Most <c>finally</c> blocks have none.
    /// </summary>
    private bool MayMeetDriver(ControlFlowRegion statement) =>
        statement is not { Kind: ControlFlowRegionKind.TryAndFinally, NestedRegions: [_, var last] }
        || OperationsIn(last)
            .SelectMany(operation => operation.DescendantsAndSelf())
            .Select(operation => (operation as IInvocationOperation)?.TargetMethod ?? (operation as IObjectCreationOperation)?.Constructor
                ?? (ISymbol?)(operation as IPropertyReferenceOperation)?.Property)
            .Any(member => member is not null && routine.Body.Types.IsNear(member));

    private void Unwind(BasicBlock block, List<World> worlds, bool isExplicit, Func<ITypeSymbol, Catches> catches)
    {
        foreach (ControlFlowRegion statement in TriesAround(block))
        {
            if (worlds.Count == 0)
            {
                return;
            }

            if (statement.Kind == ControlFlowRegionKind.TryAndFinally)
            {
                // Clean-up code is not blamed for an exception that nothing in the method expects.
                worlds = isExplicit ? worlds : worlds.ConvertAll(world => world with { IsDoubtful = true, HasFailed = true });
                worlds = solver.RunFinally(statement.NestedRegions[1], worlds);
                continue;
            }

            for (int i = 1; i < statement.NestedRegions.Length; i++)
            {
                ControlFlowRegion handler = statement.NestedRegions[i];
                Catches verdict = catches(handler.ExceptionType!);
                bool hasFilter = handler.Kind == ControlFlowRegionKind.FilterAndHandler;
                bool isDoubtful = verdict == Catches.Doubtfully || hasFilter;
                if (verdict != Catches.No)
                {
                    solver.Enter(handler.FirstBlockOrdinal, Caught(worlds, isDoubtful), widen: false);
                }

                if (!hasFilter && (verdict == Catches.Always || handler.ExceptionType!.BaseType?.BaseType is null))
                {
                    return;
                }
            }
        }
    }
}
