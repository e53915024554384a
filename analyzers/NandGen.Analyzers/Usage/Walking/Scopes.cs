using System.Collections.Immutable;

namespace NandGen.Analyzers.Usage;

/// <summary>Walks blocks, <c>using</c> and <c>try</c>, which do something on each way out.</summary>
internal sealed class Scopes(Walker walker, Walk walk, Jumps jumps, Ends ends)
{
    public void Block(Expr at, IBlockOperation block)
    {
        Statements(at, block, 0);
        Leave(block.Locals);
    }

    public void Using(Expr at, IUsingOperation scope)
    {
        Using(at, scope.Resources, () => walker.Visit(at, scope.Body));
        Leave(scope.Locals);
    }

    public void Try(Expr at, ITryOperation attempt)
    {
        int start = jumps.Count;
        PathState? outer = walk.Thrown;
        walk.Thrown = walk.State;
        walker.Visit(at, attempt.Body);
        (PathState? end, PathState? failed) = (walk.State, walk.Thrown);
        foreach (ICatchClauseOperation handler in attempt.Catches)
        {
            walk.State = failed;
            ends.Catch(at.At(handler), attempt.Body);
            walk.Depth++;
            walker.Visit(at, handler.Handler);
            walk.Depth--;
            end = PathState.Join(end, walk.State);
        }

        walk.State = end;
        if (attempt.Finally is { } cleanup)
        {
            Finally(at, cleanup, start);
        }

        walk.Thrown = outer is null ? null : PathState.Join(outer, walk.Thrown);
    }

    private void Finally(Expr at, IOperation cleanup, int start)
    {
        // It is judged by what holds on all the ways into it, since it may test which of them was taken.
        PathState? end = walk.State;
        walk.State = PathState.Join(PathState.Join(walk.Thrown, end), Jumps.Joined(jumps.Since(start)));
        walker.Visit(at, cleanup);
        PathState? unwound = walk.State;
        walk.State = end;
        jumps.OnEachWayOut(start, () => walk.TryHelper(() => walker.Visit(at, cleanup)));
        walk.Thrown = unwound;
    }

    private void Statements(Expr at, IBlockOperation block, int start)
    {
        for (int index = start; index < block.Operations.Length && walk.State is not null; index++)
        {
            if (block.Operations[index] is IUsingDeclarationOperation scope)
            {
                UsingRest(at, scope, block, index + 1);
                return;
            }

            walker.Visit(at, block.Operations[index]);
        }
    }

    private void UsingRest(Expr at, IUsingDeclarationOperation scope, IBlockOperation block, int rest) =>
        Using(at, scope.DeclarationGroup, () => Statements(at, block, rest));

    private void Using(Expr at, IOperation resources, Action body)
    {
        IEnumerable<IOperation> values = resources is IVariableDeclarationGroupOperation group
            ? group.Declarations.SelectMany(declaration => declaration.Declarators)
            : [resources];
        var held = new Stack<Tracked>(values.Select(value => walker.Visit(at, value)).OfType<Tracked>());
        int start = jumps.Count;
        body();
        foreach (Tracked each in held)
        {
            each.IsDisposed = true;
            walk.Thrown = walk.Thrown?.Unwind(each);
            jumps.OnEachWayOut(start, () => ends.Dispose(each, at.At(resources)));
        }
    }

    private void Leave(ImmutableArray<ILocalSymbol> locals)
    {
        walk.State = walk.State?.Leave(locals);
        walk.Thrown = walk.Thrown?.Leave(locals);
    }
}
