using System.Text.Json;

namespace NandGen.Tool.Tests;

public sealed class FactTests : CommandTest
{
    [Fact]
    public void List_KeepsThePartsThatHoldEveryWord()
    {
        string[] lines = Run(0, "list macronix PARALLEL").Output.Split('\n');

        Assert.Contains(lines, line =>
            line.StartsWith("MX30UF2G18AB", StringComparison.Ordinal) && line.Contains("2048+64") && line.Contains("C2 AA 90 15 06"));
        Assert.DoesNotContain(lines, line => line.Contains("SPI") || line.Contains("Fudan") || line.Contains('\e'));
    }

    [Fact]
    public void Show_GivesTheDatasheetsFigures()
    {
        JsonElement part = Run(0, "show mx30uf2g16ab --json").Json;

        Assert.Equal("MX30UF2G16AB", part.GetProperty("name").GetString());
        Assert.Equal(16, part.GetProperty("geometry").GetProperty("busWidth").GetInt32());
        Assert.Equal(256 << 20, part.GetProperty("geometry").GetProperty("capacityBytes").GetInt64());
    }

    [Fact]
    public void Show_GivesTheOtpPages_WhichNeedNotBeginAtZero() => Assert.Matches("OTP pages +2-31", Run(0, "show MX30UF2G18AB").Output);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void UsersText_IsNeitherMarkupNorAnEscapeSequence(bool isTerminal)
    {
        Folder.Write("acme.yaml", Acme.Replace("Acme [red]", "\"Acme [red] \\e[2J\""));

        Assert.Contains("Acme [red] ?[2J", Run(0, "show ~/acme.yaml", plain => plain with { IsOutTerminal = isTerminal }).Output);
    }

    [Theory]
    [InlineData("EF AA 22", "W25N02KV")]
    [InlineData("0xef,0xaa,0x21", "W25N01GV")]
    [InlineData("FF 98 ED 51", "TC58CVG2S0HRAIJ")]
    public void Identify_ReadsIdsAsPeopleWriteThem(string id, string part) =>
        Assert.Equal(part, Run(0, $"identify {id} --json").Json.GetProperty("part").GetString());

    [Fact]
    public void Identify_PrefersAKnownIdToItsBits()
    {
        // The bits of 15h say 16 spare bytes for every 512. The datasheet says 128 in all.
        JsonElement found = Run(0, "identify 98DC911576 --json").Json;

        Assert.Equal(128, found.GetProperty("choices")[0].GetProperty("geometry").GetProperty("spareBytes").GetInt32());
        Assert.Equal(JsonValueKind.Null, found.GetProperty("guessedGeometry").ValueKind);
    }

    [Fact]
    public void Identify_LabelsAGuess_AndItCanBeOverridden()
    {
        Assert.Matches(@"A guess .* 256 MiB: 2048 blocks of 64 pages of 2048\+64 bytes", Run(1, "identify 7E DA 90 95 44").Output);

        Folder.Write("guess.nand.yaml", Run(0, "identify 7E DA 90 95 44 --yaml").Output.Replace("spare: 64", "spare: 128"));

        Assert.Contains("2048+128", Run(0, "show ~/guess.nand.yaml").Output);
    }

    [Fact]
    public void Validate_PointsAtTheLine()
    {
        Folder.Write("good.nand.yaml", "\uFEFF" + Acme.ReplaceLineEndings("\r\n"));
        Folder.Write("bad.nand.yaml", Acme.Replace("page: 2048", "page: 2112"));

        Assert.Contains("ACME1G08", Run(0, "validate ~/good.nand.yaml").Output);
        Assert.Contains("bad.nand.yaml(6,19): error: ", Run(2, "validate ~/bad.nand.yaml").Output);
        Assert.Equal(6, Run(2, "validate ~/bad.nand.yaml --json").Json.GetProperty("problems")[0].GetProperty("line").GetInt32());
    }

    [Theory]
    [InlineData("frobnicate", "frobnicate")]
    [InlineData("show", "nandgen show --help")]
    [InlineData("show MX30UF2G18AC", "Did you mean")]
    [InlineData("show ~/none.nand.yaml", "none.nand.yaml: there is no such file")]
    [InlineData("list --jsn", "no option --jsn")]
    [InlineData("identify EF XY", "hex bytes")]
    [InlineData("onfi ~/", "is a folder")]
    [InlineData("probe -P usb:1", "ch341a, ch347, ft232h")]
    [InlineData("probe -P sim:~/new.img", "Name the part with --chip")]
    [InlineData("probe -P sim:~/new.img,colour=1", "no setting 'colour'")]
    [InlineData("probe -P serprog:~/no-port", "does not open")]
    [InlineData("probe -P spidev:~/no-device", "spidev")]
    [InlineData("probe -P gpio:data=1-3", "8 or 16 data lines")]
    [InlineData("read -P sim:~/new.img -o ~/out --length 1Gb", "--length must be a size")]
    [InlineData("read -P sim:~/new.img -o ~/out --bb keep", "skipbad, padbad, dumpbad")]
    public void AWrongCall_SaysWhy_AndLeavesNoFile(string line, string cause)
    {
        Assert.Contains(cause, Run(2, line).Error);
        Assert.Empty(FileNames());
    }

    [Fact]
    public void AFailure_IsJsonToo() => Assert.Contains("NOPE", Run(2, "show NOPE --json").Json.GetProperty("error").GetString());
}
