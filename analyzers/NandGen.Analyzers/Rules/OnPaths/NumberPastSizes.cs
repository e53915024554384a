using NandGen.Analyzers.Code;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;
using static System.FormattableString;

namespace NandGen.Analyzers.Rules;

/// <summary>A block or page given as a plain number is negative, or is not below the count that the device or its part has.</summary>
internal sealed class NumberPastSizes : FlowRule
{
    private static readonly Rule Block = Unguarded("block-range", "the device has no such block", "keep the block below Blocks");
    private static readonly Rule Page = Unguarded("page-range", "a block has no such page", "keep the page below PagesPerBlock");
    private static readonly Rule OfView = Unguarded("block-range", "a slice has no such block", "count its blocks from 0");

    protected override Breach? Check(in FlowCall call)
    {
        if (call.Member is not { Driver.IsAnyPart: true, Operation: not null, Symbol: IMethodSymbol method })
        {
            return null;
        }

        foreach (IParameterSymbol parameter in method.Parameters)
        {
            Value? value = call.Arguments[parameter.Ordinal];
            bool isBlock = value is not null && PageTerms.IsBlock(parameter);
            if (isBlock && value is Number { Least: var least }
                && call.Device?.Window?.Count is < Window.Rest and long count && least >= count)
            {
                return After(null, call, OfView, Descriptors.Range) with
                {
                    Detail = Invariant($"{parameter.Name} is at least {least}, and it has {count} blocks"),
                };
            }

            if (isBlock ? IsNoBlock(value, call) : value is not null && PageTerms.IsPage(parameter) && IsNoPage(value, call.Chip.Driver))
            {
                return After(null, call, isBlock ? Block : Page, Descriptors.Range) with
                {
                    Detail = Invariant($"{parameter.Name} is {(object?)(value as Number)?.Exact ?? value}"),
                };
            }
        }

        return null;
    }

    private static bool IsNoBlock(Value? value, in FlowCall call) => value switch
    {
        Number { Exact: { } block } => block < 0 || (call.Chip.Driver is { IsAnyPart: false } part && block >= part.Blocks),

        // A slice has no more blocks than the whole that it was cut from.
        Measure { Device: { } counted } count when count.IsAtLeast(Measure.Blocks) => counted.Target != Place.Nameless
            && counted.Target == call.Place
            && (counted.Window is null || (counted.Window.Count is not null && counted.Window == call.Device?.Window)),
        _ => false,
    };

    private static bool IsNoPage(Value? value, Driver part) => value switch
    {
        Number { Exact: { } page } => page < 0 || (!part.IsAnyPart && page >= part.PagesPerBlock),
        Measure count => count.IsAtLeast(Measure.PagesPerBlock),
        _ => false,
    };
}
