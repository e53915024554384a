using Xunit;

namespace NandGen.Testing;

/// <summary>What a test needs from outside the repository. Without it the test is skipped, so it must be a skippable one.</summary>
public static class Needs
{
    /// <summary>The path of a file or folder of the reference material in <c>../shared</c>.</summary>
    public static string Shared(string relativePath)
    {
        Skip.IfNot(Directory.Exists(Repository.PathOf("../shared")), "The reference material in ../shared is absent.");
        return Repository.PathOf(Path.Combine("../shared", relativePath));
    }

    /// <summary>A run that has the time to pack the libraries and build programs from them.</summary>
    public static void FullSweep() => Skip.IfNot(Sweep.IsFull, "It builds from the packages, which only NANDGEN_SWEEP=1 waits for.");

    /// <summary>The path of an installed program.</summary>
    public static string Program(string name)
    {
        string[] folders = [.. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator), "/usr/sbin"];
        string? path = folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Skip.If(path is null, $"{name} is not installed.");
        return path;
    }
}
