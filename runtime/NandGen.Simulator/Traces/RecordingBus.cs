using System.Diagnostics;
using NandGen.CompilerServices;

namespace NandGen.Simulation;

/// <summary>Passes every call on to a parallel bus, and writes it to a trace or a waveform.</summary>
public sealed class RecordingParallelBus : IParallelNandBus, IDisposable
{
    private readonly IParallelNandBus _bus;
    private readonly IStepWriter _trace;

    /// <summary>Records a trace.</summary>
    /// <param name="bus">The bus, real or simulated.</param>
    /// <param name="trace">Where the text goes. The caller disposes of it, after this.</param>
    public RecordingParallelBus(IParallelNandBus bus, TextWriter trace)
        : this(bus ?? throw new ArgumentNullException(nameof(bus)), new TraceWriter(trace, NandBusKind.Parallel))
    {
    }

    private RecordingParallelBus(IParallelNandBus bus, IStepWriter trace) => (_bus, _trace) = (bus, trace);

    /// <inheritdoc/>
    public bool HasReadyPin => _bus.HasReadyPin;

    /// <inheritdoc/>
    public IEccEngine? EccEngine => _bus.EccEngine;

    /// <inheritdoc/>
    public bool HasWriteProtectPin => _bus.HasWriteProtectPin;

    /// <summary>Records a waveform, as VCD. Its cycles have nominal times, and its delays are those that the host asks for.</summary>
    /// <param name="bus">The bus, real or simulated.</param>
    /// <param name="waveform">Where the text goes. The caller disposes of it, after the recording bus.</param>
    /// <param name="dataLines">The part's data lines: 8 or 16.</param>
    /// <returns>The recording bus.</returns>
    public static RecordingParallelBus ToWaveform(IParallelNandBus bus, TextWriter waveform, [Usage("one-of=8,16")] int dataLines = 8) =>
        new(bus ?? throw new ArgumentNullException(nameof(bus)), new ParallelWaveform(waveform, bus, dataLines));

    /// <inheritdoc/>
    public void Command(byte opcode)
    {
        _trace.Add(new BusStep(StepKind.Command, 1), [opcode]);
        _bus.Command(opcode);
    }

    /// <inheritdoc/>
    public void Address(ReadOnlySpan<byte> cycles)
    {
        _trace.Add(new BusStep(StepKind.Address, cycles.Length), cycles);
        _bus.Address(cycles);
    }

    /// <inheritdoc/>
    public void Write(ReadOnlySpan<byte> data, DataWidth width)
    {
        _trace.Add(new BusStep(StepKind.Write, data.Length, width), data);
        _bus.Write(data, width);
    }

    /// <inheritdoc/>
    public void Read(Span<byte> data, DataWidth width)
    {
        bool isRead = false;
        try
        {
            _bus.Read(data, width);
            isRead = true;
        }
        finally
        {
            _trace.Add(new BusStep(StepKind.Read, data.Length, width), isRead ? data : default);
        }
    }

    /// <inheritdoc/>
    public bool WaitReady(TimeSpan timeout)
    {
        bool timedOut = false;
        TimeSpan start = Now();
        try
        {
            timedOut = !_bus.WaitReady(timeout);
            return !timedOut;
        }
        finally
        {
            _trace.Add(new BusStep(timedOut ? StepKind.Timeout : StepKind.Wait, int.CreateSaturating((Now() - start).TotalNanoseconds)));
        }

        TimeSpan Now() => _bus is NandSimulator chip ? chip.Elapsed : Stopwatch.GetElapsedTime(0);
    }

    /// <inheritdoc/>
    public void Delay(int nanoseconds)
    {
        _bus.Delay(nanoseconds);
        _trace.Add(new BusStep(StepKind.Delay, nanoseconds));
    }

    /// <inheritdoc/>
    public void SetWriteProtect(bool protect)
    {
        _trace.Add(BusStep.ForWriteProtect(protect));
        _bus.SetWriteProtect(protect);
    }

    /// <inheritdoc/>
    public void SelectChipEnable(int target)
    {
        _trace.Add(new BusStep(StepKind.ChipEnable, target));
        _bus.SelectChipEnable(target);
    }

    /// <inheritdoc/>
    public void OnTimingModeChanged(TimingMode mode) => _bus.OnTimingModeChanged(mode);

    /// <summary>Writes the last lines, which are held back in case they repeat. The bus and the writer stay open.</summary>
    public void Dispose() => _trace.Flush();
}

/// <summary>Passes every call on to an SPI bus, and writes it to a trace or a waveform.</summary>
/// <remarks>It does not let the bus poll on its own side, so that every frame is recorded.</remarks>
public sealed class RecordingSpiBus : ISpiNandBus, IDisposable
{
    private readonly ISpiNandBus _bus;
    private readonly IStepWriter _trace;

    /// <summary>Records a trace.</summary>
    /// <param name="bus">The bus, real or simulated.</param>
    /// <param name="trace">Where the text goes. The caller disposes of it, after this.</param>
    public RecordingSpiBus(ISpiNandBus bus, TextWriter trace)
        : this(bus ?? throw new ArgumentNullException(nameof(bus)), new TraceWriter(trace, NandBusKind.Spi))
    {
    }

    private RecordingSpiBus(ISpiNandBus bus, IStepWriter trace) => (_bus, _trace) = (bus, trace);

    /// <inheritdoc/>
    public int MaxLanes => _bus.MaxLanes;

    /// <inheritdoc/>
    public int MaxDataBytes => _bus.MaxDataBytes;

    /// <inheritdoc/>
    public bool HasWriteProtectPin => _bus.HasWriteProtectPin;

    /// <summary>Records a waveform, as VCD. Its clock is a nominal one, and its delays are those that the host asks for.</summary>
    /// <param name="bus">The bus, real or simulated.</param>
    /// <param name="waveform">Where the text goes. The caller disposes of it, after the recording bus.</param>
    /// <returns>The recording bus.</returns>
    public static RecordingSpiBus ToWaveform(ISpiNandBus bus, TextWriter waveform) =>
        new(bus ?? throw new ArgumentNullException(nameof(bus)), new SpiWaveform(waveform, bus));

    /// <inheritdoc/>
    public void Execute(in SpiOperation operation, ReadOnlySpan<byte> write, Span<byte> read)
    {
        bool isDone = false;
        try
        {
            _bus.Execute(operation, write, read);
            isDone = true;
        }
        finally
        {
            _trace.Add(BusStep.ForFrame(operation, write.Length, read.Length), read.IsEmpty ? write : isDone ? read : default);
        }
    }

    /// <inheritdoc/>
    public void BeginBatch() => _bus.BeginBatch();

    /// <inheritdoc/>
    public void EndBatch() => _bus.EndBatch();

    /// <inheritdoc/>
    public void Delay(int nanoseconds)
    {
        _bus.Delay(nanoseconds);
        _trace.Add(new BusStep(StepKind.Delay, nanoseconds));
    }

    /// <inheritdoc/>
    public void SetWriteProtect(bool protect)
    {
        _trace.Add(BusStep.ForWriteProtect(protect));
        _bus.SetWriteProtect(protect);
    }

    /// <summary>Writes the last lines, which are held back in case they repeat. The bus and the writer stay open.</summary>
    public void Dispose() => _trace.Flush();
}
