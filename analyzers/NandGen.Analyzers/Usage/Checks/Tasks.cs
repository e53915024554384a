using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Usage;

/// <summary>The task of a call is dropped, or its buffer is changed before it has completed.</summary>
internal sealed class Tasks(Context context)
{
    public void Check(Site site)
    {
        if (!site.Code.Type.IsTask() || site.Code.IsWaitedFor())
        {
            return;
        }

        if (IsDropped(site))
        {
            string message = $"{site.Name} is wrong: nothing waits for its task, so it may not have happened yet, "
                + "and a failure goes unseen; await it [task-dropped]";
            context.Findings.Add(new Misuse(UsageDescriptors.NotAwaited, site.Use, message) { Fix = Await(site.Code) });
        }
        else if (context.Settings.With(site, Word.Held)?.Value is { } buffer && ChangeOf(buffer.Code, site.Code) is { } change)
        {
            string message = $"{site.Name} is wrong: its buffer is changed ({Findings.Line(site.Use.At(change), site.Use)}) "
                + "before the task has completed; await it first, or give it a copy [buffer-changed]";
            context.Findings.Add(new Misuse(UsageDescriptors.NotAwaited, site.Use, message) { Cause = site.Use.At(change) });
        }
        else if (site.Code.Outer().Parent is IReturnOperation && ScopedStreamIn(site) is { } stream)
        {
            string message = $"{site.Name} is wrong: its task is returned, and {stream.Name} is disposed of before that completes; "
                + "await it here [outlives-scope]";
            context.Findings.Add(new Misuse(UsageDescriptors.NotAwaited, site.Use, message));
        }
    }

    /// <summary>A stream among a call's arguments that a <c>using</c> of the same function disposes of.</summary>
    private static ILocalSymbol? ScopedStreamIn(Site site) => site.Arguments
        .Select(argument => argument.Value.WithoutConversions().Symbol())
        .OfType<ILocalSymbol>()
        .FirstOrDefault(local => local.IsUsing && local.Type.DerivesFrom(nameof(Stream))
            && site.Code.Function().Syntax.Span.Contains(local.Locations[0].SourceSpan));

    private static SourceEdit? Await(IOperation call)
    {
        SyntaxNode? function = call.Syntax.Ancestors().FirstOrDefault(outer =>
            outer is AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax or MemberDeclarationSyntax or LockStatementSyntax);
        bool canAwait = function is GlobalStatementSyntax || function?.ChildTokens().Any(token => token.ValueText == "async") == true;
        return canAwait && call.Outer().Parent is IExpressionStatementOperation && call.Outer() == call
            ? Edits.Prefix("Await it", call.Syntax, "await ")
            : null;
    }

    private bool IsDropped(Site site)
    {
        IOperation call = site.Code;
        bool isUnused = call.Outer().Parent is IExpressionStatementOperation
            || (call.Local() is { } local && context.Source.UsesOf(local).All(use => use.IsWritten()));
        return isUnused || (call.IsDiscarded() && !IsInCallback(call) && !IsFollowedByWait(call));
    }

    /// <summary>Whether a call stands in a handler of an event or the like, which cannot wait.</summary>
    private bool IsInCallback(IOperation call) => call.Function() is IAnonymousFunctionOperation { Symbol.ReturnsVoid: true }
        || (context.Source.MemberOf(call) is IMethodSymbol { Parameters: [.., var news] } && news.Type.DerivesFrom(nameof(EventArgs)));

    // Calls run in order, so the later one's task stands for both.
    private static bool IsFollowedByWait(IOperation call) => call.Function().Inside()
        .Any(later => call.Precedes(later) && later.IsWaitedFor() && later.Receiver()?.Symbol().Is(call.Receiver()?.Symbol()) == true);

    /// <summary>The first change of a buffer that can come before any wait: behind the call, or in the next round of its loop.</summary>
    private IOperation? ChangeOf(IOperation buffer, IOperation call)
    {
        buffer = buffer.WithoutConversions();
        buffer = buffer is IInvocationOperation { TargetMethod.Name: "AsMemory" } part ? part.Argument(0)!.WithoutConversions() : buffer;
        if (buffer is not (ILocalReferenceOperation or IParameterReferenceOperation or IFieldReferenceOperation)
            || call.Around().Any(outer => outer is IReturnOperation))
        {
            return null;
        }

        IOperation? loop = call.Loop();
        bool isReused = loop?.Syntax.Contains(context.Source.DeclarationOf(buffer.Symbol()!)) == false;
        IEnumerable<IOperation> later = (isReused ? loop! : call.Function()).Inside().Where(call.Precedes);
        return later.Concat(isReused ? loop!.Inside().Where(each => each.Precedes(call)) : [])
            .TakeWhile(each => !each.Waits() && each is not IReturnOperation && !(buffer.Symbol().Is(each.Symbol()) && each.IsWritten()))
            .FirstOrDefault(each => buffer.Symbol().Is(each.Symbol()) && IsChanged(each) && (each.Precedes(call) || call.LeadsTo(each)));
    }

    private static bool IsChanged(IOperation buffer)
    {
        IOperation use = buffer.Outer();
        if (use.Parent is IArgumentOperation { Parameter: { } parameter, Parent: IInvocationOperation call })
        {
            return call.TargetMethod.Name == "AsSpan"
                ? IsChanged(call)
                : parameter.Type.Name == "Span" || parameter.Name is "destination" or "destinationArray"
                    || call.TargetMethod.Name is "Clear" or "Fill" or "Return" or "NextBytes" or "Read" or "ReadExactly"
                    || (call.TargetMethod.Name == "CopyTo" && parameter.Name == "array");
        }

        return use.Parent is IInvocationOperation { TargetMethod.Name: "Clear" or "Fill" }
            || (use.Parent is IArrayElementReferenceOperation element && element.IsWritten());
    }
}
