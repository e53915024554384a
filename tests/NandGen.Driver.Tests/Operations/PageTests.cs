using System.Text.Json;

namespace NandGen.Driver.Tests;

public sealed class PageTests
{
    [Theory]
    [MemberData(nameof(PartFacts.Names), MemberType = typeof(PartFacts))]
    public void FlipsAreCorrectedUpToTheStrengthAndRefusedPastIt(string part)
    {
        var bench = new Bench(part);
        (int block, int strength) = (bench.Facts.Blocks - 1, bench.Facts.Strength);
        byte[] read = new byte[bench.Facts.Page];
        bench.Chip.ProgramPage(block, 63, bench.Data());

        bench.Flip(block, 63, strength);
        Assert.Equal(new EccResult { BitFlips = strength, ShouldRewrite = true }, bench.Chip.ReadPage(block, 63, read));
        Assert.Equal(bench.Data(), read);

        bench.Simulator.FlipBit(block, 63, column: 500, bit: 0);
        NandUncorrectableException failure = Assert.Throws<NandUncorrectableException>(() => bench.Chip.ReadPage(block, 63, read));
        Assert.Equal((part, "ReadPage", block, 63), (failure.Part, failure.Operation, failure.Block, failure.Page));
        Assert.False(bench.Chip.TryReadPage(block, 63, read, out EccResult result));
        Assert.True(result.IsUncorrectable);
        Assert.Equal(bench.Simulator.PeekPage(block, 63)[..read.Length], read);
    }

    [Theory]
    [MemberData(nameof(PartFacts.Names), MemberType = typeof(PartFacts))]
    public void AnErasedPageWithAFlipReadsAsErased(string part)
    {
        var bench = new Bench(part);
        byte[] read = new byte[bench.Facts.Page];
        bench.Flip(5, 0, 1);

        EccResult result = bench.Chip.ReadPage(5, 0, read);

        Assert.True(result is { IsErased: true, BitFlips: > 0 });
        Assert.Equal(Bench.Erased(read.Length), read);
    }

    [Theory]
    [MemberData(nameof(PartFacts.Names), MemberType = typeof(PartFacts))]
    public void RawOperationsSeeTheCellsAsTheyAre(string part)
    {
        var bench = new Bench(part);
        byte[] raw = Bench.RandomBytes(bench.Facts.Raw);
        byte[] read = new byte[raw.Length];

        bench.Chip.ProgramPageRaw(5, 2, raw);
        Assert.Equal(raw, bench.Simulator.PeekPage(5, 2));

        bench.Simulator.FlipBit(5, 2, column: 9, bit: 0);
        raw[9] ^= 1;
        bench.Chip.ReadPageRaw(5, 2, read);
        Assert.Equal(raw, read);
    }

    [SkippableTheory]
    [InlineData("FSNS8A001G", "bch4-2048+64")]
    [InlineData("MX30UF2G16AB", "bch4-2048+64")]
    [InlineData("FM29F08I3", "bch8-4096+256")]
    public void PagesAreWrittenAndReadAsLinuxDoes(string part, string image)
    {
        string stem = Needs.Shared($"ecc/pages/{image}");
        using var layout = JsonDocument.Parse(File.ReadAllText(stem + ".json"));
        int parityOffset = layout.RootElement.GetProperty("eccOffset").GetInt32();
        var bench = new Bench(part);
        (int size, int rawSize) = (bench.Facts.Page, bench.Facts.Raw);
        byte[][] clean = [.. File.ReadAllBytes(stem + ".clean.bin").Chunk(rawSize)];
        byte[][] worn = [.. File.ReadAllBytes(stem + ".raw.bin").Chunk(rawSize)];
        byte[][] data = [.. File.ReadAllBytes(stem + ".data.bin").Chunk(size)];
        byte[] read = new byte[size];

        for (int page = 0; page < 32; page++)
        {
            bench.Chip.ProgramPage(5, page, clean[page].AsSpan(0, size), clean[page].AsSpan((size + 2)..(size + parityOffset)));
            bench.Chip.ProgramPageRaw(6, page, worn[page]);
            bool isRight = bench.Chip.TryReadPage(6, page, read, out EccResult result);

            JsonElement expected = layout.RootElement.GetProperty("pages")[page];
            Assert.Equal(clean[page], bench.Simulator.PeekPage(5, page));
            Assert.Equal(data[page], read);
            Assert.Equal(
                (expected.GetProperty("failed").GetInt32() == 0, expected.GetProperty("maxBitflips").GetInt32()),
                (isRight, result.BitFlips));
        }
    }

    // Linux's software BCH: 7 parity bytes a step at 4 bits, 13 at 8, ending at the last spare byte, after 2 marker bytes.
    [Theory]
    [InlineData("FSNS8A001G", 34)]
    [InlineData("MX30UF2G16AB", 34)]
    [InlineData("FMND4G08U3F", 198)]
    [InlineData("FM29F08I3", 150)]
    [InlineData("FM25G02BI3", 62)]
    public void FreeSpareBytesTravelWithThePage(string part, int freeBytes)
    {
        var bench = new Bench(part);
        byte[] free = Bench.RandomBytes(freeBytes, seed: 2);
        byte[] read = new byte[freeBytes];

        bench.Chip.ProgramPage(5, 0, bench.Data(), free);
        bench.Chip.ReadPage(5, 0, new byte[bench.Facts.Page], read);

        Assert.Equal(free, read);
        Assert.Equal([0xFF, 0xFF, .. free], bench.Simulator.PeekPage(5, 0).AsSpan(bench.Facts.Page, 2 + freeBytes).ToArray());
        Assert.Throws<ArgumentException>(() => bench.Chip.ProgramPage(5, 1, bench.Data(), new byte[freeBytes + 1]));
    }

    [Theory]
    [InlineData("FSNS8A001G", 1)]
    [InlineData("MX30UF2G16AB", 1)]
    [InlineData("FM29F08I3", 2)]
    [InlineData("FM25G02BI3", 1)]
    public void APageCanBeProgrammedInFourPieces(string part, int stepsPerPiece)
    {
        var bench = new Bench(part);
        byte[][] pieces = [.. bench.Data().Chunk(512 * stepsPerPiece)];
        byte[] read = new byte[pieces[0].Length];

        foreach (int piece in new[] { 2, 0, 3, 1 })
        {
            bench.Flash.ProgramSteps((5, 0), piece * stepsPerPiece, pieces[piece]);
            bench.Flash.ReadSteps((5, 0), piece * stepsPerPiece, read);
            Assert.Equal(pieces[piece], read);
        }

        Assert.Equal(bench.Data(), bench.Read(5, 0));
    }

    [Theory]
    [InlineData("FMND4G08U3F", 1)]
    [InlineData("FM29F08I3", 4)]
    public void StepsStayWithinThePartialProgramLimit(string part, int limit)
    {
        var bench = new Bench(part);
        byte[] step = Bench.RandomBytes(512);
        for (int index = 0; index < limit; index++)
        {
            bench.Flash.ProgramSteps((5, 0), index, step);
        }

        Assert.Equal(
            "partial-program-count", Assert.Throws<NandSequenceException>(() => bench.Flash.ProgramSteps((5, 0), limit, step)).Rule);

        bench.Chip.EraseBlock(5);
        bench.Flash.ProgramSteps((5, 0), limit, step);
        Assert.Equal(step, bench.Read(5, 0).AsSpan(512 * limit, 512).ToArray());
    }

    [Fact]
    public void AStepIsNotProgrammedTwice()
    {
        var bench = new Bench("FSNS8A001G");
        bench.Flash.ProgramSteps((5, 0), 1, new byte[1024]);

        Assert.Equal(
            "ecc-segment-whole", Assert.Throws<NandSequenceException>(() => bench.Flash.ProgramSteps((5, 0), 2, new byte[512])).Rule);
    }

    [Fact]
    public void AnOnDieStepCarriesItsOwnSpareBytes()
    {
        var bench = new Bench("FM25G02BI3");
        byte[] spare = Bench.RandomBytes(16);
        byte[] read = new byte[16];

        bench.Flash.ProgramSteps((5, 0), 2, new byte[512], spare);
        Assert.Equal(spare, bench.Simulator.PeekPage(5, 0)[0x820..0x830]);

        bench.Simulator.FlipBit(5, 0, column: 0x825, bit: 3);
        bench.Flash.ReadSteps((5, 0), 2, new byte[512], read);
        Assert.Equal(spare, read);
    }
}
