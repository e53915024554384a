using System.Runtime;

namespace NandGen.Tool.Files;

/// <summary>Has another core compile the methods that a command needed last time, ahead of their use. A run can do without it.</summary>
internal static class StartUpProfile
{
    public static void Replay(string[] args)
    {
        if (args is not ["decode" or "encode" or "detect" or "check", ..]
            || (Environment.GetEnvironmentVariable("NANDGEN_CACHE") ?? Default()) is not { Length: > 0 } folder)
        {
            return;
        }

        try
        {
            ProfileOptimization.SetProfileRoot(Directory.CreateDirectory(folder).FullName);
            ProfileOptimization.StartProfile(args[0] + ".profile");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The command only starts more slowly.
        }
    }

    private static string? Default()
    {
        if (OperatingSystem.IsWindows())
        {
            return Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData), "nandgen");
        }

        string? caches = AbsolutePathIn("XDG_CACHE_HOME") ?? (AbsolutePathIn("HOME") is { } home ? Path.Join(home, ".cache") : null);
        return caches is null ? null : Path.Join(caches, "nandgen");
    }

    private static string? AbsolutePathIn(string variable) => Environment.GetEnvironmentVariable(variable) is ['/', ..] path ? path : null;
}
