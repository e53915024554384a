using NandGen.Definitions.Language;
using NandGen.Definitions.Model;

namespace NandGen.Definitions.Binding;

/// <summary>Binds what a definition says of the parameter page.</summary>
internal static class ParameterPageBinder
{
    private const int PageBytes = 256;

    public static ParameterFacts? Bind(Value root, Sets sets, BusKind bus, Geometry geometry, Addressing address)
    {
        Value section = root["parameterPage"];
        if (!sets.Enable(section, "parameter-page"))
        {
            return null;
        }

        if (bus == BusKind.Spi)
        {
            section["otpPage"].Required("Give the OTP page that holds the parameter page.", sets.Reasons("parameter-page"));
        }
        else if (section["otpPage"].Exists)
        {
            section["otpPage"].Conflict("is only for SPI parts.");
        }

        Dictionary<int, (byte Byte, Value Row)> page = [];
        EquatableArray<PrintedBytes> printed = [.. BindPrinted(section["bytes"], page).OrderBy(run => run.Offset)];
        PrintedBytesMatchGeometry(page, root["geometry"], bus, geometry, address);
        return new ParameterFacts(
            BindName(section["manufacturer"], 12),
            BindName(section["model"], 20),
            printed,
            [.. section["vendorFields"].Named(Spelling.Pascal).Select(entry => BindField(entry.Name, entry.Value))],
            section["otpPage"].Number(0, ushort.MaxValue))
        {
            ReadableBytes = section["readable"].Number(ParameterFacts.PromisedBytes, ushort.MaxValue) ?? ParameterFacts.PromisedBytes,
        };
    }

    private static string? BindName(Value value, int room)
    {
        if (value.Text is { } text && (text.Length > room || text.Any(character => character is < ' ' or > '~')))
        {
            value.Fail(ProblemKind.BadValue, $"must be at most {room} ASCII characters, as the page holds it.");
        }

        return value.Text;
    }

    private static VendorField BindField(string name, Value value)
    {
        int offset = value["offset"].Required().Number(0, PageBytes - 1) ?? 0;
        return new VendorField(name, value["summary"].Text ?? "", offset, value["bytes"].Number(1, PageBytes - offset) ?? 1);
    }

    private static IEnumerable<PrintedBytes> BindPrinted(Value table, Dictionary<int, (byte Byte, Value Row)> page)
    {
        foreach (Value row in table.Entries)
        {
            if (row.AtKey.Number(0, PageBytes - 1) is not int offset || row.HexBytes()?.Bytes is not { } bytes)
            {
                continue;
            }

            int[] offsets = [.. Enumerable.Range(offset, bytes.Count)];
            if (offset + bytes.Count > PageBytes)
            {
                row.Fail(ProblemKind.BadValue, $"runs past the page's {PageBytes} bytes.");
            }
            else if (offsets.Where(page.ContainsKey).ToArray() is [int shared, ..])
            {
                row.Conflict($"gives byte {shared}, which '{page[shared].Row.Key}' gives too.", page[shared].Row);
            }

            foreach (int at in offsets)
            {
                page[at] = (bytes[at - offset], row);
            }

            yield return new PrintedBytes(offset, bytes);
        }
    }

    private static void PrintedBytesMatchGeometry(
        Dictionary<int, (byte Byte, Value Row)> page, Value section, BusKind bus, Geometry geometry, Addressing address)
    {
        Check(80, 4, geometry.PageBytes, "page");
        Check(84, 2, geometry.SpareBytes, "spare");
        Check(92, 4, geometry.PagesPerBlock, "pagesPerBlock");
        Check(96, 4, geometry.BlocksPerDie, "blocks");
        if (bus == BusKind.Parallel)
        {
            Check(6, 1, geometry.BusWidth / 16, "busWidth", mask: 1);
            Check(100, 1, geometry.Dies, "dies");
            Check(101, 1, (address.ColumnCycles << 4) | address.RowCycles, "blocks");
        }

        void Check(int offset, int bytes, int expected, string key, int mask = byte.MaxValue)
        {
            for (int index = 0; index < bytes; index++)
            {
                int wanted = (expected >> (8 * index)) & mask;
                if (page.TryGetValue(offset + index, out (byte Byte, Value Row) printed) && (printed.Byte & mask) != wanted)
                {
                    wanted |= printed.Byte & ~mask;
                    printed.Row.Conflict(
                        $"gives byte {offset + index} as {printed.Byte:X2}h, but 'geometry.{key}' makes it {wanted:X2}h.", section[key]);
                    return;
                }
            }
        }
    }
}
