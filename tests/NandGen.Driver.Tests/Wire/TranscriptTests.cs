using System.Text.RegularExpressions;

namespace NandGen.Driver.Tests;

public sealed partial class TranscriptTests
{
    private static readonly Dictionary<string, string> FamilyOfHeading = new()
    {
        ["## Dosilicon"] = PartFacts.Dosilicon,
        ["## FORESEE"] = PartFacts.Foresee,
        ["## Fudan FM29"] = PartFacts.Fudan,
        ["## Macronix"] = PartFacts.Macronix,
        ["## Fudan FM25"] = PartFacts.Spi,
    };

    [Theory]
    [MemberData(nameof(PartFacts.Names), MemberType = typeof(PartFacts))]
    public void TheDriverSendsTheDatasheetsCycles(string part) =>
        Assert.All(TranscriptsOf(PartFacts.Of(part)), transcript => transcript.AssertOn(part));

    [Fact]
    public void TheSpiCacheCanBeReadStraightAfterPowerUp()
    {
        var bus = new Probe(new SpiNandSimulator(FM25G02BI3.Info));
        bus.Delay(1_000_000);

        new FM25G02BI3(bus).ReadFromCache(0, new byte[2176], FM25G02BI3.ReadFromCacheForm.Plain);

        Assert.Equal(["03 a:0000 d:8 r:2176"], bus.Cycles);
    }

    [SkippableFact]
    public void EveryReferenceTranscriptIsAmongThem()
    {
        var lines = new List<(string Family, string Line)>();
        (string? family, bool isCode) = (null, false);
        foreach (string line in File.ReadLines(Needs.Shared("chips/transcripts.md")))
        {
            family = FamilyOfHeading.FirstOrDefault(heading => line.StartsWith(heading.Key, StringComparison.Ordinal)).Value ?? family;
            isCode ^= line == "```";
            if (family is not null && isCode && line != "```" && line[0] != '#')
            {
                lines.Add((family, line));
            }
        }

        Assert.True(lines.Count > 140, $"Only {lines.Count} lines were found.");
        Assert.All(lines.Where(found => !ReadWithoutSetup().IsMatch(found.Line)), found => Assert.Contains(
            found.Line,
            PartFacts.All.Where(part => part.Family == found.Family).SelectMany(TranscriptsOf).Select(transcript => transcript.Expected)));
    }

    private static IEnumerable<Transcript> TranscriptsOf(PartFacts part) =>
        part.Family == PartFacts.Spi ? SpiTranscripts.All : new ParallelTranscripts(part).All;

    // A driver cannot know that the chip has just been powered up, so it never leaves 00h out.
    [GeneratedRegex("^A 00 00 00 00")]
    private static partial Regex ReadWithoutSetup();
}
