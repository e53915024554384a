namespace NandGen.Analyzers.Usage;

/// <summary>Carries a <see cref="PathState"/> through a function, and hands each operation to the part that knows it.</summary>
internal sealed class Walker
{
    private readonly Walk _walk;
    private readonly Duties _duties;
    private readonly Transactions _transactions;
    private readonly Jumps _jumps;
    private readonly Scopes _scopes;
    private readonly Choices _choices;
    private readonly Expressions _expressions;

    private Walker(Context context)
    {
        _walk = new Walk(context);
        _duties = new Duties(_walk);
        _transactions = new Transactions(_walk);
        _jumps = new Jumps(_walk);
        var variables = new Variables(_walk, _duties);
        var ends = new Ends(_walk, variables, _transactions);
        _scopes = new Scopes(this, _walk, _jumps, ends);
        _choices = new Choices(this, _walk, _jumps, _duties, ends);
        _expressions = new Expressions(this, _walk, variables, _duties, new Effects(_walk, variables, _duties, _transactions, ends));
    }

    public static void Check(Context context, IOperation function)
    {
        if (!context.Source.OutlineOf(function).Jumps)
        {
            new Walker(context).Check(new Expr(function, null));
        }
    }

    /// <summary>Walks a function, and gives its ways out.</summary>
    public Jump[] Run(Expr function)
    {
        int start = _jumps.Count;
        Tracked? value = VisitChildren(function, function.Code);
        _jumps.Leave(function, null, function.Code is ISymbolInitializerOperation ? value : null);
        return _jumps.TakeAll(start);
    }

    /// <summary>Walks some code, and gives the object that is its value.</summary>
    /// <param name="outer">Any expression of the same frame.</param>
    /// <param name="code">The code.</param>
    public Tracked? Visit(Expr outer, IOperation? code)
    {
        if (code is null || _walk.State is null || code.ConstantValue.HasValue)
        {
            return null;
        }

        _walk.CountStep();
        switch (code.Kind)
        {
            case OperationKind.Block:
                _scopes.Block(outer, (IBlockOperation)code);
                return null;
            case OperationKind.Using:
                _scopes.Using(outer, (IUsingOperation)code);
                return null;
            case OperationKind.Try:
                _scopes.Try(outer, (ITryOperation)code);
                return null;
            case OperationKind.Loop:
                _choices.Loop(outer.At(code), (ILoopOperation)code);
                return null;
            case OperationKind.YieldReturn:
                _duties.Escape(VisitChildren(outer, code));
                return null;
            case OperationKind.Return or OperationKind.YieldBreak or OperationKind.Branch:
                _jumps.Leave(outer.At(code), (code as IBranchOperation)?.Target, VisitChildren(outer, code));
                return null;
            case OperationKind.Throw:
                VisitChildren(outer, code);
                _walk.MayThrow();
                _walk.State = null;
                return null;
            case OperationKind.LocalFunction:
                return null;
            case OperationKind.Conditional or OperationKind.Switch or OperationKind.SwitchExpression or OperationKind.Coalesce
                or OperationKind.CoalesceAssignment or OperationKind.Binary when code.Branches():
                _choices.Branches(outer, code);
                return _expressions.Chosen(outer.At(code));
            default:
                return _expressions.Evaluate(outer, code);
        }
    }

    public Tracked? VisitChildren(Expr outer, IOperation code)
    {
        Tracked? last = null;
        foreach (IOperation child in code.ChildOperations)
        {
            last = Visit(outer, child);
        }

        return last;
    }

    private void Check(Expr function)
    {
        Jump[] exits = Run(function);
        foreach (Jump exit in exits)
        {
            _walk.State = exit.State;
            _duties.CheckExit(exit.From, exit.Value);
        }

        _duties.CheckEnd();
        _transactions.CheckEnd();
        new SilentUndoing(_walk).Check(exits);
        foreach (Misuse misuse in _walk.Misuses)
        {
            _walk.Context.Findings.Add(misuse);
        }
    }
}
