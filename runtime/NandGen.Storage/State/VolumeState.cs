using System.Runtime.InteropServices;
using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Storage.State;

internal enum Counter
{
    CorrectedReads,
    MaxBitFlips,
    RewrittenSectors,
    FailedReads,

    /// <summary>Where the round of scrubbing goes on.</summary>
    ScrubPosition,
}

internal enum Condition
{
    Good,

    /// <summary>It has failed, but may still hold pages that a mark would spoil.</summary>
    Failed,

    /// <summary>The device or a table called it bad.</summary>
    Bad,

    /// <summary>It has failed, and the volume has marked it.</summary>
    Retired,
}

/// <summary>
/// All that a volume stores about itself, as the bytes that the log holds in slices: the counters, a word for each block, and then each
/// sector's checksum, block and page, in an array each. It lists the changes that the log has yet to take.
/// </summary>
internal sealed class VolumeState
{
    private const int ConditionShift = 30;
    private const uint MostErases = (1 << ConditionShift) - 1;

    private readonly byte[] _bytes;
    private readonly int _checksums;
    private readonly int _codes;
    private readonly int _pages;
    private readonly byte[] _note;
    private readonly uint[] _listedCounters = new uint[VolumeShape.Counters];
    private int _noteLength;
    private bool _isNoteChanged;

    public VolumeState(VolumeShape shape)
    {
        Shape = shape;
        _bytes = new byte[VolumeShape.DivideUp(shape.StateBytes, sizeof(uint)) * sizeof(uint)];
        _checksums = shape.TableBytes;
        _codes = _checksums + (sizeof(uint) * shape.Sectors);
        _pages = _codes + (sizeof(ushort) * shape.Sectors);
        _note = new byte[shape.NoteBytes];
    }

    public VolumeShape Shape { get; set; }

    public List<Change> Changes { get; } = [];

    /// <summary>A few bytes of the caller's, which every commit stores whole.</summary>
    public ReadOnlySpan<byte> Note
    {
        get => _note.AsSpan(0, _noteLength);
        set
        {
            _isNoteChanged |= !value.SequenceEqual(Note);
            value.CopyTo(_note);
            _noteLength = value.Length;
        }
    }

    public bool NeedsCommit => Changes.Count > 0 || _isNoteChanged || HasChangedCounters();

    /// <summary>How many more changes fit into the records that the next commit needs anyway.</summary>
    public int RoomForChanges
    {
        get
        {
            // Beside a long note, a second record costs less than frequent commits.
            int forNote = VolumeShape.ChangesForNote(_noteLength);
            int records = 2 * forNote > Shape.ChangesPerRecord ? 2 : 1;
            return (records * Shape.ChangesPerRecord) - forNote - Changes.Count;
        }
    }

    private Span<ushort> Codes => MemoryMarshal.Cast<byte, ushort>(_bytes.AsSpan(_codes.._pages));

    public uint this[Counter counter]
    {
        get => Word((int)counter);
        set => WriteUInt32LittleEndian(_bytes.AsSpan(sizeof(uint) * (int)counter), value);
    }

    public Location this[int sector] => new(
        ReadUInt16LittleEndian(_bytes.AsSpan(_codes + (sizeof(ushort) * sector))),
        _bytes[_pages + sector],
        ReadUInt32LittleEndian(_bytes.AsSpan(_checksums + (sizeof(uint) * sector))));

    public int ErasesOf(int block) => (int)(Word(VolumeShape.Counters + block) & MostErases);

    public Condition ConditionOf(int block) => (Condition)(Word(VolumeShape.Counters + block) >> ConditionShift);

    public void Count(Counter counter)
    {
        if (this[counter] < uint.MaxValue)
        {
            this[counter]++;
        }
    }

    public void SetBlock(int block, int erases, Condition condition) =>
        Make(Change.OfWord(VolumeShape.Counters + block, Math.Min((uint)erases, MostErases) | ((uint)condition << ConditionShift)));

    public void SetCondition(int block, Condition condition) => SetBlock(block, ErasesOf(block), condition);

    public void Set(int sector, Location location) => Make(location.IsEmpty ? Change.OfTrim(sector, 1) : new((uint)sector, location));

    public void Trim(int sector, int count) => Make(Change.OfTrim(sector, count));

    /// <summary>Counters move on every read, so they join the changes only when a commit begins.</summary>
    public void BeginCommit()
    {
        _isNoteChanged = false;
        for (int index = 0; index < _listedCounters.Length; index++)
        {
            if (_listedCounters[index] != Word(index))
            {
                _listedCounters[index] = Word(index);
                Changes.Add(Change.OfWord(index, Word(index)));
            }
        }
    }

    /// <summary>Takes the state as it is for stored, because it was read from the log or will be written whole.</summary>
    public void ForgetChanges()
    {
        BeginCommit();
        Changes.Clear();
    }

    /// <summary>The first sector from this one on whose location has a code, or -1. A vector search stands in for a reverse map.</summary>
    public int Find(ushort code, int sector)
    {
        int index = Codes[sector..].IndexOf(BitConverter.IsLittleEndian ? code : ReverseEndianness(code));
        return index < 0 ? index : sector + index;
    }

    public int CountEmpty() => Codes.Count((ushort)0);

    public int CountLost() => Codes.Count(Location.LostCode);

    /// <summary>A slice's bytes. Numbers count round, and the last slices may be short.</summary>
    public Span<byte> Slice(int slice) => _bytes.AsSpan(SliceRange(slice));

    /// <summary>Stands in for a slice that is lost: a sector whose block is not known must not read as an empty one.</summary>
    public void LoseSlice(int slice)
    {
        Range range = SliceRange(slice);
        _bytes.AsSpan(Math.Clamp(range.Start.Value, _codes, _pages)..Math.Clamp(range.End.Value, _codes, _pages)).Fill(0xFF);
    }

    public bool Fits(Change change)
    {
        if (change.IsWord)
        {
            return change.Index < VolumeShape.Counters + Shape.Blocks;
        }

        long sectors = change.Location.IsEmpty ? change.Value : 1;
        return change.Index + sectors <= Shape.Sectors;
    }

    /// <summary>Makes a change without listing it.</summary>
    public void Apply(Change change)
    {
        int index = change.Index;
        if (change.IsWord)
        {
            WriteUInt32LittleEndian(_bytes.AsSpan(sizeof(uint) * index), change.Value);
        }
        else if (change.Location.IsEmpty)
        {
            int count = (int)change.Value;
            _bytes.AsSpan(_checksums + (sizeof(uint) * index), sizeof(uint) * count).Clear();
            _bytes.AsSpan(_pages + index, count).Clear();
            Codes.Slice(index, count).Clear();
        }
        else
        {
            WriteUInt32LittleEndian(_bytes.AsSpan(_checksums + (sizeof(uint) * index)), change.Location.Checksum);
            WriteUInt16LittleEndian(_bytes.AsSpan(_codes + (sizeof(ushort) * index)), change.Location.Code);
            _bytes[_pages + index] = change.Location.Page;
        }
    }

    private bool HasChangedCounters()
    {
        for (int index = 0; index < _listedCounters.Length; index++)
        {
            if (_listedCounters[index] != Word(index))
            {
                return true;
            }
        }

        return false;
    }

    private Range SliceRange(int slice)
    {
        int start = Math.Min(_bytes.Length, slice % Shape.Slices * Shape.SliceBytes);
        return start..Math.Min(_bytes.Length, start + Shape.SliceBytes);
    }

    private uint Word(int index) => ReadUInt32LittleEndian(_bytes.AsSpan(sizeof(uint) * index));

    private void Make(Change change)
    {
        Apply(change);
        Changes.Add(change);
    }
}
