using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace NandGen.Tool.Tests;

public sealed class LayoutTests : CommandTest
{
    private const string Sizes = "--page-bytes 2048 --spare-bytes 64";

    [SkippableFact]
    public void TheGuidesCommands_RunInOrder()
    {
        string tool = Path.Combine(AppContext.BaseDirectory, "NandGen.Tool.dll");
        string guide = File.ReadAllText(Repository.PathOf("docs/guides/recover-a-dump.md"));
        IEnumerable<string> blocks =
            Regex.Matches(guide, "```sh\n(.*?)```", RegexOptions.Singleline).Select(block => block.Groups[1].Value);
        string script = Folder.Write("guide.sh", $"set -ex\nnandgen() {{ dotnet \"{tool}\" \"$@\"; }}\n{string.Concat(blocks)}");

        ProcessResult result = ProcessResult.Run(
            Needs.Program("sh"), [script], Folder.Root, new Dictionary<string, string> { ["NANDGEN_CACHE"] = Folder.PathOf("cache") });

        Assert.Contains("imx-fcb:strength=62, in blocks 0", result.Succeeded().Output);
        Assert.DoesNotContain("Bad blocks  0", result.Output);
        string picture = XDocument.Load(Folder.PathOf("dump.svg")).Root!.Value;
        Assert.All(["Columns 0 and 2048 change places", "0: imx-fcb", "4: no flips"], words => Assert.Contains(words, picture));
    }

    [Fact]
    public void TheManualsLayout_Works_AndAFaultInItNamesItsLine()
    {
        string yaml =
            Regex.Match(File.ReadAllText(Repository.PathOf("docs/layouts.md")), "# acme.*?(?=```)", RegexOptions.Singleline).Value;
        Folder.Write("acme.layout.yaml", yaml);
        Folder.Write("wrong.layout.yaml", yaml.Replace("kind: free", "kind: fre"));
        byte[] data = Encoded(8, "~/acme.layout.yaml:strength=4");

        Assert.Equal(
            "acme:strength=4", Run(0, "decode ~/raw --layout ~/acme.layout.yaml -o ~/back --json").Json.GetProperty("layout").GetString());

        AssertSame(data, Load("back"));
        Assert.Contains("wrong.layout.yaml(14,", Run(2, "layouts ~/wrong.layout.yaml").Error);
    }

    [SkippableFact]
    public void ThePublicDump_KeepsItsTags_WithOob()
    {
        string path = Needs.Shared("field/dumps/yaffs2-2048+64.bin.gz");
        using var packed = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
        using var raw = new MemoryStream();
        packed.CopyTo(raw);

        Run(0, $"decode {path} --oob -o ~/back");

        AssertSame(raw.ToArray(), Load("back"));
    }

    [Fact]
    public void FreeBytesOfAnInterleavedLayout_FollowTheDataWithOob()
    {
        byte[] pages = Save("data", [.. RandomBytes(8 * (Page + 9)).Chunk(Page + 9)
            .SelectMany(page => (byte[])[.. page[..Page], 255, 255, .. page[Page..], .. Erased(53)])]);

        Run(0, $"encode ~/data --oob --layout imx {Sizes} -o ~/raw");
        Run(0, "decode ~/raw --oob -o ~/back");
        Run(0, $"write ~/data --oob --layout imx -c {Parallel} -P sim:~/chip --yes");
        Run(0, "read --raw -l 16KiB -P sim:~/chip -o ~/chips");

        AssertSame(pages.AsSpan(Page + 2, 9), Load("raw").AsSpan(1, 9));
        AssertSame(pages, Load("back"));
        AssertSame(Load("raw"), Load("chips"));
    }

    [Fact]
    public void AScrambledLayout_IsWrittenAsItIsEncoded_AndOneThatCoversTheMarkerIsRefused()
    {
        const string Scrambled = "allwinner:scrambled=true";
        byte[] data = Encoded(70, Scrambled);

        Run(0, $"write ~/data --layout {Scrambled} -c {Parallel} -P sim:~/chip --yes");
        Assert.Contains("bad-block marker", Run(2, $"write ~/data --layout amlogic -c {Parallel} -P sim:~/chip --yes").Error);
        Run(0, "read --raw -l 140KiB -P sim:~/chip -o ~/chips");
        Run(0, $"read --layout {Scrambled} -l 140KiB -P sim:~/chip -o ~/back");

        AssertSame(Load("raw"), Load("chips"));
        AssertSame(data, Load("back"));
    }

    [Fact]
    public void ADumpCutShort_GivesItsWholePages_AndNoSuccess_FromAPipeToo()
    {
        byte[] data = Encoded(20, "ti");
        byte[] cut = Load("raw")[..^100];

        Assert.Contains("cut short", Run(1, "decode - -o ~/back", plain => plain with { OpenInput = () => new Pipe(cut) }).Error);

        AssertSame(data.AsSpan(..^Page), Load("back"));
    }

    [Fact]
    public void WithoutALayout_NothingIsWritten()
    {
        Save("raw", RandomBytes(8 * RawPage));

        Assert.Contains("no layout found", Run(1, $"decode ~/raw {Sizes} -o ~/back").Error);
        Assert.Contains("no layout found", Run(1, "detect ~/raw --layout ti --json").Json.GetProperty("error").GetString());
        Assert.Equal(["raw"], FileNames());
        Assert.Contains("no spare bytes", Run(0, "decode ~/raw --page-bytes 2112 --spare-bytes 0 -o ~/back").Error);
        AssertSame(Load("raw"), Load("back"));
    }

    [Fact]
    public void ALayoutThatTheSampleMisses_IsFoundWhenItsBlockFails()
    {
        Encoded(64, "broadcom");
        byte[] other = Load("raw");
        byte[] data = Encoded(64, "ti --force");
        Save("raw", [.. Enumerable.Range(0, 200).SelectMany(block => block == 33 ? other : Load("raw"))]);

        JsonElement report = Run(0, "decode ~/raw -o ~/back --json").Json;

        Assert.Equal([33], Numbers(report.GetProperty("otherLayouts")[0], "blocks"));
        AssertSame(data, Load("back").AsSpan(33 * Block, Block));
    }

    [Fact]
    public void ThreeReadsThatAllFail_AreRightByTheirMajority_AndAnotherChipIsNoticed()
    {
        byte[] data = Encoded(16, "qualcomm");
        for (int read = 0; read < 3; read++)
        {
            Save($"read{read}", Load("raw"));
            Change($"read{read}", raw => raw.AsSpan(RawPage + (20 * read), 10).Clear());
        }

        Assert.Equal(1, Run(0, "decode ~/read0 ~/read1 ~/read2 -o ~/back --json").Json.GetProperty("rescuedPages").GetInt32());
        AssertSame(data, Load("back"));
        Assert.Contains("block 0, page 1", Run(1, "decode ~/read0 ~/read1 -o ~/two").Output);

        Save("data", RandomBytes(16 * Page, seed: 2));
        Run(0, $"encode ~/data --layout qualcomm {Sizes} -o ~/other");
        Assert.Contains("different chips", Run(1, "decode ~/raw ~/other -o ~/mixed").Error);
        Assert.Contains("not dumps of the same pages", Run(2, "decode ~/raw ~/data -o ~/short").Error);
    }

    [Theory]
    [InlineData(true, "\n")]
    [InlineData(false, "\r\n")]
    public void ConsoleText_IsDecoded_AndWhatItLacksIsNamed(bool isUBoot, string newline)
    {
        // The pages do not begin the chip, so the scrambler's seeds must follow their addresses.
        byte[] data = Encoded(12, "allwinner:scrambled=true");
        List<string>[] pages =
            [.. Load("raw").Chunk(RawPage).Select((raw, page) => isUBoot ? AsUBoot(raw, page) : AsNanddump(raw, page)).Skip(5)];
        void Write(IEnumerable<string> lines) =>
            File.WriteAllText(Folder.PathOf("log"), string.Join(newline, lines), isUBoot ? Encoding.UTF8 : Encoding.Unicode);

        Write(pages.SelectMany(page => page).Prepend("Block size 131072, page size 2048, OOB size 64"));
        Run(0, "decode ~/log -o ~/back");
        AssertSame(data.AsSpan(5 * Page), Load("back"));

        Write(pages.Where((_, index) => index != 2).SelectMany(page => page));
        Assert.Contains("lacks 1 page", Run(1, "decode ~/log -o ~/gap").Error);
        AssertSame([.. data[(5 * Page)..(7 * Page)], .. Erased(Page), .. data[(8 * Page)..]], Load("gap"));

        Write(pages.SelectMany(page => page).Where((_, line) => line != 200));
        Assert.Matches(@"log\(\d+\): .* lost", Run(2, "decode ~/log -o ~/lost").Error);
    }

    [Theory]
    [InlineData("decode ~/data --layout imz -o ~/out", "Did you mean 'imx'")]
    [InlineData("decode ~/data --layout imx --swap-bits -o ~/out", "--swap-bits means nothing")]
    [InlineData("decode ~/data --strength 8 -o ~/out", "--page-bytes and --spare-bytes")]
    [InlineData("decode ~/data --strenght 8 -o ~/out", "no option --strenght")]
    [InlineData("decode ~/data.gz -o ~/out", "cannot be unpacked")]
    [InlineData("encode ~/data " + Sizes + " -o ~/out", "--layout or --ecc")]
    [InlineData("encode ~/data --layout imx --strength 16 " + Sizes + " -o ~/out", "fit the spare")]
    [InlineData("read -o ~/out --raw --layout imx -P sim:~/chip -c " + Parallel, "mean nothing with --raw")]
    public void AWrongCall_SaysWhy(string line, string cause)
    {
        Save("data.gz", Save("data", RandomBytes(Page)));

        Assert.Contains(cause, Run(2, line).Error);
        Assert.Equal(["data", "data.gz"], FileNames());
    }

    private static string Hex(IEnumerable<byte> bytes) => string.Join(' ', bytes.Select(value => $"{value:x2}"));

    private static List<string> AsUBoot(byte[] raw, int page) =>
    [
        $"=> nand dump {page * Page:x}",
        $"Page {page * Page:x8} dump:",
        .. raw[..Page].Chunk(16).Select(row => $"\t{Hex(row[..8])}  {Hex(row[8..])}"),
        "OOB:",
        .. raw[Page..].Chunk(8).Select(row => $"\t{Hex(row)}"),
    ];

    private static List<string> AsNanddump(byte[] raw, int page) =>
    [
        .. raw[..Page].Chunk(16).Select((row, index) => $"0x{(page * Page) + (16 * index):x8}: {Hex(row)}  |..ab cd.........|"),
        .. raw[Page..].Chunk(16).Select(row => $"  OOB Data: {Hex(row)}"),
    ];

    private byte[] Encoded(int pages, string layout)
    {
        byte[] data = Save("data", RandomBytes(pages * Page));
        Run(0, $"encode ~/data {Sizes} -o ~/raw --layout {layout}");
        return data;
    }
}
