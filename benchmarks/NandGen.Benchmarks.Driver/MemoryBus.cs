namespace NandGen.Benchmarks.Driver;

/// <summary>A chip that is always ready and never fails, on a bus that only copies memory. Rows wrap round its pages.</summary>
internal sealed class MemoryBus(int rawPageBytes, int pages) : IParallelNandBus, ISpiNandBus
{
    private readonly byte[] _cells = [.. Enumerable.Repeat((byte)0xFF, rawPageBytes * pages)];
    private readonly byte[] _written = new byte[rawPageBytes];
    private readonly byte[] _features = new byte[256];
    private byte _opcode;
    private byte _feature;
    private int _position;

    public bool HasReadyPin => true;

    public IEccEngine? EccEngine { get; init; }

    public int MaxLanes => 1;

    public int MaxDataBytes => int.MaxValue;

    public long DelayedNanoseconds { get; private set; }

    public void Command(byte opcode) => _opcode = opcode;

    public void Address(ReadOnlySpan<byte> cycles)
    {
        if (cycles.Length == 5)
        {
            _position = (((cycles[2] | (cycles[3] << 8)) & (pages - 1)) * rawPageBytes) + (cycles[0] | (cycles[1] << 8));
        }
        else
        {
            _feature = cycles[0];
        }
    }

    public void Write(ReadOnlySpan<byte> data, DataWidth width)
    {
        data.CopyTo(_written);
        if (_opcode == 0xEF)
        {
            _features[_feature] = data[0];
        }
    }

    public void Read(Span<byte> data, DataWidth width)
    {
        if (_opcode is 0x70 or 0xEE)
        {
            data[0] = _opcode == 0x70 ? (byte)0xE0 : _features[_feature];
            return;
        }

        _cells.AsSpan(_position, data.Length).CopyTo(data);
    }

    public bool WaitReady(TimeSpan timeout) => true;

    public void Delay(int nanoseconds) => DelayedNanoseconds += nanoseconds;

    public void Execute(in SpiOperation operation, ReadOnlySpan<byte> write, Span<byte> read)
    {
        write.CopyTo(_written);
        if (operation.Opcode == 0x1F)
        {
            _features[(byte)operation.Address] = write[0];
        }

        // The only bit ever set in the status is the write-enable latch, straight after its command.
        _features[0xC0] = _opcode == 0x06 ? (byte)0x02 : (byte)0;
        read.Fill(operation.Opcode == 0x0F ? _features[(byte)operation.Address] : (byte)0xFF);
        _opcode = operation.Opcode;
    }
}
