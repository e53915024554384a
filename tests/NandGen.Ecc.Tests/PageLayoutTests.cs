namespace NandGen.Ecc.Tests;

public class PageLayoutTests
{
    private static readonly HostEcc Hamming = new() { Algorithm = EccAlgorithm.Hamming, StepBytes = 256 };

    [Theory]
    [InlineData(2048, 64, 4, 36, 7)]
    [InlineData(4096, 256, 8, 152, 13)]
    public void BchParity_EndsAtTheLastSpareByte(int page, int spare, int strength, int offset, int parityBytes)
    {
        var layout = PageLayout.ForHost(page, spare, new HostEcc { Strength = strength });
        Assert.Equal([new(512, 512)], layout.Steps[1].Data);
        Assert.Equal([new(page + offset + parityBytes, parityBytes)], layout.Steps[1].Parity);
        Assert.Equal([new(page + 2, offset - 2)], layout.Free);
        Assert.Equal((page + spare, 512, strength, offset - 2), (layout.RawPageBytes, layout.StepBytes, layout.Strength, layout.FreeBytes));
    }

    [Theory]
    [InlineData(2048, 64, 40)]
    [InlineData(4096, 128, 80)]
    [InlineData(4096, 224, 176)]
    public void HammingParity_StartsWhereLinuxPutsIt(int page, int spare, int offset)
    {
        var layout = PageLayout.ForHost(page, spare, Hamming);
        Assert.Equal([new(page + offset, 3)], layout.Steps[0].Parity);
        Assert.Equal((EccAlgorithm.Hamming, 1), (layout.Algorithm, layout.Strength));
    }

    [Fact]
    public void ProtectedBytes_AreTheFirstFreeOnes()
    {
        var layout = PageLayout.ForHost(2048, 64, new HostEcc { ParityOffset = 8, ProtectedSpareBytes = 4 });
        Assert.Equal([new(2050, 6), new(2084, 28)], layout.Free);
        Assert.Equal([new(2054, 2), new(2084, 2)], layout.Steps[1].ProtectedSpare);
        Assert.Equal(8, layout.CountProtectedFreeBytes(2, 2));
    }

    [Fact]
    public void InterleavedParity_RunsOverTheMarkerOrAroundIt()
    {
        var over = PageLayout.ForHost(2048, 64, new HostEcc { Placement = ParityPlacement.Interleaved, ProtectedSpareBytes = 1 });
        Assert.Equal([new(1560, 512)], over.Steps[3].Data);
        Assert.Equal([new(2073, 7)], over.Steps[3].Parity);
        Assert.Equal([new(512, 1), new(1032, 1), new(1552, 1), new(2072, 1), new(2080, 32)], over.Free);

        var around = PageLayout.ForHost(2048, 64, new HostEcc { Placement = ParityPlacement.InterleavedAroundMarker });
        Assert.Equal([new(1557, 491), new(2050, 21)], around.Steps[3].Data);
        Assert.Equal([new(2071, 7)], around.Steps[3].Parity);
        Assert.Equal([new(2078, 34)], around.Free);
    }

    [Fact]
    public void StepsOfDifferentLengths_EachTakeLinuxsPolynomialForTheirLength()
    {
        EccStep[] steps = [new([new(0, 500)], [], [new(1002, 7)]), new([new(500, 500)], [new(1010, 20)], [new(1030, 7)])];
        var codec = new PageCodec(PageLayout.ForHost(1000, 40, new HostEcc { StepBytes = 500, IsMasked = false }, steps, [new(1010, 20)]));
        var random = new Random(1);
        byte[] data = random.Bytes(1000), free = random.Bytes(20);

        byte[] raw = codec.RawPage(data, free);

        Assert.Equal(new PlainBch(500, 4, 0x1053, swapBits: false).Encode(data.AsSpan(0, 500)), raw[1002..1008]);
        Assert.Equal(new PlainBch(520, 4, 0x201B, swapBits: false).Encode([.. data[500..], .. free]), raw[1030..1037]);
    }

    [Fact]
    public void AHostLayoutThatCannotWork_NamesTheLimit()
    {
        Refuses("needs 104 spare bytes", new HostEcc { Strength = 16 });
        Refuses("only 62 of the 64", new HostEcc { ProtectedSpareBytes = 9 });
        Refuses("Column 2049 cannot hold both the bad-block marker and step 0's parity", new HostEcc { ParityOffset = 1 });
        Refuses("bad-block marker and step 3's parity", new HostEcc { MarkerOffset = 60 });
        Refuses("spare byte 0 to 36, not 37", new HostEcc { ParityOffset = 37 });
        Refuses("spare byte 0 to 36, not -1", new HostEcc { ParityOffset = -1 });
        Refuses("must divide the page's 2048 bytes", new HostEcc { StepBytes = 500 });
        Refuses("must divide the page's 2048 bytes", new HostEcc { StepBytes = 0 });
        Refuses("0 to 64 spare bytes", new HostEcc { ProtectedSpareBytes = int.MaxValue });
        Refuses("within the 64 spare bytes", new HostEcc { MarkerOffset = 63 });
        Refuses("needs the placement Spare", new HostEcc { Placement = ParityPlacement.Interleaved, ParityOffset = 2 });
        Refuses("not a parity placement", new HostEcc { Placement = (ParityPlacement)9 });
        Refuses("Bch or Hamming", new HostEcc { Algorithm = EccAlgorithm.OnDie });
        Refuses("0 spare bytes", Hamming with { ProtectedSpareBytes = 1 });

        static void Refuses(string limit, HostEcc ecc) =>
            Assert.Contains(limit, Assert.ThrowsAny<ArgumentException>(() => PageLayout.ForHost(2048, 64, ecc)).Message);
    }

    [Fact]
    public void RangesThatCannotWork_AreNamed()
    {
        var step = new EccStep([new(0, 512)], [], [new(521, 7)]);
        Refuses("step 0's parity and free bytes", step, new(520, 2));
        Refuses("the bad-block marker and free bytes", step, new(513, 2));
        Refuses("within the raw page's 528 bytes", step, new(528, 1));
        Refuses("within the raw page's 528 bytes", step, new(514, int.MaxValue));
        Refuses("step 0's data and step 0's protected bytes", step with { ProtectedSpare = [new(511, 2)] }, default);
        Refuses("must hold 512 data bytes", step with { Data = [new(0, 511)] }, default);
        Refuses("needs 7 parity bytes, but has room for 6", step with { Parity = [new(522, 6)] }, default);

        static void Refuses(string cause, EccStep step, ByteRange free) =>
            Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(() => PageLayout.ForHost(512, 16, new(), [step], [free])).Message);
    }
}
