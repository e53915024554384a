// Times `nandgen decode`, as a whole process, against `cp --reflink=never` on the same dump.
// It needs Linux, and 3 GiB in the temporary folder. An argument sets the number of passes.
// NANDGEN_PROGRAM names another build to time, such as the native one, and NANDGEN_EARLIER a release to compare CPU time with.
using NandGen.Benchmarks.Decode;

const long TimedBytes = 1L << 30;
const long MaxBytes = 150_000_000;

if (!OperatingSystem.IsLinux())
{
    Console.Error.WriteLine("This benchmark needs Linux, for cp and for a process's peak memory.");
    return 2;
}

int passes = args is [string count] ? int.Parse(count) : 7;
string folder = Directory.CreateTempSubdirectory("nandgen-decode-").FullName;
double maxRatio = Command.Current.IsNative ? 1.2 : 1.5;
(string raw, string output) = (Path.Combine(folder, "dump.raw"), Path.Combine(folder, "output"));
try
{
    Console.WriteLine($"{Dump.Part}, BCH-8, a flip in one page of ten; best of {passes} passes on {Environment.ProcessorCount} cores.\n");
    Console.WriteLine(
        "| Dump | cp | decode | Ratio | Target | With no cache | CPU: cp, decode | CPU against earlier | Peak memory | Target |");
    Console.WriteLine("|---|---|---|---|---|---|---|---|---|---|");
    foreach ((string name, long bytes) in new[] { ("1 block", 1L), ("100 MB", 100_000_000), ("1 GiB", TimedBytes) })
    {
        byte[] expected = Dump.Write(raw, bytes);
        List<Usage> copies = [];
        List<Usage> decodes = [];
        List<Usage> firstDecodes = [];
        List<Usage> earlier = [];
        for (int pass = 0; pass < passes; pass++)
        {
            File.Delete(output);
            copies.Add(Usage.Of("cp", "--reflink=never", raw, output));
            if (Command.Earlier is { } release)
            {
                earlier.Add(Decode(release, Path.Combine(folder, "earlier-cache")));
            }

            firstDecodes.Add(Decode(Command.Current, cache: ""));
            decodes.Add(Decode(Command.Current, Path.Combine(folder, "cache")));
        }

        if (!Dump.Hash(output).SequenceEqual(expected))
        {
            Console.Error.WriteLine($"The {name} dump decoded to wrong data.");
            return 1;
        }

        (double copy, double decode) = (copies.Min(run => run.Seconds), decodes.Min(run => run.Seconds));
        long peak = decodes[^1].PeakBytes;
        string target = bytes == TimedBytes ? $"{maxRatio}: {Verdict(decode <= maxRatio * copy)}" : "";
        Console.WriteLine(
            $"| {name} | {copy:0.000} s | {decode:0.000} s | {decode / copy:0.00} | {target} "
            + $"| {firstDecodes.Min(run => run.Seconds):0.000} s "
            + $"| {copies.Min(run => run.CpuSeconds):0.00} s, {decodes.Min(run => run.CpuSeconds):0.00} s "
            + $"| {Command.Compare(decodes.Min(run => run.CpuSeconds), earlier.Min(run => (double?)run.CpuSeconds))} "
            + $"| {peak / 1_000_000} MB | {MaxBytes / 1_000_000} MB: {Verdict(peak < MaxBytes)} |");
    }

    return 0;
}
finally
{
    Directory.Delete(folder, recursive: true);
}

Usage Decode(Command command, string cache)
{
    File.Delete(output);
    return Usage.Of("env", [$"NANDGEN_CACHE={cache}", .. command.Words, "decode", raw, "--chip", Dump.Part, "-o", output]);
}

static string Verdict(bool isMet) => isMet ? "met" : "missed";
