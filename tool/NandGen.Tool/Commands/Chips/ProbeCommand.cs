using System.CommandLine;
using NandGen.Hardware;
using NandGen.Tool.Programmers;

namespace NandGen.Tool.Commands;

internal sealed partial class ProbeCommand : ChipCommand
{
    private readonly Option<bool> _yaml;
    private readonly Option<string> _output;

    public ProbeCommand()
        : base("probe", "Find out which chip is on a programmer. It changes nothing.")
    {
        _yaml = Flag("--yaml", "Print a definition to start from.");
        _output = Value("--output", "FILE", "Save the parameter page.", "-o");
    }

    protected override int Run(Call call, Func<Bench> connect)
    {
        using OutputFile? output = CreateOutput(call, _output);
        Bench bench = connect();
        if (bench.Kernel is { } device)
        {
            return output is null && !call.Get(_yaml)
                ? Describe(call.Terminal, device)
                : throw new UsageException("Linux shows no ID and no parameter page, so mtd: takes no --yaml or --output.");
        }

        // Identifying asks the chip too, so it comes before a driver is started.
        ChipId id = bench.ReadId();
        Part? found = bench.Named is null || call.Get(_yaml) ? bench.Identification.Part : null;
        Part? part = bench.Named ?? found;
        INandChip? chip = part is null ? null : bench.Start();
        ParameterPage? page = id.IsChipMissing ? null : bench.ReadParameterPage(chip);
        if (output is not null)
        {
            ParameterPage saved = page ?? throw new ProblemException("There is no parameter page to save.");
            output.Stream.Write([.. saved.Bytes, .. saved.ExtendedBytes]);
            output.Commit();
        }

        if (call.Get(_yaml))
        {
            return IdentificationFacts.Print(call.Terminal, IdentificationFacts.RequireDraft(bench.Identification, page));
        }

        IReadOnlyList<ParameterPageDifference> differences = chip is null || page is null ? [] : page.CompareWith(chip.Info);
        call.Terminal.Warn(differences.Select(it => $"{it}.{(it.IsGeometry ? " This definition is not safe for the chip." : "")}"));
        call.Terminal.Report(
            () => [ToJson(bench, id), new JsonObject { ["parameterPage"] = page is null ? null : PageFacts.ToJson(page, hasCrc: true) }],
            () => Print(call.Terminal, bench, part, page));
        return chip is null || differences.Any(difference => difference.IsGeometry) ? ExitCode.Problem : ExitCode.Done;
    }

    private static JsonObject ToJson(Bench bench, ChipId id) => bench.Named is { } named
        ? Json.Section(new NamedReport(id.ToString(), named.Name, [PartFacts.ToJson(named)]), ProbeJson.Default)
        : IdentificationFacts.ToJson(bench.Identification);

    private static void Print(Terminal terminal, Bench bench, Part? part, ParameterPage? page)
    {
        if (part is not null)
        {
            terminal.Facts([.. PartFacts.Summary(part.Info), ("Answer to Read ID", $"{bench.ReadId()}"), ("Parameter page", $"{page}")]);
        }
        else if (page is null || bench.Identification.Choices.Count > 0)
        {
            IdentificationFacts.Print(terminal, bench.Identification);
            terminal.Facts(("Parameter page", page?.ToString()));
        }
        else
        {
            terminal.Line($"{bench.Identification} --yaml makes a definition of its parameter page:");
            terminal.Facts(PageFacts.Describe(page, hasCrc: true));
        }
    }

    private static int Describe(Terminal terminal, MtdDevice device)
    {
        PageDeviceInfo info = device.Device;
        var sizes = new Geometry(info.PageBytes, info.SpareBytes, info.PagesPerBlock, info.Blocks, 1, 1, 1, 8);
        var report = new KernelReport(info.Name, device.PartitionName, sizes, info.EccStrength, info.EccStepBytes, info.IsReadOnly);
        terminal.Report(() => [Json.Section(report, ProbeJson.Default)], () => terminal.Facts(
            ("Device", info.Name),
            ("Partition", device.PartitionName),
            ("Geometry", sizes.ToString()),
            ("Kernel's ECC", info.EccStrength == 0 ? "none" : $"{info.EccStrength} per {info.EccStepBytes}"),
            ("Writable", info.IsReadOnly ? "no" : "yes")));
        return ExitCode.Done;
    }

    private sealed record NamedReport(string Id, string Part, JsonObject[] Choices);

    private sealed record KernelReport(
        string Device, string Partition, Geometry Geometry, int EccStrength, int EccStepBytes, bool IsReadOnly);

    [JsonSerializable(typeof(NamedReport))]
    [JsonSerializable(typeof(KernelReport))]
    private sealed partial class ProbeJson : JsonSerializerContext;
}
