using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace NandGen.Tool.Tests;

/// <summary>Reading, writing and erasing by partition, on a board whose environment holds its map, in a controller's layout.</summary>
public sealed class PartitionTests : CommandTest
{
    private const string Map = "mtdparts=nand0:384k(boot),256k(env),768k(kernel),-(data)";
    private const string Chip = "--chip ~/acme.nand.yaml";
    private const string Board = "--layout broadcom:strength=4";
    private const string Old = Chip + " -P sim:~/old";
    private const string New = Chip + " -P sim:~/new";

    private readonly Dictionary<string, byte[]> _contents = new()
    {
        ["boot"] = RandomBytes(Block, seed: 1),
        ["env"] = new byte[Block],
        ["kernel"] = RandomBytes(3 * Block, seed: 2),
        ["data"] = RandomBytes(2 * Block, seed: 3),
    };

    public PartitionTests()
    {
        byte[] environment = _contents["env"];
        Encoding.ASCII.GetBytes($"bootdelay=0\0mtdparts={Map}\0").CopyTo(environment, 4);
        BinaryPrimitives.WriteUInt32LittleEndian(environment, Crc32.HashToUInt32(environment.AsSpan(4)));
        Folder.Write("acme.nand.yaml", Acme);
        Run(0, $"probe {Old},bad=1+6");
        foreach ((string name, byte[] bytes) in _contents)
        {
            Save(name, bytes);
            Run(0, $"write ~/{name} {Old} {Board} --partitions {Map} --partition {name} -y");
        }
    }

    [Fact]
    public void AClone_KeepsEachPartitionAtItsPlace_WhereAPlainWriteIsRefused()
    {
        Run(0, $"read {Old} --raw --bb dumpbad -o ~/dump");
        Run(0, $"read {Old} --raw -o ~/shifted");
        Run(0, $"probe {New},bad=8+11");
        byte[] blank = Load("new");

        Assert.Contains("--partitions auto", Run(1, $"write ~/dump {New} --raw --keep-offsets -y").Error);
        Assert.Contains("--bb dumpbad", Run(2, $"write ~/shifted {New} --raw -y").Error);
        Assert.Contains("--bb dumpbad", Run(2, $"write ~/shifted {New} --partitions auto -y").Error);
        AssertSame(blank, Load("new"));
        Run(0, $"write ~/dump {New} --partitions auto -y");

        foreach ((string name, byte[] bytes) in _contents)
        {
            AssertSame(bytes, Read($"{New} --partition {name} -l {bytes.Length}"));
        }

        Assert.Equal(3 * RawBlock, Load("new").AsSpan().IndexOf("bootdelay=0"u8) - 4);
    }

    [Fact]
    public void AWholeRead_HasEachPartitionAtItsOffset_AndGoesToAnotherChipOnlyByPartitions()
    {
        byte[] image = Read($"{Old} --partitions auto");
        Save("image", image);

        byte[] expected = Erased(16 * Block);
        foreach ((string name, int block) in new[] { ("boot", 0), ("env", 3), ("kernel", 5), ("data", 11) })
        {
            _contents[name].CopyTo(expected, block * Block);
        }

        AssertSame(expected, image);
        Assert.Matches(@"move env .*--partitions auto", Run(2, $"write ~/image {New},bad=2 {Board} -y").Error);
        Run(0, $"write ~/image {New} {Board} --partitions auto -y");
        AssertSame(image, Read($"{New} --partitions auto"));
    }

    [Fact]
    public void OnePartition_IsWrittenBack_WithItsRestErased_AndOnlyInTheBoardsLayout()
    {
        byte[] kernel = Save("changed", RandomBytes(Block, seed: 4));
        byte[] before = Load("old");

        Assert.Matches("broadcom.*--layout", Run(2, $"write ~/changed {Old} --partitions {Map} --partition kernel -y").Error);
        Assert.Contains("boot, env, kernel, data", Run(2, $"write ~/changed {Old} {Board} --partition rootfs -y").Error);
        AssertSame(before, Load("old"));
        Run(0, $"write ~/changed {Old} {Board} --partition kernel -y");

        AssertSame([.. kernel, .. Erased(4 * Block)], Read($"{Old} --partition kernel"));
        AssertSame(before.AsSpan(11 * RawBlock), Load("old").AsSpan(11 * RawBlock));
        AssertSame(before.AsSpan(0, 5 * RawBlock), Load("old").AsSpan(0, 5 * RawBlock));
    }

    [Theory]
    [InlineData("--partition kernel")]
    [InlineData("--blocks 5-10")]
    public void ABlankTail_NeedsNoRoom_ButDataDoes(string place)
    {
        byte[] kernel = Save("padded", [.. RandomBytes(4 * Block, seed: 5), .. Erased(2 * Block)]);
        Save("full", RandomBytes(6 * Block));

        Run(0, $"write ~/padded {Old} {Board} {place} -y");
        Assert.Contains("not fit", Run(1, $"write ~/full {Old} {Board} {place} -y").Error);

        AssertSame(kernel.AsSpan(0, 5 * Block), Read($"{Old} --partition kernel"));
    }

    [Fact]
    public void AnErase_TakesOneNamedPartition_AndCanLeaveCleanmarkers()
    {
        Run(2, $"erase {Old} {Board} --partitions auto -y");
        Run(2, $"erase {Old} {Board} --partition data --blocks 0-1 -y");

        Run(0, $"erase {Old} --partitions {Map} --partition data --jffs2 -y");

        byte[] firstPage = [.. Erased(Page + 2), 0x85, 0x19, 0x03, 0x20, 8, 0, 0, 0, .. Erased(54)];
        Assert.All(Enumerable.Range(11, 5), block => AssertSame(firstPage, Load("old").AsSpan(block * RawBlock, RawPage)));
        AssertSame(_contents["kernel"], Read($"{Old} --partition kernel -l 384K"));
    }

    private byte[] Read(string options)
    {
        Run(0, $"read {options} {Board} -o ~/read --force");
        return Load("read");
    }
}
