using NandGen.Benchmarks.Decode;

namespace NandGen.Benchmarks.Layouts;

/// <summary>Measures the CPU time in which <c>nandgen detect</c> gives up, on the kinds of file that cost it most.</summary>
internal static class NothingFound
{
    private const double MaxCpuSeconds = 3;

    public static void Measure()
    {
        // A length of 0 for the erased columns makes plain noise. Others look like the dump of a chip with a secret code.
        (string Name, int RawBytes, int Pages, int ErasedColumns)[] files =
        [
            ("Noise, 1.6 MB", 2112, 768, 0),
            ("Noise, 64 MiB", 2048, 32768, 0),
            ("Noise of an odd length, 10 MB", 10_007, 1000, 0),
            ("Noise that 2112, 2176 and 4320 divide", 2112 * 17 * 45, 16, 0),
            ("Secret code, 2048+128", 2176, 16384, 2),
            ("Secret code, 16384+2208", 18592, 2048, 2),
        ];
        string path = Path.GetTempFileName();
        Console.WriteLine("\n| File | CPU time | Target | Earlier release |");
        Console.WriteLine("|---|--:|---|--:|");
        try
        {
            foreach ((string name, int rawBytes, int pages, int erasedColumns) in files)
            {
                Write(path, rawBytes, pages, erasedColumns);
                double seconds = CpuSeconds(Command.Current, path);
                string earlier = Command.Earlier is { } release ? $"{CpuSeconds(release, path):F1} s" : "";
                string verdict = seconds <= MaxCpuSeconds ? "met" : "missed";
                Console.WriteLine($"| {name} | {seconds:F1} s | {MaxCpuSeconds} s: {verdict} | {earlier} |");
            }
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static double CpuSeconds(Command command, string path) =>
        Usage.Of(exitCode: 1, "env", [.. command.Words, "detect", path]).CpuSeconds;

    private static void Write(string path, int rawBytes, int pages, int erasedColumns)
    {
        var random = new Random(1);
        byte[] raw = new byte[rawBytes];
        using FileStream file = File.Create(path);
        for (int page = 0; page < pages; page++)
        {
            random.NextBytes(raw);
            raw.AsSpan(1 << int.Log2(rawBytes), erasedColumns).Fill(byte.MaxValue);
            file.Write(raw);
        }
    }
}
