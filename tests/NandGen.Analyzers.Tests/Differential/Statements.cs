namespace NandGen.Analyzers.Tests.Differential;

/// <summary>The arguments of one run of a program.</summary>
internal readonly record struct Inputs(bool A, bool B, int N);

internal sealed record Condition(string Text, Func<Inputs, bool> Holds);

/// <summary>How a statement ends.</summary>
internal enum Exit
{
    Normally,
    ByReturn,
    ByThrow,
}

/// <summary>A statement of a random program. It writes itself as C#, and says without the compiler which calls it makes.</summary>
internal abstract record Statement
{
    public static Exit Run(IEnumerable<Statement> statements, Inputs inputs, List<Call> path) =>
        statements.Select(statement =>
        {
            statement.HasRun = true;
            return statement.Run(inputs, path);
        }).FirstOrDefault(exit => exit != Exit.Normally);

    /// <summary>Whether any run so far has come to it.</summary>
    public bool HasRun { get; private set; }

    public abstract Exit Run(Inputs inputs, List<Call> path);

    public abstract void Write(SourceWriter source, Context context);
}

/// <summary>A line that counts itself as it runs, and is known by its number once it is written.</summary>
internal sealed record Call(Step Step) : Statement
{
    public int Line { get; private set; }

    /// <summary>The interface that it goes through, if any.</summary>
    public Way? Way { get; init; }

    /// <summary>A call that sends nothing, and only shows that a run has got past a line.</summary>
    public static Call Mark() => new(new Step("", ""));

    public override Exit Run(Inputs inputs, List<Call> path)
    {
        path.Add(this);
        return Exit.Normally;
    }

    public override void Write(SourceWriter source, Context context) => WriteAfter(source, "");

    public void WriteAfter(SourceWriter source, string code) =>
        Line = source.Add($"{code}calls[0]++; {Way?.Rewrite(Step.Source) ?? Step.Source}");
}

/// <summary>Code that does nothing to the chip.</summary>
internal sealed record Noise(string Text) : Statement
{
    public override Exit Run(Inputs inputs, List<Call> path) => Exit.Normally;

    public override void Write(SourceWriter source, Context context) =>
        source.Add(Text.StartsWith("await", StringComparison.Ordinal) && !context.CanAwait ? ";" : Text);
}

internal sealed record Leave(Exit How) : Statement
{
    public override Exit Run(Inputs inputs, List<Call> path) => How;

    public override void Write(SourceWriter source, Context context) =>
        source.Add(How == Exit.ByThrow ? "throw new IOException();" : context.Return);
}

internal sealed record Branch(Condition Condition, Statement[] Then, Statement[] Else, bool IsSwitch = false) : Statement
{
    public override Exit Run(Inputs inputs, List<Call> path) => Run(Condition.Holds(inputs) ? Then : Else, inputs, path);

    public override void Write(SourceWriter source, Context context)
    {
        source.Block(IsSwitch ? $"switch (0) {{ case var _ when {Condition.Text}:" : $"if ({Condition.Text})", Then, context);
        source.Block(IsSwitch ? "break; default:" : "else", Else, context, IsSwitch ? "break; }" : "");
    }
}

internal sealed record Loop(int? Count, Statement[] Body) : Statement
{
    public override Exit Run(Inputs inputs, List<Call> path) =>
        Run(Enumerable.Repeat(Body, Count ?? inputs.N).SelectMany(round => round), inputs, path);

    public override void Write(SourceWriter source, Context context)
    {
        string i = source.NewName();
        source.Block($"for (int {i} = 0; {i} < {(Count is { } count ? $"{count}" : "n")}; {i}++)", Body, context);
    }
}

/// <summary>A <c>using</c> or <c>lock</c> around statements.</summary>
internal sealed record Held(bool IsLock, Statement[] Body) : Statement
{
    public override Exit Run(Inputs inputs, List<Call> path) => Run(Body, inputs, path);

    public override void Write(SourceWriter source, Context context) =>
        source.Block(IsLock ? "lock (calls)" : "using (new MemoryStream())", Body, context with { CanAwait = context.CanAwait && !IsLock });
}

/// <summary>Calls that run on every way out of a body: in a <c>finally</c>, or in the <c>Dispose</c> of a <c>using</c>.</summary>
internal sealed record Finally(bool IsUsing, Statement[] Body, Call[] Last) : Statement
{
    public override Exit Run(Inputs inputs, List<Call> path)
    {
        Exit exit = Run(Body, inputs, path);
        Run(Last, inputs, path);
        return exit;
    }

    public override void Write(SourceWriter source, Context context)
    {
        if (IsUsing)
        {
            source.Block("using (new Deferred(() =>", Last, context, "))");
            source.Block("", Body, context);
            return;
        }

        source.Block("try", Body, context);
        source.Block("finally", Last, context);
    }
}

internal sealed record Catch(Statement[] Body, Condition? Filter, Statement[] Handler) : Statement
{
    public override Exit Run(Inputs inputs, List<Call> path) => Run(Body, inputs, path) switch
    {
        Exit.ByThrow when Filter?.Holds(inputs) != false => Run(Handler, inputs, path),
        var exit => exit,
    };

    public override void Write(SourceWriter source, Context context)
    {
        source.Block("try", Body, context);
        source.Block(Filter is null ? "catch (IOException)" : $"catch (IOException) when ({Filter.Text})", Handler, context);
    }
}

internal enum FunctionKind
{
    Lambda,
    TaskRun,
    Local,
    Method,
}

/// <summary>Statements in a function of their own, which is called on the spot.</summary>
internal sealed record Function(FunctionKind Kind, bool IsAsync, Statement[] Body) : Statement
{
    private readonly Call _returned = Call.Mark();

    public override Exit Run(Inputs inputs, List<Call> path) =>
        Run(Body, inputs, path) == Exit.ByThrow ? Exit.ByThrow : _returned.Run(inputs, path);

    public override void Write(SourceWriter source, Context context)
    {
        string name = source.NewName();
        var inner = new Context(IsAsync && context.CanAwait);
        (string async, string type, string await) = inner.CanAwait ? ("async ", "async Task", "await ") : ("", "void", "");
        string call = $"{await}{name}();";
        switch (Kind)
        {
            case FunctionKind.Method:
                source.Later(() => source.Block($"private {type} {name}({source.Parameters})", Body, inner));
                call = $"{await}{name}({source.Arguments});";
                break;
            case FunctionKind.Local:
                source.Block($"{type} {name}()", Body, inner);
                break;
            case FunctionKind.TaskRun when context.CanAwait:
                source.Block($"await Task.Run({async}() =>", Body, inner);
                call = ");";
                break;
            default:
                source.Block($"{(inner.CanAwait ? "Func<Task>" : "Action")} {name} = {async}() =>", Body, inner, ";");
                break;
        }

        _returned.WriteAfter(source, $"{call} ");
    }
}

/// <summary>An iterator that yields once, with its consumer's statements between its own.</summary>
internal sealed record Iterator(Statement[] Before, Statement[] Consumer, Statement[] After) : Statement
{
    public override Exit Run(Inputs inputs, List<Call> path)
    {
        Exit own = Run(Before, inputs, path);
        if (own == Exit.Normally && Run(Consumer, inputs, path) is not Exit.Normally and var left)
        {
            return left;
        }

        return (own == Exit.Normally ? Run(After, inputs, path) : own) == Exit.ByThrow ? Exit.ByThrow : Exit.Normally;
    }

    public override void Write(SourceWriter source, Context context)
    {
        string name = source.NewName();
        source.Block($"IEnumerable<int> {name}()", [.. Before, new Noise("yield return 0;"), .. After], new Context(false, "yield break;"));
        source.Block($"foreach (int {source.NewName()} in {name}())", Consumer, context);
    }
}
