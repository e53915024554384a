using Xunit;

namespace NandGen.Testing;

/// <summary>The source of the first release, from the repository's history.</summary>
public static class FirstRelease
{
    public const string Commit = "5e07062";

    /// <summary>Unpacks it into a new folder. A test is skipped in a clone that lacks the commit.</summary>
    public static string UnpackInto(string folder)
    {
        string archive = Directory.CreateDirectory(folder).FullName + ".zip";
        int exitCode = ProcessResult.Run(Needs.Program("git"), ["archive", "--output", archive, Commit]).ExitCode;
        Skip.If(exitCode != 0, "This clone lacks the first release's commit.");
        System.IO.Compression.ZipFile.ExtractToDirectory(archive, folder);
        return folder;
    }
}
