using System.Numerics;
using System.Runtime;

namespace NandGen.Tool.Files;

/// <summary>The folder that makes later runs start faster. Nothing in it is needed, so a run does without it if it must.</summary>
internal static class CacheFolder
{
    public static string? Open()
    {
        string? folder = Environment.GetEnvironmentVariable("NANDGEN_CACHE") ?? Default();
        return string.IsNullOrEmpty(folder) || !Try(() => Directory.CreateDirectory(folder)) ? null : Path.GetFullPath(folder);
    }

    /// <summary>An entry's bytes, which are made and kept if they are not there. The name must cover all that they depend on.</summary>
    public static byte[] GetOrAdd(string? folder, string name, Func<byte[]> make)
    {
        if (folder is null)
        {
            return make();
        }

        // A file is a checksum and then the bytes, so one that is damaged or half written is passed over.
        string path = Path.Join(folder, name);
        byte[] file = [];
        if (File.Exists(path) && Try(() => file = File.ReadAllBytes(path))
            && file.Length > sizeof(uint) && BitConverter.ToUInt32(file) == Checksum(file.AsSpan(sizeof(uint))))
        {
            return file[sizeof(uint)..];
        }

        byte[] bytes = make();
        Try(() => File.WriteAllBytes(path, [.. BitConverter.GetBytes(Checksum(bytes)), .. bytes]));
        return bytes;
    }

    /// <summary>Has another core compile the methods that this command needed last time, ahead of their use.</summary>
    public static void ReplayStartUp(string? folder, string[] args)
    {
        if (folder is not null && args is ["decode" or "encode", ..])
        {
            ProfileOptimization.SetProfileRoot(folder);
            ProfileOptimization.StartProfile(args[0] + ".profile");
        }
    }

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte value in bytes)
        {
            crc = BitOperations.Crc32C(crc, value);
        }

        return crc;
    }

    private static bool Try(Action access)
    {
        try
        {
            access();
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static string? Default()
    {
        if (OperatingSystem.IsWindows())
        {
            return Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData), "nandgen");
        }

        return Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is ['/', ..] caches ? Path.Join(caches, "nandgen")
            : Environment.GetEnvironmentVariable("HOME") is ['/', ..] home ? Path.Join(home, ".cache", "nandgen")
            : null;
    }
}
