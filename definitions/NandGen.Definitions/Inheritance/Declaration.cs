using NandGen.Definitions.Language;
using NandGen.Definitions.Syntax;

namespace NandGen.Definitions.Inheritance;

/// <summary>One part, family or base as it is written, before anything is inherited.</summary>
internal sealed class Declaration
{
    private readonly List<Problem> _problems = [];
    private readonly List<Declaration> _variants = [];

    public Declaration(NodeMap written, Declaration? family)
    {
        Family = family;
        string title = (written.Find("name")?.Value as Scalar)?.Text.Trim() ?? "";
        Body = new KeyCheck(title.Length > 0 ? title : "A definition", _problems).Check(written);
        Node? name = Body.Find("name")?.Value;
        Name = (name as Scalar)?.Text.Trim() ?? "";
        Place = name?.Place ?? written.Place;
        if (name is null or Removal)
        {
            _problems.Add(new Problem(ProblemKind.Missing, "This definition needs a 'name'.", Place));
        }
        else if (name is Scalar && (Name.Length is 0 or > Limits.NameCharacters || Name.Any(IsLineBreakOrControl)))
        {
            _problems.Add(new Problem(ProblemKind.BadValue, $"'name' must be 1 to {Limits.NameCharacters} characters on one line.", Place));
        }

        IsPart = !IsAbstract() && Body.Find("variants") is null or { Value: Removal };
        foreach (Node variant in Body.ItemsOf("variants"))
        {
            if (variant is NodeMap map)
            {
                _variants.Add(new Declaration(map, this));
            }
            else if (variant is not Faulty)
            {
                _problems.Add(new Problem(ProblemKind.BadValue, $"{Name}: each of 'variants' must be a map with a 'name'.", variant.Place));
            }
        }
    }

    public string Name { get; }

    public SourcePlace Place { get; }

    public NodeMap Body { get; }

    /// <summary>The definition of which this is a variant.</summary>
    public Declaration? Family { get; }

    public bool IsPart { get; }

    public bool IsBuiltIn => BuiltIns.Holds(Place);

    public IReadOnlyList<Problem> Problems => _problems;

    public IEnumerable<Declaration> WithVariants() => [this, .. _variants.SelectMany(variant => variant.WithVariants())];

    public static IEnumerable<Declaration> ReadDocument(Node document, List<Problem> problems)
    {
        if (document is not NodeMap map)
        {
            problems.Add(
                new Problem(ProblemKind.BadValue, "A definition is a map that begins with 'format: 1' and a 'name'.", document.Place));
            return [];
        }

        // A later format may have keys that this release does not know, so nothing else is said of it.
        if (map.Find("format")?.Value is Scalar written && Literals.Number(written.Text) > Grammar.Format)
        {
            string message = $"The definition is in format {written.Text}, but this NandGen reads format {Grammar.Format}. Update NandGen.";
            problems.Add(new Problem(ProblemKind.NewerFormat, message, written.Place));
            return [];
        }

        var declaration = new Declaration(map, family: null);
        Node? format = declaration.Body.Find("format")?.Value;
        if (format is null or Removal)
        {
            declaration._problems.Add(new Problem(ProblemKind.Missing, $"{declaration.Name}: 'format: 1' is missing.", declaration.Place));
        }
        else if (format is Scalar scalar && Literals.Number(scalar.Text) != Grammar.Format)
        {
            declaration._problems.Add(new Problem(ProblemKind.BadValue, $"{declaration.Name}: 'format' must be 1.", format.Place));
        }

        return declaration.WithVariants();
    }

    private static bool IsLineBreakOrControl(char character) => char.IsControl(character) || character is '\u2028' or '\u2029';

    private bool IsAbstract()
    {
        var flag = Body.Find("abstract")?.Value as Scalar;
        if (flag is not null && !flag.Text.Is("true") && !flag.Text.Is("false"))
        {
            _problems.Add(new Problem(ProblemKind.BadValue, $"{Name}: 'abstract' must be true or false.", flag.Place));
        }

        return flag is not null && !flag.Text.Is("false");
    }
}
