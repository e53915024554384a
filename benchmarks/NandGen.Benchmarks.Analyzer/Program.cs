using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Emit;
using NandGen.Analyzers;
using NandGen.Benchmarks.Analyzer;
using NandGen.Generator;

// Compile time is that of a warm compiler with no analyzer at all: parse, generate the driver, bind and emit. Analysis time is what
// the compiler charges to both analyzers, as -reportanalyzer prints it. Both run on one thread, in turn; the best pass counts.
// Both are CPU time, so that a busy machine does not count: the charge is scaled by the share of the clock that the process had.
const int Passes = 5;

MetadataReference[] references =
[
    .. Basic.Reference.Assemblies.Net100.References.All,
    MetadataReference.CreateFromFile(typeof(NandGen.INandChip).Assembly.Location),
    MetadataReference.CreateFromFile(typeof(NandGen.Storage.NandVolume).Assembly.Location),
];

// The last two inputs are nothing but driver calls. They show the worst case, and have no target for their share.
(string Name, string Unit, Func<int, string[]> Write, double? Share)[] shapes =
[
    ("application", "methods", Application.Files, 12),
    ("service", "methods", Application.FilesOfService, 12),
    ("storage", "methods", StorageServices.Files, 12),
    ("many methods", "calls", calls => [Inputs.ManyMethods(calls)], null),
    ("one method", "calls", calls => [Inputs.OneMethod(calls)], null),
];
int[] sizes = [500, 5000];

Console.WriteLine($"{"Input",-14}{"Size",7}{"Compile ms",12}{"Analysis ms",13}{"Of that, usage",16}");
var results = new List<(string Measure, double Value, double? Target)>();
foreach ((string shape, string unit, Func<int, string[]> write, double? share) in shapes.Where(
    each => args.Length == 0 || args.Contains(each.Name)))
{
    double[] compile = [double.MaxValue, double.MaxValue];
    double[] analysis = [double.MaxValue, double.MaxValue];
    double[] usage = [0, 0];
    for (int pass = 0; pass < Passes * sizes.Length; pass++)
    {
        int size = pass % sizes.Length;
        string[] source = write(sizes[size]);
        compile[size] = Math.Min(compile[size], TimeCompile(source));
        double[] times = await TimeBoth(source, repeats: sizes[^1] / sizes[size]);
        if (times.Sum() < analysis[size])
        {
            (analysis[size], usage[size]) = (times.Sum(), times[1]);
        }
    }

    for (int size = 0; size < sizes.Length; size++)
    {
        Console.WriteLine($"{shape,-14}{sizes[size],7}{compile[size],12:0.0}{analysis[size],13:0.0}{usage[size],16:0.0}");
    }

    results.Add(($"{shape}: growth from 500 to 5,000 {unit}", analysis[1] / analysis[0], 12));
    results.Add(($"{shape}: % of compile time at 5,000 {unit}", 100 * analysis[1] / compile[1], share));
}

var idle = new ProtocolAnalyzer();
await TimeAnalysis([Inputs.NoDriver(500)], idle);
results.Add(("graphs for 500 methods without a driver", idle.GraphsBuilt, 0));

Console.WriteLine($"\n{"Measure",-50}{"Value",8}{"At most",9}");
foreach ((string measure, double value, double? target) in results)
{
    Console.WriteLine($"{measure,-50}{value,8:0.#}{target,9}  {(target is null ? "" : value <= target ? "met" : "missed")}");
}

Compilation Create(string[] source)
{
    var options = new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, concurrentBuild: false);
    var project = CSharpCompilation.Create(
        "Input", source.Append(Inputs.Driver).Select(file => CSharpSyntaxTree.ParseText(file)), references, options);
    CSharpGeneratorDriver.Create(new DriverGenerator()).RunGeneratorsAndUpdateCompilation(project, out Compilation generated, out _);
    return generated;
}

double TimeCompile(string[] source)
{
    using var image = new MemoryStream();
    using var symbols = new MemoryStream();
    GC.Collect();
    TimeSpan start = Environment.CpuUsage.TotalTime;
    EmitResult result = Create(source).Emit(image, symbols, options: new(debugInformationFormat: DebugInformationFormat.PortablePdb));
    return result.Success
        ? (Environment.CpuUsage.TotalTime - start).TotalMilliseconds
        : throw new InvalidOperationException($"The input does not compile: {result.Diagnostics[0]}");
}

// A small input is repeated, so that it meets its share of collections and of the machine's other work.
async Task<double[]> TimeBoth(string[] source, int repeats)
{
    GC.Collect();
    double[] mean = [0, 0];
    for (int run = 0; run < repeats; run++)
    {
        double[] times = await TimeAnalysis(source, new ProtocolAnalyzer(), new UsageAnalyzer());
        mean = [mean[0] + (times[0] / repeats), mean[1] + (times[1] / repeats)];
    }

    return mean;
}

async Task<double[]> TimeAnalysis(string[] source, params DiagnosticAnalyzer[] analyzers)
{
    var options = new CompilationWithAnalyzersOptions(new([]), null, concurrentAnalysis: false, logAnalyzerExecutionTime: true);
    (TimeSpan cpu, long clock) = (Environment.CpuUsage.TotalTime, TimeProvider.System.GetTimestamp());
    AnalysisResult result = await Create(source).WithAnalyzers([.. analyzers], options).GetAnalysisResultAsync(CancellationToken.None);
    double share = (Environment.CpuUsage.TotalTime - cpu) / TimeProvider.System.GetElapsedTime(clock);
    return result.GetAllDiagnostics() is [var first, ..]
        ? throw new InvalidOperationException($"The input should be clean: {first}")
        : Array.ConvertAll(analyzers, each => result.AnalyzerTelemetryInfo[each].ExecutionTime.TotalMilliseconds * Math.Min(share, 1));
}
