namespace NandGen.Dumps;

/// <summary>Room on disk for what is too large for memory, such as a dump that came through a pipe and must be read twice.</summary>
public static class TemporaryFile
{
    /// <summary>Makes an empty file that goes when it is closed or the process ends, however that ends.</summary>
    /// <returns>The file, open for reading and writing. It has no buffer.</returns>
    public static FileStream Create()
    {
        string path = Path.GetTempFileName();
        try
        {
            var options = new FileStreamOptions { Access = FileAccess.ReadWrite, Share = FileShare.Delete, BufferSize = 0 };
            return new WatchedFile(path, options, $"A temporary file in {Path.GetTempPath()} (TMPDIR names another folder)");
        }
        finally
        {
            File.Delete(path);
        }
    }
}
