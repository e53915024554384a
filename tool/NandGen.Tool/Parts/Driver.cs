using System.Collections.Concurrent;
using System.Reflection;
using System.Security.Cryptography;
using System.Text;

namespace NandGen.Tool.Parts;

/// <summary>A part's generated driver, compiled once and then kept in the cache folder.</summary>
internal sealed class Driver
{
    private static readonly string[] Makers = ["NandGen", "NandGen.Definitions", "NandGen.Generator", "NandGen.Tool"];
    private static readonly ConcurrentDictionary<string, Lazy<Driver>> Loaded = new();

    private readonly object _part;

    private Driver(byte[] image)
    {
        Type type = Assembly.Load(image).GetType(DriverCompiler.ClassName, throwOnError: true)!;
        _part = type.GetProperty("Part")!.GetValue(null)!;
    }

    public ChipInfo Info => _part is NandPart<ISpiNandBus> spi ? spi.Info : ((NandPart<IParallelNandBus>)_part).Info;

    public static Driver For(Part part, string? cacheFolder)
    {
        // The key covers all that the driver is made from, this build of the tool included, so a cached one is never stale.
        IEnumerable<string> inputs =
        [
            .. Makers.Select(name => Assembly.Load(name).ManifestModule.ModuleVersionId.ToString()),
            Environment.Version.ToString(),
            part.Name,
            .. part.Files.Select(file => file.Text),
        ];
        string key = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', inputs))));
        return Loaded.GetOrAdd(key, new Lazy<Driver>(Load)).Value;

        Driver Load() => new(CacheFolder.GetOrAdd(cacheFolder, key + ".driver", () => DriverCompiler.Compile(part)));
    }

    /// <summary>The driver on a bus, before its first cycle.</summary>
    public INandChip Attach(object bus) => (_part, bus) switch
    {
        (NandPart<ISpiNandBus> part, ISpiNandBus spi) => part.CreateDriver(spi),
        (NandPart<IParallelNandBus> part, IParallelNandBus parallel) => part.CreateDriver(parallel),
        _ => throw new UsageException(Info.Bus == NandBusKind.Spi
            ? $"{Info.Name} is an SPI part, but this programmer has a parallel bus."
            : $"{Info.Name} is a parallel part, but this programmer has an SPI bus."),
    };
}
