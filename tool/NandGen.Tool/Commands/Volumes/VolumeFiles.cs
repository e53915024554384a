namespace NandGen.Tool.Commands;

/// <summary>The files that the volume commands and <c>image</c> read and make.</summary>
internal static class VolumeFiles
{
    private const int DiskSectorBytes = 512;

    /// <summary>Opens a file that can be read in any order, and whose size is known before anything is erased.</summary>
    public static Stream Open(Call call, string path)
    {
        Stream stream = InputFile.Open(call, path);
        if (InputFile.Remaining(stream) is null)
        {
            stream.Dispose();
            throw new UsageException($"{path} is empty, or is a pipe or a device. It must be a file.");
        }

        return stream;
    }

    public static Stream OpenDisk(Call call, string path)
    {
        Stream disk = Open(call, path);
        if (disk.Length % DiskSectorBytes != 0)
        {
            call.Terminal.Warn($"{path} does not end with a whole sector of {DiskSectorBytes} bytes. It may be cut short.");
        }

        return disk;
    }

    /// <summary>Makes an image in a temporary file, since its blocks are not filled in order and the output may be a pipe.</summary>
    public static T Build<T>(OutputFile output, Func<Stream, T> build)
    {
        using Stream image = NandGen.Dumps.TemporaryFile.Create();
        T result = build(image);
        image.Position = 0;
        image.CopyTo(output.Stream);
        return result;
    }
}

/// <summary>Passes progress on at once. <see cref="Progress{T}"/> would do so later, on another thread.</summary>
internal sealed class ByteProgress(Action<long> report) : IProgress<long>
{
    public void Report(long value) => report(value);
}
