using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Text;
using NandGen.Ecc;

namespace NandGen.Dumps.Tests;

/// <summary>A small chip as a board would leave it: firmware in one or two layouts, a few flips, and maybe a bad block.</summary>
internal sealed class SeededChip
{
    private static readonly (int Page, int Spare)[] Sizes = [(2048, 64), (2048, 64), (2048, 64), (2048, 128), (4096, 224), (512, 16)];

    // Beside every family's defaults.
    private static readonly string[] Variants =
    [
        "allwinner:scrambled=true", "atmel:strength=8,inverted=true", "broadcom:strength=8", "imx:strength=4", "linux-bch:strength=8",
        "linux-hamming:smartMediaOrder=true", "linux-hamming:step=512", "mediatek:swaps=0", "qualcomm:strength=8", "ti:inverted=true",
        "ti:strength=4",
    ];

    private static readonly string[] EvenFamilies = ["allwinner-boot0", "amlogic", "mediatek", "rockchip-idb"];

    private static readonly ConcurrentDictionary<(int Page, int Spare), PageCodec[]> Codecs = [];

    private readonly Random _random;

    /// <param name="random">Chooses everything.</param>
    /// <param name="size">The page and spare bytes, or null for any.</param>
    /// <param name="swappedDataWord">2 or 4 if the board swaps its data's words before ECC. The data then has UBI's headers.</param>
    public SeededChip(Random random, (int Page, int Spare)? size = null, int swappedDataWord = 0)
    {
        _random = random;
        (PageBytes, SpareBytes) = size ?? Sizes[random.Next(Sizes.Length)];
        PagesPerBlock = PageBytes == 512 ? 32 : 64;
        Blocks = random.Next(3, 6);
        PageCodec[] codecs = Codecs.GetOrAdd((PageBytes, SpareBytes), CodecsFor);
        PageCodec main = codecs[random.Next(codecs.Length)];
        PageCodec boot = random.Next(2) == 0 ? main : codecs[random.Next(codecs.Length)];
        boot = FamilyOf(boot) == FamilyOf(main) ? main : boot;
        Layouts = [.. new[] { main.Layout, boot.Layout }.Distinct()];
        DataBytes = Layouts.Max(layout => layout.PageBytes);
        Data = Erased(Blocks * PagesPerBlock * DataBytes);
        Raw = Erased(Blocks * PagesPerBlock * RawPageBytes);
        BadBlock = random.Next(3) == 0 ? random.Next(2, Blocks) : null;
        bool hasUbi = swappedDataWord > 0 || random.Next(4) == 0;
        for (int block = 0; block < Blocks; block++)
        {
            if (block == BadBlock)
            {
                MakeBad(block, main.Layout);
            }
            else
            {
                Write(block, block == 0 ? boot : main, hasUbi, swappedDataWord);
            }
        }
    }

    public int PageBytes { get; }

    public int SpareBytes { get; }

    public int RawPageBytes => PageBytes + SpareBytes;

    public int PagesPerBlock { get; }

    public int Blocks { get; }

    /// <summary>The main layout, and then that of block 0 if it has its own.</summary>
    public IReadOnlyList<PageLayout> Layouts { get; }

    /// <summary>The bytes that each page has in <see cref="Data"/>.</summary>
    public int DataBytes { get; }

    /// <summary>What was written. Pages of a layout that holds less are padded with FFh, and the bad block is FFh.</summary>
    public byte[] Data { get; }

    /// <summary>The raw pages.</summary>
    public byte[] Raw { get; }

    public int? BadBlock { get; }

    public static byte[] Erased(int count)
    {
        byte[] bytes = new byte[count];
        Array.Fill(bytes, byte.MaxValue);
        return bytes;
    }

    public static void SwapWords(Span<byte> bytes, int wordBytes)
    {
        for (int start = 0; wordBytes > 0 && start + wordBytes <= bytes.Length; start += wordBytes)
        {
            bytes.Slice(start, wordBytes).Reverse();
        }
    }

    /// <summary>Opens a page with the header of a UBI block.</summary>
    public static void WriteUbiHeader(Span<byte> page, int eraseCount, int volumeHeaderOffset, int dataOffset)
    {
        page[..64].Clear();
        "UBI#\u0001"u8.CopyTo(page);
        BinaryPrimitives.WriteInt32BigEndian(page[12..], eraseCount);
        BinaryPrimitives.WriteInt32BigEndian(page[16..], volumeHeaderOffset);
        BinaryPrimitives.WriteInt32BigEndian(page[20..], dataOffset);
        BinaryPrimitives.WriteUInt32BigEndian(page[60..], ~Crc32.HashToUInt32(page[..60]));
    }

    /// <summary>Whether decoded bytes are the chip's data. What the bad block gives does not matter.</summary>
    public bool HasData(ReadOnlySpan<byte> decoded)
    {
        int blockBytes = PagesPerBlock * DataBytes;
        for (int block = 0; block < Blocks && decoded.Length == Data.Length; block++)
        {
            Range bytes = (block * blockBytes)..((block + 1) * blockBytes);
            if (block != BadBlock && !decoded[bytes].SequenceEqual(Data.AsSpan(bytes)))
            {
                return false;
            }
        }

        return decoded.Length == Data.Length;
    }

    public override string ToString() =>
        $"{Blocks} blocks of {PageBytes}+{SpareBytes} in {string.Join(" and ", Layouts.Select(layout => layout.Name))}, bad {BadBlock}";

    private static string FamilyOf(PageCodec codec) => codec.Layout.Name!.Split(':')[0];

    private static PageCodec[] CodecsFor((int Page, int Spare) size)
    {
        List<PageCodec> codecs = [];
        foreach (string name in LayoutCatalogue.BuiltIn.Families.Select(family => family.Name).Concat(Variants))
        {
            try
            {
                codecs.Add(new PageCodec(LayoutCatalogue.BuiltIn.Find(name, size.Page, size.Spare)));
            }
            catch (ArgumentException)
            {
                // The family has no layout for these sizes.
            }
        }

        // A small page of one such sector looks like a quarter of a large one, and nothing shows the size of a block.
        return [.. codecs.Where(codec => size.Page > 512 || !EvenFamilies.Contains(FamilyOf(codec)))];
    }

    private Span<byte> RawPage(int number) => Raw.AsSpan(number * RawPageBytes, RawPageBytes);

    private void Write(int block, PageCodec codec, bool hasUbi, int swappedDataWord)
    {
        int written = _random.Next(8) == 0 ? PagesPerBlock : _random.Next(8, 16);
        for (int page = 0; page < PagesPerBlock; page++)
        {
            int number = (block * PagesPerBlock) + page;
            Span<byte> data = Data.AsSpan(number * DataBytes, codec.Layout.PageBytes);
            if (page < written)
            {
                FillLikeFirmware(data);
            }

            if (page == 0 && hasUbi)
            {
                WriteUbiHeader(data, block, PageBytes, 2 * PageBytes);
            }

            if (data.ContainsAnyExcept(byte.MaxValue))
            {
                byte[] stored = data.ToArray();
                SwapWords(stored, swappedDataWord);
                codec.Encode(number, stored, RawPage(number));
            }

            // An erased block shows no layout, so only flips that the weakest code corrects are certain to be corrected there.
            if (_random.Next(8) == 0)
            {
                Flip(RawPage(number), codec.Layout, page < written ? _random.Next(1, (codec.Layout.Strength / 2) + 2) : 1);
            }
        }
    }

    private void FillLikeFirmware(Span<byte> data)
    {
        _random.NextBytes(data);
        switch (_random.Next(10))
        {
            case 0:
                data.Clear();
                break;
            case 1:
                data.Fill(byte.MaxValue);
                break;
            case 2:
                data[_random.Next(data.Length)..].Fill(byte.MaxValue);
                break;
            case 3 or 4:
                string text = string.Concat(Enumerable.Range(0, data.Length / 8).Select(_ => $"key{_random.Next(999)}=on\n"));
                Encoding.ASCII.GetBytes(text.AsSpan(0, data.Length), data);
                break;
        }
    }

    private void Flip(Span<byte> raw, PageLayout layout, int flips)
    {
        EccStep step = layout.Steps[_random.Next(layout.Steps.Count)];
        ByteRange data = step.Data.Count > 0 ? step.Data.MaxBy(range => range.Length) : default;
        for (int flip = 0; flip < Math.Min(flips, layout.Strength) && data.Length > 2; flip++)
        {
            raw[data.Offset + _random.Next(1, data.Length - 1)] ^= (byte)(1 << _random.Next(8));
        }
    }

    // Makers mark a bad block in its first two pages, or fill it with zeros.
    private void MakeBad(int block, PageLayout layout)
    {
        if (_random.Next(2) == 0)
        {
            Raw.AsSpan(block * PagesPerBlock * RawPageBytes, PagesPerBlock * RawPageBytes).Clear();
            return;
        }

        int marker = layout.Marker.Length > 0 ? layout.Marker.Offset : PageBytes;
        RawPage(block * PagesPerBlock)[marker] = 0;
        RawPage((block * PagesPerBlock) + 1)[marker] = 0;
    }
}
