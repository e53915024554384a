using NandGen.CompilerServices;

namespace NandGen.Dumps;

/// <summary>
/// A file that is written beside its target, as <c>NAME.xxxxxxxx.partial</c>, and takes the target's name only once it is whole.
/// So a dump that was interrupted never looks like a finished one.
/// </summary>
[Usage("resource")]
public sealed class DraftFile : IDisposable
{
    private readonly string _target;
    private readonly bool _overwrites;
    private readonly WatchedFile _file;
    private readonly CancellationTokenRegistration _cleanUp;

    /// <summary>Starts a file.</summary>
    /// <param name="path">The name that it is to have. A symbolic link of that name would be replaced, and not followed.</param>
    /// <param name="overwrites">Whether it may replace a file of that name.</param>
    /// <param name="expectedBytes">The room to reserve, so that a full disk fails at once.</param>
    /// <param name="cancellation">Deletes the draft, even while the work that fills it is stuck.</param>
    /// <exception cref="IOException">The draft cannot be made.</exception>
    [Usage("finished-by=Commit")]
    public DraftFile(string path, bool overwrites, long expectedBytes = 0, CancellationToken cancellation = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            Share = FileShare.Delete,
            BufferSize = 0,
            PreallocationSize = expectedBytes,
        };
        _target = Path.GetFullPath(path);
        _overwrites = overwrites;
        _file = new WatchedFile($"{_target}.{Path.GetRandomFileName()[..8]}.partial", options, title: path);
        _cleanUp = cancellation.Register(() => File.Delete(_file.Name));
    }

    /// <summary>Takes the bytes. The file ends where this stream stands when it is committed.</summary>
    public Stream Stream => _file;

    /// <summary>Gives the file its name.</summary>
    /// <param name="mustSurvivePowerLoss">Whether to wait for the disk, as is right for what no other file can give again.</param>
    /// <exception cref="IOException">A write has failed, so the file has a hole; or the name is taken.</exception>
    public void Commit(bool mustSurvivePowerLoss = true)
    {
        _cleanUp.Dispose();
        _cleanUp.Token.ThrowIfCancellationRequested();
        if (_file.Failure is { } failure)
        {
            throw new IOException(failure.Message, failure);
        }

        // This gives back any room that was reserved and not used.
        _file.SetLength(_file.Position);
        _file.Flush(mustSurvivePowerLoss);
        _file.Dispose();
        if (!OperatingSystem.IsWindows() && File.Exists(_target))
        {
            File.SetUnixFileMode(_file.Name, File.GetUnixFileMode(_target));
        }

        File.Move(_file.Name, _target, _overwrites);
    }

    /// <summary>Deletes the draft, unless it was committed.</summary>
    public void Dispose()
    {
        _cleanUp.Dispose();
        _file.Dispose();
        File.Delete(_file.Name);
    }
}
