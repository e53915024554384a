using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using NandGen.CompilerServices;

namespace NandGen;

/// <summary>The standard whose layout a parameter page follows.</summary>
public enum ParameterPageFormat
{
    /// <summary>ONFI's 256 bytes, which SPI parts use too.</summary>
    Onfi,

    /// <summary>JESD230's 512 bytes.</summary>
    Jedec,
}

/// <summary>A chip's own description of itself, with its CRC checked. It describes one target; sizes are bytes, on x16 parts too.</summary>
/// <remarks>A figure that the page leaves at zero is 0 here. SPI parts leave the address cycles, planes and ECC need so.</remarks>
public sealed class ParameterPage
{
    private readonly byte[] _bytes;
    private readonly byte[] _extendedBytes;
    private readonly ParameterPageLayout _layout;

    private ParameterPage(ParameterPageLayout layout, byte[] bytes, int? copyIndex, ReadOnlySpan<byte> copies)
    {
        (_layout, _bytes, CopyIndex) = (layout, bytes, copyIndex);
        _extendedBytes = ExtendedPageLength == 0 ? [] : ExtendedParameterPage.Find(copies, ExtendedPageOffset, ExtendedPageLength);
    }

    /// <summary>The layout that the page follows.</summary>
    public ParameterPageFormat Format => _layout.Format;

    /// <summary>The accepted copy, for vendor fields.</summary>
    public ReadOnlySpan<byte> Bytes => _bytes;

    /// <summary>The extended page, or nothing if there is none, it was not given, or its CRC fails.</summary>
    public ReadOnlySpan<byte> ExtendedBytes => _extendedBytes;

    /// <summary>Which copy was accepted, from 0; <see langword="null"/> if all were damaged and their majority was.</summary>
    public int? CopyIndex { get; }

    /// <summary>The CRC, which holds.</summary>
    public ushort Crc => Word(_bytes.Length - sizeof(ushort));

    /// <summary>One bit for each revision of the standard that the chip meets. Some real chips set none.</summary>
    public int RevisionBits => Word(4);

    /// <summary>The newest revision that the chip meets, or <see langword="null"/> if it names no known one.</summary>
    public Version? Revision => _layout.Revisions.Where((_, bit) => (RevisionBits >> bit & 1) != 0).LastOrDefault(name => name is not null);

    /// <summary>What the chip can do. On an ONFI page, the bits above those named are kept.</summary>
    public ParameterPageFeatures Features => (ParameterPageFeatures)(Word(6) & _layout.FeatureMask);

    /// <summary>The optional commands that the chip takes. The bits above those named are kept.</summary>
    public ParameterPageCommands OptionalCommands => (ParameterPageCommands)Word(8);

    /// <summary>How many copies the page says there are. Older parts leave it at 0, and have three.</summary>
    public int Copies => _bytes[_layout.Copies];

    /// <summary>How many bytes from the start must be read to include the extended page; 0 if there is none.</summary>
    public int BytesWithExtendedPage => ExtendedPageLength == 0 ? 0 : ExtendedPageOffset + ExtendedPageLength;

    /// <summary>The maker's name, which may not be the one on the package. Anything but printable ASCII reads as <c>?</c>.</summary>
    public string Manufacturer => Text(32, 12);

    /// <summary>The model's name, which may not be the one on the package. Anything but printable ASCII reads as <c>?</c>.</summary>
    public string Model => Text(44, 20);

    /// <summary>The maker's JEDEC code, which is the first byte of the ID.</summary>
    public byte ManufacturerId => _bytes[64];

    /// <summary>The data bytes in a page.</summary>
    public int PageBytes => Count(80);

    /// <summary>The spare bytes in a page.</summary>
    public int SpareBytes => Word(84);

    /// <summary>The data bytes in a partial page.</summary>
    public int PartialPageBytes => Math.Max(Count(86), 0);

    /// <summary>The spare bytes in a partial page.</summary>
    public int PartialSpareBytes => Word(90);

    /// <summary>The pages in a block.</summary>
    public int PagesPerBlock => Count(92);

    /// <summary>The blocks in a LUN (a die), which need not be a power of two.</summary>
    public int BlocksPerLun => Count(96);

    /// <summary>The LUNs (dies) in the target.</summary>
    public int Luns => _bytes[100];

    /// <summary>The blocks in the target.</summary>
    public long Blocks => (long)BlocksPerLun * Luns;

    /// <summary>The data bytes in the target.</summary>
    public long CapacityBytes => Blocks * PagesPerBlock * PageBytes;

    /// <summary>The data lines, 8 or 16.</summary>
    public int BusWidth => Features.HasFlag(ParameterPageFeatures.SixteenBitBus) ? 16 : 8;

    /// <summary>The address cycles of a column.</summary>
    public int ColumnCycles => _bytes[101] >> 4;

    /// <summary>The address cycles of a row.</summary>
    public int RowCycles => _bytes[101] & 0x0F;

    /// <summary>The bits that a cell holds: 1 for SLC.</summary>
    public int BitsPerCell => _bytes[102];

    /// <summary>The planes in a LUN.</summary>
    public int Planes => 1 << (_bytes[_layout.PlaneBits] & 0x0F);

    /// <summary>The most programs of one page between erases.</summary>
    public int ProgramsPerPage => _bytes[_layout.ProgramsPerPage];

    /// <summary>How many blocks at the start of the target are good when it is shipped.</summary>
    public int GuaranteedGoodBlocks => _bytes[_layout.GuaranteedGoodBlocks];

    /// <summary>The most bad blocks in a LUN over the part's life.</summary>
    public int MaxBadBlocksPerLun => Word(_layout.MaxBadBlocks);

    /// <summary>The program and erase cycles that a block is rated for.</summary>
    public long Endurance => (long)Math.Min(_bytes[_layout.Endurance] * Math.Pow(10, _bytes[_layout.Endurance + 1]), 1e18);

    /// <summary>The flips that the host must correct in <see cref="EccStepBytes"/>; 0 also if only a missing extended page says.</summary>
    public int EccStrength => EccNeed.Strength;

    /// <summary>The bytes that <see cref="EccStrength"/> is stated for.</summary>
    public int EccStepBytes => EccNeed.StepBytes;

    /// <summary>The asynchronous timing modes that the chip meets: bit 0 for mode 0, and so on.</summary>
    public int TimingModes => Word(_layout.TimingModes);

    /// <summary>The longest page program, tPROG.</summary>
    public int MaxProgramMicroseconds => Word(_layout.ArrayTimes);

    /// <summary>The longest block erase, tBERS.</summary>
    public int MaxEraseMicroseconds => Word(_layout.ArrayTimes + 2);

    /// <summary>The longest page read, tR.</summary>
    public int MaxReadMicroseconds => Word(_layout.ArrayTimes + 4);

    /// <summary>The least time from a column change to data, tCCS.</summary>
    public int MinColumnChangeNanoseconds => Word(_layout.ColumnChangeTime);

    /// <summary>The revision of the vendor's own fields, which follow it.</summary>
    public int VendorRevision => Word(_layout.VendorRevision);

    /// <summary>What is odd about the page, as sentences. A good CRC does not make a page sensible.</summary>
    public IReadOnlyList<string> Warnings => [.. ParameterPageReview.FindOddities(this)];

    private int ExtendedPageLength => Features.HasFlag(ParameterPageFeatures.ExtendedParameterPage) ? 16 * Word(12) : 0;

    private int ExtendedPageOffset => (Copies == 0 ? RedundantCopies.UsualCount : Copies) * _bytes.Length;

    private (int Strength, int StepBytes) EccNeed
    {
        get
        {
            const byte SeeExtendedPage = 0xFF;
            if (Format == ParameterPageFormat.Onfi && _bytes[_layout.Ecc] != SeeExtendedPage)
            {
                return (_bytes[_layout.Ecc], 512);
            }

            // Both standards give a count of bits, then the codeword's size as a power of two.
            ReadOnlySpan<byte> need =
                Format == ParameterPageFormat.Onfi ? ExtendedParameterPage.EccSection(_extendedBytes) : Bytes[_layout.Ecc..];
            return need is [byte bits, byte power and >= 9 and <= 30, ..] ? (bits, 1 << power) : (0, 0);
        }
    }

    /// <summary>Takes the first copy whose CRC holds, or else the bitwise majority of the copies.</summary>
    /// <param name="copies">What the chip returned: one or more copies, and any extended page after them.</param>
    /// <returns>The page.</returns>
    /// <exception cref="InvalidDataException">The bytes hold no sound page. The message says why.</exception>
    public static ParameterPage Parse(ReadOnlySpan<byte> copies) =>
        Read(copies, out string fault) ?? throw new InvalidDataException(fault);

    /// <summary>Takes the first copy whose CRC holds, or else the bitwise majority of the copies.</summary>
    /// <param name="copies">What the chip returned: one or more copies, and any extended page after them.</param>
    /// <param name="page">The page.</param>
    /// <returns>Whether the bytes hold a sound page.</returns>
    public static bool TryParse(ReadOnlySpan<byte> copies, [NotNullWhen(true)] out ParameterPage? page) =>
        (page = Read(copies, out _)) is not null;

    /// <summary>Computes the CRC-16 of ONFI and JEDEC pages: polynomial 8005h, from 4F4Eh, high bit first.</summary>
    /// <param name="bytes">A page without its last two bytes, which hold the CRC low byte first.</param>
    /// <returns>The CRC.</returns>
    public static ushort ComputeCrc(ReadOnlySpan<byte> bytes)
    {
        int crc = 0x4F4E;
        foreach (byte value in bytes)
        {
            crc ^= value << 8;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc << 1) ^ ((crc & 0x8000) == 0 ? 0 : 0x18005);
            }
        }

        return (ushort)crc;
    }

    /// <summary>Lists where this page disagrees with a definition. What either of them leaves unstated is not compared.</summary>
    /// <param name="info">The definition.</param>
    /// <returns>The differences, those of geometry first.</returns>
    [Usage("pure")]
    public IReadOnlyList<ParameterPageDifference> CompareWith(ChipInfo info)
    {
        ArgumentNullException.ThrowIfNull(info);
        return ParameterPageComparison.Compare(this, info);
    }

    /// <summary>Such as <c>MICRON MT29F4G08ABADAWP: 2048+64 bytes a page, 64 pages a block, 4096 blocks</c>.</summary>
    /// <returns>The text.</returns>
    public override string ToString() => FormattableString.Invariant(
        $"{Manufacturer} {Model}: {PageBytes}+{SpareBytes} bytes a page, {PagesPerBlock} pages a block, {Blocks} blocks");

    private static ParameterPage? Read(ReadOnlySpan<byte> copies, out string fault)
    {
        foreach (ParameterPageLayout layout in ParameterPageLayout.All)
        {
            if (RedundantCopies.Recover(copies, layout.Length, layout, out int? copyIndex) is byte[] bytes)
            {
                var page = new ParameterPage(layout, bytes, copyIndex, copies);
                fault = ParameterPageReview.FindImpossibleSize(page) ?? "";
                return fault.Length == 0 ? page : null;
            }
        }

        fault = ParameterPageReview.ExplainRefusal(copies);
        return null;
    }

    private ushort Word(int offset) => BinaryPrimitives.ReadUInt16LittleEndian(Bytes[offset..]);

    private int Count(int offset) => BinaryPrimitives.ReadInt32LittleEndian(Bytes[offset..]);

    private string Text(int offset, int length)
    {
        byte[] field = Bytes.Slice(offset, length).Trim(" \0"u8).ToArray();
        return string.Concat(field.Select(value => value is >= 0x20 and < 0x7F ? (char)value : '?'));
    }
}
