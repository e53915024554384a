using NandGen.Ecc;

namespace NandGen;

/// <summary>Where the name and version of Linux's on-flash table lie.</summary>
public enum LinuxTableHeader
{
    /// <summary>In bytes 8 to 12 of the first page's spare. It is Linux's default.</summary>
    InSpare,

    /// <summary>Ahead of the table, as with controllers that need the whole spare (<c>NAND_BBT_NO_OOB</c>).</summary>
    InData,
}

/// <summary>One of the two copies of Linux's table, as it lies in a block.</summary>
/// <param name="Block">The block.</param>
/// <param name="IsMirror">Whether it is the mirror, and not the main copy.</param>
/// <param name="Header">Where its header is.</param>
/// <param name="Version">Its version, after 255 of which comes 0. It is null where the layout has parity in that byte.</param>
/// <param name="Codes">Two bits for each block, or <see langword="null"/> if ECC fails on them.</param>
internal sealed record LinuxTableCopy(int Block, bool IsMirror, LinuxTableHeader Header, byte? Version, byte[]? Codes)
{
    public const int FactoryBad = 0b00;
    public const int Worn = 0b10;
    public const int Good = 0b11;

    private const int NameBytes = 4;
    private const int HeaderBytes = NameBytes + 1;
    private const int SpareOffset = 8;

    private static ReadOnlySpan<byte> MainName => "Bbt0"u8;

    private static ReadOnlySpan<byte> MirrorName => "1tbB"u8;

    public static int CodeBytes(int blocks) => (blocks + 3) / 4;

    /// <summary>Whether the layout leaves the spare bytes of the header's name free.</summary>
    public static bool HasRoomForName(PageLayout layout) => FreeOffset(layout, NameBytes) is not null;

    /// <summary>Whether it leaves the version's byte free too.</summary>
    public static bool HasRoomForVersion(PageLayout layout) => FreeOffset(layout, HeaderBytes) is not null;

    /// <summary>Reads the copy in a block, if there is one, with the codes of so many blocks.</summary>
    public static LinuxTableCopy? Read(LinuxTablePages pages, int block, int listedBlocks)
    {
        PageLayout layout = pages.Layout;
        byte[] data = BlankPages(layout, HeaderBytes + CodeBytes(listedBlocks));
        byte[] free = new byte[layout.FreeBytes];
        bool isRight = pages.TryRead(block, 0, data.AsSpan(0, layout.PageBytes), free);
        LinuxTableHeader place = IsHeader(data) ? LinuxTableHeader.InData : LinuxTableHeader.InSpare;
        byte[] header = place == LinuxTableHeader.InData ? data[..HeaderBytes] : ReadSpareHeader(pages, block, free);
        if (!IsHeader(header))
        {
            return null;
        }

        int start = place == LinuxTableHeader.InData ? HeaderBytes : 0;
        int end = start + CodeBytes(listedBlocks);
        for (int page = 1; page * layout.PageBytes < end; page++)
        {
            isRight &= pages.TryRead(block, page, data.AsSpan(page * layout.PageBytes, layout.PageBytes), freeSpare: []);
        }

        byte? version = header.Length > NameBytes ? header[NameBytes] : null;
        return new LinuxTableCopy(block, header.AsSpan().StartsWith(MirrorName), place, version, isRight ? data[start..end] : null);
    }

    /// <summary>The code of a block, counted from the first that the table lists.</summary>
    public int CodeOf(int index) => (Codes![index / 4] >> (2 * (index % 4))) & Good;

    /// <summary>Without versions, the copy with more bad blocks is the newer.</summary>
    public bool IsNewerThan(LinuxTableCopy other)
    {
        if (Version is byte own && other.Version is byte others)
        {
            return (sbyte)(own - others) > 0;
        }

        return BitCounts.Zeros(Codes) > BitCounts.Zeros(other.Codes);
    }

    public void Write(IPageDevice device, int listedBlocks)
    {
        PageLayout layout = device.Device.Part!.Layout;
        byte[] header = [.. IsMirror ? MirrorName : MainName];
        if (Version is byte version)
        {
            header = [.. header, version];
        }

        byte[] content = Codes!;
        byte[] free = [];
        if (Header == LinuxTableHeader.InData)
        {
            content = [.. header, .. content];
        }
        else
        {
            free = [.. Enumerable.Repeat((byte)0xFF, FreeOffset(layout, NameBytes)!.Value), .. header];
        }

        byte[] data = BlankPages(layout, content.Length);
        content.CopyTo(data, 0);
        device.EraseDespiteMark(Block);
        for (int page = 0; page * layout.PageBytes < data.Length; page++)
        {
            device.Require<IFreeSpare>().ProgramPage(
                Block, page, data.AsSpan(page * layout.PageBytes, layout.PageBytes), page == 0 ? free : []);
        }

        LinuxTableCopy? stored = Read(LinuxTablePages.Of(device), Block, listedBlocks);
        if (stored?.Codes is null || !stored.Codes.AsSpan().SequenceEqual(Codes) || stored with { Codes = Codes } != this)
        {
            throw new NandVerifyException(device.Device.At(nameof(LinuxBadBlockTable.Save), Block, 0));
        }
    }

    /// <summary>The name, and the version unless parity has taken its place, as it does under strong codes in a small spare.</summary>
    private static byte[] ReadSpareHeader(LinuxTablePages pages, int block, byte[] free)
    {
        PageLayout layout = pages.Layout;
        if (FreeOffset(layout, NameBytes) is int offset)
        {
            return free[offset..(offset + (HasRoomForVersion(layout) ? HeaderBytes : NameBytes))];
        }

        // An x16 bus moves whole words.
        byte[] words = new byte[HeaderBytes + 1];
        if (layout.SpareBytes >= SpareOffset + words.Length)
        {
            pages.ReadRaw(block, 0, words, layout.PageBytes + SpareOffset);
        }

        return words[..HeaderBytes];
    }

    /// <summary>Where the header's first bytes lie among the layout's free bytes, if all of those do.</summary>
    private static int? FreeOffset(PageLayout layout, int bytes)
    {
        int[] free = [.. layout.Free.Columns()];
        int[] header = [.. Enumerable.Range(layout.PageBytes + SpareOffset, bytes)];
        int offset = free.AsSpan().IndexOf(header);
        return offset < 0 ? null : offset;
    }

    private static bool IsHeader(ReadOnlySpan<byte> bytes) => bytes.StartsWith(MainName) || bytes.StartsWith(MirrorName);

    private static byte[] BlankPages(PageLayout layout, int leastBytes) =>
        [.. Enumerable.Repeat((byte)0xFF, (leastBytes + layout.PageBytes - 1) / layout.PageBytes * layout.PageBytes)];
}
