using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>What a call, an assignment or a lambda does to the objects of a walk, and whether they are still fit for it.</summary>
internal sealed class Effects(Walk walk, Variables variables, Duties duties, Transactions transactions)
{
    private static readonly (Mark Mark, string Fault, string Remedy)[] Ends =
    [
        (Mark.Committed, "has been committed", "begin another transaction [use-after-commit]"),
        (Mark.Disposed, "has been disposed of", "keep it open until its last use [use-after-dispose]"),
        (Mark.Deleted, "has been deleted", "open it again [use-after-delete]"),
        (Mark.Failed, "has failed", "dispose of it, and open it again [use-after-failure]"),
        (Mark.TakenOver, "has lost its blocks to a later opening", "open them once, and share that object [taken-over]"),
    ];

    private readonly Context _context = walk.Context;
    private readonly OpenBlocks _blocks = new(walk);

    /// <summary>The code of a helper that runs to its end within a call, and can reach the objects of the walk.</summary>
    public Expr? HelperToFollow(Expr call, Tracked?[] arguments)
    {
        if (call.Code is not IInvocationOperation { TargetMethod: var method } || (method.IsAsync && !call.Code.IsWaitedFor()))
        {
            return null;
        }

        bool isNear = call.Code.Receiver() is IInstanceReferenceOperation || method.MethodKind == MethodKind.LocalFunction
            || Array.Exists(arguments, each => each is not null) || _context.Facts.IsFollowed(method.ReturnType.Awaited());
        return isNear && _context.HelperOf(call) is { } helper && _context.Source.OutlineOf(helper.Code) is { Jumps: false, Yields: false }
            ? helper
            : null;
    }

    public Tracked? Call(Expr call, Tracked? receiver, Tracked?[] arguments)
    {
        if (call.Code.Symbol() is not IMethodSymbol method)
        {
            return null;
        }

        if (receiver is not null && method.IsDisposal())
        {
            // A transaction that its scope would end in any case is undone on purpose.
            receiver.IsSettled |= receiver.IsScoped;
            bool isCleanup = call.Code.Around().Any(outer => (outer.Parent as ITryOperation)?.Finally == outer);
            transactions.End(receiver, isMeant: !isCleanup);
            Dispose(receiver, call);
            return null;
        }

        if (_context.Tracer.SiteAt(call) is { } site)
        {
            Tracked? subject = call.Code.Receiver() is null ? arguments.FirstOrDefault() : receiver;
            foreach (Tracked? argument in arguments)
            {
                duties.Escape(argument == subject ? null : argument);
            }

            return OfLibrary(site, subject);
        }

        if (call.Code is IObjectCreationOperation && !_context.Facts.IsNearby(method) && StreamAmong(arguments) is { } wrapped)
        {
            CheckUse(call, $"new {call.Code.Type!.Name}", wrapped);
            bool buffers = call.Code.Type.Name != nameof(BinaryWriter);
            return Add(new Tracked(call.Code.Type, wrapped) { Made = call, Buffers = buffers, ClosesParent = ClosesStream(call.Code) });
        }

        bool startsTask = method is { Name: "Run", ContainingType.Name: "Task" } && !call.Code.IsWaitedFor();
        if (startsTask && arguments is [{ Type: null, Parent: { } used }, ..])
        {
            walk.Set(used, Mark.Busy, call);
            return new Tracked(call.Code.Type, used);
        }

        foreach (Tracked argument in arguments.OfType<Tracked>())
        {
            PassOn(call, method, argument);
        }

        if (call.Code.Waits())
        {
            walk.State = walk.State?.Clear(Mark.Busy);
        }

        if (method.MethodKind == MethodKind.DelegateInvoke || _context.Facts.IsNearby(method))
        {
            duties.RunUnseenCode();
            variables.ForgetChangeable();
        }

        return receiver is { Type: not null } && !receiver.Type.IsTask() ? OfStream(call, method, receiver) : Unseen(call);
    }

    /// <summary>The value of an expression whose object the walk cannot name.</summary>
    public Tracked? Unseen(Expr value) => _context.Facts.IsFollowed(value.Code.Type) ? variables.Unknown(value) : null;

    public Tracked? Property(Expr reference, Tracked? holder)
    {
        if (holder is null)
        {
            return null;
        }

        if (_context.Tracer.ViewOf(reference) is { } view && view.Use == reference)
        {
            return new Tracked(reference.Code.Type, holder) { View = view };
        }

        return reference.Code.Symbol()?.Name == nameof(StreamWriter.BaseStream) ? holder.Parent : null;
    }

    public Tracked? Assign(Expr target, Tracked? owner, Tracked? value)
    {
        if (target.Code.Symbol()?.Name == nameof(StreamWriter.AutoFlush) && (owner ?? walk.Made.LastOrDefault()) is { } writer)
        {
            writer.Buffers = false;
        }

        if (target.Code is not (ILocalReferenceOperation or IDiscardOperation) && value is not null)
        {
            duties.Keep(target, value);
        }

        variables.Write(target, value);
        return value;
    }

    /// <summary>A lambda or a method group, which may use what it captures at any time. It counts as a view of the first of that.</summary>
    public Tracked? Capture(Expr function, Tracked? receiver)
    {
        IOperation? code = _context.Source.BodyOf(function.Code.Symbol() as IMethodSymbol) ?? function.Code;
        IEnumerable<Tracked?> used = code.Descendants()
            .Where(each => each is ILocalReferenceOperation or IParameterReferenceOperation or IFieldReferenceOperation)
            .Where(each => !code.Syntax.Contains(_context.Source.DeclarationOf(each.Symbol()!)))
            .Select(each => variables.Read(function.At(each)));
        Tracked[] captured = [.. used.Prepend(receiver).OfType<Tracked>()];
        Array.ForEach(captured, duties.Escape);
        return captured.Length == 0 ? null : new Tracked(null, captured[0]);
    }

    /// <summary>Marks what a failure that is caught has stopped.</summary>
    public void Catch(Expr handler, IOperation attempt)
    {
        ITypeSymbol failure = ((ICatchClauseOperation)handler.Code).ExceptionType;
        Site?[] calls = [.. attempt.Inside().OfType<IInvocationOperation>().Select(each => _context.Tracer.SiteAt(handler.At(each)))];
        foreach (Site site in calls.OfType<Site>())
        {
            Tracked[] used = [.. (site.Subject is { } subject ? variables.Read(subject) : null)?.AndParents() ?? []];
            bool isOfOwner = site.Has(Word.Writes) && _context.Facts.Of(site.Member.ContainingType).Has(Word.TakesTurns);
            if (used.Length > 0 && isOfOwner && _context.Facts.Of(failure).Has(Word.Stops))
            {
                walk.Set(Array.Find(used, each => each.Has(Word.Owns)) ?? used[0], Mark.Stopped, handler);
            }

            // With any other call in the try, the failure may be a file's.
            if (calls.Length == 1 && Array.Find(used, each => _context.Facts.Of(each.Type)[Word.StoppedBy] == failure.Name) is { } link)
            {
                walk.Set(link, Mark.Failed, handler);
            }
        }
    }

    public void Dispose(Tracked held, Expr at)
    {
        if (walk[held, Mark.Busy] is { } task && held.Made is not null && IsResource(held))
        {
            string message = $"This task may still use {held.Name} when that is disposed of ({Findings.Line(at, task)}); "
                + "await it first [outlives-scope]";
            walk.Report(new Misuse(UsageDescriptors.Ended, task, message) { Cause = at });
        }

        held.IsDisposed = true;
        transactions.End(held, isMeant: false);
        duties.Flush(held);
        walk.Clear(held, Mark.Open);
        if (IsResource(held) || held.Has(Word.View))
        {
            walk.Set(held, Mark.Disposed, at);
        }

        if (held.ClosesParent)
        {
            Dispose(held.Parent!, at);
        }
    }

    /// <summary>Reports the use of an object that has ended, or works through one that has.</summary>
    public bool CheckUse(Expr use, string name, Tracked used)
    {
        foreach (Tracked each in used.AndParents())
        {
            foreach ((Mark mark, string fault, string remedy) in Ends)
            {
                if (walk[each, mark] is { } cause)
                {
                    string message = $"{name} is wrong: {each.Name} {fault} ({Findings.Line(cause, use)}); {remedy}";
                    walk.Report(new Misuse(UsageDescriptors.Ended, use, message) { Cause = cause });
                    walk.Clear(each, mark);
                    return false;
                }
            }
        }

        return true;
    }

    private static Tracked? StreamAmong(Tracked?[] arguments) =>
        Array.Find(arguments, each => each?.Type.DerivesFrom(nameof(Stream)) == true && each.AndParents().Any(one => one.Has(Word.View)));

    private static bool ClosesStream(IOperation creation) =>
        creation.Type?.Name is nameof(StreamWriter) or nameof(StreamReader) or nameof(BinaryWriter) or nameof(BinaryReader)
        && creation.Arguments().All(each => each.Parameter?.Name != "leaveOpen" || each.Value.ConstantValue.Value is false);

    private bool IsResource(Tracked held) => _context.Facts.Of(held.Type).Has(Word.Resource);

    private Tracked Add(Tracked made)
    {
        walk.Made.Add(made);
        return made;
    }

    private Tracked? OfLibrary(Site site, Tracked? subject)
    {
        if (subject is not null && !site.Has(Word.Idle) && CheckUse(site.Use, site.Name, subject))
        {
            Apply(site, subject);
        }

        ITypeSymbol? type = site.Code.Type.Awaited();
        bool isView = site.Has(Word.View);
        if (!isView && _context.Facts.Of(type).IsEmpty)
        {
            return null;
        }

        // A driver works through the bus that it is made with.
        bool hasParent = isView || site.Code is IObjectCreationOperation;
        Tracked made = Add(new Tracked(type, hasParent ? subject : null) { Made = site.Use, View = isView ? site : null });
        if (site.Has(Word.Begins))
        {
            transactions.Begin(made);
        }
        else if (site.Has(Word.Owns))
        {
            _blocks.Open(made);
        }

        return made;
    }

    private void Apply(Site site, Tracked subject)
    {
        if (site.Has(Word.Writes) || site.Has(Word.Commits))
        {
            CheckWritable(site, subject);
        }

        if (site.Has(Word.Writes))
        {
            _blocks.CheckWrite(site);
            Write(site.Use, subject, site.Has(Word.Until));
        }
        else if (site.Has(Word.Fails))
        {
            // What is read back has served its purpose.
            transactions.End(subject, isMeant: true);
            transactions.CheckRead(site, subject);
        }

        if (site.Has(Word.Commits))
        {
            duties.CheckWriters(site, subject);
            transactions.Commit(site, subject);
        }

        if (site.Has(Word.Flushes) || site.Has(Word.Commits))
        {
            duties.Flush(subject);
            transactions.Flush(subject);
        }

        if (site.Has(Word.Deletes) && NameIn(site) is { } name)
        {
            foreach (Tracked view in walk.Made.Where(each => each.Parent == subject && each.View is { } opening && NameIn(opening) == name))
            {
                walk.Set(view, Mark.Deleted, site.Use);
            }
        }
    }

    private string? NameIn(Site site) => _context.Tracer.Constant(_context.Settings.With(site, Word.Name)?.Value) as string;

    private void CheckWritable(Site site, Tracked subject)
    {
        foreach (Tracked each in subject.AndParents())
        {
            if (walk[each, Mark.Stopped] is { } handler)
            {
                string message = $"{site.Name} is wrong: {each.Name} repeats the failure that was caught "
                    + $"({Findings.Line(handler, site.Use)}) in every later write; start the chip, and open it again [write-after-failure]";
                walk.Report(new Misuse(UsageDescriptors.Ended, site.Use, message) { Cause = handler });
                walk.Clear(each, Mark.Stopped);
            }
        }
    }

    private void Write(Expr call, Tracked written, bool needsFlush)
    {
        duties.Write(call, written, needsFlush);
        transactions.Write(call, written);
    }

    /// <summary>A call on a library's stream, or on a reader, writer or file system that stands on one.</summary>
    private Tracked? OfStream(Expr call, IMethodSymbol method, Tracked stream)
    {
        if (!stream.AndParents().Any(each => each.Has(Word.View)) || method.ContainingType.SpecialType == SpecialType.System_Object
            || !CheckUse(call, method.Name, stream))
        {
            return Unseen(call);
        }

        if (method.Name.StartsWith(nameof(Stream.Write), StringComparison.Ordinal))
        {
            Write(call, stream, needsFlush: true);
        }
        else if (method.Name.StartsWith(nameof(Stream.Flush), StringComparison.Ordinal))
        {
            duties.Flush(stream);
            transactions.Flush(stream);
        }

        return method.ReturnType.DerivesFrom(nameof(Stream))
            ? Add(new Tracked(method.ReturnType, stream) { Made = call, Buffers = true })
            : null;
    }

    private void PassOn(Expr call, IMethodSymbol method, Tracked argument)
    {
        if (StreamAmong([argument]) is not null && method.Name.StartsWith(nameof(Stream.CopyTo), StringComparison.Ordinal))
        {
            if (CheckUse(call, method.Name, argument))
            {
                Write(call, argument, needsFlush: true);
            }
        }
        else
        {
            duties.Escape(argument);
        }
    }
}
