using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Definitions;
using NandGen.Generator.Diagnostics;
using NandGen.Generator.Reading;

namespace NandGen.Generator.Boards;

/// <summary>A class that carries <c>[NandBoard]</c>, as plain values.</summary>
/// <param name="Class">The user's half, or null if it cannot take a board.</param>
/// <param name="Board">The name that it asks for, or null if the argument does not compile.</param>
/// <param name="Place">Where it asks.</param>
/// <param name="Obstacle">Why it cannot take a board.</param>
internal sealed record BoardRequest(DriverClass? Class, string? Board, SourcePlace Place, Finding? Obstacle)
{
    public static BoardRequest Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        var declaration = (TypeDeclarationSyntax)context.TargetNode;
        var type = (INamedTypeSymbol)context.TargetSymbol;
        AttributeData attribute = context.Attributes[0];
        var syntax = attribute.ApplicationSyntaxReference?.GetSyntax(cancellation) as AttributeSyntax;
        SourcePlace classPlace = DriverRequestReader.PlaceOf(declaration.Identifier.GetLocation());
        SourcePlace place = syntax?.ArgumentList?.Arguments.FirstOrDefault() is { } argument
            ? DriverRequestReader.PlaceOf(argument.GetLocation())
            : classPlace;
        string? board = attribute.ConstructorArguments is [{ Kind: not TypedConstantKind.Error } name] ? name.Value as string ?? "" : null;
        if (FindObstacle(declaration, type) is { } cause)
        {
            var obstacle = new Finding(Descriptors.UnfitBoardClass.Id, $"'{type.Name}' cannot become a board: {cause}", classPlace);
            return new BoardRequest(null, board, place, obstacle);
        }

        // The compiler reports a second attribute on another half of the class. It must not get a second file as well.
        bool isFirst = type.GetAttributes().First(
            other => SymbolEqualityComparer.Default.Equals(other.AttributeClass, attribute.AttributeClass)) == attribute;
        return new BoardRequest(isFirst ? DriverRequestReader.Describe(declaration, type, cancellation) : null, board, place, null);
    }

    private static string? FindObstacle(TypeDeclarationSyntax declaration, INamedTypeSymbol type)
    {
        foreach (TypeDeclarationSyntax enclosing in declaration.AncestorsAndSelf().OfType<TypeDeclarationSyntax>())
        {
            if (!enclosing.Modifiers.Any(SyntaxKind.PartialKeyword) || enclosing.Modifiers.Any(SyntaxKind.FileKeyword))
            {
                return $"no other file can add to '{enclosing.Identifier.ValueText}'. It must be partial, and not file-local.";
            }
        }

        if (declaration is not ClassDeclarationSyntax || type.IsStatic)
        {
            return "it must be a class, and neither static nor a record.";
        }

        if (type.DeclaringSyntaxReferences.Any(half => half.GetSyntax() is TypeDeclarationSyntax { ParameterList: not null }))
        {
            return "it has a primary constructor. Declare an ordinary one that calls this(chip).";
        }

        if (type.GetAttributes().Any(other => other.AttributeClass?.ToDisplayString() == "NandGen.NandChipAttribute"))
        {
            return "it is a driver. Give the board a class of its own.";
        }

        return null;
    }
}
