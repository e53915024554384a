using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

// A read-only field or property has its initializer's value, unless a constructor gives it another.
internal sealed partial class Evaluator
{
    /// <summary>How many initializers may refer to each other in a row.</summary>
    private const int MostInitializerDepth = 4;

    /// <summary>How many initializers deep this evaluator is. Within one, no helper is followed.</summary>
    private int InitializerDepth { get; init; }

    private static bool IsAssigned(SyntaxNode name) => name.Parent switch
    {
        MemberAccessExpressionSyntax access => access.Name == name && IsAssigned(access),
        AssignmentExpressionSyntax assignment => assignment.Left == name,
        ArgumentSyntax argument => !argument.RefKindKeyword.IsKind(SyntaxKind.None) || argument.Parent is TupleExpressionSyntax,
        var parent => parent is PrefixUnaryExpressionSyntax or PostfixUnaryExpressionSyntax or RefExpressionSyntax,
    };

    private Value? ReadOnlyValue(ISymbol member, ITypeSymbol? type)
    {
        bool isFollowed = Arithmetic.IsNumber(type) || Sizes.IsSequence(type) || _types.OwnerOf(type) is not null;
        if (!isFollowed || member is not (IFieldSymbol { IsReadOnly: true } or IPropertySymbol { IsReadOnly: true, IsVirtual: false }))
        {
            return null;
        }

        if (InitializerDepth > 0)
        {
            return InitializerDepth < MostInitializerDepth ? InitialValue(member) : null;
        }

        return index.ReadOnlyValues.TryGetValue(member, out Value? value)
            ? value
            : index.ReadOnlyValues.GetOrAdd(member, InitialValue(member));
    }

    private Value? InitialValue(ISymbol member)
    {
        EqualsValueClauseSyntax? initializer = member.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation) switch
        {
            VariableDeclaratorSyntax field => field.Initializer,
            PropertyDeclarationSyntax property when Inputs.IsAutomatic((IPropertySymbol)member) => property.Initializer,
            _ => null,
        };
        if (initializer is null || IsSetInConstructor(member)
            || index.OperationOf(initializer, cancellation) is not ISymbolInitializerOperation root)
        {
            return null;
        }

        var evaluator = new Evaluator(index, routine, isCalled: false, cancellation) { InitializerDepth = InitializerDepth + 1 };
        return evaluator.Evaluate(root.Value) is var value and (Number or Address or Sized) ? value : null;
    }

    private bool IsSetInConstructor(ISymbol member) =>
        member.ContainingType.GetMembers()
            .Where(each => each is IMethodSymbol { MethodKind: MethodKind.Constructor or MethodKind.StaticConstructor }
                or IMethodSymbol { IsInitOnly: true })
            .SelectMany(constructor => constructor.DeclaringSyntaxReferences)
            .Select(reference => reference.GetSyntax(cancellation))
            .Where(declaration => declaration is not TypeDeclarationSyntax)
            .SelectMany(declaration => declaration.DescendantNodes().OfType<IdentifierNameSyntax>())
            .Any(name => name.Identifier.ValueText == member.Name && IsAssigned(name));
}
