using System.Buffers.Binary;
using NandGen.Storage;
using NandGen.TestParts;

namespace NandGen.Boards.Tests;

public sealed class FactoryImageTests
{
    private const int PageBytes = 512;
    private const int BlockBytes = 16 * PageBytes;

    private static readonly NandCatalogue Catalogue = NandCatalogue.BuiltIn.With(
        Part("FIRST", blocks: 256, good: 252) + "---\n" + Part("SECOND", blocks: 512, good: 500), "parts.nand.yaml");

    private readonly Dictionary<string, byte[]> _files = [];

    [Fact]
    public void AnImageWrittenByItsTableIsRightOnEveryChipThatItFits()
    {
        int boards = Sweep.Runs("NANDGEN_BOARDS", quick: 40, full: 500);
        int fitting = 0;
        for (int seed = 0; seed < boards; seed++)
        {
            var random = new Random(seed);
            List<Planned> plan = PlanBoard(random);
            using var image = new MemoryStream();
            using var table = new MemoryStream();
            Write(string.Concat(plan.Select(partition => partition.Line)), image).WriteTable(table);
            var chip = new MemoryDevice(blocks: seed % 2 == 0 ? 256 : 512);
            chip.Bad.UnionWith(Enumerable.Range(0, random.Next(seed % 2 == 0 ? 5 : 13)).Select(_ => random.Next(plan[^1].Last + 1)));

            if (TryProgramByTable(chip, image.ToArray(), table.ToArray()))
            {
                fitting++;
                plan.ForEach(partition => AssertHolds(chip.Slice(partition.First, partition.Last - partition.First + 1), partition));
            }
        }

        Assert.InRange(fitting, boards / 2, boards);
    }

    [Fact]
    public void TheTableHasARowForEachPartitionWithData_InTheOrderOfTheirBlocks()
    {
        _files["a"] = [1];
        _files["b"] = new byte[(2 * BlockBytes) + 1];
        using var image = new MemoryStream();
        using var table = new MemoryStream();

        FactoryImage made =
            Write("  'x,\"y': { blocks: 9-11, file: b }\n  spare: { blocks: 4-8 }\n  boot: { blocks: 1-3, file: a }\n", image);
        made.WriteTable(table);

        const string Rows = "01000000" + "03000000" + "01000000" + "FFFFFFFF" + "09000000" + "0B000000" + "03000000";
        Assert.Equal(Rows.PadRight(512, 'F'), Convert.ToHexString(table.ToArray()));
        Assert.Equal("partition,start,end,used\nboot,1,3,1\n\"x,\"\"y\",9,11,3\n", made.TableToCsv());
        byte[] expected = [.. Enumerable.Repeat((byte)0xFF, 12 * BlockBytes)];
        expected[BlockBytes] = 1;
        Array.Clear(expected, 9 * BlockBytes, _files["b"].Length);
        Assert.Equal(expected, image.ToArray());
        Assert.Single(made.Warnings, warning => warning.StartsWith("b fills the partition", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("a: { blocks: 0-1, file: f }", (2 * BlockBytes) + 1, "f has 16385 bytes, but the partition a (blocks 0-1) holds 16384")]
    [InlineData("a: { blocks: 0-1, file: f }", 0, "is empty")]
    [InlineData("a: { blocks: 0-1 }", 1, "nothing to write")]
    [InlineData("a: { blocks: 0-7, volume: f }", 512, "too few for a volume")]
    [InlineData("a: { blocks: 0-47, volume: f }", 48 * BlockBytes, "a (blocks 0-47) cannot take its volume")]
    [InlineData("a: { size: rest, volume: f }", 512, "FIRST and SECOND differ")]
    public void WhatCannotBeRightIsRefusedByName(string partition, int fileBytes, string cause)
    {
        _files["f"] = new byte[fileBytes];

        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Write($"  {partition}\n", new MemoryStream())).Message);
    }

    [Fact]
    public void SeventeenRowsDoNotFitABinaryTable()
    {
        _files["f"] = [1];
        string partitions = string.Concat(Enumerable.Range(0, 17).Select(index => $"  p{index}: {{ size: 16KiB, file: f }}\n"));

        Assert.Throws<InvalidDataException>(() => Write(partitions, new MemoryStream()).WriteTable(Stream.Null));
    }

    private static string Part(string name, int blocks, int good) => $$"""
        format: 1
        name: {{name}}
        extends: small-page
        id: 7E {{blocks / 256:X2}}
        geometry: { page: 512, spare: 16, pagesPerBlock: 16, blocks: {{blocks}} }
        minGoodBlocks: {{good}}
        ecc: { strength: 1, step: 512 }
        hostEcc: { algorithm: hamming }

        """;

    /// <summary>What a gang programmer does. It knows only the two files.</summary>
    private static bool TryProgramByTable(MemoryDevice chip, byte[] image, byte[] table)
    {
        foreach (byte[] row in table.Chunk(16).TakeWhile(row => BinaryPrimitives.ReadInt32LittleEndian(row) != -1))
        {
            int[] fields = [.. row.Chunk(4).Select(field => BinaryPrimitives.ReadInt32LittleEndian(field))];
            (int start, int end, int used) = (fields[0], fields[1], fields[2]);
            int[] good = [.. Enumerable.Range(start, end - start + 1).Except(chip.Bad)];
            if (good.Length < used)
            {
                return false;
            }

            for (int page = 0; page < 16 * used; page++)
            {
                chip.ProgramPage(good[page / 16], page % 16, image.AsSpan((start * BlockBytes) + (page * PageBytes), PageBytes));
            }
        }

        return true;
    }

    private static void AssertHolds(IPageDevice device, Planned partition)
    {
        byte[] read = new byte[partition.Data.Length];
        switch (partition.Key)
        {
            case "volume":
                using (var volume = NandVolume.Mount(device))
                {
                    volume.OpenStream().ReadExactly(read);
                    volume.Write(0, new byte[PageBytes]);
                }

                break;
            case "file":
                var pages = new MemoryStream();
                new BlockRange(device).Read(pages);
                read = pages.ToArray()[..read.Length];
                break;
            default:
                // A store formats only blocks that are blank.
                NandStore.Open(device).Dispose();
                break;
        }

        Assert.True(partition.Data.SequenceEqual(read), partition.Line);
    }

    private List<Planned> PlanBoard(Random random)
    {
        string[] keys = ["volume", "file", .. random.GetItems(["volume", "file", "file", "none"], random.Next(3))];
        random.Shuffle(keys);
        List<Planned> plan = [];
        int next = 0;
        foreach (string key in keys)
        {
            int first = next + random.Next(3);
            int blocks = key == "file" ? random.Next(1, 9) : random.Next(48, 70);
            byte[] data = new byte[key == "none" ? 0 : random.Next(1, Math.Min(blocks, 12) * BlockBytes)];
            random.NextBytes(data);
            _files[$"p{first}"] = data;
            plan.Add(new Planned(first, first + blocks - 1, key, data));
            next = first + blocks;
        }

        return plan;
    }

    private FactoryImage Write(string partitions, Stream image)
    {
        var board = BoardDefinition.Parse(
            $"format: 1\nboard: B\nchips: [FIRST, SECOND]\npartitions:\n{partitions}", "b.board.yaml", Catalogue);
        return FactoryImage.Write(board, name => new MemoryStream(_files[name]), image);
    }

    private sealed record Planned(int First, int Last, string Key, byte[] Data)
    {
        public string Line => $"  p{First}: {{ blocks: {First}-{Last}{(Key == "none" ? "" : $", {Key}: p{First}")} }}\n";
    }
}
