using static System.FormattableString;

namespace NandGen.Dumps;

/// <summary>Writes a console's pages as a raw dump. It holds them to one size and order, and fills in missing ones.</summary>
internal sealed class PageJoiner(string name, Stream output, CancellationToken cancellation)
{
    private const int LeastPageBytes = 256;
    private const int MaxMissingPages = 1 << 16;
    private const int MaxListedGaps = 20;

    private readonly List<string> _gaps = [];
    private long _pagesWritten;
    private long _nextPage;

    /// <summary>The page whose size the others must have.</summary>
    public ConsolePage? First { get; private set; }

    public IReadOnlyList<string> Gaps => _gaps;

    public void Write(IEnumerable<ConsolePage> pages)
    {
        // Only the end of the text shows which page is the last, and that one may be cut short.
        ConsolePage? held = null;
        foreach (ConsolePage page in pages)
        {
            if (held is not null)
            {
                Add(held);
            }

            held = page;
        }

        if (held is not null && First is not null && LengthOf(held) < LengthOf(First) && held.GarbledLine is null)
        {
            _gaps.Add(Invariant($"The text ends within the page that begins on line {held.Line}, which is left out."));
        }
        else if (held is not null)
        {
            Add(held);
        }
    }

    private static int LengthOf(ConsolePage page) => page.Data.Length + page.Spare.Length;

    private static string SizeOf(ConsolePage page) => Invariant($"{page.Data.Length}+{page.Spare.Length}");

    private void Add(ConsolePage page)
    {
        if (First is null)
        {
            bool isSpareSound = page.Spare.Length <= page.Data.Length / 4 && (page.Spare.Length > 0 || page.MayLackSpare);
            if (page.Data.Length < LeastPageBytes || !int.IsPow2(page.Data.Length) || !isSpareSound)
            {
                throw WrongSize(page, "which no chip has");
            }

            First = page;
            _nextPage = page.Address / page.Data.Length;
        }

        RequireSize(page, First);

        // U-Boot may print the address that it was given, which can lie anywhere in the page.
        long missing = (page.Address / page.Data.Length) - _nextPage;
        if (missing is < 0 or > MaxMissingPages)
        {
            const string Remedy = "Put each range of pages in a file of its own";
            throw TextLines.Fault(name, page.Line, $"the page at 0x{page.Address:x} does not follow the one before it. {Remedy}");
        }

        if (missing > 0)
        {
            WriteErased(missing, page);
        }

        output.Write(page.Data);
        output.Write(page.Spare);
        _nextPage += missing + 1;
        _pagesWritten++;
    }

    private void RequireSize(ConsolePage page, ConsolePage first)
    {
        if (page.Data.Length == first.Data.Length && page.Spare.Length == first.Spare.Length)
        {
            return;
        }

        // Of two pages that differ, the shorter has lost lines. A spare as long as a page has swallowed the next one instead.
        bool isFirstShort = _pagesWritten == 1 && LengthOf(page) > LengthOf(first) && LengthOf(page) < 2 * first.Data.Length;
        throw isFirstShort ? WrongSize(first, $"not {SizeOf(page)}") : WrongSize(page, $"not {SizeOf(first)}");
    }

    private InvalidDataException WrongSize(ConsolePage page, string comparison) => page.GarbledLine is long garbled
        ? TextLines.Fault(name, garbled, $"the line is garbled, so its bytes are lost")
        : TextLines.Fault(name, page.Line, $"the page here has {SizeOf(page)} bytes, {comparison}, so lines are lost or garbled");

    private void WriteErased(long pages, ConsolePage next)
    {
        if (_gaps.Count < MaxListedGaps)
        {
            string counted = pages == 1 ? "1 page" : Invariant($"{pages} pages");
            _gaps.Add(Invariant($"The text lacks {counted} before line {next.Line}, for which the data has FFh."));
        }
        else if (_gaps.Count == MaxListedGaps)
        {
            _gaps.Add(Invariant($"The text lacks more pages, from line {next.Line} on."));
        }

        byte[] erased = ErasedBytes.New(LengthOf(next));
        for (long page = 0; page < pages; page++)
        {
            cancellation.ThrowIfCancellationRequested();
            output.Write(erased);
        }
    }
}
