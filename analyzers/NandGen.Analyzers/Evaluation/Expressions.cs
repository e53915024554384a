using Microsoft.CodeAnalysis.FlowAnalysis;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>Hands each kind of expression to the part that evaluates it. Parts that meet an inner expression come back here.</summary>
internal sealed class Expressions
{
    private readonly Scope _scope;
    private readonly Cursor _cursor;
    private readonly Reads _reads;
    private readonly Patterns _patterns;

    public Expressions(Scope scope, Cursor cursor, ISummaries summaries)
    {
        (_scope, _cursor) = (scope, cursor);
        Variables = new Variables(scope, cursor);
        Escapes = new Escapes(scope, cursor, Variables);
        Replies = new Replies(scope, cursor, Escapes);
        Operators = new Operators(scope, cursor, this);
        Assignments = new Assignments(scope, cursor, this);
        var steps = new Steps(scope, cursor, Escapes, Replies, new Deeds(Variables));
        Calls = new Calls(scope, cursor, this, steps, new Helpers(scope, cursor, Variables, Escapes, summaries));
        _reads = new Reads(scope, this, new ReadOnlyValues(scope, summaries));
        _patterns = new Patterns(scope, this);
    }

    public Variables Variables { get; }

    public Escapes Escapes { get; }

    public Replies Replies { get; }

    public Operators Operators { get; }

    public Assignments Assignments { get; }

    public Calls Calls { get; }

    public Value? Evaluate(IOperation operation)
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
                return Variables.ReadVariable(((ILocalReferenceOperation)operation).Local, operation.Type);
            case OperationKind.ParameterReference:
                return Variables.ReadVariable(((IParameterReferenceOperation)operation).Parameter, operation.Type);
            case OperationKind.InstanceReference:
                return Variables.This;
            case OperationKind.FlowCaptureReference:
                return Variables.Read(_scope.Routine.Conditions.Temporary(((IFlowCaptureReferenceOperation)operation).Id));
        }

        TooComplexException.ThrowIfStackIsLow();
        return operation.Kind switch
        {
            OperationKind.Invocation => Calls.Invoke((IInvocationOperation)operation),
            OperationKind.Conversion => Operators.Convert((IConversionOperation)operation),
            OperationKind.FieldReference or OperationKind.PropertyReference or OperationKind.EventReference =>
                _reads.ReadMember((IMemberReferenceOperation)operation),
            OperationKind.ArrayElementReference => _reads.ReadElement((IArrayElementReferenceOperation)operation),
            OperationKind.ObjectCreation => Calls.Create((IObjectCreationOperation)operation),
            OperationKind.FlowCapture => Assignments.Capture((IFlowCaptureOperation)operation),
            OperationKind.SimpleAssignment => Assignments.Assign((ISimpleAssignmentOperation)operation),
            OperationKind.CompoundAssignment => Assignments.Assign((ICompoundAssignmentOperation)operation),
            OperationKind.Increment or OperationKind.Decrement => Assignments.Count((IIncrementOrDecrementOperation)operation),
            OperationKind.DeconstructionAssignment => Assignments.Deconstruct((IDeconstructionAssignmentOperation)operation),
            OperationKind.Binary => Operators.Combine((IBinaryOperation)operation),
            OperationKind.Unary => Operators.Negate((IUnaryOperation)operation),
            OperationKind.IsPattern =>
                _patterns.Match(Evaluate(((IIsPatternOperation)operation).Value), ((IIsPatternOperation)operation).Pattern),
            OperationKind.IsNull => IsNotNull(((IIsNullOperation)operation).Operand) ? Number.Of(false) : null,
            OperationKind.DelegateCreation => Calls.MakeDelegate((IDelegateCreationOperation)operation),
            OperationKind.Await => Calls.Await((IAwaitOperation)operation),
            _ => EvaluateOther(operation),
        };
    }

    private bool IsNotNull(IOperation operand) =>
        Operators.IsNotNull(Evaluate(operand))
            || _scope.Resolve(operand).WithoutConversions() is IObjectCreationOperation { Type.IsReferenceType: true };

    /// <summary>Whatever takes part in an expression that is not understood goes out of sight.</summary>
    private Value? EvaluateOther(IOperation operation)
    {
        Value? first = null;
        bool isFirst = true;
        foreach (IOperation child in operation.ChildOperations)
        {
            Value? value = Evaluate(child);
            Escapes.Release(value);
            (first, isFirst) = (isFirst ? value : first, false);
        }

        // While an iterator is paused, whoever enumerates it may use the driver.
        if (operation.Kind is OperationKind.DynamicInvocation or OperationKind.FunctionPointerInvocation or OperationKind.YieldReturn)
        {
            _cursor.World = _cursor.World.ForgetShared();
        }

        return Sizes.OfCreation(operation, first) ?? Sizes.OfIndexer(operation, first);
    }
}
