using Xunit;

namespace NandGen.Testing;

/// <summary>The source of each release, from the repository's history.</summary>
public static class Releases
{
    public const string First = "5e07062";

    public const string Second = "93d8b99";

    public const string Latest = Second;

    /// <summary>Unpacks one into a new folder. A test is skipped in a clone that lacks the commit.</summary>
    public static string Unpack(string commit, string folder)
    {
        string archive = Directory.CreateDirectory(folder).FullName + ".zip";
        int exitCode = ProcessResult.Run(Needs.Program("git"), ["archive", "--output", archive, commit]).ExitCode;
        Skip.If(exitCode != 0, $"This clone lacks the release {commit}.");
        System.IO.Compression.ZipFile.ExtractToDirectory(archive, folder);
        return folder;
    }
}
