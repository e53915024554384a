// Times real rebuilds of a small project that references the packed package, by how many parts it names.

using System.Diagnostics;
using NandGen.Definitions;
using NandGen.Testing;

const string Version = "1.0.0-benchmark";
const int WarmUps = 5;
const int Rounds = 15;

using var scratch = new TemporaryFolder();
Dotnet(
    Repository.Root,
    "pack",
    "runtime/NandGen",
    "-c",
    "Release",
    "-o",
    scratch.PathOf("feed"),
    $"-p:Version={Version}",
    "--artifacts-path",
    scratch.PathOf("build"));

IReadOnlyList<string> catalogue = Catalogue.BuiltInParts;
string[] Spread(int count) => [.. Enumerable.Range(0, count).Select(index => catalogue[index * catalogue.Count / count])];
(string Name, string[] Parts)[] small =
    [("none", []), ("MX30UF2G18AB", ["MX30UF2G18AB"]), ("FSNS8A001G", ["FSNS8A001G"]), ("W25N01GV", ["W25N01GV"])];
(string Name, string[] Parts)[] large = [("10 parts", Spread(10)), ("100 parts", Spread(100))];

double[] smallTimes = MedianTimes(small, WarmUps, Rounds);
double[] largeTimes = MedianTimes(large, 0, 3);

Console.WriteLine($"The catalogue holds {catalogue.Count} parts.\n");
Console.WriteLine("| Parts named | Rebuild, ms | Ratio | Target | Result |\n|---|--:|--:|--:|---|");
Console.WriteLine($"| none | {smallTimes[0]:F0} | | | |");
for (int index = 1; index < small.Length; index++)
{
    double added = (smallTimes[index] / smallTimes[0]) - 1;
    Console.WriteLine($"| {small[index].Name} | {smallTimes[index]:F0} | +{added:P0} | +15 % | {(added <= 0.15 ? "met" : "missed")} |");
}

// What the parts cost, without the part of a build that is the same for any project.
double growth = (largeTimes[1] - smallTimes[0]) / (largeTimes[0] - smallTimes[0]);
Console.WriteLine($"| 10 parts | {largeTimes[0]:F0} | | | |");
Console.WriteLine($"| 100 parts | {largeTimes[1]:F0} | {growth:F1} times the cost of 10 | 12 | {(growth <= 12 ? "met" : "missed")} |");

// The projects take turns. A whole build has lucky runs as well as unlucky ones, so the median is steadier than the best.
double[] MedianTimes((string Name, string[] Parts)[] projects, int warmUps, int rounds)
{
    string[] folders = [.. projects.Select(project => Create(project.Name, project.Parts))];
    double[][] times = [.. Enumerable.Range(0, warmUps + rounds).Select(_ => Array.ConvertAll(folders, Rebuild))];
    return [.. folders.Select((_, index) => times.Skip(warmUps).Select(round => round[index]).Order().ElementAt(rounds / 2))];
}

static double Rebuild(string folder)
{
    long start = Stopwatch.GetTimestamp();
    Dotnet(folder, "build", "--no-incremental");
    return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
}

string Create(string name, string[] parts)
{
    scratch.Write($"{name}/Program.cs", string.Concat(
        [
            "System.Console.WriteLine(typeof(NandGen.INandChip));\n",
            .. parts.Select((part, index) => $"[NandGen.NandChip(\"{part}\")] partial class Flash{index};\n"),
        ]));
    scratch.Write($"{name}/App.csproj", $"""
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <OutputType>Exe</OutputType>
            <TargetFramework>net10.0</TargetFramework>
            <Nullable>enable</Nullable>
            <RestoreAdditionalProjectSources>{scratch.PathOf("feed")}</RestoreAdditionalProjectSources>
            <RestorePackagesPath>{scratch.PathOf("cache")}</RestorePackagesPath>
          </PropertyGroup>
          <ItemGroup><PackageReference Include="NandGen" Version="{Version}" /></ItemGroup>
        </Project>
        """);
    return scratch.PathOf(name);
}

static void Dotnet(string folder, params string[] arguments) => ProcessResult.Run("dotnet", arguments, folder).Succeeded();
