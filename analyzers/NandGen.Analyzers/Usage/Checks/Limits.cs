using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Reporting;
using static System.FormattableString;

namespace NandGen.Analyzers.Usage;

/// <summary>An argument or an option is outside the limits that it states, or does not go with another.</summary>
internal sealed class Limits(Context context)
{
    private static readonly Regex LastIndex = new("(^_?l|L)ast(Block|Sector)?$");

    public void Check(Site site)
    {
        foreach (Setting setting in context.Settings.Of(site).Where(each => each.Value is not null))
        {
            // An option's own limits are checked where it is set.
            string? fault = setting.Symbol is IParameterSymbol || setting.Symbol.Is(site.Member) ? ByItself(setting) : null;
            fault ??= PastSize(site, setting) ?? OtherSize(site, setting) ?? Conflict(site, setting) ?? TooMany(setting);
            if (fault is not null && !context.IsGuarded(site))
            {
                context.Findings.Add(OutOfRange(site, fault) with { Fix = StopBeforeBound(site, setting) });
            }
        }
    }

    public static Misuse OutOfRange(Site site, string fault) =>
        new(UsageDescriptors.OutOfRange, site.Use, $"{site.Name} is wrong: {fault} [argument-range]");

    private static string Verb(Setting setting)
    {
        ITypeSymbol? type = setting.Value!.Code.WithoutConversions().Type;
        return type is { IsValueType: true, SpecialType: not SpecialType.None } ? "reaches" : "has a length of";
    }

    private string? ByItself(Setting setting)
    {
        string name = setting.Symbol.Name;
        if (setting.Facts[Word.NotPrefix] is { } prefix && context.Tracer.Constant(setting.Value) is string text
            && text.StartsWith(prefix, StringComparison.Ordinal))
        {
            return $"{name} must not begin with {prefix}";
        }

        if (setting.Facts.Has(Word.Counts) && setting.Value!.Code.WithoutConversions().Symbol()?.Name is { } given
            && LastIndex.IsMatch(given))
        {
            return $"{name} is a count, and {given} seems to be the last of them";
        }

        if (setting.Symbol is IParameterSymbol { Type.Name: nameof(TimeSpan) })
        {
            return setting.Facts.Has(Word.Min) && IsNegativeTime(setting.Value!) ? $"{name} is negative, as an infinite time is" : null;
        }

        if (setting.Facts.List(Word.OneOf) is [_, ..] choices && Number(setting, Extreme.None) is { } value
            && !choices.Contains(Invariant($"{value}")))
        {
            return Invariant($"{name} is {value}, and must be {string.Join(" or ", choices)}");
        }

        if (setting.Facts.Number(Word.Min) is { } min && Number(setting, Extreme.Lowest) is { } lowest && lowest < min)
        {
            return Invariant($"{name} {Verb(setting)} {lowest}, and the least is {min}");
        }

        return setting.Facts.Number(Word.Max) is { } max && Number(setting, Extreme.Highest) is { } highest && highest > max
            ? Invariant($"{name} {Verb(setting)} {highest}, and the most is {max}")
            : null;
    }

    private decimal? Number(Setting setting, Extreme extreme) =>
        context.Tracer.Constant(setting.Value) is double rate and > -1e18 and < 1e18
            ? (decimal)rate
            : context.Amounts.Of(setting.Value, extreme)?.Exact;

    private bool IsNegativeTime(Expr time)
    {
        Expr origin = context.Tracer.Origin(time);
        return origin.Code.Symbol() is { Name: "InfiniteTimeSpan" }
            || (origin.Code.Symbol()?.ContainingType?.Name == nameof(TimeSpan) && origin.Code.Argument(0) is { } count
                && context.Amounts.Of(origin.At(count))?.Exact < 0);
    }

    /// <summary>A value that passes one of the receiver's own sizes, as a count does where the last index is meant.</summary>
    private string? PastSize(Site site, Setting setting)
    {
        if ((setting.Facts[Word.Below] ?? setting.Facts[Word.AtMost]) is not { } size || site.Subject is not { } subject)
        {
            return null;
        }

        string name = setting.Symbol.Name;
        Amount? value = context.Amounts.Of(setting.Value, Extreme.Highest);
        if (context.Settings.Named(site, setting.Facts[Word.From]) is { } start)
        {
            name = $"{start.Symbol.Name} + {name}";
            value = value?.Plus(context.Amounts.Of(start.Value));
        }

        int beyond = setting.Facts.Has(Word.Below) ? 0 : 1;
        if (value is { Times: >= 1 } && value.UnitName == size && value.Constant >= beyond && context.IsSizeOf(value.Unit!, subject))
        {
            return $"{name} {Verb(setting)} {value}, and the most is {size}{(beyond == 0 ? " - 1" : "")}";
        }

        return value?.Exact is { } exact && Given(subject, size) is { } bound && exact >= bound + beyond
            ? Invariant($"{name} {Verb(setting)} {exact}, and {size} is at most {bound}")
            : null;
    }

    /// <summary>A buffer that is made by another of the receiver's sizes than its own, or by another number.</summary>
    private string? OtherSize(Site site, Setting setting)
    {
        if (setting.Facts[Word.Exactly] is not { } size || site.Subject is not { } subject
            || context.Amounts.Of(setting.Value) is not { } length)
        {
            return null;
        }

        bool isWrong = length.Exact is { } exact
            ? Given(subject, size) is { } given && exact != given
            : (length.UnitName != size || length.Times != 1 || length.Constant != 0) && context.IsSizeOf(length.Unit!, subject);
        return isWrong ? $"{setting.Symbol.Name} has a length of {length}, and must have {size}" : null;
    }

    /// <summary>The size that an object was given where it was made.</summary>
    private long? Given(Expr subject, string size) => context.Tracer.ViewsOf(subject)
        .Prepend(context.Tracer.SiteAt(context.Tracer.Origin(subject)))
        .OfType<Site>()
        .SelectMany(context.Settings.Of)
        .Where(setting => setting.Facts[Word.Sets] == size)
        .Select(setting => context.Amounts.Of(setting.Value)?.Exact)
        .FirstOrDefault();

    /// <summary>A name that a loop's counter makes different in each of more rounds than there can be names.</summary>
    private string? TooMany(Setting name)
    {
        if (name.Facts.Number(Word.Name) is not { } most || name.Value!.Code is not IInterpolatedStringOperation text)
        {
            return null;
        }

        Expr? counter = text.Parts.OfType<IInterpolationOperation>().Select(part => name.Value.At(part.Expression)).FirstOrDefault();
        long? names = 1 + context.Amounts.Of(counter, Extreme.Highest)?.Exact - context.Amounts.Of(counter, Extreme.Lowest)?.Exact;
        return names > most && counter!.Code is ILocalReferenceOperation
            ? Invariant($"it makes {names} names, and the most is {most}")
            : null;
    }

    private string? Conflict(Site site, Setting setting)
    {
        string name = setting.Symbol.Name;
        if (context.Settings.Named(site, setting.Facts[Word.Needs]) is { } needed
            && context.Tracer.Constant(setting.Value) is true && context.Tracer.Constant(needed.Value) is false)
        {
            return $"{name} needs {needed.Symbol.Name}, which is off";
        }

        return context.Settings.Named(site, setting.Facts[Word.Apart]) is { Value: { } other } fellow && IsSame(setting.Value!, other)
            ? $"{name} and {fellow.Symbol.Name} are the same, and must not be"
            : null;
    }

    private bool IsSame(Expr first, Expr second) => first.Code.WithoutConversions().Type?.SpecialType == SpecialType.System_Int32
        ? context.Tracer.Constant(first) is { } number && number.Equals(context.Tracer.Constant(second))
        : context.Things.Of(first) == context.Things.Of(second);

    private SourceEdit? StopBeforeBound(Site site, Setting setting)
    {
        bool isOneTooFar = setting.Facts.Has(Word.Below) && context.Amounts.Of(setting.Value, Extreme.Highest) is { Times: 1, Constant: 0 };
        IForLoopOperation? loop = isOneTooFar ? context.Amounts.LoopOf(setting.Value!.Code.WithoutConversions()) : null;
        return loop?.Condition?.Syntax is BinaryExpressionSyntax { OperatorToken.Text: "<=" } condition && loop.Holds(site.Code)
            ? Edits.Replace("Stop before the bound", condition.OperatorToken.Span, "<")
            : null;
    }
}
