using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Code;

/// <summary>What has been learnt of one compilation's code, shared by the analyses of all its methods.</summary>
internal sealed class CodeIndex(Compilation compilation, DriverTypes types, Action countGraph)
{
    private readonly ConcurrentDictionary<SyntaxNode, Body> _bodies = new();
    private readonly ConcurrentDictionary<ISymbol, SyntaxNode?> _declarations = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ISymbol, Callee> _callees = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ISymbol, bool> _neverReturns = new(SymbolEqualityComparer.Default);

    public DriverTypes Types { get; } = types;

    /// <summary>
    /// Whether it takes the helpers that have nothing to do with drivers to be harmless, without binding them. More is then known on
    /// each path than is true, so code in which it finds nothing is clean.
    /// </summary>
    public bool IsScreen { get; init; }

    public CallGraph Calls => field ??= new CallGraph(this);

    public OwnedDrivers OwnedDrivers => field ??= new OwnedDrivers(this);

    public Implementations Implementations { get; } = new(compilation);

    public PrivateDrivers PrivateDrivers { get; } = new(types);

    /// <summary>The object whose method the analysis began in.</summary>
    public Place This { get; } = new(Origin.Named, isLocal: true);

    /// <summary>The parent of all static fields.</summary>
    public Place Statics { get; } = new(Origin.Named);

    /// <summary>The values of read-only fields and properties.</summary>
    public ConcurrentDictionary<ISymbol, Value?> ReadOnlyValues { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>The views in read-only members. A target's key is the member or parameter that holds the chip.</summary>
    public ConcurrentDictionary<ISymbol, Reference?> Views { get; } = new(SymbolEqualityComparer.Default);

    public static bool IsNested(IMethodSymbol method) => method.MethodKind is MethodKind.LocalFunction or MethodKind.AnonymousFunction;

    public void CountGraph() => countGraph();

    /// <summary>Whether a method is marked as never returning, or plainly always throws.</summary>
    public bool NeverReturns(IMethodSymbol method)
    {
        method = method.OriginalDefinition;
        return _neverReturns.TryGetValue(method, out bool known) ? known : _neverReturns.GetOrAdd(method, AlwaysThrows(method));
    }

    public Body BodyOf(IOperation root) =>
        _bodies.TryGetValue(root.Syntax, out Body? body) ? body : _bodies.GetOrAdd(root.Syntax, new Body(this, root));

    /// <summary>The same, but not kept if a caller is unlikely to ask for it. It would keep the member's whole tree in memory.</summary>
    public Body BodyOf(IOperation root, INamedTypeSymbol? owner)
    {
        if (!IsScreen || Types.Holds(owner))
        {
            return BodyOf(root);
        }

        if (_bodies.TryGetValue(root.Syntax, out Body? body))
        {
            return body;
        }

        body = new Body(this, root);
        return body.Main.MentionsDriver ? _bodies.GetOrAdd(root.Syntax, body) : body;
    }

    [SuppressMessage("MicrosoftCodeAnalysisCorrectness", "RS1030", Justification = "A helper may be in any file, and is bound once.")]
    public IOperation? OperationOf(SyntaxNode node, CancellationToken cancellation) =>
        compilation.ContainsSyntaxTree(node.SyntaxTree)
            ? compilation.GetSemanticModel(node.SyntaxTree).GetOperation(node, cancellation)
            : null;

    public Callee CalleeOf(IMethodSymbol method)
    {
        if (method.MethodKind == MethodKind.DelegateInvoke)
        {
            return Callee.Delegate;
        }

        if (!Types.IsNear(method))
        {
            return Callee.Foreign;
        }

        return _callees.TryGetValue(method, out Callee? known) ? known : _callees.GetOrAdd(method, Describe(method));
    }

    /// <summary>Whether a call certainly runs code of this compilation.</summary>
    public bool IsFollowed(IMethodSymbol method, bool isVirtual) => Types.IsOwn(method) && CalleeOf(method).IsFollowed(isVirtual);

    /// <summary>The code of a followed method, as called from a body.</summary>
    public Routine? RoutineOf(IMethodSymbol method, Body caller, CancellationToken cancellation)
    {
        if (IsNested(method))
        {
            return caller.Nested(method);
        }

        if (DeclarationOf(method) is not { } declaration)
        {
            return null;
        }

        return _bodies.TryGetValue(declaration, out Body? body) ? body.Main
            : OperationOf(declaration, cancellation) is { Parent: null } root ? BodyOf(root).Main
            : null;
    }

    private Callee Describe(IMethodSymbol method)
    {
        bool isOwn = Types.IsOwn(method);
        if (IsScreen && isOwn && !IsNested(method) && IsStranger(method))
        {
            return Callee.PassedOver;
        }

        bool isData = IsDriverData(method.ContainingType);
        bool isAware = Types.KnowsDrivers(method) && !isData
            && method is not { MethodKind: MethodKind.Constructor } and not { IsImplicitlyDeclared: true };
        return new Callee
        {
            HasCode = isOwn && !isData && (IsNested(method) || DeclarationOf(method) is not null),
            CanBeOverridden =
                (method.IsVirtual || method.IsOverride || method.IsAbstract) && !method.IsSealed && !method.ContainingType.IsSealed,
            IsClosed = Implementations.IsClosed(method),
            MayUseDrivers = isAware || Types.IsDevice(method.ContainingType) || method.Parameters.Any(each => Types.IsDevice(each.Type)),
        };
    }

    /// <summary>Whether a method can reach a driver only through a static member of another type.</summary>
    private bool IsStranger(IMethodSymbol method)
    {
        foreach (IParameterSymbol parameter in method.Parameters)
        {
            if (BearsOnDrivers(parameter.Type))
            {
                return false;
            }
        }

        return !BearsOnDrivers(method.ReturnType) && !BearsOnDrivers(method.ContainingType);
    }

    private bool BearsOnDrivers(ITypeSymbol type) => Types.Holds(type) || Types.OwnerOf(type) is not null || Types.IsInRuntime(type);

    private bool AlwaysThrows(IMethodSymbol method)
    {
        if (method.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == nameof(DoesNotReturnAttribute)))
        {
            return true;
        }

        (BlockSyntax? block, ArrowExpressionClauseSyntax? arrow) = DeclarationOf(method) switch
        {
            MethodDeclarationSyntax declaration => (declaration.Body, declaration.ExpressionBody),
            LocalFunctionStatementSyntax declaration => (declaration.Body, declaration.ExpressionBody),
            _ => (null, null),
        };
        return !method.IsAsync && !method.IsVirtual && !method.IsOverride
            && (arrow?.Expression is ThrowExpressionSyntax
                || (block?.Statements.LastOrDefault() is ThrowStatementSyntax
                    && !block.DescendantNodes().Any(node => node is ReturnStatementSyntax or YieldStatementSyntax)));
    }

    private bool IsDriverData(INamedTypeSymbol? type) =>
        type is { IsValueType: true } or { IsStatic: true, Name: "Commands" } && Types.OwnerOf(type) is not null && !Types.Holds(type);

    private SyntaxNode? DeclarationOf(IMethodSymbol method)
    {
        method = method.OriginalDefinition;
        if (_declarations.TryGetValue(method, out SyntaxNode? known))
        {
            return known;
        }

        SyntaxNode? node = (method.PartialImplementationPart ?? method).DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax();
        bool hasCode = node switch
        {
            BaseMethodDeclarationSyntax declaration => declaration.Body is not null || declaration.ExpressionBody is not null,
            AccessorDeclarationSyntax accessor => accessor.Body is not null || accessor.ExpressionBody is not null,
            _ => node is ArrowExpressionClauseSyntax or LocalFunctionStatementSyntax,
        };
        return _declarations.GetOrAdd(method, hasCode ? node : null);
    }
}
