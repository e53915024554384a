namespace NandGen.Tool.Parts;

/// <summary>Reads the definition files that a command line names.</summary>
internal static class PartFiles
{
    public static bool IsPath(string nameOrPath) =>
        Path.GetExtension(nameOrPath).ToUpperInvariant() is ".YAML" or ".YML" || nameOrPath.AsSpan().ContainsAny('/', '\\');

    public static NandCatalogue Load(Call call, IEnumerable<string> paths) => NandCatalogue.Of(paths
        .DistinctBy(path => path.Length > 0 ? Path.GetFullPath(path) : path)
        .Select(path => new DefinitionText(path, InputFile.AsText(InputFile.ReadSmall(call, path, "a definition")))));

    /// <summary>Finds the part that an argument names: by its name, or as the only part of a definition file.</summary>
    public static Part Choose(Call call, string nameOrPath, IEnumerable<string> otherFiles)
    {
        bool isFile = IsPath(nameOrPath);
        NandCatalogue catalogue = Load(call, isFile ? otherFiles.Prepend(nameOrPath) : otherFiles);
        Part part = catalogue.FindPart(isFile ? OnlyPartOf(catalogue, nameOrPath) : nameOrPath);
        call.Terminal.Warn(part.Warnings.Select(warning => warning.ToString()));
        return part;
    }

    private static string OnlyPartOf(NandCatalogue catalogue, string path) => catalogue.NamesIn(path) switch
    {
        [string only] => only,
        [] => throw new UsageException($"{path} defines no part, only bases."),
        var names => throw new UsageException(
            $"{path} defines {string.Join(", ", names)}. Name one of them, and pass the file with --definitions."),
    };
}
