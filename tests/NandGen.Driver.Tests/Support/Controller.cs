using System.Buffers.Binary;

namespace NandGen.Driver.Tests;

/// <summary>A memory controller in front of a simulator. While it listens, it keeps the data bytes that pass, for its ECC engine.</summary>
internal sealed class Controller(ParallelNandSimulator chip) : IMemoryWindow
{
    private const int CommandOffset = 0x10000;
    private const int AddressOffset = 0x20000;

    private List<byte>? _heard;

    private bool IsWide => chip.Info.BusWidth == 16;

    public MemoryMappedNandBus Bus(IEccEngine? engine = null) =>
        new(this, CommandOffset, AddressOffset, IsWide ? DataWidth.Word : DataWidth.Byte) { Wait = chip.Delay, EccEngine = engine };

    public void Listen() => _heard = [];

    public byte[] StopListening()
    {
        byte[] heard = [.. _heard!];
        _heard = null;
        return heard;
    }

    public byte Read8(int offset) => Read(offset, new byte[1])[0];

    public ushort Read16(int offset) => BinaryPrimitives.ReadUInt16LittleEndian(Read(offset, new byte[2]));

    public uint Read32(int offset) => throw new InvalidOperationException("That would be several cycles.");

    public void Write8(int offset, byte value) => Write(offset, [value]);

    public void Write16(int offset, ushort value) => Write(offset, [(byte)value, (byte)(value >> 8)]);

    public void Write32(int offset, uint value) => throw new InvalidOperationException("That would be several cycles.");

    private DataWidth WidthOf(byte[] cycle)
    {
        Assert.True(cycle.Length == (IsWide ? 2 : 1), "An access must be as wide as the bus.");
        return IsWide ? DataWidth.Word : DataWidth.Byte;
    }

    private byte[] Read(int offset, byte[] cycle)
    {
        Assert.True(offset == 0);
        chip.Read(cycle, WidthOf(cycle));
        _heard?.AddRange(cycle);
        return cycle;
    }

    private void Write(int offset, byte[] cycle)
    {
        DataWidth width = WidthOf(cycle);
        if (offset == CommandOffset)
        {
            chip.Command(cycle[0]);
        }
        else if (offset == AddressOffset)
        {
            chip.Address([cycle[0]]);
        }
        else
        {
            chip.Write(cycle, width);
            _heard?.AddRange(cycle);
        }
    }
}
