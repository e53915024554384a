namespace NandGen.Driver.Tests;

public sealed class MissingChipTests
{
    [Theory]
    [MemberData(nameof(PartFacts.Names), MemberType = typeof(PartFacts))]
    public void AnEmptyBusSaysThatNoChipAnswers(string part)
    {
        EmptyBus[] buses = [new(0xFF, Pin: true), new(0xFF, Pin: null), new(0x00, Pin: true), new(0x00, Pin: false), new(0x00, Pin: null)];

        Assert.All(buses, bus =>
        {
            NandIdMismatchException failure = Assert.Throws<NandIdMismatchException>(Parts.Driver(part, bus).Initialize);
            Assert.True(failure.IsChipMissing);
            Assert.Contains("no chip answers", failure.Message, StringComparison.Ordinal);
        });
    }

    [Fact]
    public void AnotherPartIsNamedByItsId_AndIsNotWrittenTo()
    {
        var flash = new FM29F08I3(new ParallelNandSimulator(FM29LF08I3.Info));

        NandIdMismatchException failure = Assert.Throws<NandIdMismatchException>(flash.Initialize);

        Assert.Contains("A1 A4 01 26 67, not A1 F4 01 26 67", failure.Message, StringComparison.Ordinal);
        Assert.False(failure.IsChipMissing);
        Assert.Throws<NandSequenceException>(() => flash.EraseBlock(new(5)));
    }

    [Fact]
    public void APartWithoutAPrintedIdAcceptsAnyAnswer()
    {
        var flash = new FMND4G08L3F(new ParallelNandSimulator(FMND4G08L3F.Info with { Ids = [new([0xF8, 0x11, 0x22, 0x33, 0x44])] }));

        flash.Initialize();

        Assert.False(flash.ReadId().IsThisPart);
    }

    [Fact]
    public void ABusWithoutAWriteProtectPinSaysSo() =>
        Assert.Throws<NotSupportedException>(() => new FSNS8A001G(new EmptyBus(0xFF, Pin: true)).SetWriteProtect(true));

    /// <summary>A bus whose lines rest at one level, with its ready pin high, low or not wired.</summary>
    private sealed record EmptyBus(byte Level, bool? Pin) : IParallelNandBus, ISpiNandBus
    {
        public bool HasReadyPin => Pin is not null;

        public int MaxLanes => 1;

        public int MaxDataBytes => 4096;

        public void Command(byte opcode)
        {
        }

        public void Address(ReadOnlySpan<byte> cycles)
        {
        }

        public void Write(ReadOnlySpan<byte> data, DataWidth width)
        {
        }

        public void Delay(int nanoseconds)
        {
        }

        public void Read(Span<byte> data, DataWidth width) => data.Fill(Level);

        public bool WaitReady(TimeSpan timeout) => Pin == true;

        public void Execute(in SpiOperation operation, ReadOnlySpan<byte> write, Span<byte> read) => read.Fill(Level);
    }
}
