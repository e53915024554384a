using System.Text;
using System.Text.RegularExpressions;

namespace NandGen.Analyzers.Tests.Differential;

/// <summary>The arguments of one run of a program.</summary>
internal readonly record struct Inputs(bool A, bool B, int N);

/// <summary>Legal phrases, perhaps with a slip or two, perhaps within branches and loops.</summary>
internal sealed class RandomProgram
{
    private static readonly (string Text, Func<Inputs, bool> Holds)[] Conditions =
    [
        ("a", inputs => inputs.A), ("!a", inputs => !inputs.A), ("b", inputs => inputs.B), ("a && b", inputs => inputs.A && inputs.B),
        ("a || !b", inputs => inputs.A || !inputs.B), ("n > 1", inputs => inputs.N > 1),
    ];

    /// <summary>Steps that are easily taken for each other.</summary>
    private static readonly string[][] LookAlikes =
    [
        ["program", "programOdd", "erase", "eraseOdd", "copy", "otpProgram"], ["confirm", "cache", "plane", "confirmErase", "planeErase"],
        ["wait", "status", "enhanced"], ["read", "copyRead", "otpRead", "parameters"], ["next", "random", "end"],
    ];

    private readonly string[] _names;
    private readonly Random _random;
    private readonly Part _part;
    private readonly List<Node> _nodes;

    public RandomProgram(Part part, int seed)
    {
        _random = new Random(seed);
        _part = part;
        _names = string.Join(' ', part.Phrases).Split(' ');
        IsStraight = _random.Next(5) < 2;
        List<string> names = [.. Enumerable.Range(0, _random.Next(1, 4)).SelectMany(_ => Pick(part.Phrases).Split(' ').Append(""))];
        for (int slips = Pick([0, 0, 1, 1, 1, 2]); slips > 0; slips--)
        {
            Slip(names);
        }

        _nodes = _random.Next(3) == 0 ? [] : [new Call(part.Steps["initialize"])];
        foreach (string phrase in string.Join(' ', names).Split("  "))
        {
            List<Node> calls = [.. phrase.Split(' ', StringSplitOptions.RemoveEmptyEntries).SelectMany(CallsFor)];
            _nodes.AddRange(IsStraight ? calls : Nest(calls, depth: 2));
        }
    }

    public bool IsStraight { get; }

    /// <summary>Whether it reads a status and ignores it, so that the chip's speed decides whether what follows is legal.</summary>
    public bool IgnoresAStatus { get; private set; }

    public string Source { get; private set; } = "";

    public IEnumerable<Inputs> AllInputs =>
        from a in Values(@"\ba\b", false, true)
        from b in Values(@"\bb\b", false, true)
        from n in Values(@"\bn\b", 0, 1, 2, 3)
        select new Inputs(a, b, n);

    /// <summary>Adds the program's body to a file. Each call is known by its line from then on, and counts itself as it runs.</summary>
    public void Write(List<string> lines)
    {
        int first = lines.Count;
        Write(_nodes, lines, 0);
        Source = lines.Skip(first).Aggregate(new StringBuilder(), (text, line) => text.AppendLine(line)).ToString();
    }

    /// <summary>The calls that a run makes if none throws.</summary>
    public IEnumerable<Call> Path(Inputs inputs) => Path(_nodes, inputs).TakeWhile(call => call is not null)!;

    private static void Write(List<Node> nodes, List<string> lines, int depth)
    {
        foreach (Node node in nodes)
        {
            switch (node)
            {
                case Call call:
                    call.Line = lines.Count;
                    lines.Add($"calls[0]++; {call.Step.Source} // line {call.Line}");
                    break;
                case Branch branch:
                    Block($"if ({Conditions[branch.Condition].Text})", branch.Then);
                    Block("else", branch.Else);
                    break;
                case Loop loop:
                    Block($"for (int i{depth} = 0; i{depth} < {(loop.Count is { } count ? $"{count}" : "n")}; i{depth}++)", loop.Body);
                    break;
                default:
                    lines.Add("return;");
                    break;
            }
        }

        void Block(string head, List<Node> body)
        {
            lines.Add($"{head} {{");
            Write(body, lines, depth + 1);
            lines.Add("}");
        }
    }

    private static IEnumerable<Call?> Path(List<Node> nodes, Inputs inputs) => nodes.SelectMany(node => node switch
    {
        Call call => [call],
        Branch branch => Path(Conditions[branch.Condition].Holds(inputs) ? branch.Then : branch.Else, inputs),
        Loop loop => Enumerable.Range(0, loop.Count ?? inputs.N).SelectMany(_ => Path(loop.Body, inputs)),
        _ => [null],
    });

    private T[] Values<T>(string name, params T[] values) => Regex.IsMatch(Source, name) ? values : values[..1];

    private T Pick<T>(T[] items) => items[_random.Next(items.Length)];

    private void Slip(List<string> names)
    {
        int at = _random.Next(names.Count);
        string[] other = Pick(_part.Phrases).Split(' ');
        string[] alike = [.. LookAlikes.Where(group => group.Contains(names[at])).SelectMany(group => group).Intersect(_names)];
        switch (_random.Next(7))
        {
            case 0:
                names.RemoveAt(at);
                break;
            case 1:
                names[at] = Pick(other);
                break;
            case 2:
                names.InsertRange(at, other);
                break;
            case 3 or 4 or 5 when alike.Length > 0:
                names[at] = Pick(alike);
                break;
            default:
                names.Insert(at, Pick(other));
                break;
        }
    }

    private Call[] CallsFor(string name)
    {
        IgnoresAStatus |= name is "status" or "enhanced";
        string[] names = name != "wait" || IsStraight || _random.Next(4) > 0 ? [name] : _part.IsSpi ? ["poll"] : ["poll", "resume"];
        return [.. names.Select(each => new Call(_part.Steps[each]))];
    }

    private List<Node> Nest(List<Node> nodes, int depth)
    {
        int cut = _random.Next(nodes.Count + 1);
        int condition = _random.Next(Conditions.Length);
        List<Node> nested = _random.Next(9) switch
        {
            0 => [new Branch(condition, nodes, [])],
            1 => [new Branch(condition, nodes, [.. Pick(_part.Phrases).Split(' ').SelectMany(CallsFor)])],
            2 => [new Branch(condition, nodes[..cut], []), new Branch(condition, nodes[cut..], [])],
            3 => [new Loop(Pick<int?>([null, 2]), nodes)],
            4 => [.. nodes[..cut], new Branch(condition, [new Node()], []), .. nodes[cut..]],
            5 when cut < nodes.Count => [.. nodes[..cut], new Branch(condition, [nodes[cut]], []), .. nodes[(cut + 1)..]],
            6 when cut < nodes.Count => [.. nodes[..cut], new Loop(Pick<int?>([null, 1, 2]), [nodes[cut]]), .. nodes[(cut + 1)..]],
            _ => nodes,
        };
        return depth > 1 && _random.Next(3) == 0 ? Nest(nested, depth - 1) : nested;
    }

    /// <summary>A statement. One of no other kind is a <c>return</c>.</summary>
    internal record Node;

    internal sealed record Call(Step Step) : Node
    {
        public int Line { get; set; }
    }

    private sealed record Branch(int Condition, List<Node> Then, List<Node> Else) : Node;

    private sealed record Loop(int? Count, List<Node> Body) : Node;
}
