namespace NandGen.Dumps;

/// <summary>Room on disk for what is too large for memory, such as a dump that came through a pipe and must be read twice.</summary>
public static class TemporaryFile
{
    /// <summary>Makes an empty file that goes when it is closed or the process ends, however that ends.</summary>
    /// <returns>The file, open for reading and writing.</returns>
    public static FileStream Create()
    {
        string path = Path.GetTempFileName();
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
        }
        finally
        {
            File.Delete(path);
        }
    }
}
