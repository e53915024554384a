using System.Globalization;
using System.Text.RegularExpressions;

namespace NandGen.Identifying;

/// <summary>The sizes of a chip, in bytes, as far as a log states them.</summary>
internal sealed partial record LoggedSizes(long? Capacity, long? Block, long? Page, long? Spare)
{
    private const string Size = @"(?<number>\d{1,10})\s?(?:(?<unit>[KMG])i?B?|B|Bytes?)?\b";
    private const string Label = @"(?:[ _]?size)?\s*(?:[:=]\s*)?";
    private const int SmallestPage = 512;

    /// <summary>Reads the sizes that begin on the first of some lines, for as long as each further line adds to them.</summary>
    /// <returns>Null if the first line states no page or block of a NAND chip.</returns>
    public static LoggedSizes? Read(IEnumerable<string> lines)
    {
        LoggedSizes sizes = Read(lines.First());
        if (sizes is { Page: null, Block: null })
        {
            return null;
        }

        foreach (LoggedSizes next in lines.Skip(1).Select(Read))
        {
            var joined = new LoggedSizes(
                sizes.Capacity ?? next.Capacity, sizes.Block ?? next.Block, sizes.Page ?? next.Page, sizes.Spare ?? next.Spare);

            // A capacity on a line of its own may be that of the next device, such as a card.
            if (joined == sizes || next is { Block: null, Page: null, Spare: null })
            {
                break;
            }

            sizes = joined;
        }

        return sizes.IsOfNand() ? sizes : null;
    }

    /// <summary>Whether a part has these sizes. A driver may count one chip enable only, and leave out hidden spare bytes.</summary>
    public bool Fit(ChipInfo part) =>
        IsOpenOr(Capacity, part.CapacityBytes, part.CapacityBytes / (part.Bus == NandBusKind.Parallel ? part.Targets : 1))
        && IsOpenOr(Block, (long)part.PagesPerBlock * part.PageBytes)
        && IsOpenOr(Page, part.PageBytes)
        && IsOpenOr(Spare, part.SpareBytes, part.SpareBytes - part.Ecc.HiddenSpareBytes);

    /// <summary>These sizes, with the guess from the ID's bits for those that are not stated.</summary>
    public IdGuess Over(IdGuess? guess, bool isSpi) => (guess ?? new IdGuess(0, busWidth: 8)) with
    {
        CapacityBytes = Capacity ?? guess?.CapacityBytes ?? 0,
        BlockBytes = (int?)Block ?? guess?.BlockBytes ?? 0,
        PageBytes = (int?)Page ?? guess?.PageBytes ?? 0,
        SpareBytes = (int?)Spare ?? guess?.SpareBytes ?? 0,

        // A driver that does not know the part reads the spare from the ID's bits, and some controllers use only a share of it.
        SpareMayBeLarger = true,
        IsFromLog = true,
        IsSpi = isSpi,
    };

    /// <summary>Such as <c>512 MiB, blocks of 128 KiB, pages of 2048 bytes, 128 spare bytes</c>.</summary>
    public override string ToString()
    {
        string?[] sizes =
        [
            Words(Capacity >> 20, "", " MiB"), Words(Block >> 10, "blocks of ", " KiB"),
            Words(Page, "pages of ", " bytes"), Words(Spare, "", " spare bytes"),
        ];
        return string.Join(", ", sizes.OfType<string>());
    }

    private static string? Words(long? number, string before, string after) =>
        number is null ? null : FormattableString.Invariant($"{before}{number}{after}");

    private static bool IsOpenOr(long? stated, params long[] allowed) => stated is not long size || allowed.Contains(size);

    private static LoggedSizes Read(string line) => new(
        Bytes(CapacityText().Match(line)), Bytes(BlockText().Match(line)), Bytes(PageText().Match(line)), Bytes(SpareText().Match(line)));

    private static long? Bytes(Match size)
    {
        if (!size.Success)
        {
            return null;
        }

        int shift = size.Groups["unit"].Value.ToUpperInvariant() switch
        {
            "K" => 10,
            "M" => 20,
            "G" => 30,
            _ => 0,
        };
        return long.Parse(size.Groups["number"].ValueSpan, CultureInfo.InvariantCulture) << shift;
    }

    // A NOR chip's page is smaller. "Bad block 12" and "page 65472" are places.
    private bool IsOfNand() =>
        (Page is null || (Page is >= SmallestPage and <= 1 << 16 && long.IsPow2(Page.Value)))
        && (Block is null or (>= 8 << 10 and <= 1 << 26))
        && (Spare is null or (>= 8 and <= 1 << 13))
        && (Capacity is null or (>= 1 << 20 and <= 1L << 42));

    [GeneratedRegex(
        @"\b(?:total|device size|chip(?:size)?|(?<!(?:page|block|erase|sector|oob|spare)[ _]?)size)\s*[:=]?\s*"
        + @"(?<number>\d{1,10})\s?(?<unit>[KMG])i?B\b"
        + @"|(?<![\w:=]|size:? )(?<number>\d{1,7}) ?(?<unit>[MG])iB(?:,| total)",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex CapacityText();

    [GeneratedRegex(
        $@"\b(?:(?:erase|block|sector)[ _]?size\s*[:=]?\s*|block\s*[:=]?\s*(?=\d+\s?KB)){Size}|\b(?<number>\d{{1,5}})(?<unit>K)iB blocks",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex BlockText();

    [GeneratedRegex(
        $@"\b(?:(?:page|write)[ _]?size\s*[:=]?\s*|page[:=]\s*(?=\d+K?B)){Size}|\b(?<number>\d{{1,2}})(?<unit>K)iB pages",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex PageText();

    // Broadcom's "16B OOB" is for each 512 bytes, so only a size after its label counts.
    [GeneratedRegex($@"\b(?:oob|spare){Label}{Size}", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex SpareText();
}
