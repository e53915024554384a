using NandGen.Simulation;

namespace NandGen.Portable;

[NandChip("MX30UF2G18AB")]
public sealed partial class ParallelFlash;

[NandChip("FM25G02BI3")]
public sealed partial class SpiFlash;

/// <summary>A generated driver on a simulated chip. It counts what the chip allocates, so that the driver's share can be told.</summary>
internal sealed class Board : IParallelNandBus
{
    public Board(bool isSpi, NandImageFile? image = null)
    {
        Chip = NandSimulator.Create(isSpi ? SpiFlash.Info : ParallelFlash.Info, new SimulatorOptions { Image = image });
        Flash = isSpi ? new SpiFlash(new SpiExchangeBus(Exchange) { Wait = Delay }) : new ParallelFlash(this);
        Start();
    }

    public NandSimulator Chip { get; }

    public INandChip Flash { get; }

    /// <summary>The bytes that this thread has allocated outside the simulator.</summary>
    public long Allocated => GC.GetAllocatedBytesForCurrentThread() - ChipsBytes;

    public bool HasReadyPin => true;

    private long ChipsBytes { get; set; }

    private ParallelNandSimulator Parallel => (ParallelNandSimulator)Chip;

    public void Start()
    {
        Flash.Initialize();
        Flash.UnlockAll();
    }

    public void Command(byte opcode)
    {
        using var call = new ChipCall(this);
        Parallel.Command(opcode);
    }

    public void Address(ReadOnlySpan<byte> cycles)
    {
        using var call = new ChipCall(this);
        Parallel.Address(cycles);
    }

    public void Write(ReadOnlySpan<byte> data, DataWidth width)
    {
        using var call = new ChipCall(this);
        Parallel.Write(data, width);
    }

    public void Read(Span<byte> data, DataWidth width)
    {
        using var call = new ChipCall(this);
        Parallel.Read(data, width);
    }

    public bool WaitReady(TimeSpan timeout)
    {
        using var call = new ChipCall(this);
        return Parallel.WaitReady(timeout);
    }

    public void Delay(int nanoseconds)
    {
        using var call = new ChipCall(this);
        Chip.Delay(nanoseconds);
    }

    private void Exchange(Span<byte> send, Span<byte> receive)
    {
        using var call = new ChipCall(this);
        ((SpiNandSimulator)Chip).Transfer(send, receive);
    }

    private readonly ref struct ChipCall(Board board)
    {
        private readonly long _before = GC.GetAllocatedBytesForCurrentThread();

        public void Dispose() => board.ChipsBytes += GC.GetAllocatedBytesForCurrentThread() - _before;
    }
}
