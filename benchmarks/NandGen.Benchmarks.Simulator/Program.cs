// Publishes the simulator's C library, and runs measure.c against it. It needs gcc, and Linux's /proc.

using NandGen.Testing;

using var scratch = new TemporaryFolder();
string library = Environment.GetEnvironmentVariable("NANDGEN_SIM") ?? Publish();
string source = Repository.PathOf("benchmarks/NandGen.Benchmarks.Simulator/measure.c");
string program = scratch.PathOf("measure");

ProcessResult.Run("gcc", ["-O2", source, "-o", program, $"-I{library}", $"-L{library}", $"-Wl,-rpath,{library}", "-lnandgen_sim"])
    .Succeeded();
Console.Write(ProcessResult.Run(program, []).Succeeded().Output);

string Publish()
{
    string[] places = ["-o", scratch.PathOf("library"), "--artifacts-path", scratch.PathOf("build")];
    ProcessResult.Run("dotnet", ["publish", "runtime/NandGen.Simulator.Native", "-p:RunAnalyzers=false", .. places]).Succeeded();
    return scratch.PathOf("library");
}
