using System.Text;

namespace NandGen.Dumps.Tests;

/// <summary>What can happen to a chip's pages on their way into a file.</summary>
internal enum Twist
{
    // Forms, which lose nothing.
    Header,
    Trailer,
    Swapped16,
    Swapped32,
    Inverted,
    SwappedData,
    SpareApart,
    HexText,

    // Damages.
    CutShort,
    StartLost,
    ByteLost,
    Repeated,
    AddressLineMissing,
    ConstantStretch,
    NoisyPage,
    DataLineStuck,
}

/// <summary>The files that a reader made of a <see cref="SeededChip"/>, with none, one or two twists.</summary>
internal sealed class SeededDump
{
    private static readonly int[] HeaderLengths = [16, 32, 64, 100, 256, 500, 512, 1024, 2048, 4096];
    private static readonly int[] TrailerLengths = [4, 14, 16, 32, 256, 512, 4096];

    private readonly Random _random;

    /// <param name="seed">Chooses everything.</param>
    /// <param name="size">The page and spare bytes, or null for any.</param>
    /// <param name="twists">The twists, or null for those that the seed chooses.</param>
    public SeededDump(int seed, (int Page, int Spare)? size = null, Twist[]? twists = null)
    {
        _random = new Random(seed);
        Twists = twists ?? ChooseTwists();
        Chip = new SeededChip(_random, size, Has(Twist.SwappedData) ? 2 << _random.Next(2) : 0);
        byte[] raw = [.. Chip.Raw];
        foreach (Twist damage in Twists.Where(IsDamage))
        {
            raw = Damage(raw, damage);
        }

        Files = Save(raw);
    }

    public SeededChip Chip { get; }

    public IReadOnlyList<Twist> Twists { get; }

    /// <summary>The dump, or its data and its spare bytes.</summary>
    public IReadOnlyList<byte[]> Files { get; }

    public bool IsDamaged => Twists.Any(IsDamage);

    /// <summary>Whether the files show all that it takes to get the data.</summary>
    public bool IsDecodable => !IsDamaged && !HidesMargins && !HidesBadBlock;

    // The lengths of two files show no header or trailer.
    private bool HidesMargins => Has(Twist.SpareApart) && (Has(Twist.Header) || Has(Twist.Trailer));

    // This family's two files are the same for small pages as for large ones, of whose block a small one is only a part.
    private bool HidesBadBlock => Has(Twist.SpareApart) && Chip is { PageBytes: 512, BadBlock: not null, Layouts: [{ Name: { } name }] }
        && name.StartsWith("broadcom-hamming", StringComparison.Ordinal);

    public static string AsXxd(ReadOnlySpan<byte> bytes)
    {
        var text = new StringBuilder();
        for (int offset = 0; offset < bytes.Length; offset += 16)
        {
            ReadOnlySpan<byte> row = bytes.Slice(offset, Math.Min(16, bytes.Length - offset));
            string hex = string.Join(' ', Convert.ToHexStringLower(row).Chunk(4).Select(group => new string(group)));
            string letters = string.Concat(row.ToArray().Select(value => value is >= 32 and < 127 ? (char)value : '.'));
            text.Append(FormattableString.Invariant($"{offset:x8}: {hex,-39}  {letters}\n"));
        }

        return text.ToString();
    }

    public RawDump Open(DumpOptions options) =>
        RawDump.Open([.. Files.Select((bytes, index) => new DumpFile($"file{index}", new MemoryStream(bytes)))], options);

    public override string ToString() => $"{Chip}, {string.Join(" and ", Twists)}";

    private static bool IsDamage(Twist twist) => twist >= Twist.CutShort;

    private bool Has(Twist twist) => Twists.Contains(twist);

    private Twist[] ChooseTwists()
    {
        Twist[] all = Enum.GetValues<Twist>();
        _random.Shuffle(all);

        // These two take ten times as long as the others, so they come less often.
        IEnumerable<Twist> usable = _random.Next(6) == 0 ? all : all.Except([Twist.HexText, Twist.ByteLost]);
        IEnumerable<Twist> withOneWordSize = usable.DistinctBy(twist => twist == Twist.Swapped32 ? Twist.Swapped16 : twist);
        int[] counts = [0, 1, 1, 2, 2];
        return [.. withOneWordSize.Take(counts[_random.Next(counts.Length)]).Order()];
    }

    private byte[] Damage(byte[] raw, Twist damage)
    {
        int page = Chip.RawPageBytes;
        int block = Chip.PagesPerBlock * page;
        int withinPage = _random.Next(1, page);
        switch (damage)
        {
            // A cut between pages cannot be seen, nor can one that leaves a multiple of 32 whole pages.
            case Twist.CutShort:
                return raw[..^((page * _random.Next(0, 12)) + withinPage)];
            case Twist.StartLost:
                return raw[((page * _random.Next(0, 6)) + withinPage)..];
            case Twist.ByteLost:
                int lost = _random.Next(block + (4 * page));
                return [.. raw.AsSpan(0, lost), .. raw.AsSpan(lost + 1), byte.MaxValue];
            case Twist.Repeated:
                return [.. Enumerable.Repeat(raw, _random.Next(2, 4)).SelectMany(bytes => bytes)];
            case Twist.AddressLineMissing:
                int bit = 1 << _random.Next(int.Log2(Chip.PagesPerBlock) + 1);
                byte[][] pages = [.. raw.Chunk(page)];
                return [.. Enumerable.Range(0, pages.Length).SelectMany(number => pages[number & ~bit])];
            case Twist.ConstantStretch:
                int length = (5 * page) + withinPage;
                byte[] values = [0x00, 0x00, 0x18, (byte)_random.Next(255)];
                raw.AsSpan(_random.Next((2 * block) - length), length).Fill(values[_random.Next(values.Length)]);
                return raw;
            case Twist.NoisyPage:
                _random.NextBytes(raw.AsSpan((_random.Next(2) * block) + (_random.Next(8) * page), page));
                return raw;
            default:
                byte line = (byte)(1 << _random.Next(8));
                return Array.ConvertAll(raw, value => (byte)(value | line));
        }
    }

    private byte[][] Save(byte[] raw)
    {
        SeededChip.SwapWords(raw, Has(Twist.Swapped16) ? 2 : 0);
        SeededChip.SwapWords(raw, Has(Twist.Swapped32) ? 4 : 0);
        if (Has(Twist.Inverted))
        {
            raw = Array.ConvertAll(raw, value => (byte)~value);
        }

        byte[][] files = [raw];
        if (Has(Twist.SpareApart))
        {
            byte[][] pages = [.. raw.Chunk(Chip.RawPageBytes)];
            files = [[.. pages.SelectMany(page => page.Take(Chip.PageBytes))], [.. pages.SelectMany(page => page.Skip(Chip.PageBytes))]];
        }

        byte[] header = Has(Twist.Header) ? Margin(HeaderLengths) : [];
        byte[] trailer = Has(Twist.Trailer) ? Margin(TrailerLengths) : [];
        files[0] = [.. header, .. files[0], .. trailer];
        return Has(Twist.HexText) ? [.. files.Select(file => Encoding.ASCII.GetBytes(AsXxd(file)))] : files;
    }

    // A reader's own bytes are noise, or a line of text with zeros behind it.
    private byte[] Margin(int[] lengths)
    {
        byte[] bytes = new byte[lengths[_random.Next(lengths.Length)]];
        if (_random.Next(2) == 0)
        {
            _random.NextBytes(bytes);
        }
        else
        {
            ReadOnlySpan<byte> text = "PROGRAMMER V1 CRC=12345678\r\n"u8;
            text[..Math.Min(text.Length, bytes.Length)].CopyTo(bytes);
        }

        return bytes;
    }
}
