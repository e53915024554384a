using NandGen.Driving.Plans;

namespace NandGen.Driving.Operations;

/// <summary>The reads and programs of consecutive pages, which use the cache commands where they can.</summary>
internal sealed class RunOperations(Lifecycle lifecycle, PageReads reads, PagePrograms programs, Replacements replaced, CachedRuns? cached)
{
    private readonly ChipInfo _part = lifecycle.Part;

    public EccResult ReadPages(Place first, Span<byte> data)
    {
        using OperationScope scope = lifecycle.Begin(Operation.ReadPages);
        bool usesCache = cached is { CanRead: true } && !reads.IsReplaced && replaced.ReadPage is null;
        var worst = new EccResult { IsErased = !data.IsEmpty };
        Place page = first;
        while (!data.IsEmpty)
        {
            int pages = usesCache ? PagesWithinBlock(page, data.Length) : 1;
            Span<byte> run = data[..(pages * _part.PageBytes)];
            worst = worst.Combine(pages > 1 ? cached!.Read(page, run) : ReadOne(page, run));
            data = data[run.Length..];
            page = page.Plus(pages, _part);
        }

        return worst;
    }

    public void ProgramPages(Place first, ReadOnlySpan<byte> data)
    {
        using OperationScope scope = lifecycle.Begin(Operation.ProgramPages);
        bool usesCache = cached is { CanProgram: true } && !programs.IsReplaced;
        Place page = first;
        while (!data.IsEmpty)
        {
            int pages = usesCache ? PagesWithinBlock(page, data.Length) : 1;
            ReadOnlySpan<byte> run = data[..(pages * _part.PageBytes)];
            if (usesCache)
            {
                cached!.Program(page, run);
            }
            else
            {
                programs.Program(page, run, default);
            }

            data = data[run.Length..];
            page = page.Plus(pages, _part);
        }
    }

    // A pipeline stays within one block.
    private int PagesWithinBlock(Place page, int bytes) => Math.Min(bytes / _part.PageBytes, _part.PagesPerBlock - page.Page);

    private EccResult ReadOne(Place page, Span<byte> data) =>
        replaced.ReadPage is { } own ? own(page, data) : reads.ReadPage(page, data, default);
}
