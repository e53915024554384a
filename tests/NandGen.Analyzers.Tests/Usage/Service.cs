using Microsoft.CodeAnalysis.CSharp;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NandGen.Simulation;
using NandGen.Storage;

namespace NandGen.Analyzers.Tests.Usage;

/// <summary>Checks a service's code with the <see cref="UsageAnalyzer"/>. Diagnostics are marked as for <see cref="Verify"/>.</summary>
internal static class Service
{
    public const string Usings = """
        global using System.Text;
        global using System.Text.Json;
        global using Microsoft.Extensions.DependencyInjection;
        global using Microsoft.Extensions.Hosting;
        global using Microsoft.Extensions.Logging;
        global using NandGen.Ecc;
        global using NandGen.Simulation;
        global using NandGen.Storage;
        global using Flash = NandGen.TestParts.MX30UF2G18AB;

        // As much of ASP.NET Core as the analyzer goes by.
        public class WebApplication { public void MapGet(string path, Delegate handler) { } }
        public class HttpRequest { public Stream Body => null; }
        public class ControllerBase;
        public class HttpMethodAttribute : Attribute;
        public class HttpGetAttribute : HttpMethodAttribute;
        public class FromServicesAttribute : Attribute;
        """;

    private const string Injected = "Flash flash, INandChip chip, IPageDevice device, BlockRange range, NandVolume volume, "
        + "NandStore store, NandLog log, ILogger logger";

    private const string Given = "IServiceCollection services, Stream stream, byte[] data, bool a, bool b, int n, CancellationToken token, "
        + "WebApplication app";

    private static readonly Type[] Libraries =
        [typeof(NandVolume), typeof(NandSimulator), typeof(IServiceCollection), typeof(BackgroundService), typeof(ILogger)];

    public static MetadataReference[] References { get; } =
    [
        .. Basic.Reference.Assemblies.Net100.References.All.Where(reference => Path.GetFileName(reference.FilePath) is
            "System.ComponentModel.dll" or "System.ComponentModel.Primitives.dll" or "System.ComponentModel.TypeConverter.dll"
            or "System.Text.Json.dll" or "System.Security.Cryptography.dll" or "System.IO.Compression.dll"),
        .. Libraries.Select(type => MetadataReference.CreateFromFile(type.Assembly.Location)),
    ];

    /// <summary>Checks cases with a blank line between them. Each is the statements of a service's method, or whole classes.</summary>
    public static Task<Diagnostic[]> Cases(string cases) =>
        Verify.Source(string.Join('\n', cases.Split("\n\n").Select(InNamespace)), WithLibraries, new UsageAnalyzer());

    public static string InNamespace(string code, int number = 0) => code.Contains("class ", StringComparison.Ordinal)
        ? $"namespace Case{number} {{ {code}\n}}"
        : $"namespace Case{number} {{ class Worker({Injected}) {{ public async Task Run({Given}) {{ {code}\n}} }} }}";

    public static Compilation WithLibraries(Compilation compilation) =>
        compilation.AddReferences(References).AddSyntaxTrees(CSharpSyntaxTree.ParseText(Usings, path: "Libraries.cs"));
}
