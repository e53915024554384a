using System.Diagnostics;
using System.Globalization;
using NandGen.Ecc;

namespace NandGen.Benchmarks.Ecc;

/// <summary>Times the ECC against Linux's. The slower paths run in child processes, with instruction sets switched off.</summary>
internal static class Program
{
    private static int Main(string[] args)
    {
        switch (args)
        {
            case []:
                return WithLinux(CompareAll);
            case ["hamming"]:
                return WithLinux(library => Compare("hamming", new Comparison(new Linux(library))));
            case ["first-call"]:
                FirstCall.Measure();
                return 0;
            case [string part, string library]:
                Compare(part, new Comparison(new Linux(library)));
                return 0;
            default:
                Console.Error.WriteLine("The only argument is 'hamming'. NANDGEN_LINUX_SOURCE may name an unpacked kernel tree.");
                return 2;
        }
    }

    private static int WithLinux(Action<string> compare)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("nandgen-linux-");
        try
        {
            Run("sh", [Path.Combine(AppContext.BaseDirectory, "peer", "build.sh"), folder.FullName]);
            string library = Path.Combine(folder.FullName, "libpeer.so");
            compare(library);
            return 0;
        }
        catch (InvalidOperationException failure)
        {
            Console.Error.WriteLine(failure.Message);
            return 1;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void CompareAll(string library)
    {
        string self = Environment.ProcessPath!;
        Console.WriteLine($"Path: {Divider.BestPath}. One core; the best pass over {Steps.Count} random steps, in turns with Linux.\n");
        Comparison.PrintHeader();
        Compare("best", new Comparison(new Linux(library)));
        Console.Write(Run(self, ["AVX2", library], "DOTNET_EnableAVX512", "DOTNET_EnableGFNI"));
        Console.Write(Run(self, ["128-bit", library], "DOTNET_EnableAVX", "DOTNET_EnableGFNI"));
        Console.Write(Run(self, ["no-intrinsics", library], "DOTNET_EnableHWIntrinsic"));
        Comparison.CheckAgainstCopy();
        Comparison.DecodePages();
        PrintFirstCall(self);
    }

    private static void Compare(string part, Comparison comparison)
    {
        switch (part, Divider.BestPath)
        {
            case ("best", _):
                comparison.Encode("encode", 20, 12);
                comparison.Correct("check of a clean step", _ => 0, 20, 12);
                comparison.Correct("one flip", _ => 1, 12, 12);
                comparison.Correct("t flips", strength => strength, 4, 4);
                comparison.EncodeHamming("Hamming encode", 4);
                break;
            case ("AVX2", _) when System.Runtime.Intrinsics.X86.Avx2.IsSupported:
                comparison.Correct("check of a clean step, AVX2 without GFNI", _ => 0, 20, 12);
                comparison.Correct("one flip, AVX2 without GFNI", _ => 1, 12, 12);
                comparison.Correct("t flips, AVX2 without GFNI", strength => strength, 5, 5);
                comparison.EncodeHamming("Hamming encode, AVX2 without GFNI", 4);
                break;
            case ("hamming", _):
                comparison.EncodeHamming("Hamming encode", 4);
                break;
            case ("128-bit", DividerPath.Clmul128 or DividerPath.Pmull):
                comparison.Encode("encode, 128-bit path only", 10, 5);
                comparison.Correct("one flip, 128-bit path only", _ => 1, null, null);
                comparison.Correct("t flips, 128-bit path only", strength => strength, null, null);
                break;
            case ("no-intrinsics", DividerPath.Tables):
                comparison.Encode("encode, no intrinsics", 2, 1);
                comparison.Correct("t flips, no intrinsics", strength => strength, null, null);
                break;
            default:
                Console.WriteLine($"| {part} | | | | | | not run: the path here is {Divider.BestPath} |");
                break;
        }
    }

    private static void PrintFirstCall(string self)
    {
        double[][] runs =
        [
            .. Enumerable.Range(0, 20).Select(_ =>
                Array.ConvertAll(Run(self, ["first-call"]).Split(' '), text => double.Parse(text, CultureInfo.InvariantCulture))),
        ];
        Console.WriteLine("\n| First call, 512 B, t = 8 | ms | Target | Result |\n|---|--:|--:|---|");
        string[] rows =
        [
            "encode in a new process: loading, compiling and tables",
            "first flip after that: compiling and tables",
            "encode and first flip of a second code: tables only",
        ];
        for (int i = 0; i < rows.Length; i++)
        {
            double best = runs.Min(run => run[i]);
            Console.WriteLine($"| {rows[i]} | {best:F1} | under 5 | {(best < 5 ? "met" : "missed")} |");
        }
    }

    private static string Run(string program, string[] arguments, params string[] switchedOff)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true };
        foreach (string variable in switchedOff)
        {
            start.Environment[variable] = "0";
        }

        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} failed.");
    }
}
