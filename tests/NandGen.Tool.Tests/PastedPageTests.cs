using System.Text;
using System.Text.Json;

namespace NandGen.Tool.Tests;

public sealed class PastedPageTests : CommandTest
{
    private static readonly Dictionary<string, Func<byte[], string>> Shapes = new()
    {
        ["plain"] = page => Rows(page, 16, (_, row) => Hex(row)),
        ["kernel"] = page => Rows(page, 16, (at, row) => $"[    1.2345{at:000}] nand: {at:x8}: {Hex(row)} {Letters(row)}"),
        ["syslog, on one line"] = page => $"Jun 18 12:00:00 board probe: page of 512 bytes is {Hex([.. page, .. page])}",
        ["quoted mail"] = page => "On 18 Jun, Ada wrote:\n> > It may be a bad ad\n"
            + Rows(page, 16, (at, row) => $"> > {at:x8}: {Hex(row)}  {Letters(row)}".Replace("  ", " ")) + "\n> be\n-- \nAda",
        ["quoted-printable"] = page =>
            Rows(page, 16, (at, row) => $"{at:x8}:=20{Hex(row)} {Letters(row).Replace("=", "=3D")}=0A=".Insert(40, "=\n")),
        ["hexdump -C"] = page =>
            Squeezed(page, (at, row) => $"{at:x8}  {Hex(row[..8])}  {Hex(row[8..])}  |{Letters(row)}|", $"{page.Length:x8}"),
        ["hexdump"] = page => Squeezed(page, (at, row) => $"{at:x7} {Groups(row, 2, isLittleEndian: true)}", $"{page.Length:x7}"),
        ["od"] = page => Squeezed(page, (at, row) => $"{Convert.ToString(at, 8).PadLeft(7, '0')} {Hex(row)}", "0000400"),
        ["xxd"] = page => Rows(page, 16, (at, row) => $"{at:x8}: {Groups(row, 2, isLittleEndian: false)}  {Letters(row)}"),
        ["xxd -p"] = page => Rows(page, 30, (_, row) => Convert.ToHexStringLower(row)),
        ["U-Boot md.b"] = page =>
            "=> md.b 82000000 100\n" + Rows(page, 16, (at, row) => $"{0x82000000 + at:x8}: {Hex(row)}    {Letters(row)}"),
        ["U-Boot md"] = page =>
            Rows(page, 16, (at, row) => $"{0x82000000 + at:x8}: {Groups(row, 4, isLittleEndian: true)}    {Letters(row)}"),
        ["U-Boot nand dump"] = page => "Page 00000000 dump:\n" + Rows(page, 16, (_, row) => $"\t{Hex(row[..8])}  {Hex(row[8..])}"),
        ["nanddump -p"] = page => Rows(page, 16, (at, row) => $"0x{at:x8}: {Hex(row)}"),
        ["programmer window"] = page => Rows(page, 16, (at, row) => $"{at:X2}> {Hex(row).ToUpperInvariant()}"),
        ["C array"] = page => "static const uint8_t page[256] = {\n"
            + Rows(page, 14, (at, row) =>
                $"  /* {at}, 0x{at:x} */ {string.Join(", ", row.Select(value => $"0x{value:x}"))}, // 12, 34") + "\n};",
        ["device tree patch"] = page => "+\tid = [00 e3];\n+\tonfi = [\n" + Rows(page, 8, (_, row) => $"+\t\t{Hex(row)}") + "\n+\t];",
        ["joined strings"] = page => "page = bytes.fromhex(\n" + Rows(page, 32, (_, row) => $"    \"{Convert.ToHexString(row)}\"") + ")",
        ["escapes"] = page => Rows(page, 16, (_, row) => $"\"{string.Concat(row.Select(value => $"\\x{value:x2}"))}\""),
        ["datasheet"] = page => Rows(page, 4, (at, row) => $"{at}-{at + 3} Field {string.Join(", ", row.Select(value => $"{value:X2}h"))}"),
        ["Verilog"] = page => Rows(page, 1, (at, row) => $"onfi_params_array[{at}] = 8'h{row[0]:X2}; // byte {at}"),
        ["colons"] = page => BitConverter.ToString(page).Replace('-', ':'),
    };

    public static TheoryData<string> ShapeNames => [.. Shapes.Keys];

    [Theory]
    [MemberData(nameof(ShapeNames))]
    public void EveryShape_GivesThePagesBytes(string shape)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            byte[] page = MakePage(seed);
            string text = Shapes[shape](page);
            Encoding encoding = seed == 2 ? Encoding.Unicode : new UTF8Encoding(encoderShouldEmitUTF8Identifier: seed == 1);
            File.WriteAllText(Folder.PathOf("page.txt"), seed % 2 == 0 ? text : text.ReplaceLineEndings("\r\n"), encoding);

            Assert.Equal(Convert.ToHexString(page), Run(0, "onfi ~/page.txt --json").Json.GetProperty("bytes").GetString());
        }
    }

    [Fact]
    public void ABinaryPage_IsFoundAfterADummyByteAndADamagedCopy()
    {
        byte[] page = MakePage(0);
        Save("page.bin", [0xFF, .. page[..80], 0x55, .. page[81..], .. page]);

        Assert.Matches(@"holds for copy 1[\s\S]*128 MiB: 1024 blocks of 64 pages of 2048\+64 bytes", Run(0, "onfi ~/page.bin").Output);
    }

    [Fact]
    public void APageThatCannotBeTrusted_IsSaidToBeSo()
    {
        byte[] page = MakePage(0);
        Folder.Write("no-crc.txt", Shapes["kernel"](page[..254]));
        Folder.Write("short.txt", Shapes["kernel"](page[..128]));
        Folder.Write("damaged.txt", Shapes["kernel"]([.. page[..81], 0x10, .. page[82..]]));
        Folder.Write("prose.txt", "ONFI is a standard.");

        Assert.Contains("ends before the page's CRC", Run(0, "onfi ~/no-crc.txt").Error);
        Assert.Contains("128 of its 256 bytes", Run(1, "onfi ~/short.txt").Error);
        Assert.Contains("CRC", Run(1, "onfi ~/damaged.txt").Error);
        Assert.Contains("holds no parameter page", Run(2, "onfi ~/prose.txt").Error);
    }

    [Fact]
    public void TheDefinitionOfAPage_BuildsADriverThatWorks()
    {
        Save("page.bin", MakePage(0));
        Folder.Write("made.nand.yaml", Run(0, "onfi ~/page.bin --yaml --id 7EF18095").Output);
        byte[] data = Save("data", RandomBytes(Page));

        Run(0, "write ~/data -P sim:~/chip --chip ~/made.nand.yaml --yes");
        Run(0, $"read -P sim:~/chip --chip ~/made.nand.yaml -l {Page} -o ~/back");

        AssertSame(data, Load("back"));
    }

    [SkippableFact]
    public void EveryCollectedPage_MakesAValidDefinitionOfItsGeometry()
    {
        string[] paths = [.. Directory.GetFiles(Needs.Shared("field/parameter-pages"), "*.hex").Where(path => !path.Contains(".ext."))];
        Assert.Equal(53, paths.Length);
        foreach (string path in paths)
        {
            string extended = path.Replace(".hex", ".ext.hex");
            Folder.Write("page.hex", File.ReadAllText(path) + (File.Exists(extended) ? File.ReadAllText(extended) : ""));
            byte[] page = Convert.FromHexString(string.Concat(File.ReadAllText(path).Where(char.IsAsciiHexDigit)));
            Folder.Write("made.nand.yaml", Run(0, "onfi ~/page.hex --yaml").Output);

            JsonElement sizes = Run(0, "show ~/made.nand.yaml --json").Json.GetProperty("geometry");

            Assert.Equal(BitConverter.ToInt32(page, 80), sizes.GetProperty("pageBytes").GetInt32());
            Assert.Equal(BitConverter.ToInt32(page, 96) * page[100], sizes.GetProperty("blocks").GetInt32());
        }
    }

    // Mostly zeros, as real pages are, with text that looks like hex and some random bytes for the vendor.
    private static byte[] MakePage(int seed)
    {
        byte[] page = new byte[256];
        "ONFI\x02\0\0\0\x03"u8.CopyTo(page);
        "AC 'E #1:   DE AD BE EF 00 11 22\x7E"u8.CopyTo(page.AsSpan(32));
        (page[81], page[84], page[92], page[97], page[100], page[101], page[102], page[110], page[112]) = (8, 64, 64, 4, 1, 0x22, 1, 4, 4);
        RandomBytes(8 * seed, seed).CopyTo(page, 166);
        BitConverter.GetBytes(ParameterPage.ComputeCrc(page.AsSpan(0, 254))).CopyTo(page, 254);
        return page;
    }

    private static string Rows(byte[] page, int width, Func<int, byte[], string> format) =>
        string.Join('\n', page.Chunk(width).Select((row, index) => format(index * width, row)));

    private static string Squeezed(byte[] page, Func<int, byte[], string> format, string end)
    {
        string text = Rows(page, 16, (at, row) => at > 0 && row.SequenceEqual(page.AsSpan(at - 16, 16)) ? "*" : format(at, row));
        Assert.Contains("*\n*", text);
        return $"{System.Text.RegularExpressions.Regex.Replace(text, @"(\n\*)+", "\n*")}\n{end}\n";
    }

    private static string Hex(byte[] bytes) => Groups(bytes, 1, isLittleEndian: false);

    private static string Groups(byte[] bytes, int size, bool isLittleEndian) =>
        string.Join(
            ' ', bytes.Chunk(size).Select(group => Convert.ToHexStringLower(isLittleEndian ? [.. Enumerable.Reverse(group)] : group)));

    private static string Letters(byte[] bytes) => string.Concat(bytes.Select(value => value is >= 32 and < 127 ? (char)value : '.'));
}
