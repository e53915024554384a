using System.Buffers.Binary;
using System.IO.Hashing;

namespace NandGen.Tool.Tests;

/// <summary>Files that would be stored wrongly are refused while the chip is still as it was.</summary>
public sealed class WrongFileTests : CommandTest
{
    private const string LargePages = "FMND4G08U3F";

    [Theory]
    [InlineData(Parallel)]
    [InlineData("W25N01GV")]
    public void ARawDumpGivenAsData_IsRefused_FromAPipeToo(string part)
    {
        Save("data", RandomBytes(Block));
        Run(0, $"write ~/data -P sim:~/chip -c {part} -y");
        Run(0, $"read -P sim:~/chip -c {part} --blocks 0-1 --raw -o ~/dump");

        Assert.Matches("raw dump.*--raw.*--as-is", Refused($"write ~/dump -P sim:~/chip -c {part} -y"));
        Run(2, $"write - -P sim:~/chip -c {part} -y", plain => plain with { OpenInput = () => new Pipe(Load("dump")) });
        Run(0, $"write ~/dump -P sim:~/chip -c {part} -y --as-is");
    }

    [Fact]
    public void ARawDumpThatWasCutToARoundSize_IsRefusedAsData()
    {
        Save("data", RandomBytes(Block));
        Run(0, $"write ~/data -P sim:~/chip -c {Parallel} -y");
        Save("cut", Load("chip")[..Block]);

        Assert.Contains("raw dump", Refused("write ~/cut -P sim:~/chip -y"));
    }

    [Fact]
    public void WhereOnlyTheSizeHintsAtARawDump_ItWarns()
    {
        Save("data", RandomBytes(RawBlock));

        Assert.Matches("warning: .*--raw", Run(0, $"write ~/data -P sim:~/chip -c {Parallel} -y").Error);
    }

    [Theory]
    [InlineData("--raw")]
    [InlineData("--oob")]
    public void ARawDumpOfOtherPages_IsRefused(string form)
    {
        // Its size is also a whole number of the larger pages.
        Save("data", RandomBytes(68 * Page));
        Run(0, $"encode ~/data -c {Parallel} -o ~/dump");
        Run(0, $"probe -P sim:~/chip -c {LargePages}");

        Assert.Contains("2048+64", Refused($"write ~/dump {form} -P sim:~/chip -c {LargePages} -y"));
    }

    [Theory]
    [InlineData(640)]
    [InlineData(1024)]
    public void ARawDumpOfAnySizeThatDetectionKnows_IsRefusedAsData(int spareBytes)
    {
        Save("data", RandomBytes(4 * Block));
        Run(0, $"encode ~/data --layout linux-bch --page-bytes 8192 --spare-bytes {spareBytes} -o ~/dump");
        Run(0, $"probe -P sim:~/chip -c {Parallel}");

        Assert.Contains($"8192+{spareBytes}", Run(0, "detect ~/dump").Output);
        Assert.Contains($"8192+{spareBytes}", Refused("write ~/dump -P sim:~/chip -y"));
    }

    [Theory]
    [InlineData("MT29F2G01ABAGD", 128)]
    [InlineData(Parallel, 64)]
    public void ARawImageWithoutParity_IsRefused_AndTheRemedyWorks(string part, int spareBytes)
    {
        byte[] data = RandomBytes(32 * Page);
        Save("dump", [.. data.Chunk(Page).SelectMany(page => page.Concat(Erased(spareBytes)))]);
        Run(0, $"probe -P sim:~/chip -c {part}");

        Assert.Contains("--oob", Refused($"write ~/dump --raw -P sim:~/chip -c {part} -y"));
        Run(0, $"write ~/dump --oob -P sim:~/chip -c {part} -y");
        Run(0, $"read -P sim:~/chip -c {part} -l 64K -o ~/back");
        AssertSame(data, Load("back"));
    }

    [Theory]
    [InlineData("--raw")]
    [InlineData("--raw --keep-offsets")]
    [InlineData("--oob")]
    public void AFailedReadersDump_IsRefused(string form)
    {
        Save("dump", [.. Enumerable.Repeat((byte)0x18, RawBlock)]);
        Run(0, "probe -P sim:~/chip -c S34ML01G2");

        Assert.Contains("18h", Refused($"write ~/dump {form} -P sim:~/chip -c S34ML01G2 -y"));
    }

    [Fact]
    public void FreshEcc_IsNotPutOnFlips_ButOnEdits()
    {
        Save("data", RandomBytes(Block));
        Run(0, $"encode ~/data -c {Parallel} -o ~/dump");
        Run(0, $"probe -P sim:~/chip -c {Parallel}");

        Change("dump", dump => dump[RawPage + 7] ^= 1);
        Assert.Contains("page 1 of block 0", Refused("write ~/dump --oob -P sim:~/chip -y"));
        Change("dump", dump => dump.AsSpan(RawPage, 100).Clear());
        Assert.Contains("edited", Run(0, "write ~/dump --oob -P sim:~/chip -y").Error);
        Assert.Contains("cannot correct", Refused("write ~/dump --raw -P sim:~/chip -y"));
    }

    [Fact]
    public void ADumpWithItsBadBlocks_NeedsItsOffsetsKept_AndMayNotPutDataOnABadBlock()
    {
        byte[] data = Save("data", RandomBytes(3 * Block));
        Run(0, $"write ~/data -P sim:~/chip,bad=2 -c {Parallel} -y");
        Run(0, "read -P sim:~/chip --blocks 0-3 --raw --bb dumpbad -o ~/dump");

        Assert.Contains("--keep-offsets", Refused("write ~/dump --raw -P sim:~/chip -y"));
        Run(0, "write ~/dump --raw --keep-offsets -P sim:~/chip -y");
        Run(0, "read -P sim:~/chip -l 384K -o ~/back");
        AssertSame(data, Load("back"));
        Assert.Contains("block 2", Refused("write ~/data --keep-offsets -P sim:~/chip -y", exitCode: 1));
    }

    [Fact]
    public void OnAScrambledChip_NeitherABackupNorARestoreLeavesUsedBlocksOut()
    {
        Save("chip", [.. RandomBytes(2 * RawBlock), .. Erased(14 * RawBlock)]);
        Save("other", [.. RandomBytes(2 * RawBlock, seed: 2)]);
        const string OnChip = $"-P sim:~/chip -c {Parallel} --blocks 0-15";

        Assert.Contains("--bb dumpbad", Run(1, $"read {OnChip} --raw -o ~/dump").Error);
        Assert.Contains("scrambles", Run(1, $"scan -P sim:~/chip -c {Parallel} -o ~/table").Error);
        Assert.Equal(["chip", "other"], FileNames());
        Assert.Contains("--destroy-bad-block-marks", Refused($"write ~/other {OnChip} --raw --keep-offsets -y", exitCode: 1));
        Assert.Contains("--destroy-bad-block-marks", Refused($"write ~/other {OnChip} --raw -y", exitCode: 1));
        Run(0, $"write ~/other {OnChip} --raw --noskipbad -y");
        Run(0, $"read {OnChip} --raw --bb dumpbad -l 256K -o ~/dump");
        AssertSame(Load("other"), Load("dump"));
    }

    [SkippableTheory]
    [InlineData(Parallel, "-p 128KiB -m 2048", null)]
    [InlineData(Parallel, "-p 128KiB -m 2048 -s 512", null)]
    [InlineData(Parallel, "-p 128KiB -m 2048 -s 512 -O 1984", null)]
    [InlineData(Parallel, "-p 256KiB -m 2048", "blocks of 256 KiB")]
    [InlineData(Parallel, "-p 128KiB -m 4096", "pages of 4096")]
    [InlineData(Parallel, "-p 128KiB -m 512", "pages of 512")]
    [InlineData("W25N01GV", "-p 128KiB -m 2048", null)]
    [InlineData("W25N01GV", "-p 128KiB -m 2048 -s 512", "header at byte 512")]
    [InlineData("MT29F16G08CBACA", "-p 1MiB -m 4096 -s 1024", "header at byte 1024")]
    public void AnImageFromUbinize_IsHeldToWhatLinuxAttachesOnTheChip(string part, string geometry, string? refusal)
    {
        Save("volume", RandomBytes(3 * Page));
        Folder.Write("ubi.ini", "[v]\nmode=ubi\nimage=volume\nvol_id=0\nvol_type=dynamic\nvol_name=v\nvol_size=1MiB\n");
        ProcessResult.Run(Needs.Program("ubinize"), [.. geometry.Split(' '), "-o", "image", "ubi.ini"], Folder.Root).Succeeded();
        Run(0, $"probe -P sim:~/chip -c {part}");

        Assert.Contains(refusal ?? "blank pages", refusal is null
            ? Run(0, $"write ~/image -P sim:~/chip -c {part} -y").Error
            : Refused($"write ~/image -P sim:~/chip -c {part} -y"));
    }

    [Fact]
    public void ARightFileOfAnUnusualShape_IsNotRefused()
    {
        byte[] sectors = RandomBytes(RawBlock), ubi = Erased(4 * Block);
        for (int marker = 517; marker < sectors.Length; marker += 528)
        {
            sectors[marker] = 0xFF;
        }

        foreach (int block in new[] { 0, 2, 3 })
        {
            PutUbiHeader(ubi.AsSpan(block * Block));
        }

        Save("sectors", sectors);
        Save("ubi", ubi);

        Assert.Contains("verified", Run(0, $"write ~/ubi -P sim:~/chip -c {Parallel} -y").Output);
        Assert.Contains("verified", Run(0, "write ~/sectors --raw -P sim:~/chip -y").Output);
    }

    [Fact]
    public void AUbiImagesBlankPages_GetNoProgramCommand()
    {
        byte[] image = Erased(Block);
        PutUbiHeader(image);
        Save("image", image);

        Run(0, $"write ~/image -P sim:~/chip -c {Parallel} -y --trace ~/trace");

        Assert.Single(File.ReadLines(Folder.PathOf("trace")), line => line.Contains("C 80", StringComparison.Ordinal));
    }

    [Fact]
    public void AFailure_NamesTheLastBlockThatWasFinished_AndAnyThatItOverran()
    {
        Save("data", RandomBytes(2 * Block));
        Save("first", RandomBytes(Block, seed: 2));
        Run(0, $"write ~/data -P sim:~/chip -c {Parallel} -y");

        Assert.Contains("Block 1: held other data", Run(0, "write ~/first -P sim:~/chip,fail=0 -y").Error);
        Assert.Contains("finished is 8.", Run(1, "write ~/data -P sim:~/chip,fail=9 --blocks 8-9 -y").Error);
    }

    [Fact]
    public void NandwritesAndNanddumpsOptions_MeanWhatTheyDoThere()
    {
        Save("tagged", [.. RandomBytes(Page), 1, 2, 3, .. Erased(61)]);
        Save("data", RandomBytes(2 * Block));

        Assert.Equal("", Run(0, $"write ~/tagged --oob --autoplace --markbad --quiet -P sim:~/chip,bad=3 -c {Parallel} -y").Output);
        Run(0, "write ~/tagged --onlyoob --autoplace --start 2K -P sim:~/chip -y");
        Run(0, "write ~/data --blockalign 2 --blocks 2-9 -P sim:~/chip -y");
        Run(0, "read -P sim:~/chip --startaddress 2K -l 2K --oob --prettyprint --file ~/text");
        Run(0, "read -P sim:~/chip --blocks 4-5 --omitoob -f ~/back");

        string[] lines = File.ReadAllLines(Folder.PathOf("text"));
        Assert.StartsWith("0x00000800: ff ff", lines[0]);
        Assert.StartsWith("  OOB Data: ff ff 01 02 03 ff", lines[128]);
        AssertSame(Load("data"), Load("back"));
        Assert.Contains("--oob", Run(2, "read -P sim:~/chip -o -n").Error);
    }

    private static void PutUbiHeader(Span<byte> block)
    {
        block[..64].Clear();
        "UBI#\u0001"u8.CopyTo(block);
        BinaryPrimitives.WriteInt64BigEndian(block[16..], ((long)Page << 32) | (2 * Page));
        BinaryPrimitives.WriteUInt32BigEndian(block[60..], ~Crc32.HashToUInt32(block[..60]));
    }

    private string Refused(string line, int exitCode = 2)
    {
        byte[] before = Load("chip");
        string error = Run(exitCode, line).Error;
        AssertSame(before, Load("chip"));
        return error;
    }
}
