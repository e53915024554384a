using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using NandGen.Dumps;
using NandGen.TestParts;
using static NandGen.Boards.Tests.SampleBoard;

namespace NandGen.Boards.Tests;

/// <summary>Damaged and hostile input gives a result that holds together, or one of the documented errors.</summary>
public class FuzzTests
{
    private static readonly int Runs = Sweep.Runs("NANDGEN_BOARD_FUZZ", quick: 60, full: 1000);
    private static readonly uint[] Edges =
        [0, 1, 2, 3, 9, 127, 128, 512, 0x3C00, 0x4000, 0x7FFFEFFF, 0x7FFFFFFF, 0x80000000, uint.MaxValue];
    private static readonly string[] Scraps =
        ["-", "@", "(", ")", ",", ";", ":", "0x", "0", "9999999", "k", "g", " ", "\n", "\"", "{", "}", "[", "&a", "*a", "\0", "$"];

    [Theory]
    [InlineData("map.txt", "mtdparts=spi-nor:4k(n);nand0:128k(boot)ro,0x10000@0x20000(env),-(rest) rw")]
    [InlineData(
        "map.txt",
        "Creating 2 MTD partitions on \"nand\":\n0x0-0x20000 : \"a\"\n0x20000-0x100000 : \"b\"\n* nand0\n - 0x0-0x20000 : \"a\"")]
    [InlineData("map.txt", "mtd0: 00020000 00004000 \"a\"\nmtd1: 000e0000 00004000 \"b\"")]
    [InlineData("b.board.yaml", "format: 1\nboard: B\npartitions:\n  a: { blocks: 0-7, locked: true }\n  b: { offset: 128k, size: rest }")]
    public void Text(string name, string text) => EachSeed(random =>
    {
        var mutant = new StringBuilder(text);
        for (int count = random.Next(1, 4); count > 0; count--)
        {
            int place = random.Next(mutant.Length - 2);
            mutant.Remove(place, random.Next(3)).Insert(place, Scraps[random.Next(Scraps.Length)]);
        }

        Place(Encoding.UTF8.GetBytes(mutant.ToString()), name);
    });

    [Theory]
    [InlineData("board.dtb")]
    [InlineData("nested.dtb")]
    [InlineData("external.itb")]
    public void Trees(string sample) => EachSeed(random =>
    {
        byte[] file = Files.Sample(sample);
        int treeBytes = BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(4));
        Mutate(file.AsSpan(4, random.Next(2) == 0 ? 36 : treeBytes - 4), random);
        file = random.Next(10) == 0 ? file[..random.Next(file.Length)] : file;

        Place(file, sample);
        AssertSound(DumpContents.Read(new MemoryDevice(4, 32, Page).Put(0, file)).Map);
    });

    /// <summary>Each header gets its checksum again, as a hostile one would have.</summary>
    [Fact]
    public void UbiHeadersAndTables()
    {
        using var folder = new TemporaryFolder();
        byte[] original = Files.Sample("ubi.bin");
        var options = new ContentsOptions { Overwrites = true };
        EachSeed(random =>
        {
            byte[] image = [.. original];
            for (int count = random.Next(1, 4); count > 0; count--)
            {
                int block = random.Next(image.Length / Block) * Block;
                (int offset, int length, int used) = random.Next(3) switch
                {
                    0 => (block, 64, 28),
                    1 => (block + Page, 64, 48),
                    _ => ((2 * Page) + (172 * random.Next(3)), 172, 24),
                };
                Span<byte> header = image.AsSpan(offset, length);
                Mutate(header[..used], random);
                BinaryPrimitives.WriteUInt32BigEndian(header[^4..], ~Crc32.HashToUInt32(header[..^4]));
            }

            using RawDump dump = OpenData(image);
            DumpContents contents = DumpContents.Read(dump);
            AssertSound(contents.Map);
            if (contents.Partitions.SelectMany(entry => entry.Items).SelectMany(ubi => ubi.Items).Sum(volume => volume.Size) < 1 << 20)
            {
                Assert.Equal(contents.Doubts, DumpContents.Extract(dump, folder.Root, options).Doubts);
            }
        });
    }

    [Fact]
    public void AWholeBoard()
    {
        byte[] original = Written().Data()[..(40 * Block)];
        int[] written = [0, 8, 12, 14, 20, 21, 28, 30, 34];
        EachSeed(random =>
        {
            byte[] data = [.. original];
            for (int count = random.Next(1, 6); count > 0; count--)
            {
                Mutate(data.AsSpan(written[random.Next(written.Length)] * Block, random.Next(2) == 0 ? 128 : 2048), random);
            }

            using RawDump dump = OpenData(data);
            AssertSound(DumpContents.Read(dump).Map);
        });
    }

    [Fact]
    public void NmbmTables()
    {
        const int FirstTable = 480;
        byte[] original = Files.Unzip("Nmbm/worn.bin.gz")[(FirstTable * 8 * Page)..];
        EachSeed(random =>
        {
            byte[] end = [.. original];
            Span<byte> structure = random.Next(3) == 0 ? end.AsSpan(31 * 8 * Page, 48) : end.AsSpan(0, 6 * Page);
            Mutate(random.Next(2) == 0 ? structure[4..40] : structure, random);
            NmbmSignature.Seal(structure);

            if (Remapping.Find(new MemoryDevice(512, 8, Page).Put(FirstTable, end)).Table is { } table)
            {
                int[] places =
                    [.. Enumerable.Range(0, table.LogicalBlocks).Where(block => !table.IsBad(block)).Select(table.PhysicalBlock)];
                Assert.Equal(places.Length, places.Where(place => place is >= 0 and < 511).Distinct().Count());
            }
        });
    }

    [Fact]
    public void ATreeThatNestsWithoutEnd_IsRefused()
    {
        byte[] nodes = [.. Enumerable.Repeat<byte[]>([0, 0, 0, 1, 0, 0, 0, 0], 100_000).SelectMany(node => node)];
        byte[] tree = [.. Files.Sample("board.dtb")[..56], .. nodes];
        BinaryPrimitives.WriteInt32BigEndian(tree.AsSpan(4), tree.Length);

        var failure = Assert.Throws<InvalidDataException>(() => PartitionSource.FromFile(new MemoryStream(tree), "deep.dtb"));

        Assert.Equal("deep.dtb is a damaged device tree: its nodes are nested more than 64 deep.", failure.Message);
    }

    private static void EachSeed(Action<Random> test)
    {
        for (int seed = 0; seed < Runs; seed++)
        {
            try
            {
                test(new Random(seed));
            }
            catch (Exception failure)
            {
                Assert.Fail($"Seed {seed}: {failure}");
            }
        }
    }

    private static void Mutate(Span<byte> bytes, Random random)
    {
        if (random.Next(3) == 0)
        {
            bytes[random.Next(bytes.Length)] ^= (byte)(1 << random.Next(8));
            return;
        }

        BinaryPrimitives.WriteUInt32BigEndian(bytes[(4 * random.Next(bytes.Length / 4))..], Edges[random.Next(Edges.Length)]);
    }

    private static void Place(byte[] file, string name)
    {
        try
        {
            PartitionMap map = PartitionSource.FromFile(new MemoryStream(file), name).PlaceOn(Blank());
            AssertSound(map);
            Assert.Equal(63, map.Areas[^1].LastBlock);
        }
        catch (Exception refusal) when (refusal is InvalidDataException or NandDefinitionException)
        {
            Assert.Contains(name, refusal.Message);
        }
    }

    /// <summary>Every block lies in exactly one area, and the map reads back from its own board file.</summary>
    private static void AssertSound(PartitionMap map)
    {
        Assert.Equal(map.Areas.Select(area => area.FirstBlock), map.Areas.SkipLast(1).Select(area => area.LastBlock + 1).Prepend(0));
        var device = new PageDeviceInfo { Name = "d", PageBytes = Page, PagesPerBlock = 32, Blocks = map.Areas[^1].LastBlock + 1 };
        Assert.Equal(
            map.Areas.Where(area => !area.IsGap).Select(area => (area.Offset, area.Size)),
            BoardDefinition.Parse(map.ToYaml("b"), "again").PlaceOn(device).Partitions
                .Select(partition => (partition.Offset, partition.Size)));
    }
}
