// Sets this checkout beside the latest release: the command's first run and its package, a rebuild, and a raw read.

using System.Diagnostics;
using System.IO.Compression;
using NandGen.Testing;

const int Rounds = 9;
const string Part = "MX30UF2G18AB";

using var scratch = new TemporaryFolder();
string trace = scratch.Write("bus.trace", "nandgen-trace 1 parallel untimed\nC FF | wait\n");
string released = Releases.Unpack(Releases.Latest, scratch.PathOf("source"));
(string Name, string Source)[] builds = [("released", released), ("present", Repository.Root)];
foreach ((string name, string source) in builds)
{
    foreach (string project in new[] { "runtime/NandGen", "tool/NandGen.Tool" })
    {
        Dotnet(source, "pack", project, "-c", "Release", "-o", Feed(name), $"-p:Version=1.0.0-{name}", "-p:RunAnalyzers=false",
            "--artifacts-path", scratch.PathOf($"{name}/build"));
    }

    ZipFile.ExtractToDirectory(ToolPackage(name), scratch.PathOf($"{name}/tool"));
}

Console.WriteLine($"| | {Releases.Latest} | This checkout | Ratio |\n|---|--:|--:|--:|");
Print("First `nandgen check` of a part, ms", Medians([.. builds.Select(build => (Action)(() => Check(build.Name)))]));
Print("The command's package, KiB", [.. builds.Select(build => new FileInfo(ToolPackage(build.Name)).Length / 1024.0)]);
double[] rebuilds = Medians([.. builds.SelectMany(build => new[] { Rebuilder(build.Name, part: null), Rebuilder(build.Name, Part) })]);
Print($"What naming {Part} adds to a rebuild, %", [(100 * rebuilds[1] / rebuilds[0]) - 100, (100 * rebuilds[3] / rebuilds[2]) - 100]);
foreach ((string name, string source) in builds)
{
    string figures = Dotnet(source, "run", "-c", "Release", "--project", "benchmarks/NandGen.Benchmarks.Driver", "-p:RunAnalyzers=false");
    Console.WriteLine($"\nThe {name} driver:\n\n{figures}");
}

string Feed(string name) => scratch.PathOf($"{name}/feed");

string ToolPackage(string name) => Path.Combine(Feed(name), $"NandGen.Tool.1.0.0-{name}.nupkg");

void Check(string name) => ProcessResult.Run(
    "dotnet",
    [scratch.PathOf($"{name}/tool/tools/net10.0/any/NandGen.Tool.dll"), "check", trace, "--chip", Part],
    environment: new Dictionary<string, string> { ["NANDGEN_CACHE"] = scratch.PathOf(Path.GetRandomFileName()) }).Succeeded();

Action Rebuilder(string name, string? part)
{
    string folder = $"{name}/app{part}";
    string driver = part is null ? "" : $"[NandGen.NandChip(\"{part}\")] partial class Flash;\n";
    scratch.Write($"{folder}/Program.cs", "System.Console.WriteLine(typeof(NandGen.INandChip));\n" + driver);
    scratch.Write($"{folder}/App.csproj", $"""
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <OutputType>Exe</OutputType>
            <TargetFramework>net10.0</TargetFramework>
            <Nullable>enable</Nullable>
            <RestoreAdditionalProjectSources>{Feed(name)}</RestoreAdditionalProjectSources>
            <RestorePackagesPath>{scratch.PathOf("cache")}</RestorePackagesPath>
          </PropertyGroup>
          <ItemGroup><PackageReference Include="NandGen" Version="1.0.0-{name}" /></ItemGroup>
        </Project>
        """);
    return () => Dotnet(scratch.PathOf(folder), "build", "--no-incremental");
}

// The jobs take turns, after as many rounds again to warm the compiler server.
static double[] Medians(Action[] jobs)
{
    double[][] times = [.. Enumerable.Range(0, 2 * Rounds).Select(_ => Array.ConvertAll(jobs, Time))];
    return [.. jobs.Select((_, index) => times.Skip(Rounds).Select(round => round[index]).Order().ElementAt(Rounds / 2))];
}

static double Time(Action job)
{
    long start = Stopwatch.GetTimestamp();
    job();
    return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
}

static void Print(string what, double[] pair) => Console.WriteLine($"| {what} | {pair[0]:F0} | {pair[1]:F0} | {pair[1] / pair[0]:F2} |");

static string Dotnet(string folder, params string[] arguments) => ProcessResult.Run("dotnet", arguments, folder).Succeeded().Output;
