using System.Text;

namespace NandGen.Tool.Tests;

public sealed class CaptureTests : CommandTest
{
    [Theory]
    [InlineData(Spi, "ProgramLoad ")]
    [InlineData(Parallel, "WriteData ")]
    [InlineData("MX30UF2G16AB", "WriteData ")]
    public void WaveformOfAWrite_IsListedAndPassesTheCheck(string part, string load)
    {
        Save("data.bin", [0xCA, 0xFE, .. RandomBytes(Page - 2)]);
        Run(0, $"write ~/data.bin -P sim:~/chip.bin -c {part} --yes --trace ~/bus.VCD");

        (string listing, string warnings) = Run(0, $"check ~/bus.VCD -c {part} --begins power-up");

        Assert.DoesNotContain("captured ID", warnings);
        Assert.Matches($@"(?m)^ +\d+\.\d{{3}} +\d+\.\d{{3}}  {load}.* bytes: CA FE ", listing);
        Assert.Matches(@"0 errors and \d+ warnings? for \w+, in \d+ operations\. The times are exact\.", listing);
        Assert.DoesNotContain(load, Run(0, $"check ~/bus.VCD -c {part} --quiet").Output);
    }

    [Fact]
    public void CaptureOfAChipInUse_IsHintedAt_AndPassesWithBeginsRunning()
    {
        // A four-lane read of one byte, with channels that have only numbers, saved as UTF-16.
        string bits = $"{0x6B000000:B32}00";
        string[] rows = ["D0;D1;D2;D3", "1;0;0;0", .. bits.SelectMany(bit => new[] { $"0;0;{bit};0", $"0;1;{bit};0" }), "1;1;0;0"];
        File.WriteAllLines(Folder.PathOf("bus.csv"), rows, Encoding.Unicode);
        const string Check = $"check ~/bus.csv -c {Spi} --signals cs=D0,clk=D1 --signals mosi=D2,miso=D3 --sample-rate 2MS/s";

        Outcome fresh = Run(1, $"{Check} --json");
        Assert.Contains("--begins running", fresh.Error);
        Assert.Contains(fresh.Json.GetProperty("findings").EnumerateArray(), finding =>
            finding.GetProperty("rule").GetString() == "quad-needs-qe" && finding.GetProperty("nanoseconds").GetDouble() == 500);
        Assert.Equal("ReadFromCache", fresh.Json.GetProperty("operations")[0].GetProperty("name").GetString());
        Assert.Contains("known to 500 ns", Run(0, $"{Check} --begins running").Output);
    }

    [Theory]
    [InlineData("", "--signals cs=D0")]
    [InlineData("--signals cs", "'cs' does not fit")]
    [InlineData("--signals cs=D9", "no signal 'D9'. It has D0, D1, D2, D3")]
    [InlineData("--signals cs=D0,clk=D0", "named for two pins")]
    [InlineData("--signals cs=D0,clk=D1,mosi=D2,miso=D3", "no whole command")]
    public void CaptureThatShowsNothing_NeverPasses(string options, string expected)
    {
        Folder.Write("bus.csv", "Time [s],D0,D1,D2,D3\n0,1,0,0,0\n");
        Assert.Contains(expected, Run(2, $"check ~/bus.csv -c {Spi} {options}").Error);
    }

    [Theory]
    [InlineData("W25N01GV", 0, "warning: The host trusts that BufferMode is 1")]
    [InlineData("W25N01GV --strict", 1, "error: The cache is read before BufferMode is 1")]
    [InlineData("W25N01GVZEIT", 1, "error: The cache is read before BufferMode is 1")]
    [InlineData("W25N01GV --order-code it", 1, "error: The cache is read before BufferMode is 1")]
    [InlineData("W25N01GVZEIG", 0, "0 errors and 0 warnings")]
    [InlineData("W25N01GV --order-code XY", 2, "'XY' is no order code of W25N01GV")]
    public void AGuess_ConvictsOnlyIfAskedTo_AndAnOrderCodeSettlesIt(string chip, int exitCode, string expected)
    {
        Folder.Write("bus.trace", "nandgen-trace 1 spi untimed\n13 a:000080\n0F a:C0 r:1=00\n0B a:0010 d:8 r:16\n");

        Outcome outcome = Run(exitCode, $"check ~/bus.trace -c {chip}");

        Assert.Contains(expected, outcome.Output + outcome.Error);
    }

    [Fact]
    public void AChipThatWasRunning_IsNotSaidToBeInQuadMode()
    {
        Folder.Write("bus.trace", "nandgen-trace 1 spi untimed\nwp low\n");

        Assert.Contains("0 errors and 0 warnings", Run(0, $"check ~/bus.trace -c {Spi} --begins running").Output);
    }

    [Fact]
    public void AnAssumedTime_OnlyWarnsInACapture()
    {
        // Two write enables, with CS# high for 20 ns between them.
        string[] frame = [.. "00000110".SelectMany(bit => new[] { $"0,0,{bit},1", $"0,1,{bit},1" }), "0,0,0,1", "1,0,0,1"];
        File.WriteAllLines(Folder.PathOf("bus.csv"), ["CS,CLK,MOSI,MISO", "1,0,0,1", .. frame, .. frame, "1,0,0,1"]);
        const string Check = "check ~/bus.csv -c W25N01GV --sample-rate 50MHz";

        Assert.Contains("but tSHSL is 100 ns. The fact 'tSHSL' is only assumed.", Run(0, Check).Output);
        Assert.Contains("but tSHSL is 100 ns. [bus-delays", Run(1, $"{Check} --strict").Output);
    }

    [Fact]
    public void TheFactsThatCannotConvict_AreShownWithThePart()
    {
        Assert.Matches("planes +disputed +Linux gives two planes", Run(0, "show W25N04KV").Output);
        Assert.DoesNotContain("Fact in doubt", Run(0, $"show {Spi}").Output);
    }

    [Fact]
    public void ACaptureOfAnotherPart_IsNamedAsSuch()
    {
        Run(0, "erase --blocks 5 -P sim:~/chip.bin -c W25N01GV --yes --trace ~/bus.vcd");

        Assert.Contains("The captured ID is EF AA 21", Run(0, "check ~/bus.vcd -c W25N02KV").Error);
        Assert.DoesNotContain("captured ID", Run(0, "check ~/bus.vcd -c W25N01GV").Error);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void ACaptureWhoseMisoIsStuck_NeverPasses_AndItsWarningIsCounted(int level)
    {
        // A reset, a long wait, and Read ID with its dummy byte and three more.
        IEnumerable<string> Frame(string bits) =>
            [.. bits.SelectMany(bit => new[] { $"0,0,{bit},{level}", $"0,1,{bit},{level}" }), .. Enumerable.Repeat($"1,0,0,{level}", 900)];
        File.WriteAllLines(
            Folder.PathOf("bus.csv"), ["CS,CLK,MOSI,MISO", .. Frame(""), .. Frame("11111111"), .. Frame($"{0x9F00000000:B40}")]);

        Outcome outcome = Run(1, "check ~/bus.csv -c W25N01GV --sample-rate 10kHz");

        Assert.Contains("the chip does not answer, or the probe on its output has no contact", outcome.Error);
        Assert.Matches($"0 errors and {(outcome.Error + outcome.Output).Split("warning: ").Length - 1} warnings? for", outcome.Output);
    }
}
