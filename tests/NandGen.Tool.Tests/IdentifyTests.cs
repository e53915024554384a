using System.Text.Json;

namespace NandGen.Tool.Tests;

/// <summary>IDs as public logs and bug reports give them, and what is right to say of each.</summary>
public sealed class IdentifyTests : CommandTest
{
    [Theory]
    [InlineData("98 DA 90 15 76 16", "TC58NVG1S3H")]
    [InlineData("98 DA 90 15 76 14 03 00", "TC58NVG1S3E")]
    [InlineData("98 A3 91 26 76", "TH58NYG3S0HBAI4")]
    [InlineData("C8 11 7F 7F 00", "F50D1G41LB")]
    [InlineData("C8 11 7F 7F", "F50D1G41LB")]
    [InlineData("C8 41 7F", "F50L2G41KA")]
    [InlineData("C8 41 C8 41", "GD5F1GQ5RExxG")]
    [InlineData("C8 21 7F 7F 7F", "F50L1G41A")]
    [InlineData("spi-nand spi0.0: unknown raw ID efbe210000", "W25N01KW")]
    [InlineData("D1 C8 D1 C8", "GD5F1GQ4UExxG")]
    [InlineData("0x21aaef", "W25N01GV")]
    [InlineData("0x00efaa22", "W25N02KV")]
    [InlineData("0x9590dac2 0x06", "MX30LF2G18AC")]
    [InlineData("{0xEC, 0xF1, 0x00, 0x95, 0x41, 0xEC, 0xF1}", "K9F1G08U0E")]
    [InlineData("98 A1 --bus spi", "TC58NYG0S3HBAI4")]
    [InlineData("[ 0.93] spi-nand spi0.0: unknown raw ID 00e5f1e5", "DS35Q1GB")]
    [InlineData("unrecognized JEDEC id bytes: ff, ef, aa, 22", "W25N02KV")]
    [InlineData("spi_nand_probe: mfr_id=0xc8, dev_id=0xd1", "GD5F1GQ4UExxG")]
    [InlineData("parallel_nand_probe: mfr_id=0xef, dev_id=0xda, ext_id=0x069510", "W29N02KVSIAF")]
    [InlineData("Device found in MTK table, ID: c8d1, EXT_ID: 809540", "F59L1G81MB")]
    [InlineData("Nand ID:0x01 0xDA 0x90 0x95 0x46 0x01 0xDA 0x90", "S34ML02G2")]
    [InlineData("NAND device id: c2 f1 80 95 2 0 128 MiB", "MX30LF1G18AC")]
    public void WholeId_GivesItsPart(string id, string part) => Assert.Equal(part, Identify(0, id).GetProperty("part").GetString());

    [Theory]
    [InlineData("2C DA", "MT29F2G08ABAEA")]
    [InlineData("nand: device found, Manufacturer ID: 0x2c, Chip ID: 0xdc", "MT29F4G08ABAEA MT29F4G08ABAD")]
    [InlineData("98 DA 90 15 76", "TC58NVG1S3E TC58NVG1S3H")]
    [InlineData("98 F1 80 15 00 00 00 00", "TC58NVG0S3H")]
    [InlineData("C8 41", "F50L2G41KA GD5F1GQ5RExxG")]
    [InlineData("C8 D1", "F59L1G81MB GD5F1GQ4UExxG")]
    [InlineData("98 AC", "TH58NYG2S3HBAI4")]
    [InlineData("BA 71", "ZD35Q1GA ZD35Q1GC")]
    [InlineData("2C DA 90 95 06", "MT29F2G08ABAEA MT29F2G08ABAGA")]
    public void ShortOrSharedId_ListsItsCandidates_AndSettlesNothing(string id, string parts)
    {
        JsonElement found = Identify(0, id);

        Assert.Null(found.GetProperty("part").GetString());
        Assert.Subset(Choices(found).ToHashSet(), parts.Split(' ').ToHashSet());
    }

    [Fact]
    public void LinuxsWording_LeavesOutTheSpiPartsOfThoseBytes() =>
        Assert.DoesNotContain("GD5F1GQ4UExxG", Choices(Identify(0, "nand: device found, Manufacturer ID: 0xc8, Chip ID: 0xd1")));

    [Theory]
    [InlineData("C2 20 17 C2 20", "nor")]
    [InlineData("EF 40 18", "nor")]
    [InlineData("20 BA 21", "nor")]
    [InlineData("8F 8F 8F 8F 8F", "wiring")]
    [InlineData("90 90 90 90 90", "wiring")]
    [InlineData("FF 00 FF 00", "wiring")]
    [InlineData("E4 D2 10 95 44", "wiring")]
    [InlineData("77 D5 10 80", "wiring")]
    [InlineData("FF FF FF", "noChip")]
    [InlineData("EC D5 14 B6 74", "unknown")]
    [InlineData("98 A1 80 15 72", "unknown")]
    [InlineData("98 AC 91 15 76", "unknown")]
    [InlineData("D5 7B", "unknown")]
    public void OtherAnswers_AreCalledWhatTheyAre(string id, string verdict)
    {
        JsonElement found = Identify(1, id);

        Assert.Equal(verdict, found.GetProperty("verdict").GetString());
        Assert.Empty(Choices(found));
    }

    [Theory]
    [InlineData("2C DC 80 A6 E2", true)]
    [InlineData("2C DC 80 A6 62", false)]
    public void AnIdThatShowsOnDieEcc_GetsARemark(string id, bool isOn) =>
        Assert.Equal(isOn, LookUp(id).Notes.Any(note => note.Contains("on-die ECC is on", StringComparison.Ordinal)));

    [Fact]
    public void AStuckLine_IsNamed() =>
        Assert.Contains("K9F2G08U0C would answer so with IO3 stuck low", Run(1, "identify E4 D2 10 95 44").Output);

    // The sizes are those that Linux's rules for each maker give.
    [Theory]
    [InlineData("EC D5 84 72 50 42", "8192+436 x8, 128 pages, 2048 blocks")]
    [InlineData("EC D5 14 B6 74 EC", "4096+128 x8, 128 pages, 4096 blocks")]
    [InlineData("AD D5 94 25 44 41", "4096+224 x8, 128 pages, 4096 blocks")]
    [InlineData("98 AA 90 15 76 16", "2048+128 x8, 64 pages, 2048 blocks")]
    [InlineData("98 AA 90 15 F6 16", "2048+64 x8, 64 pages, 2048 blocks")]
    [InlineData("98 F0 00 15 F2", "2048+64 x8, 64 pages, 512 blocks")]
    [InlineData("20 BA 10 55 44", "2048+64 x16, 64 pages, 2048 blocks")]
    [InlineData("20 79", "512+16 x8, 32 pages, 8192 blocks")]
    public void Guess_FollowsTheMakersRules(string id, string sizes)
    {
        JsonElement guess = Identify(1, id).GetProperty("guessedGeometry");
        int Size(string name) => guess.GetProperty(name).GetInt32();

        Assert.Equal(
            sizes, $"{Size("pageBytes")}+{Size("spareBytes")} x{Size("busWidth")}, {Size("pagesPerBlock")} pages, {Size("blocks")} blocks");
    }

    [Fact]
    public void Guess_SaysWhenTheSpareIsOpen_AndItsDefinitionKeepsTheWholeId()
    {
        Assert.True(Identify(1, "98 AA 90 15 76").GetProperty("spareMayBeLarger").GetBoolean());
        Assert.Contains("id: 98 AA 90 15 76 16\n", Run(0, "identify 98 AA 90 15 76 16 --yaml").Output.ReplaceLineEndings("\n"));
    }

    [Fact]
    public void WholeLog_IsSearchedForTheFlashChip()
    {
        const string Log = "CPU: chip id 0x7621\r\nusb 1-1: idVendor=0bda\r\nPHY ID: 1cc916\r\n"
            + "[    1.02] nand: device found, Manufacturer ID: 0xc2, Chip ID: 0xf1\r\n[    1.03] nand: 128 MiB, SLC\r\n";

        Assert.Equal([0xC2, 0xF1], LookUp(Log).Id.ToArray());
        Assert.Equal([0xEF, 0xAA], LookUp("NAND vendor id: 0xef\nNAND device id: 0xaa\n").Id.ToArray());
    }

    [Theory]
    [InlineData("EFA")]
    [InlineData("W25N01GQ")]
    [InlineData("nand: 128 MiB, SLC, erase size: 128 KiB")]
    public void TextWithoutAnId_IsRefused(string text) => Assert.Contains("hex bytes", Run(2, $"identify {text}").Error);

    [Fact]
    public void AnyText_GivesAFindingOrAUsageError()
    {
        string[] words =
        [
            "ID:", "id=", "0x", "0xef", "2c", "DA", "00", "ff", "C8", "98", "15", "nand", "spi", ",", "[", "\n", "0x1590aa2c", "7Fh",
            "nand: page size: 2048,", "OOB size:", "64", "erase size: 9999999999 GiB", "128 MiB,", "W25N01GVZEIG", "nand: Acme AB12CD34",
        ];
        var random = new Random(13);
        for (int run = 0; run < 400; run++)
        {
            string text = string.Join(' ', random.GetItems(words, random.Next(1, 9)));

            Assert.True(Record.Exception(() => LookUp(text)) is null or FormatException, text);
        }
    }

    [SkippableFact]
    public void PublicIds_AreNeverAnsweredWrongly_AndNineInTenAreAnswered()
    {
        string[][] rows = [.. File.ReadLines(Needs.Shared("trials/public-reports/ids.csv")).Skip(1).Select(line => line.Split(','))];
        int answered = 0;
        foreach (string[] row in rows)
        {
            ChipIdentification found = LookUp(row[0]);

            // A log names a part with its package and grade, or only its maker.
            bool IsNamed(ChipInfo part) => row[1].Contains(part.Vendor, StringComparison.Ordinal)
                || part.Name.AsSpan().CommonPrefixLength(row[1]) >= Math.Min(part.Name.Length, row[1].Split(' ')[0].Length) - Slack(part);
            Assert.True(found.Part is null || IsNamed(found.Part.Info), $"{row[0]} is {row[1]}, not {found.Part}.");
            bool isGuessed = found.Guess is { HasGeometry: true } guess
                && row[2] == $"{guess.CapacityBytes >> 20} MiB {guess.PageBytes}+{guess.SpareBytes}";
            bool isNor = found.Verdict == IdVerdict.Nor && row[1].Contains("NOR", StringComparison.Ordinal);
            answered += found.Choices.Any(part => IsNamed(part.Info)) || isGuessed || isNor ? 1 : 0;
        }

        Assert.InRange(answered, rows.Length * 0.9, rows.Length);

        // GigaDevice's B and E revisions share an ID and a definition.
        static int Slack(ChipInfo part) => part.Name.EndsWith("ExxG", StringComparison.Ordinal) ? 4 : 0;
    }

    private static ChipIdentification LookUp(string text) => NandCatalogue.BuiltIn.LookUp(text);

    private static IEnumerable<string> Choices(JsonElement found) =>
        found.GetProperty("choices").EnumerateArray().Select(choice => choice.GetProperty("name").GetString()!);

    private JsonElement Identify(int exitCode, string id) => Run(exitCode, $"identify {id} --json").Json;
}
