using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using NandGen.Boards;
using NandGen.Storage;
using Xunit.Abstractions;
using static NandGen.Dumps.Tests.Images.SmallChip;

namespace NandGen.Dumps.Tests.Images;

/// <summary>A board's chip is copied to one with other bad blocks.</summary>
public sealed class CloneTests(ITestOutputHelper output)
{
    private static readonly string?[] Layouts = [null, "linux-hamming", "broadcom:strength=4", "imx", "allwinner"];

    [Fact]
    public void EachClone_IsRightInEveryPartition_OrIsRefusedUntouchedBecauseOneDoesNotFit()
    {
        int runs = Sweep.Runs("NANDGEN_CLONES", quick: 6, full: 24);
        int refused = 0;
        List<string> faults = [];
        for (int seed = 0; seed < runs; seed++)
        {
            Exception? fault = Record.Exception(() => refused += Clone(new Random(seed)) ? 0 : 1);
            if (fault is not null)
            {
                faults.Add($"Seed {seed}: {fault.Message} {fault.InnerException?.Message}");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.True(refused < runs, "No board fitted, so no clone was tried.");
        output.WriteLine($"{runs - refused} boards were cloned, and {refused} did not fit.");
    }

    [Fact]
    public void AUbiPartitionThatIsFullOfFreeBlocks_FitsFewerGoodOnes_AndKeepsEveryBlockThatHoldsData()
    {
        byte[][] blocks = [.. Enumerable.Range(0, 10).Select(block => UbiBlock(holdsData: block is 0 or 4 or 9, seed: block))];
        var target = new SmallChip(Host, [3, 5]);
        var options = new ImageOptions { Partitions = PartitionSource.FromMtdparts("nand:160k(ubi),-(rest)"), PartitionName = "ubi" };

        Write([.. blocks.SelectMany(block => block)], target, options);

        int[] kept = [0, 1, 2, 3, 4, 5, 6, 9];
        Assert.Equal(kept.SelectMany(block => blocks[block]), target.Get(target.GoodBlocks(0, 10)));
    }

    [Fact]
    public void AUbiImage_IsNeverLeftBesideTheRestOfAnOlderOne()
    {
        byte[] shorter = [.. UbiBlock(holdsData: true, seed: 1), .. UbiBlock(holdsData: true, seed: 2)];
        var chip = new SmallChip(Host, [3]);
        chip.Put(0, [.. Enumerable.Range(10, 6).SelectMany(seed => UbiBlock(holdsData: true, seed))]);
        chip.Put(10, RandomBytes(new Random(1), BlockBytes));

        Assert.Equal(ImageFault.OlderUbi, Assert.Throws<ImageRefusedException>(() => Put(Blocks, isPartition: false)).Fault);
        Assert.Contains("Block 10 holds other data", Assert.Throws<ImageRefusedException>(() => Put(12, isPartition: true)).Message);
        Assert.Equal(0, chip.Simulator.EraseCount);
        Put(10, isPartition: true);
        Assert.Equal([.. shorter, .. Blank(7 * BlockBytes)], chip.Get(chip.GoodBlocks(0, 10)));

        void Put(int blocks, bool isPartition)
        {
            var options = new ImageOptions { RangeIsPartition = isPartition };
            using var write = ImageWrite.Prepare(new MemoryStream(shorter), "ubi", chip.Range.Narrow(0, blocks), options);
            write.Run();
        }
    }

    [Theory]
    [InlineData(31, true)]
    [InlineData(9, false)]
    public void AVolumeThatHasBeenInUse_KeepsItsBlocks_OrIsRefused(int targetsBadBlock, bool fits)
    {
        byte[] sector = RandomBytes(new Random(1), PageBytes);
        var source = new SmallChip(Host, [8]);
        using (var volume = NandVolume.Format(source.Driver.AsPageDevice().Slice(8, 24)))
        {
            volume.Write(5, sector);
        }

        var target = new SmallChip(Host, [2, targetsBadBlock]);
        var options = new ImageOptions { Partitions = PartitionSource.FromMtdparts("nand:128k(boot),384k(data)") };

        Exception? refusal = Record.Exception(() => Write(source.Dump(Enumerable.Range(0, 32)), target, options));

        if (!fits)
        {
            Assert.Contains("volume", Assert.IsType<NandOutOfBlocksException>(refusal).Message);
            Assert.True(target.IsUntouched);
            return;
        }

        Assert.Null(refusal);
        using var copy = NandVolume.Mount(target.Driver.AsPageDevice().Slice(8, 24));
        byte[] read = new byte[PageBytes];
        copy.Read(5, read);
        Assert.Equal(sector, read);
    }

    private static void Write(byte[] file, SmallChip target, ImageOptions options)
    {
        using var write = ImageWrite.Prepare(new MemoryStream(file), "file", target.Range, options);
        write.Run();
    }

    /// <summary>Clones one random board, and says whether it fitted.</summary>
    private static bool Clone(Random random)
    {
        string part = random.Next(8) == 0 ? OnDie : Host;
        var source = new SmallChip(part, SomeBlocks(random), part == Host ? Layouts[random.Next(Layouts.Length)] : null);
        var target = new SmallChip(part, SomeBlocks(random));
        List<Area> areas = MakeAreas(random, source, out string map);
        areas.ForEach(area => source.Put(area.First, area.Data));

        // The target has been another board's.
        target.Put(0, RandomBytes(random, 8 * BlockBytes));
        long programs = target.Simulator.ProgramCount;
        byte[] dump = source.Dump(Enumerable.Range(0, Blocks));
        for (int flips = 0; part == Host && flips < 40; flips++)
        {
            dump[(((flips * 12) + random.Next(12)) * source.Driver.Info.RawPageBytes) + random.Next(PageBytes)] ^= 0x04;
        }

        bool fits = areas.All(area => area.Data.Length <= target.GoodBlocks(area.First, area.Count).Length * BlockBytes);
        var options = new ImageOptions
        {
            Write = new RangeWriteOptions { IsRaw = true, HasSpare = true },
            Partitions = areas.Any(area => area.HoldsMap) ? PartitionSource.Auto : PartitionSource.FromMtdparts(map),
        };
        if (!fits)
        {
            Assert.Throws<NandOutOfBlocksException>(() => ImageWrite.Prepare(new MemoryStream(dump), "dump", target.Range, options));
            Assert.Equal((0, programs), (target.Simulator.EraseCount, target.Simulator.ProgramCount));
            return false;
        }

        Write(dump, target, options);
        foreach (Area area in areas)
        {
            int[] good = target.GoodBlocks(area.First, area.Count);
            byte[] expected = [.. area.Data, .. Blank((good.Length * BlockBytes) - area.Data.Length)];
            Assert.True(expected.AsSpan().SequenceEqual(target.Get(good, source.Driver.Info.Layout)), $"{map}: {area.First} differs.");
        }

        return true;
    }

    private static int[] SomeBlocks(Random random) => [.. Enumerable.Range(1, Blocks - 1).OrderBy(_ => random.Next()).Take(random.Next(6))];

    /// <summary>Cuts the chip at random. Some pieces are not in the map, some are empty, and one may hold the map itself.</summary>
    private static List<Area> MakeAreas(Random random, SmallChip source, out string map)
    {
        int[] edges = [0, .. Enumerable.Range(1, Blocks - 1).OrderBy(_ => random.Next()).Take(random.Next(1, 7)).Order(), Blocks];
        int gap = random.Next(1, 2 * edges.Length);
        IEnumerable<int> named = Enumerable.Range(0, edges.Length - 1).Where(index => index != gap);
        map = "mtdparts=nand0:" + string.Join(
            ',', named.Select(index => $"{(edges[index + 1] - edges[index]) * BlockBytes}@{edges[index] * BlockBytes}(p{index})"));
        int environment = random.Next(1, edges.Length + 1);
        List<Area> areas = [];
        for (int index = 0; index + 1 < edges.Length; index++)
        {
            int count = edges[index + 1] - edges[index];
            int room = source.GoodBlocks(edges[index], count).Length;
            int blocks = index == 0 || random.Next(3) == 0 ? room : random.Next(room + 1);
            bool holdsMap = index == environment && room > 0;
            areas.Add(new Area(edges[index], count, holdsMap ? EnvironmentWith(map) : RandomBytes(random, blocks * BlockBytes), holdsMap));
        }

        return areas;
    }

    // U-Boot's environment: a CRC-32, and then variables that each end with a zero.
    private static byte[] EnvironmentWith(string map)
    {
        byte[] block = new byte[BlockBytes];
        Encoding.ASCII.GetBytes($"bootcmd=nand read 0 kernel\0bootdelay=0\0mtdparts={map}\0").CopyTo(block, 4);
        BinaryPrimitives.WriteUInt32LittleEndian(block, Crc32.HashToUInt32(block.AsSpan(4)));
        return block;
    }

    private static byte[] UbiBlock(bool holdsData, int seed)
    {
        byte[] block = holdsData ? [.. Blank(2 * PageBytes), .. RandomBytes(new Random(seed), 6 * PageBytes)] : Blank(BlockBytes);
        block.AsSpan(0, 64).Clear();
        "UBI#\u0001"u8.CopyTo(block);
        BinaryPrimitives.WriteInt64BigEndian(block.AsSpan(8), seed);
        BinaryPrimitives.WriteInt64BigEndian(block.AsSpan(16), ((long)PageBytes << 32) | (2 * PageBytes));
        BinaryPrimitives.WriteUInt32BigEndian(block.AsSpan(60), ~Crc32.HashToUInt32(block.AsSpan(0, 60)));
        return block;
    }

    private sealed record Area(int First, int Count, byte[] Data, bool HoldsMap);
}
