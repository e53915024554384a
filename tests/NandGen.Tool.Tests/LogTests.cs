using System.Text;

namespace NandGen.Tool.Tests;

/// <summary>Logs in the words of Linux, of vendors' kernels and of boot loaders, and the names that are printed on chips.</summary>
public sealed class LogTests : CommandTest
{
    private const string ToshibaId = "[    0.71] nand: device found, Manufacturer ID: 0x98, Chip ID: 0xdc\n";
    private const string ToshibaModel = "[    0.72] nand: Toshiba TH58NVG2S3HBAI4\n";
    private const string ToshibaSizes = "[    0.73] nand: 512 MiB, SLC, erase size: 128 KiB, page size: 2048, OOB size: 128\n";

    [Theory]
    [InlineData(ToshibaId + ToshibaModel + ToshibaSizes, "TH58NVG2S3HBAI4")]
    [InlineData(ToshibaId + ToshibaModel, "TH58NVG2S3HBAI4")]
    [InlineData("NAND device: Manufacturer ID: 0x2c, Chip ID: 0xda (Micron MT29F2G08ABAEAWP), 256MiB, page size: 2048", "MT29F2G08ABAEA")]
    [InlineData("spi_nand: spi_nand_flash_probe SF NAND ID 00:ef:aa:21\nSF: Detected W25N01GV with page size 2 KiB", "W25N01GV")]
    [InlineData("SF: Detected W25N01GV with page size 2 KiB, erase size 128 KiB, total 128 MiB", "W25N01GV")]
    [InlineData("Chip ID: 0x7621\nSPI-NAND: W25N01GV is found size: 128MB.", "W25N01GV")]
    [InlineData(
        "NAND:  QPIC controller support serial NAND\nID = 7f7f11c8\nVendor = c8\nDevice = 11\n"
        + "Serial Nand Device Found With ID : 0xc8 0x11\nSerial NAND device Manufacturer:F50D1G41LB(2M)\n"
        + "Device Size:128 MiB, Page size:2048, Spare Size:64, ECC:4-bit\nSF: Unsupported flash IDs: manuf 00, jedec 0000",
        "F50D1G41LB")]
    [InlineData("Serial Nand Device Found With ID : 0xc8 0x22\nSerial NAND device Manufacturer:GD5F2GQ5REYIH", "GD5F2GQ5xExxH")]
    [InlineData("SPI Nand(cs 0) ID: 0x9b 0x12\nNand: ATO ATO25D1GA\nNand(Auto): Block:128KB Page:2KB OOB:64B Chip:128MB*1", "ATO25D1GA")]
    [InlineData("NAND flash device: name Spansion S34ML01G1, id 0x01f1 block 128KB size 131072KB\nChip ID: BCM63168D0", "S34ML01G1")]
    [InlineData("nand: device found, Manufacturer ID: 0xc2, Chip ID: 0xf1\nNAND ID [C2 F1 80 95 02]", "MX30LF1G18AC")]
    [InlineData("sfc_nand id: ef aa 22", "W25N02KV")]
    public void ALogThatSettlesThePart_GivesIt_WithoutDisputingItsSizes(string log, string part)
    {
        ChipIdentification found = NandCatalogue.BuiltIn.LookUp(log);

        Assert.Equal(part, found.Part?.Name);
        Assert.DoesNotContain("other sizes", found.ToString());
    }

    [Fact]
    public void TheSizesInALog_LeaveOutThePartsThatDiffer()
    {
        ChipIdentification found = NandCatalogue.BuiltIn.LookUp(ToshibaId + ToshibaSizes);

        Assert.True(NandCatalogue.BuiltIn.LookUp(ToshibaId).Choices.Count > 1);
        Assert.Equal((IdVerdict.Candidates, "TH58NVG2S3HBAI4"), (found.Verdict, Assert.Single(found.Choices).Name));
    }

    [Theory]
    [InlineData("nand: 2048 MiB, SLC, erase size: 256 KiB, page size: 4096, OOB size: 256", 256)]
    [InlineData("nand: 2 GiB total, 256KiB blocks, 4KiB pages, 16B OOB, 8-bit, BCH-4", 0)]
    [InlineData("Nand(Auto): Block:256KB Page:4KB OOB:256B ECC:4bit/512 Chip:2048MB*1", 256)]
    [InlineData("Device 0: nand0, sector size 256 KiB\n  Page size   4096 b\n  OOB size     256 b\nMMC: 7456 MiB, class 10", 256)]
    public void AnUnknownChip_GetsTheSizesThatItsLogStates(string sizes, int spareBytes)
    {
        const string Nor = "SF: Detected w25q128 with page size 256 Bytes, erase size 64 KiB, total 16 MiB\n";

        IdGuess guess = NandCatalogue.BuiltIn.LookUp($"nand: device found, Manufacturer ID: 0x9b, Chip ID: 0xa5\n{Nor}{sizes}").Guess!;

        Assert.Equal((4096, spareBytes, 64, 8192), (guess.PageBytes, guess.SpareBytes, guess.PagesPerBlock, guess.Blocks));
    }

    [Fact]
    public void TheLogOfAnUnknownChip_MakesADefinitionOfItsSizes()
    {
        byte[] log = Encoding.UTF8.GetBytes(
            "nand: device found, Manufacturer ID: 0x2c, Chip ID: 0xdc\r\nnand: Micron MT29F4G08ZZZZZWP\r\n"
            + "nand: 512 MiB, SLC, erase size: 512 KiB, page size: 8192, OOB size: 448\r\n");
        Outcome Identify(int exitCode, string options) =>
            Run(exitCode, $"identify - {options}", plain => plain with { OpenInput = () => new MemoryStream(log) });

        Assert.Matches(@"MT29F4G08ZZZZZWP[\s\S]*1024 blocks of 64 pages of 8192\+448 bytes", Identify(1, "").Output);
        Folder.Write("made.nand.yaml", Identify(0, "--yaml").Output);
        Assert.Contains("1024 blocks of 64 pages of 8192+448 bytes", Run(0, "show ~/made.nand.yaml").Output);
    }

    [Fact]
    public void AWholeId_OverrulesTheNameAndTheSizesInALog()
    {
        ChipIdentification found = NandCatalogue.BuiltIn.LookUp("SPI NAND ID: ef aa 22\nSPI NAND: W25N01GV, page size: 2048, OOB size: 64");

        Assert.Equal("W25N02KV", found.Part?.Name);
        Assert.Matches("also names W25N01GV.* other sizes", found.ToString());
    }

    [Fact]
    public void TheSizesThatAKernelMakesUpForAnSpiChip_LeaveOutNothing()
    {
        const string Log = "nand: device found, Manufacturer ID: 0xef, Chip ID: 0xab\nnand: Unknown NAND 256MiB 1,8V 8-bit\n"
            + "nand: 256 MiB, SLC, erase size: 64 KiB, page size: 1024, OOB size : 16";

        Assert.Contains(NandCatalogue.BuiltIn.LookUp(Log).Choices, part => part.Name == "W25M02GV");
    }

    [Fact]
    public void LinuxsSpiLog_WhichHasNoId_GivesTheMakersPartsOfThoseSizes()
    {
        const string Log = "PHY ID: 1cc916\nspi-nand spi0.0: Winbond SPI NAND was found.\n"
            + "spi-nand spi0.0: 128 MiB, block size: 128 KiB, page size: 2048, OOB size: 64";

        ChipIdentification found = NandCatalogue.BuiltIn.LookUp(Log);

        Assert.Equal(IdVerdict.Candidates, found.Verdict);
        Assert.Contains(found.Choices, part => part.Name == "W25N01GV");
        Assert.All(found.Choices, part => Assert.StartsWith("W25N01", part.Name));
    }

    [Theory]
    [InlineData("W25N01GVZEIG", "W25N01GV")]
    [InlineData("gd5f1gq5ueyig", "GD5F1GQ5UExxG")]
    [InlineData("GD5F1GQ5UEYIGR", "GD5F1GQ5UExxG")]
    [InlineData("GD5F2GQ5UEYIH", "GD5F2GQ5UExxH")]
    [InlineData("TC58NVG0S3HTA00", "TC58NVG0S3H")]
    [InlineData("MT29F2G01ABAGDWB-IT:G", "MT29F2G01ABAGD")]
    [InlineData("MX35LF2G24AD-Z4I", "MX35LF2G24AD")]
    [InlineData("MX35LF2G24AD-Z4I8-TR", "MX35LF2G24AD-Z4I8")]
    [InlineData("FM25S01BI3-DND", "FM25S01BI3")]
    public void AnOrderCode_NamesItsPartEverywhere(string code, string part)
    {
        Assert.Equal(part, Run(0, $"show {code} --json").Json.GetProperty("name").GetString());
        Assert.Equal(part, Run(0, $"identify {code} --json").Json.GetProperty("part").GetString());
    }

    [Fact]
    public void List_FindsThePartOfAnOrderCode() =>
        Assert.Matches(@"^Part .*\r?\nTC58NVG0S3H .*\r?\n$", Run(0, "list TC58NVG0S3HTA00").Output);

    [Theory]
    [InlineData("W25N01GVZ")]
    [InlineData("FM25S01B-DND")]
    [InlineData("GD5F1GQ5UEYIZ")]
    [InlineData("W25N01GV ZEIG")]
    [InlineData("spi-nand-2k")]
    public void AWordThatMayBeAnotherRevision_NamesNoPart(string word) => Assert.Null(NandCatalogue.BuiltIn.NameOf(word));

    [Theory]
    [InlineData("GD5F1GQ5")]
    [InlineData("GD5F2GQ4")]
    [InlineData("W25N01")]
    [InlineData("MX30UF2G1")]
    public void ASuggestion_IsAlwaysANameThatIsAccepted(string name)
    {
        string advice = Run(2, $"show {name}").Error.Split("Did you mean")[1].Replace("one of these", "");

        Assert.All(
            advice.Split([.. " :,'?\r\n"], StringSplitOptions.RemoveEmptyEntries),
            word => Assert.Contains(word, NandCatalogue.BuiltIn.Names));
    }
}
