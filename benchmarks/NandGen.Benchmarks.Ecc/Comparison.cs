using System.Numerics;
using NandGen.Ecc;

namespace NandGen.Benchmarks.Ecc;

/// <summary>The rows of the table. Every pass of either side must leave exactly the bytes that Linux encoded.</summary>
internal sealed class Comparison(Linux linux)
{
    private static readonly (int Bytes, int Strength)[] Codes = [(512, 4), (512, 8), (1024, 24), (1024, 40)];

    public static void PrintHeader() =>
        Console.WriteLine("| Work | Step, t | Linux, ns | NandGen, ns | Times faster | Target | Result |\n|---|---|--:|--:|--:|--:|---|");

    public void Encode(string work, int shortTarget, int longTarget)
    {
        foreach ((int bytes, int strength) in Codes)
        {
            var code = new BchCode(bytes, strength);
            using var steps = new Steps(bytes, code.ParityBytes);
            (double, double) times = RaceEncoders(steps, linux.Encoder(CreatePeer(code), steps), () => EncodeAll(code, steps));
            Print(work, code.DataBytes, strength, times, bytes == 512 ? shortTarget : longTarget);
        }
    }

    public void Correct(string work, Func<int, int> flipsForStrength, int? shortTarget, int? longTarget)
    {
        foreach ((int bytes, int strength) in Codes)
        {
            var code = new BchCode(bytes, strength);
            nint peer = CreatePeer(code);
            using var steps = new Steps(bytes, code.ParityBytes);
            linux.Encoder(peer, steps)();
            byte[] expected = steps.All.ToArray();
            Func<int> theirs = linux.Corrector(peer, steps);
            var random = new Random(strength);
            int flips = flipsForStrength(strength);
            int found = 0;
            (double, double) times = Race.Run(
                () => found = theirs(),
                () => found = CorrectAll(code, steps),
                () => steps.Flip(flips, random),
                () => Require(found == flips * Steps.Count && steps.All.SequenceEqual(expected)));
            Print(work, bytes, strength, times, bytes == 512 ? shortTarget : longTarget);
        }
    }

    public void EncodeHamming(string work, int? target)
    {
        foreach (int bytes in (int[])[256, 512])
        {
            var code = new HammingCode(bytes);
            using var steps = new Steps(bytes, code.ParityBytes);
            Print(work, bytes, 1, RaceEncoders(steps, linux.HammingEncoder(steps), () => EncodeAll(code, steps)), target);
        }
    }

    public static void CheckAgainstCopy()
    {
        Console.WriteLine("\n| Step, t | Clean check, GB/s | Memory copy, GB/s | Check's time, in copies |\n|---|--:|--:|--:|");
        foreach ((int bytes, int strength) in Codes)
        {
            var code = new BchCode(bytes, strength);
            using Steps steps = new(bytes, code.ParityBytes), copy = new(bytes, code.ParityBytes);
            EncodeAll(code, steps);
            (double copying, double checking) =
                Race.Run(() => steps.All.CopyTo(copy.All), () => Require(CorrectAll(code, steps) == 0), () => { }, () => { });
            Console.WriteLine($"| {bytes} B, {strength} | {bytes / checking:F1} | {bytes / copying:F1} | {checking / copying:F1} |");
        }
    }

    public static void DecodePages()
    {
        Console.WriteLine("\n| Page, t | Decode of a clean page, GB/s | Memory copy, GB/s |\n|---|--:|--:|");
        foreach ((int pageBytes, int spareBytes, int strength) in ((int, int, int)[])[(2048, 64, 4), (4096, 256, 8)])
        {
            var codec = new PageCodec(PageLayout.ForHost(pageBytes, spareBytes, new HostEcc { Strength = strength }));
            using Steps raw = new(pageBytes + spareBytes, 0), data = new(pageBytes, 0);
            ForEachPage(i => codec.Encode(data.Data(i), raw.Data(i)));
            (double copying, double decoding) = Race.Run(
                () => ForEachPage(i => raw.Data(i)[..pageBytes].CopyTo(data.Data(i))),
                () => ForEachPage(i => Require(codec.Decode(raw.Data(i), data.Data(i)) == default)),
                () => { },
                () => { });
            Console.WriteLine($"| {pageBytes} + {spareBytes} B, {strength} | {pageBytes / decoding:F1} | {pageBytes / copying:F1} |");
        }

        static void ForEachPage(Action<int> work)
        {
            for (int i = 0; i < Steps.Count; i++)
            {
                work(i);
            }
        }
    }

    private static (double, double) RaceEncoders(Steps steps, Action theirs, Action ours)
    {
        theirs();
        byte[] expected = steps.All.ToArray();
        return Race.Run(
            theirs, ours, () => steps.All[(Steps.Count * steps.DataBytes)..].Clear(), () => Require(steps.All.SequenceEqual(expected)));
    }

    private static void EncodeAll(BchCode code, Steps steps)
    {
        for (int i = 0; i < Steps.Count; i++)
        {
            code.Encode(steps.Data(i), steps.Parity(i));
        }
    }

    // A step takes a few nanoseconds, so the loop advances two pointers as Linux's does, and works out no offsets.
    private static unsafe void EncodeAll(HammingCode code, Steps steps)
    {
        int dataBytes = steps.DataBytes;
        byte* data = steps.DataStart;
        byte* parity = steps.ParityStart;
        for (int i = 0; i < Steps.Count; i++, data += dataBytes, parity += 3)
        {
            code.Encode(new ReadOnlySpan<byte>(data, dataBytes), new Span<byte>(parity, 3));
        }
    }

    private static int CorrectAll(BchCode code, Steps steps)
    {
        int flips = 0;
        for (int i = 0; i < Steps.Count; i++)
        {
            EccResult result = code.Correct(steps.Data(i), steps.Parity(i));
            flips += result.IsUncorrectable ? -1 : result.BitFlips;
        }

        return flips;
    }

    private static void Require(bool isRight)
    {
        if (!isRight)
        {
            throw new InvalidOperationException("A pass gave a wrong result.");
        }
    }

    private static void Print(string work, int bytes, int strength, (double Theirs, double Ours) times, int? target)
    {
        double ratio = times.Theirs / times.Ours;
        string verdict = ratio >= target ? "met" : "missed";
        string result = target is null ? "" : verdict;
        Console.WriteLine($"| {work} | {bytes} B, {strength} | {times.Theirs:F1} | {times.Ours:F1} | {ratio:F1} | {target} | {result} |");
    }

    private nint CreatePeer(BchCode code) => linux.CreateBch(BitOperations.Log2((uint)code.Polynomial), code.Strength);
}
