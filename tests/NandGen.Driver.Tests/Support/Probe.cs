namespace NandGen.Driver.Tests;

/// <summary>Sits between a driver and a simulator. It writes down what crosses the bus, and can fail like a broken cable.</summary>
internal sealed class Probe(NandSimulator chip) : IParallelNandBus, ISpiNandBus
{
    private const int LongestShown = 8;

    /// <summary>
    /// Cycles such as <c>C 70</c> and <c>R 1 = E0</c>, or frames such as <c>0F a:C0 r:1=00</c>; and delays such as <c>~100</c>.
    /// </summary>
    public List<string> Log { get; } = [];

    public List<int> TimingModes { get; } = [];

    public IEnumerable<string> Cycles => Log.Where(entry => entry[0] != '~');

    /// <summary>How many more calls succeed before one throws.</summary>
    public int? FailsAfter { get; set; }

    /// <summary>Whether the failing call reaches the chip before it throws.</summary>
    public bool FailsLate { get; set; }

    /// <summary>Whether every call after the failing one throws too.</summary>
    public bool StaysBroken { get; set; }

    /// <summary>Whether R/B# reads high whatever the chip does.</summary>
    public bool IsReadyPinStuck { get; set; }

    /// <summary>Whether SPI frames no longer reach the chip, and everything reads as zero.</summary>
    public bool IsDead { get; set; }

    /// <summary>How long each SPI frame takes to set off, as over USB.</summary>
    public int LatencyNanoseconds { get; set; }

    /// <summary>Called with each entry of the log but the delays, while the driver is still in its call of the bus.</summary>
    public Action<string>? AfterCall { get; set; }

    /// <summary>Changes what a parallel chip has answered.</summary>
    public Action<Span<byte>>? AlterRead { get; set; }

    public bool HasReadyPin => Parallel.HasReadyPin;

    public bool HasWriteProtectPin => chip.HasWriteProtectPin;

    public int MaxLanes => Spi.MaxLanes;

    public int MaxDataBytes => Spi.MaxDataBytes;

    private IParallelNandBus Parallel => (IParallelNandBus)chip;

    private ISpiNandBus Spi => (ISpiNandBus)chip;

    public void Command(byte opcode)
    {
        FailIfDue(isLate: false);
        Parallel.Command(opcode);
        Record($"C {opcode:X2}");
    }

    public void Address(ReadOnlySpan<byte> cycles)
    {
        FailIfDue(isLate: false);
        Parallel.Address(cycles);
        Record($"A {Spaced(cycles)}");
    }

    public void Write(ReadOnlySpan<byte> data, DataWidth width)
    {
        FailIfDue(isLate: false);
        Parallel.Write(data, width);
        Record(Data('W', data, width));
    }

    public void Read(Span<byte> data, DataWidth width)
    {
        FailIfDue(isLate: false);
        Parallel.Read(data, width);
        AlterRead?.Invoke(data);
        Record(Data('R', data, width));
    }

    public bool WaitReady(TimeSpan timeout)
    {
        FailIfDue(isLate: false);
        bool isReady = IsReadyPinStuck || Parallel.WaitReady(timeout);
        Record("wait");
        return isReady;
    }

    public void Execute(in SpiOperation operation, ReadOnlySpan<byte> write, Span<byte> read)
    {
        FailIfDue(isLate: false);
        chip.Delay(LatencyNanoseconds);
        read.Clear();
        if (!IsDead)
        {
            Spi.Execute(operation, write, read);
        }

        static string Lanes(int lanes) => lanes > 1 ? $"/{lanes}" : "";
        ReadOnlySpan<byte> data = write.IsEmpty ? read : write;
        string address = Convert.ToString(operation.Address, 16).ToUpperInvariant().PadLeft(2 * operation.AddressBytes, '0');
        Record($"{operation.Opcode:X2}"
            + (operation.AddressBytes > 0 ? $" a:{address}{Lanes(operation.AddressLanes)}" : "")
            + (operation.DummyCycles > 0 ? $" d:{operation.DummyCycles}" : "")
            + (data.IsEmpty ? "" : $" {(write.IsEmpty ? 'r' : 'w')}:{data.Length}{Lanes(operation.DataLanes)}")
            + (data.Length is > 0 and <= LongestShown ? $"={Convert.ToHexString(data)}" : ""));
    }

    public void Delay(int nanoseconds)
    {
        chip.Delay(nanoseconds);
        Log.Add($"~{nanoseconds}");
    }

    public void SelectChipEnable(int target)
    {
        Parallel.SelectChipEnable(target);
        Record($"ce {target}");
    }

    public void OnTimingModeChanged(TimingMode mode) => TimingModes.Add(mode.Number);

    public void SetWriteProtect(bool protect) => chip.SetWriteProtect(protect);

    private static string Spaced(ReadOnlySpan<byte> bytes) => BitConverter.ToString(bytes.ToArray()).Replace('-', ' ');

    private static string Data(char direction, ReadOnlySpan<byte> data, DataWidth width) =>
        $"{direction} {data.Length / (width == DataWidth.Word ? 2 : 1)}" + (data.Length <= LongestShown ? $" = {Spaced(data)}" : "");

    private void Record(string entry)
    {
        Log.Add(entry);
        AfterCall?.Invoke(entry);
        FailIfDue(isLate: true);
        FailsAfter--;
    }

    private void FailIfDue(bool isLate)
    {
        if (FailsAfter == 0 && isLate == FailsLate)
        {
            // A real cable does not come back within the nanoseconds between two cycles.
            chip.Delay(1000);
            (FailsAfter, FailsLate) = (StaysBroken ? 0 : null, false);
            throw new IOException("The cable came loose.");
        }
    }
}
