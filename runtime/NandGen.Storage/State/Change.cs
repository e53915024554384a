using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Storage.State;

/// <summary>One change of the state, as a record holds it: a sector's new location, a run of trimmed sectors, or a table word.</summary>
internal readonly record struct Change(uint Target, Location Location)
{
    public const int Bytes = 11;

    private const uint WordFlag = 1u << 31;

    public bool IsWord => (Target & WordFlag) != 0;

    /// <summary>The sector or the word.</summary>
    public int Index => (int)(Target & ~WordFlag);

    /// <summary>The word's value, or how many sectors are trimmed.</summary>
    public uint Value => Location.Checksum;

    public static Change OfTrim(int sector, int count) => new((uint)sector, new Location(0, 0, (uint)count));

    public static Change OfWord(int index, uint value) => new((uint)index | WordFlag, new Location(0, 0, value));

    public static Change Read(ReadOnlySpan<byte> bytes) =>
        new(ReadUInt32LittleEndian(bytes), new Location(ReadUInt16LittleEndian(bytes[4..]), bytes[6], ReadUInt32LittleEndian(bytes[7..])));

    public void Write(Span<byte> bytes)
    {
        WriteUInt32LittleEndian(bytes, Target);
        WriteUInt16LittleEndian(bytes[4..], Location.Code);
        bytes[6] = Location.Page;
        WriteUInt32LittleEndian(bytes[7..], Location.Checksum);
    }
}
