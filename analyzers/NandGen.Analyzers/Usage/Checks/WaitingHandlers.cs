namespace NandGen.Analyzers.Usage;

/// <summary>A handler that runs inside a call of its sender waits for another call, which can only run after that one.</summary>
internal sealed class WaitingHandlers(Context context)
{
    public void Check(IEventAssignmentOperation subscription)
    {
        if (subscription.EventReference is not IEventReferenceOperation { Event: var raised, Instance: { } sender }
            || !context.Facts.Of(raised).Has(Word.InsideCall)
            || context.CodeOf(new Expr(subscription.HandlerValue, null)) is not { } handler)
        {
            return;
        }

        var source = new Expr(sender, null);
        foreach (Site site in context.SitesIn(handler).Where(each => WaitsForTurn(each, raised) && IsOfSender(each, source)))
        {
            string message = $"{site.Name} is wrong in a handler of {raised.Name}: that runs inside a call, "
                + "and this waits for the call to end; hand the work to a task or a channel [handler-waits]";
            context.Findings.Add(new Misuse(UsageDescriptors.HandlerWaits, new Expr(site.Code, null), message));
        }
    }

    private static bool WaitsForTurn(Site site, IEventSymbol raised)
    {
        if ((site.Code is not IInvocationOperation && !site.Has(Word.TakesTurns)) || site.Has(Word.Idle) || site.Subject is null
            || !site.Member.ContainingAssembly.Is(raised.ContainingAssembly))
        {
            return false;
        }

        IOperation[] chain = [.. site.Calls().OfType<IInvocationOperation>()];
        if (site.Code.Type.IsTask() || site.Code.Type?.Name == "IAsyncEnumerable")
        {
            return Array.Exists(chain, call => call.Outer().Blocks() || call.Outer().Parent?.Blocks() == true);
        }

        // Behind an await the handler has returned.
        return !Array.Exists(chain, call => call.Function().Inside().Any(each => each is IAwaitOperation && each.Precedes(call)));
    }

    /// <summary>Whether a call goes to the sender, or to something of its library whose origin is not known, as an injected log.</summary>
    private bool IsOfSender(Site site, Expr sender)
    {
        Expr[] objects = [site.Subject!, .. context.Tracer.ViewsOf(site.Subject).Select(view => view.Subject).OfType<Expr>()];
        return objects.Select(context.Things.Of).Contains(context.Things.Of(sender))
            || (objects.Length == 1 && site.Code.Type.IsTask() && !site.Member.ContainingType.Is(sender.Code.Type));
    }
}
