namespace NandGen.Analyzers.Usage;

/// <summary>A scoped or transient service makes, for each of its users, what a chip can have only one of.</summary>
internal sealed class Registrations(Context context)
{
    public void Check(IInvocationOperation registration)
    {
        IMethodSymbol method = registration.TargetMethod;
        if (!Services.IsShortLived(method))
        {
            return;
        }

        if (Services.ProviderIn(registration) is not { } provider)
        {
            CheckType(registration, method.TypeArguments.LastOrDefault());
        }
        else if (context.CodeOf(new Expr(provider, null)) is { } factory)
        {
            foreach (Site site in context.SitesIn(factory).Where(each => FaultOf(each) is not null && context.IsKept(each)))
            {
                Report(site.Use, $"{site.Name} is wrong inside {method.Name}: {FaultOf(site)}");
            }
        }
    }

    private string? FaultOf(Site site)
    {
        if (context.TakesBlocks(site))
        {
            return "each new object takes the blocks from the one before";
        }

        return context.Things.BusOf(site.Use) is { } bus && context.Things.Of(bus).Key is ISymbol
            ? "the drivers share one bus, and none knows what the others do"
            : null;
    }

    private void CheckType(IInvocationOperation registration, ITypeSymbol? service)
    {
        if (service is INamedTypeSymbol { InstanceConstructors: [{ Parameters: [var bus] }] } && context.Facts.Of(service).Has(Word.Device)
            && !context.Facts.IsFollowed(bus.Type)
            && !context.Services.Of(bus.Type, registration).Any(each => Services.IsShortLived(each.TargetMethod)))
        {
            string name = registration.TargetMethod.Name;
            Report(new Expr(registration, null), $"{name} is wrong: the drivers share one bus, and none knows what the others do");
        }
    }

    private void Report(Expr at, string fault) =>
        context.Findings.Add(new Misuse(UsageDescriptors.SharedBlocks, at, $"{fault}; register it as a singleton [opened-for-each]"));
}
