using System.Buffers.Binary;

namespace NandGen;

/// <summary>ONFI's extended page: its CRC, <c>EPPS</c>, a table of sections at byte 16, and the sections from byte 32.</summary>
internal sealed class ExtendedParameterPage : RedundantCopies.IJudge
{
    private const int SectionTable = 16;
    private const int FirstSection = 32;
    private const int SectionUnit = 16;
    private const byte EccSectionType = 2;

    private static readonly ExtendedParameterPage Judge = new();

    /// <summary>
    /// The extended page, or nothing. A saved dump may hold fewer copies of the main page than the chip, so it may come early.
    /// </summary>
    public static byte[] Find(ReadOnlySpan<byte> copies, int statedOffset, int length)
    {
        int offset = ParameterPageLayout.Onfi.Length;
        while (offset < Math.Min(statedOffset, copies.Length)
            && Judge.CountSignatureBytes(copies[offset..]) < RedundantCopies.SignatureBytes)
        {
            offset += ParameterPageLayout.Onfi.Length;
        }

        return offset < copies.Length ? RedundantCopies.Recover(copies[offset..], length, Judge, out _) ?? [] : [];
    }

    /// <summary>The section that states the ECC need, or nothing.</summary>
    public static ReadOnlySpan<byte> EccSection(ReadOnlySpan<byte> page)
    {
        int start = FirstSection;
        for (int entry = SectionTable; entry < FirstSection && start < page.Length; entry += 2)
        {
            int length = SectionUnit * page[entry + 1];
            if (page[entry] == EccSectionType)
            {
                return page.Slice(start, Math.Min(length, page.Length - start));
            }

            start += length;
        }

        return [];
    }

    public int CountSignatureBytes(ReadOnlySpan<byte> copy) => copy.Length < 2 ? 0 : RedundantCopies.CountEqualBytes(copy[2..], "EPPS"u8);

    public bool CrcHolds(ReadOnlySpan<byte> copy) => ParameterPage.ComputeCrc(copy[2..]) == BinaryPrimitives.ReadUInt16LittleEndian(copy);
}
