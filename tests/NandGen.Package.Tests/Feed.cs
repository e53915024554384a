namespace NandGen.Package.Tests;

/// <summary>The packed solution as a local feed, with a package cache of its own so that no earlier pack can stand in for it.</summary>
public sealed class Feed : IDisposable
{
    private readonly TemporaryFolder _scratch = new();
    private string? _folder = Environment.GetEnvironmentVariable("NANDGEN_PACKAGES");

    /// <summary>Where CI has packed once for all tests. Without that, the first test to ask packs, or is skipped in a quick run.</summary>
    public string Folder => _folder ??= Pack();

    public string Version =>
        Path.GetFileNameWithoutExtension(Directory.GetFiles(Folder, "NandGen.Simulator.*.nupkg").Single())["NandGen.Simulator.".Length..];

    public string Cache => _scratch.PathOf("cache");

    public string PathOf(string package) => Path.Combine(Folder, $"{package}.{Version}.nupkg");

    public void Dispose() => _scratch.Dispose();

    private string Pack()
    {
        Needs.FullSweep();
        string folder = _scratch.PathOf("feed");
        ProcessResult.Run(
            "dotnet",
            [
                "pack",
                "NandGen.sln",
                "-c",
                "Release",
                "-o",
                folder,
                "-p:Version=1.0.0-test",
                "-p:RunAnalyzers=false",
                "--artifacts-path",
                _scratch.PathOf("build"),
            ])
            .Succeeded();
        return folder;
    }
}

[CollectionDefinition(nameof(Feed))]
public sealed class FeedUsers : ICollectionFixture<Feed>;
