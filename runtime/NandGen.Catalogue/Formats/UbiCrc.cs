using System.Buffers.Binary;
using System.IO.Hashing;

namespace NandGen.Formats;

/// <summary>The checksum of UBI and UBIFS: CRC-32 without its final inversion.</summary>
internal static class UbiCrc
{
    public static uint Of(ReadOnlySpan<byte> bytes) => ~Crc32.HashToUInt32(bytes);

    /// <summary>Whether the last four bytes are the checksum of those before them, as in UBI's headers and volume records.</summary>
    public static bool Seals(ReadOnlySpan<byte> bytes) => Of(bytes[..^4]) == BinaryPrimitives.ReadUInt32BigEndian(bytes[^4..]);
}
