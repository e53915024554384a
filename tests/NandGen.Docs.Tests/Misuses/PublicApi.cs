using System.Xml.Linq;
using Microsoft.CodeAnalysis;

namespace NandGen.Docs.Tests.Misuses;

/// <summary>Lists what a program can use: the libraries' types and members, and those that the generator has given it.</summary>
internal static class PublicApi
{
    /// <summary>These are public only so that generated code can call them.</summary>
    private static readonly string[] HiddenNamespaces = ["Driving", "CompilerServices"];

    public static IEnumerable<Subject> Of(Compilation program)
    {
        IEnumerable<Subject> libraries = program.SourceModule.ReferencedAssemblySymbols
            .Where(library => library.Name.StartsWith("NandGen", StringComparison.Ordinal))
            .SelectMany(OfLibrary);
        IEnumerable<Subject> generated = program.Assembly.GlobalNamespace.GetTypeMembers().Where(ApiNames.IsGenerated)
            .SelectMany(type => Of(type, GeneratedDocumentation));

        // The drivers of several parts are one subject.
        return libraries.Concat(generated).GroupBy(subject => subject.Name).Select(same => same.First() with
        {
            Clauses = [.. same.SelectMany(subject => subject.Clauses).Distinct()],
        });
    }

    /// <summary>The public types of an assembly, with the documentation that the compiler has written for it.</summary>
    public static IEnumerable<Subject> Of(IAssemblySymbol library, XDocument documentation)
    {
        Dictionary<string, XElement> byId = documentation.Descendants("member").ToDictionary(member => member.Attribute("name")!.Value);
        return TypesIn(library.GlobalNamespace).SelectMany(type => Of(type, it => byId.GetValueOrDefault(it.GetDocumentationCommentId()!)));
    }

    private static IEnumerable<Subject> OfLibrary(IAssemblySymbol library) =>
        Of(library, XDocument.Load(Path.Combine(AppContext.BaseDirectory, library.Name + ".xml")));

    private static XElement? GeneratedDocumentation(ISymbol symbol) =>
        symbol.GetDocumentationCommentXml() is { Length: > 0 } text ? XElement.Parse(text) : null;

    private static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceSymbol space)
    {
        IEnumerable<INamespaceSymbol> inner = space.GetNamespaceMembers().Where(it => !HiddenNamespaces.Contains(it.Name));
        return space.GetTypeMembers().Where(IsVisible).Concat(inner.SelectMany(TypesIn));
    }

    private static IEnumerable<Subject> Of(INamedTypeSymbol type, Func<ISymbol, XElement?> documentationOf)
    {
        string[] ClausesOf(ISymbol symbol) => documentationOf(symbol) is { } documentation ? [.. Clauses.Of(documentation)] : [];

        string[] ownClauses = ClausesOf(type);
        yield return new Subject(ApiNames.NameOf(type), ownClauses, IsType: true);

        IEnumerable<ISymbol> members = type.GetMembers().Where(member => IsVisible(member) && member is not INamedTypeSymbol);
        foreach (IGrouping<string, ISymbol> named in members.GroupBy(ApiNames.NameOfMember))
        {
            // A primary constructor and a record's properties repeat the documentation of their type.
            string[] clauses = [.. named.SelectMany(ClausesOf).Except(ownClauses)];
            int overloads = named.Count(IsMethodOfItsOwn);

            // How many forms a generated method has depends on the part.
            bool isGenerated = ApiNames.IsGenerated(type.ContainingType ?? type);
            yield return new Subject(named.Key, clauses, isGenerated ? Math.Min(overloads, 1) : overloads);
        }

        // A driver's enums hold its definition's values, and have no members to misuse.
        IEnumerable<INamedTypeSymbol> nested = type.GetTypeMembers().Where(it => IsVisible(it) && it.TypeKind != TypeKind.Enum);
        foreach (Subject subject in nested.SelectMany(inner => Of(inner, documentationOf)))
        {
            yield return subject;
        }
    }

    private static bool IsVisible(ISymbol symbol) =>
        symbol.DeclaredAccessibility is Accessibility.Public or Accessibility.Protected or Accessibility.ProtectedOrInternal;

    /// <summary>Whether a member is a method, constructor or indexer that no other entry speaks for.</summary>
    private static bool IsMethodOfItsOwn(ISymbol member) => member switch
    {
        _ when member.IsOverride || IsCompilerGenerated(member) || member.ContainingType.TypeKind == TypeKind.Delegate => false,
        IPropertySymbol property => property.IsIndexer,
        IMethodSymbol { MethodKind: MethodKind.Constructor } constructor => !OnlyStoresItsArguments(constructor),
        IMethodSymbol { MethodKind: MethodKind.Ordinary } method => !ImplementsInterface(method),
        _ => false,
    };

    private static bool IsCompilerGenerated(ISymbol member) =>
        member.IsImplicitlyDeclared || member.GetAttributes().Any(it => it.AttributeClass?.Name == "CompilerGeneratedAttribute");

    private static bool OnlyStoresItsArguments(IMethodSymbol constructor)
    {
        INamedTypeSymbol type = constructor.ContainingType;
        bool isPositionalRecord = type.GetMembers("Deconstruct").Any(IsCompilerGenerated);
        return constructor.Parameters.IsEmpty || isPositionalRecord
            || type.Name.EndsWith(nameof(Exception), StringComparison.Ordinal)
            || type.Name.EndsWith(nameof(Attribute), StringComparison.Ordinal);
    }

    private static bool ImplementsInterface(IMethodSymbol method)
    {
        INamedTypeSymbol type = method.ContainingType;
        return type.AllInterfaces.SelectMany(contract => contract.GetMembers(method.Name))
            .Any(demanded => SymbolEqualityComparer.Default.Equals(type.FindImplementationForInterfaceMember(demanded), method));
    }
}
