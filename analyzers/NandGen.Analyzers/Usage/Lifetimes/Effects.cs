namespace NandGen.Analyzers.Usage;

/// <summary>What a call, an assignment or a lambda does to the objects of a walk.</summary>
internal sealed class Effects(Walk walk, Variables variables, Duties duties, Transactions transactions, Ends ends)
{
    private readonly Context _context = walk.Context;
    private readonly LibraryCalls _library = new(walk, duties, transactions, ends);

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
            ends.Dispose(receiver, call);
            return null;
        }

        if (_context.Tracer.SiteAt(call) is { } site)
        {
            Tracked? subject = call.Code.Receiver() is null ? arguments.FirstOrDefault() : receiver;
            foreach (Tracked? argument in arguments)
            {
                duties.Escape(argument == subject ? null : argument);
            }

            return _library.Call(site, subject);
        }

        if (call.Code is IObjectCreationOperation && !_context.Facts.IsNearby(method) && Array.Find(arguments, IsOnLibrary) is { } wrapped)
        {
            ends.CheckUse(call, $"new {call.Code.Type!.Name}", wrapped);
            bool buffers = call.Code.Type.Name != nameof(BinaryWriter);
            bool closes = ClosesStream(call.Code);
            return walk.Add(new Tracked(call.Code.Type, wrapped) { Made = call, Buffers = buffers, ClosesParent = closes });
        }

        bool startsTask = method is { Name: "Run", ContainingType.Name: "Task" } && !call.Code.IsWaitedFor();
        if (startsTask && arguments is [{ Type: null, Parent: { } used }, ..])
        {
            walk.Set(used, Mark.Busy, call);
            return new Tracked(call.Code.Type, used);
        }

        foreach (Tracked? argument in arguments)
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

    private static bool IsOnLibrary(Tracked? stream) =>
        stream?.Type.DerivesFrom(nameof(Stream)) == true && stream.AndParents.Any(each => each.Has(Word.View));

    private static bool ClosesStream(IOperation creation) =>
        creation.Type?.Name is nameof(StreamWriter) or nameof(StreamReader) or nameof(BinaryWriter) or nameof(BinaryReader)
        && creation.Arguments().All(each => each.Parameter?.Name != "leaveOpen" || each.Value.ConstantValue.Value is false);

    /// <summary>A call on a library's stream, or on a reader, writer or file system that stands on one.</summary>
    private Tracked? OfStream(Expr call, IMethodSymbol method, Tracked stream)
    {
        if (!stream.AndParents.Any(each => each.Has(Word.View)) || method.ContainingType.SpecialType == SpecialType.System_Object
            || !ends.CheckUse(call, method.Name, stream))
        {
            return Unseen(call);
        }

        if (method.Name.StartsWith(nameof(Stream.Write), StringComparison.Ordinal))
        {
            _library.Write(call, stream, needsFlush: true);
        }
        else if (method.Name.StartsWith(nameof(Stream.Flush), StringComparison.Ordinal))
        {
            _library.Flush(stream);
        }

        return method.ReturnType.DerivesFrom(nameof(Stream))
            ? walk.Add(new Tracked(method.ReturnType, stream) { Made = call, Buffers = true })
            : null;
    }

    private void PassOn(Expr call, IMethodSymbol method, Tracked? argument)
    {
        if (IsOnLibrary(argument) && method.Name.StartsWith(nameof(Stream.CopyTo), StringComparison.Ordinal))
        {
            if (ends.CheckUse(call, method.Name, argument!))
            {
                _library.Write(call, argument!, needsFlush: true);
            }
        }
        else
        {
            duties.Escape(argument);
        }
    }
}
