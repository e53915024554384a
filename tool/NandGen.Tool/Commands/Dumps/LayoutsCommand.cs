using System.CommandLine;

namespace NandGen.Tool.Commands;

internal sealed class LayoutsCommand : ToolCommand
{
    private readonly Argument<string?> _name;

    public LayoutsCommand()
        : base("layouts", "List the controllers' page layouts, describe one, or check a layout file.") =>
        _name = Operand<string?>("NAME|FILE", "A layout's name, or a .layout.yaml file.", ArgumentArity.ZeroOrOne);

    public override int Run(Call call)
    {
        string? name = call.Get(_name);
        LayoutCatalogue catalogue =
            name is not null && PartFiles.IsPath(name) ? EccOptions.Load(call, name) : LayoutCatalogue.BuiltIn;
        string[]? wanted = name is null ? null
            : [.. (catalogue.AddedFamilies.Count > 0 ? catalogue.AddedFamilies : [catalogue.Choose(name).Family]).Select(family => family.Name)];
        LayoutFamilyInfo[] families = [.. catalogue.Families.Where(family => wanted?.Contains(family.Name) != false)];
        call.Terminal.Report(() => [new { Layouts = families }], () =>
        {
            if (wanted is null)
            {
                call.Terminal.Table(
                    ["Layout", "Confirmed", "Parameters"],
                    families.Select(
                        family => new[] { family.Name, Layouts.Describe(family.Confirmation), string.Join(", ", family.Parameters) }));
                return;
            }

            call.Terminal.Facts(families.SelectMany(family => new (string, string?)[]
            {
                ("Layout", family.Name),
                ("Used by", family.Summary),
                ("Parameters", string.Join(", ", family.Parameters)),
                ("Confirmed", Layouts.Describe(family.Confirmation)),
                ("Source", family.Source),
            }));
        });
        return ExitCode.Done;
    }
}
