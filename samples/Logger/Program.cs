// Logs to files on FAT, on whichever of two SPI chips is fitted. docs/guides/store-files.md explains it.
// Usage: dotnet run --project samples/Logger [PART]     a simulated chip, kept in PART.bin
//        dotnet run --project samples/Logger /dev/spidev0.0     a real one, whose first 128 blocks are formatted if they hold no volume

using System.Globalization;
using Logger;
using NandGen;
using NandGen.Hardware;
using NandGen.Simulation;
using NandGen.Storage;

NandPart<ISpiNandBus>[] parts = [Fudan.Part, Winbond.Part];
string where = args.Length > 0 ? args[0] : Fudan.Info.Name;
ChipInfo? simulated = parts.Select(part => part.Info).FirstOrDefault(info => info.Name.Equals(where, StringComparison.OrdinalIgnoreCase));
if (simulated is null && !where.StartsWith("/dev/spidev", StringComparison.Ordinal))
{
    Console.Error.WriteLine($"Name an SPI port, such as /dev/spidev0.0, or a part to simulate: {Fudan.Info} or {Winbond.Info}.");
    return 2;
}

try
{
    using SpiDeviceBus? port = simulated is null ? SpiDeviceBus.OpenSpidev(where, clockHertz: 8_000_000) : null;
    using NandImageFile? image = simulated is null ? null : new NandImageFile($"{simulated.Name}.bin");
    ISpiNandBus bus = port is null ? new SpiNandSimulator(simulated!, new SimulatorOptions { Image = image }) : port;

    INandChip chip = NandProbe.Identify(bus, parts);
    chip.UnlockAll();
    using var files = new LogFiles(chip, new NandVolumeOptions { BlockCount = 128 });
    for (int reading = 0; reading < 10; reading++)
    {
        DateTime now = DateTime.UtcNow;
        files.Append(
            now.ToString("yyyyMMdd'.CSV'", CultureInfo.InvariantCulture),
            string.Create(CultureInfo.InvariantCulture, $"{now:HH:mm:ss.fff},{Environment.WorkingSet / 1024,8}\n"));
    }

    Console.WriteLine($"{chip.Info.Name} holds:");
    foreach ((string name, long bytes) in files.List())
    {
        Console.WriteLine($"  {name}, {bytes} bytes");
    }

    Console.WriteLine($"{files.Health.SpareBlocks} blocks are spare, and the most worn has had {files.Health.MaxErases} erases.");
    return 0;
}
catch (Exception failure) when (failure is NandException or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}

[NandChip("FM25G02BI3")]
internal sealed partial class Fudan;

[NandChip("W25N01GV")]
internal sealed partial class Winbond;
