using NandGen.Formats;
using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Boards;

/// <summary>What NMBM writes into every page of a chip's last good block: the chip's sizes, and where the data ends.</summary>
/// <param name="Bytes">The signature as stored. A copy on a chip of the same sizes is the same.</param>
internal sealed record NmbmSignature(byte[] Bytes)
{
    /// <summary>Major version 1 in the low half, minor version 0 in the high half.</summary>
    public const uint KnownVersion = 1;

    private const int Length = 48;
    private const int ChecksumOffset = 12;

    public static ReadOnlySpan<byte> Magic => "NMM0"u8;

    public uint Version => ReadUInt32LittleEndian(Bytes.AsSpan(4));

    /// <summary>The blocks that the board sees. The tables and the spare blocks lie after as many physical ones.</summary>
    public int DataBlocks => ReadInt32LittleEndian(Bytes.AsSpan(36));

    /// <summary>The signature in any readable page of a block.</summary>
    public static NmbmSignature? Find(IPageDevice device, int block)
    {
        byte[] page = new byte[device.Device.PageBytes];
        for (int index = 0; index < device.Device.PagesPerBlock; index++)
        {
            if (device.TryReadPage(block, index, page, out _) && page.AsSpan().StartsWith(Magic)
                && ReadUInt32LittleEndian(page.AsSpan(8)) is >= 41 and <= Length and uint size && IsSealed(page.AsSpan(0, (int)size)))
            {
                return new NmbmSignature(page[..(int)size]);
            }
        }

        return null;
    }

    /// <summary>Whether the checksum of a signature or a table holds. It is taken with zeros in its own place.</summary>
    public static bool IsSealed(ReadOnlySpan<byte> structure)
    {
        byte[] copy = structure.ToArray();
        Seal(copy);
        return structure.SequenceEqual(copy);
    }

    public static void Seal(Span<byte> structure)
    {
        WriteUInt32LittleEndian(structure[ChecksumOffset..], 0);
        WriteUInt32LittleEndian(structure[ChecksumOffset..], ZeroStartCrc.Of(structure));
    }

    /// <summary>Whether it is for a chip of these sizes. The spare is left aside: a driver may state less than the chip has.</summary>
    public bool Suits(PageDeviceInfo device) => ReadInt64LittleEndian(Bytes.AsSpan(16)) == device.CapacityBytes
        && ReadInt32LittleEndian(Bytes.AsSpan(24)) == device.BlockBytes
        && ReadInt32LittleEndian(Bytes.AsSpan(28)) == device.PageBytes;
}
