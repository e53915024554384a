using System.Diagnostics;
using static System.FormattableString;

namespace NandGen.Storage;

/// <summary>The volume's sectors with the store's changes on top. A commit stores all of the changes or none.</summary>
/// <remarks>
/// Small changes travel as patches in the note of the commit, which costs no page of data. They are repeated by each commit until they
/// outgrow the note, and only then are their sectors written.
/// </remarks>
internal sealed class SectorEdits
{
    // After sectors have been written, at most so many stay in the note: that of the table and the end of a log, as a rule.
    private const int MostSectorsLeft = 2;

    private readonly NandVolume _volume;
    private readonly StoreLayout _layout;
    private readonly SortedDictionary<int, EditedSector> _edits = [];
    private readonly List<SectorRun> _released = [];
    private readonly byte[] _otherCopy;
    private int _pages;

    /// <exception cref="InvalidDataException">A patch lies outside the store, or both copies of a patched sector are lost.</exception>
    public SectorEdits(NandVolume volume, StoreLayout layout, IEnumerable<Patch> patches)
    {
        _volume = volume;
        _layout = layout;
        _otherCopy = new byte[layout.SectorBytes];
        foreach (Patch patch in patches)
        {
            Apply(patch);
        }
    }

    /// <summary>Whether so much is waiting that it must be committed before anything is added.</summary>
    public bool IsBatchFull => _pages >= _layout.BatchPages;

    /// <summary>Whether a sector of the table or the settings has been found with only one copy.</summary>
    public bool HasLostCopy { get; private set; }

    /// <summary>Reads a sector of a log. One that is lost comes as <see cref="RingHeader.MarkLost"/> leaves it.</summary>
    public void Read(int sector, Span<byte> data)
    {
        if (_edits.TryGetValue(sector, out EditedSector? edit))
        {
            edit.Bytes.CopyTo(data);
            return;
        }

        TryReadStored(sector, data);
    }

    /// <summary>Like <see cref="Read"/>, but gives the bytes themselves, to be changed before the next commit.</summary>
    public Span<byte> Edit(int sector)
    {
        EditedSector edit = Hold(sector);
        edit.IsUnsaved = true;
        return edit.Bytes;
    }

    /// <summary>Like <see cref="Edit"/>, but the sector comes as zeros, and what it held is not read.</summary>
    public Span<byte> Replace(int sector)
    {
        Debug.Assert(!_released.Exists(run => run.Contains(sector)), "A released sector is trimmed before it is used again.");
        Forget(sector);
        return Add(new EditedSector(sector, new byte[_layout.SectorBytes], null) { IsUnsaved = true }).Bytes;
    }

    /// <summary>Reads whole sectors of the table or the settings. A copy that is lost is written anew by the next commit.</summary>
    /// <exception cref="InvalidDataException">Both copies of a sector are lost.</exception>
    public byte[] ReadMirrored(int offset, int length)
    {
        byte[] bytes = new byte[length];
        for (int at = 0; at < length; at += _layout.SectorBytes)
        {
            int sector = (offset + at) / _layout.SectorBytes;
            Span<byte> data = bytes.AsSpan(at, _layout.SectorBytes);
            if (_edits.TryGetValue(sector, out EditedSector? edit))
            {
                edit.Bytes.CopyTo(data);
            }
            else if (!ReadBothCopies(sector, data))
            {
                Add(new EditedSector(sector, data.ToArray(), null));
            }
        }

        return bytes;
    }

    /// <summary>Changes bytes of the table or the settings.</summary>
    public void WriteMirrored(int offset, ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int sector = Math.DivRem(offset, _layout.SectorBytes, out int column);
            int count = Math.Min(bytes.Length, _layout.SectorBytes - column);
            Span<byte> data = count == _layout.SectorBytes ? Replace(sector) : Edit(sector);
            bytes[..count].CopyTo(data[column..]);
            bytes = bytes[count..];
            offset += count;
        }
    }

    /// <summary>Gives up sectors that the next commit no longer needs. They are trimmed after it, so that they need not be moved.</summary>
    public void Release(SectorRun run)
    {
        foreach (int sector in _edits.Keys.Where(run.Contains).ToArray())
        {
            Forget(sector);
        }

        _released.Add(run);
    }

    public void Commit()
    {
        List<Patch> patches = PatchesForAll() ?? PatchesForBusiest();
        HashSet<int> patched = [.. patches.Select(patch => patch.Sector)];
        EditedSector[] written = [.. _edits.Values.Where(edit => !patched.Contains(edit.Sector))];
        using (NandTransaction transaction = _volume.BeginIsolatedTransaction())
        {
            // A sector that is back at what the volume holds has no patches, and needs no page either.
            foreach (EditedSector edit in written.Where(edit => edit.FindPatches() is not []))
            {
                Write(transaction, edit);
            }

            transaction.WriteNote(new StoreNote(_layout.SettingsSectors, patches).ToBytes());
            transaction.Commit();
        }

        foreach (EditedSector edit in written)
        {
            Forget(edit.Sector);
        }

        foreach (EditedSector edit in _edits.Values)
        {
            edit.IsUnsaved = false;
        }

        foreach (SectorRun run in _released)
        {
            _volume.Trim(run.First, run.Count);
        }

        _released.Clear();
        Debug.Assert(!IsBatchFull, "What stays in the note leaves room for the next change.");
    }

    /// <summary>The patches of every sector, if the note has room for them all.</summary>
    private List<Patch>? PatchesForAll()
    {
        if (IsBatchFull)
        {
            return null;
        }

        List<Patch> all = [];
        foreach (EditedSector edit in _edits.Values)
        {
            if (edit.FindPatches() is not { } patches)
            {
                return null;
            }

            all.AddRange(patches);
        }

        return StoreNote.HeaderBytes + SizeOf(all) <= _volume.NoteBytes ? all : null;
    }

    /// <summary>
    /// The patches of the sectors that have just changed, and only a little. They are likely to change again at once, so that writing
    /// them gains nothing. The note stays mostly free, for the places of the pages that are written now and for the coming records.
    /// </summary>
    private List<Patch> PatchesForBusiest()
    {
        IEnumerable<List<Patch>> candidates = _edits.Values
            .Where(edit => edit.IsUnsaved)
            .Select(edit => edit.FindPatches())
            .OfType<List<Patch>>();
        List<Patch> kept = [];
        foreach (List<Patch> patches in candidates.OrderBy(SizeOf).Take(MostSectorsLeft))
        {
            if (StoreNote.HeaderBytes + SizeOf(kept) + SizeOf(patches) <= _volume.NoteBytes / 4)
            {
                kept.AddRange(patches);
            }
        }

        return kept;
    }

    private static int SizeOf(List<Patch> patches) => patches.Sum(patch => patch.StoredBytes);

    private void Write(NandTransaction transaction, EditedSector edit)
    {
        for (int copy = 0; copy < CopiesOf(edit.Sector); copy++)
        {
            int sector = edit.Sector + (copy * _layout.MirroredSectors);
            if (edit.Bytes.AsSpan().ContainsAnyExcept((byte)0))
            {
                transaction.Write(sector, edit.Bytes);
            }
            else
            {
                transaction.Trim(sector, 1);
            }
        }
    }

    private void Apply(Patch patch)
    {
        bool isOfMirrored = patch.Sector >= 0 && patch.Sector < _layout.MirroredSectors;
        bool isOfLog = patch.Sector >= _layout.FirstLogSector && patch.Sector < _layout.LogSectorsEnd;
        if (!(isOfMirrored || isOfLog) || patch.Offset + patch.Bytes.Length > _layout.SectorBytes)
        {
            throw new InvalidDataException("its last commit changes bytes that it does not have");
        }

        // No patch can make a lost sector whole, and none may hide that it is lost.
        byte[] bytes = Hold(patch.Sector).Bytes;
        if (isOfMirrored || !RingHeader.IsLost(bytes))
        {
            patch.Bytes.Span.CopyTo(bytes.AsSpan(patch.Offset));
        }
    }

    private EditedSector Hold(int sector)
    {
        if (_edits.TryGetValue(sector, out EditedSector? edit))
        {
            return edit;
        }

        byte[] bytes = new byte[_layout.SectorBytes];
        bool isSound = CopiesOf(sector) == 2 ? ReadBothCopies(sector, bytes) : TryReadStored(sector, bytes);
        return Add(new EditedSector(sector, bytes, isSound ? [.. bytes] : null));
    }

    /// <summary>Reads a sector of the table or the settings, and says whether both of its copies are sound.</summary>
    private bool ReadBothCopies(int sector, Span<byte> data)
    {
        bool hasFirst = TryReadStored(sector, data);
        bool hasSecond = TryReadStored(sector + _layout.MirroredSectors, hasFirst ? _otherCopy : data);
        if (!hasFirst && !hasSecond)
        {
            throw new InvalidDataException(Invariant($"both copies of sector {sector}, with settings or the list of logs, are lost"));
        }

        HasLostCopy |= !hasFirst || !hasSecond;
        return hasFirst && hasSecond;
    }

    private bool TryReadStored(int sector, Span<byte> data)
    {
        try
        {
            _volume.Read(sector, data);
            return true;
        }
        catch (NandUncorrectableException)
        {
            RingHeader.MarkLost(data);
            return false;
        }
    }

    private EditedSector Add(EditedSector edit)
    {
        _edits.Add(edit.Sector, edit);
        _pages += CopiesOf(edit.Sector);
        return edit;
    }

    private void Forget(int sector)
    {
        if (_edits.Remove(sector))
        {
            _pages -= CopiesOf(sector);
        }
    }

    private int CopiesOf(int sector) => sector < _layout.MirroredSectors ? 2 : 1;
}
