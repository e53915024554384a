using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Storage;

/// <summary>Bytes of a sector that are newer than those in the volume.</summary>
internal readonly record struct Patch(int Sector, int Offset, ReadOnlyMemory<byte> Bytes)
{
    public const int HeaderBytes = 8;

    public int StoredBytes => HeaderBytes + Bytes.Length;
}

/// <summary>What a store keeps in the note of each commit: its mark, its format, the size of its settings, and patches.</summary>
internal sealed record StoreNote(int SettingsSectors, IReadOnlyList<Patch> Patches)
{
    public const int HeaderBytes = 9;
    public const byte CurrentVersion = 1;

    private const int VersionOffset = 4;
    private const int SettingsOffset = 5;

    private static ReadOnlySpan<byte> Magic => "NGst"u8;

    /// <summary>The format of the store that wrote a note, or null if no store did.</summary>
    public static int? VersionOf(ReadOnlySpan<byte> note) =>
        note.Length > VersionOffset && note.StartsWith(Magic) ? note[VersionOffset] : null;

    /// <exception cref="InvalidDataException">The note is cut short.</exception>
    public static StoreNote Read(ReadOnlySpan<byte> note)
    {
        RequireBytes(note, HeaderBytes);
        List<Patch> patches = [];
        for (ReadOnlySpan<byte> rest = note[HeaderBytes..]; !rest.IsEmpty; rest = rest[patches[^1].StoredBytes..])
        {
            RequireBytes(rest, Patch.HeaderBytes);
            int length = ReadUInt16LittleEndian(rest[6..]);
            RequireBytes(rest, Patch.HeaderBytes + length);
            byte[] bytes = rest.Slice(Patch.HeaderBytes, length).ToArray();
            patches.Add(new Patch(ReadInt32LittleEndian(rest), ReadUInt16LittleEndian(rest[4..]), bytes));
        }

        return new StoreNote(ReadInt32LittleEndian(note[SettingsOffset..]), patches);
    }

    public byte[] ToBytes()
    {
        byte[] note = new byte[HeaderBytes + Patches.Sum(patch => patch.StoredBytes)];
        Magic.CopyTo(note);
        note[VersionOffset] = CurrentVersion;
        WriteInt32LittleEndian(note.AsSpan(SettingsOffset), SettingsSectors);
        Span<byte> rest = note.AsSpan(HeaderBytes);
        foreach (Patch patch in Patches)
        {
            WriteInt32LittleEndian(rest, patch.Sector);
            WriteUInt16LittleEndian(rest[4..], checked((ushort)patch.Offset));
            WriteUInt16LittleEndian(rest[6..], checked((ushort)patch.Bytes.Length));
            patch.Bytes.Span.CopyTo(rest[Patch.HeaderBytes..]);
            rest = rest[patch.StoredBytes..];
        }

        return note;
    }

    private static void RequireBytes(ReadOnlySpan<byte> rest, int bytes)
    {
        if (rest.Length < bytes)
        {
            throw new InvalidDataException("its last commit is cut short");
        }
    }
}
