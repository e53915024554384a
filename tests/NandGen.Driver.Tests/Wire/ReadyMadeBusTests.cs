using System.Diagnostics;
using System.Runtime.InteropServices;

namespace NandGen.Driver.Tests;

public sealed class ReadyMadeBusTests
{
    [Theory]
    [InlineData("FM25G02BI3", 16)]
    [InlineData("W25N01GV", 4096)]
    [InlineData("GD5F1GQ5UExxG", 255)]
    [InlineData("MT29F2G01ABAGD", int.MaxValue)]
    public void AnExchangeFunction_DrivesAChip_WithinItsLimit(string part, int limit)
    {
        var chip = new SpiNandSimulator(NandCatalogue.BuiltIn.Find(part));
        int longest = 0;
        void Exchange(Span<byte> send, Span<byte> receive)
        {
            longest = Math.Max(longest, send.Length);
            chip.Transfer(send, receive);
            send.Fill(0xA5);
        }

        INandChip flash = NandCatalogue.BuiltIn.Open(part, new SpiExchangeBus(Exchange, limit) { Wait = chip.Delay });
        byte[] data = Bench.RandomBytes(2048), read = new byte[2048];
        flash.Initialize();
        flash.UnlockAll();
        flash.EraseBlock(3);
        flash.ProgramPage(3, 0, data);
        flash.ReadPage(3, 0, read);

        Assert.Equal(data, chip.PeekPage(3, 0)[..2048]);
        Assert.Equal(data, read);
        Assert.InRange(longest, 1, limit);
    }

    [Fact]
    public void AFrame_IsOpcodeThenAddressHighByteFirstThenDummyBytes()
    {
        string sent = "";
        var bus = new SpiExchangeBus((send, receive) =>
        {
            sent = Convert.ToHexString(send);
            Convert.FromHexString("00000000BEEF").CopyTo(receive);
        });
        byte[] read = new byte[2];

        bus.Execute(new SpiOperation(0x0B, Address: 0x0812, AddressBytes: 2, DummyCycles: 8), default, read);

        Assert.Equal("0B0812000000", sent);
        Assert.Equal([0xBE, 0xEF], read);
    }

    [Fact]
    public void WhatAnExchangeCannotDo_IsRefused()
    {
        var bus = new SpiExchangeBus((_, _) => Assert.Fail("Nothing may be sent."), maxTransferBytes: 16);

        Assert.Throws<NotSupportedException>(() => bus.Execute(new SpiOperation(0x6B, DataLanes: 4), default, new byte[1]));
        Assert.Throws<NotSupportedException>(() => bus.Execute(new SpiOperation(0x0B, DummyCycles: 4), default, new byte[1]));
        Assert.Throws<ArgumentException>(() => bus.Execute(new SpiOperation(0x03), default, new byte[16]));
        Assert.Throws<NotSupportedException>(() => bus.SetWriteProtect(true));
    }

    [Fact]
    public void AnExchangeThatReceivesNothing_IsAMissingChip() =>
        Assert.True(Assert.Throws<NandIdMismatchException>(new FM25G02BI3(new SpiExchangeBus((_, _) => { }) { Wait = _ => { } }).Initialize)
            .IsChipMissing);

    [Theory]
    [InlineData(20_000)]
    [InlineData(2_500_000)]
    public void TheDefaultWait_IsNeverShort(int nanoseconds)
    {
        var bus = new SpiExchangeBus((_, _) => { });
        bus.Delay(1);
        long start = Stopwatch.GetTimestamp();

        bus.Delay(nanoseconds);

        Assert.True(Stopwatch.GetElapsedTime(start).TotalNanoseconds >= nanoseconds);
    }

    [Theory]
    [InlineData("FSNS8A001G")]
    [InlineData("MX30UF2G16AB")]
    public void AMemoryController_DrivesAChip(string part)
    {
        var chip = new ParallelNandSimulator(Parts.Info(part));
        INandChip flash = Parts.Driver(part, new Controller(chip).Bus());
        byte[] data = Bench.RandomBytes(2048), read = new byte[2048];

        flash.Initialize();
        flash.EraseBlock(3);
        flash.ProgramPage(3, 0, data);
        flash.ReadPage(3, 0, read);

        Assert.Equal(data, chip.PeekPage(3, 0)[..2048]);
        Assert.Equal(data, read);
    }

    [Fact]
    public void AWindowOfMemory_TakesEachCycleAtItsOffset_AndNothingOutsideIt()
    {
        byte[] memory = GC.AllocateArray<byte>(16, pinned: true);
        var window = new MemoryWindow((nuint)Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0), length: 12);
        int looks = 0;
        var bus = new MemoryMappedNandBus(window, commandOffset: 2, addressOffset: 4) { ReadyPin = () => ++looks == 3 };

        bus.Command(0x70);
        bus.Address([0x11, 0x22]);
        bus.Write([0x33], DataWidth.Byte);
        window.Write16(6, 0x5544);
        window.Write32(8, 0x99887766);

        Assert.Equal("33007000220044556677889900000000", Convert.ToHexString(memory));
        Assert.Equal((0x70, 0x5544, 0x99887766), (window.Read8(2), window.Read16(6), window.Read32(8)));
        Assert.True(bus.WaitReady(TimeSpan.FromMinutes(1)));
        Assert.False(bus.WaitReady(TimeSpan.Zero));
        Assert.Throws<ArgumentOutOfRangeException>(() => window.Write8(12, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => window.Read32(2));
        Assert.Throws<NotSupportedException>(() => bus.Read(new byte[2], DataWidth.Word));
    }
}
