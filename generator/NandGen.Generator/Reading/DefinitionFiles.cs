using Microsoft.CodeAnalysis;
using NandGen.Definitions;

namespace NandGen.Generator.Reading;

/// <summary>Picks a project's definition files out of its additional files.</summary>
internal static class DefinitionFiles
{
    public static bool IsDefinition(string path) =>
        path.EndsWith(".nand.yaml", StringComparison.OrdinalIgnoreCase) || path.EndsWith(".nand.yml", StringComparison.OrdinalIgnoreCase);

    public static DefinitionFile Read(AdditionalText file, CancellationToken cancellation) =>
        DefinitionFile.Read(file.Path, file.GetText(cancellation)?.ToString());
}
