namespace NandGen.Core.Tests.Parameters;

/// <summary>Parameter pages made from the standards' tables, with a CRC worked out by long division.</summary>
internal static class Pages
{
    /// <summary>ONFI 2.0: 4096+224 bytes, 128 pages, 2 LUNs of 4096 blocks.</summary>
    public static byte[] Onfi(params (int Offset, string Hex)[] changes) => Seal(Fill(
        256,
        [
            (0, "4F4E4649"), (4, "0600"), (6, "0800"), (8, "3B00"), .. Shared, (86, "00020000 1C00"), (103, "5000 0604 01"),
            (110, "04 00 08 01"),
            (129, "1F00"), (133, "3002 581B 2300 C800"), (164, "0700"), .. changes,
        ]));

    /// <summary>The same chip as JEDEC describes it, but for its ECC need.</summary>
    public static byte[] Jedec(params (int Offset, string Hex)[] changes) => Seal(Fill(
        512,
        [
            (0, "4A455344"), (4, "0400"), (6, "8800"), (8, "3B00"), (13, "03"), .. Shared, (103, "04 01"), (144, "1F00"),
            (153, "3002 581B 2300 2800 C800"), (208, "01"), (211, "18 0A 5000 0604"), (420, "0700"), .. changes,
        ]));

    /// <summary>The changes that make an ONFI page point at an extended page of 64 bytes after five copies.</summary>
    public static (int, string)[] WithExtendedPage => [(6, "8800"), (12, "0400 05"), (112, "FF")];

    /// <summary>A section of another type, and then one that asks for 40 bits in 1024 bytes.</summary>
    public static byte[] Extended()
    {
        byte[] page = Fill(64, [(2, "45505053"), (16, "0301 0201"), (32, "0109"), (48, "280A")]);
        BitConverter.GetBytes(Crc(page[2..])).CopyTo(page, 0);
        return page;
    }

    public static byte[] Repeat(byte[] page, int copies) => [.. Enumerable.Repeat(page, copies).SelectMany(copy => copy)];

    public static byte[] Flip(this byte[] bytes, params (int Offset, int Bit)[] flips)
    {
        byte[] flipped = [.. bytes];
        Array.ForEach(flips, flip => flipped[flip.Offset] ^= (byte)(1 << flip.Bit));
        return flipped;
    }

    public static byte[] Seal(byte[] page)
    {
        BitConverter.GetBytes(Crc(page[..^2])).CopyTo(page, page.Length - 2);
        return page;
    }

    public static byte[] ReadHexFile(string path) =>
        Convert.FromHexString(string.Concat(File.ReadAllText(path).Where(char.IsAsciiHexDigit)));

    private static (int, string)[] Shared =>
    [
        (32, Convert.ToHexString("ACME        ACME64G08           "u8)), (64, "2C"), (80, "00100000 E000"),
        (92, "80000000 00100000 02 23 01"),
    ];

    private static byte[] Fill(int length, (int Offset, string Hex)[] fields)
    {
        byte[] page = new byte[length];
        Array.ForEach(fields, field => Convert.FromHexString(field.Hex.Replace(" ", "")).CopyTo(page, field.Offset));
        return page;
    }

    // The remainder, by x^16 + x^15 + x^2 + 1, of the bytes and 16 zero bits, with 4F4Eh added to the first two bytes.
    private static ushort Crc(byte[] bytes)
    {
        byte[] dividend = [(byte)(bytes[0] ^ 0x4F), (byte)(bytes[1] ^ 0x4E), .. bytes[2..], 0, 0];
        int remainder = 0;
        for (int bit = 0; bit < 8 * dividend.Length; bit++)
        {
            remainder = (remainder << 1) | (dividend[bit / 8] >> (7 - (bit % 8)) & 1);
            remainder ^= remainder > ushort.MaxValue ? 0b1_1000_0000_0000_0101 : 0;
        }

        return (ushort)remainder;
    }
}
