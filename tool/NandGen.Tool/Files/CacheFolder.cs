using System.Runtime;

namespace NandGen.Tool.Files;

/// <summary>The folder that makes later runs start faster. Nothing in it is needed, so a run does without it if it must.</summary>
internal static class CacheFolder
{
    public static string? Open()
    {
        string? folder = Environment.GetEnvironmentVariable("NANDGEN_CACHE") ?? Default();
        try
        {
            return string.IsNullOrEmpty(folder) ? null : Directory.CreateDirectory(folder).FullName;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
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
