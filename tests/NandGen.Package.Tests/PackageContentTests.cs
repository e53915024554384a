using System.IO.Compression;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;

namespace NandGen.Package.Tests;

[Collection(nameof(Feed))]
public sealed class PackageContentTests(Feed feed)
{
    private const string Compiler = "analyzers/dotnet/cs/";

    [SkippableFact]
    public void TheSolutionPacksExactlyItsLibrariesAndTheCommand() => Assert.Equal(
        Directory.GetDirectories(Repository.PathOf("runtime")).Select(Path.GetFileName)
            .Except(["NandGen.Simulator.Native"]).Append("NandGen.Tool").Select(feed.PathOf!).Order(),
        Directory.GetFiles(feed.Folder, "*.nupkg").Order());

    [SkippableTheory]
    [InlineData("NandGen")]
    [InlineData("NandGen.Catalogue")]
    [InlineData("NandGen.Dumps")]
    [InlineData("NandGen.Simulator")]
    [InlineData("NandGen.Hardware")]
    [InlineData("NandGen.Storage")]
    public void ALibraryCarriesItsReadmeLicenceDocsAndSymbols(string name)
    {
        using ZipArchive package = ZipFile.OpenRead(feed.PathOf(name));

        Assert.Subset(
            package.Entries.Select(entry => entry.FullName).ToHashSet(),
            new HashSet<string> { "README.md", "LICENSE", $"lib/net8.0/{name}.xml", $"lib/net10.0/{name}.xml" });
        Assert.All(["net8.0", "net10.0"], framework =>
        {
            using PEReader library = Open(package, $"lib/{framework}/{name}.dll");
            Assert.Subset(
                library.ReadDebugDirectory().Select(entry => entry.Type).ToHashSet(),
                new HashSet<DebugDirectoryEntryType> { DebugDirectoryEntryType.EmbeddedPortablePdb, DebugDirectoryEntryType.Reproducible });
        });
    }

    [SkippableTheory]
    [InlineData("NandGen.Catalogue")]
    [InlineData("NandGen.Dumps")]
    [InlineData("NandGen.Simulator")]
    [InlineData("NandGen.Hardware")]
    [InlineData("NandGen.Storage")]
    public void ALibrary_TakesTheOthersInItsOwnVersionOnly(string name)
    {
        using ZipArchive package = ZipFile.OpenRead(feed.PathOf(name));
        using Stream manifest = package.GetEntry($"{name}.nuspec")!.Open();

        IEnumerable<string> versions = XDocument.Load(manifest).Descendants()
            .Where(element => element.Name.LocalName == "dependency")
            .Where(dependency => dependency.Attribute("id")!.Value.StartsWith("NandGen", StringComparison.Ordinal))
            .Select(dependency => dependency.Attribute("version")!.Value);

        Assert.Equal([$"[{feed.Version}]"], versions.Distinct());
    }

    [SkippableFact]
    public void TheCompilersHalfLoadsInTheOldestSupportedCompiler()
    {
        using ZipArchive package = ZipFile.OpenRead(feed.PathOf("NandGen"));

        Assert.Equal(
            ["NandGen.Analyzers.dll", "NandGen.CodeFixes.dll", "NandGen.Definitions.dll", "NandGen.Generator.dll", "YamlDotNet.dll"],
            package.Entries.Where(entry => entry.FullName.StartsWith(Compiler, StringComparison.Ordinal)).Select(entry => entry.Name)
                .Order());
        Assert.All(["NandGen.Analyzers.dll", "NandGen.Generator.dll"], name =>
        {
            using PEReader assembly = Open(package, Compiler + name);
            MetadataReader metadata = assembly.GetMetadataReader();
            Assert.Equal(
                ["Microsoft.CodeAnalysis 4.8.0.0", "Microsoft.CodeAnalysis.CSharp 4.8.0.0"],
                metadata.AssemblyReferences.Select(metadata.GetAssemblyReference)
                    .Select(reference => $"{metadata.GetString(reference.Name)} {reference.Version}")
                    .Where(reference => reference.StartsWith("Microsoft.CodeAnalysis", StringComparison.Ordinal))
                    .Order(StringComparer.Ordinal));
        });
    }

    private static PEReader Open(ZipArchive package, string path)
    {
        var image = new MemoryStream();
        using (Stream entry = package.GetEntry(path)!.Open())
        {
            entry.CopyTo(image);
        }

        image.Position = 0;
        return new PEReader(image);
    }
}
