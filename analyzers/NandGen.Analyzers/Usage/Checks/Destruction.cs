using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Usage;

/// <summary>A call that cannot be undone answers a failure that does not call for it, or runs whenever the program starts.</summary>
internal sealed class Destruction(Context context)
{
    public void Check(Site site)
    {
        Setting? option = site.Has(Word.Destroys) ? null : context.Settings.SwitchedOn(site, Word.Destroys);
        if (site.Has(Word.Destroys) || option is not null)
        {
            string name = option is null ? site.Name : $"{site.Name} with {option.Symbol.Name}";
            CheckReason(site, name, site.Code, Frame.MostDepth);
        }
        else if (site.Has(Word.Saves) && context.Tracer.SiteAt(context.Tracer.Origin(site.Subject!)) is { } maker && maker.Has(Word.Fresh))
        {
            CheckReason(site, $"{site.Name} of a new {maker.Name}", site.Code, Frame.MostDepth);
        }
    }

    /// <summary>Looks at what leads to a call, and goes on at the callers of a helper that always makes it.</summary>
    private void CheckReason(Site site, string name, IOperation call, int helpersLeft)
    {
        if (call.Around().OfType<ICatchClauseOperation>().FirstOrDefault(handler => handler.Handler.Holds(call)) is { } clause)
        {
            CheckHandler(site, name, call, clause);
            return;
        }

        IOperation function = call.Function();
        if (function.MaySkip(call) || call.Around().Any(outer => outer is IForEachLoopOperation) || WaitsForSignal(function, call))
        {
            return;
        }

        ISymbol? member = function is IAnonymousFunctionOperation ? null : context.Source.MemberOf(call);
        if (IsStart(function, member) && !IsOnNewDevice(site))
        {
            string message = $"{name} is wrong: it runs at every start or tick, and cannot be undone; "
                + "call it only when it is needed [destroys-at-start]";
            context.Findings.Add(new Misuse(UsageDescriptors.EveryStart, new Expr(call, null), message));
        }
        else if (helpersLeft > 0 && member is IMethodSymbol)
        {
            foreach (IOperation caller in context.Source.UsesOf(member).Where(use => use is IInvocationOperation))
            {
                CheckReason(site, name, caller, helpersLeft - 1);
            }
        }
    }

    /// <summary>Whether something must happen first that is more than time passing.</summary>
    private static bool WaitsForSignal(IOperation function, IOperation call) => function.Inside()
        .Where(each => each.Precedes(call) && each.IsWaitedFor())
        .Any(each => each.Symbol()?.Name is "WaitAsync" or "WaitToReadAsync" or "ReadAsync" or "ReceiveAsync" or "ReadLineAsync" or "Task");

    private static bool IsStart(IOperation function, ISymbol? member)
    {
        if (member is null)
        {
            return Services.RegistrationOf(function) is not null || function.Taker()?.Type?.Name == "Timer";
        }

        return member.Name is "StartAsync" or "StartingAsync" or "ExecuteAsync" or WellKnownMemberNames.InstanceConstructorName
            && member.ContainingType.AllInterfaces.Any(each => each.Name == "IHostedService");
    }

    /// <summary>Whether the chip's bus, or the device, is made on the spot with <c>new</c>, as a test's simulator is.</summary>
    private bool IsOnNewDevice(Site site)
    {
        Expr? device = site.Subject is { } subject ? context.Tracer.Origin(context.Things.Under(subject)) : null;
        if (device?.Code is IObjectCreationOperation && device.Code.Argument(0) is { } bus && context.Things.BusOf(device) is not null)
        {
            device = context.Tracer.Origin(device.At(bus));
        }

        return device?.Code is IObjectCreationOperation { Type: var type } && !context.Facts.Of(type).Has(Word.Resource);
    }

    private void CheckHandler(Site site, string name, IOperation call, ICatchClauseOperation clause)
    {
        string[] reasons = site.Facts.List(Word.Destroys);
        var attempt = (ITryOperation)clause.Parent!;
        ITypeSymbol? caught = Handlers.CaughtBy(clause)?.FirstOrDefault(type => !reasons.Contains(type.Name));
        if (caught is null || site.Has(Word.Saves) || clause.Handler.MaySkip(call))
        {
            return;
        }

        if (!IsSiftedBefore(clause, caught) && context.SitesIn(new Expr(attempt.Body, null)).Count > 0)
        {
            string remedy = reasons.Length == 0 ? "leave that to an operator" : $"catch only {string.Join(" or ", reasons)}";
            string message = $"{name} is wrong: it cannot be undone, and a {caught.Name} does not show that it is needed; "
                + $"{remedy} [wide-catch]";
            SourceEdit? fix = reasons.Length == 0 ? null : Narrow(site, clause, reasons, caught);
            context.Findings.Add(new Misuse(UsageDescriptors.WideCatch, new Expr(call, null), message) { Fix = fix });
        }
    }

    /// <summary>Whether earlier clauses take so many failures away that a wide one may be left with only the right ones.</summary>
    private static bool IsSiftedBefore(ICatchClauseOperation clause, ITypeSymbol caught) => !caught.IsSealed
        && ((ITryOperation)clause.Parent!).Catches.TakeWhile(earlier => earlier != clause).Any(earlier => earlier.Filter is not null);

    private static SourceEdit? Narrow(Site site, ICatchClauseOperation clause, string[] reasons, ITypeSymbol caught)
    {
        if (clause.Syntax is not CatchClauseSyntax { Declaration: { } declaration, Filter: null } || caught.IsSealed
            || reasons.Any(reason => clause.SemanticModel!.LookupNamespacesAndTypes(declaration.SpanStart, name: reason).IsEmpty)
            || ((ITryOperation)clause.Parent!).Catches.Any(other => reasons.Contains(other.ExceptionType.Name)) || !clause.Holds(site.Code))
        {
            return null;
        }

        string types = string.Join(" or ", reasons);
        string title = $"Catch only {types}";
        if (reasons is [var only])
        {
            return Edits.Replace(title, declaration.Type.Span, only);
        }

        string variable = declaration.Identifier.ValueText is { Length: > 0 } given ? given : "failure";
        return Edits.Replace(title, declaration.Span, $"({declaration.Type} {variable}) when ({variable} is {types})");
    }
}
