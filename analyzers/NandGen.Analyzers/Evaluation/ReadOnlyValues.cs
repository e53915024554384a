using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>Gives a read-only member the value of its initializer, or of the one assignment in the only constructor.</summary>
internal sealed class ReadOnlyValues(Scope scope, ISummaries summaries)
{
    /// <summary>How many initializers may refer to each other in a row.</summary>
    private const int MostInitializerDepth = 4;

    public Value? Of(ISymbol member, ITypeSymbol? type)
    {
        if (!scope.Types.IsOwn(member))
        {
            return null;
        }

        if (scope.InitializerDepth > 0)
        {
            return scope.InitializerDepth < MostInitializerDepth ? InitialValue(member, type) : null;
        }

        return scope.Index.ReadOnlyValues.TryGetValue(member, out Value? value)
            ? value
            : scope.Index.ReadOnlyValues.GetOrAdd(member, InitialValue(member, type));
    }

    /// <summary>The expression that an initializer or an assignment gives.</summary>
    public IOperation? ValueIn(SyntaxNode source) => scope.Index.OperationOf(source, scope.Cancellation) switch
    {
        ISymbolInitializerOperation initializer => initializer.Value,
        IAssignmentOperation assignment => assignment.Value,
        var other => other,
    };

    private static bool IsAssigned(SyntaxNode name) => name.Parent switch
    {
        MemberAccessExpressionSyntax access => access.Name == name && IsAssigned(access),
        AssignmentExpressionSyntax assignment => assignment.Left == name,
        ArgumentSyntax argument => !argument.RefKindKeyword.IsKind(SyntaxKind.None) || argument.Parent is TupleExpressionSyntax,
        var parent => parent is PrefixUnaryExpressionSyntax or PostfixUnaryExpressionSyntax or RefExpressionSyntax,
    };

    /// <summary>The plain assignment to a name, if it is a statement that its constructor always runs.</summary>
    private static AssignmentExpressionSyntax? AsConstructorsStatement(SyntaxNode name) =>
        (name.Parent is MemberAccessExpressionSyntax { Expression: ThisExpressionSyntax } ? name.Parent : name).Parent is
            AssignmentExpressionSyntax { Parent.Parent: BlockSyntax { Parent: ConstructorDeclarationSyntax } body } assignment
        && assignment.IsKind(SyntaxKind.SimpleAssignmentExpression) && !body.DescendantNodes().OfType<ReturnStatementSyntax>().Any()
            ? assignment
            : null;

    private Value? InitialValue(ISymbol member, ITypeSymbol? type)
    {
        bool isFollowed = Arithmetic.IsNumber(type) || Sizes.IsSequence(type) || scope.Types.OwnerOf(type) is not null
            || Records.AreFollowed(type, scope.Types);
        if (!isFollowed || member is not (IFieldSymbol { IsReadOnly: true } or IPropertySymbol { IsReadOnly: true, IsVirtual: false })
            || SourceOf(member) is not { } source || ValueIn(source) is not { } value)
        {
            return null;
        }

        Scope inner = scope with { Entry = null, InitializerDepth = scope.InitializerDepth + 1 };
        return new Expressions(inner, new Cursor(scope.Routine), summaries).Evaluate(value) switch
        {
            // Which device gave a size is known only in the routine that asked.
            Measure measure => measure with { Device = null },
            Geometry => new Geometry(Device: null),
            var known => known is Number or Address or Sized or Measured or Fields ? known : null,
        };
    }

    /// <summary>The initializer or the assignment that gives a member its only value.</summary>
    public SyntaxNode? SourceOf(ISymbol member)
    {
        SyntaxNode? declaration = member.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(scope.Cancellation);
        EqualsValueClauseSyntax? initializer;
        switch (declaration)
        {
            case VariableDeclaratorSyntax field:
                initializer = field.Initializer;
                break;
            case PropertyDeclarationSyntax property when Inputs.IsAutomatic((IPropertySymbol)member):
                initializer = property.Initializer;
                break;
            default:
                return null;
        }

        return (initializer, AssignmentsTo(member).ToArray()) switch
        {
            (_, []) => initializer,
            (null, [var name]) when member is { IsStatic: false, ContainingType: { IsReferenceType: true, InstanceConstructors: [_] } } =>
                AsConstructorsStatement(name),
            _ => null,
        };
    }

    private IEnumerable<IdentifierNameSyntax> AssignmentsTo(ISymbol member) =>
        member.ContainingType.GetMembers()
            .Where(each => each is IMethodSymbol { MethodKind: MethodKind.Constructor or MethodKind.StaticConstructor }
                or IMethodSymbol { IsInitOnly: true })
            .SelectMany(constructor => constructor.DeclaringSyntaxReferences)
            .Select(reference => reference.GetSyntax(scope.Cancellation))
            .Where(declaration => declaration is not TypeDeclarationSyntax)
            .SelectMany(declaration => declaration.DescendantNodes().OfType<IdentifierNameSyntax>())
            .Where(name => name.Identifier.ValueText == member.Name && IsAssigned(name));
}
