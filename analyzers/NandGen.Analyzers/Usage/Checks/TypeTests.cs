using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Usage;

/// <summary>A device's type is tested for an optional interface, which a slice has without implementing it.</summary>
internal static class TypeTests
{
    public static ImmutableArray<SyntaxKind> Kinds { get; } =
        ImmutableArray.Create(SyntaxKind.CastExpression, SyntaxKind.AsExpression, SyntaxKind.IsExpression, SyntaxKind.IsPatternExpression);

    public static void Check(FactIndex facts, SyntaxNodeAnalysisContext context)
    {
        if (!NamesAnInterface(context.Node) || context.SemanticModel.GetOperation(context.Node, context.CancellationToken) is not { } code)
        {
            return;
        }

        (IOperation? value, ITypeSymbol? wanted) = code switch
        {
            IIsTypeOperation test => (test.ValueOperand, test.TypeOperand),
            IIsPatternOperation test => (test.Value, ((test.Pattern as INegatedPatternOperation)?.Pattern ?? test.Pattern).NarrowedType),
            IConversionOperation cast => (cast.Operand, cast.Type),
            _ => (null, null),
        };
        if (wanted?.TypeKind != TypeKind.Interface || facts.Of(wanted)[Word.AskedFor] is not { } method)
        {
            return;
        }

        // A function that asks as well has the cast as its second try.
        IOperation device = value!.WithoutConversions();
        if (device.Type is not { TypeKind: TypeKind.Interface } given || given.GetMembers(method).IsEmpty
            || code.Function().Inside().Any(each => each.Symbol()?.Name == method))
        {
            return;
        }

        SyntaxNode at = code.Syntax;
        string remedy = $"{method}<{wanted.Name}>()";
        string message = $"A cast to {wanted.Name} is wrong: a slice has the interfaces of its device, but does not implement them; "
            + $"call {remedy} [ask-for-interface]";
        bool isName = device.Syntax is IdentifierNameSyntax or MemberAccessExpressionSyntax;
        SourceEdit? fix = isName && Replacement(code, $"{device.Syntax}.{remedy}") is { } text
            ? Edits.Replace($"Call {method}", at.Span, text)
            : null;
        context.ReportDiagnostic(Diagnostic.Create(UsageDescriptors.TypeTest, at.GetLocation(), fix?.ToProperties(at), message));
    }

    /// <summary>A quick test by the naming convention, which spares the binding of nearly all casts and patterns.</summary>
    private static bool NamesAnInterface(SyntaxNode test)
    {
        SyntaxNode? type = test switch
        {
            CastExpressionSyntax cast => cast.Type,
            BinaryExpressionSyntax binary => binary.Right,
            _ => (test as IsPatternExpressionSyntax)?.Pattern,
        };
        return type is not (null or PredefinedTypeSyntax or RecursivePatternSyntax { Type: null })
            && type.DescendantTokens().Any(token => token.ValueText is ['I', >= 'A' and <= 'Z', ..]);
    }

    private static string? Replacement(IOperation test, string call) => test switch
    {
        IIsTypeOperation => $"{call} is not null",
        IIsPatternOperation { Pattern: IDeclarationPatternOperation { DeclaredSymbol: { } variable } } =>
            $"{call} is {{ }} {variable.Name}",
        IConversionOperation { IsTryCast: true } => call,
        _ => null,
    };
}
