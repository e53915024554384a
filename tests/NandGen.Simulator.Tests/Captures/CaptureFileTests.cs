using System.Globalization;
using System.Text.RegularExpressions;

namespace NandGen.Simulator.Tests.Captures;

public class CaptureFileTests
{
    private static readonly string Csv = Scope.Spi("tSHSL", 10).ToCsv(2);

    private static readonly string Vcd = Captured.Record(Spi, bus => ((ISpiNandBus)bus).Execute(new(0x13, 0x140, 3), default, default));

    private static readonly Dictionary<string, Func<string, string>> Savings = new()
    {
        ["CRLF and BOM"] = text => "\uFEFF" + text.Replace("\n", "\r\n"),
        ["CR, blank lines and no last line end"] = text => text.Replace("\n", "  \r\r").TrimEnd(),
        ["semicolons and decimal commas"] = text => "sep=;\n" + text.Replace(',', ';').Replace('.', ','),
        ["tabs"] = text => text.Replace(',', '\t'),
        ["quotes and decimal commas"] = text => Regex.Replace(text, "[^,\n]+", cell => $"\"{cell.Value.Replace('.', ',')}\""),
        ["spaces"] = text => text.Replace(",", ", "),
        ["a title, and empty rows and columns"] = text => "Capture 3,,,,\n,,,,\n" + text.Replace("\n", ",,\n") + ",,,,,,\n",
        ["a column of text"] = text => text.Replace("\n", ",note\n"),
        ["exponents"] = text =>
            Regex.Replace(text, @"0\.\d+", time => $"{double.Parse(time.Value, CultureInfo.InvariantCulture):0.#####E+00}"),
        ["nanoseconds"] = text => Regex.Replace(text.Replace("[s]", "(ns)"), @"0\.0*(\d+)", "$1"),
        ["a row of units"] = text =>
            Regex.Replace(text.Replace(" [s]", "").Replace("MISO\n", "MISO\n(us),V,V,V,V\n"), @"0\.000(\d{3})(\d{3})", "$1.$2"),
        ["a row with the time's unit alone"] = text =>
            Regex.Replace(text.Replace(" [s]", "").Replace("MISO\n", "MISO\nms,,,,\n"), @"0\.(\d{3})(\d{6})", "$1.$2"),
        ["truth values"] = text => Regex.Replace(text, "(?<=,)[01]", level => level.Value == "1" ? "TRUE" : "FALSE"),
        ["times of day"] = text => Regex.Replace(text, @"0(\.\d+)", "2026-12-25T16:00:07$1+01:00"),
        ["times of day with a space"] = text => Regex.Replace(text, @"0(\.\d+)", "2026-12-25 16:00:07$1"),
        ["times of day that pass midnight"] = text => Regex.Replace(text, @"0\.\d+", time => NearMidnight(time.Value)),
        ["other names"] = text => text.Replace("CS,SCK,MOSI,MISO", "/spi_cs,Clock,io0,SO"),
    };

    private static readonly CaptureOptions PackedSignals =
        new() { Signals = new Dictionary<string, string> { ["cs"] = "0", ["clk"] = "D1", ["mosi"] = "5", ["miso"] = "15" } };

    public static TheoryData<string> SavingNames => [.. Savings.Keys];

    [Theory]
    [MemberData(nameof(SavingNames))]
    public void Csv_ReadsTheSame_HoweverItIsSaved(string saving)
    {
        Captured original = Captured.Check(Spi, Csv);
        Assert.Equal(["CS# is high for 10 ns, but tSHSL is 20 ns."], original.Messages);
        Assert.Equal(original.Summary, Captured.Check(Spi, Savings[saving](Csv)).Summary);
    }

    [Theory]
    [InlineData("Hex", "X", "")]
    [InlineData("hex", "x4", "0x")]
    [InlineData("Dec", "D", "")]
    [InlineData("Bin", "B16", "0b ")]
    public void LevelsAsOneNumber_ReadLikeColumns(string radix, string format, string prefix)
    {
        string packed = Packed(radix, number => prefix + number.ToString(format, CultureInfo.InvariantCulture));
        string[] expected = Captured.Check(Spi, Csv).Summary;

        Assert.Equal(expected, Captured.Check(Spi, packed, PackedSignals).Summary);
        Assert.Equal(expected, Captured.Check(Spi, "\uFEFF" + packed.Replace("\n", "\r\n").Replace(", ", "\t"), PackedSignals).Summary);
    }

    [Theory]
    [InlineData("1G")]
    [InlineData("10000")]
    [InlineData("")]
    public void ANumberThatGivesNoLevels_IsRefusedAtItsLine(string number)
    {
        string packed = $"Time[s], Data[Hex]\n0.0, 1\n0.1, {number}\n";

        string message = Assert.Throws<TraceFormatException>(() => Captured.Check(Spi, packed, PackedSignals)).Message;

        Assert.Matches(@"\b3\b.*expected a number in base 16 of at most 16 bits", message);
    }

    [Fact]
    public void LevelsAsOneNumber_NeedTheirSignalsNamed() => Assert.Contains(
        "--signals cs=D0", Assert.Throws<TraceFormatException>(() => Captured.Check(Spi, Packed("Hex", number => $"{number:X}"))).Message);

    [Fact]
    public void Vcd_ReadsTheSame_HoweverItsLinesEnd()
    {
        Captured original = Captured.Check(Spi, Vcd);
        Assert.Equal(["StartRead block 5, page 0"], original.Listing);
        string[] texts = ["\uFEFF" + Vcd.Replace("\n", "\r\n"), Vcd.Replace('\n', '\r'), Vcd.Replace('\n', '\t'), Vcd.Replace(' ', '\n')];
        foreach (string text in texts)
        {
            Assert.Equal(original.Summary, Captured.Check(Spi, text).Summary);
        }
    }

    [Theory]
    [InlineData("nCS")]
    [InlineData("CS_N")]
    [InlineData("~cs")]
    [InlineData("CSb")]
    [InlineData("!CE")]
    [InlineData("FLASH_CS#")]
    public void EveryMarkOfActiveLow_IsKnown(string name) =>
        Assert.Equal(2, Captured.Check(Spi, Csv.Replace("CS,", $"{name},")).Report.Operations);

    [Fact]
    public void Signals_AreNamedOneByOne_OrAsARange()
    {
        string numbered = Csv.Replace("CS,SCK,MOSI,MISO", "Channel 0,Channel 1,Channel 2,Channel 3");
        var signals = new Dictionary<string, string> { ["CS"] = "0", ["sck"] = "channel 1", ["io"] = "Channel 2-3" };
        Assert.Equal(Captured.Check(Spi, Csv).Summary, Captured.Check(Spi, numbered, new() { Signals = signals }).Summary);

        Assert.Contains("--signals cs=Channel 0", Assert.Throws<TraceFormatException>(() => Captured.Check(Spi, numbered)).Message);
        signals["cle"] = "3";
        Assert.Contains("no pin 'cle'",
            Assert.Throws<ArgumentException>(() => Captured.Check(Spi, numbered, new() { Signals = signals })).Message);
    }

    [Fact]
    public void TimesBeforeTheTrigger_AreNegative() =>
        Assert.Equal(-500, Captured.Check(Spi, Scope.Spi().ToCsv(zero: 1500)).Operations[0].StartNanoseconds);

    [Theory]
    [InlineData("", "capture(1,1): this is no VCD")]
    [InlineData("PK\0\0", "this is no text")]
    [InlineData("CS,CLK,MOSI,MISO\n1,0,0,0\n", "--sample-rate")]
    [InlineData("0,1,0,0,0\n", "names the columns")]
    [InlineData("Time [s],CS,CLK,MOSI,MISO\n", "nothing was captured")]
    [InlineData("Time [s],CS,CLK,MOSI,MISO\nns,,,,\n0,1,0,0,0\n", "two different units")]
    [InlineData("Time,CLE,ALE,WE,RE,D0,D1,D2,D3,D4,D5,D6,D7\n0,0,0,1,1,0,0,0,0,0,0,0,0\n", "those of a parallel bus")]
    [InlineData("Time,CS,CLK,MOSI,MISO\n0,1,0,0,0\n1e-6,0,0,0,0\n", "holds no whole command")]
    [InlineData("Time,CS,CLK,MOSI,MISO\n0,1,0,0,0\n10,0,0,0,0\n", "'Time [ns]'")]
    [InlineData("Time,CS,CLK,MOSI,MISO\n0,1,0,0,0\n0,0,0,0,0\n", "capture(3,1): two rows have the same time")]
    [InlineData("Time,CS,CLK,MOSI,MISO\n0,1,0,0,0\n1e-6,3.3,0,0,0\n", "expected 0 or 1 for CS, but found '3.3'")]
    [InlineData("Time,CS,CLK,MOSI,MISO\n0,1,0,0,0\n1e-6,0,0\n", "has 3 columns")]
    [InlineData("Time,CS,nCS,CLK,MOSI,MISO\n0,1,1,0,0,0\n", "could be any of CS, nCS")]
    [InlineData("$timescale 1 ns $end $var wire 1 ! CS", "lacks its $end")]
    [InlineData("$var wire 1 ! CS $end $enddefinitions $end", "no $timescale")]
    [InlineData("$timescale 1 year $end", "expected a timescale")]
    public void BadCapture_IsRefusedWithItsCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<TraceFormatException>(() => Captured.Check(Spi, text)).Message);

    [Fact]
    public void FramesThatTheCaptureCuts_AreLeftOut_AndMentioned()
    {
        string[] rows = Csv.Split('\n');
        Captured late = Captured.Check(Spi, string.Join('\n', [rows[0], .. rows[6..]]));
        Captured early = Captured.Check(Spi, string.Join('\n', rows[..^6]));

        Assert.Equal(["ReadStatus 00"], late.Listing);
        Assert.Contains("begins with CS# low", Assert.Single(late.Report.Notes));
        Assert.Equal(["StartReset"], early.Listing);
        Assert.Contains("ends inside a frame", Assert.Single(early.Report.Notes));
    }

    [Fact]
    public void DamagedCapture_IsCheckedOrRefused_AndNeverCrashes()
    {
        var random = new Random(17);
        (string Part, string Text)[] captures = [(Spi, Csv), (Spi, Vcd), (Mx, Scope.Parallel().ToCsv()), (Mx16, Scope.Parallel().ToCsv())];
        int runs = int.Parse(Environment.GetEnvironmentVariable("NANDGEN_FUZZ_RUNS") ?? "120", CultureInfo.InvariantCulture);
        int refused = 0;
        for (int run = 0; run < runs; run++)
        {
            (string part, string text) = captures[run % captures.Length];
            char[] letters = text.ToCharArray();
            for (int count = random.Next(1, 30); count > 0; count--)
            {
                int place = random.Next(letters.Length);
                letters[place] = run % 3 == 0 && count < 3 ? "01,;\n#$ bx-e\"9"[random.Next(14)]
                    : letters[place] is '0' or '1' && place > 0 && letters[place - 1] is ',' or '\n' && letters[place + 1] != '.'
                        ? (char)(letters[place] ^ 1)
                    : letters[place];
            }

            Exception? failure = Record.Exception(() => Captured.Check(part, new string(letters)));
            Assert.True(failure is null or TraceFormatException, $"{failure}\n{new string(letters)}");
            refused += failure is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, runs / 2);
    }

    // Midnight comes 1.5 µs into the capture.
    private static string NearMidnight(string seconds)
    {
        decimal time = decimal.Parse(seconds, CultureInfo.InvariantCulture) - 0.0000015m;
        return time < 0
            ? string.Create(CultureInfo.InvariantCulture, $"2026-12-31T23:59:{60 + time:00.000000000}Z")
            : string.Create(CultureInfo.InvariantCulture, $"2027-01-01T00:00:{time:00.000000000}Z");
    }

    /// <summary>The capture as Saleae's Logic 1 exports it with one number a row, from channels 0, 1, 5 and 15.</summary>
    private static string Packed(string radix, Func<int, string> spell)
    {
        int[] channels = [0, 1, 5, 15];
        List<string> rows = [$"Time[s], Data[{radix}]"];
        foreach (string[] cells in Csv.TrimEnd().Split('\n').Skip(1).Select(row => row.Split(',')))
        {
            int number = channels.Where((_, index) => cells[index + 1] == "1").Sum(channel => 1 << channel);
            rows.Add($"{cells[0]}, {spell(number)}");
        }

        return string.Join('\n', rows) + "\n";
    }
}
