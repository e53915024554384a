using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text.Json;

namespace NandGen.Tool.Tests;

/// <summary>Dumps as people have them: found unaided, and by option.</summary>
public sealed class DumpFormTests : CommandTest
{
    private const string Sizes = "--page-bytes 2048 --spare-bytes 64";

    [Theory]
    [InlineData(512, 0, 0, false, "--input-skip 512")]
    [InlineData(4096, 0, 0, false, "--input-skip 4KiB")]
    [InlineData(0, 14, 0, false, "--input-size 264KiB")]
    [InlineData(100, 32, 0, false, "--input-skip 100 --input-size 264KiB")]
    [InlineData(0, 0, 2, false, "--swap-words 2")]
    [InlineData(64, 0, 4, true, "--input-skip 64 --swap-words 4 --invert")]
    public void AForm_IsFoundUnaided_WithAPart_AndByOption(int header, int trailer, int word, bool isInverted, string options)
    {
        byte[] data = Encoded(2, $"-c {Parallel}");
        byte[] pages = [.. Swapped(Load("raw"), word).Select(value => isInverted ? (byte)~value : value)];
        Save("dump", [.. RandomBytes(header, seed: 2), .. pages, .. RandomBytes(trailer, seed: 3)]);

        JsonElement form = Run(0, "decode ~/dump -o ~/unaided --json").Json.GetProperty("form");
        Assert.Contains("warning: The file has", Run(0, $"decode ~/dump -c {Parallel} -o ~/with-part").Error);
        Assert.Equal("", Run(0, $"decode ~/dump -c {Parallel} {options} -o ~/by-option").Error);

        Assert.Equal((header, word), (form.GetProperty("inputSkip").GetInt32(), form.GetProperty("swapWords").GetInt32()));
        Assert.All(["unaided", "with-part", "by-option"], name => AssertSame(data, Load(name)));
    }

    [Fact]
    public void WhatIsLeftOfAPage_IsNoHeaderAndNoTrailer()
    {
        Encoded(2, $"--layout imx {Sizes}");
        Save("late", Load("raw")[700..]);
        Save("early", Load("raw")[..(RawBlock + 1024)]);

        Assert.Contains("the start may be lost", Run(1, "decode ~/late -o ~/one").Error);
        Assert.Contains("cut short", Run(1, "decode ~/early -o ~/two").Error);
    }

    [Fact]
    public void DataAndSpareInTwoFiles_AreJoined_InEitherOrder()
    {
        byte[] data = Encoded(1, $"--layout broadcom {Sizes}");
        Save("spare", [.. Load("raw").Chunk(RawPage).SelectMany(page => page[Page..])]);
        Save("pages", data);
        Change("pages", pages => pages[5000] ^= 4);

        Assert.All(["~/pages ~/spare", "~/spare ~/pages", $"~/pages --spare-file ~/spare --layout broadcom {Sizes}"], files =>
        {
            Assert.Contains("1 corrected", Run(0, $"decode {files} -o ~/back --force").Output);
            AssertSame(data, Load("back"));
        });
    }

    [Fact]
    public void WordsThatTheBoardSwappedBeforeEcc_AreShownByUbi_AndEncodeSwapsThemAgain()
    {
        byte[] data = RandomBytes(2 * Block);
        foreach (int start in new[] { 0, Block })
        {
            "UBI#"u8.CopyTo(data.AsSpan(start));
            BinaryPrimitives.WriteUInt32BigEndian(data.AsSpan(start + 60), ~Crc32.HashToUInt32(data.AsSpan(start, 60)));
        }

        Save("swapped", Swapped(data, 4));
        Run(0, $"encode ~/swapped --layout broadcom {Sizes} -o ~/raw");

        Assert.Contains("32-bit word swapped", Run(0, "decode ~/raw -o ~/back").Error);
        Run(0, $"encode ~/back --layout broadcom {Sizes} --swap-data-words 4 -o ~/again");

        AssertSame(data, Load("back"));
        AssertSame(Load("raw"), Load("again"));
    }

    [Theory]
    [InlineData("linux-bch")]
    [InlineData("qualcomm")]
    public void BadBlockMarks_SurviveDecodeAndEncodeWithOob(string layout)
    {
        Encoded(4, $"--layout {layout} {Sizes}");
        Change("raw", raw =>
        {
            raw.AsSpan(2 * RawBlock, RawBlock).Fill(0xFF);
            raw[(2 * RawBlock) + Page] = 0;
        });

        Run(0, "decode ~/raw --oob -o ~/both");

        Assert.Contains("blocks 2", Run(0, $"encode ~/both --oob -k --layout {layout} {Sizes} -o ~/again").Error);
        AssertSame(Load("raw"), Load("again"));
    }

    [Fact]
    public void ABlockThatOnlyLinuxsTableLists_IsBad()
    {
        // Two bits stand for each block, and 10b for one that wore out. The name and the version lie at byte 8 of the spare.
        byte[] data = RandomBytes(12 * Block);
        byte[] codes = [0xFF, 0b11_11_10_11, .. Erased(Page - 2)];
        IEnumerable<byte> Table(ReadOnlySpan<byte> name) => [.. codes, .. Erased(8), .. name, 1, .. Erased(RawBlock - Page - 13)];
        IEnumerable<byte> withSpare = data.Chunk(Page).SelectMany(page => page.Concat(Erased(64)));
        Save("data", [.. withSpare, .. Erased(2 * RawBlock), .. Table("1tbB"u8), .. Table("Bbt0"u8)]);
        Run(0, $"encode ~/data --oob --layout linux-bch {Sizes} -o ~/raw");

        Assert.Equal([5], Numbers(Run(0, "decode ~/raw --bb skipbad -o ~/back --json").Json, "badBlocks"));

        AssertSame([.. data[..(5 * Block)], .. data[(6 * Block)..]], Load("back"));
    }

    [Theory]
    [InlineData("linux-hamming")]
    [InlineData("linux-bch")]
    public void LinuxOnHalfOfALargeSpare_IsFound(string family)
    {
        byte[] data = Encoded(1, $"--layout {family} {Sizes}");
        Save("padded", [.. Load("raw").Chunk(RawPage).SelectMany(page => page.Concat(Erased(64)))]);

        Assert.Contains(family, Run(0, "decode ~/padded -o ~/back").Output);
        AssertSame(data, Load("back"));
    }

    [SkippableTheory]
    [InlineData("@console-528.raw", 128 * 512)]
    [InlineData("@console-528.raw --page-bytes 512 --spare-bytes 16", 128 * 512)]
    [InlineData("@eight-pages.txt", 8 * Page)]
    [InlineData("@data.bin @split.spare", 32 * Page)]
    [InlineData("@wii.raw", 32 * Page)]
    [InlineData("@w25n01gv.raw --chip W25N01GV", 32 * Page)]
    public void FilesAfterPublicReports_GiveTheirData(string files, int bytes)
    {
        string folder = Needs.Shared("trials/public-reports") + Path.DirectorySeparatorChar;

        Run(0, $"decode {files.Replace("@", folder)} -o ~/back");

        AssertSame(File.ReadAllBytes(folder + "data.bin").AsSpan(0, bytes), Load("back"));
    }

    [Theory]
    [InlineData("--swap-words 3", "2 or 4")]
    [InlineData("--input-skip 1GiB", "fewer than")]
    [InlineData("--spare-file ~/data", "are not dumps of the same pages")]
    public void AnImpossibleForm_IsRefused(string options, string cause)
    {
        Encoded(1, $"-c {Parallel}");

        Assert.Contains(cause, Run(2, $"decode ~/raw {options} -o ~/back").Error);
        Assert.Equal(["data", "raw"], FileNames());
    }

    [Fact]
    public void AnOutputThatExists_IsRefusedBeforeAPipeIsRead()
    {
        Save("back", [1]);
        using var pipe = new Pipe(RandomBytes(RawPage), _ => Assert.Fail("The pipe was read."));

        Assert.Contains("--force", Run(2, "decode - -o ~/back", plain => plain with { OpenInput = () => pipe }).Error);
    }

    private static byte[] Swapped(byte[] bytes, int word) => word == 0 ? bytes : [.. bytes.Chunk(word).SelectMany(Enumerable.Reverse)];

    private byte[] Encoded(int blocks, string options)
    {
        byte[] data = Save("data", RandomBytes(blocks * Block));
        Run(0, $"encode ~/data {options} -o ~/raw");
        return data;
    }
}
