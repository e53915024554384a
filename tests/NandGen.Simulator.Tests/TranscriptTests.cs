using System.Globalization;
using static NandGen.Simulator.Tests.Cycles;

namespace NandGen.Simulator.Tests;

/// <summary>The reference transcripts of the five datasheets, sent as raw cycles with exactly the delays that they list.</summary>
public sealed class TranscriptTests
{
    /// <summary>The part that each of the reference's blocks is written for, in order.</summary>
    private static readonly string[] PartOfBlock = [Dos, "FMND4G16U3F", Fsn, Fm29, Mx, Mx16, Spi];

    private static readonly string[] PartOfDelayColumn = ["FMND4G08S3F", Dos, Fsn, Fm29, "FM29LF08I3", Mx];

    [SkippableFact]
    public void EveryLine_IsAccepted()
    {
        string[] blocks = [.. Reference().Split("```").Where((_, index) => index % 2 == 1).Skip(1)];
        Assert.Equal(PartOfBlock.Length, blocks.Length);
        int lines = 0;
        foreach ((string part, string block) in PartOfBlock.Zip(blocks))
        {
            string comment = "";
            foreach (string line in block.Split('\n', StringSplitOptions.RemoveEmptyEntries))
            {
                if (line[0] == '#')
                {
                    comment = line;
                    continue;
                }

                Exception? error = Record.Exception(() => Send(part, comment, line));
                Assert.True(error is null, $"{part} {comment}: {error?.Message}");
                lines++;
            }
        }

        Assert.InRange(lines, 150, 200);
    }

    [SkippableTheory]
    [InlineData("tWB")]
    [InlineData("tWHR")]
    [InlineData("tADL")]
    [InlineData("tRR")]
    [InlineData("tCCS")]
    [InlineData("tRHW")]
    [InlineData("tWW")]
    public void TheListedDelays_AreExactlyEnough(string shortened)
    {
        foreach (string part in PartOfDelayColumn)
        {
            AssertExactlyEnough(part, shortened, name => ListedDelay(part, name));
        }
    }

    [Theory]
    [MemberData(nameof(ParallelParts))]
    public void TheDefinitionsDelays_AreExactlyEnough(string part)
    {
        foreach (string shortened in new[] { "tWB", "tWHR", "tADL", "tRR", "tCCS", "tRHW", "tWW" })
        {
            AssertExactlyEnough(part, shortened, name => RawHost.DelayOf(InfoOf(part), name));
        }
    }

    public static TheoryData<string> ParallelParts() => [.. PartOfDelayColumn];

    [SkippableTheory]
    [InlineData(Fsn)]
    [InlineData(Fm29)]
    [InlineData("FM29LF08I3")]
    [InlineData(Mx)]
    [InlineData(Mx16)]
    public void TheParameterPage_IsTheDatasheets(string part)
    {
        string printed = string.Concat(File.ReadAllText(Needs.Shared($"chips/parameter-pages/{part}.hex")).Where(char.IsAsciiHexDigit));

        Assert.Equal(printed + printed + printed, Convert.ToHexString(new RawHost(part).Run("C EC | A 00 | wait | R 768").LastRead));
    }

    [Theory]
    [InlineData(Fsn, "F8AA")]
    [InlineData(Fm29, "1384")]
    [InlineData("FM29LF08I3", "3D7C")]
    public void TheParameterPage_HasItsPrintedCrc(string part, string crc) =>
        Assert.Equal(crc, Convert.ToHexString(new RawHost(part).Run("C EC | A 00 | wait | R 256").LastRead[254..]));

    private static string Reference() => File.ReadAllText(Needs.Shared("chips/transcripts.md"));

    private static void AssertExactlyEnough(string part, string shortened, Func<string, int> delay)
    {
        string address = part == Fsn ? "A 00 00 40 01" : B5P0;
        string script = $"wp low | wp high | C 80 | {address} | W 4 | C 85 | A 08 00 | W 4 | {Finish}"
            + $" | C 00 | {address} | C 30 | wait | R 4 | C 05 | A 08 00 | C E0 | R 4 = 00 01 02 03";
        new RawHost(InfoOf(part), delay: delay).Run(script);

        // Where tCCS is no longer than the delays that it overlaps, they hide it.
        var hurried = new RawHost(InfoOf(part), delay: name => delay(name) - (name == shortened ? 1 : 0));
        if (shortened != "tCCS" || delay("tCCS") > Math.Min(delay("tWHR"), delay("tADL")))
        {
            var violation = Assert.Throws<NandRuleViolationException>(() => hurried.Run(script));
            Assert.Equal("bus-delays", violation.Rule);
            Assert.Contains(shortened, violation.Breach.Message, StringComparison.Ordinal);
        }
    }

    private static int ListedDelay(string part, string name)
    {
        if (name is "tSHSL" or "tFEAT")
        {
            return name == "tSHSL" ? 20 : 1000;
        }

        string row = Reference().Split('\n').Single(line => line.StartsWith($"| {name} ", StringComparison.Ordinal));
        string sibling = part switch { "FMND4G16U3F" => Dos, Mx16 => Mx, _ => part };
        string cell = row.Split('|', StringSplitOptions.TrimEntries)[3 + Array.IndexOf(PartOfDelayColumn, sibling)];
        return cell == "not given" ? 500 : int.Parse(cell, CultureInfo.InvariantCulture);
    }

    private static void Send(string part, string comment, string line)
    {
        bool isRefused = comment.Contains("is refused", StringComparison.Ordinal);
        var options = new SimulatorOptions { IsProtectionPinHigh = isRefused || comment.Contains("protect", StringComparison.Ordinal) };
        var host = new RawHost(InfoOf(part), options, name => ListedDelay(part, name));
        host.Run(part == Spi ? $"{Unlock} | {Quad}" : part == Fsn && isRefused ? "C EF | A A0 | W 4 = 08 00 00 00 | wait" : "");

        host.Run(line.Replace($"{Status} | C 00 |", "poll | C 00 |", StringComparison.Ordinal));

        if (line.EndsWith($"wait | {Status}", StringComparison.Ordinal))
        {
            Assert.Equal(part == Fsn ? 0xC0 : 0xE0, host.LastRead[0]);
        }
        else if (part == Spi && line.EndsWith("poll", StringComparison.Ordinal))
        {
            Assert.Equal(0, host.LastRead[0]);
        }
    }
}
