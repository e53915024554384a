namespace NandGen.Driver.Tests;

public sealed class SelfDescriptionTests
{
    [Theory]
    [InlineData("FSNS8A001G", "FORESEE", 0xAAF8)]
    [InlineData("FM29F08I3", "FUDANMICRO", 0x8413)]
    [InlineData("FM29LF08I3", "FUDANMICRO", 0x7C3D)]
    public void TheParameterPageGivesItsPrintedCrc(string part, string manufacturer, int crc)
    {
        ParameterPage page = new Bench(part).Chip.ReadParameterPage();

        Assert.Equal((manufacturer, part, crc), (page.Manufacturer, page.Model, (int)page.Crc));
    }

    [SkippableTheory]
    [InlineData("FSNS8A001G")]
    [InlineData("FM29F08I3")]
    [InlineData("FM29LF08I3")]
    [InlineData("MX30UF2G18AB")]
    [InlineData("MX30UF2G16AB")]
    public void TheParameterPageIsTheDatasheets(string part)
    {
        string hex = File.ReadAllText(Needs.Shared($"chips/parameter-pages/{part}.hex"));

        Assert.Equal(
            Convert.FromHexString(string.Concat(hex.Where(char.IsAsciiHexDigit))),
            new Bench(part).Chip.ReadParameterPage().Bytes.ToArray());
    }

    [Theory]
    [MemberData(nameof(PartFacts.ParallelNames), MemberType = typeof(PartFacts))]
    public void DamagedCopiesAreOutvoted(string part)
    {
        var bench = new Bench(part, new() { HasReadyPin = false });
        bench.Simulator.Faults.DamageParameterPage(copy: 0, offset: 81);
        bench.Simulator.Faults.DamageParameterPage(copy: 1, offset: 84);
        bench.Simulator.Faults.DamageParameterPage(copy: 2, offset: 97);

        ParameterPage page = bench.Chip.ReadParameterPage();

        Assert.Equal(
            (bench.Facts.Page, bench.Facts.Spare, bench.Facts.Blocks), (page.PageBytes, page.SpareBytes, page.BlocksPerLun * page.Luns));
    }

    [Fact]
    public void TheSameDamageInEveryCopyIsRefused()
    {
        var bench = new Bench("FSNS8A001G");
        for (int copy = 0; copy < 3; copy++)
        {
            bench.Simulator.Faults.DamageParameterPage(copy);
        }

        Assert.Throws<NandUncorrectableException>(bench.Chip.ReadParameterPage);
    }

    [Fact]
    public void APartListsWhereAPageDisagreesWithIt()
    {
        byte[] foresee = new Bench("FSNS8A001G").Chip.ReadParameterPage().Bytes.ToArray();

        var asItself = FSNS8A001G.Parameters.Parse(foresee);

        Assert.Empty(asItself.Differences);
        Assert.Equal(0, asItself.VendorRevision);
        Assert.Contains(MX30UF2G18AB.Parameters.Parse(foresee).Differences, difference =>
            difference is { PageValue: "1024", DefinitionValue: "2048" });
        Assert.False(FSNS8A001G.Parameters.TryParse(new byte[768], out _));
    }

    [Fact]
    public void APartWithoutAParameterPageSaysSo() => Assert.Throws<NotSupportedException>(new Bench("FM25G02BI3").Chip.ReadParameterPage);

    [Theory]
    [InlineData("FSNS8A001G", 0)]
    [InlineData("FM29F08I3", 15)]
    [InlineData("MX30UF2G16AB", 9)]
    [InlineData("FM25G02BI3", 0)]
    public void TheUniqueIdComesFromTheFirstWholeCopy(string part, int damagedCopies)
    {
        var bench = new Bench(part);
        for (int copy = 0; copy < damagedCopies; copy++)
        {
            bench.Simulator.Faults.DamageUniqueId(copy, offset: 2 * copy);
        }

        Assert.Equal(bench.Simulator.UniqueId.ToArray(), (byte[])bench.Flash.ReadUniqueId());
    }

    [Fact]
    public void AUniqueIdWithNoWholeCopyIsRefused()
    {
        var bench = new Bench("FSNS8A001G");
        for (int copy = 0; copy < 16; copy++)
        {
            bench.Simulator.Faults.DamageUniqueId(copy);
        }

        Assert.Throws<NandUncorrectableException>(() => bench.Flash.ReadUniqueId());
    }
}
