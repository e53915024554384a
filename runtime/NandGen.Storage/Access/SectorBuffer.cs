using NandGen.Storage.Space;

namespace NandGen.Storage.Access;

/// <summary>
/// Turns bytes at any offset into whole sectors. It holds the last sector that was used in part, so that small writes in a row cost one
/// program. That sector is stored before any other, which keeps the order of writes.
/// </summary>
internal sealed class SectorBuffer(GuardedSectors sectors, int sectorBytes)
{
    private readonly byte[] _data = new byte[sectorBytes];
    private readonly byte[] _other = new byte[sectorBytes];
    private int? _sector;

    /// <summary>Where the volume's own calls go: into a transaction that takes in every write, while one is open.</summary>
    public Scope Scope { get; set; }

    /// <summary>Whether it holds a write that the volume has yet to get.</summary>
    public bool IsChanged { get; private set; }

    public void Read(long position, Span<byte> data)
    {
        while (!data.IsEmpty)
        {
            (int sector, int offset, int length) = FirstPiece(position, data.Length);
            if (sector != _sector && length == sectorBytes)
            {
                sectors.Read(sector, data[..length], Scope);
            }
            else if (sector != _sector && IsChanged)
            {
                // A read does not force the changed sector out.
                sectors.Read(sector, _other, Scope);
                _other.AsSpan(offset, length).CopyTo(data);
            }
            else
            {
                Load(sector);
                _data.AsSpan(offset, length).CopyTo(data);
            }

            position += length;
            data = data[length..];
        }
    }

    public void Write(long position, ReadOnlySpan<byte> data)
    {
        if (data.IsEmpty)
        {
            return;
        }

        int first = (int)(position / sectorBytes);
        int last = (int)((position + data.Length - 1) / sectorBytes);
        if (first != _sector || last != _sector)
        {
            Store();
        }

        sectors.Admit(first, last - first + 1, Scope);
        while (!data.IsEmpty)
        {
            (int sector, int offset, int length) = FirstPiece(position, data.Length);
            if (length == sectorBytes)
            {
                StoreAndForget();
                sectors.Write(sector, data[..length], Scope);
            }
            else
            {
                Patch(sector, offset, data[..length]);
            }

            position += length;
            data = data[length..];
        }
    }

    public void StoreAndForget()
    {
        Store();
        _sector = null;
    }

    public void Discard()
    {
        _sector = null;
        IsChanged = false;
    }

    private Piece FirstPiece(long position, int length)
    {
        (long sector, long offset) = Math.DivRem(position, sectorBytes);
        return new Piece((int)sector, (int)offset, Math.Min(length, sectorBytes - (int)offset));
    }

    private void Patch(int sector, int offset, ReadOnlySpan<byte> data)
    {
        Load(sector);

        // File systems write much that has not changed.
        IsChanged |= !data.SequenceEqual(_data.AsSpan(offset, data.Length));
        data.CopyTo(_data.AsSpan(offset));
    }

    private void Load(int sector)
    {
        if (sector != _sector)
        {
            StoreAndForget();
            sectors.Read(sector, _data, Scope);
            _sector = sector;
        }
    }

    private void Store()
    {
        if (IsChanged)
        {
            // If the write fails, reads go back to what the volume holds.
            int sector = _sector!.Value;
            Discard();
            sectors.Write(sector, _data, Scope);
            _sector = sector;
        }
    }

    /// <summary>The part of some bytes that lies in one sector.</summary>
    private readonly record struct Piece(int Sector, int Offset, int Length);
}
