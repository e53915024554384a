using NandGen.Description;
using static NandGen.Core.Tests.Parameters.Pages;

namespace NandGen.Core.Tests.Parameters;

public class ComparisonTests
{
    private static readonly ChipInfo Acme = FM29F08I3.Info with
    {
        Ids = [new IdPattern([0x2C, 0x68])],
        PageBytes = 4096,
        SpareBytes = 224,
        PagesPerBlock = 128,
        Blocks = 8192,
        Dies = 2,
        Planes = 2,
        MinGoodBlocks = 8192 - 160,
        Endurance = 60_000,
        ProgramsPerPage = 4,
        Ecc = new EccInfo(8, 540),
        Timings = [new Timing("tR", null, null, 35_000)],
        ParameterPage = new ParameterPageInfo { Manufacturer = "Acme", Model = "ACME64G08" },
    };

    [Theory]
    [InlineData(80, "00080000", "PageBytes: the chip says 2048, the definition 4096", true)]
    [InlineData(84, "8000", "SpareBytes: the chip says 128, the definition 224", true)]
    [InlineData(92, "40", "PagesPerBlock: the chip says 64, the definition 128", true)]
    [InlineData(96, "0008", "Blocks: the chip says 4096, the definition 8192", true)]
    [InlineData(6, "09", "BusWidth: the chip says 16, the definition 8", true)]
    [InlineData(101, "22", "RowCycles: the chip says 2, the definition 3", true)]
    [InlineData(113, "02", "Planes: the chip says 4, the definition 2", false)]
    [InlineData(112, "0C", "EccStrength: the chip says 12, the definition 8", false)]
    [InlineData(137, "2400", "MaxReadMicroseconds: the chip says 36, the definition 35", false)]
    [InlineData(64, "98", "ManufacturerId: the chip says 98, the definition 2C", false)]
    [InlineData(44, "42", "Model: the chip says BCME64G08, the definition ACME64G08", false)]
    public void OneChangedField_IsTheOneDifference(int offset, string hex, string expected, bool isGeometry)
    {
        ParameterPageDifference difference = Assert.Single(ParameterPage.Parse(Onfi((offset, hex))).CompareWith(Acme));
        Assert.Equal((expected, isGeometry), (difference.ToString(), difference.IsGeometry));
    }

    [Fact]
    public void SpiPage_MayCountOneDie_AndOnlyTheVisibleSpare()
    {
        ChipInfo stacked = Acme with
        {
            Bus = NandBusKind.Spi,
            Blocks = 2 * 8192,
            Targets = 2,
            MinGoodBlocks = null,
            SpareBytes = 256,
            Ecc = new EccInfo(4, 512) { IsOnDie = true, HiddenSpareBytes = 32 },
        };
        Assert.Empty(ParameterPage.Parse(Onfi((101, "00"), (112, "00 00"))).CompareWith(stacked));
    }

    [SkippableFact]
    public void DatasheetPages_AgreeWithTheirDefinitions()
    {
        string folder = Needs.Shared("chips/parameter-pages");
        Assert.All([FSNS8A001G.Info, FM29F08I3.Info, FM29LF08I3.Info, MX30UF2G18AB.Info, MX30UF2G16AB.Info], info =>
            Assert.Empty(ParameterPage.Parse(ReadHexFile(Path.Combine(folder, $"{info.Name}.hex"))).CompareWith(info)));
    }
}
