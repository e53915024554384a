using static System.FormattableString;

namespace NandGen.Analyzers.Usage;

/// <summary>A buffer or an offset is no whole number of sectors, pages or blocks, or bytes are given where an index is meant.</summary>
internal sealed class Units(Context context)
{
    // No NAND has smaller pages or blocks.
    private const int LeastPageBytes = 512;
    private const int LeastPagesPerBlock = 8;

    public void Check(Site site)
    {
        // An option's unit goes by the call that it is given to.
        Setting[] settings = site.Code is IPropertyReferenceOperation ? [] : context.Settings.Of(site);
        foreach (Setting setting in settings.Where(each => each.Value is not null))
        {
            string? fault = setting.Facts.Has(Word.Whole) ? NotWhole(site, setting, settings) : InBytes(setting);
            if (fault is not null && !context.IsGuarded(site))
            {
                context.Findings.Add(new Misuse(UsageDescriptors.NotWhole, site.Use, $"{site.Name} is wrong: {fault} [whole-units]"));
            }
        }
    }

    private static bool IsBytes(string? size) => size?.EndsWith("Bytes", StringComparison.Ordinal) == true;

    private string? NotWhole(Site site, Setting setting, Setting[] settings)
    {
        bool inBlocks = Array.Exists(
            settings,
            each => each.Facts[Word.Aligns] == setting.Symbol.Name && (each.IsDefault || context.Tracer.Constant(each.Value) is true));
        string name = setting.Symbol.Name;
        string units = inBlocks ? "blocks" : setting.Facts[Word.Whole]!;
        string remedy = $"give it a whole number of {units}";
        if (OfAnyLength(context.Tracer.Origin(setting.Value!).Code) is { } maker)
        {
            return $"{name} comes from {maker}, which may give any length; {remedy}";
        }

        if (context.Amounts.Of(setting.Value) is not { } amount)
        {
            return null;
        }

        if (amount.Exact is { } bytes)
        {
            long pages = inBlocks ? SizeOf(site, Extents.PagesPerBlock, LeastPagesPerBlock) : 1;
            long unit = pages * SizeOf(site, Extents.PageBytes, LeastPageBytes);
            string known = bytes % LeastPageBytes == 0 ? Invariant($", which here have {unit} bytes or more") : "";
            return bytes % unit == 0 ? null : $"{name} is {amount} bytes; {remedy}{known}";
        }

        bool isWrong = amount.UnitName switch
        {
            "RawPageBytes" or "SpareBytes" => amount.Times % LeastPagesPerBlock != 0,
            "SectorBytes" or Extents.PageBytes when inBlocks => amount.Times % LeastPagesPerBlock != 0,
            var size => IsBytes(size) && amount.Constant % LeastPageBytes != 0,
        };
        return isWrong ? $"{name} is {amount} bytes; {remedy}" : null;
    }

    private long SizeOf(Site site, string name, int least) =>
        context.Extents.Size(site.Subject!, name) ?? context.Extents.LeastSize(name) ?? least;

    /// <summary>The call that makes a buffer whose length goes by its contents, or by chance.</summary>
    private string? OfAnyLength(IOperation value)
    {
        if (value is not IInvocationOperation { TargetMethod: var method } call || context.Amounts.Of(new Expr(value, null)) is not null)
        {
            return null;
        }

        bool isAnyLength = (method.ContainingType.Name, method.Name) is ("JsonSerializer", "SerializeToUtf8Bytes") or ("ArrayPool", "Rent")
            || (method.Name == "GetBytes" && method.ContainingType.DerivesFrom("Encoding") && !call.Descendants().Any(IsPadding));
        return isAnyLength ? $"{method.ContainingType.Name}.{method.Name}" : null;
    }

    private bool IsPadding(IOperation text) =>
        context.Tracer.Origin(new Expr(text, null)).Code is IObjectCreationOperation { Type.SpecialType: SpecialType.System_String }
            or IInvocationOperation { TargetMethod.Name: "PadRight" or "PadLeft" };

    /// <summary>An index that is multiplied by a size in bytes.</summary>
    private string? InBytes(Setting setting)
    {
        Expr? origin = setting.Facts.Has(Word.Below) || setting.Facts.Has(Word.From) ? context.Tracer.Origin(setting.Value!) : null;
        if (origin?.Code is not IBinaryOperation { OperatorKind: BinaryOperatorKind.Multiply } product)
        {
            return null;
        }

        string? size = product.ChildOperations.Select(factor => context.Amounts.Of(origin.At(factor))?.UnitName).FirstOrDefault(IsBytes);
        return size is null ? null : $"{setting.Symbol.Name} does not count bytes, but is multiplied by {size}; leave that out";
    }
}
