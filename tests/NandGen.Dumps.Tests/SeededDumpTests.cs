using System.Diagnostics;
using Xunit.Abstractions;

namespace NandGen.Dumps.Tests;

public sealed class SeededDumpTests(ITestOutputHelper output)
{
    private enum Verdict
    {
        Right,
        Loud,
        LoudWithoutCause,
        WrongInSilence,
    }

    [Fact]
    public void AnyDump_IsRightOrLoud_AndAnUndamagedOneIsRight()
    {
        int first = Sweep.Runs("NANDGEN_DUMP_FIRST_SEED", quick: 0, full: 0);
        int runs = Sweep.Runs("NANDGEN_DUMP_RUNS", quick: 10, full: 100);
        Dictionary<Verdict, int> counts = [];
        List<string> failures = [];
        TimeSpan before = Process.GetCurrentProcess().TotalProcessorTime;
        for (int seed = first; seed < first + runs; seed++)
        {
            var dump = new SeededDump(seed);
            (Verdict verdict, string said) = Decode(dump);
            counts[verdict] = counts.GetValueOrDefault(verdict) + 1;
            if (verdict >= Verdict.LoudWithoutCause)
            {
                failures.Add($"Seed {seed} is {verdict}: {dump}. {said}");
            }
        }

        TimeSpan spent = Process.GetCurrentProcess().TotalProcessorTime - before;
        output.WriteLine($"{string.Join(", ", counts)} in {spent.TotalSeconds:F0} s of CPU.");
        Assert.True(failures.Count == 0, string.Join('\n', failures));
    }

    [Theory]
    [InlineData(1994, "even sectors behind boot pages, which fit twice the page size")]
    [InlineData(2253, "a noisy page that a weak code corrects, in a dump that repeats itself")]
    [InlineData(20, "boot pages with swapped 16-bit words")]
    [InlineData(131, "boot pages, swapped and inverted")]
    [InlineData(1381, "boot pages with swapped 32-bit words")]
    [InlineData(1550, "two Hamming layouts on small pages")]
    [InlineData(1699, "two Hamming layouts on large pages")]
    [InlineData(2408, "Hamming pages of which a weak BCH code corrects some by chance")]
    [InlineData(1287, "small pages in two layouts between a header and a trailer")]
    [InlineData(2158, "small pages of BCH and Hamming between a header and a trailer")]
    [InlineData(2424, "small pages with a full spare between a header and a trailer")]
    [InlineData(1148, "inverted Hamming pages that partly fit half their size")]
    [InlineData(2438, "swapped words in Hamming and BCH pages, with the spare apart")]
    [InlineData(1308, "small pages with swapped words behind a header")]
    [InlineData(2869, "an inverted dump that begins in the erased end of a page")]
    [InlineData(3003, "a dump that begins within a small BCH page, before Hamming pages")]
    [InlineData(3874, "a dump that begins within a small Hamming page, before pages of another code")]
    [InlineData(2750, "repeated small pages that pass for large ones, with the spare apart")]
    [InlineData(2637, "a zeroed bad block among UBI blocks in two layouts, with swapped data")]
    [InlineData(3688, "a zeroed bad block among UBI blocks, of which the first is scrambled")]
    [InlineData(3250, "a bad block among UBI blocks of small pages in two layouts")]
    [InlineData(3747, "an inverted dump behind a header of more than a page")]
    [InlineData(4565, "a dump that begins within a boot page, with swapped data")]
    [InlineData(4708, "inverted small pages behind a header of several pages")]
    [InlineData(4575, "a zeroed bad block among blocks in two BCH layouts")]
    [InlineData(4250, "a BCH page of zeros with a flip, which a Hamming layout corrects to other data")]
    [InlineData(2687, "a second layout with only six small Hamming pages")]
    [InlineData(4124, "a few small Hamming pages, of which a weak BCH code corrects two by chance")]
    [InlineData(4787, "a bad block that is marked where the layout with fewer pages has the marker")]
    [InlineData(2220, "two layouts with evenly repeating sectors, and a zeroed bad block")]
    [InlineData(20232, "boot pages that fit half their size too, with the spare apart")]
    [InlineData(32122, "a first page that proves no layout, between a short header and a trailer of more than a page")]
    [InlineData(32450, "a zeroed block of small pages, in two files that large pages would give too")]
    public void AHardDump_IsRightOrLoud_AndRightIfUndamaged(int seed, string kind)
    {
        var dump = new SeededDump(seed);

        (Verdict verdict, string said) = Decode(dump);

        Assert.True(verdict < Verdict.LoudWithoutCause, $"{verdict} for {kind}: {dump}. {said}");
    }

    [Theory]
    [InlineData(1705, 512, "a Hamming page whose parity is one repeated byte, and which another Hamming layout corrects")]
    [InlineData(1253, 512, "a BCH page of zeros with a flip, where the Hamming layout is the main one")]
    [InlineData(10193, 512, "two layouts whose pages give equal evidence by chance")]
    [InlineData(4392, 512, "a bad block that is marked where the main layout has parity")]
    [InlineData(5001, null, "even sectors with a byte moved off the marker, beside others that fit any page size")]
    public void AHardChipInTwoLayouts_IsRight(int seed, int? pageBytes, string kind)
    {
        var dump = new SeededDump(seed, pageBytes is int page ? (page, page / 32) : null, twists: []);

        (Verdict verdict, string said) = Decode(dump);

        Assert.True(verdict == Verdict.Right, $"{verdict} for {kind}: {dump}. {said}");
    }

    private static (Verdict Verdict, string Said) Decode(SeededDump dump)
    {
        Verdict loud = dump.IsDecodable ? Verdict.LoudWithoutCause : Verdict.Loud;
        try
        {
            using RawDump opened = dump.Open(new DumpOptions());
            using var data = new MemoryStream();
            DecodeReport report = opened.Decode(data, new DecodeOptions { Threads = 1 });
            string said = $"Found {opened.Format.Description} with {report.UncorrectablePages} lost. {string.Join(' ', report.Warnings)}";
            if (!report.IsTrusted)
            {
                return (loud, said);
            }

            return (dump.Chip.HasData(data.GetBuffer().AsSpan(0, (int)data.Length)) ? Verdict.Right : Verdict.WrongInSilence, said);
        }
        catch (Exception failure) when (failure is LayoutNotFoundException or InvalidDataException)
        {
            return (loud, failure.Message);
        }
    }
}
