using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Emit;
using NandGen.Analyzers;
using NandGen.Benchmarks.Analyzer;
using NandGen.Generator;

// Compile time is that of a warm compiler with no analyzer at all: parse, generate the driver, bind and emit. Analysis time is what
// the compiler charges to the analyzer, as -reportanalyzer prints it. Both run on one thread, in turn; the best pass counts.
const int Passes = 15;

MetadataReference[] references =
    [.. Basic.Reference.Assemblies.Net100.References.All, MetadataReference.CreateFromFile(typeof(NandGen.INandChip).Assembly.Location)];
(string Name, Func<int, string> Write)[] shapes = [("many methods", Inputs.ManyMethods), ("one method", Inputs.OneMethod)];
int[] sizes = [500, 5000];

Console.WriteLine($"{"Input",-14}{"Calls",7}{"Compile ms",12}{"Analysis ms",13}");
var results = new List<(string Measure, double Value, double Target)>();
foreach ((string shape, Func<int, string> write) in shapes)
{
    double[] compile = [double.MaxValue, double.MaxValue];
    double[] analysis = [double.MaxValue, double.MaxValue];
    for (int pass = 0; pass < Passes * sizes.Length; pass++)
    {
        int size = pass % sizes.Length;
        string source = write(sizes[size]);
        compile[size] = Math.Min(compile[size], TimeCompile(source));
        analysis[size] = Math.Min(analysis[size], await TimeAnalysis(source, new ProtocolAnalyzer()));
    }

    for (int size = 0; size < sizes.Length; size++)
    {
        Console.WriteLine($"{shape,-14}{sizes[size],7}{compile[size],12:0.0}{analysis[size],13:0.0}");
    }

    results.Add(($"{shape}: growth from 500 to 5,000 calls", analysis[1] / analysis[0], 12));
    results.Add(($"{shape}: % of compile time at 5,000 calls", 100 * analysis[1] / compile[1], 10));
}

var idle = new ProtocolAnalyzer();
await TimeAnalysis(Inputs.NoDriver(500), idle);
results.Add(("graphs for 500 methods without a driver", idle.GraphsBuilt, 0));

Console.WriteLine($"\n{"Measure",-50}{"Value",8}{"At most",9}");
foreach ((string measure, double value, double target) in results)
{
    Console.WriteLine($"{measure,-50}{value,8:0.#}{target,9}  {(value <= target ? "met" : "missed")}");
}

Compilation Create(string source)
{
    var options = new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, concurrentBuild: false);
    var project = CSharpCompilation.Create(
        "Input", [CSharpSyntaxTree.ParseText(source), CSharpSyntaxTree.ParseText(Inputs.Driver)], references, options);
    CSharpGeneratorDriver.Create(new DriverGenerator()).RunGeneratorsAndUpdateCompilation(project, out Compilation generated, out _);
    return generated;
}

double TimeCompile(string source)
{
    using var image = new MemoryStream();
    using var symbols = new MemoryStream();
    GC.Collect();
    long start = TimeProvider.System.GetTimestamp();
    EmitResult result = Create(source).Emit(image, symbols, options: new(debugInformationFormat: DebugInformationFormat.PortablePdb));
    return result.Success
        ? TimeProvider.System.GetElapsedTime(start).TotalMilliseconds
        : throw new InvalidOperationException($"The input does not compile: {result.Diagnostics[0]}");
}

async Task<double> TimeAnalysis(string source, ProtocolAnalyzer analyzer)
{
    var options = new CompilationWithAnalyzersOptions(new([]), null, concurrentAnalysis: false, logAnalyzerExecutionTime: true);
    GC.Collect();
    AnalysisResult result = await Create(source).WithAnalyzers([analyzer], options).GetAnalysisResultAsync(CancellationToken.None);
    return result.GetAllDiagnostics() is [var first, ..]
        ? throw new InvalidOperationException($"The input should be clean: {first}")
        : result.AnalyzerTelemetryInfo[analyzer].ExecutionTime.TotalMilliseconds;
}
