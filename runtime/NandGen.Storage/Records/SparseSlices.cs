using NandGen.Storage.State;
using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Storage.Records;

/// <summary>Packs a run of slices as its words that are not zero, so that a few records hold the state of a nearly empty volume.</summary>
/// <remarks>An entry is the number of zero words to skip, and the word after them. A short slice counts as padded with zeros.</remarks>
internal static class SparseSlices
{
    private const int EntryBytes = sizeof(ushort) + sizeof(uint);

    // What the unused rest of a record reads as.
    private const int EndMark = ushort.MaxValue;
    private const int LongestSkip = EndMark - 1;

    /// <summary>Packs as many whole slices as fit, and returns their number.</summary>
    public static int Pack(VolumeState state, int firstSlice, Span<byte> room)
    {
        int most = Math.Min(state.Shape.Slices, ushort.MaxValue);
        int wordsPerSlice = state.Shape.SliceBytes / sizeof(uint);
        var packer = new Packer(room);
        int slices = 0;
        int usedBytes = 0;
        while (slices < most && packer.TryAdd(state.Slice(firstSlice + slices), slices * wordsPerSlice))
        {
            slices++;
            usedBytes = packer.UsedBytes;
        }

        room[usedBytes..].Fill(0xFF);
        return slices;
    }

    /// <summary>Puts packed slices into the state. It fails if a word lies outside them.</summary>
    public static bool TryUnpack(VolumeState state, int firstSlice, int slices, ReadOnlySpan<byte> entries)
    {
        for (int index = 0; index < slices; index++)
        {
            state.Slice(firstSlice + index).Clear();
        }

        int sliceBytes = state.Shape.SliceBytes;
        long position = 0;
        for (; entries.Length >= EntryBytes && ReadUInt16LittleEndian(entries) != EndMark; entries = entries[EntryBytes..])
        {
            position += sizeof(uint) * ReadUInt16LittleEndian(entries);
            (long index, long offset) = Math.DivRem(position, sliceBytes);
            position += sizeof(uint);
            ReadOnlySpan<byte> word = entries.Slice(sizeof(ushort), sizeof(uint));
            if (!word.ContainsAnyExcept((byte)0))
            {
                // It only bridges a long gap.
                continue;
            }

            Span<byte> slice = index < slices ? state.Slice(firstSlice + (int)index) : default;
            if (offset >= slice.Length)
            {
                return false;
            }

            word.CopyTo(slice[(int)offset..]);
        }

        return true;
    }

    private ref struct Packer(Span<byte> room)
    {
        private readonly Span<byte> _room = room;
        private int _nextWord;

        public int UsedBytes { get; private set; }

        public bool TryAdd(ReadOnlySpan<byte> slice, int firstWord)
        {
            int offset = 0;
            while (slice[offset..].IndexOfAnyExcept((byte)0) is >= 0 and int distance)
            {
                int word = (offset + distance) / sizeof(uint);
                offset = word * sizeof(uint);
                if (!TryAddWord(firstWord + word, ReadUInt32LittleEndian(slice[offset..])))
                {
                    return false;
                }

                offset += sizeof(uint);
            }

            return true;
        }

        private bool TryAddWord(int word, uint value)
        {
            while (word - _nextWord > LongestSkip)
            {
                if (!TryAddEntry(LongestSkip, 0))
                {
                    return false;
                }
            }

            return TryAddEntry(word - _nextWord, value);
        }

        private bool TryAddEntry(int skip, uint value)
        {
            if (UsedBytes + EntryBytes > _room.Length)
            {
                return false;
            }

            WriteUInt16LittleEndian(_room[UsedBytes..], (ushort)skip);
            WriteUInt32LittleEndian(_room[(UsedBytes + sizeof(ushort))..], value);
            UsedBytes += EntryBytes;
            _nextWord += skip + 1;
            return true;
        }
    }
}
