using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>Finds a symbol's code and uses in the project. It looks for names first, and binds only the code that has them.</summary>
internal sealed class SourceCode(FactIndex facts, CancellationToken cancellation)
{
    private readonly Dictionary<SyntaxTree, SemanticModel> _models = [];
    private readonly Dictionary<SyntaxTree, string> _texts = [];
    private readonly Dictionary<IOperation, Outline> _outlines = [];
    private readonly Dictionary<ISymbol, IOperation[]> _uses = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, IOperation[]> _writes = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, IOperation?> _bodies = new(SymbolEqualityComparer.Default);

    /// <summary>Takes over the model of an operation that the compiler has bound already.</summary>
    public void Adopt(IOperation operation)
    {
        if (!_models.ContainsKey(operation.Syntax.SyntaxTree) && operation.SemanticModel is { } model)
        {
            _models[operation.Syntax.SyntaxTree] = model;
        }
    }

    /// <summary>Whether any file of the project has a name in it.</summary>
    public bool Mentions(string name) => facts.Compilation.SyntaxTrees.Any(tree => NamesIn(tree.GetRoot(cancellation), name).Any());

    public Outline OutlineOf(IOperation code) =>
        _outlines.TryGetValue(code, out Outline? known) ? known : _outlines[code] = new Outline(code, facts);

    /// <summary>The references to a variable, or those to a member from within its own type.</summary>
    public IOperation[] UsesOf(ISymbol symbol)
    {
        if (!_uses.TryGetValue(symbol, out IOperation[]? uses))
        {
            _uses[symbol] = uses = [.. Bind(NamesOf(symbol), symbol)];
        }

        return uses;
    }

    /// <summary>The references that assign to a variable or member. Only those that look so are bound.</summary>
    public IOperation[] WritesOf(ISymbol symbol)
    {
        if (!_writes.TryGetValue(symbol, out IOperation[]? writes))
        {
            _writes[symbol] = writes = [.. Bind(NamesOf(symbol).Where(MayBeWritten), symbol).Where(use => use.IsWritten())];
        }

        return writes;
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

        foreach (IOperation target in WritesOf(variable))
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
        && facts.Compilation.ContainsSyntaxTree(reference.SyntaxTree)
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
            _models[node.SyntaxTree] = model = facts.Compilation.GetSemanticModel(node.SyntaxTree);
        }

        return model.GetOperation(node, cancellation);
    }

    /// <summary>The whole expression that a name ends.</summary>
    private static SyntaxNode ExpressionOf(SimpleNameSyntax name) =>
        name.Parent is MemberBindingExpressionSyntax || (name.Parent as MemberAccessExpressionSyntax)?.Name == name ? name.Parent! : name;

    private static bool MayBeWritten(SimpleNameSyntax name) => ExpressionOf(name) is var use && use.Parent switch
    {
        AssignmentExpressionSyntax assignment => assignment.Left == use,
        ArgumentSyntax argument => argument.RefKindKeyword != default || argument.Parent is TupleExpressionSyntax,
        var outer => outer is PrefixUnaryExpressionSyntax or PostfixUnaryExpressionSyntax or ParenthesizedExpressionSyntax,
    };

    private static bool IsScopeOfLocals(SyntaxNode node) => node is BlockSyntax or UsingStatementSyntax or ForStatementSyntax;

    private IEnumerable<SimpleNameSyntax> NamesOf(ISymbol symbol) => ScopesOf(symbol).SelectMany(scope => NamesIn(scope, symbol.Name));

    private IEnumerable<IOperation> Bind(IEnumerable<SimpleNameSyntax> names, ISymbol symbol) =>
        names.Select(UseAt).OfType<IOperation>().Where(use => symbol.Is(use.Symbol()));

    private IEnumerable<SyntaxNode> ScopesOf(ISymbol symbol)
    {
        if (DeclarationOf(symbol) is not { } declaration)
        {
            return [];
        }

        if (symbol is ILocalSymbol && declaration.Ancestors().FirstOrDefault(IsScopeOfLocals) is { } scope)
        {
            return [scope];
        }

        SyntaxNode? member = declaration.Ancestors()
            .FirstOrDefault(outer => outer is MemberDeclarationSyntax and not GlobalStatementSyntax);
        bool isLocal = symbol is ILocalSymbol or IParameterSymbol or IMethodSymbol { MethodKind: MethodKind.LocalFunction };
        return isLocal && member is not TypeDeclarationSyntax
            ? [member ?? declaration.SyntaxTree.GetRoot(cancellation)]
            : symbol.ContainingType.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax(cancellation));
    }

    /// <summary>Finds a name in the text, which costs far less than a pass over the nodes.</summary>
    private IEnumerable<SimpleNameSyntax> NamesIn(SyntaxNode scope, string name)
    {
        if (!_texts.TryGetValue(scope.SyntaxTree, out string? text))
        {
            _texts[scope.SyntaxTree] = text = scope.SyntaxTree.GetText(cancellation).ToString();
        }

        (int at, int end) = (scope.SpanStart, scope.Span.End);
        while (name.Length > 0 && (at = text.IndexOf(name, at, end - at, StringComparison.Ordinal)) >= 0)
        {
            bool isWord = !IsInWord(text, at - 1) && !IsInWord(text, at + name.Length);
            if (isWord && scope.FindToken(at) is { Parent: SimpleNameSyntax found } token && token.Span.Contains(at))
            {
                yield return found;
            }

            at += name.Length;
        }
    }

    private static bool IsInWord(string text, int at) => at >= 0 && at < text.Length && SyntaxFacts.IsIdentifierPartCharacter(text[at]);

    private IOperation? UseAt(SimpleNameSyntax name)
    {
        SyntaxNode use = ExpressionOf(name);
        return OperationOf(use) ?? (use.Parent is InvocationExpressionSyntax call ? OperationOf(call) : null);
    }
}
