using System.IO.Hashing;
using NandGen.Benchmarks.Decode;
using NandGen.Ecc;

namespace NandGen.Benchmarks.Layouts;

/// <summary>
/// Times <c>nandgen detect</c> and <c>decode</c> with no options, as whole processes, against <c>cp</c> of the same 1 GiB.
/// </summary>
internal static class Detection
{
    private const long Bytes = 1L << 30;
    private const long MaxMemory = 150_000_000;
    private const int Passes = 2;

    public static void Compare()
    {
        string folder = Directory.CreateTempSubdirectory("nandgen-layouts-").FullName;
        (string raw, string output) = (Path.Combine(folder, "dump.raw"), Path.Combine(folder, "output"));
        var unknown =
            new HostEcc { Strength = 24, StepBytes = 1024, Polynomial = 0x4143, SwapBits = true, IsMasked = false, ParityOffset = 11 };
        (string Name, PageLayout Layout, int Target)[] dumps =
        [
            ("imx, 4096+224", LayoutCatalogue.BuiltIn.Find("imx", 4096, 224), 10),
            ("Unknown BCH-24, 4096+224", PageLayout.ForHost(4096, 224, unknown), 100),
        ];
        Console.WriteLine(
            "| Dump | cp | detect | Ratio | Ratio of CPU time | Target | decode, CPU time | Against earlier | Peak memory | Target |");
        Console.WriteLine("|---|--:|--:|--:|--:|---|--:|--:|--:|---|");
        try
        {
            foreach ((string name, PageLayout layout, int target) in dumps)
            {
                ulong expected = Write(raw, layout);
                List<Usage> copies = [], detections = [];
                for (int pass = 0; pass < Passes; pass++)
                {
                    copies.Add(Usage.Of("cp", "--reflink=never", raw, output));
                    File.Delete(output);
                    detections.Add(Usage.Of("env", [.. Command.Current.Words, "detect", raw]));
                }

                Usage decode = Decode(Command.Current, raw, output, expected);
                Usage? earlier = Command.Earlier is { } release ? Decode(release, raw, output, expected) : null;
                (double copy, double detect) = (copies.Min(run => run.Seconds), detections.Min(run => run.Seconds));
                double cpuRatio = detections.Min(run => run.CpuSeconds) / copies.Min(run => run.CpuSeconds);
                Console.WriteLine(
                    $"| {name} | {copy:F2} s | {detect:F2} s | {detect / copy:F1} | {cpuRatio:F1} "
                    + $"| {target}: {Verdict(Math.Max(cpuRatio, detect / copy) <= target)} | {decode.CpuSeconds:F2} s "
                    + $"| {Command.Compare(decode.CpuSeconds, earlier?.CpuSeconds)} "
                    + $"| {decode.PeakBytes / 1_000_000} MB | {MaxMemory / 1_000_000} MB: {Verdict(decode.PeakBytes < MaxMemory)} |");
            }
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static Usage Decode(Command command, string raw, string output, ulong expected)
    {
        List<Usage> runs = [];
        for (int pass = 0; pass < Passes; pass++)
        {
            runs.Add(Usage.Of("env", [.. command.Words, "decode", raw, "-o", output]));
            RequireHash(output, expected);
            File.Delete(output);
        }

        return runs.MinBy(run => run.CpuSeconds)!;
    }

    private static string Verdict(bool isMet) => isMet ? "met" : "missed";

    // Random data with a flip in one page of ten. It gives the data's hash.
    private static ulong Write(string path, PageLayout layout)
    {
        var (codec, random, hash) = (new PageCodec(layout), new Random(), new XxHash3());
        (byte[] data, byte[] raw) = (new byte[layout.PageBytes], new byte[layout.RawPageBytes]);
        using FileStream file = File.Create(path, bufferSize: 1 << 20);
        for (int page = 0; page < Bytes / layout.PageBytes; page++)
        {
            random.NextBytes(data);
            hash.Append(data);
            codec.Encode(page, data, raw);
            raw[random.Next(data.Length)] ^= (byte)(page % 10 == 0 ? 1 << random.Next(8) : 0);
            file.Write(raw);
        }

        // Writing it back must not compete with the timed runs.
        file.Flush(flushToDisk: true);
        return hash.GetCurrentHashAsUInt64();
    }

    private static void RequireHash(string path, ulong expected)
    {
        var hash = new XxHash3();
        using FileStream file = File.OpenRead(path);
        hash.Append(file);
        if (hash.GetCurrentHashAsUInt64() != expected)
        {
            throw new InvalidOperationException("The dump decoded to wrong data.");
        }
    }
}
