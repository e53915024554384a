namespace NandGen.Tool.Files;

/// <summary>The files that a run uses, by their real paths, so that no output takes the place of another file of the same run.</summary>
internal sealed class FileClaims
{
    private const int MaxLinks = 40;

    private readonly Dictionary<string, bool> _isWritten =
        new(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);

    /// <summary>Notes a file's use, and gives its path with every symbolic link followed.</summary>
    public string Claim(string path, bool writes)
    {
        string real = path.Length > 0 ? RealPath(Path.GetFullPath(path), MaxLinks) : throw new UsageException("A file's name is empty.");
        if (Directory.Exists(real))
        {
            throw new UsageException($"{path} is a folder, not a file.");
        }

        if (_isWritten.TryGetValue(real, out bool isWritten) && (writes || isWritten))
        {
            throw new UsageException($"{path} is named twice, and one use would overwrite the other. Choose another name.");
        }

        _isWritten[real] = writes;
        return real;
    }

    public static bool IsDevice(string realPath) => realPath.Split('/') is ["", "dev", not "shm", ..] or ["", "proc", ..];

    private static string RealPath(string path, int linksLeft)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        string folder = RealPath(parent, linksLeft);
        string file = Path.Join(folder, Path.GetFileName(path));
        if (new FileInfo(file).LinkTarget is not { } target)
        {
            return file;
        }

        return linksLeft > 0
            ? RealPath(Path.GetFullPath(target, folder), linksLeft - 1)
            : throw new UsageException($"{path} is a loop of symbolic links.");
    }
}
