namespace NandGen.Analyzers.Tests.Differential;

/// <summary>Legal phrases, perhaps with a slip or two, perhaps spread over the constructs that applications are written in.</summary>
internal sealed class RandomProgram
{
    private static readonly Condition[] Conditions =
    [
        new("a", run => run.A), new("!a", run => !run.A), new("b", run => run.B), new("a && b", run => run.A && run.B),
        new("a || !b", run => run.A || !run.B), new("n > 1", run => run.N > 1), new("n is 0 or > 2", run => run.N is 0 or > 2),
        new("(a, n) is (true, < 2)", run => run is { A: true, N: < 2 }), new("_a", run => run.A),
    ];

    private static readonly string[] Noises =
    [
        "log.Info(nameof(log));", "openLog.Info(nameof(log));", "Changed?.Invoke();", "token.ThrowIfCancellationRequested();",
        "await Task.Yield();", "await Task.Delay(0, token).ConfigureAwait(false);", "_ = sink.Count(each => each == n);",
    ];

    /// <summary>Steps that are easily taken for each other.</summary>
    private static readonly string[][] LookAlikes =
    [
        ["program", "programOdd", "erase", "eraseOdd", "copy", "otpProgram"], ["confirm", "cache", "plane", "confirmErase", "planeErase"],
        ["wait", "status", "enhanced"], ["read", "copyRead", "otpRead", "parameters"], ["next", "random", "end"],
    ];

    private readonly HashSet<Condition> _tested = [];
    private readonly string[] _names;
    private readonly Random _random;
    private readonly Home _home;
    private readonly bool _isAsync;
    private readonly Way?[] _ways;
    private readonly Statement[] _body;
    private bool _countsToN;

    public RandomProgram(Part part, int seed)
    {
        _random = new Random(seed);
        Part = part;
        _names = string.Join(' ', part.Phrases).Split(' ');
        IsStraight = _random.Next(4) == 0;
        _home = IsStraight ? Home.Local : Pick(Enum.GetValues<Home>());
        _isAsync = !IsStraight && _random.Next(3) == 0;
        _ways = part.UsesOperations ? PickWays() : [];
        List<string> names = [.. Enumerable.Range(0, _random.Next(1, 4)).SelectMany(_ => Pick(part.Phrases).Split(' ').Append(""))];
        for (int slips = Pick([0, 0, 0, 1, 1, 2]); slips > 0; slips--)
        {
            Slip(names);
        }

        IEnumerable<string> prologue = part.Prologue.Where(_ => _random.Next(part.Prologue.Length * 4) > 0);
        _body =
        [
            .. string.Join(' ', [.. prologue, "", .. names]).Split("  ")
                .Select(phrase => phrase.Split(' ', StringSplitOptions.RemoveEmptyEntries).SelectMany(CallsFor).ToArray<Statement>())
                .SelectMany(calls => IsStraight ? calls : Nest(calls, depth: 4)),
        ];
    }

    public Part Part { get; }

    public bool IsStraight { get; }

    /// <summary>Whether it reads a status and ignores it, so that the chip's speed may decide whether what follows is legal.</summary>
    public bool IgnoresAStatus { get; private set; }

    public string Source { get; private set; } = "";

    /// <summary>Each series of calls that it can make if the driver throws nothing, with inputs that lead to it.</summary>
    public (Inputs Inputs, Call[] Path)[] Paths { get; private set; } = [];

    /// <summary>Whether it has a call or an exit that no input leads to, where a slip goes unseen by any run.</summary>
    public bool HasDeadCode { get; private set; }

    private IEnumerable<Inputs> AllInputs =>
        from a in Tests('a') ? new[] { false, true } : [false]
        from b in Tests('b') ? new[] { false, true } : [false]
        from n in Enumerable.Range(0, _countsToN || Tests('n') ? 4 : 1)
        select new Inputs(a, b, n);

    /// <summary>Other ways to wait than the part's step: through another object, and then by polling.</summary>
    public static string[] Waits(Part part) => !part.Steps.TryGetValue("poll", out Step? poll) ? [] :
    [
        "waiter.Wait();",
        poll.Source,
        "while (flash.ReadStatus() is not { IsReady: true }) { bus.Delay(50_000); }",
        "while (!token.IsCancellationRequested && !flash.ReadStatus().IsReady) { bus.Delay(50_000); } "
            + "token.ThrowIfCancellationRequested();",
    ];

    /// <summary>Adds the program to a file. Each call is known by its line from then on.</summary>
    public void Write(SourceWriter source, string name)
    {
        (int first, int written) = (source.Count, source.Written.Count);
        source.Class(name, _home, _isAsync, _body);
        Source = source.Text(first);
        Paths = [.. AllInputs.Select(inputs => (Inputs: inputs, Path: Path(inputs)))
            .DistinctBy(run => string.Join(' ', run.Path.Select(call => call.Line)))];
        HasDeadCode = source.Written.Skip(written).Any(statement => statement is Call or Leave && !statement.HasRun);
    }

    private Call[] Path(Inputs inputs)
    {
        List<Call> path = [];
        Statement.Run(_body, inputs, path);
        return [.. path];
    }

    private bool Tests(char input) => _tested.Any(condition => condition.Text.Contains(input));

    private T Pick<T>(T[] items) => items[_random.Next(items.Length)];

    /// <summary>One way to the driver for the whole program, or a mix. Null stands for the driver itself.</summary>
    private Way?[] PickWays()
    {
        Way?[] all = [null, .. Way.Seen, .. _home is Home.Parameter or Home.InjectedField ? Way.Injected : []];
        return _random.Next(3) == 0 ? all : [Pick(all)];
    }

    private void Slip(List<string> names)
    {
        int at = _random.Next(names.Count);
        string[] other = Pick(Part.Phrases).Split(' ');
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
        if (name != "wait" || IsStraight || _random.Next(3) > 0)
        {
            return [new Call(Part.Steps[name]) { Way = _ways.Length == 0 ? null : Pick(_ways) }];
        }

        // Another object that was given the same driver may do the waiting.
        string[] waits = Waits(Part);
        if (_home is Home.Parameter or Home.InjectedField && _random.Next(2) == 0)
        {
            return [new Call(Part.Steps[name] with { Source = waits[0] })];
        }

        Step poll = Part.Steps["poll"] with { Source = Pick(waits[1..]) };
        return Part.Steps.TryGetValue("resume", out Step? resume) ? [new Call(poll), new Call(resume)] : [new Call(poll)];
    }

    private Statement[] Nest(Statement[] all, int depth)
    {
        int cut = _random.Next(all.Length + 1);
        int end = _random.Next(cut, all.Length + 1);
        (Statement[] head, Statement[] middle, Statement[] tail) = (all[..cut], all[cut..end], all[end..]);
        bool either = _random.Next(2) == 0;
        Statement[] nested = _random.Next(20) switch
        {
            0 => [new Branch(Test(), all, [])],
            1 => [new Branch(Test(), all, [.. Pick(Part.Phrases).Split(' ').SelectMany(CallsFor)], either)],
            2 when Test() is var twice => [new Branch(twice, head, []), new Branch(twice, all[cut..], [])],
            3 => [new Loop(Rounds(), all)],
            4 => [.. head, new Branch(Test(), [new Leave(Exit.ByReturn)], []), .. all[cut..]],
            5 => [.. head, either ? new Branch(Test(), middle, []) : new Loop(Rounds(), middle), .. tail],
            6 or 7 => [.. head, new Noise(Pick(Noises)), .. all[cut..]],
            8 => [.. head, new Held(either, middle), .. tail],
            9 or 10 when tail.All(each => each is Call) => [.. head, new Finally(either, middle, [.. tail.Cast<Call>()])],
            11 => [.. head, new Catch(middle, either ? Test() : null, []), .. tail],
            12 => [new Catch([.. head, new Branch(Test(), [new Leave(Exit.ByThrow)], []), .. middle], either ? Test() : null, Reset()),
                .. tail],
            13 => [new Iterator(head, middle, tail)],
            14 or 15 => [new Function(Pick(Enum.GetValues<FunctionKind>()), either, all)],
            16 or 17 or 18 => [.. head, new Function(Pick(Enum.GetValues<FunctionKind>()), either, middle), .. tail],
            _ => all,
        };
        return depth > 1 && _random.Next(5) < 3 ? Nest(nested, depth - 1) : nested;
    }

    private Statement[] Reset() => _random.Next(2) == 0 ? [] : [.. CallsFor("initialize")];

    private Condition Test()
    {
        Condition condition = Pick(Conditions);
        _tested.Add(condition);
        return condition;
    }

    private int? Rounds()
    {
        int? rounds = Pick<int?>([null, 1, 2]);
        _countsToN |= rounds is null;
        return rounds;
    }
}
