using YamlDotNet.Core;
using Tokens = YamlDotNet.Core.Tokens;

namespace NandGen.Definitions.Syntax;

/// <summary>Keeps the anchors of scalars from YamlDotNet's parser, which loses the comma in <c>{ a: &amp;x 1, b: 2 }</c>.</summary>
internal sealed class ScalarAnchorScanner(string text) : IScanner
{
    private readonly Scanner _scanner = new(new StringReader(text));
    private readonly Dictionary<long, AnchorName> _anchors = [];
    private Tokens.Token? _ahead;

    public Mark CurrentPosition => _scanner.CurrentPosition;

    public Tokens.Token? Current { get; private set; }

    /// <summary>The anchor of the scalar that ends here, or the empty name.</summary>
    public AnchorName AnchorOf(Mark end) => _anchors.TryGetValue(end.Index, out AnchorName anchor) ? anchor : AnchorName.Empty;

    public bool MoveNext() => MoveNextWithoutConsuming();

    public bool MoveNextWithoutConsuming()
    {
        Current = _ahead ?? Read();
        _ahead = Current is Tokens.Anchor ? Read() : null;
        if (Current is Tokens.Anchor anchor && _ahead is Tokens.Scalar scalar)
        {
            _anchors[scalar.End.Index] = anchor.Value;
            (Current, _ahead) = (scalar, null);
        }

        return Current is not null;
    }

    public void ConsumeCurrent() => Current = null;

    private Tokens.Token? Read() => _scanner.MoveNext() ? _scanner.Current : null;
}
