using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Usage;

/// <summary>Follows what the objects of a walk still need, such as a flush or a commit, and reports what they never get.</summary>
internal sealed class Duties(Walk walk)
{
    private readonly List<(Expr Target, Tracked Value)> _kept = [];
    private readonly Dictionary<Tracked, Expr> _unflushedAtExit = [];

    public void Escape(Tracked? held)
    {
        if (held is null)
        {
            return;
        }

        // Whoever has a stream or a log can flush what lies under it.
        foreach (Tracked each in held.AndParents)
        {
            each.HasEscaped = true;
        }

        if (!held.Has(Word.Owns))
        {
            walk.Clear(held, Mark.Open);
        }
    }

    /// <summary>Notes that an object is stored where it outlasts the function.</summary>
    public void Keep(Expr target, Tracked value)
    {
        _kept.RemoveAll(kept => kept.Target.Code.Symbol().Is(target.Code.Symbol()));
        _kept.Add((target, value));
        Escape(value);
    }

    /// <summary>Code of the project that the walk cannot see may end what has escaped.</summary>
    public void RunUnseenCode()
    {
        foreach (Tracked open in walk.With(Mark.Open).Where(each => each is { HasEscaped: true, IsDisposed: false, IsScoped: false }))
        {
            walk.Clear(open, Mark.Open);
        }
    }

    public void Write(Expr call, Tracked written, bool needsFlush)
    {
        foreach (Tracked each in needsFlush ? written.AndParents : [written])
        {
            each.Writes.Add(call);
            if (needsFlush)
            {
                walk.Set(each, Mark.Written, call);
            }
        }
    }

    /// <summary>Reports a commit that leaves out what a writer still holds.</summary>
    public void CheckWriters(Site commit, Tracked transaction)
    {
        Tracked? writer = walk.Made.FindLast(each => each.Buffers && !each.HasEscaped && each.AndParents.Contains(transaction.Parent)
            && Unflushed(each) is { } write && transaction.Writes.Contains(write));
        if (writer is not null)
        {
            string message = $"{commit.Name} is wrong: {writer.Name} still holds what it was given "
                + $"({Findings.Line(Unflushed(writer)!, commit.Use)}), which is left out of the transaction; "
                + "flush it or dispose of it first [commit-before-flush]";
            bool canFlush = writer.Made!.Code.Local() is not null && writer.Made.Frame == commit.Use.Frame;
            SourceEdit? fix = canFlush ? Edits.Before($"Flush {writer.Name}", commit.Code.Syntax, $"{writer.Name}.Flush();") : null;
            walk.Report(new Misuse(UsageDescriptors.Unflushed, commit.Use, message) { Cause = Unflushed(writer), Fix = fix });
            writer.Flush();
        }
    }

    /// <summary>Looks at one way out of the function.</summary>
    public void CheckExit(Expr exit, Tracked? result)
    {
        CheckOutlives(exit, "What is returned", result);
        foreach ((Expr target, Tracked value) in _kept.Where(kept => walk.State!.Variables.Any(IsStillIn(kept.Target, kept.Value))))
        {
            CheckOutlives(target, $"What {target.Code.Symbol()?.Name} keeps", value);
        }

        Escape(result);
        foreach (Tracked made in walk.Made)
        {
            if (Unflushed(made) is { } write)
            {
                _unflushedAtExit[made] = write;
            }

            if (made is { HasEscaped: false, IsDisposed: true } && made.Has(Word.Begins) && walk[made, Mark.Open] is not null)
            {
                ReportLeftOpen(made, $"it stays open on the way out at {Findings.Line(exit, made.Made!)}");
            }
        }
    }

    /// <summary>Looks at what no path has done.</summary>
    public void CheckEnd()
    {
        foreach (Tracked made in walk.Made.Where(each => !each.HasEscaped))
        {
            if (made.Has(Word.Begins))
            {
                CheckTransaction(made);
            }
            else if (_unflushedAtExit.TryGetValue(made, out Expr? write) && !made.IsDisposed && (made.Buffers || made.Has(Word.Owns))
                && !made.AndParents.Skip(1).Any(IsClosedFileSystem))
            {
                string message = $"{write.Code.Symbol()!.Name} may be lost: {made.Name} ({Findings.Line(made.Made!, write)}) "
                    + "is neither flushed nor disposed of after it; declare it with using [never-flushed]";
                walk.Report(new Misuse(UsageDescriptors.Unflushed, write, message) { Cause = made.Made, Fix = AddUsing(made) });
            }
        }
    }

    /// <summary>Whether it is a file system, an archive or the like, which has closed what was opened in it.</summary>
    private static bool IsClosedFileSystem(Tracked held) =>
        held is { Buffers: true, IsDisposed: true } && held.FlushedWrites == held.Writes.Count && !held.Type.DerivesFrom(nameof(Stream));

    private static Func<Binding, bool> IsStillIn(Expr target, Tracked value) =>
        binding => binding.Value == value && target.Code.Symbol().Is(binding.Variable.Key as ISymbol);

    private static LocalDeclarationStatementSyntax? DeclarationOf(Tracked made) =>
        made.Made is { Frame: null } code
            ? code.Code.Outer().Syntax.Parent?.Parent?.Parent?.Parent as LocalDeclarationStatementSyntax
            : null;

    private static SourceEdit? AddUsing(Tracked made) =>
        DeclarationOf(made) is { UsingKeyword.RawKind: 0, Parent: BlockSyntax or GlobalStatementSyntax } statement
        && statement.Declaration.Variables.Count == 1
            ? Edits.Prefix("Declare it with using", statement, "using ")
            : null;

    private Expr? Unflushed(Tracked held) =>
        walk[held, Mark.Written] is { } write && held.Writes.LastIndexOf(write) >= held.FlushedWrites ? write : null;

    private void CheckOutlives(Expr at, string what, Tracked? value)
    {
        foreach (Tracked each in value?.AndParents ?? [])
        {
            // A call of Dispose is meant; only the end of a scope is overlooked.
            if (walk[each, Mark.Disposed] is { } scope && !scope.Code.Symbol().IsDisposal())
            {
                string message = $"{what} cannot be used: {each.Name} is disposed of at the end of its scope ({Findings.Line(scope, at)}); "
                    + "leave that to whoever uses it last [outlives-scope]";
                walk.Report(new Misuse(UsageDescriptors.Ended, at, message) { Cause = scope });
                return;
            }
        }
    }

    private void CheckTransaction(Tracked transaction)
    {
        Expr begin = transaction.Made!;
        if (!transaction.IsSettled && transaction.Writes.Count > 0)
        {
            string message = $"{transaction.View!.Name} is wrong: no path commits {transaction.Name}, so its writes "
                + $"({Findings.Line(transaction.Writes[0], begin)}) are undone; call Commit [never-committed]";
            SourceEdit? fix = AddCommit(transaction);
            walk.Report(new Misuse(UsageDescriptors.NeverCommitted, begin, message) { Cause = transaction.Writes[0], Fix = fix });
        }
        else if (!transaction.IsDisposed && !MayEndWithParent(transaction))
        {
            ReportLeftOpen(transaction, "nothing disposes of it, so an exception or an early return leaves it open");
        }
    }

    /// <summary>Whether its volume is a local, or a helper's parameter, of which the caller's walk knows more.</summary>
    private bool MayEndWithParent(Tracked transaction) => transaction.Parent switch
    {
        { Made: not null, HasEscaped: false } => true,
        { View.Code: var opening } when opening.Holder() is ILocalSymbol => true,
        _ => walk.Context.Tracer.Origin(transaction.View!.Subject!).Code.Symbol() is IParameterSymbol { ContainingSymbol: var method }
            && method is IMethodSymbol { MethodKind: MethodKind.LocalFunction }
                or IMethodSymbol { MethodKind: MethodKind.Ordinary, DeclaredAccessibility: Accessibility.Private },
    };

    private static SourceEdit? AddCommit(Tracked transaction)
    {
        SyntaxNode? scope = DeclarationOf(transaction)?.Parent
            ?? transaction.Made!.Code.Syntax.FirstAncestorOrSelf<UsingStatementSyntax>()?.Statement;
        return scope is BlockSyntax block && transaction.Made!.Code.Local() is not null
            && transaction.Writes.TrueForAll(write => write.Frame is not null || block.Span.Contains(write.Code.Syntax.Span))
                ? Edits.AtEnd("Commit at the end", block, $"{transaction.Name}.Commit();")
                : null;
    }

    private void ReportLeftOpen(Tracked transaction, string fault)
    {
        string message = $"{transaction.View!.Name} is wrong: {fault}, and no other can begin; "
            + "declare it with using [transaction-left-open]";
        walk.Report(new Misuse(UsageDescriptors.StillOpen, transaction.Made!, message) { Fix = AddUsing(transaction) });
    }
}
