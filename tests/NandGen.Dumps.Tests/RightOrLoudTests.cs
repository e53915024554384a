using NandGen.Ecc;
using static NandGen.Dumps.Tests.Raw;

namespace NandGen.Dumps.Tests;

/// <summary>Dumps in which every sector corrects, or seems to, and whose bytes may still not be the data.</summary>
public sealed class RightOrLoudTests
{
    [Theory]
    [InlineData("linux-hamming", "linux-bch:strength=4")]
    [InlineData("qualcomm", "broadcom")]
    [InlineData("linux-hamming:smartMediaOrder=true", "linux-hamming")]
    public void AFlawlessDumpWithTwoLayouts_HasNoFlips(string boot, string rest)
    {
        for (int seed = 1; seed <= Sweep.Runs("NANDGEN_LAYOUT_RUNS", quick: 3, full: 20); seed++)
        {
            byte[] data = Noise(4 * Block, seed);

            Decoded decoded = Decode([.. Encode(data[..Block], boot), .. Encode(data[Block..], rest)]);

            decoded.AssertTrusted(data);
            Assert.Equal(0, decoded.Report.CorrectedBits);
        }
    }

    [Theory]
    [InlineData("imx-fcb:strength=62", 4096, 224)]
    [InlineData("imx-fcb:strength=62", 2048, 112)]
    [InlineData("imx-fcb:strength=40", 8192, 448)]
    [InlineData("imx-fcb:strength=40", 2048, 160)]
    [InlineData("linux-bch:step=512,strength=8,offset=120", 4096, 224)]
    public void TwoFilesWhoseLengthsFitSeveralPageSizes_AreJoinedInTheTrueOne(string name, int pageBytes, int spareBytes)
    {
        PageLayout layout = LayoutCatalogue.BuiltIn.Find(name, pageBytes, spareBytes);
        byte[] data = [.. Noise(24 * layout.PageBytes), .. Erased(104 * layout.PageBytes)];
        byte[][] pages = [.. Encode(data, layout).Chunk(layout.RawPageBytes)];
        byte[][] files = [[.. pages.SelectMany(page => page[..pageBytes])], [.. pages.SelectMany(page => page[pageBytes..])]];

        foreach (BoardEcc ecc in new BoardEcc[] { new(), new() { Named = LayoutCatalogue.BuiltIn.Choose(name) } })
        {
            using RawDump dump = Open(new DumpOptions { Ecc = ecc }, files);
            using var output = new MemoryStream();
            DecodeReport report = dump.Decode(output);

            new Decoded(output.ToArray(), report).AssertTrusted(data);
        }
    }

    [Fact]
    public void ALayoutBeyondTheSample_GivesTheSameBytesAndReport_OnAnyNumberOfThreads()
    {
        byte[] data = Noise(288 * Block);
        byte[] raw = Encode(data, "linux-bch:strength=8");
        data.AsSpan((34 * Block) + (129 * Page), 63 * Page).Fill(0xFF);
        Encode(data[(34 * Block)..(37 * Block)], "imx").CopyTo(raw, 34 * RawBlock);
        using RawDump dump = Open(options: null, raw);
        Assert.Empty(dump.Detection!.OtherLayouts);

        foreach (int threads in new[] { 1, 2, 8 })
        {
            using var output = new MemoryStream(data.Length);
            DecodeReport report = dump.Decode(output, new DecodeOptions { Threads = threads });

            AssertSame(data, output.GetBuffer());
            Assert.Equal((true, 288 * 64, 63, 0), (report.IsTrusted, report.Pages, report.ErasedPages, report.CorrectedBits));
            Assert.Empty(report.Warnings);
            Assert.Equal([34, 35, 36], Assert.Single(report.OtherLayouts).Blocks);
        }
    }

    [Fact]
    public void AFewPagesOfAnotherLayout_AreNotMiscorrectedByHamming()
    {
        // Only their first sector is written, and Hamming's parity is erased in them.
        byte[] data = [.. Noise(Block), .. Erased(Block)];
        for (int page = 0; page < 3; page++)
        {
            Noise(200, seed: page + 2).CopyTo(data, Block + (page * Page));
        }

        PageLayout other = LayoutCatalogue.BuiltIn.Find("linux-bch:strength=4,offset=2", Page, 64);

        Decode([.. Encode(data[..Block], "linux-hamming"), .. Encode(data[Block..], other)]).AssertTrusted(data);
    }

    [Theory]
    [InlineData("ti:strength=8")]
    [InlineData("ti:strength=4,inverted=true")]
    [InlineData("linux-bch:strength=4")]
    public void AnInvertedDump_IsTurnedBack_AndIsADoubtIfThatIsForbidden(string layout)
    {
        byte[] data = [.. Noise(Block), .. Erased(Block)];
        byte[] inverted = Array.ConvertAll(Encode(data, layout), value => (byte)~value);

        Decode(inverted).AssertTrusted(data);

        Assert.Contains("inverted", Decode(inverted, TrueSizes with { Form = DumpForm.Plain }).AssertDoubt(DumpWarningKind.Layout));
    }

    [Fact]
    public void ACodeWithoutLinuxsMask_IsNotTakenForAnInvertedDump()
    {
        byte[] data = Noise(Block);

        Decode(Encode(data, PageLayout.ForHost(Page, 64, new HostEcc { IsMasked = false }))).AssertTrusted(data);
    }

    [Theory]
    [InlineData(4, 12)]
    [InlineData(12, 4)]
    public void BlocksThatDifferOnlyInTheMarkersSwap_AreADoubt(int without, int with)
    {
        byte[] raw = [.. Encode(Noise(without * 16 * Page), "imx:swap=false"), .. Encode(Noise(with * 16 * Page, seed: 2), "imx")];

        Assert.Contains("moved off", Decode(raw).AssertDoubt(DumpWarningKind.Layout));
    }

    [Fact]
    public void NearlyEveryBlockLookingBad_IsADoubt_WhateverIsGiven()
    {
        byte[] raw = Encode(Noise(4 * Block), "ti");
        Array.ForEach([0, 1, 3], block => raw[(block * RawBlock) + Page] = 0);

        Decode(raw).AssertDoubt(DumpWarningKind.MostBlocksBad);
        Decode(raw, new DumpOptions { Layout = Layout("ti") }).AssertDoubt(DumpWarningKind.MostBlocksBad);
    }

    [Theory]
    [InlineData(new[] { 0, 1, 0, 1, 0, 1 }, "after 128 pages")]
    [InlineData(new[] { 0, 0, 1, 1 }, "after 64 pages")]
    public void ADumpThatRepeatsItself_IsADoubt(int[] blocks, string period)
    {
        byte[][] chip = [.. Encode(Noise(2 * Block), "imx").Chunk(RawBlock)];

        Assert.Contains(period, Decode([.. blocks.SelectMany(block => chip[block])]).AssertDoubt(DumpWarningKind.Repeats));
    }

    [Fact]
    public void EmptyUbiBlocks_ATestPattern_AndOneCopiedBlock_AreNoRepeat()
    {
        byte[] formatted = Erased(4 * Block);
        Array.ForEach([0, 1, 2, 3], block => SeededChip.WriteUbiHeader(formatted.AsSpan(block * Block), 1, Page, 2 * Page));
        byte[] pattern = [.. Enumerable.Range(0, 2 * Block).Select(index => (byte)index)];
        byte[] copied = [.. Noise(Block), .. Noise(Block), .. Noise(2 * Block, seed: 2)];

        Assert.All([formatted, pattern, copied], data => Decode(Encode(data, "ti"), new() { Layout = Layout("ti") }).AssertTrusted(data));
    }

    [Theory]
    [InlineData(0x18, 64, 64)]
    [InlineData(0x00, 64, 10)]
    [InlineData(0x00, 64, 3 * 64)]
    [InlineData(0x55, 70, 1)]
    public void AStretchOfOneByte_IsAFailedReader_EvenWhereItLooksLikeAMark(byte value, int firstPage, int pages)
    {
        byte[] raw = Encode(Noise(8 * Block), "broadcom");
        raw.AsSpan(firstPage * RawPage, pages * RawPage).Fill(value);

        Assert.Contains($"{value:X2}h", Decode(raw).AssertDoubt(DumpWarningKind.FailedReader));
        Assert.Contains($"{value:X2}h", FailedReader.Find(new MemoryStream(raw), new(Page, 64), 64));
    }

    [Fact]
    public void NoiseOverAMarker_IsLostData_AndNoBadBlock()
    {
        byte[] raw = Encode(Noise(4 * Block), "linux-bch");
        Noise(RawPage, seed: 5).CopyTo(raw, RawBlock);
        raw[RawBlock + Page] = 0;

        Assert.Equal([0], Assert.Single(Decode(raw).Report.DamagedBlocks).UncorrectablePages);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void NoiseThatAWeakCodeCorrects_IsLostData(int page)
    {
        PageLayout layout = LayoutCatalogue.BuiltIn.Find("xbox360", 512, 16);
        byte[] raw = Encode(Noise(128 * 512), layout);

        // About one such page in eight is within two flips of a codeword.
        for (int seed = 2; seed < 50; seed++)
        {
            Noise(528, seed).CopyTo(raw, page * 528);
            raw[(page * 528) + layout.Marker.Offset] = 0x5A;

            DecodeReport report = Decode(raw, new DumpOptions { Layout = layout }).Report;

            Assert.Equal([page], Assert.Single(report.DamagedBlocks).UncorrectablePages);
        }
    }

    [Theory]
    [InlineData("mediatek")]
    [InlineData("amlogic")]
    public void EvenSectorsBehindBootPages_AreFoundAtTheirOwnPageSize(string layout)
    {
        byte[] boot = Noise(12 * 1024, seed: 2);
        byte[] rest = [.. Noise(Block), .. Noise(12 * Page, seed: 3), .. Erased(52 * Page)];
        byte[] raw = [.. Encode(boot, "allwinner-boot0:count=1"), .. Erased(52 * RawPage), .. Encode(rest, layout)];
        byte[] paddedBoot = [.. boot.Chunk(1024).SelectMany(half => half.Concat(Erased(1024)))];

        Decode(raw).AssertTrusted([.. paddedBoot, .. Erased(52 * Page), .. rest]);
    }

    [Fact]
    public void ALayoutThatLeavesWrittenSectorsOut_IsADoubt()
    {
        const string Yaml = """
            format: 1
            name: acme
            parameters: { count: [4, 3] }
            code: { strength: 8, polynomial: 0x2027, inverted: true }
            sectors: count
            eachSector:
              - { kind: data, bytes: 512 }
              - { kind: parity, bytes: 13 }
            """;
        LayoutCatalogue catalogue = LayoutCatalogue.BuiltIn.With(Yaml, "acme.layout.yaml");
        byte[] raw = Encode(Noise(16 * Page), catalogue.Find("acme", Page, 64));
        var three = new BoardEcc { Named = catalogue.Choose("acme:count=3") };

        Assert.All(
            [new DumpOptions { Ecc = three }, TrueSizes with { Ecc = three }],
            options => Assert.Contains("left out", Decode(raw, options).AssertDoubt(DumpWarningKind.Layout)));
    }

    [Fact]
    public void AnUnknownCodeOverASmallPageAndItsSpare_GivesThePage_AndKeepsItsDoubtWithTheTrueSizes()
    {
        var code = new BchCode(524, 2, 0x2027);
        byte[] data = Noise(128 * 512);
        byte[] raw = [.. data.Chunk(512).SelectMany((page, number) =>
        {
            byte[] whole = [.. page, (byte)number, 0, 0, 0, 0, 0xFF, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
            code.Encode(whole.AsSpan(0, 524), whole.AsSpan(524));
            return whole;
        })];

        Assert.All([new DumpOptions(), new DumpOptions { PageBytes = 512, SpareBytes = 16 }], options =>
        {
            Decoded decoded = Decode(raw, options);

            Assert.Contains("which of them are the data", decoded.AssertDoubt(DumpWarningKind.Layout));
            AssertSame(data, decoded.Data);
        });
    }

    [Fact]
    public void ANamedLayoutsDoubt_StaysWhenTheSizesAreGiven()
    {
        byte[] data = Noise(16 * Page);
        SeededChip.WriteUbiHeader(data, 1, Page, 2 * Page);
        SeededChip.SwapWords(data, 4);
        var named = new BoardEcc { Named = LayoutCatalogue.BuiltIn.Choose("ti:strength=8,inverted=false") };

        Assert.All(
            [new DumpOptions { Ecc = named }, TrueSizes with { Ecc = named }],
            options => Assert.Contains("32-bit word", Decode(Encode(data, "ti"), options).AssertDoubt(DumpWarningKind.Layout)));
    }

    [Theory]
    [InlineData(2048, 128)]
    [InlineData(4096, 128)]
    public void BootPages_AreFoundAtTheirOwnSize_NotAtAMultipleOrAPart(int page, int spare)
    {
        byte[] data = Noise(64 * 1024);

        Decode(Encode(data, LayoutCatalogue.BuiltIn.Find("allwinner-boot0:count=1", page, spare))).AssertTrusted(data);
    }
}
