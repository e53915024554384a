using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using NandGen.Definitions;
using NandGen.Generator.Diagnostics;

namespace NandGen.Generator.Reading;

/// <summary>Reads a class that carries <c>[NandChip]</c> into plain values.</summary>
internal static class DriverRequestReader
{
    public static DriverRequest Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        var declaration = (TypeDeclarationSyntax)context.TargetNode;
        var type = (INamedTypeSymbol)context.TargetSymbol;
        AttributeData attribute = context.Attributes[0];
        var syntax = attribute.ApplicationSyntaxReference?.GetSyntax(cancellation) as AttributeSyntax;
        SourcePlace place =
            PlaceOf(syntax?.ArgumentList?.Arguments.FirstOrDefault()?.GetLocation() ?? declaration.Identifier.GetLocation());

        // The compiler itself reports an argument that does not bind.
        string? part = attribute.ConstructorArguments is [{ Kind: not TypedConstantKind.Error } name] ? name.Value as string ?? "" : null;
        bool isFirst = type.GetAttributes().First(
            other => SymbolEqualityComparer.Default.Equals(other.AttributeClass, attribute.AttributeClass)) == attribute;
        Finding? obstacle = FindObstacle(declaration, type);
        return new DriverRequest(
            obstacle is null && isFirst ? Describe(declaration, type, cancellation) : null,
            part,
            place,
            AttributeForm.Read(type, place, cancellation),
            obstacle is null ? [] : [obstacle]);
    }

    public static SourcePlace PlaceOf(Location location)
    {
        FileLinePositionSpan span = location.GetLineSpan();
        (LinePosition start, LinePosition end) = (span.StartLinePosition, span.EndLinePosition);
        return new SourcePlace(span.Path, start.Line + 1, start.Character + 1, end.Line + 1, end.Character + 1);
    }

    private static Finding? FindObstacle(TypeDeclarationSyntax declaration, INamedTypeSymbol type)
    {
        Finding Unfit(TypeDeclarationSyntax at, string cause) =>
            new(Descriptors.UnfitClass.Id, $"'{type.Name}' cannot become a driver: {cause}", PlaceOf(at.Identifier.GetLocation()));

        if (declaration.SyntaxTree.Options is CSharpParseOptions { LanguageVersion: < LanguageVersion.CSharp12 })
        {
            return Unfit(declaration, "a driver needs C# 12. Set LangVersion to 12 or later.");
        }

        foreach (TypeDeclarationSyntax enclosing in declaration.AncestorsAndSelf().OfType<TypeDeclarationSyntax>())
        {
            if (!enclosing.Modifiers.Any(SyntaxKind.PartialKeyword))
            {
                return Unfit(enclosing, $"'{enclosing.Identifier.ValueText}' is not partial. Add the partial modifier.");
            }

            if (enclosing.Modifiers.Any(SyntaxKind.FileKeyword))
            {
                return Unfit(
                    enclosing,
                    $"'{enclosing.Identifier.ValueText}' is file-local, so no other file can add to it. Remove the file modifier.");
            }
        }

        return declaration is not ClassDeclarationSyntax
            ? Unfit(declaration, "a driver holds its chip's state, so it must not be copied. Make it a class.")
            : type.IsStatic ? Unfit(declaration, "a driver holds its chip's state. Remove the static modifier.")
            : type.DeclaringSyntaxReferences.Any(half => half.GetSyntax() is TypeDeclarationSyntax { ParameterList: not null })
                ? Unfit(declaration, "it has a primary constructor. Declare an ordinary one that calls this(bus).")
            : LacksBaseConstructor(type)
                ? Unfit(declaration, "its base class needs arguments. Declare a constructor that takes just the bus and assigns _bus.")
            : InstanceInPlaceOfConstant(type) is { } member
                ? Unfit(declaration, $"its '{member.Name}' would take the place of a constant that the driver needs. Rename it.")
            : null;
    }

    private static bool LacksBaseConstructor(INamedTypeSymbol type) =>
        type.BaseType is { TypeKind: TypeKind.Class } parent
        && !parent.InstanceConstructors.Any(constructor => constructor.DeclaredAccessibility != Accessibility.Private
            && constructor.Parameters.All(parameter => parameter.IsOptional || parameter.IsParams))
        && !type.InstanceConstructors.Any(constructor => constructor.Parameters is [{ Type.Name: "IParallelNandBus" or "ISpiNandBus" }]);

    private static ISymbol? InstanceInPlaceOfConstant(INamedTypeSymbol type) => type.GetMembers().FirstOrDefault(member =>
        member is { IsStatic: false, Name: "Info" or "PageBytes" or "SpareBytes" or "RawPageBytes" or "PagesPerBlock" or "Blocks" });

    public static DriverClass Describe(TypeDeclarationSyntax declaration, INamedTypeSymbol type, CancellationToken cancellation)
    {
        TypeDeclarationSyntax[] halves =
            [.. type.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax(cancellation)).OfType<TypeDeclarationSyntax>()];
        return new DriverClass(
            type.ContainingNamespace.IsGlobalNamespace ? "" : type.ContainingNamespace.ToDisplayString(),
            [.. declaration.Ancestors().OfType<TypeDeclarationSyntax>().Reverse().Select(Reopen)],
            declaration.Identifier.Text,
            NameOf(declaration),
            HintName(type),
            type.IsAbstract,
            halves.Any(half => half.GetLeadingTrivia().ToString().Contains("///")),
            [.. halves.SelectMany(half => half.Members).SelectMany(MemberKey.Of)])
        {
            HasInlineArrays = CoreLibraryOf(type).GetTypeByMetadataName("System.Runtime.CompilerServices.InlineArrayAttribute") is not null,
        };
    }

    private static IAssemblySymbol CoreLibraryOf(INamedTypeSymbol type) =>
        type is { BaseType: { TypeKind: not TypeKind.Error } parent } ? CoreLibraryOf(parent) : type.ContainingAssembly;

    private static string Reopen(TypeDeclarationSyntax container) =>
        Join(
            " ", ["partial", container.Keyword.Text, (container as RecordDeclarationSyntax)?.ClassOrStructKeyword.Text, NameOf(container)]);

    private static string NameOf(TypeDeclarationSyntax type) => type.Identifier.Text + (type.TypeParameterList is { } list
        ? $"<{Commas(list.Parameters.Select(parameter => Join(" ", [parameter.VarianceKeyword.Text, parameter.Identifier.Text])))}>"
        : "");

    // File names are compared without case, so a hash of the exact full name keeps 'Chip' and 'CHIP' apart.
    private static string HintName(INamedTypeSymbol type)
    {
        uint hash = 2166136261;
        foreach (char letter in type.ToDisplayString())
        {
            hash = unchecked((hash ^ letter) * 16777619);
        }

        return $"{type.Name}.{hash.ToString("x8", CultureInfo.InvariantCulture)}";
    }
}
