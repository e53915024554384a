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
        string? path = cacheFolder is null ? null : Path.Join(cacheFolder, key + ".driver");
        return Loaded.GetOrAdd(key, _ => new Lazy<Driver>(() => new Driver(ReadCached(path) ?? Keep(DriverCompiler.Compile(part), path)))).Value;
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

    // A file is its checksum and then the assembly, so one that is damaged or half written is passed over.
    private static byte[]? ReadCached(string? path)
    {
        try
        {
            byte[] file = File.Exists(path) ? File.ReadAllBytes(path) : [];
            byte[] image = file[Math.Min(file.Length, SHA256.HashSizeInBytes)..];
            return file.AsSpan().StartsWith(SHA256.HashData(image)) ? image : null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static byte[] Keep(byte[] image, string? path)
    {
        try
        {
            if (path is not null)
            {
                File.WriteAllBytes(path, [.. SHA256.HashData(image), .. image]);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The next run compiles it again.
        }

        return image;
    }
}
