using Xunit.Abstractions;

namespace NandGen.Package.Tests;

/// <summary>Builds a netstandard2.1 library from the packages, with no polyfill and no language version of its own.</summary>
[Collection(nameof(Feed))]
public sealed class MonoTests(Feed feed, ITestOutputHelper output)
{
    private const string Main = "class Program { static void Main(string[] args) { NandGen.Portable.Checks.Run(args[0], args[1]); } }";

    [SkippableFact]
    public void APortableLibrary_StoresDataUnderMono_AndItsVolumesMountOnDotnet()
    {
        // Debian's Mono declares the indexer of ReadOnlySpan without its modifier, and so runs no library that today's compiler builds.
        string folder = Prepared.PathIn("NANDGEN_MONO", "the bin folder of Mono 6.12");
        string mono = Path.Combine(folder, "mono");
        using var user = new UserSolution(feed);
        BuildLibrary(user);
        user.Files.Write("Main.cs", Main);
        string[] compile = ["Main.cs", "-r:out/Library.dll", "-r:Facades/netstandard.dll", "-out:out/Main.exe"];
        ProcessResult.Run(Path.Combine(folder, "mcs"), compile, user.Files.Root).Succeeded();
        string UnderMono(string check, string path = "chip") =>
            ProcessResult.Run(mono, ["out/Main.exe", check, path], user.Files.Root).Succeeded().Output.Trim();

        string vectors = Repository.PathOf("tests/NandGen.Ecc.Tests/Vectors");
        int vectorCount = Directory.GetFiles(vectors, "*.jsonl").Sum(file => File.ReadLines(file).Count());
        Assert.Equal($"{vectorCount} of {vectorCount} vectors", UnderMono("vectors", vectors));
        Assert.Equal(OnBothBuses("4 flips corrected, right: True, 0 bytes allocated"), UnderMono("pages"));
        Assert.Equal(OnBothBuses("setting 30, record 42"), UnderMono("store"));
        Assert.Equal(OnBothBuses("300 sectors right"), UnderMono("write"));
        output.WriteLine(UnderMono("memory"));

        // The same assembly, now on the libraries that are built for .NET 10.
        user.Project(
            "App",
            "<OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework>",
            "<ProjectReference Include=\"../Library/Library.csproj\" />");
        user.Files.Write("App/Program.cs", Main);
        Assert.Equal(OnBothBuses("300 sectors right"), user.Run("--", "read", user.Files.PathOf("chip")));
    }

    private static string OnBothBuses(string result) => $"parallel: {result}\nspi: {result}";

    private static void BuildLibrary(UserSolution user)
    {
        user.Project(
            "Library",
            "<TargetFramework>netstandard2.1</TargetFramework><CopyLocalLockFileAssemblies>true</CopyLocalLockFileAssemblies>",
            user.Packages("NandGen", "NandGen.Simulator", "NandGen.Storage")
                + $"<Compile Include=\"{Repository.PathOf("tests/NandGen.Portable")}/*.cs\" />");
        user.Dotnet("build", "Library", "-o", "out").Succeeded();
    }
}
