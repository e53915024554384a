using System.Buffers.Binary;
using System.Numerics;
using System.Text;
using NandGen.Description;
using static NandGen.CommandNames;

namespace NandGen.Simulation;

/// <summary>What the factory writes into a chip: its parameter page and unique ID, with all their copies.</summary>
internal sealed class FactoryData
{
    public const int ParameterPageBytes = 256;

    private const int CrcOffset = 254;

    public FactoryData(ChipInfo info, int seed)
    {
        ParameterPages = info.ParameterPage is { } page ? BuildParameterPages(info, page) : [];
        UniqueId = new byte[info.UniqueId?.Bytes ?? 0];
        new Random(seed).NextBytes(UniqueId);
        byte[] copy = info.UniqueId is { HasComplement: true } ? [.. UniqueId, .. UniqueId.Select(value => (byte)~value)] : UniqueId;
        UniqueIdCopies = [.. Enumerable.Repeat(copy, info.UniqueId?.Copies ?? 0).SelectMany(bytes => bytes)];
    }

    public byte[] ParameterPages { get; }

    public byte[] UniqueId { get; }

    public byte[] UniqueIdCopies { get; }

    private static byte[] BuildParameterPages(ChipInfo info, ParameterPageInfo facts)
    {
        byte[] page = DeriveParameterPage(info, facts);
        Overlay(page, facts.PrintedBytes);
        BinaryPrimitives.WriteUInt16LittleEndian(page.AsSpan(CrcOffset), Crc(page.AsSpan(0, CrcOffset)));

        byte[] copies = [.. Enumerable.Range(0, facts.ReadableBytes).Select(index => page[index % ParameterPageBytes])];
        Overlay(copies, facts.PrintedBytes.Where(printed => printed.Offset >= ParameterPageBytes));
        return copies;
    }

    private static void Overlay(byte[] page, IEnumerable<ParameterPageBytes> printedBytes)
    {
        foreach (ParameterPageBytes printed in printedBytes)
        {
            Bytes.CopyClipped([.. printed.Bytes], page, printed.Offset);
        }
    }

    /// <summary>An ONFI 1.0 page, as far as the definition's other facts settle it.</summary>
    private static byte[] DeriveParameterPage(ChipInfo info, ParameterPageInfo facts)
    {
        byte[] page = new byte[ParameterPageBytes];
        bool isParallel = info.Bus == NandBusKind.Parallel;
        Text(0, 4, "ONFI");
        Number(4, 2, isParallel ? 0b10 : 0);
        Number(6, 2, (info.BusWidth == 16 ? 1 : 0) | Offers(ConfirmPlaneProgram, 3) | Offers(StartFirstPlaneRead, 6));
        Number(8, 2, Offers(ConfirmCacheProgram, 0) | Offers(StartCacheReadNext, 1) | Offers(SetFeature, 2)
            | Offers(ReadStatusEnhanced, 3) | Offers(StartCopyBackRead, 4) | Offers(StartReadUniqueId, 5)
            | Offers(SelectPlaneOutput, 6) | Offers(StartDieReset, 9));
        Text(32, 12, facts.Manufacturer ?? info.Vendor.ToUpperInvariant());
        Text(44, 20, facts.Model ?? info.Name);
        Number(64, 1, info.Id[0]);
        Number(80, 4, info.PageBytes);
        Number(84, 2, info.SpareBytes);
        Number(92, 4, info.PagesPerBlock);
        Number(96, 4, info.BlocksPerDie);
        Number(100, 1, info.Dies);
        Number(101, 1, isParallel ? (info.Address.ColumnCycles << 4) | info.Address.RowCycles : 0);
        Number(102, 1, 1);
        Number(103, 2, (info.Blocks - (info.MinGoodBlocks ?? info.Blocks)) / (info.Dies * info.Targets));
        Endurance(info.Endurance ?? 0);
        Number(107, 1, 1);
        Number(110, 1, info.ProgramsPerPage);
        Number(112, 1, info.Ecc.IsOnDie ? 0 : Math.Min(info.Ecc.Strength, byte.MaxValue));
        Number(113, 1, BitOperations.Log2((uint)info.Planes));
        Number(129, 2, isParallel ? 1 : 0);
        Time(133, info.FindTiming("tPROG")?.MaxNanoseconds / 1000);
        Time(135, info.FindTiming("tBERS")?.MaxNanoseconds / 1000);
        Time(137, info.FindTiming("tR")?.MaxNanoseconds / 1000);
        Time(139, info.FindTiming("tCCS")?.MinNanoseconds);
        return page;

        int Offers(string command, int bit) => info.FindCommand(command) is null ? 0 : 1 << bit;
        void Time(int offset, double? time) => Number(offset, 2, (int)Math.Min(Math.Ceiling(time ?? 0), ushort.MaxValue));
        void Text(int offset, int length, string text) =>
            Encoding.ASCII.GetBytes(text.PadRight(length).AsSpan(0, length), page.AsSpan(offset));

        void Number(int offset, int length, int value)
        {
            for (int index = 0; index < length; index++)
            {
                page[offset + index] = (byte)(value >> (8 * index));
            }
        }

        void Endurance(int cycles)
        {
            for (; cycles > byte.MaxValue || (cycles > 0 && cycles % 10 == 0); cycles /= 10)
            {
                page[106]++;
            }

            page[105] = (byte)cycles;
        }
    }

    /// <summary>ONFI's CRC-16, bit by bit, so that it checks the parser's rather than shares it.</summary>
    private static ushort Crc(ReadOnlySpan<byte> bytes)
    {
        int crc = 0x4F4E;
        foreach (byte value in bytes)
        {
            for (int bit = 7; bit >= 0; bit--)
            {
                crc = (crc << 1) ^ ((((crc >> 15) ^ (value >> bit)) & 1) * 0x8005);
            }
        }

        return (ushort)crc;
    }
}
