using NandGen.Ecc;
using static NandGen.Simulator.Tests.Cycles;

namespace NandGen.Simulator.Tests;

public sealed class OnDieEccTests
{
    private const string Store = $"{Unlock} | {Load} | {Execute}";
    private const string ReadBack = "03 a:0000 d:8 r:2048";
    private const byte Failed = 0x70;

    [Fact]
    public void EachCountOfFlips_GivesTheDatasheetsStatus()
    {
        byte[] statuses = [0x00, 0x10, 0x10, 0x10, 0x20, 0x30, 0x40, 0x50, 0x60, Failed];
        RawHost host = new RawHost(Spi).Run(Store);
        for (int flips = 0; flips < statuses.Length; flips++)
        {
            Assert.Equal([statuses[flips]], host.Run(Fetch).LastRead);
            Assert.Equal(flips <= 8, host.Run(ReadBack).LastRead.SequenceEqual(RawHost.Filler(2048)));

            // Data, protected spare and parity count alike.
            host.Chip.FlipBit(5, 0, new[] { 512, 2064, 2128 }[flips % 3] + flips, bit: 3);
        }

        Assert.Equal([0], host.Run($"{EccOff} | {Fetch}").LastRead);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1, 8)]
    [InlineData(4, 4)]
    [InlineData(4, 8)]
    [InlineData(8, 13)]
    [InlineData(8, 16)]
    public void OneFlipPastTheStrength_AlwaysFails(int strength, int parityBytes)
    {
        var random = new Random(strength);
        RawHost host = new RawHost(Variant(strength, parityBytes)).Run(Unlock);
        for (int page = 0; page < 60; page++)
        {
            // Every third page stays erased.
            string row = $"a:{0x140 + page:X6}";
            host.Run(page % 3 == 0 ? "" : $"{Load} | 06 | 10 {row} | poll");
            bool isPast = page % 2 == 0;
            host.Chip.FlipInStep(5, page, random.Next(4), strength + (isPast ? 1 : 0), random);

            Assert.Equal(isPast, host.Run($"13 {row} | poll").LastRead[0] == Failed);
            byte[] data = host.Run(ReadBack).LastRead;
            Assert.Equal(!isPast, page % 3 == 0 ? IsErased(data) : data.SequenceEqual(RawHost.Filler(2048)));
        }
    }

    [Theory]
    [InlineData(16, false)]
    [InlineData(13, true)]
    [InlineData(0, true)]
    public void AFlipInAnImageFile_IsCorrectedByTheNextSimulator(int parityBytes, bool needsParityFile)
    {
        using var folder = new TemporaryFolder();
        string path = folder.PathOf("chip.bin");
        using (var image = new NandImageFile(path))
        {
            new RawHost(Variant(8, parityBytes), new() { Image = image }).Run(Store);
        }

        byte[] file = File.ReadAllBytes(path);
        file[(5 * 64 * 2176) + 100] ^= 0x0F;
        File.WriteAllBytes(path, file);

        using var reopened = new NandImageFile(path);
        var host = new RawHost(Variant(8, parityBytes), new() { Image = reopened });
        Assert.Equal([0x20], host.Run(Fetch).LastRead);
        Assert.Equal(RawHost.Filler(2048), host.Run(ReadBack).LastRead);
        Assert.Equal(needsParityFile, File.Exists(path + ".ecc"));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(8, 16)]
    public void AnImageWithHostEcc_ReadsAsFailed(int strength, int parityBytes)
    {
        using var folder = new TemporaryFolder();
        var codec = new PageCodec(PageLayout.ForHost(2048, 128, new HostEcc { Strength = 8 }));
        byte[] pages = new byte[32 * 2176];
        for (int page = 0; page < 32; page++)
        {
            codec.Encode(RandomBytes(2048, page), pages.AsSpan(page * 2176, 2176));
        }

        File.WriteAllBytes(folder.PathOf("chip.bin"), pages);
        using var image = new NandImageFile(folder.PathOf("chip.bin"));
        var host = new RawHost(Variant(strength, parityBytes), new() { Image = image });

        Assert.All(Enumerable.Range(0, 32), page => Assert.Equal([Failed], host.Run($"13 a:{page:X6} | poll").LastRead));
    }

    [Theory]
    [InlineData(1, 0x10, 0x00)]
    [InlineData(6, 0x10, 0x20)]
    [InlineData(8, 0x30, 0x30)]
    [InlineData(9, 0x20, 0x30)]
    public void ASecondRead_GivesTheCount(int flips, byte status, byte detail)
    {
        const EccOutcome Good = EccOutcome.Good;
        ChipInfo info = InfoOf(Spi) with
        {
            Ecc = InfoOf(Spi).Ecc with
            {
                Status = new(0x30, [new(Good), new(EccOutcome.SeeDetail), new(EccOutcome.Failed), new(Good, 8, 8)]),
                Detail = new(0x30, [new(Good, 1, 4), new(Good, 5, 5), new(Good, 6, 6), new(Good, 7, 7)]) { Register = 0xF0 },
            },
        };
        RawHost host = new RawHost(info).Run(Store);
        host.Chip.FlipInStep(5, 0, 2, flips, new Random(1));

        Assert.Equal((status, detail), (host.Run(Fetch).LastRead[0], host.Run("0F a:F0 r:1").LastRead[0]));
    }

    [Fact]
    public void EccThatIsAlwaysOn_LeavesAMarkAsItIs()
    {
        RawHost host = new RawHost(InfoOf(Spi) with { Ecc = InfoOf(Spi).Ecc with { Switch = null } }).Run(Store);

        host.Run($"02 a:0800 w:1=00 | {Execute} | {Fetch} | 03 a:0800 d:8 r:1=00");

        Assert.Equal(RawHost.Filler(2048), host.Run(ReadBack).LastRead);
    }

    private static ChipInfo Variant(int strength, int parityBytes)
    {
        ChipInfo info = InfoOf(Spi);
        EccStep[] steps =
            [.. info.Layout.Steps.Select(step => step with { Parity = parityBytes == 0 ? [] : [new(step.Parity[0].Offset, parityBytes)] })];
        var layout = PageLayout.ForOnDie(2048, 128, strength, steps, info.Layout.Free);
        return info with { Ecc = info.Ecc with { Strength = strength }, Layout = layout };
    }
}
