using System.CommandLine;

namespace NandGen.Tool.Commands;

internal sealed partial class LayoutsCommand : ToolCommand
{
    private readonly Argument<string?> _name;

    public LayoutsCommand()
        : base("layouts", "List the controllers' page layouts, describe one, or check a layout file.") =>
        _name = Operand<string?>("NAME|FILE", "A layout's name, or a .layout.yaml file.", ArgumentArity.ZeroOrOne);

    public override int Run(Call call)
    {
        if (call.Get(_name) is not { } name)
        {
            IReadOnlyList<LayoutFamilyInfo> all = LayoutCatalogue.BuiltIn.Families;
            call.Terminal.Report(() => ToJson(all), () => call.Terminal.Table(["Layout", "Confirmed", "Parameters"], all.Select(Row)));
            return ExitCode.Done;
        }

        LayoutCatalogue? file = PartFiles.IsPath(name) ? EccOptions.Load(call, name) : null;
        IReadOnlyList<LayoutFamilyInfo> families = file?.AddedFamilies ?? [LayoutCatalogue.BuiltIn.Choose(name).Family];
        LayoutCheck[] checks = file is null ? [] : [.. families.Select(family => file.Choose(family.Name).Check())];
        call.Terminal.Warn(checks.SelectMany(check => check.Warnings));
        call.Terminal.Report(() => ToJson(families), () => call.Terminal.Facts(families.SelectMany(Facts)));
        return checks.Any(check => check.LeavesDataOut) ? ExitCode.Problem : ExitCode.Done;
    }

    private static JsonObject[] ToJson(IEnumerable<LayoutFamilyInfo> families)
    {
        Family[] layouts = [.. families.Select(it => new Family(it.Name, it.Summary, it.Parameters, it.Confirmation, it.Source))];
        return [Json.Section(new Report(layouts), LayoutsJson.Default)];
    }

    private static string[] Row(LayoutFamilyInfo family) => [family.Name, Confirmed(family), string.Join(", ", family.Parameters)];

    private static (string, string?)[] Facts(LayoutFamilyInfo family) =>
    [
        ("Layout", family.Name),
        ("Used by", family.Summary),
        ("Parameters", string.Join(", ", family.Parameters)),
        ("Confirmed", Confirmed(family)),
        ("Source", family.Source),
    ];

    private static string Confirmed(LayoutFamilyInfo family) => family.Confirmation switch
    {
        LayoutConfirmation.Hardware => "against hardware",
        LayoutConfirmation.OutsideTool => "against another tool",
        _ => "no",
    };

    private sealed record Report(Family[] Layouts);

    private sealed record Family(
        string Name, string Summary, IReadOnlyList<string> Parameters, LayoutConfirmation Confirmation, string Source);

    [JsonSerializable(typeof(Report))]
    private sealed partial class LayoutsJson : JsonSerializerContext;
}
