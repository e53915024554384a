using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Rules;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>Turns a call through an interface into the one that a generated driver behind it gets.</summary>
internal static class DriverCalls
{
    /// <summary>The driver's own call, with typed addresses; null if the driver, or its method, is not known.</summary>
    public static FlowCall? Behind(in FlowCall call)
    {
        if (call.Deed is not { } deed || call.Chip.Driver.MemberFor(deed.Operation) is not { Symbol: IMethodSymbol method } member)
        {
            return null;
        }

        var pages = new Queue<PageTerm>(deed.Source is { } source ? [source, .. deed.Targets] : deed.Targets);
        var arguments = new Value?[method.Parameters.Length];
        foreach (IParameterSymbol parameter in method.Parameters)
        {
            arguments[parameter.Ordinal] = PageTerms.IsAddress(parameter.Type) && pages.Count > 0
                ? AsAddress(pages.Dequeue())
                : Addresses.Argument(call.Member, parameter.Name, call.Arguments);
        }

        return new FlowCall(call.Site, member, arguments, call.Place, call.Chip);
    }

    private static Address AsAddress(PageTerm page) => new(page.Block?.Constant, page.Page?.Constant);
}
