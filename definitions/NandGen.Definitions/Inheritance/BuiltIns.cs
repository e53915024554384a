using System.Reflection;
using NandGen.Definitions.Syntax;

namespace NandGen.Definitions.Inheritance;

/// <summary>The definitions inside this assembly. A file is parsed only when one of its names is asked for, and only once.</summary>
internal static class BuiltIns
{
    private const string Folder = "built-in:";

    private static readonly Lazy<ILookup<string, Lazy<DefinitionFile>>> Index = new(Scan);

    public static IEnumerable<string> Names => Index.Value.Select(files => files.Key);

    public static IEnumerable<DefinitionFile> Files => Index.Value.SelectMany(files => files).Distinct().Select(file => file.Value);

    public static bool Holds(SourcePlace place) => place.File.StartsWith(Folder, StringComparison.Ordinal);

    public static IEnumerable<DefinitionFile> FilesNaming(string name) => Index.Value[name].Select(file => file.Value);

    private static ILookup<string, Lazy<DefinitionFile>> Scan()
    {
        Assembly assembly = typeof(BuiltIns).Assembly;
        List<(string Name, Lazy<DefinitionFile> File)> names = [];
        foreach (string resource in assembly.GetManifestResourceNames().OrderBy(resource => resource, StringComparer.Ordinal))
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(resource));
            string text = reader.ReadToEnd();
            var file = new Lazy<DefinitionFile>(() => DefinitionFile.Read(Folder + resource, text));
            names.AddRange(NameScan.Find(text).Select(name => (name, file)));
        }

        return names.ToLookup(pair => pair.Name, pair => pair.File, StringComparer.OrdinalIgnoreCase);
    }
}
