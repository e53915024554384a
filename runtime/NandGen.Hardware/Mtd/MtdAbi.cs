using System.Runtime.InteropServices;

namespace NandGen.Hardware;

/// <summary>The requests of Linux's MTD character device. They and their structures are the same on ARM, ARM64 and x64.</summary>
internal static class MtdRequest
{
    public const uint GetInfo = 0x80204D01;
    public const uint GetBadBlock = 0x40084D0B;
    public const uint SetBadBlock = 0x40084D0C;
    public const uint GetEccLayout = 0x81484D11;
    public const uint GetEccStats = 0x80104D12;
    public const uint SetFileMode = 0x00004D13;
    public const uint Erase = 0x40104D14;
    public const uint ReadSpare = 0xC0184D16;
    public const uint IsLocked = 0x80084D17;
    public const uint Write = 0xC0304D18;
    public const uint Read = 0xC0404D1A;

    public const int NormalFileMode = 0;
    public const int RawFileMode = 3;
}

/// <summary>The error numbers that have a meaning here, negative as <see cref="SystemCalls"/> returns them.</summary>
internal static class Errno
{
    public const int InputOutput = -5;
    public const int AccessDenied = -13;
    public const int UnknownRequest = -25;
    public const int Uncorrectable = -74;
    public const int Corrected = -117;

    public static string Describe(int error) => Marshal.GetPInvokeErrorMessage(-error);
}

internal enum MtdMode : byte
{
    /// <summary>With ECC, and the spare bytes in their places.</summary>
    Corrected = 0,
    Raw = 2,
}

/// <summary>The kernel's <c>mtd_read_req</c>. Its first 48 bytes are an <c>mtd_write_req</c>.</summary>
[StructLayout(LayoutKind.Explicit, Size = 64)]
internal struct MtdTransfer
{
    [FieldOffset(0)]
    public long Offset;

    [FieldOffset(8)]
    public long DataBytes;

    [FieldOffset(16)]
    public long SpareBytes;

    [FieldOffset(24)]
    public ulong DataAddress;

    [FieldOffset(32)]
    public ulong SpareAddress;

    [FieldOffset(40)]
    public MtdMode Mode;

    [FieldOffset(48)]
    public uint UncorrectableSectors;

    [FieldOffset(56)]
    public uint MostFlips;
}

/// <summary>The kernel's <c>mtd_oob_buf64</c>.</summary>
[StructLayout(LayoutKind.Explicit, Size = 24)]
internal struct MtdSpareRead
{
    [FieldOffset(0)]
    public long Offset;

    [FieldOffset(12)]
    public int Bytes;

    [FieldOffset(16)]
    public ulong Address;
}

/// <summary>The kernel's <c>mtd_ecc_stats</c>: what all readers of the device have met since it was found.</summary>
[StructLayout(LayoutKind.Explicit, Size = 16)]
internal struct MtdCounters
{
    [FieldOffset(0)]
    public uint Corrected;

    [FieldOffset(4)]
    public uint Failed;
}

/// <summary>The kernel's <c>mtd_info_user</c>. Its size has only 32 bits, so sysfs gives that.</summary>
[StructLayout(LayoutKind.Explicit, Size = 32)]
internal struct MtdGeometry
{
    [FieldOffset(12)]
    public int BlockBytes;

    [FieldOffset(16)]
    public int PageBytes;
}
