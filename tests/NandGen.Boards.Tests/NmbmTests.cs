using System.Text;
using NandGen.Dumps;
using NandGen.TestParts;
using static NandGen.Boards.Tests.SampleBoard;

namespace NandGen.Boards.Tests;

/// <summary>
/// The images in <c>Nmbm</c> are what NMBM's own code, from U-Boot for the MT7621, made of chips with 512 blocks. It was then used to
/// write "logical N" at the start of each block. In <c>worn</c>, blocks 40 and 300 failed after the table was made.
/// </summary>
public class NmbmTests
{
    private const int DataBlocks = 480;
    private static readonly int[] WornBad = [5, 6, 40, 200, 300, 481];
    private static readonly int[] FreshBad = [0, 77, 479, 480, 483, 511];

    [Fact]
    public void EachLogicalBlock_IsFoundWhereNmbmPutIt()
    {
        AssertLabelled(Worn());
        AssertLabelled(Load("fresh", 8, FreshBad));

        // Each copy of this one's table takes two blocks.
        AssertLabelled(Load("split", 4, 9));
    }

    [Fact]
    public void Extract_GivesTheLogicalBlocks_AlsoFromAFileOfData()
    {
        using var folder = new TemporaryFolder();
        using RawDump dump = OpenData(Files.Unzip("Nmbm/worn.bin.gz"), pagesPerBlock: 8);

        DumpContents contents =
            DumpContents.Extract(dump, folder.Root, new() { Partitions = PartitionSource.FromMtdparts("nmbm0:16k(a),-(b)") });

        Assert.Empty(contents.Doubts);
        Assert.Equal("a 0-3, b 4-479", contents.Map.Areas.Spell());
        Assert.Equal(
            Enumerable.Range(4, DataBlocks - 4).Select(Label),
            File.ReadAllBytes(folder.PathOf("b.bin")).Chunk(8 * Page).Select(b => b[..Page]));
    }

    [Fact]
    public void TheTablesForAnotherChip_AreThoseThatNmbmMakesThere()
    {
        MemoryDevice source = Worn();
        var target = new MemoryDevice(512, 8, Page).Put(490, new byte[8 * Page * 22]);
        target.Bad.UnionWith(FreshBad);
        Remapping original = Remapping.Find(source);

        NmbmTable plan = original.Table!.PlanFor(target);
        plan.Write(target);
        plan.View(target).Put(0, original.Logical.Data());

        AssertSame(WithoutWriteCounts(Load("fresh", 8, FreshBad).Data()), WithoutWriteCounts(target.Data()));
        AssertLabelled(target);
    }

    [Fact]
    public void AClone_HasTheTablesAndTheBlocksThatNmbmWouldGiveIt()
    {
        var target = new MemoryDevice(512, 8, Page);
        target.Bad.UnionWith(FreshBad);
        var options = new ImageOptions { Partitions = PartitionSource.FromMtdparts("nmbm0:16k(a),-(b)") };

        using ImageWrite write = ImageWrite.Prepare(new MemoryStream(Worn().Data()), "worn.bin", new BlockRange(target), options);
        write.Run();

        AssertSame(WithoutWriteCounts(Load("fresh", 8, FreshBad).Data()), WithoutWriteCounts(target.Data()));
    }

    [Fact]
    public void ABlockThatFails_IsReplacedAsNmbmReplacesIt()
    {
        var chip = new MemoryDevice(512, 8, Page);
        chip.Bad.UnionWith(WornBad.Except([40, 300]));
        Remapping original = Remapping.Find(Worn());
        original.Table!.PlanFor(chip).Write(chip);
        chip.Failing.UnionWith([40, 300]);

        Remapping.Find(chip).Logical.Put(0, original.Logical.Data());

        AssertSame(WithoutWriteCounts(Worn().Data()), WithoutWriteCounts(chip.Data()));
    }

    [Fact]
    public void AChipThatCannotHoldTheTables_IsRefused()
    {
        NmbmTable table = Remapping.Find(Worn()).Table!;
        var crowded = new MemoryDevice(512, 8, Page);
        crowded.Bad.UnionWith(Enumerable.Range(100, 26));

        Assert.Contains("too many bad blocks", Assert.Throws<InvalidDataException>(() => table.PlanFor(crowded)).Message);
        Assert.Contains("has others", Assert.Throws<InvalidDataException>(() => table.PlanFor(new MemoryDevice(1024, 8, Page))).Message);
    }

    [Fact]
    public void OneCopyOfTheTable_IsEnough_AndWithNoneTheDumpIsNotTrusted()
    {
        MemoryDevice chip = Worn();
        chip.Unreadable.UnionWith([(480, 2), (511, 0)]);
        AssertLabelled(chip);

        chip.Unreadable.Add((484, 2));
        Assert.Contains("neither copy", Assert.Single(DumpContents.Read(chip).Doubts, doubt => doubt.Contains("NMBM")));
        Assert.Throws<InvalidDataException>(() => PartitionSource.FromMtdparts("nand:-(all)").PlaceOn(chip));
    }

    [Fact]
    public void ADumpWithABmt_IsNotTrusted()
    {
        MemoryDevice chip = Written().Put(63, [.. "BMT"u8, 2, 0, 0, 1, 0, 2, 0]);

        Assert.Contains("holds a BMT", Assert.Single(DumpContents.Read(chip).Doubts));
        Assert.Throws<InvalidDataException>(() => PartitionSource.Auto.PlaceOn(chip));
    }

    private static MemoryDevice Worn() => Load("worn", 8, WornBad);

    private static MemoryDevice Load(string name, int pagesPerBlock, params int[] bad)
    {
        MemoryDevice chip = new MemoryDevice(512, pagesPerBlock, Page).Put(0, Files.Unzip($"Nmbm/{name}.bin.gz"));
        chip.Bad.UnionWith(bad);
        return chip;
    }

    private static byte[] Label(int block) => Encoding.ASCII.GetBytes($"logical {block}".PadRight(Page, '\0'));

    private static void AssertLabelled(MemoryDevice chip)
    {
        IPageDevice logical = Remapping.Find(chip).RequireReadable();
        Assert.Equal(DataBlocks, logical.Device.Blocks);
        foreach ((int block, byte[] data) in logical.Data().Chunk((int)chip.Device.BlockBytes).Index())
        {
            AssertSame(Label(block), data.AsSpan(0, Page));
        }
    }

    // NMBM writes a new table twice, and we write it once. So the count differs, and with it the checksum before it.
    private static byte[] WithoutWriteCounts(byte[] data)
    {
        for (int offset = 0; offset < data.Length; offset += Page)
        {
            if (data.AsSpan(offset).StartsWith("NMM1"u8))
            {
                data.AsSpan(offset + 12, 8).Clear();
            }
        }

        return data;
    }
}
