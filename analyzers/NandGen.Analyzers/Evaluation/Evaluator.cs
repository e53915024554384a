using Microsoft.CodeAnalysis.FlowAnalysis;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Flow;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>
/// Runs a routine's statements, one world at a time. Where a statement can go several ways, as a status read can,
/// it is run again for each way.
/// </summary>
/// <param name="index">The compilation's code.</param>
/// <param name="routine">The routine.</param>
/// <param name="isCalled">Whether it is run on behalf of a caller.</param>
/// <param name="cancellation">Stops the analysis.</param>
internal sealed partial class Evaluator(CodeIndex index, Routine routine, bool isCalled, CancellationToken cancellation)
{
    private const int MostWaysThroughAStatement = 256;
    private const int MostRunsPerBlock = 20_000;

    private readonly DriverTypes _types = index.Types;
    private readonly List<(int Taken, int Count)> _choices = [];
    private readonly List<(World World, Value? Value)> _outcomes = [];
    private List<Observation> _observed = [];
    private Failures? _failures;
    private World _world = World.Unknown;
    private long _runs;
    private int _nextChoice;
    private bool _isInFinally;
    private bool _hasOtherStates;
    private bool _hasEnded;
    private bool _hasBreach;

    /// <summary>Whether the worlds that reach the running statement differ in the state of a chip.</summary>
    private bool _hasSeveralStates;

    public WorldSet Suspensions { get; } = new();

    public bool HasGuessed { get; private set; }

    public void BeginBlock(List<Observation> observed, Failures? failures, bool isInFinally, bool hasOtherStates)
    {
        cancellation.ThrowIfCancellationRequested();
        _observed = observed;
        _failures = failures;
        _isInFinally = isInFinally;
        _hasOtherStates = hasOtherStates;
    }

    /// <summary>Runs a statement, or an expression whose value goes to <paramref name="result"/>. It may reuse the list.</summary>
    public List<World> Execute(IOperation operation, List<World> worlds, Place? result = null)
    {
        Run(operation, worlds);
        worlds.Clear();
        foreach ((World world, Value? value) in _outcomes)
        {
            worlds.Add(result is null ? world : world.WithValue(result, value));
        }

        return WorldSet.Merge(worlds);
    }

    private void Run(IOperation operation, List<World> worlds)
    {
        int observedBefore = _observed.Count;
        _outcomes.Clear();
        _hasBreach = false;
        _hasSeveralStates = _hasOtherStates || WorldSet.DifferInState(worlds);
        foreach (World world in worlds)
        {
            _failures?.Others.Add(world);
            int ways = 0;
            do
            {
                if (++ways > MostWaysThroughAStatement || ++_runs > (long)MostRunsPerBlock * routine.Graph!.Blocks.Length + 1_000_000)
                {
                    throw new TooComplexException();
                }

                (_world, _nextChoice, _hasEnded) = (world, 0, false);
                Value? value = Evaluate(operation);
                if (!_hasEnded)
                {
                    _outcomes.Add((_world, value));
                }
            }
            while (AdvanceChoices());
        }

        // A finally is run apart for each way into it, so a call there may yet turn out wrong.
        if (!_hasBreach && !_isInFinally)
        {
            _observed.RemoveRange(observedBefore, _observed.Count - observedBefore);
        }
    }

    /// <summary>Picks one of several ways on. Later runs of the statement pick the others.</summary>
    private int Choose(int count)
    {
        if (count == 1)
        {
            return 0;
        }

        if (_nextChoice == _choices.Count)
        {
            _choices.Add((0, count));
        }

        return _choices[_nextChoice++].Taken;
    }

    private bool AdvanceChoices()
    {
        while (_choices.Count > 0 && _choices[^1].Taken + 1 == _choices[^1].Count)
        {
            _choices.RemoveAt(_choices.Count - 1);
        }

        if (_choices.Count > 0)
        {
            _choices[^1] = (_choices[^1].Taken + 1, _choices[^1].Count);
        }

        return _choices.Count > 0;
    }

    private void Observe(IOperation site, Breach? breach, ulong state = 0)
    {
        if (!_hasEnded)
        {
            breach = breach?.Rule.Kind == "unchecked" && IsAReplyKeptPast(site) ? null : breach;
            bool isDoubtful = _world.IsDoubtful || (_world.HasSkippedLoop && breach?.Rule.Kind is "not-open" or "no-source" or "no-output");
            _observed.Add(new Observation(site, breach, state, isDoubtful, _world.HasFailed));
            _hasBreach |= breach is not null;
        }
    }

    private Value? Evaluate(IOperation operation)
    {
        if (operation.ConstantValue is { HasValue: true } constant)
        {
            return Number.OfConstant(constant.Value);
        }

        switch (operation.Kind)
        {
            case OperationKind.ExpressionStatement:
                Evaluate(((IExpressionStatementOperation)operation).Operation);
                return null;
            case OperationKind.LocalReference:
                return ReadVariable(((ILocalReferenceOperation)operation).Local, operation.Type);
            case OperationKind.ParameterReference:
                return ReadVariable(((IParameterReferenceOperation)operation).Parameter, operation.Type);
            case OperationKind.InstanceReference:
                return This;
            case OperationKind.FlowCaptureReference:
                return Read(routine.Conditions.Temporary(((IFlowCaptureReferenceOperation)operation).Id));
        }

        TooComplexException.ThrowIfStackIsLow();
        return operation.Kind switch
        {
            OperationKind.Invocation => Invoke((IInvocationOperation)operation),
            OperationKind.Conversion => Convert((IConversionOperation)operation),
            OperationKind.FieldReference or OperationKind.PropertyReference => ReadMember((IMemberReferenceOperation)operation),
            OperationKind.ArrayElementReference => ReadElement((IArrayElementReferenceOperation)operation),
            OperationKind.ObjectCreation => Create((IObjectCreationOperation)operation),
            OperationKind.FlowCapture => Capture((IFlowCaptureOperation)operation),
            OperationKind.SimpleAssignment => Assign((ISimpleAssignmentOperation)operation),
            OperationKind.CompoundAssignment => Assign((ICompoundAssignmentOperation)operation),
            OperationKind.Increment or OperationKind.Decrement => Count((IIncrementOrDecrementOperation)operation),
            OperationKind.DeconstructionAssignment => Deconstruct((IDeconstructionAssignmentOperation)operation),
            OperationKind.Binary => Combine((IBinaryOperation)operation),
            OperationKind.Unary => Negate((IUnaryOperation)operation),
            OperationKind.IsPattern => Match(Evaluate(((IIsPatternOperation)operation).Value), ((IIsPatternOperation)operation).Pattern),
            OperationKind.IsNull => IsNotNull(Evaluate(((IIsNullOperation)operation).Operand)) ? Number.Of(false) : null,
            OperationKind.DelegateCreation => MakeDelegate((IDelegateCreationOperation)operation),
            OperationKind.Await => Await((IAwaitOperation)operation),
            _ => EvaluateOther(operation),
        };
    }

    /// <summary>Whatever takes part in an expression that is not understood goes out of sight.</summary>
    private Sized? EvaluateOther(IOperation operation)
    {
        Value? first = null;
        bool isFirst = true;
        foreach (IOperation child in operation.ChildOperations)
        {
            Value? value = Evaluate(child);
            Release(value);
            (first, isFirst) = (isFirst ? value : first, false);
        }

        if (operation.Kind is OperationKind.DynamicInvocation or OperationKind.FunctionPointerInvocation)
        {
            _world = _world.ForgetShared();
        }

        return Sizes.OfCreation(operation, first) ?? Sizes.OfIndexer(operation, first);
    }

    /// <summary>Notes that a value has gone where the analyzer cannot follow it.</summary>
    private void Release(Value? value)
    {
        switch (value)
        {
            case Reference reference:
                _world = _world.Expose(reference.Target, Exposure.Escaped);
                Disturb(reference);
                break;
            case Reply reply:
                Blur(reply);
                break;
            case Number { Witness: { } reply }:
                Blur(reply);
                break;
        }
    }

    /// <summary>Notes that unseen code may have used an object.</summary>
    private void Disturb(Reference reference)
    {
        Place target = reference.Target;
        _world = _world.Chips[target] is { } chip ? _world.ForgetAliases(target, chip.Driver).Forget(target)
            : target.Origin == Origin.Created ? _world.Forget(target).ForgetEscaped()
            : _world.ForgetShared();
    }
}
