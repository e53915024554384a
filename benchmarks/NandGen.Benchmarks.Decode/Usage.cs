using System.Diagnostics;
using System.Runtime.InteropServices;

namespace NandGen.Benchmarks.Decode;

/// <summary>What one run of a program took. The peak is the largest of any run so far, so dumps are measured from small to large.</summary>
internal sealed record Usage(double Seconds, double CpuSeconds, long PeakBytes)
{
    private const int Children = -1;

    public static Usage Of(string program, params string[] arguments) => Of(exitCode: 0, program, arguments);

    public static Usage Of(int exitCode, string program, params string[] arguments)
    {
        double cpuBefore = OfChildren().CpuSeconds;
        long start = Stopwatch.GetTimestamp();
        using Process process =
            Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        string output = process.StandardOutput.ReadToEnd() + process.StandardError.ReadToEnd();
        process.WaitForExit();
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        (double cpuAfter, long peak) = OfChildren();
        return process.ExitCode == exitCode
            ? new Usage(seconds, cpuAfter - cpuBefore, peak)
            : throw new InvalidOperationException($"{program} returned {process.ExitCode}: {output}");
    }

    private static (double CpuSeconds, long PeakBytes) OfChildren()
    {
        // struct rusage: the user and system times, each in seconds and microseconds, and then the peak resident size in KiB.
        nint[] usage = new nint[18];
        return GetResourceUsage(Children, usage) == 0
            ? (usage[0] + usage[2] + ((usage[1] + usage[3]) / 1e6), 1024L * usage[4])
            : throw new InvalidOperationException("getrusage failed.");
    }

    [DllImport("libc", EntryPoint = "getrusage")]
    private static extern int GetResourceUsage(int who, [Out] nint[] usage);
}
