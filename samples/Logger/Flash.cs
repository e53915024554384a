using Microsoft.Extensions.Options;
using NandGen;
using NandGen.Hardware;
using NandGen.Simulation;

namespace Logger;

/// <summary>The store's blocks: a partition of Linux, or the start of whichever of two SPI chips is fitted or simulated.</summary>
internal sealed class Flash : IDisposable
{
    private const int StoreBlocks = 128;

    private static readonly NandPart<ISpiNandBus>[] Parts = [Fudan.Part, Winbond.Part];

    private readonly IDisposable _connection;

    public Flash(IOptions<LoggerOptions> options)
    {
        string where = options.Value.Flash;
        if (where.StartsWith("/dev/mtd", StringComparison.Ordinal))
        {
            var partition = MtdDevice.Open(where);
            _connection = partition;
            Device = partition;
        }
        else if (where.StartsWith("/dev/spidev", StringComparison.Ordinal))
        {
            var port = SpiDeviceBus.OpenSpidev(where, clockHertz: 8_000_000);
            _connection = port;
            Device = Start(port);
        }
        else
        {
            ChipInfo part = FindPart(where);
            var image = new NandImageFile($"{part.Name}.bin");
            _connection = image;
            Device = Start(new SpiNandSimulator(part, new SimulatorOptions { Image = image }));
        }
    }

    public IPageDevice Device { get; }

    public void Dispose() => _connection.Dispose();

    private static ChipInfo FindPart(string name) =>
        Array.Find(Parts, part => part.Info.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Info
        ?? throw new IOException($"'{name}' is none of {Fudan.Info}, {Winbond.Info}, /dev/spidevB.C and /dev/mtdN.");

    private static IPageDevice Start(ISpiNandBus bus)
    {
        INandChip chip = NandProbe.Identify(bus, Parts);
        chip.UnlockAll();
        return chip.AsPageDevice().Slice(0, StoreBlocks);
    }
}

[NandChip("FM25G02BI3")]
internal sealed partial class Fudan;

[NandChip("W25N01GV")]
internal sealed partial class Winbond;
