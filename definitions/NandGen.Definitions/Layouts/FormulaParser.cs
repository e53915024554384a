using System.Text.RegularExpressions;
using NandGen.Definitions.Language;

namespace NandGen.Definitions.Layouts;

/// <summary>Computes a whole number from the values of the names in scope. True is 1 and false is 0.</summary>
internal delegate int Computation(int[] values);

/// <summary>Turns a formula such as <c>13 if step == 512 else 14</c> into a computation.</summary>
internal sealed class FormulaParser
{
    private const int MaxTokens = 200;

    private static readonly Regex Token = new(@"\w+|[=!<>]=|\S");
    private static readonly string[] Keywords = ["if", "else", "and", "or", "not", "true", "false", "any", "min", "max", "largest"];

    // From the loosest binding to the tightest.
    private static readonly string[][] Levels = [["or"], ["and"], ["==", "!=", "<", "<=", ">", ">="], ["+", "-"], ["*", "/", "%"]];

    private readonly Queue<string> _tokens;
    private readonly List<string> _names;

    private FormulaParser(string text, List<string> names) =>
        (_tokens, _names) = (new(Token.Matches(text).Cast<Match>().Select(match => match.Value)), names);

    private string Next => _tokens.Count > 0 ? _tokens.Peek() : "";

    public static bool IsName(string text) =>
        text.Length > 0 && char.IsLetter(text[0]) && text.All(char.IsLetterOrDigit) && !Keywords.Any(text.Is);

    /// <exception cref="FormatException">The text is no formula. The message goes on from the key's name.</exception>
    public static Computation Parse(string text, List<string> names)
    {
        var parser = new FormulaParser(text, names);
        if (parser._tokens.Count > MaxTokens)
        {
            throw new FormatException($"has more than {MaxTokens} words and signs. Name its parts under 'let'.");
        }

        Computation whole = parser.Choice();
        return parser.Next.Length == 0 ? whole : throw parser.Unexpected("an operator");
    }

    private static int Truth(bool value) => value ? 1 : 0;

    private static Computation Join(string sign, Computation left, Computation right) => sign switch
    {
        "or" => values => Truth(left(values) != 0 || right(values) != 0),
        "and" => values => Truth(left(values) != 0 && right(values) != 0),
        "==" => values => Truth(left(values) == right(values)),
        "!=" => values => Truth(left(values) != right(values)),
        "<" => values => Truth(left(values) < right(values)),
        "<=" => values => Truth(left(values) <= right(values)),
        ">" => values => Truth(left(values) > right(values)),
        ">=" => values => Truth(left(values) >= right(values)),
        "+" => values => checked(left(values) + right(values)),
        "-" => values => checked(left(values) - right(values)),
        "*" => values => checked(left(values) * right(values)),
        "/" => values => left(values) / right(values),
        _ => values => left(values) % right(values),
    };

    private Computation Choice()
    {
        Computation first = Level(0);
        if (!Take("if"))
        {
            return first;
        }

        Computation condition = Level(0);
        Expect("else");
        Computation second = Choice();
        return values => condition(values) != 0 ? first(values) : second(values);
    }

    private Computation Level(int level)
    {
        if (level == 2 && Take("not"))
        {
            Computation denied = Level(level);
            return values => Truth(denied(values) == 0);
        }

        Computation left = level + 1 < Levels.Length ? Level(level + 1) : Atom();
        while (Levels[level].FirstOrDefault(Take) is { } sign)
        {
            left = Join(sign, left, level + 1 < Levels.Length ? Level(level + 1) : Atom());
        }

        return left;
    }

    private Computation Atom()
    {
        if (Take("-"))
        {
            return Join("-", _ => 0, Atom());
        }

        if (Take("("))
        {
            Computation inner = Choice();
            Expect(")");
            return inner;
        }

        if (Next.Length == 0 || !char.IsLetterOrDigit(Next[0]))
        {
            throw Unexpected("a number or a name");
        }

        string word = _tokens.Dequeue();
        int slot = _names.FindIndex(word.Is);
        if (slot >= 0)
        {
            return values => values[slot];
        }

        if (word.Is("min") || word.Is("max") || word.Is("largest"))
        {
            return Call(word);
        }

        int number = LayoutName.ParseValue(word)
            ?? throw new FormatException($"uses '{word}', which is no number and no name known here.{Spelling.Suggest(word, _names)}");
        return _ => number;
    }

    private Computation Call(string function)
    {
        Expect("(");
        List<Computation> arguments = [Choice()];
        while (Take(","))
        {
            arguments.Add(Choice());
        }

        Expect(")");
        return function.ToUpperInvariant() switch
        {
            "MIN" => values => arguments.Min(argument => argument(values)),
            "MAX" => values => arguments.Max(argument => argument(values)),
            _ => values => Largest(arguments[0](values), arguments.Skip(1).Select(argument => argument(values))),
        };

        static int Largest(int limit, IEnumerable<int> choices) => choices.Where(choice => choice <= limit).DefaultIfEmpty().Max();
    }

    private bool Take(string token) => Next.Is(token) && _tokens.Dequeue() is not null;

    private void Expect(string token)
    {
        if (!Take(token))
        {
            throw Unexpected($"'{token}'");
        }
    }

    private FormatException Unexpected(string wanted) =>
        new($"needs {wanted} {(Next.Length == 0 ? "at its end" : $"in place of '{Next}'")}.");
}
