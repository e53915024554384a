namespace NandGen.Package.Tests;

/// <summary>A stranger's folder outside the repository, whose projects get NandGen from the feed and treat warnings as errors.</summary>
internal sealed class UserSolution(Feed feed, string dotnet = "dotnet") : IDisposable
{
    public const string Definition = """
        format: 1
        name: ACME1G08
        vendor: Acme
        extends: onfi-1.0
        id: EF F1 00 95 00
        geometry: { page: 2048, spare: 64, pagesPerBlock: 64, blocks: 1024 }
        ecc: { strength: 4, step: 512 }

        """;

    /// <summary>Stores a page on <c>Flash</c>'s simulator, flips a bit and reads it back.</summary>
    public const string RoundTrip = """
        using NandGen;
        using NandGen.Simulation;

        var chip = new ParallelNandSimulator(Flash.Info);
        var flash = new Flash(chip);
        flash.Initialize();

        var page = new Flash.PageAddress(block: 5, page: 0);
        byte[] data = new byte[Flash.PageBytes], read = new byte[Flash.PageBytes];
        new Random(1).NextBytes(data);
        flash.EraseBlock(page.Block);
        flash.ProgramPage(page, data);
        chip.FlipBit(5, 0, 100, 3);
        EccResult result = flash.ReadPage(page, read);
        Console.WriteLine($"{Flash.Info.Name} {Flash.Blocks} {result.BitFlips} {read.SequenceEqual(data)}");

        """;

    public const string FlashClass = "[NandChip(\"ACME1G08\")]\ninternal sealed partial class Flash;\n";

    public TemporaryFolder Files { get; } = new();

    public string Packages(params string[] names) =>
        string.Concat(names.Select(name => $"<PackageReference Include=\"{name}\" Version=\"{feed.Version}\" />"));

    public void Project(string name, string properties, string items) => Files.Write($"{name}/{name}.csproj", $"""
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <Nullable>enable</Nullable>
            <ImplicitUsings>enable</ImplicitUsings>
            <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
            <RestoreAdditionalProjectSources>{feed.Folder}</RestoreAdditionalProjectSources>
            <RestorePackagesPath>{feed.Cache}</RestorePackagesPath>
            {properties}
          </PropertyGroup>
          <ItemGroup>{items}</ItemGroup>
        </Project>
        """);

    /// <summary>A console project named App, with the user's YAML and a program.</summary>
    public void App(string program, string framework = "net10.0", string properties = "", string items = "")
    {
        Project(
            "App",
            $"<OutputType>Exe</OutputType><TargetFramework>{framework}</TargetFramework>{properties}",
            Packages("NandGen", "NandGen.Simulator") + items);
        Files.Write("App/chips/acme.nand.yaml", Definition);
        Files.Write("App/Program.cs", program);
    }

    public ProcessResult Dotnet(params string[] arguments)
    {
        // The test host passes its own SDK's paths on, which another SDK must not pick up.
        Dictionary<string, string> environment = dotnet == "dotnet" ? [] : new()
        {
            ["DOTNET_ROOT"] = Path.GetDirectoryName(dotnet)!,
            ["DOTNET_ROOT_X64"] = Path.GetDirectoryName(dotnet)!,
            ["DOTNET_HOST_PATH"] = dotnet,
            ["MSBuildExtensionsPath"] = "",
            ["MSBuildSDKsPath"] = "",
            ["MSBUILD_EXE_PATH"] = "",
        };
        return ProcessResult.Run(dotnet, arguments, Files.Root, environment);
    }

    public string Run(params string[] options) => Dotnet(["run", "--project", "App", .. options]).Succeeded().Output.Trim();

    /// <summary>Builds App and returns its diagnostics, each as <c>file(line,column): severity id</c>.</summary>
    public string[] Diagnostics() =>
    [
        .. Dotnet("build", "App", "-tl:off").Output.Split('\n')
            .Where(line => line.Contains(": error ") || line.Contains(": warning "))
            .Select(line => string.Join(": ", line.Trim().Split(": ").Take(2)))
            .Select(Path.GetFileName).OfType<string>().Distinct().Order(StringComparer.Ordinal),
    ];

    public void Dispose() => Files.Dispose();
}
