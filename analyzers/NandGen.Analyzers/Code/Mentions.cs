namespace NandGen.Analyzers.Code;

/// <summary>Finds words in a type's source. Searching its text is many times quicker than walking its syntax.</summary>
internal sealed class Mentions(INamedTypeSymbol type)
{
    private readonly (SyntaxNode Declaration, string Text)[] _parts =
    [
        .. type.DeclaringSyntaxReferences.Select(part => (part.GetSyntax(), part.SyntaxTree.GetText().ToString(part.Span))),
    ];

    /// <summary>The nodes that have a name or a keyword as their own token.</summary>
    public IEnumerable<SyntaxNode> Of(string word)
    {
        foreach ((SyntaxNode declaration, string text) in _parts)
        {
            for (int at = IndexOf(0); at >= 0; at = IndexOf(at + word.Length))
            {
                int position = declaration.SpanStart + at;
                if (declaration.FindToken(position) is var token && token.Span.Contains(position) && token.ValueText == word)
                {
                    yield return token.Parent!;
                }
            }

            int IndexOf(int from) => text.IndexOf(word, from, StringComparison.Ordinal);
        }
    }
}
