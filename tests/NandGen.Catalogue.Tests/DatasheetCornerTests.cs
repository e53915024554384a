namespace NandGen.Catalogue.Tests;

/// <summary>What the datasheets give only in a table's last rows or a figure's note.</summary>
public sealed class DatasheetCornerTests
{
    private const string ReadFourCopies = "C EC | A 00 | wait | R 1024";

    // Dosilicon's Table 8. By Tables 3 and 4 the second die begins at the second bit of the fifth address cycle.
    [Theory]
    [InlineData("FMND8G08U3F", "E5 D3 C1 A6 66", 8)]
    [InlineData("FMND8G16U3F", "E5 C3 C1 E6 66", 16)]
    [InlineData("FMND8G08S3F", "E5 A3 C1 26 66", 8)]
    [InlineData("FMND8G16S3F", "E5 B3 C1 66 66", 16)]
    public void DosiliconsTwoDieParts_AreIdentified_AndReachTheirSecondDie(string name, string id, int width)
    {
        ChipInfo info = NandCatalogue.BuiltIn.Find(name);
        using var trace = new StringWriter();
        using (var bus = new RecordingParallelBus(new ParallelNandSimulator(info), trace))
        {
            INandChip chip = NandCatalogue.BuiltIn.Identify(bus);
            Assert.Equal(name, chip.Info.Name);
            chip.Initialize();
            chip.EraseBlock(2048);
        }

        Assert.Equal(Convert.FromHexString(id.Replace(" ", "")), info.Id.ToArray());
        Assert.Equal((4096, 256, 4096, 2, width), (info.PageBytes, info.SpareBytes, info.Blocks, info.Dies, info.BusWidth));
        Assert.Matches(@"C 60\s[\s\S]{0,30}A 00 00 02\s", trace.ToString());
    }

    [Theory]
    [InlineData("MX30UF2G18AB", null)]
    [InlineData("FSNS8A001G", null)]
    [InlineData("FMND4G08U3F", null)]
    [InlineData("FM29F08I3", "info-read-length")]
    public void AFourthCopyOfTheParameterPage_MayBeRead_WhereTheDatasheetListsOne(string part, string? rule) =>
        Assert.Equal(rule, Replay(part, ReadFourCopies).SingleOrDefault());

    [Fact]
    public void ReadingPastTheCopies_IsFoundInAReplay_ThoughTheDatasheetPrintsNoPage() =>
        Assert.Equal(["info-read-length"], Replay("FMND4G08U3F", "C EC | A 00 | wait | R 4097"));

    [Theory]
    [InlineData("MX30UF2G18AB", "A 00 00 05 00 00", null)]
    [InlineData("FSNS8A001G", "A 00 00 05 00", "otp-lock-sequence")]
    public void TheOtpLock_MayNameAnyRow_WhereTheDatasheetSaysSo(string part, string address, string? rule)
    {
        string steps = $"C EF | A 90 | W 4 = 03000000 | wait | C 80 | {address} | C 10 | wait | C 70 | R 1";

        Assert.Equal(rule, Replay(part, steps).SingleOrDefault());
    }

    private static IEnumerable<string> Replay(string part, string steps)
    {
        var trace = new StringReader($"nandgen-trace 1 parallel untimed\nC FF | wait\n{steps}\n");
        return BusTrace.Replay(trace, NandSimulator.Create(NandCatalogue.BuiltIn.Find(part))).Select(finding => finding.Breach.Rule);
    }
}
