using System.IO.Hashing;
using NandGen.Storage.State;
using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Storage.Records;

[Flags]
internal enum RecordTraits : byte
{
    None = 0,

    /// <summary>The last record of a commit. Records that no such one follows do not count.</summary>
    EndsCommit = 1,

    /// <summary>The volume is new, and its free blocks may still hold what was there before.</summary>
    NeedsSweep = 2,

    /// <summary>It was written into an image, whose block numbers count only the good blocks of the chip that takes it.</summary>
    InImage = 4,

    /// <summary>This copy lies in the segment's second block. Format 1 does not say.</summary>
    SecondCopy = 8,

    /// <summary>It holds nothing, and only shows that both copies of the record before it were programmed to their end.</summary>
    Witness = 16,
}

/// <summary>A page of the log: a header, changes, and slices of the state. docs/volume-format.md gives the layout.</summary>
internal sealed class Record(int pageBytes)
{
    public const byte CurrentVersion = 2;
    public const int StandbyBlocks = 4;

    // A reader of format 1 takes this for an impossible number of changes, so it refuses the record rather than misreads it.
    private const int NotFormat1 = 0x8000;

    public static ReadOnlySpan<byte> Magic => "NGvl"u8;

    public byte[] Bytes { get; } = new byte[pageBytes];

    /// <summary>The part that says what the record is and where it belongs.</summary>
    public Span<byte> Header => Bytes.AsSpan(0, VolumeShape.HeaderBytes);

    public bool IsIntact => HasMagic && UInt32At(Field.Checksum) == PageChecksum;

    /// <summary>Whether <see cref="Header"/> is right, whatever the rest holds. Format 1 has no checksum for it.</summary>
    public bool HasIntactHeader => HasMagic && Version == CurrentVersion && UInt32At(Field.HeaderChecksum) == HeaderChecksum;

    public bool HasMagic => Bytes.AsSpan().StartsWith(Magic);

    public byte Version => Bytes[Field.Version];

    public bool HasKnownVersion => Version is 1 or CurrentVersion;

    public RecordTraits Traits => (RecordTraits)Bytes[Field.Traits];

    public long Sequence => ReadInt64LittleEndian(Bytes.AsSpan(Field.Sequence));

    public VolumeShape Shape => new(
        pageBytes,
        UInt16At(Field.PagesPerBlock),
        (int)UInt32At(Field.FirstBlock),
        UInt16At(Field.Blocks),
        UInt16At(Field.MaxBadBlocks),
        (int)UInt32At(Field.Sectors));

    /// <summary>How many slices the record has.</summary>
    public int Slices => Version == 1 ? 1 : UInt16At(Field.Slices);

    public ReadOnlySpan<byte> Note => Version == 1 ? default : Bytes.AsSpan(ChangesEnd, NoteBytes);

    private int ChangeCount => Version == 1 ? UInt16At(Field.Changes) : UInt16At(Field.Changes) & ~NotFormat1;

    private int ChangesEnd => VolumeShape.HeaderBytes + (ChangeCount * Change.Bytes);

    private int NoteBytes => UInt16At(Field.NoteBytes);

    private uint PageChecksum => Crc32.HashToUInt32(Bytes.AsSpan(Field.Version));

    private uint HeaderChecksum => Crc32.HashToUInt32(Bytes.AsSpan(Field.Version..Field.HeaderChecksum));

    public bool Has(RecordTraits trait) => (Traits & trait) != 0;

    public int FirstSlice(VolumeShape shape) => (int)((Version == 1 ? (ulong)Sequence : UInt32At(Field.FirstSlice)) % (ulong)shape.Slices);

    /// <summary>How many records, this one and those before it, give the whole state.</summary>
    public long WindowRecords(VolumeShape shape) => Version == 1 ? Math.Min(shape.Slices, Sequence + 1) : UInt32At(Field.WindowRecords);

    /// <summary>Blocks that are free both in this record's state and in the one before it.</summary>
    public IEnumerable<int> ListStandby() =>
        Enumerable.Range(0, StandbyBlocks).Select(index => UInt16At(Field.Standby + (2 * index)) - 1).Where(block => block >= 0);

    /// <summary>The record's segment, given the page that it was read from.</summary>
    public Segment SegmentAt(int page) => new(
        UInt32At(Field.Serial),
        UInt16At(Field.FirstCopy),
        UInt16At(Field.SecondCopy),
        Sequence - page,
        UInt32At(Field.ParentSerial),
        UInt16At(Field.ParentBlock));

    /// <summary>Begins a record that holds nothing.</summary>
    public void Begin(VolumeShape shape, long sequence)
    {
        Bytes.AsSpan().Fill(0xFF);
        Header.Clear();
        Magic.CopyTo(Bytes);
        Bytes[Field.Version] = CurrentVersion;
        PutUInt16(Field.Changes, NotFormat1);
        WriteInt64LittleEndian(Bytes.AsSpan(Field.Sequence), sequence);
        PutUInt16(Field.PagesPerBlock, shape.PagesPerBlock);
        PutUInt32(Field.FirstBlock, (uint)shape.FirstBlock);
        PutUInt16(Field.Blocks, shape.Blocks);
        PutUInt16(Field.MaxBadBlocks, shape.MaxBadBlocks);
        PutUInt32(Field.Sectors, (uint)shape.Sectors);
    }

    /// <summary>Stores some of the changes that wait, a note, and as many slices as fit after them.</summary>
    public void Fill(VolumeState state, int firstChange, int changes, ReadOnlySpan<byte> note, int firstSlice)
    {
        PutUInt16(Field.Changes, NotFormat1 | changes);
        for (int index = 0; index < changes; index++)
        {
            state.Changes[firstChange + index].Write(Bytes.AsSpan(VolumeShape.HeaderBytes + (index * Change.Bytes)));
        }

        PutUInt16(Field.NoteBytes, note.Length);
        note.CopyTo(Bytes.AsSpan(ChangesEnd));

        Span<byte> room = Bytes.AsSpan(ChangesEnd + note.Length);
        int slices = SparseSlices.Pack(state, firstSlice, room);
        if (slices <= 1)
        {
            slices = 1;
            room.Fill(0xFF);
            state.Slice(firstSlice).CopyTo(room);
        }

        PutUInt32(Field.FirstSlice, (uint)firstSlice);
        PutUInt16(Field.Slices, slices);
    }

    public void Finish(RecordTraits traits, int windowRecords)
    {
        Bytes[Field.Traits] = (byte)traits;
        PutUInt32(Field.WindowRecords, (uint)windowRecords);
    }

    /// <summary>Fills in what depends on the segment that takes the record.</summary>
    public void Address(Segment segment, List<int> standby)
    {
        PutUInt32(Field.Serial, segment.Serial);
        PutUInt16(Field.FirstCopy, segment.First);
        PutUInt16(Field.SecondCopy, segment.Second);
        PutUInt32(Field.ParentSerial, segment.ParentSerial);
        PutUInt16(Field.ParentBlock, segment.ParentBlock);
        for (int index = 0; index < StandbyBlocks; index++)
        {
            PutUInt16(Field.Standby + (2 * index), index < standby.Count ? standby[index] + 1 : 0);
        }
    }

    /// <summary>Makes the bytes those of one copy, with its checksums. A record of format 1 that is repeated keeps its format.</summary>
    public void Seal(bool isSecondCopy)
    {
        if (Version == CurrentVersion)
        {
            Bytes[Field.Traits] = (byte)(isSecondCopy ? Traits | RecordTraits.SecondCopy : Traits & ~RecordTraits.SecondCopy);
            PutUInt32(Field.HeaderChecksum, HeaderChecksum);
        }

        PutUInt32(Field.Checksum, PageChecksum);
    }

    /// <summary>Applies the changes and then the slices, which are the newer. It fails if they make no sense for this state.</summary>
    public bool TryApply(VolumeState state)
    {
        VolumeShape shape = state.Shape;
        if (Version == 1)
        {
            return TryApplyChanges(state, Bytes.AsSpan(VolumeShape.Format1HeaderBytes + shape.SliceBytes))
                && TryApplySlices(state, Bytes.AsSpan(VolumeShape.Format1HeaderBytes));
        }

        int slicesStart = ChangesEnd + NoteBytes;
        return NoteBytes <= shape.NoteBytes
            && slicesStart + shape.SliceBytes <= pageBytes
            && TryApplyChanges(state, Bytes.AsSpan(VolumeShape.HeaderBytes))
            && TryApplySlices(state, Bytes.AsSpan(slicesStart));
    }

    private bool TryApplyChanges(VolumeState state, ReadOnlySpan<byte> bytes)
    {
        if (ChangeCount * Change.Bytes > bytes.Length)
        {
            return false;
        }

        for (int index = 0; index < ChangeCount; index++)
        {
            var change = Change.Read(bytes[(index * Change.Bytes)..]);
            if (!state.Fits(change))
            {
                return false;
            }

            state.Apply(change);
        }

        return true;
    }

    private bool TryApplySlices(VolumeState state, ReadOnlySpan<byte> bytes)
    {
        int firstSlice = FirstSlice(state.Shape);
        if (Slices != 1)
        {
            return Slices > 1 && Slices <= state.Shape.Slices && SparseSlices.TryUnpack(state, firstSlice, Slices, bytes);
        }

        Span<byte> slice = state.Slice(firstSlice);
        bytes[..slice.Length].CopyTo(slice);
        return true;
    }

    private ushort UInt16At(int offset) => ReadUInt16LittleEndian(Bytes.AsSpan(offset));

    private uint UInt32At(int offset) => ReadUInt32LittleEndian(Bytes.AsSpan(offset));

    private void PutUInt16(int offset, int value) => WriteUInt16LittleEndian(Bytes.AsSpan(offset), (ushort)value);

    private void PutUInt32(int offset, uint value) => WriteUInt32LittleEndian(Bytes.AsSpan(offset), value);

    /// <summary>The header's offsets.</summary>
    private static class Field
    {
        public const int Checksum = 4;
        public const int Version = 8;
        public const int Traits = 9;
        public const int Changes = 10;
        public const int Serial = 12;
        public const int Sequence = 16;
        public const int FirstCopy = 24;
        public const int SecondCopy = 26;
        public const int ParentSerial = 28;
        public const int ParentBlock = 32;
        public const int PagesPerBlock = 34;
        public const int FirstBlock = 36;
        public const int Blocks = 40;
        public const int MaxBadBlocks = 42;
        public const int Sectors = 44;
        public const int Standby = 48;
        public const int FirstSlice = 56;
        public const int Slices = 60;
        public const int NoteBytes = 62;
        public const int WindowRecords = 64;
        public const int HeaderChecksum = 68;
    }
}
