using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>Carries a <see cref="PathState"/> through a function's branches, loops, handlers and scopes, and into its helpers.</summary>
internal sealed class Statements
{
    private readonly Walk _walk;
    private readonly Variables _variables;
    private readonly Effects _effects;
    private readonly Duties _duties;
    private readonly Transactions _transactions;

    // The paths that are on their way to a label or out of the function.
    private readonly List<Jump> _jumps = [];

    // What holds wherever the innermost try can throw.
    private PathState? _thrown;
    private int _triesAround;

    private Statements(Context context)
    {
        _walk = new Walk(context);
        _duties = new Duties(_walk);
        _variables = new Variables(_walk, _duties);
        _transactions = new Transactions(_walk);
        _effects = new Effects(_walk, _variables, _duties, _transactions);
    }

    public static void Check(Context context, IOperation function)
    {
        if (context.Source.OutlineOf(function).Jumps)
        {
            return;
        }

        var statements = new Statements(context);
        foreach (Jump exit in statements.Run(new Expr(function, null)))
        {
            statements._walk.State = exit.State;
            statements._duties.CheckExit(exit.From, exit.Value);
        }

        statements._duties.CheckEnd();
        statements._transactions.CheckEnd();
        foreach (Misuse misuse in statements._walk.Misuses)
        {
            context.Findings.Add(misuse);
        }
    }

    /// <summary>Walks a function, and gives its ways out.</summary>
    private Jump[] Run(Expr function)
    {
        int start = _jumps.Count;
        Tracked? value = Children(function);
        Leave(function, null, function.Code is ISymbolInitializerOperation ? value : null);
        return Take(start, _ => true);
    }

    private Tracked? Visit(Expr outer, IOperation? code)
    {
        if (code is null or ILiteralOperation || _walk.State is null)
        {
            return null;
        }

        _walk.CountStep();
        Expr at = outer.At(code);
        switch (code)
        {
            case IBlockOperation block:
                Block(at, block, 0);
                LeaveScope(block.Locals);
                return null;
            case IUsingOperation scope:
                Using(at, scope.Resources, () => Visit(at, scope.Body));
                LeaveScope(scope.Locals);
                return null;
            case ILoopOperation loop:
                Loop(at, loop);
                return null;
            case ITryOperation attempt:
                Try(at, attempt);
                return null;
            case IReturnOperation { Kind: OperationKind.YieldReturn } item:
                _duties.Escape(Visit(at, item.ReturnedValue));
                return null;
            case IReturnOperation exit:
                Leave(at, null, Visit(at, exit.ReturnedValue));
                return null;
            case IBranchOperation branch:
                Leave(at, branch.Target, null);
                return null;
            case IThrowOperation:
                Children(at);
                MayThrow();
                _walk.State = null;
                return null;
            case ILocalFunctionOperation or INameOfOperation:
                return null;
            default:
                return code.Branches() ? Branches(at) : Expression(at);
        }
    }

    private Tracked? Expression(Expr at)
    {
        switch (at.Code)
        {
            case IVariableDeclaratorOperation declarator:
                Tracked? initial = Visit(at, declarator.Initializer?.Value);
                _variables.Declare(declarator.Symbol, initial);
                return initial;
            case ISimpleAssignmentOperation assignment:
                Tracked? owner = Visit(at, assignment.Target.Receiver());
                return _effects.Assign(at.At(assignment.Target), owner, Visit(at, assignment.Value));
            case IConditionalAccessOperation access:
                Visit(at, access.Operation);
                return Visit(at, access.WhenNotNull);
            case IConditionalAccessInstanceOperation:
                return at.Code.Inner() is { } tested ? _variables.Read(at.At(tested)) : null;
            case IAnonymousFunctionOperation or IMethodReferenceOperation:
                return _effects.Capture(at, Visit(at, at.Code.Receiver()));
            case ILocalReferenceOperation or IParameterReferenceOperation or IFieldReferenceOperation:
                return _variables.Read(at);
            case IPropertyReferenceOperation:
                Tracked? holder = Visit(at, at.Code.Receiver());
                return _effects.Property(at, holder) ?? _variables.Read(at);
            case IInvocationOperation or IObjectCreationOperation when at.Code.Inner() is null:
                return Call(at);
            case IArrayInitializerOperation or ITupleOperation or IAnonymousObjectCreationOperation:
            case { Syntax: CollectionExpressionSyntax }:
                foreach (IOperation item in at.Code.ChildOperations)
                {
                    _duties.Escape(Visit(at, item));
                }

                return null;
            default:
                Tracked? value = at.Code.Inner() is { } inner ? Visit(at, inner) : Children(at);
                if (at.Code.Waits())
                {
                    _walk.State = _walk.State?.Clear(Mark.Busy);
                }

                return at.Code.Inner() is not null || at.Code is IVariableDeclarationOperation ? value : null;
        }
    }

    private Tracked? Children(Expr at)
    {
        Tracked? last = null;
        foreach (IOperation child in at.Code.ChildOperations)
        {
            last = Visit(at, child);
        }

        return last;
    }

    private Tracked? Call(Expr call)
    {
        Tracked? receiver = Visit(call, call.Code.Receiver());
        Tracked?[] arguments = new Tracked?[call.Code.Arguments().Length];
        for (int index = 0; index < arguments.Length; index++)
        {
            arguments[index] = Visit(call, call.Code.Arguments()[index].Value);
        }

        if (_walk.State is null)
        {
            return null;
        }

        MayThrow();
        Tracked? result = _effects.HelperToFollow(call, arguments) is { } helper
            ? Follow(call, helper, arguments)
            : _effects.Call(call, receiver, arguments);
        MayThrow();
        Visit(call, (call.Code as IObjectCreationOperation)?.Initializer);
        return result;
    }

    private Tracked? Follow(Expr call, Expr helper, Tracked?[] arguments)
    {
        for (int index = 0; index < arguments.Length; index++)
        {
            _variables.Declare(call.Code.Arguments()[index].Parameter!, arguments[index]);
        }

        Jump[] exits = [];
        Array.ForEach(_walk.TryHelper(() => exits = Run(helper)).Certain, _walk.Report);
        _walk.State = Joined(exits);
        if (exits.Select(exit => exit.Value).Distinct().ToArray() is [var only])
        {
            return only;
        }

        Array.ForEach(exits, exit => _duties.Escape(exit.Value));
        return _effects.Unseen(call);
    }

    private void Block(Expr at, IBlockOperation block, int start)
    {
        for (int index = start; index < block.Operations.Length && _walk.State is not null; index++)
        {
            if (block.Operations[index] is IUsingDeclarationOperation scope)
            {
                int rest = index + 1;
                Using(at.At(scope), scope.DeclarationGroup, () => Block(at, block, rest));
                return;
            }

            Visit(at, block.Operations[index]);
        }
    }

    private void Using(Expr at, IOperation resources, Action body)
    {
        IEnumerable<IOperation> values = resources is IVariableDeclarationGroupOperation group
            ? group.Declarations.SelectMany(declaration => declaration.Declarators)
            : [resources];
        Tracked[] held = [.. values.Select(value => Visit(at, value)).OfType<Tracked>().Reverse()];
        int start = _jumps.Count;
        body();
        foreach (Tracked each in held)
        {
            each.IsDisposed = true;
            _thrown = _thrown?.Unwind(each);
            OnEachWayOut(start, () => _effects.Dispose(each, at.At(resources)));
        }
    }

    private void Try(Expr at, ITryOperation attempt)
    {
        int start = _jumps.Count;
        PathState? outer = _thrown;
        _thrown = _walk.State;
        _triesAround++;
        Visit(at, attempt.Body);
        (PathState? end, PathState? failed) = (_walk.State, _thrown);
        foreach (ICatchClauseOperation handler in attempt.Catches)
        {
            _walk.State = failed;
            _effects.Catch(at.At(handler), attempt.Body);
            end = PathState.Join(end, Branch(at, handler.Handler));
        }

        if (attempt.Finally is { } cleanup)
        {
            // It is judged by what holds on all the ways into it, since it may test which of them was taken.
            _walk.State = _jumps.Skip(start).Select(jump => jump.State).Append(end).Aggregate(_thrown, PathState.Join);
            Visit(at, cleanup);
            PathState? unwound = _walk.State;
            _walk.State = end;
            OnEachWayOut(start, () => _walk.TryHelper(() => Visit(at, cleanup)));
            (end, _thrown) = (_walk.State, unwound);
        }

        _walk.State = end;
        _thrown = --_triesAround == 0 ? null : PathState.Join(outer, _thrown);
    }

    private Tracked? Branches(Expr at)
    {
        IOperation[] parts = [.. at.Code.ChildOperations];
        int start = _jumps.Count;
        _duties.Escape(Visit(at, parts[0]));
        PathState? before = _walk.State;
        bool takesOne = at.Code is IConditionalOperation { WhenFalse: not null } or ISwitchExpressionOperation;
        PathState? after = takesOne ? null : before;
        foreach (IOperation part in parts.Skip(1))
        {
            _walk.State = before;
            after = PathState.Join(after, Branch(at, part));
        }

        ILabelSymbol? exit = (at.Code as ISwitchOperation)?.ExitLabel;
        _walk.State = PathState.Join(after, Joined(Take(start, jump => exit.Is(jump.Target))));
        if (at.Code is ICoalesceAssignmentOperation lazy)
        {
            _variables.Write(at.At(lazy.Target), null);
        }

        return _effects.Unseen(at);
    }

    private PathState? Branch(Expr at, IOperation code)
    {
        _walk.Depth++;
        _duties.Escape(code is ISwitchExpressionArmOperation arm ? Visit(at, arm.Value) : Visit(at, code));
        _walk.Depth--;
        return _walk.State;
    }

    /// <summary>Walks the first two rounds. What lies behind a condition counts only if it is wrong in both.</summary>
    private void Loop(Expr at, ILoopOperation loop)
    {
        foreach (IOperation first in (loop as IForLoopOperation)?.Before ?? Enumerable.Empty<IOperation>())
        {
            Visit(at, first);
        }

        if (loop is IForEachLoopOperation each && Visit(at, each.Collection) is { } items)
        {
            _effects.CheckUse(at.At(each.Collection), "foreach", items);
        }

        int start = _jumps.Count;
        PathState? before = _walk.State;
        Pass one = _walk.Try(() => Round(at, loop));
        PathState? afterOne = _walk.State;
        Pass two = afterOne == before ? one : _walk.Try(() => Round(at, loop));
        Array.ForEach([.. one.Certain, .. two.Certain], _walk.Report);
        foreach (Misuse misuse in one.Conditional.Where(found => afterOne is null || two.Conditional.Any(again => again.At == found.At)))
        {
            _walk.ReportConditional(misuse);
        }

        PathState? last = _walk.State;
        PathState? ends = Joined(Take(start, jump => loop.ExitLabel.Is(jump.Target)));
        _walk.State = ends is null ? null : PathState.Join(ends, IsEndless(loop) ? null : last);
    }

    private void Round(Expr at, ILoopOperation loop)
    {
        IOperation? condition = (loop as IWhileLoopOperation)?.Condition ?? (loop as IForLoopOperation)?.Condition;
        bool testsFirst = loop is not IWhileLoopOperation { ConditionIsTop: false };
        if (testsFirst)
        {
            MayEnd();
        }

        int start = _jumps.Count;
        Visit(at, loop.Body);
        _walk.State = PathState.Join(_walk.State, Joined(Take(start, jump => loop.ContinueLabel.Is(jump.Target))));
        foreach (IOperation step in (loop as IForLoopOperation)?.AtLoopBottom ?? Enumerable.Empty<IOperation>())
        {
            Visit(at, step);
        }

        if (!testsFirst)
        {
            MayEnd();
        }

        void MayEnd()
        {
            Visit(at, condition);
            if (_walk.State is { } state && !IsEndless(loop))
            {
                _jumps.Add(new Jump(at, loop.ExitLabel, state, null));
            }
        }
    }

    private static bool IsEndless(ILoopOperation loop) =>
        loop is IForLoopOperation { Condition: null } or IWhileLoopOperation { Condition.ConstantValue.Value: true };

    private static PathState? Joined(Jump[] jumps) => jumps.Select(jump => jump.State).Aggregate((PathState?)null, PathState.Join);

    private void MayThrow()
    {
        if (_triesAround > 0)
        {
            _thrown = PathState.Join(_thrown, _walk.State);
        }
    }

    private void LeaveScope(ImmutableArray<ILocalSymbol> locals)
    {
        _walk.State = _walk.State?.Without(locals);
        _thrown = _thrown?.Without(locals);
    }

    private void Leave(Expr from, ILabelSymbol? target, Tracked? value)
    {
        if (_walk.State is { } state)
        {
            _jumps.Add(new Jump(from, target, state, value));
            _walk.Exits++;
            _walk.State = null;
        }
    }

    private Jump[] Take(int start, Func<Jump, bool> hasArrived)
    {
        ILookup<bool, Jump> jumps = _jumps.Skip(start).ToLookup(hasArrived);
        _jumps.RemoveRange(start, _jumps.Count - start);
        _jumps.AddRange(jumps[false]);
        return [.. jumps[true]];
    }

    /// <summary>Ends a scope on the path that runs through it, and on each that has jumped out of it.</summary>
    private void OnEachWayOut(int start, Action end)
    {
        PathState? through = _walk.State;
        foreach (Jump jump in Take(start, _ => true))
        {
            _walk.State = jump.State;
            end();
            if (_walk.State is { } state)
            {
                _jumps.Add(jump with { State = state });
            }
        }

        _walk.State = through;
        if (through is not null)
        {
            end();
        }
    }

    /// <summary>A path on its way to a label or, with none, out of the function.</summary>
    private sealed record Jump(Expr From, ILabelSymbol? Target, PathState State, Tracked? Value);
}
