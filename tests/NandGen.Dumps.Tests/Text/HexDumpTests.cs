using System.Text;

namespace NandGen.Dumps.Tests;

public sealed class HexDumpTests
{
    private const int Page = 512;
    private const int Spare = 16;
    private const int RawPage = Page + Spare;

    private static readonly Dictionary<string, Func<byte[], IEnumerable<string>>> PagedForms = new()
    {
        ["nand dump"] = raw => Pages(raw, (address, data, spare) =>
        [
            $"=> nand dump {address:x}", $"Page {address:x8} dump:", .. Rows(data, 16, (_, row) => $"\t{Halves(row)}"),
            "OOB:", .. Rows(spare, 8, (_, row) => $"\t{Hex(row)}"),
        ]),
        ["nand dump with letters"] = raw => Pages(raw, (address, data, spare) =>
        [
            "", $"Page at offset {address:x8} dump:", .. Rows(data, 16, (at, row) => $"{address + at:x8}: {Hex(row)}  {Letters(row)}"),
            "", "OOB:", .. Rows(spare, 16, (at, row) => $"{at:x8}: {Hex(row)}  {Letters(row)}"),
        ]),
        ["mtd dump"] = raw => Pages(raw, (address, data, spare) =>
        [
            "", $"Dump {Page} data bytes from 0x{address:x8}:", .. Rows(data, 16, (at, row) => $"0x{address + at:x8}:\t{Halves(row)} "),
            $"Dump {Spare} OOB bytes from page at 0x{address:x8}:", .. Rows(spare, 16, (at, row) => $"0x{at:x8}:\t{Halves(row)} "),
        ]).Prepend("Reading 2048 byte(s) (4 page(s)) at offset 0x00000600 [raw] [oob]"),
        ["nanddump -c"] = raw => Pages(raw, (address, data, spare) =>
        [
            .. Rows(data, 16, (at, row) => $"0x{address + at:x8}: {Hex(row)}  |{Letters(row)}|"),
            .. Rows(spare, 16, (_, row) => $"  OOB Data: {Hex(row)}  |{Letters(row)}|"),
        ]).Prepend("Dumping data starting at 0x00000600 and ending at 0x00000e00..."),
    };

    private static readonly string[] Stamps =
    [
        "", "[2025-06-18 12:34:56.789] ", "[Wed Jun 18 12:34:56.789 2025] ", "[12:34:56:789]", "[   12.345678] ", "12:34:56.789 -> ",
        "Jun 18 12:34:56 ", "2025-06-18T12:34:56.789+02:00 ", "1750250096.123456 ", "12:34:56 ", "18/06/2025 12:34:56: ",
        "\e[33m[12:34:56.789]\e[0m ",
    ];

    public static TheoryData<string> PagedFormNames => [.. PagedForms.Keys];

    [Theory]
    [MemberData(nameof(PagedFormNames))]
    public void AConsolesPages_AreReadUnderAnyTimestampsAndLineEnds(string form)
    {
        string[] ends = ["\n", "\r\n", "\r", "\r\r\n"];
        for (int index = 0; index < Stamps.Length; index++)
        {
            byte[] raw = Sample(4 * RawPage, index);
            string end = ends[index % ends.Length];
            string text = string.Concat(PagedForms[form](raw).Append("=> ").Select(line => Stamps[index] + line + end));

            (HexDump dump, byte[] bytes) = Read(text, index % 3 == 0 ? Encoding.Unicode : Encoding.UTF8);

            Assert.Equal(raw, bytes);
            Assert.Equal((Page, Spare, 3), (dump.PageBytes, dump.SpareBytes, dump.FirstPage));
            Assert.Empty(dump.Gaps);
        }
    }

    [SkippableTheory]
    [InlineData("xxd")]
    [InlineData("xxd", "-a")]
    [InlineData("xxd", "-g1")]
    [InlineData("xxd", "-g4", "-c32", "-u")]
    [InlineData("xxd", "-e")]
    [InlineData("xxd", "-p")]
    [InlineData("xxd", "-d")]
    [InlineData("xxd", "-g8")]
    [InlineData("od", "-Ad", "-tx1")]
    [InlineData("od", "-tx8")]
    [InlineData("hexdump")]
    [InlineData("hexdump", "-C")]
    [InlineData("hexdump", "-x")]
    [InlineData("od", "-tx1")]
    [InlineData("od", "-Ax", "-tx1z")]
    [InlineData("od", "-tx4")]
    public void TheTextOfARealProgram_GivesTheFileBack(string program, params string[] options)
    {
        string path = Needs.Program(program);
        using var folder = new TemporaryFolder();
        int[] lengths = options is ["-e"] ? [8 * RawPage] : [8 * RawPage, (8 * RawPage) + 1, (8 * RawPage) + 7];
        foreach (int length in lengths)
        {
            byte[] file = Sample(length, length);
            File.WriteAllBytes(folder.PathOf("raw"), file);
            string text = ProcessResult.Run(path, [.. options, folder.PathOf("raw")]).Output;
            foreach (string stamp in Stamps.Take(2))
            {
                (HexDump dump, byte[] bytes) = Read(string.Concat(text.Split('\n').Select(line => $"{stamp}{line}\n")));

                Assert.Equal(file, bytes);
                Assert.Null(dump.PageBytes);
                Assert.Empty(dump.Gaps);
            }
        }
    }

    [Theory]
    [MemberData(nameof(PagedFormNames))]
    [InlineData("xxd")]
    [InlineData("hexdump -C")]
    public void AnyLostOrDamagedLine_IsNoticed(string form)
    {
        byte[] raw = Sample(3 * RawPage, seed: 1);
        string[] lines = [.. Print(form, raw)];
        var random = new Random(1);

        // A text that lacks its very end cannot show that there was more.
        foreach (int index in Sweep.Share(Enumerable.Range(0, lines.Length - 1), quick: 16))
        {
            int place = random.Next(lines[index].Length / 2);
            string[][] damages = [[], [lines[index], lines[index]], [lines[index].Length > 0 ? lines[index].Remove(place, 1) : ""]];
            foreach (string[] damage in damages)
            {
                try
                {
                    (HexDump dump, byte[] bytes) = Read(string.Join('\n', [.. lines[..index], .. damage, .. lines[(index + 1)..]]));
                    Assert.True(dump.Gaps.Count > 0 || raw.SequenceEqual(bytes), $"Line {index + 1} as '{string.Join('|', damage)}'");
                }
                catch (InvalidDataException refusal)
                {
                    Assert.Matches(@"^log\(\d+\): ", refusal.Message);
                }
            }
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void APageThatLacksASpareLine_IsTheOneThatIsBlamed(int page)
    {
        const int LinesPerPage = 37;
        List<string> lines = [.. PagedForms["nand dump"](Sample(3 * RawPage, seed: 2))];
        lines.RemoveAt(((page + 1) * LinesPerPage) - 1);

        Assert.StartsWith($"log({(page * LinesPerPage) + 2}): the page here has 512+8 bytes, not 512+16", Refusal(lines));
    }

    [Theory]
    [InlineData("nand dump", 15)]
    [InlineData("nand dump", 40)]
    [InlineData("mtd dump", 15)]
    [InlineData("mtd dump", 50)]
    [InlineData("xxd", 12)]
    [InlineData("xxd", 45)]
    public void AGarbledRow_IsTheLineThatIsBlamed(string form, int column)
    {
        List<string> lines = [.. Print(form, Sample(3 * RawPage, seed: 3))];
        lines[9] = lines[9].Remove(column, 2).Insert(column, "?!");

        Assert.StartsWith("log(10): ", Refusal(lines));
    }

    [Theory]
    [MemberData(nameof(PagedFormNames))]
    public void ANulBesideARowOrAHeading_IsPassedOver(string form)
    {
        byte[] raw = Sample(3 * RawPage, seed: 3);
        List<string> lines = [.. PagedForms[form](raw)];
        lines[9] += '\0';
        lines[12] = '\0' + lines[12];
        int spare = lines.FindIndex(line => line.Contains("OOB", StringComparison.Ordinal));
        lines[spare] = '\0' + lines[spare];

        (HexDump dump, byte[] bytes) = Read(string.Join('\n', lines));

        Assert.Equal(raw, bytes);
        Assert.Empty(dump.Gaps);
    }

    [Theory]
    [MemberData(nameof(PagedFormNames))]
    public void PagesFromAWebPage_WhoseBlanksDoNotBreak_AreRead(string form)
    {
        byte[] raw = Sample(3 * RawPage, seed: 3);
        IEnumerable<string> lines = PagedForms[form](raw).Select(line => $"Jun 18 12:34:56 {line}".Replace(' ', '\u00A0'));

        (HexDump dump, byte[] bytes) = Read(string.Join('\n', lines), Encoding.UTF8);

        Assert.Equal(raw, bytes);
        Assert.Equal((Page, Spare, 3), (dump.PageBytes, dump.SpareBytes, dump.FirstPage));
        Assert.Empty(dump.Gaps);
    }

    [Fact]
    public void AStarAmongRowsWithoutOffsets_IsRefused()
    {
        List<string> lines = [.. Rows(Sample(RawPage, seed: 3), 16, (_, row) => $" {Hex(row)}")];
        lines.Insert(9, "*");

        Assert.StartsWith("log(10): the rows have no offsets", Refusal(lines));
    }

    [Fact]
    public void PagesThatAreMissingOrCutShort_AreGaps()
    {
        byte[] raw = Sample(4 * RawPage, seed: 4);
        string[] lines = [.. PagedForms["nand dump"](raw)];

        (HexDump dump, byte[] bytes) = Read(string.Join('\n', [.. lines[..37], .. lines[74..^5]]));

        Assert.Equal([.. raw[..RawPage], .. Enumerable.Repeat((byte)0xFF, RawPage), .. raw[(2 * RawPage)..(3 * RawPage)]], bytes);
        Assert.Equal(
            [
                "The text lacks 1 page before line 39, for which the data has FFh.",
                "The text ends within the page that begins on line 76, which is left out.",
            ],
            dump.Gaps);
    }

    [Fact]
    public void APageWithoutItsSpare_IsWholeOnlyIfItsCommandCanLeaveTheSpareOut()
    {
        byte[] raw = Sample(RawPage, seed: 9);

        (HexDump dump, byte[] bytes) = Read(string.Join('\n', PagedForms["mtd dump"](raw).Skip(1).SkipLast(2)));

        Assert.Equal(raw[..Page], bytes);
        Assert.Equal(0, dump.SpareBytes);
        Assert.StartsWith("log(2): the page here has 512+0 bytes", Refusal(PagedForms["nand dump"](raw).SkipLast(3)));
    }

    [Fact]
    public void ARepeatWithoutAnEnd_IsAGap_AndOneWithoutALimitIsRefused()
    {
        string[] lines = [$"00000000  {Halves(new byte[16])}  |................|", "*"];

        Assert.Contains("ends in a *", Assert.Single(Read(string.Join('\n', lines)).Dump.Gaps));
        Assert.Equal(new byte[0x4200], Read(string.Join('\n', [.. lines, "00004200"])).Bytes);
        Assert.StartsWith("log(3): the * before this offset", Refusal([.. lines, "fffffffffff0"]));
    }

    [Fact]
    public void ASpareThatUBootReadThroughItsEcc_IsRefused()
    {
        IEnumerable<string> lines = PagedForms["mtd dump"](Sample(RawPage, seed: 5)).Select(line => line.Replace(" [raw]", ""));

        Assert.Matches(@"log\(1\): .* 'mtd dump.raw.oob'", Refusal(lines));
    }

    [Fact]
    public void AnEndlessLine_IsRefusedLongBeforeItsEnd()
    {
        string[] lines = [.. PagedForms["nand dump"](Sample(RawPage, seed: 6)), new string('f', 4 << 20)];
        using var text = new MemoryStream(Encoding.ASCII.GetBytes(string.Join('\n', lines)));

        var refusal = Assert.Throws<InvalidDataException>(() => HexDump.Convert(text, Stream.Null, "log"));

        Assert.StartsWith("log(38): the line is longer than 65536 characters", refusal.Message);
        Assert.InRange(text.Position, 0, 1 << 18);
    }

    [Fact]
    public void ARawDumpOfAFileOfHexText_IsNoText()
    {
        byte[] text = Encoding.ASCII.GetBytes(string.Join('\n', Print("xxd", Sample(8192, seed: 7))));
        byte[] raw = [.. text.Chunk(2048).SelectMany(page => page.Concat(Enumerable.Repeat((byte)0xFF, 64)))];

        Assert.False(HexDump.IsText(new MemoryStream(raw)));
        Assert.False(HexDump.IsText(new MemoryStream("A dump of 20 or 30 pages, of 64 each.\n"u8.ToArray())));
    }

    [Fact]
    public void TheStreamThatPrintsPages_GivesNanddumpsTextThroughAnyWrite()
    {
        byte[] raw = Sample(2 * RawPage, seed: 8);
        using var text = new MemoryStream();
        using var printer = new HexDumpStream(text, 3 * Page, Page, Spare, showsLetters: true);

        printer.Write(raw, 0, 48);
        printer.Write(raw.AsSpan(48, RawPage));
        new MemoryStream(raw[(48 + RawPage)..]).CopyTo(printer);

        Assert.Equal(PagedForms["nanddump -c"](raw).Skip(1).Append(""), Encoding.ASCII.GetString(text.ToArray()).Split('\n'));
    }

    private static (HexDump Dump, byte[] Bytes) Read(string text, Encoding? encoding = null)
    {
        encoding ??= Encoding.ASCII;
        using var file = new MemoryStream([.. encoding.GetPreamble(), .. encoding.GetBytes(text)]);
        using var output = new MemoryStream();
        Assert.True(HexDump.IsText(file));
        return (HexDump.Convert(file, output, "log"), output.ToArray());
    }

    private static string Refusal(IEnumerable<string> lines) =>
        Assert.Throws<InvalidDataException>(() => Read(string.Join('\n', lines))).Message;

    // Random bytes, letters that look like hex, and stretches that a * stands for.
    private static byte[] Sample(int length, int seed)
    {
        byte[] bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        "ab cd ef 12 3456beef cafe 0a 1b 00000010: ff fe *"u8.CopyTo(bytes.AsSpan(64));
        bytes.AsSpan(160, 96).Clear();
        bytes.AsSpan(320, 96).Fill(0xFF);
        return bytes;
    }

    private static IEnumerable<string> Print(string form, byte[] raw) => form switch
    {
        "xxd" => Rows(raw, 16, (at, row) => $"{at:x8}: {string.Join(' ', row.Chunk(2).Select(Convert.ToHexStringLower))}  {Letters(row)}"),
        "hexdump -C" => Rows(raw, 16, (at, row) => $"{at:x8}  {Halves(row)}  |{Letters(row)}|").Append($"{raw.Length:x8}"),
        _ => PagedForms[form](raw),
    };

    private static IEnumerable<string> Pages(byte[] raw, Func<int, byte[], byte[], string[]> print) =>
        raw.Chunk(RawPage).SelectMany((page, index) => print((3 + index) * Page, page[..Page], page[Page..]));

    private static IEnumerable<string> Rows(byte[] bytes, int width, Func<int, byte[], string> print) =>
        bytes.Chunk(width).Select((row, index) => print(index * width, row));

    private static string Hex(byte[] bytes) => string.Join(' ', bytes.Select(value => $"{value:x2}"));

    private static string Halves(byte[] row) => $"{Hex(row[..8])}  {Hex(row[8..])}";

    private static string Letters(byte[] bytes) => string.Concat(bytes.Select(value => value is >= 32 and < 127 ? (char)value : '.'));
}
