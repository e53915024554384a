using NandGen.Hardware;
using NandGen.Tool.Programmers;
using NandGen.Tool.Shell;

namespace NandGen.Tool.Tests;

public sealed class ArgumentTests
{
    [Theory]
    [InlineData("131072", 131072)]
    [InlineData("0x2000B", 0x2000B)]
    [InlineData("20000h", 131072)]
    [InlineData("128k", 131072)]
    [InlineData("128 KiB", 131072)]
    [InlineData("131_072B", 131072)]
    [InlineData("1.5MB", 1572864)]
    [InlineData("0x10M", 16777216)]
    [InlineData("8GiB", 8589934592)]
    public void ASize_ReadsAsPeopleWriteIt(string text, long bytes) => Assert.Equal(bytes, Numbers.Size(text, "--length"));

    [Theory]
    [InlineData("")]
    [InlineData("K")]
    [InlineData("-1")]
    [InlineData("1.5")]
    [InlineData("1.000")]
    [InlineData("1,024")]
    [InlineData("2Gb")]
    [InlineData("0xFFFFFFFFFFFFFFFF")]
    [InlineData("999999999999999TiB")]
    public void ADoubtfulSize_IsRefused(string text) => Assert.Throws<UsageException>(() => Numbers.Size(text, "--length"));

    [Fact]
    public void Pins_ComeInRangesAndLists()
    {
        GpioNandPins pins = Programmer.ReadPins(new ProgrammerSpec("GPIO:data=20-25+4+2,CLE=5,ale=6,we=12,re=13,rb=17"));

        Assert.Equal([20, 21, 22, 23, 24, 25, 4, 2], pins.Data);
        Assert.Equal((5, 6, 12, 13, null, 17, null), (pins.Cle, pins.Ale, pins.We, pins.Re, pins.Ce, pins.ReadyBusy, pins.Wp));
    }

    [Fact]
    public void ATarget_MayHoldCommasAndColons()
    {
        var spec = new ProgrammerSpec(@"serprog:C:\a,b=c\d,clock=12.5MHz");

        Assert.Equal((@"C:\a,b=c\d", 12_500_000), (spec.Target, spec.Hertz("clock")));
    }
}
