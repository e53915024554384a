using NandGen.Definitions;
using NandGen.Definitions.Syntax;
using NandGen.Generator.Diagnostics;

namespace NandGen.Generator.Reading;

/// <summary>A class that asks for a driver. Where the class cannot take one, <c>Class</c> is null and the findings say why.</summary>
internal sealed record DriverRequest(
    DriverClass? Class, string? Part, SourcePlace Place, AttributeDefinition? Attributes, EquatableArray<Finding> Findings);

/// <summary>What a class's attributes say of its part. <c>Keys</c> is null if they only name it.</summary>
internal sealed record AttributeDefinition(NodeMap? Keys, bool HasBase, EquatableArray<Problem> Problems);

/// <summary>A request with its part looked up.</summary>
internal sealed record ResolvedDriver(DriverRequest Request, Chip? Chip, EquatableArray<Problem> Problems)
{
    private const string BaseAdvice = " A new part needs Extends = \"onfi-1.0\" or \"spi-nand\".";

    public static ResolvedDriver Of(DriverRequest request, Catalogue catalogue)
    {
        if (request is not { Part: { } part, Attributes: { } attributes })
        {
            return new ResolvedDriver(request, null, []);
        }

        Resolution resolution = attributes.Keys is null ? catalogue.Resolve(part, request.Place)
            : attributes.HasBase ? catalogue.Resolve(attributes.Keys)
            : Amend(part, request.Place, attributes.Keys, catalogue);
        return new ResolvedDriver(
            request, attributes.Problems.Count == 0 ? resolution.Chip : null, [.. attributes.Problems, .. resolution.Problems]);
    }

    // Without a base, the attributes change the part of their name.
    private static Resolution Amend(string part, SourcePlace place, NodeMap keys, Catalogue catalogue)
    {
        Resolution original = catalogue.Resolve(part, place);
        if (original.Problems.FirstOrDefault(problem => problem.Kind == ProblemKind.UnknownPart && problem.Place == place) is { } unknown)
        {
            return new Resolution(null, [unknown with { Message = unknown.Message + BaseAdvice }]);
        }

        var name = new Scalar(original.Chip?.Name ?? part, place);
        Entry[] identity = [new(new Scalar("name", place), name), new(new Scalar("extends", place), name)];
        return catalogue.Resolve(keys with { Entries = [.. identity, .. keys.Entries.Where(entry => entry.Key.Text != "name")] });
    }
}
