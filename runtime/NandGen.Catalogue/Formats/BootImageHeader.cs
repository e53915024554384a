using System.IO.Hashing;
using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Formats;

/// <summary>The header that U-Boot's mkimage puts before a kernel or firmware, in the format that came before FIT.</summary>
/// <param name="Name">The name that its maker gave it.</param>
/// <param name="DataBytes">The bytes that follow the header.</param>
/// <param name="DataCrc">Their CRC-32.</param>
internal readonly record struct BootImageHeader(string Name, uint DataBytes, uint DataCrc)
{
    public const int Bytes = 64;

    public static ReadOnlySpan<byte> Magic => [0x27, 0x05, 0x19, 0x56];

    /// <summary>Reads the header that the bytes begin with. False if they are too few, or the magic or the checksum is wrong.</summary>
    public static bool TryRead(ReadOnlySpan<byte> bytes, out BootImageHeader header)
    {
        header = default;
        if (bytes.Length < Bytes || !bytes.StartsWith(Magic))
        {
            return false;
        }

        // The checksum is taken with zeros in its own place.
        if (Crc32.HashToUInt32([.. Magic, 0, 0, 0, 0, .. bytes[8..Bytes]]) != ReadUInt32BigEndian(bytes[4..]))
        {
            return false;
        }

        string name = Encoding.UTF8.GetString(bytes[32..Bytes]).Split('\0')[0];
        header = new(name, ReadUInt32BigEndian(bytes[12..]), ReadUInt32BigEndian(bytes[24..]));
        return true;
    }
}
