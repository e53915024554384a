using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NandGen.Generator.Reading;

/// <summary>
/// A member's name and, for a method, its parameter types. It is read from syntax, since the generated types that a user's
/// signature mentions do not exist yet.
/// </summary>
internal sealed record MemberKey(string Name, string? Parameters)
{
    private const string ConstructorName = ".ctor";

    public bool IsConstructor => Name == ConstructorName;

    public static IEnumerable<MemberKey> Of(MemberDeclarationSyntax member) => member switch
    {
        MethodDeclarationSyntax method =>
            [
                new(
                    Qualified(method.ExplicitInterfaceSpecifier, method.Identifier.ValueText),
                    $"{method.Arity}:{Types(method.ParameterList)}"),
            ],
        ConstructorDeclarationSyntax constructor => [new(ConstructorName, Types(constructor.ParameterList))],
        PropertyDeclarationSyntax property => [new(Qualified(property.ExplicitInterfaceSpecifier, property.Identifier.ValueText), null)],
        BaseFieldDeclarationSyntax field =>
            field.Declaration.Variables.Select(variable => new MemberKey(variable.Identifier.ValueText, null)),
        BaseTypeDeclarationSyntax type => [new(type.Identifier.ValueText, null)],
        EventDeclarationSyntax declared => [new(declared.Identifier.ValueText, null)],
        DelegateDeclarationSyntax declared => [new(declared.Identifier.ValueText, null)],
        _ => [],
    };

    public bool ClashesWith(MemberKey other) =>
        Name == other.Name && (Parameters is null || other.Parameters is null || Parameters == other.Parameters);

    private static string Qualified(ExplicitInterfaceSpecifierSyntax? owner, string name) =>
        owner is null ? name : $"{Simple(owner.Name)}.{name}";

    private static string Types(ParameterListSyntax list) => string.Join(",", list.Parameters.Select(parameter =>
        (parameter.Modifiers.Any(modifier => modifier.ValueText is "ref" or "out" or "in") ? "&" : "") + Simple(parameter.Type)));

    private static string Simple(TypeSyntax? type) => type switch
    {
        QualifiedNameSyntax qualified => Simple(qualified.Right),
        AliasQualifiedNameSyntax aliased => Simple(aliased.Name),
        GenericNameSyntax generic =>
            $"{generic.Identifier.ValueText}<{string.Join(",", generic.TypeArgumentList.Arguments.Select(Simple))}>",
        IdentifierNameSyntax { Identifier.ValueText: "Int32" } => "int",
        IdentifierNameSyntax { Identifier.ValueText: "Byte" } => "byte",
        IdentifierNameSyntax { Identifier.ValueText: "Boolean" } => "bool",
        _ => type?.ToString() ?? "",
    };
}
