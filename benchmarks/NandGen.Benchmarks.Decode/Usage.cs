using System.Diagnostics;
using System.Runtime.InteropServices;

namespace NandGen.Benchmarks.Decode;

/// <summary>What one run of a program took. The peak is the largest of any child so far, so dumps are measured from small to large.</summary>
internal sealed record Usage(double Seconds, long PeakBytes)
{
    private const int Children = -1;

    public static Usage Of(string program, params string[] arguments)
    {
        long start = Stopwatch.GetTimestamp();
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

        // struct rusage: two times of two words each, and then the peak resident size in KiB.
        nint[] usage = new nint[18];
        return process.ExitCode == 0 && GetResourceUsage(Children, usage) == 0
            ? new Usage(seconds, 1024L * usage[4])
            : throw new InvalidOperationException($"{program} returned {process.ExitCode}: {output}");
    }

    [DllImport("libc", EntryPoint = "getrusage")]
    private static extern int GetResourceUsage(int who, [Out] nint[] usage);
}
