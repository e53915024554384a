using System.Text;
using NandGen.Dumps;
using NandGen.TestParts;
using static NandGen.Boards.Tests.SampleBoard;

namespace NandGen.Boards.Tests;

/// <summary>Files that other tools made are written by partitions, to devices of only the six required members.</summary>
public class WritingTests
{
    private static readonly ImageOptions ByItsOwnMap = new() { Partitions = PartitionSource.Auto };

    [Fact]
    public void ABoardsImage_GoesToEachPartitionsGoodBlocks_AndAPlainWriteIsRefused()
    {
        byte[] image = Written().Data();
        MemoryDevice chip = Blank(1, 13, 30);

        Assert.Equal(ImageFault.NeedsPartitions, Refusal(image[..(40 * Block)], chip, new()).Fault);
        Write(image, chip, ByItsOwnMap);

        AssertSame(Written(1, 13, 30).Data(), chip.Data());
    }

    [Theory]
    [InlineData(0x00)]
    [InlineData(0xFF)]
    public void AFileOfData_InWhichABadBlockHasLeftAHole_IsRefused(byte filler)
    {
        ImageRefusedException refusal = Refusal(Written(13).Data(filler), Blank(), ByItsOwnMap);

        Assert.Equal(ImageFault.AlreadyShifted, refusal.Fault);
        Assert.Contains("kernel", refusal.Message);
    }

    [Fact]
    public void UbiThatWouldLackRoomForItsVolumes_IsRefused_ThoughItsBlocksFit()
    {
        byte[] ubi = Files.Sample("ubi.bin");
        var options = new ImageOptions { Partitions = PartitionSource.FromMtdparts($"nand:{ubi.Length}(ubi)"), PartitionName = "ubi" };

        Assert.Contains("Linux needs", Assert.Throws<NandOutOfBlocksException>(() => Write(ubi, Blank(), options)).Message);
    }

    [Fact]
    public void ARemappedChip_IsClonedUnderATableOfItsOwn_ThroughWhichAPartitionIsThenWrittenAndRead()
    {
        var chip = new MemoryDevice(512, 8, Page) { Bad = { 0, 77, 479, 480, 483, 511 } };
        var options = new ImageOptions { Partitions = PartitionSource.FromMtdparts("nmbm0:400k(a),8k(b),-(c)") };
        byte[] changed = [.. Enumerable.Repeat((byte)7, 8 * Page)];

        Write(Files.Unzip("Nmbm/worn.bin.gz"), chip, options);

        // NMBM's own code made this image of a chip with the same bad blocks, and labelled each logical block.
        byte[] expected = Files.Unzip("Nmbm/fresh.bin.gz");
        foreach (int block in Enumerable.Range(0, 480).Except(chip.Bad).Concat([507, 508, 509]))
        {
            byte[] page = new byte[Page];
            chip.TryReadPage(block, 0, page, out _);
            AssertSame(expected.AsSpan(block * 8 * Page, Page), page);
        }

        Write(changed, chip, options with { PartitionName = "b" });
        using var read = new MemoryStream();
        ChipPartitions.Find(new BlockRange(chip), options.Partitions).Read(read, name: null, new RangeReadOptions());
        AssertSame(Padded(changed, 16 * Page), read.ToArray().AsSpan(100 * 8 * Page, 16 * Page));
        Assert.StartsWith("logical 102", Encoding.ASCII.GetString(read.ToArray(), 102 * 8 * Page, Page));
        Assert.Contains("NMBM", ChipPartitions.FindRemapping(chip));
    }

    private static void Write(byte[] file, IPageDevice chip, ImageOptions options)
    {
        using var write = ImageWrite.Prepare(new MemoryStream(file), "file", new BlockRange(chip), options);
        write.Run();
    }

    private static ImageRefusedException Refusal(byte[] file, IPageDevice chip, ImageOptions options) =>
        Assert.Throws<ImageRefusedException>(() => ImageWrite.Prepare(new MemoryStream(file), "file", new BlockRange(chip), options));
}
