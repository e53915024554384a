using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>Finds a symbol's code and uses in the project. It looks for names first, and binds only the code that has them.</summary>
internal sealed class SourceCode(Compilation compilation, CancellationToken cancellation)
{
    private readonly Dictionary<SyntaxTree, SemanticModel> _models = [];
    private readonly Dictionary<SyntaxNode, ILookup<string, SimpleNameSyntax>> _names = [];
    private readonly Dictionary<ISymbol, IOperation[]> _uses = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, IOperation?> _bodies = new(SymbolEqualityComparer.Default);

    /// <summary>Takes over the model of an operation that the compiler has bound already.</summary>
    public void Adopt(IOperation operation)
    {
        if (!_models.ContainsKey(operation.Syntax.SyntaxTree) && operation.SemanticModel is { } model)
        {
            _models[operation.Syntax.SyntaxTree] = model;
        }
    }

    /// <summary>The references to a variable, or those to a member from within its own type.</summary>
    public IOperation[] UsesOf(ISymbol symbol)
    {
        if (!_uses.TryGetValue(symbol, out IOperation[]? uses))
        {
            IEnumerable<SimpleNameSyntax> names = ScopesOf(symbol).SelectMany(scope => NamesIn(scope)[symbol.Name]);
            _uses[symbol] = uses = [.. names.Select(UseAt).OfType<IOperation>().Where(use => symbol.Is(use.Symbol()))];
        }

        return uses;
    }

    /// <summary>What is assigned to a variable, field or automatic property. A null stands for a value that cannot be seen.</summary>
    public IEnumerable<IOperation?> ValuesOf(ISymbol variable)
    {
        SyntaxNode? declaration = DeclarationOf(variable);
        SyntaxNode? first =
            (declaration as VariableDeclaratorSyntax)?.Initializer ?? (declaration as PropertyDeclarationSyntax)?.Initializer;
        if (first is not null)
        {
            yield return (OperationOf(first) as ISymbolInitializerOperation)?.Value;
        }
        else if (declaration is not (VariableDeclaratorSyntax or PropertyDeclarationSyntax))
        {
            yield return null;
        }

        foreach (IOperation target in UsesOf(variable).Where(use => use.IsWritten()))
        {
            bool isOwn = target.Receiver() is null
                or IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance };
            yield return isOwn && target.Parent is ISimpleAssignmentOperation or ICoalesceAssignmentOperation
                ? ((IAssignmentOperation)target.Parent).Value
                : null;
        }
    }

    /// <summary>The code of a method of the project, unless an override may run in its place.</summary>
    public IOperation? BodyOf(IMethodSymbol? method)
    {
        if (method is null || method.IsAbstract || (method.IsVirtual && !method.ContainingType.IsSealed))
        {
            return null;
        }

        method = method.OriginalDefinition;
        if (!_bodies.TryGetValue(method, out IOperation? body))
        {
            SyntaxNode? declaration = DeclarationOf(method.PartialImplementationPart ?? method);
            bool hasCode = declaration is BaseMethodDeclarationSyntax or AccessorDeclarationSyntax or ArrowExpressionClauseSyntax
                or LocalFunctionStatementSyntax;
            _bodies[method] = body = hasCode ? OperationOf(declaration!) : null;
        }

        return body;
    }

    public SyntaxNode? DeclarationOf(ISymbol symbol) => symbol.DeclaringSyntaxReferences.FirstOrDefault() is { } reference
        && compilation.ContainsSyntaxTree(reference.SyntaxTree)
            ? reference.GetSyntax(cancellation)
            : null;

    /// <summary>The method, constructor or accessor that is or holds an operation, or the field that it initializes.</summary>
    public ISymbol? MemberOf(IOperation operation)
    {
        // At its very start, a function's code still belongs to what is around it.
        IOperation inner = operation is IMethodBodyBaseOperation or ILocalFunctionOperation
            ? operation.ChildOperations.LastOrDefault() ?? operation
            : operation;
        ISymbol? member = operation.SemanticModel?.GetEnclosingSymbol(inner.Syntax.SpanStart, cancellation);
        while (member is IMethodSymbol { MethodKind: MethodKind.AnonymousFunction })
        {
            member = member.ContainingSymbol;
        }

        return member;
    }

    [SuppressMessage("MicrosoftCodeAnalysisCorrectness", "RS1030", Justification = "A constant or a helper may be in any file.")]
    private IOperation? OperationOf(SyntaxNode node)
    {
        if (!_models.TryGetValue(node.SyntaxTree, out SemanticModel? model))
        {
            _models[node.SyntaxTree] = model = compilation.GetSemanticModel(node.SyntaxTree);
        }

        return model.GetOperation(node, cancellation);
    }

    private IEnumerable<SyntaxNode> ScopesOf(ISymbol symbol)
    {
        if (DeclarationOf(symbol) is not { } declaration)
        {
            return [];
        }

        SyntaxNode? member = declaration.Ancestors()
            .FirstOrDefault(outer => outer is MemberDeclarationSyntax and not GlobalStatementSyntax);
        bool isLocal = symbol is ILocalSymbol or IParameterSymbol or IMethodSymbol { MethodKind: MethodKind.LocalFunction };
        return isLocal && member is not TypeDeclarationSyntax
            ? [member ?? declaration.SyntaxTree.GetRoot(cancellation)]
            : symbol.ContainingType.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax(cancellation));
    }

    private ILookup<string, SimpleNameSyntax> NamesIn(SyntaxNode scope)
    {
        if (!_names.TryGetValue(scope, out ILookup<string, SimpleNameSyntax>? names))
        {
            // Beside top-level statements stand types, which cannot see their variables.
            IEnumerable<SyntaxNode> nodes =
                scope.DescendantNodes(node => scope is not CompilationUnitSyntax || node is not TypeDeclarationSyntax);
            _names[scope] = names = nodes.OfType<SimpleNameSyntax>().ToLookup(name => name.Identifier.ValueText);
        }

        return names;
    }

    private IOperation? UseAt(SimpleNameSyntax name)
    {
        bool isMemberName = name.Parent is MemberBindingExpressionSyntax || (name.Parent as MemberAccessExpressionSyntax)?.Name == name;
        SyntaxNode use = isMemberName ? name.Parent! : name;
        return OperationOf(use) ?? (use.Parent is InvocationExpressionSyntax call ? OperationOf(call) : null);
    }
}
