using System.Buffers;
using NandGen.Ecc;

namespace NandGen.Detection;

/// <summary>A layout whose ECC fits as well as any other's, and how well the rest of the pages fits it.</summary>
/// <param name="Trial">The layout's trial.</param>
/// <param name="Checksums">The structures in its data that match their checksums. More are better.</param>
/// <param name="VariedBytes">For a recovered code, the protected bytes beside the data that look like data. Fewer are better.</param>
/// <param name="UnexplainedBits">See <see cref="LayoutTrial.CountUnexplainedBits"/>. Fewer are better.</param>
internal sealed record LayoutScore(LayoutTrial Trial, int Checksums, int VariedBytes, long UnexplainedBits);

/// <summary>The best of some layouts of one page size. ECC chooses the codewords, and the content chooses what their bytes mean.</summary>
internal sealed class LayoutChoice
{
    /// <summary>Layouts whose unexplained bits differ by less fit equally well.</summary>
    public const int LeastMarginInBits = 8;

    private const int PagesWeighed = 64;
    private const int ContentBytes = 2 << 20;
    private const double TieShare = 0.995;

    private readonly SamplePage[] _pagesInOrder;

    private LayoutChoice(List<LayoutTrial> tied, SamplePage[] pages, bool isRecovered)
    {
        IsRecovered = isRecovered;
        _pagesInOrder = [.. pages.OrderBy(page => page.Number).Take(ContentBytes / tied[0].Map.PageBytes)];
        LayoutScore[] ranked =
        [
            .. tied.Select(Score).OrderByDescending(score => score.Checksums).ThenBy(score => score.VariedBytes)
                .ThenBy(TellingUnexplainedBits).ThenBy(RoomForFreeBytes),
        ];
        Best = ranked[0];

        // The layout of other pages may have as much evidence by chance. It is no rival, and is found next.
        IEnumerable<LayoutScore> rivals = ranked.Skip(1).Where(other => Best.Trial.SharesPagesWith(other.Trial));
        LayoutScore[] withOtherData = [.. rivals.Where(other => !GiveSameData(Best.Trial, other.Trial))];
        HasAlternatives = withOtherData.Length > 0;
        IsSettledByChecksums = HasAlternatives && withOtherData.All(other => other.Checksums < Best.Checksums);
        EquallyGood = withOtherData.FirstOrDefault(IsAsGoodAsBest)?.Trial.Map;
    }

    /// <summary>Does something with the data of a layout's pages. It may change the bytes.</summary>
    public delegate int DataReader(Span<byte> data);

    public LayoutScore Best { get; }

    public LayoutTrial Trial => Best.Trial;

    /// <summary>Whether the code was recovered from the data, and belongs to no family.</summary>
    public bool IsRecovered { get; }

    /// <summary>Whether other layouts have the same codewords, and give other data.</summary>
    public bool HasAlternatives { get; }

    /// <summary>Whether fewer checksums match in all of those.</summary>
    public bool IsSettledByChecksums { get; }

    /// <summary>One of those that nothing tells from the best.</summary>
    public PageMap? EquallyGood { get; }

    /// <summary>Chooses among maps by some shuffled pages, if any of them is proved.</summary>
    /// <param name="maps">The maps. Of those that are equally good, the first is chosen.</param>
    /// <param name="pages">The pages.</param>
    /// <param name="isRecovered">Whether the maps' code was recovered from the data.</param>
    /// <param name="isEnough">Whether a map's trial proves it.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static LayoutChoice? Among(
        IEnumerable<PageMap> maps, SamplePage[] pages, bool isRecovered, Predicate<LayoutTrial> isEnough, CancellationToken cancellation)
    {
        SamplePage[] weighed = [.. pages.Take(PagesWeighed)];
        List<LayoutTrial> tied = [];
        foreach (PageMap map in maps)
        {
            cancellation.ThrowIfCancellationRequested();
            var trial = new LayoutTrial(map, weighed);
            if (isEnough(trial))
            {
                tied.Add(trial);
                double most = tied.Max(other => other.Evidence);
                tied.RemoveAll(other => other.Evidence < TieShare * most);
            }
        }

        return tied.Count == 0 ? null : new LayoutChoice(tied, pages, isRecovered);
    }

    /// <summary>Hands over the data of the dump's first written pages, in the best layout.</summary>
    public int WithData(DataReader read) => WithData(Trial, read);

    // Bytes that vary cost about as much wherever they are taken from, so the data then begins where its sector does.
    private static long TellingUnexplainedBits(LayoutScore score) => score.VariedBytes > 0 ? 0 : score.UnexplainedBits;

    // If free bytes are in use, one that is always erased among them is more likely the controller's than the file system's.
    private static int RoomForFreeBytes(LayoutScore score) =>
        TellingUnexplainedBits(score) > LeastMarginInBits * score.Trial.Pages.Count ? score.Trial.Layout.FreeBytes : 0;

    private static bool GiveSameData(LayoutTrial first, LayoutTrial second)
    {
        foreach (SamplePage page in first.Pages)
        {
            if (first.Read(page) is { IsRight: true } one && second.Read(page) is { IsRight: true } other
                && !one.Data.AsSpan().SequenceEqual(other.Data))
            {
                return false;
            }
        }

        return true;
    }

    private bool IsAsGoodAsBest(LayoutScore other) => other.Checksums == Best.Checksums && other.VariedBytes == Best.VariedBytes
        && other.UnexplainedBits - Best.UnexplainedBits < LeastMarginInBits;

    private LayoutScore Score(LayoutTrial trial) => new(
        trial,
        WithData(trial, data => Content.CountChecksums(data)),
        IsRecovered ? trial.CountVariedProtectedBytes() : 0,
        trial.CountUnexplainedBits());

    private int WithData(LayoutTrial trial, DataReader read)
    {
        int pageBytes = trial.Layout.PageBytes;
        byte[] data = ArrayPool<byte>.Shared.Rent(_pagesInOrder.Length * pageBytes);
        for (int index = 0; index < _pagesInOrder.Length; index++)
        {
            trial.Read(_pagesInOrder[index]).Data.CopyTo(data, index * pageBytes);
        }

        int result = read(data.AsSpan(0, _pagesInOrder.Length * pageBytes));
        ArrayPool<byte>.Shared.Return(data);
        return result;
    }
}
