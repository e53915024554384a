using System.Collections.Immutable;
using System.Globalization;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>Follows a chip into a slice, a range or anything else that a library makes of its blocks.</summary>
internal static class Views
{
    /// <summary>The view that a member makes of a chip or of another view; null if the chip has no name.</summary>
    public static Reference? Of(Link link, Reference? chip, ImmutableArray<IArgumentOperation> passed, Value?[] arguments)
    {
        if (chip is null || chip.Target == Place.Nameless)
        {
            return null;
        }

        Window outer = chip.Window ?? Window.Whole;
        long? first = Read(link.First, passed, arguments, byDefault: 0);
        long? count = Read(link.Count, passed, arguments, byDefault: Window.Rest);
        if (count == Window.Rest && outer.Count != Window.Rest)
        {
            count = outer.Count - first;
        }

        return chip with { Window = new Window(outer.First + first, count) };
    }

    /// <summary>The number that an attribute names: a constant, a parameter, or a property of a parameter's options.</summary>
    public static long? Read(string? path, ImmutableArray<IArgumentOperation> passed, Value?[] arguments, long byDefault)
    {
        if (path is null)
        {
            return byDefault;
        }

        string[] names = path.Split('.');
        if (passed.FirstOrDefault(each => each.Parameter?.Name == names[0]) is not { Parameter.Ordinal: var position } argument)
        {
            return long.TryParse(path, NumberStyles.None, CultureInfo.InvariantCulture, out long constant) ? constant : null;
        }

        return (arguments[position], names) switch
        {
            (Number number, [_]) => number.Exact,
            (Fields options, [_, var property]) => options.Given.ContainsKey(property) ? (options[property] as Number)?.Exact : byDefault,
            _ => argument.Value.WithoutConversions() is IDefaultValueOperation or { ConstantValue: { HasValue: true, Value: null } }
                ? byDefault
                : null,
        };
    }
}
