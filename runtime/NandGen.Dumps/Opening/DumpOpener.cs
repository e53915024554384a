using NandGen.Detection;
using NandGen.Dumps.Sources;

namespace NandGen.Dumps.Opening;

/// <summary>Gets from a user's files to reads of the same raw pages, and has their format found.</summary>
internal sealed class DumpOpener(DumpOptions options, CancellationToken cancellation)
{
    private readonly List<DumpSource> _files = [];

    public static OpenedDump Open(IReadOnlyList<DumpFile> files, DumpOptions options, CancellationToken cancellation)
    {
        DumpOpener? opener = null;
        try
        {
            opener = new DumpOpener(StatedFormat.WithImpliedSizes(options), cancellation);
            return opener.Open(files) with { Files = opener._files };
        }
        catch
        {
            opener?._files.ForEach(source => source.Dispose());
            foreach (DumpFile file in files)
            {
                file.Stream.Dispose();
                file.Spare?.Stream.Dispose();
            }

            throw;
        }
    }

    private static InvalidDataException NotTheSamePages(DumpSource first, DumpSource other) => new(
        $"{first.Name} ({first.Stream.Length} bytes) and {other.Name} ({other.Stream.Length} bytes) are not dumps of the same pages, "
        + "nor the data and the spare bytes of one.");

    private static void RequireSamePages(DumpSource[] reads)
    {
        DumpSource first = reads[0];
        foreach (DumpSource read in reads.Skip(1))
        {
            if (read.Stream.Length != first.Stream.Length || (read.Text?.FirstPage ?? 0) != (first.Text?.FirstPage ?? 0))
            {
                throw NotTheSamePages(first, read);
            }
        }
    }

    private OpenedDump Open(IReadOnlyList<DumpFile> files)
    {
        if (files.Count is 0 or > RawDump.MaxReads)
        {
            throw new ArgumentException($"At most {RawDump.MaxReads} dumps can be merged, and there must be one.");
        }

        StatedFormat.RequirePossible(options.Form ?? DumpForm.Plain);
        bool mayStream = files is [{ Spare: null }] && StatedFormat.IsComplete(options) && options.Form?.IsPlain != false;
        DumpSource[] reads = [.. files.Select(file => OpenFile(file, mayStream))];
        if (files.Any(file => file.Spare is not null))
        {
            return OpenSplit([.. files.Select((file, index) => new SplitFiles(reads[index], OpenSpare(file)))]);
        }

        if (reads is [var one, var other] && one.Stream.Length != other.Stream.Length)
        {
            return OpenSplit([one.Stream.Length > other.Stream.Length ? new SplitFiles(one, other) : new SplitFiles(other, one)]);
        }

        RequireSamePages(reads);
        DumpOptions known = StatedFormat.WithSizesOf(options, reads[0].Name, reads[0].Text);
        return new FormatFinder(reads, known, Effort.Full, cancellation).Find();
    }

    private DumpSource OpenSpare(DumpFile file) =>
        OpenFile(file.Spare ?? throw new ArgumentException($"{file.Name} has no file of spare bytes, unlike the other reads."), false);

    private DumpSource OpenFile(DumpFile file, bool mayStream)
    {
        var source = new DumpSource(file.Name, file.Stream);
        _files.Add(source);
        source.Unwrap(cancellation);
        if (!mayStream)
        {
            source.MakeSeekable(cancellation);
        }

        if (options.Form is { IsPlain: false } form)
        {
            source.Undo(form);
        }

        return source;
    }

    // The files' lengths give only the spare's share of a page. The page size is the first with which a layout is found.
    private OpenedDump OpenSplit(SplitFiles[] reads)
    {
        RequireSamePages([.. reads.Select(read => read.Data)]);
        RequireSamePages([.. reads.Select(read => read.Spare)]);
        PageSize[] sizes = reads[0].FittingSizes(options);
        if (sizes.Length == 0)
        {
            throw NotTheSamePages(reads[0].Data, reads[0].Spare);
        }

        if (sizes is [PageSize only])
        {
            return Join(reads, only, Effort.Full);
        }

        // A wrong size can pass for an unknown code, so every size is tried with the known families first.
        return JoinBest(reads, sizes, Effort.KnownFamilies)
            ?? JoinBest(reads, [.. sizes.Skip(1).Where(PageSize.Common.Contains)], Effort.Brief)
            ?? Join(reads, sizes[0], Effort.Brief);
    }

    // A size that is half the right one explains half of the pages.
    private OpenedDump? JoinBest(SplitFiles[] reads, PageSize[] sizes, Effort effort)
    {
        const double ConvincingCoverage = 0.9;
        OpenedDump? best = null;
        foreach (PageSize size in sizes.TakeWhile(_ => CoverageOf(best) < ConvincingCoverage))
        {
            OpenedDump? dump = TryJoin(reads, size, effort);
            if (CoverageOf(dump) > CoverageOf(best))
            {
                best = dump;
            }
        }

        if (best is null)
        {
            return null;
        }

        IEnumerable<OpenedDump?> inOtherSizes =
            sizes.Where(size => size.Page != best.Format.PageBytes).Select(size => TryJoin(reads, size, effort));
        return BootPageSize.Choose(best, inOtherSizes.OfType<OpenedDump>().Where(dump => dump.Fit is not null), dump => dump.Fit!);

        static double CoverageOf(OpenedDump? dump) => dump?.Fit?.Coverage ?? 0;
    }

    private OpenedDump? TryJoin(SplitFiles[] reads, PageSize size, Effort effort)
    {
        try
        {
            return Join(reads, size, effort);
        }
        catch (Exception failure) when (failure is LayoutNotFoundException or ArgumentException)
        {
            // A named layout may have no room in this size. If it has none in any, the last try says so.
            return null;
        }
    }

    private OpenedDump Join(SplitFiles[] reads, PageSize size, Effort effort)
    {
        DumpOptions known = options with { PageBytes = size.Page, SpareBytes = size.Spare };
        OpenedDump dump = new FormatFinder([.. reads.Select(read => read.Join(size))], known, effort, cancellation).Find();
        string remark = $"{reads[0].Spare.Name} is taken for the spare bytes of {reads[0].Data.Name}, in pages of {size} bytes.";
        return dump with { Warnings = [DumpWarning.Note(DumpWarningKind.Form, remark), .. dump.Warnings] };
    }
}
