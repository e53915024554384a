using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Storage;

/// <summary>The values by key. They are held in memory, and stored as a journal in which a later entry replaces an earlier one.</summary>
internal sealed class Settings
{
    /// <summary>An entry begins with the length of its key, which is 0 at the journal's end, and that of its value.</summary>
    private const int HeaderBytes = 5;

    private const int Removed = -1;

    private readonly SectorEdits _sectors;
    private readonly StoreLayout _layout;
    private readonly SortedDictionary<string, byte[]> _values = new(StringComparer.Ordinal);
    private int _liveBytes;
    private int _journalBytes;

    /// <exception cref="InvalidDataException">The journal is lost, or makes no sense.</exception>
    public Settings(SectorEdits sectors, StoreLayout layout)
    {
        _sectors = sectors;
        _layout = layout;
        byte[] journal = sectors.ReadMirrored(layout.SettingsOffset, layout.SettingsBytes);
        while (_journalBytes < journal.Length && journal[_journalBytes] != 0)
        {
            _journalBytes += Replay(journal.AsSpan(_journalBytes));
        }
    }

    /// <summary>Whether a value has changed since the last commit.</summary>
    public bool IsUnsaved { get; set; }

    public IEnumerable<string> Keys => _values.Keys;

    public byte[]? Find(string key) => _values.GetValueOrDefault(key);

    /// <summary>The room that all settings would take if one had a value of another length.</summary>
    public int BytesWith(string key, int valueBytes) => _liveBytes - LiveBytesOf(key) + EntryBytes(key, valueBytes);

    /// <summary>Changes a value, or with null removes it. The caller has checked that it fits.</summary>
    public void Put(string key, byte[]? value)
    {
        Remember(key, value);
        IsUnsaved = true;

        // Opening reads the whole journal, so it is kept short. Rewriting it at twice its least size at most doubles what is written.
        byte[] entry = Encode(key, value);
        if (_journalBytes + entry.Length > Math.Min(_layout.SettingsBytes, (2 * _liveBytes) + _layout.SectorBytes))
        {
            Rewrite();
            return;
        }

        _sectors.WriteMirrored(_layout.SettingsOffset + _journalBytes, entry);
        _journalBytes += entry.Length;
    }

    private static int EntryBytes(string key, int valueBytes) => HeaderBytes + Names.BytesOf(key) + valueBytes;

    private static byte[] Encode(string key, byte[]? value)
    {
        byte[] name = Names.Encode(key);
        byte[] entry = [(byte)name.Length, 0, 0, 0, 0, .. name, .. value ?? []];
        WriteInt32LittleEndian(entry.AsSpan(1), value?.Length ?? Removed);
        return entry;
    }

    /// <summary>Applies an entry, and returns its size.</summary>
    private int Replay(ReadOnlySpan<byte> entry)
    {
        int keyBytes = entry[0];
        int room = entry.Length - HeaderBytes - keyBytes;
        int valueBytes = room < 0 ? int.MinValue : ReadInt32LittleEndian(entry[1..]);
        if (valueBytes < Removed || valueBytes > room)
        {
            throw new InvalidDataException("a setting runs past the end of the settings");
        }

        string key = Names.Decode(entry.Slice(HeaderBytes, keyBytes));
        Remember(key, valueBytes == Removed ? null : entry.Slice(HeaderBytes + keyBytes, valueBytes).ToArray());
        return HeaderBytes + keyBytes + Math.Max(0, valueBytes);
    }

    private void Remember(string key, byte[]? value)
    {
        _liveBytes -= LiveBytesOf(key);
        if (value is null)
        {
            _values.Remove(key);
            return;
        }

        _values[key] = value;
        _liveBytes += LiveBytesOf(key);
    }

    private int LiveBytesOf(string key) => Find(key) is { } value ? EntryBytes(key, value.Length) : 0;

    /// <summary>Stores each key once, with zeros over the rest of the old journal. The commit makes that safe in place.</summary>
    private void Rewrite()
    {
        int sectors = (Math.Max(_journalBytes, _liveBytes) + _layout.SectorBytes - 1) / _layout.SectorBytes;
        byte[] journal = new byte[sectors * _layout.SectorBytes];
        _journalBytes = 0;
        foreach ((string key, byte[] value) in _values)
        {
            byte[] entry = Encode(key, value);
            entry.CopyTo(journal, _journalBytes);
            _journalBytes += entry.Length;
        }

        _sectors.WriteMirrored(_layout.SettingsOffset, journal);
    }
}
