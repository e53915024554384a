namespace NandGen.Generator.Emit.Types;

/// <summary>The choices that an SPI command's frame offers beyond its operands: form, wrap length and plane.</summary>
internal sealed class FrameOptions(Chip chip, Command command)
{
    public bool HasForms => command.Forms.Count > 1;

    public string FormType => command.Name + "Form";

    public bool HasWraps => command.Name == CommandNames.ReadFromCache && chip.Spi!.Wraps.Count > 0;

    public int? PlaneBit =>
        !command.HasColumn ? null : command.ReadsData ? chip.Spi!.ReadPlaneBit : command.WritesData ? chip.Spi!.LoadPlaneBit : null;

    /// <summary>The expression for the column address, over the builder's parameters.</summary>
    public string ColumnAddress => HasWraps || PlaneBit is not null
        ? $"({Join(" | ", ["column", If(HasWraps, "(int)wrap"), PlaneBit is int bit ? ShiftLeft("plane", bit) : null])})"
        : "column";

    public static string WrapName(Wrap wrap) => $"At{wrap.Bytes}";

    public Parameter Plane(Parameters parameters) =>
        parameters.Ranged(
            new Parameter("int", "plane", "The plane of the page's block.", "0"), "argument-range", 0, chip.Geometry.Planes - 1);

    public IEnumerable<Parameter> Choices(bool isFormOptional)
    {
        if (HasForms)
        {
            yield return new Parameter(FormType, "form", "The opcode and lanes.", If(isFormOptional, $"{FormType}.{command.Forms[0].Name}"))
                .And(null, $"{Require}.InRange((int)form, 0, {command.Forms.Count - 1}, nameof(form));");
        }

        if (HasWraps)
        {
            Wrap longest = chip.Spi!.Wraps.OrderByDescending(wrap => wrap.Bytes).First();
            yield return new Parameter(
                "CacheWrap", "wrap", "The length of the aligned window that the read stays in.", $"CacheWrap.{WrapName(longest)}");
        }
    }
}
