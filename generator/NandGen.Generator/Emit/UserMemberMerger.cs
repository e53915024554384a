using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using NandGen.Generator.Reading;

namespace NandGen.Generator.Emit;

/// <summary>Makes a generated driver give way to what the user's own half of the class declares, and finds names that clash.</summary>
internal sealed class UserMemberMerger
{
    private const string ReplacedSuffix = "AsDefined";

    private readonly string _source;
    private readonly DriverClass _driver;
    private readonly TypeDeclarationSyntax _class;

    public UserMemberMerger(string source, DriverClass driver)
    {
        (_source, _driver) = (source, driver);
        _class = CSharpSyntaxTree.ParseText(source, new CSharpParseOptions(LanguageVersion.CSharp12, DocumentationMode.None)).GetRoot()
            .DescendantNodes().OfType<TypeDeclarationSyntax>().First(type => type.BaseList is not null);
    }

    /// <summary>The names that the definition, or the class's own name, has made ambiguous.</summary>
    public IEnumerable<string> Clashes() => _class
        .DescendantNodesAndSelf(node => node is TypeDeclarationSyntax).OfType<TypeDeclarationSyntax>()
        .SelectMany(type => type.Members.SelectMany(MemberKey.Of).Where(key => !key.IsConstructor).GroupBy(key => key.Name)
            .Where(named => named.Key == type.Identifier.ValueText || named.Count() > named.Distinct().Count()
                || (named.Count() > 1 && named.Any(key => key.Parameters is null)))
            .Select(named => named.Key));

    public string Merge()
    {
        var changes = new List<TextChange>();
        var renamed = new HashSet<string>();
        foreach (MemberDeclarationSyntax member in _class.Members)
        {
            bool isPrivate = member.Modifiers.Any(SyntaxKind.PrivateKeyword);
            foreach (MemberKey key in MemberKey.Of(member))
            {
                if (isPrivate && _driver.Members.Any(declared => declared.Name == key.Name))
                {
                    renamed.Add(key.Name);
                }
                else if (_driver.Members.Any(key.ClashesWith))
                {
                    changes.AddRange(GiveWay(member));
                }
            }
        }

        // The user's own name wins. A user who writes the constructor is left the bus field to assign.
        changes.AddRange(_class.DescendantTokens()
            .Where(token => token.IsKind(SyntaxKind.IdentifierToken) && renamed.Contains(token.ValueText) && !IsForeign(token))
            .Where(token => !changes.Any(change => change.Span.Contains(token.Span)))
            .Select(token => new TextChange(token.Span, token.ValueText + ReplacedSuffix))
            .ToList());
        return changes.Count == 0
            ? _source
            : Tidy(SourceText.From(_source).WithChanges(changes.OrderBy(change => change.Span.Start)).ToString());
    }

    /// <summary>A replaced method stays within the user's reach under another name; any other member goes.</summary>
    private static IEnumerable<TextChange> GiveWay(MemberDeclarationSyntax member) =>
        member is MethodDeclarationSyntax { ExplicitInterfaceSpecifier: null } method
            ? [new(method.Modifiers[0].Span, "private"), new(method.Identifier.Span, method.Identifier.ValueText + ReplacedSuffix)]
            : [new(member.FullSpan, "")];

    /// <summary>Whether a name belongs to some other type, as in <c>System.Span</c> or <c>Address: 0</c>.</summary>
    private static bool IsForeign(SyntaxToken token) => token.Parent?.Parent switch
    {
        MemberAccessExpressionSyntax access when access.Name == token.Parent =>
            access.Expression is not IdentifierNameSyntax { Identifier.ValueText: "driver" or "_driver" },
        QualifiedNameSyntax qualified => qualified.Right == token.Parent,
        NameColonSyntax => true,
        _ => false,
    };
}
