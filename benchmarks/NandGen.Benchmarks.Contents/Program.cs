// Times `nandgen contents` and `extract` against `decode`, as whole processes, on a dump that is one full UBI volume.
// That is the worst case for extract, which writes it twice: as the partition and as the volume.
// It needs Linux, ubinize, and 5 GiB in the temporary folder. The arguments are the passes, and the MiB of the volume.
using System.Globalization;
using System.Security.Cryptography;
using NandGen.Benchmarks.Decode;

const string Part = "MX30UF2G18AB";
const int BlockDataBytes = 124 << 10;
const double MaxRatio = 2;
const long MaxBytes = 150_000_000;

if (!OperatingSystem.IsLinux())
{
    Console.Error.WriteLine("This benchmark needs Linux, for ubinize and for a process's peak memory.");
    return 2;
}

int passes = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 5;
long mebibytes = args.Length > 1 ? long.Parse(args[1], CultureInfo.InvariantCulture) : 1024;
string folder = Directory.CreateTempSubdirectory("nandgen-contents-").FullName;
string tool = Environment.GetEnvironmentVariable("NANDGEN_TOOL") ?? Path.Combine(AppContext.BaseDirectory, "NandGen.Tool.dll");
string raw = Path.Combine(folder, "dump.raw");
string output = Path.Combine(folder, "output");
try
{
    byte[] expected = WriteDump();
    (string Name, string[] Options)[] jobs =
        [("decode", ["-o", Path.Combine(output, "data.bin")]), ("contents", []), ("extract", ["-o", output])];
    Usage[][] rounds = [.. Enumerable.Range(0, passes).Select(_ => Array.ConvertAll(jobs, job => Time(job.Name, job.Options)))];
    if (!Hash(Path.Combine(output, "ubi", "data.bin")).SequenceEqual(expected))
    {
        Console.Error.WriteLine("The volume was extracted wrongly.");
        return 1;
    }

    Console.WriteLine($"{mebibytes} MiB of UBI on {Part}; best of {passes} passes on {Environment.ProcessorCount} cores.\n");
    Console.WriteLine("| Command | Time | Ratio | Target | CPU time |\n|---|--:|--:|---|--:|");
    double decode = rounds.Min(round => round[0].Seconds);
    for (int job = 0; job < jobs.Length; job++)
    {
        double seconds = rounds.Min(round => round[job].Seconds);
        string target = job == 0 ? "" : $"{MaxRatio}: {Verdict(seconds <= MaxRatio * decode)}";
        double cpu = rounds.Min(round => round[job].CpuSeconds);
        Console.WriteLine($"| {jobs[job].Name} | {seconds:0.00} s | {seconds / decode:0.00} | {target} | {cpu:0.00} s |");
    }

    long peak = rounds[^1][^1].PeakBytes;
    Console.WriteLine($"\nPeak memory: {peak / 1_000_000} MB. Under {MaxBytes / 1_000_000} MB: {Verdict(peak < MaxBytes)}.");
    return 0;
}
finally
{
    Directory.Delete(folder, recursive: true);
}

// Gives the volume's hash.
byte[] WriteDump()
{
    string volume = Path.Combine(folder, "volume");
    string image = Path.Combine(folder, "ubi");
    string settings = Path.Combine(folder, "ubi.ini");
    using (FileStream file = File.Create(volume))
    {
        var random = new Random(1);
        byte[] block = new byte[BlockDataBytes];
        for (long count = 0; count < (mebibytes * 8) - 2; count++)
        {
            random.NextBytes(block);
            file.Write(block);
        }
    }

    File.WriteAllText(settings, $"[data]\nmode=ubi\nimage={volume}\nvol_id=0\nvol_name=data\n");
    Usage.Of(File.Exists("/usr/sbin/ubinize") ? "/usr/sbin/ubinize" : "ubinize", "-m", "2048", "-p", "128KiB", "-o", image, settings);
    byte[] hash = Hash(volume);
    File.Delete(volume);
    Run("encode", image, "--chip", Part, "-o", raw);
    File.Delete(image);
    return hash;
}

Usage Time(string command, string[] options)
{
    Directory.CreateDirectory(output).Delete(recursive: true);
    Directory.CreateDirectory(output);
    return Run([command, raw, "--chip", Part, .. options]);
}

Usage Run(params string[] arguments) =>
    tool.EndsWith(".dll", StringComparison.Ordinal) ? Usage.Of("dotnet", [tool, .. arguments]) : Usage.Of(tool, arguments);

static byte[] Hash(string path)
{
    using FileStream file = File.OpenRead(path);
    return SHA256.HashData(file);
}

static string Verdict(bool isMet) => isMet ? "met" : "missed";
