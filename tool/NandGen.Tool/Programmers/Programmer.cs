using System.Device.Gpio;
using NandGen.Hardware;
using NandGen.Simulation;

namespace NandGen.Tool.Programmers;

/// <summary>An open bus, parallel or SPI, or a partition of Linux, and whatever must be closed with it.</summary>
internal sealed class Programmer : IDisposable
{
    public const string Forms = "ch341a, ch347, ft232h, ft2232h, ft4232h, serprog:PORT, spidev:DEVICE, gpio:PINS, mtd:DEVICE or sim:FILE";

    private const string GpioForm = "gpio:data=20-27,cle=5,ale=6,we=12,re=13, and then ce=, rb= and wp= for those that are wired";
    private const int MaxGpioLine = 4096;

    private readonly Stack<IDisposable> _owned = [];
    private int _dataLines;

    /// <summary>An <see cref="IParallelNandBus"/> or an <see cref="ISpiNandBus"/>.</summary>
    public object Bus
    {
        get => field ?? throw new UsageException("This needs a chip on a bus. With mtd:, Linux drives the chip.");
        private set;
    }

    /// <summary>The partition that stands in place of a bus.</summary>
    public MtdDevice? Kernel { get; private set; }

    public bool IsSimulated { get; private set; }

    public static INandChip Drive(Part part, object bus) => bus is ISpiNandBus spi ? part.Open(spi) : part.Open((IParallelNandBus)bus);

    public static GpioNandPins ReadPins(ProgrammerSpec spec)
    {
        spec.Expect(GpioForm, hasTarget: false, "data", "cle", "ale", "we", "re", "ce", "rb", "wp", "edge", "chip");
        return new GpioNandPins
        {
            Data = spec.List("data", MaxGpioLine) is { Length: 8 or 16 } data ? data : throw Lacks("8 or 16 data lines"),
            Cle = spec.Count("cle") ?? throw Lacks("cle"),
            Ale = spec.Count("ale") ?? throw Lacks("ale"),
            We = spec.Count("we") ?? throw Lacks("we"),
            Re = spec.Count("re") ?? throw Lacks("re"),
            Ce = spec.Count("ce"),
            ReadyBusy = spec.Count("rb"),
            Wp = spec.Count("wp"),
        };

        static UsageException Lacks(string what) => new($"The programmer gpio needs {what}. It is given as {GpioForm}.");
    }

    /// <summary>Opens the bus. The part, if one was named, is what a new simulated chip becomes.</summary>
    public void Connect(Call call, string text, Part? part)
    {
        var spec = new ProgrammerSpec(text);
        IsSimulated = spec.Kind == "sim";
        try
        {
            if (spec.Kind == "mtd")
            {
                Kernel = part is null ? Own(OpenMtd(spec)) : throw new UsageException("With mtd:, Linux knows the chip. Leave --chip out.");
                return;
            }

            Bus = spec.Kind switch
            {
                "sim" => SimulatedChip.Open(call, spec, part, (path, access) => Own(new NandImageFile(path, access))),
                "spidev" => Own(OpenSpidev(spec)),
                "serprog" => Own(OpenSerprog(spec)),
                "ch341a" => Own(OpenUsb(call, spec, UsbProgrammer.Ch341A)),
                "ch347" => Own(OpenUsb(call, spec, UsbProgrammer.Ch347)),
                "ft232h" => Own(OpenUsb(call, spec, UsbProgrammer.Ft232H)),
                "ft2232h" => Own(OpenUsb(call, spec, UsbProgrammer.Ft2232H)),
                "ft4232h" => Own(OpenUsb(call, spec, UsbProgrammer.Ft4232H)),
                "gpio" => Own(OpenGpio(spec)),
                _ => throw new UsageException($"--programmer must be {Forms}, not '{text}'."),
            };
            _dataLines = Bus is NandSimulator chip ? chip.Info.BusWidth : spec.List("data", MaxGpioLine).Length;
        }
        catch (Exception failure) when (failure is IOException or NotSupportedException)
        {
            throw new UsageException($"{text} does not open: {failure.Message}");
        }
    }

    /// <summary>From now on, writes every bus cycle to a trace, or to a waveform if the file's name asks for one.</summary>
    public void Record(Stream trace, string path)
    {
        if (Kernel is not null)
        {
            throw new UsageException("--trace means nothing with mtd:, where the bus is out of sight.");
        }

        StreamWriter writer = Own(new StreamWriter(trace, leaveOpen: true));
        Bus = (Bus, IsWaveform: path.EndsWith(".vcd", StringComparison.OrdinalIgnoreCase)) switch
        {
            (ISpiNandBus spi, true) => Own(RecordingSpiBus.ToWaveform(spi, writer)),
            (ISpiNandBus spi, false) => Own(new RecordingSpiBus(spi, writer)),
            (_, true) => Own(RecordingParallelBus.ToWaveform((IParallelNandBus)Bus, writer, _dataLines)),
            _ => Own(new RecordingParallelBus((IParallelNandBus)Bus, writer)),
        };
    }

    public void Dispose()
    {
        if (_owned.TryPop(out IDisposable? last))
        {
            // The bus must be let go of even if the trace before it cannot be written.
            try
            {
                last.Dispose();
            }
            finally
            {
                Dispose();
            }
        }
    }

    private static MtdDevice OpenMtd(ProgrammerSpec spec)
    {
        spec.Expect("mtd:/dev/mtd3, or as mtd:NAME with a partition's name", hasTarget: true, "overlaps");
        if (spec.Text("overlaps") is not (null or "ignore"))
        {
            throw new UsageException("The only value of overlaps is ignore.");
        }

        var device = MtdDevice.Open(spec.Target);
        device.IgnoresOverlaps = spec.Text("overlaps") is not null;
        return device;
    }

    private static SpiDeviceBus OpenSpidev(ProgrammerSpec spec)
    {
        spec.Expect("spidev:/dev/spidev0.0", hasTarget: true, "clock");
        return spec.Hertz("clock") is int clock ? SpiDeviceBus.OpenSpidev(spec.Target, clock) : SpiDeviceBus.OpenSpidev(spec.Target);
    }

    private static SerprogBus OpenSerprog(ProgrammerSpec spec)
    {
        spec.Expect("serprog:/dev/ttyACM0 or serprog:COM3", hasTarget: true, "clock", "baud", "cs", "frame");
        var options = new SerprogOptions
        {
            ClockHertz = spec.Hertz("clock"),
            ChipSelect = spec.Count("cs") is > byte.MaxValue
                ? throw new UsageException("cs must stay below 256.")
                : (byte?)spec.Count("cs"),
        };
        SerialPortLibrary.Provide();
        return SerprogBus.Open(spec.Target, options with
        {
            BaudRate = spec.Count("baud") ?? options.BaudRate,
            AssumedFrameBytes = spec.Count("frame") ?? options.AssumedFrameBytes,
        });
    }

    private static UsbBus OpenUsb(Call call, ProgrammerSpec spec, UsbProgrammer programmer)
    {
        string form = $"{spec.Kind}, or as {spec.Kind}:BUS:DEVICE with the numbers that lsusb prints";
        spec.Expect(form, hasTarget: spec.Target.Length > 0, "clock", "cs", "channel");
        var bus = UsbBus.Open(programmer, new UsbOptions
        {
            ClockHertz = spec.Hertz("clock"),
            ChipSelect = spec.Count("cs") ?? 0,
            Channel = spec.Text("channel")?.ToUpperInvariant() switch
            {
                null or "A" => 0,
                "B" => 1,
                _ => throw new UsageException("channel must be A or B."),
            },
            Location = spec.Target.Split(':') switch
            {
                [""] => null,
                [var number, var device] => (Numbers.Count(number, "The bus"), Numbers.Count(device, "The device")),
                _ => throw new UsageException($"The programmer {spec.Kind} is given as {form}."),
            },
        });
        if (programmer == UsbProgrammer.Ch341A)
        {
            call.Terminal.Warn(
                "Many CH341A boards drive 5 V on the signals, although their supply pin has 3.3 V. That can damage a chip. "
                + "Measure CS# while the programmer is open, and use a level shifter or a 3.3 V board.");
        }

        return bus;
    }

    private static GpioNandBus OpenGpio(ProgrammerSpec spec)
    {
        GpioNandPins pins = ReadPins(spec);
        int? edge = spec.Count("edge");
        GpioController lines = GpioChips.Open(spec.Text("chip"));
        return edge is null ? new GpioNandBus(lines, pins) : new GpioNandBus(lines, pins) { EdgeNanoseconds = edge.Value };
    }

    private T Own<T>(T resource)
        where T : IDisposable
    {
        _owned.Push(resource);
        return resource;
    }
}
