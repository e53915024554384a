// Times `nandgen decode`, as a whole process, against `cp --reflink=never` on the same dump. It needs Linux and 3 GiB in the temporary folder.
using NandGen.Benchmarks.Decode;

const double MaxRatio = 1.5;
const long MaxBytes = 150_000_000;

if (!OperatingSystem.IsLinux())
{
    Console.Error.WriteLine("This benchmark needs Linux, for cp and for a process's peak memory.");
    return 2;
}

int passes = args is [string count] ? int.Parse(count) : 7;
string folder = Directory.CreateTempSubdirectory("nandgen-decode-").FullName;
string tool = Path.Combine(AppContext.BaseDirectory, "NandGen.Tool.dll");
(string raw, string output) = (Path.Combine(folder, "dump.raw"), Path.Combine(folder, "output"));
Environment.SetEnvironmentVariable("NANDGEN_CACHE", Path.Combine(folder, "cache"));
try
{
    Console.WriteLine($"{Dump.Part}, BCH-8, a flip in one page of ten; best of {passes} passes on {Environment.ProcessorCount} cores.\n");
    Console.WriteLine("| Dump | cp | decode | Ratio | Target | Peak memory | Target |\n|---|---|---|---|---|---|---|");
    foreach ((string name, long bytes, bool hasTimeTarget) in new[] { ("1 block", 1L, false), ("100 MB", 100_000_000, false), ("1 GiB", 1L << 30, true) })
    {
        byte[] expected = Dump.Write(raw, bytes);
        List<Usage> copies = [];
        List<Usage> decodes = [];
        for (int pass = 0; pass < passes; pass++)
        {
            File.Delete(output);
            copies.Add(Usage.Of("cp", "--reflink=never", raw, output));
            File.Delete(output);
            decodes.Add(Usage.Of("dotnet", tool, "decode", raw, "--chip", Dump.Part, "-o", output));
        }

        if (!Dump.Hash(output).SequenceEqual(expected))
        {
            Console.Error.WriteLine($"The {name} dump decoded to wrong data.");
            return 1;
        }

        (double copy, double decode) = (copies.Min(run => run.Seconds), decodes.Min(run => run.Seconds));
        long peak = decodes.Max(run => run.PeakBytes);
        Console.WriteLine(
            $"| {name} | {copy:0.000} s | {decode:0.000} s | {decode / copy:0.00} | {(hasTimeTarget ? $"{MaxRatio}: {Verdict(decode <= MaxRatio * copy)}" : "")} "
            + $"| {peak / 1_000_000} MB | {MaxBytes / 1_000_000} MB: {Verdict(peak < MaxBytes)} |");
    }

    return 0;
}
finally
{
    Directory.Delete(folder, recursive: true);
}

static string Verdict(bool isMet) => isMet ? "met" : "missed";
