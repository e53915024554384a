using Microsoft.CodeAnalysis.FlowAnalysis;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Code;

/// <summary>The code of one member, with its lambdas and local functions. Making one only skims it; graphs are built on demand.</summary>
internal sealed class Body
{
    private readonly CodeIndex _index;
    private readonly IOperation _root;
    private readonly Dictionary<ISymbol, Routine> _nested = new(SymbolEqualityComparer.Default);
    private Dictionary<ISymbol, Variable>? _variables;
    private volatile bool _hasGraphs;

    public Body(CodeIndex index, IOperation root)
    {
        _index = index;
        _root = root;
        Main = new Routine(this, root, null);
        Skim(root, Main);
        MayMatter = _nested.Count > 0 || Main.MentionsDriver || Main.Callees.Count > 0;
    }

    public Routine Main { get; }

    public IEnumerable<Routine> Routines => _nested.Count == 0 ? [Main] : _nested.Values.Prepend(Main);

    /// <summary>Whether it names a driver, or has or calls other code of the project that may.</summary>
    public bool MayMatter { get; private set; }

    public bool HasTry { get; private set; }

    public bool HasLock { get; private set; }

    public Dictionary<ISymbol, Variable> Variables => _variables ?? FindVariables();

    public List<Variable> Captured => field ??= _nested.Count == 0 ? [] : [.. Variables.Values.Where(variable => variable.IsCaptured)];

    /// <summary>The <c>if</c> statements whose outcome bears on neither a driver, a variable nor the path taken.</summary>
    public HashSet<SyntaxNode> InertStatements { get; private set; } = [];

    public DriverTypes Types => _index.Types;

    public bool IsScreened => _index.IsScreen;

    public Place This => _index.This;

    /// <summary>The expression that a local is declared with, if nothing else is assigned to it.</summary>
    public IOperation? InitializerOf(ILocalSymbol local) =>
        Variables.TryGetValue(local, out Variable? variable)
        && variable is { Writes: 1, IsUntracked: false, Sources: [{ Parent: IVariableInitializerOperation } only] }
            ? only
            : null;

    /// <summary>Whether a variable or member is assigned within some code.</summary>
    public bool IsWrittenIn(ISymbol symbol, SyntaxNode code) =>
        Variables.TryGetValue(symbol, out Variable? variable) && variable.IsWrittenIn(code.Span);

    public Routine? Nested(IMethodSymbol function) =>
        _nested.TryGetValue(function.OriginalDefinition, out Routine? routine) ? routine : null;

    /// <summary>Builds the flow graphs, once.</summary>
    public void BuildGraphs(CancellationToken cancellation)
    {
        if (_hasGraphs)
        {
            return;
        }

        lock (_nested)
        {
            if (!_hasGraphs)
            {
                FindVariables();
                Attach(Main, CreateGraph(cancellation), cancellation);
                _index.CountGraph();
                _hasGraphs = true;
            }
        }
    }

    private Dictionary<ISymbol, Variable> FindVariables()
    {
        lock (_nested)
        {
            if (_variables is null)
            {
                var finder = new VariableFinder(Types);
                finder.Visit(_root, null);
                InertStatements = finder.InertStatements;
                Volatile.Write(ref _variables, finder.Variables);
            }

            return _variables!;
        }
    }

    private ControlFlowGraph? CreateGraph(CancellationToken cancellation) => _root switch
    {
        IMethodBodyOperation method => ControlFlowGraph.Create(method, cancellation),
        IConstructorBodyOperation constructor => ControlFlowGraph.Create(constructor, cancellation),
        IBlockOperation block => ControlFlowGraph.Create(block, cancellation),
        IFieldInitializerOperation initializer => ControlFlowGraph.Create(initializer, cancellation),
        IPropertyInitializerOperation initializer => ControlFlowGraph.Create(initializer, cancellation),
        _ => null,
    };

    private void Attach(Routine? routine, ControlFlowGraph? graph, CancellationToken cancellation)
    {
        if (routine is null || graph is null)
        {
            return;
        }

        routine.Graph = graph;
        if (_nested.Count == 0)
        {
            return;
        }

        foreach (IMethodSymbol function in graph.LocalFunctions)
        {
            Attach(Nested(function), graph.GetLocalFunctionControlFlowGraph(function, cancellation), cancellation);
        }

        IEnumerable<IOperation> operations = graph.Blocks
            .SelectMany(block => block.Operations.Append(block.BranchValue))
            .SelectMany(statement => statement.DescendantsAndSelf());
        foreach (IFlowAnonymousFunctionOperation lambda in operations.OfType<IFlowAnonymousFunctionOperation>())
        {
            Attach(Nested(lambda.Symbol), graph.GetAnonymousFunctionControlFlowGraph(lambda, cancellation), cancellation);
        }
    }

    private void Skim(IOperation operation, Routine routine)
    {
        switch (operation.Kind)
        {
            case OperationKind.AnonymousFunction:
                IMethodSymbol lambda = ((IAnonymousFunctionOperation)operation).Symbol;
                routine.Callees.Add(lambda);
                routine = _nested[lambda] = new Routine(this, operation, lambda);
                break;
            case OperationKind.LocalFunction:
                IMethodSymbol function = ((ILocalFunctionOperation)operation).Symbol;
                routine = _nested[function] = new Routine(this, operation, function);
                break;
            case OperationKind.Invocation:
                var call = (IInvocationOperation)operation;
                NoteCall(routine, call, call.TargetMethod, call.IsVirtual);
                break;
            case OperationKind.MethodReference:
                var reference = (IMethodReferenceOperation)operation;
                NoteCall(routine, null, reference.Method, reference.IsVirtual);
                break;
            case OperationKind.ObjectCreation:
                NoteCall(routine, operation, ((IObjectCreationOperation)operation).Constructor, isVirtual: false);
                break;
            case OperationKind.PropertyReference:
                NoteProperty(routine, (IPropertyReferenceOperation)operation);
                break;
            case OperationKind.DynamicInvocation or OperationKind.FunctionPointerInvocation:
                routine.CallsUnseen = true;
                break;
            case OperationKind.LocalReference or OperationKind.ParameterReference or OperationKind.FieldReference:
                routine.MentionsDriver = routine.MentionsDriver || Types.OwnerOf(operation.Type) is not null;
                if (operation is not IFieldReferenceOperation field)
                {
                    return;
                }

                routine.UsesStatics |= field.Instance is null && Types.Holds(field.Type);
                break;
            case OperationKind.Lock:
                HasLock = true;
                break;
            case OperationKind.Try:
                HasTry = true;
                break;
            case OperationKind.YieldReturn or OperationKind.YieldBreak:
                routine.IsIterator = true;
                break;
            case OperationKind.Argument:
                Skim(((IArgumentOperation)operation).Value, routine);
                return;
            case OperationKind.NameOf or OperationKind.Literal or OperationKind.InstanceReference:
                return;
        }

        TooComplexException.ThrowIfStackIsLow();
        foreach (IOperation child in operation.ChildOperations)
        {
            Skim(child, routine);
        }
    }

    private void NoteProperty(Routine routine, IPropertyReferenceOperation reference)
    {
        routine.MentionsDriver = routine.MentionsDriver || Types.OwnerOf(reference.Type) is not null;
        routine.UsesStatics |= reference.Instance is null && Types.Holds(reference.Type);
        if (!Types.IsNear(reference.Property))
        {
            return;
        }

        routine.ReadsDriver |= Types.OwnerOf(reference.Property.ContainingType) is not null;
        bool isSet = reference.Parent is IAssignmentOperation assignment && assignment.Target == reference;
        if ((isSet ? reference.Property.SetMethod : reference.Property.GetMethod) is { } accessor
            && _index.IsFollowed(accessor, isVirtual: true))
        {
            routine.Callees.Add(accessor.OriginalDefinition);
        }
    }

    private void NoteCall(Routine routine, IOperation? call, IMethodSymbol? method, bool isVirtual)
    {
        if (method is null)
        {
            return;
        }

        // Most calls are of the base library, which can do no more than hand a driver back.
        if (!Types.IsNear(method))
        {
            routine.CallsUnseen |= method.MethodKind == MethodKind.DelegateInvoke;
            routine.MentionsDriver = routine.MentionsDriver || Types.DriverOf(call?.Type ?? method.ReturnType) is not null;
            return;
        }

        Callee callee = _index.CalleeOf(method);
        if (callee.IsPassedOver)
        {
            return;
        }

        if (Types.MemberOf(method) is { } member)
        {
            routine.MentionsDriver = true;
            routine.WritesPages |= member.Operation is { WritesArray: true } or { Effect: Effect.ProgramsOtpPage };
            if (call is not null)
            {
                (member.Link is null || member.Operation is { Steps.Length: > 0 } ? routine.DriverCalls : routine.LinkCalls).Add(call);
            }
        }
        else if (Types.MadeAsNewBy(method) is not null)
        {
            routine.MentionsDriver = true;
        }
        else if (callee.IsFollowed(isVirtual) || (isVirtual && callee.IsClosed))
        {
            routine.Callees.Add(method.OriginalDefinition);
            routine.CallsUnseen |= Types.IsOwnDevice(method.ContainingType);
        }
        else
        {
            routine.CallsUnseen |= callee.MayUseDrivers;
        }

        routine.MentionsDriver = routine.MentionsDriver
            || Types.DriverOf(method.MethodKind == MethodKind.Constructor ? method.ContainingType : method.ReturnType) is not null;
    }
}
