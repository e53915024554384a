using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Storage;

/// <summary>The start of each sector of a log. It lets a reader begin at any sector, so a log needs no index in memory.</summary>
/// <param name="Number">The number that is due at the first frame which begins in this sector or a later one.</param>
/// <param name="ContinuedBytes">The bytes after the header that belong to a frame of an earlier sector.</param>
internal readonly record struct RingHeader(long Number, int ContinuedBytes)
{
    public const int Bytes = 12;

    public static RingHeader Read(ReadOnlySpan<byte> sector) => new(ReadInt64LittleEndian(sector), ReadInt32LittleEndian(sector[8..]));

    public static bool IsLost(ReadOnlySpan<byte> sector) => Read(sector).ContinuedBytes < 0;

    /// <summary>Gives a sector the contents that stand for one that could not be read, in memory and on the chip.</summary>
    public static void MarkLost(Span<byte> sector) => sector.Fill(0xFF);

    public void Write(Span<byte> sector)
    {
        WriteInt64LittleEndian(sector, Number);
        WriteInt32LittleEndian(sector[8..], ContinuedBytes);
    }
}
