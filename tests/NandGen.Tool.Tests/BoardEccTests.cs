namespace NandGen.Tool.Tests;

public sealed class BoardEccTests : CommandTest
{
    private const string Mine = """
        format: 1
        name: mine
        code: { strength: 8, polynomial: 0x2027 }
        sectors: page / 512
        eachSector: [{ kind: data, bytes: 512 }, { kind: parity, bytes: 13 }]
        """;

    [Theory]
    [InlineData("--ecc hamming --smart-media-order")]
    [InlineData("--ecc bch --strength 8 --swap-bits --no-mask --parity-offset 4")]
    public void EccOptions_MeanTheSameToAChipAsToADump(string options)
    {
        byte[] data = Save("data", RandomBytes(4 * Page));

        Run(0, $"encode ~/data -c {Parallel} {options} -o ~/raw");
        Run(0, $"write ~/data -c {Parallel} {options} -P sim:~/chip --yes");
        Run(0, "read --raw -l 8KiB -P sim:~/chip -o ~/chips");
        Run(0, $"read {options} -l 8KiB -P sim:~/chip -o ~/back");

        AssertSame(Load("raw"), Load("chips"));
        AssertSame(data, Load("back"));
        Assert.Contains("raw", Run(2, "read --ecc none -P sim:~/chip -o ~/none").Error);
    }

    [Fact]
    public void ALayoutByItsName_HasTheChipsStrength_AndAWeakerOneIsWarnedOf()
    {
        Save("data", RandomBytes(Page));
        const string Options = "~/data -c MX30LF2G28AB --layout qualcomm";

        Assert.Contains("qualcomm:strength=8", Run(0, $"encode {Options} -o ~/raw").Output);
        Assert.Contains("qualcomm:strength=8", Run(0, $"write {Options} -P sim:~/chip --yes").Error);
        Assert.Contains("needs 8", Run(0, $"encode {Options} --strength 4 -o ~/weak").Error);
    }

    [Theory]
    [InlineData("mine", "mine", 0, "")]
    [InlineData("0x2027", "0x2028", 2, "mine.layout.yaml(3,")]
    [InlineData("bytes: 13", "bytes: 12", 2, "bits of parity")]
    [InlineData("page / 512", "3", 1, "only 1536 of 2048 bytes")]
    public void ALayoutFile_IsCheckedByTryingIt(string from, string to, int exitCode, string message)
    {
        Folder.Write("mine.layout.yaml", Mine.Replace(from, to));

        Assert.Contains(message, Run(exitCode, "layouts ~/mine.layout.yaml").Error);
    }

    [Fact]
    public void AFamilysReport_HasItsKeys() => Assert.Equal(
        ["name", "summary", "parameters", "confirmation", "source"],
        Run(0, "layouts smartmedia --json").Json.GetProperty("layouts")[0].EnumerateObject().Select(key => key.Name));
}
