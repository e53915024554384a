using System.Text;
using NandGen.Ecc;
using static NandGen.Dumps.Tests.Raw;

namespace NandGen.Dumps.Tests;

public sealed class NotLoudWithoutCauseTests
{
    [Theory]
    [InlineData("broadcom", "marks")]
    [InlineData("imx:strength=4", "marks")]
    [InlineData("linux-bch", "zeros")]
    [InlineData("amlogic", "zeros")]
    [InlineData("linux-hamming", "noise")]
    public void PagesOfAFactoryBadBlock_AreNotLostData(string layout, string content)
    {
        byte[] data = Noise(4 * Block);
        byte[] raw = Encode(data, layout);
        byte[] bad = content switch { "marks" => Erased(RawBlock), "zeros" => new byte[RawBlock], _ => Noise(RawBlock, seed: 2) };
        bad[Page] = bad[RawPage + Page] = 0;
        bad.CopyTo(raw, 2 * RawBlock);

        Decoded decoded = Decode(raw, TrueSizes, new DecodeOptions { BadBlocks = BadBlockHandling.Skip });

        decoded.AssertTrusted([.. data[..(2 * Block)], .. data[(3 * Block)..]]);
        Assert.True(Decode(raw, TrueSizes).Report is { IsTrusted: true, DamagedBlocks: [{ Block: 2, State: BlockState.Marked }] });
    }

    [Fact]
    public void ABlockThatWasMarkedInUse_KeepsItsData_ThoughTheCodeCoversTheMark()
    {
        byte[] data = Noise(4 * Block);
        byte[] raw = Encode(data, "broadcom");
        raw[RawBlock + Page] = 0;

        Decode(raw).AssertTrusted(data);
    }

    [Theory]
    [InlineData(0, 4)]
    [InlineData(6_400, 128)]
    public void OneWrittenLine_IsDecoded_WhereverItLies(int page, int blocks)
    {
        byte[] line = Erased(Page);
        Encoding.ASCII.GetBytes("bootcmd=run x", line);
        byte[] raw = Erased(blocks * RawBlock);
        Encode(line, "linux-bch").CopyTo(raw, page * RawPage);

        Decoded decoded = Decode(raw);

        decoded.AssertTrusted([.. Erased(page * Page), .. line, .. Erased((blocks * Block) - ((page + 1) * Page))]);
    }

    [Theory]
    [InlineData(64, 512)]
    [InlineData(500, 14)]
    public void SmallPagesWithAFullSpare_AreFoundBetweenAHeaderAndATrailer(int header, int trailer)
    {
        byte[] data = [.. Enumerable.Range(1, 3).SelectMany(block => Noise(10 * 512, block).Concat(Erased(22 * 512)))];
        byte[] raw = Encode(data, LayoutCatalogue.BuiltIn.Find("ti:strength=8,inverted=true", 512, 16));

        Decode([.. Noise(header, seed: 7), .. raw, .. Noise(trailer, seed: 8)]).AssertTrusted(data);
    }

    [Fact]
    public void AFewHammingPages_AreFound_ThoughAWeakCodeCorrectsSomeByChance()
    {
        PageLayout hamming = LayoutCatalogue.BuiltIn.Find("ti-hamming", 512, 16);
        byte[] rest = Noise(96 * 512);
        byte[] rawRest = Encode(rest, LayoutCatalogue.BuiltIn.Find("xbox360", 512, 16));
        for (int seed = 6; seed < 8; seed++)
        {
            // It takes five pages to prove the layout. With these seeds, the weak code corrects one or two of them.
            byte[] boot = [.. Noise(5 * 512, seed), .. Erased(27 * 512)];

            Decode([.. Encode(boot, hamming), .. rawRest]).AssertTrusted([.. boot, .. rest]);
        }
    }

    [Fact]
    public void CleanmarkersAlone_AreNotCalledEmpty_ButFlipsAre()
    {
        byte[] raw = Erased(4 * RawBlock);
        Array.ForEach([5, 9_000, 9_001, 70_000], offset => raw[offset] ^= 0x10);
        Assert.Contains("Nothing in it is written", Assert.Throws<LayoutNotFoundException>(() => Open(TrueSizes, raw)).Message);

        new byte[] { 0x85, 0x19, 0x03, 0x20, 0x08, 0, 0, 0 }.CopyTo(raw, Page + 2);

        Assert.Contains("It holds data", Assert.Throws<LayoutNotFoundException>(() => Open(TrueSizes, raw)).Message);
    }

    [Theory]
    [InlineData(32 * RawBlock, null, false)]
    [InlineData(8 * Block, 16, false)]
    [InlineData(8 * Block, null, true)]
    public void TheHintThatThereIsNoSpare_ComesOnlyOnEvidence(int bytes, int? spareBytes, bool isHinted)
    {
        var options = new DumpOptions { SpareBytes = spareBytes, Ecc = new() { Named = LayoutCatalogue.BuiltIn.Choose("ti") } };

        string message = Assert.Throws<LayoutNotFoundException>(() => Open(options, Noise(bytes))).Message;

        Assert.Equal(isHinted, message.Contains("the data already", StringComparison.Ordinal));
    }

    [Fact]
    public void UbiForSmallPages_WithBothHeadersInOne_IsDataAlready()
    {
        const int SmallBlock = 32 * 512;
        byte[] data = Noise(8 * SmallBlock);
        Array.ForEach([.. Enumerable.Range(0, 8)], block => SeededChip.WriteUbiHeader(data.AsSpan(block * SmallBlock), 1, 256, 512));
        using RawDump dump = Open(options: null, data);

        Assert.Equal((512, 0, 32), (dump.Format.PageBytes, dump.Format.SpareBytes, dump.Format.PagesPerBlock));
        Decode(data).AssertTrusted(data);
    }
}
