// Reads the health of an SPI NAND chip on a Raspberry Pi's SPI port, or of a simulated one where there is no such port.
// It writes nothing. docs/hardware.md has the wiring.

using NandGen;
using NandGen.Hardware;
using NandGen.Simulation;

const string Port = "/dev/spidev0.0";

try
{
    using SpiDeviceBus? hardware = File.Exists(Port) ? SpiDeviceBus.OpenSpidev(Port, clockHertz: 8_000_000) : null;
    Console.WriteLine(hardware is null ? $"There is no {Port}, so the chip is simulated." : $"Using {Port}.");

    var flash = new Flash(hardware ?? Simulate());
    flash.Initialize();
    Console.WriteLine($"{Flash.Info.Name}, unique ID {Convert.ToHexString(flash.ReadUniqueId())}");

    RangeReport report = new BlockRange(flash, firstBlock: 0, blockCount: 16)
        .Read(Stream.Null, new RangeReadOptions { ContinuesPastUncorrectable = true });
    Console.WriteLine($"First 16 blocks: bad [{string.Join(", ", report.SkippedBlocks)}], at most {report.BitFlips} flips in a step.");
    return 0;
}
catch (Exception failure) when (failure is NandException or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}

static ISpiNandBus Simulate()
{
    var chip = new SpiNandSimulator(Flash.Info, new SimulatorOptions { MaxLanes = 1 });
    chip.MarkFactoryBad(9);
    chip.FlipBit(block: 2, page: 7, column: 100, bit: 0);
    return chip;
}

[NandChip("FM25G02BI3")]
internal sealed partial class Flash;
