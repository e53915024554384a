using NandGen.Definitions;
using NandGen.Generator.Diagnostics;

namespace NandGen.Generator.Reading;

/// <summary>A class that asks for a driver. Where the class cannot take one, <c>Class</c> is null and the findings say why.</summary>
internal sealed record DriverRequest(DriverClass? Class, string? Part, SourcePlace Place, EquatableArray<Finding> Findings);

/// <summary>A request with its part looked up.</summary>
internal sealed record ResolvedDriver(DriverRequest Request, Chip? Chip, EquatableArray<Problem> Problems)
{
    public static ResolvedDriver Of(DriverRequest request, Catalogue catalogue)
    {
        Resolution? resolution = request.Part is null ? null : catalogue.Resolve(request.Part, request.Place);
        return new ResolvedDriver(request, resolution?.Chip, resolution?.Problems ?? []);
    }
}
