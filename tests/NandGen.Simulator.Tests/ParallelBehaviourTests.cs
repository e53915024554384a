using NandGen.Description;
using static NandGen.Simulator.Tests.Cycles;

namespace NandGen.Simulator.Tests;

/// <summary>What a parallel chip does. A script's "= bytes" after a read is an assertion.</summary>
public sealed class ParallelBehaviourTests
{
    private const string Mark0 = $"C 80 | {B5P0} | W 2 = A0 A1";
    private const string Mark1 = $"C 80 | {B5P1} | W 2 = B0 B1";
    private const string Mark2 = $"C 80 | {B5P2} | W 2 = C0 C1";
    private const string ThreePages = $"{Mark0} | {Finish} | {Mark1} | {Finish} | {Mark2} | {Finish}";
    private const string AskPlanes = $"C 78 | {Block4} | R 1 = E1 | C 78 | {Block5} | R 1 = E0";
    private const string PatchedCopy = $"{CopyRead} | C 85 | A 01 00 42 01 00 | W 1 = 07 | {Finish}";
    private const string OtpPage = "A 00 00 02 00 00";

    [Theory]
    [InlineData(Mx, $"C 80 | {B5P0} | W 1 = F0 | {Finish} | C 80 | {B5P0} | W 1 = 3C | {Finish} = E0 | {Read} | R 2 = 30 FF")]
    [InlineData(Mx, $"{ThreePages} | {Erase} = E0 | {Read} | R 2 = FF FF")]
    [InlineData(Mx, $"{ThreePages} | {Read} | R 1 = A0 | {Status} = E0 | R 1 = E0 | C 00 | R 1 = A1")]
    [InlineData(Mx, $"{ThreePages} | {Read} | C 31 | wait | R 1 = A0 | C 31 | wait | R 1 = B0 | C 3F | wait | R 1 = C0")]
    [InlineData(Dos, $"{ThreePages} | {Read} | C 00 | A 01 00 42 01 00 | C 31 | wait | R 1 = A0 | C 3F | wait | R 1 = C0")]
    [InlineData(Mx, $"{ThreePages} | C 00 | A 00 00 3F 01 00 | C 30 | wait | C 31 | wait | R 1 = FF | C 3F | wait | R 1 = A0")]
    [InlineData(Dos, $"{Mark0} | {Finish} | {PatchedCopy} | C 00 | {B5P2} | C 30 | wait | R 2 = A0 07")]
    [InlineData(Mx16, $"C 80 | A 01 00 40 01 00 | W 1 = 12 34 | {Finish} | {Read} | R 2 = FF FF 12 34 | C 70 | R16 1 = E0 00")]
    [InlineData(Mx, $"C 80 | {B5P0} | W 1 | C 10 | {Status} = 80 | wait | {Status} = E0")]
    [InlineData(Fsn, $"C FF | wait | {Status} = C0")]
    [InlineData(Mx, $"wp low | {Program} = 60 | wp high | {Read} | R 1 = FF")]
    [InlineData(Fsn, $"C EF | A A0 | W 4 = 60 00 00 00 | {FsnProgram} = 41 | C EF | A A0 | W 4 = 00 00 00 00 | {FsnProgram} = C0")]
    public void Commands_DoWhatTheDatasheetSays(string part, string script) => Assert.NotEmpty(new RawHost(part).Run(script).LastRead);

    [Theory]
    [InlineData($"fail-program | {Mark0} | C 15 | wait | {Status} = C0 | {Mark1} | {Finish} = E2")]
    [InlineData($"{Mark0} | C 15 | wait | fail-program | {Mark1} | C 15 | wait | {Status} = C0 | poll5 | {Status} = E1")]
    [InlineData($"fail-program | C 80 | {B4P0} | W 4 | C 11 | wait | {Program} = E1 | {AskPlanes}")]
    [InlineData($"fail-erase | C 60 | {Block4} | C D1 | wait | {Erase} = E1 | {AskPlanes}")]
    [InlineData($"fail-program | {Mark0} | C 10 | {Status} = 80 | wait | {Status} = E1 | C FF | wait | {Status} = E0")]
    public void AFailure_ShowsOnItsOwnPageAndPlane(string script) => Assert.Single(new RawHost(Mx).Run(script).Chip.Faults.Failures);

    [Fact]
    public void EachDie_KeepsItsOwnResult()
    {
        var host = new RawHost(Fm29).Run($"fail-erase | {Erase} = E1 | C 60 | A 00 00 02 | C D0 | wait | {Status} = E0");

        Assert.Equal([0xE1], host.Run($"C 78 | {Block5} | R 1").LastRead);
    }

    [Fact]
    public void ATwoPlaneProgram_GivesEachPageItsOwnData()
    {
        NandSimulator chip = new RawHost(Mx).Run($"C 80 | {B4P0} | W 1 = 44 | C 11 | wait | {Mark0} | {Finish}").Chip;

        Assert.Equal([0x44, 0xFF, 0xA0, 0xA1], [.. chip.PeekPage(4, 0)[..2], .. chip.PeekPage(5, 0)[..2]]);
    }

    [Theory]
    [InlineData("", 0b010, 0b010)]
    [InlineData($"C 23 | {Block5} | C 24 | {Block5}", 0b010, 0b110)]
    [InlineData($"C 23 | {Block5} | C 24 | A 41 01 00", 0b110, 0b010)]
    [InlineData($"C 23 | {Block4} | C 24 | {Block5} | C 2A", 0b010, 0b010)]
    [InlineData($"C 23 | {Block5} | C 24 | {Block5} | C 2C | C 2A | C FF | wait", 0b001, 0b101)]
    [InlineData($"C 23 | {Block5} | C 24 | {Block5} | C 2C | power-cycle | delay 1000000", 0b010, 0b010)]
    public void RangeLocks_ShowInTheLockStatus_AndRefuseWrites(string script, byte block4, byte block5)
    {
        RawHost host = new RawHost(Mx, new() { IsProtectionPinHigh = true }).Run(script);
        bool isOpen = block5 >= 0b100;

        Assert.Equal([block4], host.Run($"C 7A | {Block4} | R 1").LastRead);
        Assert.Equal([block5], host.Run($"C 7A | {Block5} | R 1").LastRead);
        Assert.Equal([(byte)(isOpen ? 0xE0 : 0x60)], host.Run(Program).LastRead);
        Assert.Equal(isOpen, !IsErased(host.Chip.PeekPage(5, 0)));
    }

    [Fact]
    public void WithTheProtectionPinLow_LockCommandsDoNothing() =>
        Assert.Equal([0xFF], new RawHost(Mx).Run($"C 2A | {Program} = E0 | C 7A | {Block5} | R 1").LastRead);

    [Fact]
    public void TheOtpArea_IsApartFromTheArray_AndItsLockOutlastsPower()
    {
        var host = new RawHost(Mx).Run($"{Otp} | C 80 | {OtpPage} | W 1 = 0F | {Finish} = E0");

        host.Run($"{OtpLock} | C 80 | A 00 00 00 00 00 | {Finish} | power-cycle | delay 1000000");
        host.Run($"C EE | A 90 | wait | R 4 = 00 00 00 00 | {Otp} | C 80 | {OtpPage} | W 1 = 00 | {Finish} = 60");

        Assert.Equal([0x0F], host.Run($"C FF | wait | C 00 | {OtpPage} | C 30 | wait | R 1").LastRead);
        Assert.True(IsErased(host.Chip.PeekPage(0, 2)));
    }

    [Fact]
    public void TheUniqueId_ComesSixteenTimesWithItsComplement()
    {
        RawHost host = new RawHost(Fsn, new() { Seed = 3 }).Run("C ED | A 00 | wait | R 512");
        byte[] id = host.Chip.UniqueId.ToArray();

        Assert.All(host.LastRead.Chunk(32), copy => Assert.Equal([.. id, .. id.Select(value => (byte)~value)], copy));
        Assert.NotEqual(id, new RawHost(Fsn, new() { Seed = 4 }).Chip.UniqueId.ToArray());
    }

    [Theory]
    [InlineData(false, 320_000)]
    [InlineData(true, 600_000)]
    public void TheClock_ChargesCyclesDelaysAndBusyTime(bool isWorstCase, int programNanoseconds)
    {
        var host = new RawHost(Mx, new() { UsesWorstCaseTimes = isWorstCase });
        TimeSpan start = host.Chip.Elapsed;

        host.Run($"C 80 | {B5P0} | W 2048 | C 10 | wait");

        // 25 ns a cycle, and tADL.
        Assert.Equal(((1 + 5 + 2048 + 1) * 25) + 70 + programNanoseconds, (host.Chip.Elapsed - start).TotalNanoseconds, tolerance: 100);
    }

    [Fact]
    public void ASecondResetDuringAReset_RestartsNothing()
    {
        var host = new RawHost(Mx).Run($"C 60 | {Block5} | C D0 | C FF");
        TimeSpan start = host.Chip.Elapsed;

        host.Run("delay 300000 | C FF | wait");

        Assert.Equal(500, (host.Chip.Elapsed - start).TotalMicroseconds, tolerance: 1);
    }

    [Fact]
    public void UnwiredPins_SaySo()
    {
        var chip = new ParallelNandSimulator(InfoOf(Mx), new() { HasReadyPin = false, HasWriteProtectPin = false });

        Assert.Throws<NotSupportedException>(() => chip.WaitReady(TimeSpan.Zero));
        Assert.Throws<NotSupportedException>(() => chip.SetWriteProtect(true));
        Assert.Throws<ArgumentException>(() => chip.Read(new byte[2], DataWidth.Word));
        Assert.Throws<ArgumentException>(() => new SpiNandSimulator(InfoOf(Mx)));
    }

    [Fact]
    public void AVendorsStatusRead_InterruptsAPageOnlyUntilTheReadIsResumed()
    {
        CommandInfo readCount = new("ReadFlipCount", [new(PhaseKind.Opcode, 1, 0x7C), new(PhaseKind.Read, 1)]);
        var host = new RawHost(InfoOf(Mx) with { Commands = [.. InfoOf(Mx).Commands, readCount] });
        host.Chip.SetVendorReply("ReadFlipCount", [3]);

        Assert.Equal([0xA1], host.Run($"{Mark0} | {Finish} | {Read} | R 1 = A0 | C 7C | R 1 = 03 | C 00 | R 1").LastRead);
    }

    [Fact]
    public void VendorCommands_FollowTheirPhases_EvenFromAStandardOpcode()
    {
        CommandPhase busy = new(PhaseKind.Busy, 0) { Timing = "tR" };
        var host = new RawHost(InfoOf(Mx) with
        {
            Commands =
            [
                .. InfoOf(Mx).Commands,
                new("ReadHeat", [Opcode(0x5A), new(PhaseKind.Address, 2), busy, new(PhaseKind.Read, 2)]),
                new("SetRetry", [Opcode(0xEF), new(PhaseKind.Address, 1, 0x89), new(PhaseKind.Write, 4), busy]),
                new("StartSlowRead", [Opcode(0x00), new(PhaseKind.Address, 5), Opcode(0x3A), busy]),
            ],
        });
        host.Chip.SetVendorReply("ReadHeat", [0x21, 0x43]);

        host.Run($"C 5A | A 01 | A 02 | delay 100 | wait | R 2 = 21 43 | C EF | A 89 | W 4 = 03 00 00 00 | wait | C 00 | {B5P0} | C 3A");

        Assert.Equal(
            ["ReadHeat 0102 ", "SetRetry 89 03000000", "StartSlowRead 0000400100 "],
            host.Chip.VendorCalls.Select(call => $"{call.Command} {Hex(call.Address)} {Hex(call.Data)}"));
        Assert.Equal("command-while-busy", Assert.Throws<NandRuleViolationException>(() => host.Run("delay 100 | C 90")).Rule);
        Assert.Equal("address-cycle-count", Assert.Throws<NandRuleViolationException>(() => host.Run("wait | C 5A | A 01 | C 90")).Rule);
        Assert.Throws<ArgumentException>(() => host.Chip.SetVendorReply("StartRead", []));

        static string Hex(IEnumerable<byte> bytes) => Convert.ToHexString([.. bytes]);
        static CommandPhase Opcode(uint value) => new(PhaseKind.Opcode, 1, value);
    }
}
