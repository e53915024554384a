using NandGen.Analyzers.Protocol;

namespace NandGen.Analyzers.Code;

/// <summary>Finds a body's variables and inert statements.</summary>
internal sealed class VariableFinder(DriverTypes types)
{
    public Dictionary<ISymbol, Variable> Variables { get; } = new(SymbolEqualityComparer.Default);

    public HashSet<SyntaxNode> InertStatements { get; } = [];

    /// <summary>Visits an operation, and says whether it bears on a driver, a variable or the path taken.</summary>
    public bool Visit(IOperation operation, IMethodSymbol? function)
    {
        TooComplexException.ThrowIfStackIsLow();
        bool matters = false;
        switch (operation.Kind)
        {
            case OperationKind.AnonymousFunction:
                function = ((IAnonymousFunctionOperation)operation).Symbol;
                break;
            case OperationKind.LocalFunction:
                function = ((ILocalFunctionOperation)operation).Symbol;
                break;
            case OperationKind.LocalReference:
                return Use(((ILocalReferenceOperation)operation).Local, operation, function);
            case OperationKind.ParameterReference:
                return Use(((IParameterReferenceOperation)operation).Parameter, operation, function);
            case OperationKind.FieldReference or OperationKind.PropertyReference when operation.IsWritten():
                Write(Find(((IMemberReferenceOperation)operation).Member.OriginalDefinition), operation);
                matters = true;
                break;
            case OperationKind.VariableDeclarator:
                Declare((IVariableDeclaratorOperation)operation);
                break;
            case OperationKind.Invocation:
                IMethodSymbol method = ((IInvocationOperation)operation).TargetMethod;
                matters = types.IsNear(method);
                break;
            case OperationKind.Branch or OperationKind.Return or OperationKind.Throw or OperationKind.SimpleAssignment:
                matters = true;
                break;
        }

        foreach (IOperation child in operation.ChildOperations)
        {
            matters |= Visit(child, function);
        }

        if (!matters && operation.Kind == OperationKind.Conditional && operation.Type is null)
        {
            InertStatements.Add(operation.Syntax);
        }

        return matters;
    }

    private static bool IsAliased(IOperation reference) => reference.Parent switch
    {
        IAddressOfOperation or ISimpleAssignmentOperation { IsRef: true } or IConditionalOperation { IsRef: true } => true,
        IVariableInitializerOperation { Parent: IVariableDeclaratorOperation declarator } => declarator.Symbol.IsRef,
        _ => false,
    };

    private static void Write(Variable variable, IOperation reference)
    {
        variable.NoteAssignment(reference);
        variable.Place.IsCounter |= reference.Parent is IIncrementOrDecrementOperation;
        if (reference.Parent is IAssignmentOperation assignment)
        {
            variable.Sources.Add(assignment.Value);
        }
    }

    private void Declare(IVariableDeclaratorOperation declarator)
    {
        Variable variable = Find(declarator.Symbol);
        variable.IsUntracked |= declarator.Symbol.IsRef;
        if ((declarator.Initializer?.Value ?? (declarator.Parent as IForEachLoopOperation)?.Collection) is { } source)
        {
            variable.Writes++;
            variable.Sources.Add(source);
        }
    }

    private bool Use(ISymbol symbol, IOperation reference, IMethodSymbol? function)
    {
        bool isWritten = reference.IsWritten();
        Variable variable = Find(symbol);
        bool isCaptured = function is not null && !SymbolEqualityComparer.Default.Equals(symbol.ContainingSymbol, function);
        variable.LastUse = reference;
        variable.IsCaptured |= isCaptured;
        variable.IsUntracked |= (isWritten && (isCaptured || variable.IsFieldLike)) || IsAliased(reference);
        if (isWritten)
        {
            Write(variable, reference);
        }

        return isWritten || types.Holds(reference.Type);
    }

    private Variable Find(ISymbol symbol) =>
        Variables.TryGetValue(symbol, out Variable? variable) ? variable : Variables[symbol] = new Variable(symbol);
}
