using NandGen.Storage.Media;
using NandGen.Storage.Records;
using NandGen.Storage.State;
using static System.FormattableString;

namespace NandGen.Storage.Log;

/// <summary>The last record in a segment that ends a commit.</summary>
/// <param name="Segment">The segment.</param>
/// <param name="Page">The record's page.</param>
/// <param name="LastPage">The segment's last page that was begun.</param>
/// <param name="Traits">The record's traits.</param>
/// <param name="LostPage">A later page that was written twice, and can be read in neither block.</param>
internal sealed record CommitPlace(Segment Segment, int Page, int LastPage, RecordTraits Traits, int? LostPage);

/// <summary>A commit that a reader is to pass over, to learn what a mount would find if it turned out torn.</summary>
/// <param name="FirstSerial">The serial of the oldest segment of its log.</param>
/// <param name="Sequence">The number of its last record.</param>
internal sealed record DoubtedCommit(uint FirstSerial, long Sequence);

/// <summary>Finds the last commit among some blocks of a scan, and builds the state from the window of records that it ends.</summary>
internal sealed class LogReader(Medium medium, LogScan scan, IReadOnlyList<LogBlock> blocks, Func<int, int> place)
{
    private readonly SegmentReader _reader = new(medium, place, scan.IsBad);
    private int _lostRecords;

    /// <summary>Whether to go on past records that are lost.</summary>
    public bool Salvages { get; init; }

    public DoubtedCommit? Without { get; init; }

    /// <summary>Returns <see langword="null"/> if nothing was ever committed.</summary>
    public LoadedLog? Load()
    {
        foreach (Segment segment in blocks.Select(block => block.Segment).Distinct().OrderByDescending(segment => segment.Serial))
        {
            if (Load(segment) is { } log)
            {
                return log;
            }
        }

        return null;
    }

    /// <summary>Loads the last commit of one segment, if it has any.</summary>
    public LoadedLog? Load(Segment head)
    {
        // A torn record can go bad between two reads, and then the one before it counts.
        for (int tries = 0; tries < Medium.ReadTries; tries++)
        {
            if (FindCommit(head) is not { } commit)
            {
                return null;
            }

            Ending ending = JudgeEnding(commit);
            if (_reader.TryRead(head, commit.Page))
            {
                return Replay(commit, ending);
            }
        }

        throw Damage(head, null, "the volume's newest metadata reads well and badly by turns");
    }

    public CommitPlace? FindCommit(Segment segment)
    {
        int lastPage = _reader.FindLastPage(segment);
        int? lostPage = null;
        for (int page = lastPage; page >= 0; page--)
        {
            if (!_reader.TryRead(segment, page))
            {
                // The second copy is begun only when the first is whole, so no cut spoils both.
                if (_reader.IsBegun(segment, segment.First, page) && _reader.IsBegun(segment, segment.Second, page))
                {
                    lostPage ??= page;
                }

                continue;
            }

            RecordTraits traits = _reader.Record.Traits;
            if (!traits.HasFlag(RecordTraits.EndsCommit) || IsDoubted(segment, page))
            {
                continue;
            }

            // Page 0 is only a repeat. While it may be torn, the original must decide which blocks are safe to erase.
            if (page > 0 || _reader.IsBegun(segment, segment.Second, page))
            {
                return new CommitPlace(segment, page, lastPage, traits, lostPage);
            }
        }

        return null;
    }

    public bool HasBothCopies(CommitPlace commit) => _reader.ReadBoth(commit.Segment, commit.Page) >= Copy.Fading;

    /// <summary>A segment and those before it, oldest first, as far as they are there and hold records from this one on.</summary>
    public List<Segment> FindAncestors(Segment head, long firstSequence)
    {
        List<Segment> segments = [head];
        while (segments[0].FirstSequence > firstSequence
            && blocks.FirstOrDefault(block => segments[0].IsChildOf(block.Segment)) is { } parent)
        {
            segments.Insert(0, parent.Segment);
        }

        return segments;
    }

    private bool IsDoubted(Segment segment, int page) =>
        Without is not null && segment.Serial >= Without.FirstSerial && segment.FirstSequence + page >= Without.Sequence;

    private Ending JudgeEnding(CommitPlace commit)
    {
        Segment head = commit.Segment;
        Copy worse = _reader.ReadBoth(head, commit.Page);
        if (worse < Copy.Fading)
        {
            return _reader.IsBegun(head, head.Second, commit.Page) ? Ending.OneCopy : Ending.MayBeTorn;
        }

        // A later segment, of this volume or of a format that was cut, may hold a torn commit that reads well another day.
        if (head.Serial < scan.LastSerial || worse == Copy.Fading)
        {
            return Ending.Untidy;
        }

        if (commit.LastPage == commit.Page)
        {
            return Ending.Unwitnessed;
        }

        bool isWitnessed = commit.LastPage == commit.Page + 1
            && _reader.Read(head, head.First, commit.LastPage) >= Copy.Fading
            && _reader.Record.Has(RecordTraits.Witness);
        return isWitnessed ? Ending.Witnessed : Ending.Untidy;
    }

    /// <summary>Builds the state of a commit, whose last record has just been read.</summary>
    private LoadedLog Replay(CommitPlace commit, Ending ending)
    {
        Segment head = commit.Segment;
        var last = new Record(medium.Info.PageBytes);
        _reader.Record.Bytes.CopyTo(last.Bytes, 0);
        VolumeShape shape = last.Shape;
        if (!HasPossibleSizes(last))
        {
            throw Damage(head, commit.Page, "the volume's metadata gives impossible sizes");
        }

        _lostRecords = 0;
        if (commit.LostPage is not null)
        {
            Lose(head, commit.LostPage, "both copies of the volume's newest metadata are unreadable");
        }

        var state = new VolumeState(shape);
        long firstSequence = last.Sequence - last.WindowRecords(shape) + 1;
        List<Segment> segments = FindAncestors(head, firstSequence);
        _reader.HasMetDecay = false;
        Window window = ApplyWindow(state, segments, firstSequence, last);
        CheckLocations(state, segments);
        state.Note = last.Note;
        state.ForgetChanges();

        // A log that was cut while it held its spare segment must give that back before data takes the last free blocks.
        if (segments.Count > shape.WindowSegments && ending > Ending.Untidy)
        {
            ending = Ending.Untidy;
        }

        return new LoadedLog(state, segments, last, window, ending, _reader.HasMetDecay, _lostRecords);
    }

    private bool HasPossibleSizes(Record last)
    {
        VolumeShape shape = last.Shape;
        if (shape.Blocks != medium.Blocks || shape.PagesPerBlock != medium.Info.PagesPerBlock || !shape.IsPossible)
        {
            return false;
        }

        long records = last.WindowRecords(shape);
        return records >= 1 && records <= shape.Slices && records - 1 <= last.Sequence;
    }

    private Window ApplyWindow(VolumeState state, List<Segment> segments, long firstSequence, Record last)
    {
        VolumeShape shape = state.Shape;

        // If the window's oldest records are lost, so is what follows the newest record's slices.
        int afterLast = (last.FirstSlice(shape) + last.Slices) % shape.Slices;
        var window = new Window(shape.Slices) { NextSlice = firstSequence == 0 ? 0 : afterLast };
        bool followsLoss = false;
        for (long before = last.Sequence - firstSequence; before >= 0; before--)
        {
            Record? record = before == 0 ? last : ReadOrLose(segments, last.Sequence - before);
            if (record is null)
            {
                followsLoss = true;
                continue;
            }

            if (followsLoss)
            {
                LoseSlices(state, window.NextSlice, record.FirstSlice(shape));
            }

            followsLoss = !record.TryApply(state);
            if (followsLoss)
            {
                const string Nonsense = "a page of the volume's metadata makes no sense";
                Lose(segments[^1], null, before > 0 ? Nonsense : throw Damage(segments[^1], null, Nonsense));
                continue;
            }

            window.NextSlice = record.FirstSlice(shape);
            window.Add(record.Slices);
        }

        // Only a log that begins with the volume may leave out slices, which are zeros.
        if (!window.IsComplete && firstSequence > 0 && _lostRecords == 0)
        {
            Lose(segments[^1], null, "the volume's metadata leaves out some of its state");
        }

        return window;
    }

    private Record? ReadOrLose(List<Segment> segments, long sequence)
    {
        Segment segment = segments.FindLast(segment => segment.FirstSequence <= sequence) ?? segments[0];
        long page = sequence - segment.FirstSequence;
        if (page < 0 || page >= medium.Info.PagesPerBlock)
        {
            Lose(segment, null, "both blocks that held the metadata before this block's are erased or unreadable");
            return null;
        }

        if (!_reader.TryRead(segment, (int)page))
        {
            Lose(segment, (int)page, "both copies of a page of the volume's metadata are unreadable");
            return null;
        }

        return _reader.Record;
    }

    /// <summary>Gives up the slices from one up to another, counting round. A lost record had at least one.</summary>
    private static void LoseSlices(VolumeState state, int first, int end)
    {
        int slice = first;
        do
        {
            state.LoseSlice(slice);
            slice = (slice + 1) % state.Shape.Slices;
        }
        while (slice != end);
    }

    private void CheckLocations(VolumeState state, List<Segment> segments)
    {
        for (int sector = 0; sector < state.Shape.Sectors; sector++)
        {
            Location location = state[sector];
            if (location.IsStored && (location.Block >= state.Shape.Blocks || location.Page >= state.Shape.PagesPerBlock))
            {
                Lose(segments[^1], null, Invariant($"the volume's metadata puts sector {sector} outside the volume"));
                state.Apply(new Change((uint)sector, Location.Lost));
            }
        }
    }

    private void Lose(Segment segment, int? page, string cause)
    {
        if (!Salvages)
        {
            throw Damage(segment, page, cause);
        }

        _lostRecords++;
    }

    private NandVolumeException Damage(Segment segment, int? page, string cause) => new(
        medium.At(nameof(NandVolume.Mount), place(segment.First), page),
        $"{cause}. Nothing was changed. Salvage can read what is left, but some of that may be out of date.");
}
