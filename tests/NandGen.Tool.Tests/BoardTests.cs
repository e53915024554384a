using System.Text.Json;
using System.Text.RegularExpressions;

namespace NandGen.Tool.Tests;

public sealed class BoardTests : CommandTest
{
    private const string Layout = "--layout broadcom:strength=4";
    private const string Map = "mtdparts=nand:384k(boot),-(data)";

    [SkippableFact]
    public void ARouter_IsExtracted_Cloned_AndChanged()
    {
        MakeRouter();

        Run(0, "extract ~/dump.raw -o ~/parts");
        AssertHoldsRouter("parts", Load("kernel.bin"));

        Run(0, "write ~/dump.raw -P sim:~/new.img,bad=5+20+21+60 --chip S34ML01G2 --raw --partitions auto -y");
        byte[] kernel = Save("new-kernel.bin", Load("u-boot.bin"));
        Run(0, $"write ~/new-kernel.bin -P sim:~/new.img {Layout} --partitions auto --partition kernel --pad -y");
        Run(0, "read -P sim:~/new.img --raw --bb dumpbad --blocks 0-127 -o ~/check.raw");
        JsonElement clone = Run(0, "extract ~/check.raw -o ~/clone --json").Json;
        AssertHoldsRouter("clone", kernel);
        Assert.Equal(
            ["u-boot 0 8 5", "env 1048576 4 ", "kernel 1572864 16 20,21", "config 3670016 16 ", "ubi 5767168 84 60"],
            clone.GetProperty("partitions").EnumerateArray().Select(Describe));

        // The data has a hole where the kernel's bad block was.
        Run(0, "decode ~/dump.raw -o ~/data.bin");
        Run(0, "extract ~/data.bin -o ~/of-data");
        AssertHoldsRouter("of-data", Load("kernel.bin"));
    }

    [Fact]
    public void Decode_SkipsBadBlocksInsideEachPartition()
    {
        (byte[] boot, byte[] data) = MakeSmallDump();

        Run(0, $"decode ~/dump.raw -o ~/all.bin --partitions {Map} --picture ~/map.svg");
        Run(0, $"decode ~/dump.raw -o ~/one.bin --partitions {Map} --partition DATA");

        AssertSame([.. boot, .. Erased(Block), .. data, .. Erased(Block)], Load("all.bin"));
        AssertSame(data, Load("one.bin"));
        Assert.Contains("data (blocks 3-5)", File.ReadAllText(Folder.PathOf("map.svg")));
        Assert.Contains("No partition map", Run(2, "decode ~/dump.raw -o ~/none.bin --partitions auto").Error);
        Assert.Contains("It has: boot, data", Run(2, $"decode ~/dump.raw -o ~/none.bin --partitions {Map} --partition x").Error);
        Assert.DoesNotContain("none.bin", FileNames());
    }

    [Fact]
    public void ALostPage_FailsOnlyThePartitionThatItIsIn()
    {
        MakeSmallDump();
        Change("dump.raw", raw => RandomBytes(100).CopyTo(raw, (3 * RawBlock) + (9 * RawPage)));

        Assert.Contains("data: 1 page cannot be corrected", Run(1, $"contents ~/dump.raw --partitions {Map}").Error);
        Run(1, $"decode ~/dump.raw -o ~/data.bin --partitions {Map} --partition data");
        Run(0, $"decode ~/dump.raw -o ~/boot.bin --partitions {Map} --partition boot");
        Run(0, $"extract ~/dump.raw -o ~/parts --partitions {Map} --partition boot");
    }

    [Fact]
    public void AFlipInTheMarkerOfAWrittenBlock_MovesNothing()
    {
        (_, byte[] data) = MakeSmallDump();
        Change("dump.raw", raw => raw[(3 * RawBlock) + Page] ^= 8);

        Assert.Contains("taken for a flip", Run(0, $"extract ~/dump.raw -o ~/parts --partitions {Map}").Error);
        Run(0, $"decode ~/dump.raw -o ~/one.bin --partitions {Map} --partition data");

        AssertSame(data, Load("parts/data.bin"));
        AssertSame(data, Load("one.bin"));
    }

    [Fact]
    public void ADumpThatRepeatsItself_IsNotCalledRight()
    {
        Save("data.bin", [.. RandomBytes(2 * Block), .. RandomBytes(2 * Block)]);
        Run(0, $"encode ~/data.bin --chip {Parallel} -o ~/dump.raw");

        Assert.Contains("repeats itself", Run(1, $"extract ~/dump.raw --chip {Parallel} -o ~/parts").Error);
    }

    [Fact]
    public void TheBoardFileOfADump_GivesItsPartitionsAgain()
    {
        MakeSmallDump();

        Folder.Write("x.board.yaml", Run(0, $"contents ~/dump.raw --partitions {Map} --yaml").Output);

        JsonElement report = Run(0, "contents ~/dump.raw --partitions ~/x.board.yaml --json").Json;
        Assert.Equal(["boot 0 3 1", "data 393216 3 4"], report.GetProperty("partitions").EnumerateArray().Select(Describe));
    }

    [Fact]
    public void Extract_NeverReplacesTheDump()
    {
        MakeSmallDump();
        byte[] dump = Save("boot.bin", Load("dump.raw"));

        Assert.Contains("named twice", Run(2, $"extract ~/boot.bin -o ~/ --partitions {Map} --force").Error);

        AssertSame(dump, Load("boot.bin"));
    }

    [Fact]
    public void AFileThatMayBeARawDumpInAnUnknownLayout_IsNotCalledRight()
    {
        Save("noise.bin", RandomBytes(Block));

        Assert.Contains("--spare-bytes 0", Run(1, "contents ~/noise.bin").Error);
        Assert.True(Run(0, "contents ~/noise.bin --spare-bytes 0 --json").Json.GetProperty("isGuess").GetBoolean());
    }

    [Fact]
    public void ADumpWithABmt_IsNotCalledRight()
    {
        Save("data.bin", [.. RandomBytes(3 * Block), .. "BMT"u8, 2, .. RandomBytes(Block - 4, seed: 2)]);
        Run(0, $"encode ~/data.bin --chip {Parallel} -o ~/dump.raw");

        Assert.Contains("holds a BMT", Run(1, $"decode ~/dump.raw --chip {Parallel} -o ~/out.bin").Error);
        Assert.Contains("holds a BMT", Run(1, $"extract ~/dump.raw --chip {Parallel} -o ~/parts").Error);
    }

    private static string Describe(JsonElement partition) =>
        $"{partition.GetProperty("name")} {partition.GetProperty("offset")} {partition.GetProperty("size").GetInt64() / Block} "
        + string.Join(',', Numbers(partition, "badBlocks"));

    /// <summary>Six blocks, of which 1 and 4 are bad.</summary>
    private (byte[] Boot, byte[] Data) MakeSmallDump()
    {
        byte[] all = Save("source.bin", RandomBytes(4 * Block));
        Run(0, $"write ~/source.bin -P sim:~/chip.img,bad=1+4 --chip {Parallel} -y");
        Run(0, "read -P sim:~/chip.img --raw --bb dumpbad --blocks 0-5 -o ~/dump.raw");
        return (all[..(2 * Block)], all[(2 * Block)..]);
    }

    /// <summary>The guide's router, on a chip with bad blocks and flips.</summary>
    private void MakeRouter()
    {
        string[] programs = ["sh", "mkimage", "mkenvimage", "dtc", "mkfs.jffs2", "mksquashfs", "mkfs.ubifs", "ubinize"];
        string path = string.Join(':', programs.Select(name => Path.GetDirectoryName(Needs.Program(name))).Append("/bin").Distinct());
        string guide = File.ReadAllText(Repository.PathOf("docs/guides/repair-or-clone-a-board.md"));
        string script = Regex.Match(guide, "```sh\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;
        ProcessResult.Run(Needs.Program("sh"), ["-ec", script], Folder.Root, new Dictionary<string, string> { ["PATH"] = path })
            .Succeeded();

        Run(0, $"write ~/u-boot.bin -P sim:~/old.img,bad=2+14+30+50 --chip S34ML01G2 {Layout} --blocks 0-7 --pad -y");
        string[] parts = ["env.bin --blocks 8-11", "kernel.bin --blocks 12-27", "config.bin --blocks 28-43", "ubi.bin --blocks 44-127"];
        foreach (string part in parts)
        {
            Run(0, $"write ~/{part} -P sim:~/old.img {Layout} --pad -y");
        }

        Run(0, "read -P sim:~/old.img,flips=2 --raw --bb dumpbad --blocks 0-127 -o ~/dump.raw");
    }

    private void AssertHoldsRouter(string folder, byte[] kernel)
    {
        AssertBeginsWith(kernel, $"{folder}/kernel.bin");
        AssertBeginsWith(Load("u-boot.bin"), $"{folder}/u-boot.bin");
        AssertBeginsWith(Load("env.bin"), $"{folder}/env.bin");
        AssertBeginsWith(Load("root.sqfs"), $"{folder}/ubi/rootfs.bin");
        AssertBeginsWith(Load("data.ubifs"), $"{folder}/ubi/rootfs_data.bin");
    }

    private void AssertBeginsWith(byte[] start, string file)
    {
        byte[] actual = Load(file);
        AssertSame([.. start, .. Erased(actual.Length - start.Length)], actual);
    }
}
