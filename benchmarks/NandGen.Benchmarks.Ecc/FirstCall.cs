using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using NandGen.Ecc;

namespace NandGen.Benchmarks.Ecc;

/// <summary>The cost of the first calls in a new process: loading the library, compiling its methods and building the tables.</summary>
internal static class FirstCall
{
    /// <summary>Prints the milliseconds of the first encode, of the first correction, and of both for a second code.</summary>
    public static void Measure()
    {
        byte[] data = new byte[512];
        byte[] parity = new byte[13];
        long start = Stopwatch.GetTimestamp();
        object code = Encode(data, parity, swapBits: false);
        long encoded = Stopwatch.GetTimestamp();
        data[0] ^= 1;
        Correct(code, data, parity);
        long corrected = Stopwatch.GetTimestamp();
        code = Encode(data, parity, swapBits: true);
        data[0] ^= 1;
        Correct(code, data, parity);
        long end = Stopwatch.GetTimestamp();
        Console.WriteLine($"{Milliseconds(start, encoded)} {Milliseconds(encoded, corrected)} {Milliseconds(corrected, end)}");
    }

    private static double Milliseconds(long start, long end) => Stopwatch.GetElapsedTime(start, end).TotalMilliseconds;

    [MethodImpl(MethodImplOptions.NoInlining)]
    [SuppressMessage("Performance", "CA1859", Justification = "Naming the type would load it before the clock starts.")]
    private static object Encode(byte[] data, byte[] parity, bool swapBits)
    {
        var code = new BchCode(512, 8, polynomial: 0, swapBits);
        code.Encode(data, parity);
        return code;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Correct(object code, byte[] data, byte[] parity) => ((BchCode)code).Correct(data, parity);
}
