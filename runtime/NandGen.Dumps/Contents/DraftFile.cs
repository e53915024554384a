using Microsoft.Win32.SafeHandles;

namespace NandGen.Boards;

/// <summary>A file that is written beside its target, and takes the target's name only once it is whole.</summary>
internal sealed class DraftFile : IDisposable
{
    private readonly string _target;
    private readonly string _draft;
    private readonly SafeFileHandle _handle;

    public DraftFile(string target, long bytes)
    {
        _target = target;
        _draft = $"{target}.{Path.GetRandomFileName()[..8]}.partial";
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);

        // Reserving the room makes a full disk fail at once.
        var options =
            new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, BufferSize = 0, PreallocationSize = bytes };
        Stream = new FileStream(_draft, options);
        _handle = Stream.SafeFileHandle;
    }

    public FileStream Stream { get; }

    public void Write(long offset, ReadOnlySpan<byte> bytes) => RandomAccess.Write(_handle, bytes, offset);

    /// <summary>Gives the file its name. A link of that name is replaced, not followed.</summary>
    public void Commit(bool overwrites)
    {
        Stream.Dispose();
        File.Move(_draft, _target, overwrites);
    }

    public void Dispose()
    {
        Stream.Dispose();
        File.Delete(_draft);
    }
}
