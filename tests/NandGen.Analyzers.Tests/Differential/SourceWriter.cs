namespace NandGen.Analyzers.Tests.Differential;

/// <summary>What may be written in the function that a statement stands in.</summary>
internal sealed record Context(bool CanAwait, string Return = "return;");

/// <summary>Where a program keeps its driver.</summary>
internal enum Home
{
    Local,
    Parameter,
    PrivateField,
    InjectedField,
}

/// <summary>Writes programs into one file, each as a class. What they have in common is in their base, which is compiled once.</summary>
internal sealed class SourceWriter(Part part)
{
    private readonly Queue<Action> _later = [];
    private readonly List<string> _lines =
    [
        "public interface IOpenLog { void Info(string text); } interface ILog { void Info(string text); } interface IWaiter { void "
            + "Wait(); }",
        "sealed class Log : ILog, IOpenLog { public void Info(string text) => GC.KeepAlive(text); }",
        "sealed class Waiter(Flash flash) : IWaiter { public void Wait() => flash.WaitReady(); }",
        "sealed class Deferred(Action last) : IDisposable { public void Dispose() => last(); }",
        $"class Program {{ public {(part.IsSpi ? "ISpiNandBus" : "IParallelNandBus")} bus; public int[] calls; public byte[] ones; public "
            + $"bool _a;",
        "public byte[] data = [255, 255, 255, 255], sink = new byte[Flash.PageBytes]; public Action Changed = () => { };",
        "public INandChip chip; public IPageDevice device, slice;",
        "public ILog log = new Log(); public IOpenLog openLog = new Log(); public IWaiter waiter; public CancellationToken token;",
        $"public static Program Make(Type type, {(part.IsSpi ? "ISpiNandBus" : "IParallelNandBus")} bus, int[] calls, byte[] ones, bool "
            + $"a) {{",
        "bool isGiven = type.GetConstructors()[0].GetParameters() is [{ Name: \"given\" }]; Flash given = isGiven ? new(bus) : null;",
        "var made = (Program)Activator.CreateInstance(type, isGiven ? given : bus); made.waiter = new Waiter(given); made.Given = given;",
        $"(made.chip, made.device, made.slice) = (given, given?.AsPageDevice(), given?.AsPageDevice().Slice({Way.SliceStart}, 8));",
        "(made.bus, made.calls, made.ones, made._a) = (bus, calls, ones, a); return made; } public Flash Given; }",
    ];

    private int _names;
    private Home _home;

    public List<Statement> Written { get; } = [];

    public int Count => _lines.Count;

    /// <summary>What a program's methods take.</summary>
    public string Parameters => $"{(_home is Home.Local or Home.Parameter ? "Flash flash, " : "")}bool a, bool b, int n";

    public string Arguments => $"{(_home is Home.Local or Home.Parameter ? "flash, " : "")}a, b, n";

    public string Text(int first = 0) => string.Join('\n', _lines.Skip(first).Select((line, at) => $"{line} // {first + at}"));

    public string NewName() => $"x{_names++}";

    /// <summary>Adds a line, and returns its number.</summary>
    public int Add(string line)
    {
        _lines.Add(line);
        return _lines.Count - 1;
    }

    public void Block(string head, IEnumerable<Statement> body, Context context, string tail = "")
    {
        Add($"{head} {{");
        foreach (Statement statement in body)
        {
            Written.Add(statement);
            statement.Write(this, context);
        }

        Add($"}}{tail}");
    }

    /// <summary>Has a member written once the present one is complete.</summary>
    public void Later(Action write) => _later.Enqueue(write);

    public void Class(string name, Home home, bool isAsync, Statement[] body)
    {
        _home = home;
        string bus = part.IsSpi ? "ISpiNandBus" : "IParallelNandBus";
        Add($"sealed class {name}({(home is Home.Parameter or Home.InjectedField ? "Flash given" : $"{bus} own")}) : Program {{");
        Add(home switch
        {
            Home.PrivateField => "private readonly Flash flash = new(own);",
            Home.InjectedField => "private readonly Flash flash = given;",
            _ => "",
        });
        Block(
            $"public {(isAsync ? "async Task" : "void")} Run(Flash {(home == Home.Parameter ? "flash" : "unused")}, bool a, bool b, int n)",
            home == Home.Local ? [new Noise("var flash = new Flash(bus);"), .. body] : body,
            new Context(isAsync));
        while (_later.TryDequeue(out Action? write))
        {
            write();
        }

        Add("}");
    }
}
