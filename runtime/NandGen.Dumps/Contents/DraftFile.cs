using Microsoft.Win32.SafeHandles;

namespace NandGen.Boards;

/// <summary>A file that is written beside its target, and takes the target's name only once it is whole.</summary>
internal sealed class DraftFile : IDisposable
{
    private readonly string _target;
    private readonly string _draft;
    private readonly FileStream _stream;
    private readonly SafeFileHandle _handle;

    public DraftFile(string target, long bytes)
    {
        _target = target;
        _draft = $"{target}.{Path.GetRandomFileName()[..8]}.partial";
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);

        // Reserving the room makes a full disk fail at once.
        var options =
            new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, BufferSize = 0, PreallocationSize = bytes };
        _stream = new FileStream(_draft, options);
        _handle = _stream.SafeFileHandle;
    }

    public void Write(long offset, ReadOnlySpan<byte> bytes)
    {
        try
        {
            RandomAccess.Write(_handle, bytes, offset);
        }
        catch (ArgumentOutOfRangeException failure)
        {
            throw new IOException($"{_target} is larger than the file system allows.", failure);
        }
    }

    /// <summary>Gives the file its name. A link of that name is replaced, not followed.</summary>
    public void Commit(bool overwrites)
    {
        _stream.Dispose();
        File.Move(_draft, _target, overwrites);
    }

    public void Dispose()
    {
        _stream.Dispose();
        File.Delete(_draft);
    }
}
