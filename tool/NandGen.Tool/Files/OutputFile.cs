namespace NandGen.Tool.Files;

/// <summary>Where a command writes: standard output, or a file that takes its name only once it is whole.</summary>
internal sealed class OutputFile(Stream stream, DraftFile? draft = null) : IDisposable
{
    private const string NullDevice = "/dev/null";

    public Stream Stream => stream;

    /// <summary>Starts a file. The name <c>-</c> stands for standard output.</summary>
    public static OutputFile Create(Call call, string path, bool overwrites, long expectedBytes = 0)
    {
        if (path is InputFile.StandardStream or NullDevice)
        {
            return new OutputFile(path == NullDevice ? Stream.Null : call.Terminal.TakeOutput());
        }

        if (path is ['-', _, ..])
        {
            throw new UsageException(
                $"The output's name, {path}, looks like an option. Here -o names the output file; for spare bytes, as with nanddump's -o, "
                + $"pass --oob. For a file of that name, write ./{path}.");
        }

        string target = call.Files.Claim(path, writes: true);
        if (FileClaims.IsDevice(target) || IsPipe(target))
        {
            throw new UsageException($"{path} is a device or a pipe, not a file. For a pipe, use '-o -'.");
        }

        if (File.Exists(target) && !overwrites)
        {
            throw new UsageException($"{path} exists. Pass --force to replace it.");
        }

        try
        {
            var file = new DraftFile(target, overwrites, expectedBytes, call.Cancellation);
            return new OutputFile(file.Stream, file);
        }
        catch (Exception failure) when (failure is DirectoryNotFoundException or UnauthorizedAccessException)
        {
            throw new UsageException(
                $"{path}: its folder {(failure is DirectoryNotFoundException ? "does not exist" : "may not be written to")}.");
        }
    }

    public void Write(string text) => Stream.Write(System.Text.Encoding.UTF8.GetBytes(text));

    /// <inheritdoc cref="DraftFile.Commit"/>
    public void Commit(bool mustSurvivePowerLoss = true)
    {
        Stream.Flush();
        draft?.Commit(mustSurvivePowerLoss);
    }

    public void Dispose() => draft?.Dispose();

    // Opened for both directions, a named pipe does not wait for its other end.
    private static bool IsPipe(string path)
    {
        try
        {
            using FileStream? probe = new FileInfo(path) is { Exists: true, Length: 0 }
                ? new(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite)
                : null;
            return probe is { CanSeek: false };
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
