using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;

namespace NandGen.Analyzers.Code;

/// <summary>
/// Finds the drivers that a class makes and keeps private, and that none of its code initializes or unlocks. Every method of the
/// class then finds them so, in whatever order the methods are called.
/// </summary>
internal sealed class OwnedDrivers(CodeIndex index)
{
    private const string Initialize = nameof(Initialize);

    private readonly ConcurrentDictionary<ISymbol, Chip?> _known = new(SymbolEqualityComparer.Default);

    /// <summary>What holds at all times of the driver in a field or property; null if nothing is known to.</summary>
    public Chip? ChipIn(ISymbol member, CancellationToken cancellation) =>
        _known.TryGetValue(member, out Chip? known) ? known : _known.GetOrAdd(member, Decide(member, cancellation));

    private static ExpressionSyntax? InitializerOf(ISymbol member, CancellationToken cancellation) =>
        member.DeclaringSyntaxReferences[0].GetSyntax(cancellation) switch
        {
            VariableDeclaratorSyntax field => field.Initializer?.Value,
            PropertyDeclarationSyntax property => property.Initializer?.Value,
            _ => null,
        };

    private static bool IsKeptAsItIs(ISymbol member) => member is { DeclaredAccessibility: Accessibility.Private }
        && member.DeclaringSyntaxReferences.Length > 0
        && (member is IFieldSymbol || (member is IPropertySymbol property && Inputs.IsAutomatic(property)));

    private static SyntaxNode Whole(SyntaxNode name) => name.Parent is MemberAccessExpressionSyntax access && access.Name == name
        ? access
        : name;

    private static ExpressionSyntax? AssignedValue(SyntaxNode use) =>
        use.Parent is AssignmentExpressionSyntax { Parent: ExpressionStatementSyntax or ArrowExpressionClauseSyntax } assignment
        && assignment.Left == use
            ? assignment.Right
            : null;

    private Chip? Decide(ISymbol member, CancellationToken cancellation)
    {
        if (!IsKeptAsItIs(member))
        {
            return null;
        }

        // Nothing is bound unless the names alone leave the matter open.
        ExpressionSyntax? initial = InitializerOf(member, cancellation);
        Driver? declared = index.Types.DriverOf((member as IFieldSymbol)?.Type ?? ((IPropertySymbol)member).Type);
        if (declared is null || initial is not (null or BaseObjectCreationExpressionSyntax or InvocationExpressionSyntax))
        {
            return null;
        }

        var mentions = new Mentions(member.ContainingType);
        bool isInitialized = mentions.Of(Initialize).Any();
        if (isInitialized && declared is { IsAnyPart: false, StartsLocked: false })
        {
            return null;
        }

        SyntaxNode[] uses = [.. mentions.Of(member.Name).OfType<IdentifierNameSyntax>().Select(Whole)];
        ExpressionSyntax?[] values = [initial, .. uses.Select(AssignedValue)];
        if (values.OfType<ExpressionSyntax>().ToArray() is not [var value] || MadeBy(value, cancellation) is not { } made
            || !uses.All(use => AssignedValue(use) is not null || LeavesLocks(index.OperationOf(use, cancellation))))
        {
            return null;
        }

        return isInitialized ? made.With(made.History with { IsNew = false }) : made;
    }

    /// <summary>The new driver that an expression gives, from a generated constructor or a library.</summary>
    private Chip? MadeBy(ExpressionSyntax value, CancellationToken cancellation)
    {
        if (value is not (BaseObjectCreationExpressionSyntax or InvocationExpressionSyntax)
            || index.OperationOf(value, cancellation)?.WithoutConversions().Callee() is not { } maker)
        {
            return null;
        }

        if (maker.MethodKind == MethodKind.Constructor)
        {
            return index.Types.MadeAsNewBy(maker) is { } part ? Chip.Unknown(part).With(History.OfNew(part)) : null;
        }

        return index.Types.MemberOf(maker) is { Link.NewDriver: not null } library ? Chip.MadeBy(library) : null;
    }

    /// <summary>Whether a use of the driver is a whole operation, or a library's, that has nothing to do with the locks.</summary>
    private bool LeavesLocks(IOperation? use)
    {
        IOperation? taker = use?.Ancestors().FirstOrDefault(outer => outer is not (IConversionOperation or IArgumentOperation));
        if (taker is IPropertyReferenceOperation { Property: var property })
        {
            return index.Types.DriverOf(property.ContainingType)?.SizesProperty == property.Name;
        }

        return taker.Callee() is { } method && index.Types.MemberOf(method) switch
        {
            { Link.IsView: true } => !taker!.Type!.GetMembers().Any(each => index.Types.MemberOf(each)?.Operation?.MindsLocks == true),
            { Operation: { } operation } => !operation.MindsLocks,
            _ => false,
        };
    }
}
