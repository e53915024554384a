using NandGen.CompilerServices;

namespace NandGen.Storage;

/// <summary>Makes writes and trims last or vanish together.</summary>
/// <remarks>
/// One from <see cref="NandVolume.BeginIsolatedTransaction"/> holds only what is written through it, and nobody else sees that before
/// <see cref="Commit"/>. One from <see cref="NandVolume.BeginTransaction"/> also takes in every write through the volume and its streams.
/// </remarks>
[Usage("resource takes-turns")]
public sealed class NandTransaction : IDisposable
{
    private readonly NandVolume _volume;

    internal NandTransaction(NandVolume volume) => _volume = volume;

    /// <summary>Reads sectors as the transaction has left them. Those that it has not touched are the volume's at this moment.</summary>
    /// <param name="sector">The first sector.</param>
    /// <param name="data">Filled with a whole number of sectors.</param>
    /// <exception cref="InvalidOperationException">The transaction has ended.</exception>
    /// <exception cref="NandUncorrectableException">A sector is lost.</exception>
    [Usage("fails=NandUncorrectableException blank-is-zero")]
    public void Read([Usage("min=0 below=SectorCount")] long sector, [Usage("whole=sectors")] Span<byte> data)
    {
        using NandVolume.Call call = _volume.Enter(this);
        call.Session.Read(sector, data, call.Scope);
    }

    /// <summary>Writes sectors in the transaction. If this throws, the transaction cannot be committed.</summary>
    /// <param name="sector">The first sector.</param>
    /// <param name="data">A whole number of sectors.</param>
    /// <exception cref="InvalidOperationException">The transaction has ended.</exception>
    /// <exception cref="NandVolumeFullException">The transaction has grown too large.</exception>
    [Usage("writes fails=NandVolumeFullException")]
    public void Write([Usage("min=0 below=SectorCount")] long sector, [Usage("whole=sectors")] ReadOnlySpan<byte> data)
    {
        using NandVolume.Call call = _volume.Enter(this);
        call.Session.Write(sector, data, call.Scope);
    }

    /// <summary>Empties sectors in the transaction. If this throws, the transaction cannot be committed.</summary>
    /// <param name="sector">The first sector.</param>
    /// <param name="count">How many.</param>
    /// <exception cref="InvalidOperationException">The transaction has ended.</exception>
    [Usage("writes fails=NandVolumeFullException")]
    public void Trim([Usage("min=0 at-most=SectorCount")] long sector, [Usage("min=0 counts at-most=SectorCount from=sector")] long count)
    {
        using NandVolume.Call call = _volume.Enter(this);
        call.Session.Trim(sector, count, call.Scope);
    }

    /// <summary>Keeps all of the transaction, and flushes what was written outside it.</summary>
    /// <exception cref="InvalidOperationException">The transaction has ended.</exception>
    /// <exception cref="NandVolumeFullException">One of its writes did not fit. Any other failure of one is repeated too.</exception>
    [Usage("commits")]
    public void Commit() => _volume.Commit(this);

    /// <summary>Undoes the transaction, unless it was committed. It does not touch the chip.</summary>
    public void Dispose() => _volume.RollBack(this);

    internal void WriteNote(ReadOnlySpan<byte> note)
    {
        using NandVolume.Call call = _volume.Enter(this);
        call.Session.WriteNote(note, call.Scope);
    }
}
