using System.Reflection;
using NandGen.Definitions.Syntax;

namespace NandGen.Definitions.Inheritance;

/// <summary>The definitions inside this assembly. A file is parsed only when one of its names is asked for, and only once.</summary>
internal static class BuiltIns
{
    public const string Folder = "built-in:";

    private static readonly Lazy<Resource[]> Resources = new(Load);

    private static readonly Lazy<ILookup<string, Resource>> Index = new(() => Resources.Value
        .SelectMany(resource => NameScan.Find(resource.Text), (resource, name) => (resource, name))
        .ToLookup(pair => pair.name, pair => pair.resource, StringComparer.OrdinalIgnoreCase));

    public static IEnumerable<string> Names => Index.Value.Select(resources => resources.Key);

    public static IEnumerable<DefinitionFile> Files => Resources.Value.Select(resource => resource.File.Value);

    public static bool Holds(SourcePlace place) => place.File.StartsWith(Folder, StringComparison.Ordinal);

    public static IEnumerable<DefinitionFile> FilesNaming(string name) => Index.Value[name].Select(resource => resource.File.Value);

    public static bool IsPart(string name) =>
        FilesNaming(name).SelectMany(file => file.Parts).Contains(name, StringComparer.OrdinalIgnoreCase);

    public static IEnumerable<DefinitionFile> FilesContaining(string text) =>
        Resources.Value.Where(resource => resource.Text.Contains(text)).Select(resource => resource.File.Value);

    private static Resource[] Load()
    {
        Assembly assembly = typeof(BuiltIns).Assembly;
        IEnumerable<string> names =
            assembly.GetManifestResourceNames().Where(name => name.EndsWith(".nand.yaml", StringComparison.Ordinal));
        return [.. names.OrderBy(name => name, StringComparer.Ordinal).Select(Read)];

        Resource Read(string name)
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(name));
            string text = reader.ReadToEnd();
            return new Resource(text, new(() => DefinitionFile.Read(Folder + name, text)));
        }
    }

    private sealed record Resource(string Text, Lazy<DefinitionFile> File);
}
