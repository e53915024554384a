using NandGen.CompilerServices;

using static System.FormattableString;

namespace NandGen.Dumps;

/// <summary>
/// A dump that was saved as text: by xxd, hexdump or od, by U-Boot's <c>nand dump</c>, <c>mtd dump</c> or <c>md</c>, or by
/// <c>nanddump -p</c>. Prompts, other messages and a terminal's timestamps are passed over.
/// </summary>
public sealed class HexDump
{
    // Room for a boot log, and for the whole first page of the largest chip.
    private const int HeadLength = 1 << 18;
    private const int SmallestPageBytes = 512;

    private HexDump()
    {
    }

    /// <summary>The most characters that a line may have.</summary>
    public static int MaxLineLength => 1 << 16;

    /// <summary>The most bytes that one <c>*</c> may stand for.</summary>
    public static long MaxRepeatedBytes => 1L << 34;

    /// <summary>The data bytes in a page, or <see langword="null"/> if the text shows no pages, as xxd's does not.</summary>
    public int? PageBytes { get; private init; }

    /// <summary>The spare bytes in a page, or <see langword="null"/> if the text shows no pages.</summary>
    public int? SpareBytes { get; private init; }

    /// <summary>The number in the chip of the first page, or 0 if the text shows no pages.</summary>
    public int FirstPage { get; private init; }

    /// <summary>Sentences about what the text lacks. If there are any, the bytes are not all that the chip held.</summary>
    public IReadOnlyList<string> Gaps { get; private init; } = [];

    /// <summary>Whether a file is such text. Its rows must begin within the first 256 KiB.</summary>
    /// <param name="file">A stream that can seek. It is left where it was.</param>
    /// <returns>Whether <see cref="Convert"/> applies.</returns>
    public static bool IsText([Usage("source seeks")] Stream file)
    {
        ArgumentNullException.ThrowIfNull(file);
        long start = file.Position;
        byte[] head = new byte[HeadLength];
        int count = file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        file.Position = start;

        using var reader = new StreamReader(new MemoryStream(head, 0, count));
        string text = reader.ReadToEnd();

        // A serial line adds a little noise. A raw dump of a text file has more than this in each page's spare.
        int noise = text.AsSpan().Count('\0') + text.AsSpan().Count('\uFFFD');
        if (noise > 8 + (text.Length / 1024))
        {
            return false;
        }

        string[] lines = text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        return DumpStyle.Find(Array.ConvertAll(lines, TerminalLine.Clean)) is not null;
    }

    /// <summary>Writes the bytes that a text shows, in flat memory. Each page's spare follows its data.</summary>
    /// <param name="text">The text. The stream need not seek, and stays open.</param>
    /// <param name="output">Takes the bytes. A page that the text lacks becomes FFh, and is named in <see cref="Gaps"/>.</param>
    /// <param name="name">The file's name, for messages.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>What the text said beside its bytes.</returns>
    /// <exception cref="InvalidDataException">It is no such text, or a line is lost, garbled or too long. The message names it.</exception>
    [Usage("tells=Gaps")]
    public static HexDump Convert(
        [Usage("source")] Stream text, [Usage("destination")] Stream output, string name, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(output);
        using var reader = new StreamReader(text, bufferSize: MaxLineLength, leaveOpen: true);
        using IEnumerator<TextLine> rest = TextLines.Read(reader, name, cancellation)
            .Select(line => line with { Text = TerminalLine.Clean(line.Text) })
            .GetEnumerator();
        List<TextLine> head = ReadHead(rest);
        DumpStyle style = DumpStyle.Find([.. head.Select(line => line.Text)])
            ?? throw new InvalidDataException($"{name} does not begin with the rows of a hex dump.");

        // It is not disposed, since that would close the caller's stream.
        var buffered = new BufferedStream(output, MaxLineLength);
        HexDump dump = head.Any(line => ConsolePages.IsPageMark(line.Text))
            ? ConvertPages(AllLines(head, rest), style, buffered, name, cancellation)
            : ConvertBytes(AllLines(head, rest), style, buffered, name, cancellation);
        buffered.Flush();
        return dump;
    }

    private static List<TextLine> ReadHead(IEnumerator<TextLine> lines)
    {
        List<TextLine> head = [];

        // The second half lets a first page end that begins late in the first.
        for (int length = 0; length < 2 * HeadLength && lines.MoveNext(); length += lines.Current.Text.Length + 1)
        {
            head.Add(lines.Current);
        }

        return head;
    }

    private static IEnumerable<TextLine> AllLines(List<TextLine> head, IEnumerator<TextLine> rest)
    {
        foreach (TextLine line in head)
        {
            yield return line;
        }

        while (rest.MoveNext())
        {
            yield return rest.Current;
        }
    }

    private static HexDump ConvertBytes(
        IEnumerable<TextLine> lines, DumpStyle style, Stream output, string name, CancellationToken cancellation)
    {
        var rows = new ByteRows(name, style, output, cancellation);
        foreach (TextLine line in lines)
        {
            rows.Take(line);
        }

        List<string> gaps = [];

        // A larger offset is a place in memory, or that of a page from which the user chose to dump.
        if (rows.FirstOffset is > 0 and < SmallestPageBytes)
        {
            gaps.Add(Invariant($"The text begins at offset 0x{rows.FirstOffset:x}, so its first rows may be lost."));
        }

        if (rows.Finish() is { } unknown)
        {
            gaps.Add(unknown);
        }

        return new HexDump { Gaps = gaps };
    }

    private static HexDump ConvertPages(
        IEnumerable<TextLine> lines, DumpStyle style, Stream output, string name, CancellationToken cancellation)
    {
        var pages = new ConsolePages(name, style, cancellation);
        var joiner = new PageJoiner(name, output, cancellation);
        joiner.Write(pages.Read(lines));
        ConsolePage first = joiner.First ?? throw new InvalidDataException($"{name} holds spare bytes, but no page's data.");
        if (pages.CookedSpareLine is long line)
        {
            throw TextLines.Fault(name, line, $"the spare was not read raw, so it lacks the parity. Dump again with 'mtd dump.raw.oob'");
        }

        List<string> gaps = [.. joiner.Gaps];
        if (pages.StraySpareLine is long stray)
        {
            gaps.Insert(0, Invariant($"The text begins within the page whose spare is on line {stray}, which is left out."));
        }

        return new HexDump
        {
            PageBytes = first.Data.Length,
            SpareBytes = first.Spare.Length,
            FirstPage = (int)Math.Min(first.Address / first.Data.Length, int.MaxValue / 2),
            Gaps = gaps,
        };
    }
}
