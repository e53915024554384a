using System.IO.Hashing;

namespace NandGen.Formats;

/// <summary>The checksum of JFFS2 and NMBM: CRC-32 that starts from zero and has no final inversion.</summary>
internal static class ZeroStartCrc
{
    public static uint Of(ReadOnlySpan<byte> bytes)
    {
        // The usual start is all ones, which four bytes of ones clear.
        var crc = new Crc32();
        crc.Append([0xFF, 0xFF, 0xFF, 0xFF]);
        crc.Append(bytes);
        return ~crc.GetCurrentHashAsUInt32();
    }
}
