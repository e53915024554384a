using static NandGen.Dumps.Tests.Raw;

namespace NandGen.Dumps.Tests;

public sealed class RandomAccessTests
{
    [Fact]
    public void TheDevice_GivesWhatDecodeDoes_InAnyOrder_AndRefusesChanges()
    {
        byte[] data = [.. Noise(3 * Block), .. Erased(Block), .. Noise(10 * Page, seed: 2)];
        byte[] raw = [.. Encode(data[..Block], "ti"), .. Encode(data[Block..], "allwinner:scrambled=true")];
        raw[(70 * RawPage) + 5] ^= 1;
        raw.AsSpan(130 * RawPage, 100).Clear();
        raw[(3 * RawBlock) + Page] = 0;
        using RawDump dump = Open(options: null, raw);
        IPageDevice device = dump.AsPageDevice();
        int[] numbers = [.. Enumerable.Range(0, 5 * 64)];
        new Random(1).Shuffle(numbers);

        byte[] page = new byte[Page];
        foreach (int number in numbers.Where(number => number / 64 != 3))
        {
            bool isRight = device.TryReadPage(number / 64, number % 64, page, out EccResult result);

            Assert.Equal((number != 130 && number < data.Length / Page, number == 70 ? 1 : 0), (isRight, result.BitFlips));
            Assert.True(!isRight || page.AsSpan().SequenceEqual(data.AsSpan(number * Page, Page)), $"Page {number} is wrong.");
        }

        Assert.Equal([3], Enumerable.Range(0, device.Device.Blocks).Where(device.IsBadBlock));
        Assert.Equal([2], dump.ReadBlock(2, new byte[Block], withSpare: false).UncorrectablePages);
        Assert.Throws<NandProtectedException>(() => device.EraseBlock(0));
        Assert.Throws<NandProtectedException>(() => device.ProgramPage(0, 0, page));
        Assert.Throws<ArgumentOutOfRangeException>(() => device.TryReadPage(5, 0, page, out _));
    }

    [Fact]
    public void TwoDamagedReads_MergeInTheDeviceToo()
    {
        byte[] data = Noise(Block);
        byte[] first = Encode(data, "qualcomm");
        byte[] second = [.. first];
        first.AsSpan(3 * RawPage, 50).Clear();
        second.AsSpan((3 * RawPage) + 1000, 50).Clear();
        using RawDump dump = Open(options: null, first, second);
        byte[] page = new byte[Page];

        Assert.True(dump.AsPageDevice().TryReadPage(0, 3, page, out _));
        AssertSame(data.AsSpan(3 * Page, Page), page);
    }

    [Theory]
    [InlineData(8192, 1024, "linux-bch:strength=24")]
    [InlineData(2048, 64, "amlogic")]
    [InlineData(4096, 232, null)]
    public void ARawDumpIsRecognised_ByItsLayoutOrItsMarkers_AndItsDataIsNot(int page, int spare, string? layout)
    {
        byte[] data = Noise(24 * page);
        byte[] raw = Encode(
            data, layout is null ? Ecc.PageLayout.WithoutEcc(page, spare) : LayoutCatalogue.BuiltIn.Find(layout, page, spare));

        Assert.Equal(new(page, spare), RawDumpCheck.Recognise(new MemoryStream(raw), likely: null, default)?.Size);
        Assert.Null(RawDumpCheck.Recognise(new MemoryStream(data), likely: null, default));
    }
}
