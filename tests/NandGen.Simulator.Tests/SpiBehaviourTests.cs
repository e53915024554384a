using NandGen.Description;
using static NandGen.Simulator.Tests.Cycles;

namespace NandGen.Simulator.Tests;

/// <summary>What an SPI chip does. A script's "=bytes" after a read is an assertion.</summary>
public sealed class SpiBehaviourTests
{
    private const string Stored = $"{Unlock} | {Load} | {Execute} | {Fetch}";
    private const string SpiStatus = "0F a:C0 r:1";
    private const string EraseBlock5 = "06 | D8 a:000140 | poll";
    private const string BlockLocks = "1F a:B0 w:1=20";

    [Theory]
    [InlineData($"{Stored} | 03 a:C00E d:8 r:4=0E0F0001 | 03 a:807F d:8 r:2=7F40 | 03 a:47FF d:8 r:2=2700")]
    [InlineData($"{Stored} | 03 a:087F d:8 r:3=FF0001")]
    [InlineData($"{Stored} | {Quad} | 0B a:0001 d:8 r:1=01 | BB a:0002/2 d:4 r:1/2=02 | EB a:0003/4 d:2 r:1/4=03")]
    [InlineData($"{Stored} | 84 a:0001 w:1=EE | 06 | 10 a:000242 | poll | 13 a:000242 | poll | {SpiStatus}=00 | 03 a:0000 d:8 r:3=00EE02")]
    [InlineData($"06 | {SpiStatus}=02 | 04 | {SpiStatus}=00 | {Unlock} | 06 | D8 a:000140 | {SpiStatus}=03 | poll | {SpiStatus}=00")]
    [InlineData($"0F a:A0 r:1=38 | {Load} | {Execute} | {SpiStatus}=08 | FF | poll | {EraseBlock5} | {SpiStatus}=04")]
    [InlineData($"{BlockLocks} | 3D a:005000 r:1=01 | 39 a:005000 | poll | 3D a:005000 r:1=00 | {EraseBlock5} | {SpiStatus}=00")]
    [InlineData($"{Unlock} | {BlockLocks} | 98 | poll | FF | poll | 0F a:B0 r:1=20 | {EraseBlock5} | {SpiStatus}=04")]
    [InlineData($"1F a:A0 w:1=B8 | wp low | {Unlock} | 0F a:A0 r:1=B8 | wp high | {Unlock} | 0F a:A0 r:1=00")]
    [InlineData($"{Unlock} | {EccOff} | power-cycle | delay 1000000 | 0F a:A0 r:1=38 | 0F a:90 r:1=10")]
    [InlineData($"1F a:B0 w:1=C0 | 06 | 10 a:000000 | poll | power-cycle | delay 1000000 | 0F a:B0 r:1=80")]
    [InlineData($"{Unlock} | {Load} | 06 | 10 a:000000 | poll | power-cycle | delay 1000000 | 03 a:0000 d:8 r:2=0001")]
    [InlineData($"{Unlock} | 02 a:0840 w:4=00000000 | {Execute} | {EccOff} | {Fetch} | 03 a:0840 d:8 r:4=FFFFFFFF")]
    [InlineData("9F r:4=FFA1D200 | 9F a:00 r:3=A1D200 | 9F d:8 r:2=A1D2 | 9F d:16 r:1=D2")]
    public void Commands_DoWhatTheDatasheetSays(string script) => Assert.NotEmpty(new RawHost(Spi).Run(script).LastRead);

    [Fact]
    public void AWrongDummyCount_ShiftsTheData_WhenItsRuleIsRelaxed()
    {
        var host = new RawHost(Spi);
        host.Chip.Relax("spi-frame-shape");

        Assert.Equal([1, 2], host.Run($"{Stored} | {Quad} | EB a:0000/4 d:4 r:2/4").LastRead);
    }

    [Fact]
    public void RawFrames_ProgramAndReadAPage()
    {
        var chip = new SpiNandSimulator(InfoOf(Spi));
        chip.Delay(12_000_000);

        Assert.Equal("FFFFA1D2", Send("9F000000"));
        Array.ForEach(["1FA000", "020001CAFE", "06", "10000140"], frame => Send(frame));
        Assert.Equal("FFFF03", Send("0FC000"));
        chip.Delay(800_000);
        Send("13000140");
        chip.Delay(450_000);

        Assert.Equal("FFFFFFFFFFCAFE", Send("03000000000000"));
        Assert.Equal("spi-frame-shape", Assert.Throws<NandRuleViolationException>(() => Send("130001")).Rule);
        Assert.Equal("spi-frame-shape", Assert.Throws<NandRuleViolationException>(() => Send("3B00000000")).Rule);

        string Send(string frame)
        {
            byte[] answer = new byte[frame.Length / 2];
            chip.Transfer(Convert.FromHexString(frame), answer);
            return Convert.ToHexString(answer);
        }
    }

    [Fact]
    public void TheBus_RefusesMoreThanItOffers()
    {
        var options = new SimulatorOptions { MaxLanes = 2, MaxDataBytes = 64 };
        RawHost host = new RawHost(Spi, options).Run($"{Quad} | 3B a:0000 d:8 r:64/2");

        Assert.Throws<ArgumentException>(() => host.Run("6B a:0000 d:8 r:4/4"));
        Assert.Throws<ArgumentException>(() => host.Run("03 a:0000 d:8 r:65"));
        Assert.Throws<ArgumentException>(() => new RawHost(Spi, options with { MaxLanes = 3 }));
    }

    [Theory]
    [InlineData("C2 a:01", "C2 a:00")]
    [InlineData("1F a:D0 w:1=40", "1F a:D0 w:1=00")]
    public void EachTarget_HasItsOwnBlocksCacheAndRegisters(string second, string first)
    {
        ChipInfo one = InfoOf(Spi);
        ChipInfo two = one with { Blocks = 4096, Targets = 2 };
        var host = new RawHost(second[0] == 'C'
            ? two with { Commands = [.. one.Commands, new("SelectTarget", [new(PhaseKind.Opcode, 1, 0xC2), new(PhaseKind.Address, 1)])] }
            : two with
            {
                Spi = one.Spi! with { TargetSelect = new(0xD0, 0x40, 0) },
                Registers = [.. one.Registers, new("Die", 0xD0, 0, [])],
            });

        host.Run($"{Stored} | {second} | 0F a:A0 r:1=38 | {Unlock} | 02 a:0000 w:1=77 | {Execute} | {first} | 03 a:0001 d:8 r:1=01");

        Assert.Equal((0x00, 0x77), (host.Chip.PeekPage(5, 0)[0], host.Chip.PeekPage(2048 + 5, 0)[0]));
    }

    [Fact]
    public void AForgottenPlaneBit_ReadsTheOtherCache_WhenItsRuleIsRelaxed()
    {
        var host = new RawHost(TwoPlaneSpi);
        host.Chip.Relax("plane-mismatch");

        host.Run($"1F a:D0 w:1=08 | {Unlock} | 06 | 02 a:1000 w:1=77 | 10 a:000140 | poll | {Fetch} | 03 a:1000 d:8 r:1=77");

        Assert.Equal([0xFF], host.Run("03 a:0000 d:8 r:1").LastRead);
    }

    [Fact]
    public void AWriteGate_MustBeOpenedFirst()
    {
        var host = new RawHost(InfoOf(Spi) with { Protection = InfoOf(Spi).Protection! with { WriteGate = new(0xA0, 0x02, 0x02) } });

        host.Run($"{Unlock} | 0F a:A0 r:1=38 | 1F a:A0 w:1=02 | 0F a:A0 r:1=3A");

        Assert.Equal([0], host.Run($"{Unlock} | 0F a:A0 r:1").LastRead);
    }

    [Fact]
    public void HiddenSpareBytes_AreReachedOnlyWithEccOff()
    {
        RawHost host = new RawHost(InfoOf(Spi) with { Ecc = InfoOf(Spi).Ecc with { HiddenSpareBytes = 64 } }).Run(Stored);

        Assert.Equal("column-range", Assert.Throws<NandRuleViolationException>(() => host.Run("03 a:0840 d:8 r:8")).Rule);
        Assert.False(IsErased(host.Run($"{EccOff} | {Fetch} | 03 a:0840 d:8 r:8").LastRead));
    }

    [Fact]
    public void TheParameterPage_LiesInTheOtpArea()
    {
        var host = new RawHost(InfoOf(Spi) with { Otp = null, ParameterPage = new() { OtpPage = 1 } });

        var page = ParameterPage.Parse(host.Run($"{SpiOtp} | 13 a:000001 | poll | 03 a:0000 d:8 r:768").LastRead);

        Assert.Equal((Spi, 2048, 128), (page.Model, page.PageBytes, page.SpareBytes));
    }

    [Fact]
    public void AVendorCommand_IsRecordedAnsweredAndBusy()
    {
        CommandPhase[] phases =
            [new(PhaseKind.Opcode, 1, 0xA5), new(PhaseKind.Address, 2), new(PhaseKind.Read, 2), new(PhaseKind.Busy, 0) { Timing = "tR" }];
        var host = new RawHost(InfoOf(Spi) with { Commands = [.. InfoOf(Spi).Commands, new("ReadMap", phases)] });
        host.Chip.SetVendorReply("ReadMap", [0x42]);

        host.Run($"A5 a:1234 r:2=42FF | {SpiStatus}=01");

        Assert.Equal([0x12, 0x34], Assert.Single(host.Chip.VendorCalls).Address);
    }

    [Fact]
    public void AnEightGibibyteChip_CostsOnlyThePagesWritten()
    {
        ChipInfo info = InfoOf(Spi) with { Blocks = 65536, Address = InfoOf(Spi).Address with { BlockBits = 16 } };
        long before = GC.GetAllocatedBytesForCurrentThread();

        RawHost host = new RawHost(info).Run($"{Unlock} | 06 | D8 a:3FFFC0 | poll | 02 a:0000 w:1=77 | 06 | 10 a:3FFFFF | poll");

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 << 20);
        Assert.Equal((8L << 30, 0x77), (info.CapacityBytes, host.Chip.PeekPage(65535, 63)[0]));
    }
}
