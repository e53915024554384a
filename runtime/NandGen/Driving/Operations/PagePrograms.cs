using NandGen.Driving.Access;
using NandGen.Driving.Plans;
using NandGen.Driving.Steps;

namespace NandGen.Driving.Operations;

/// <summary>The programs of one page: raw, with ECC, and by ECC sector.</summary>
internal sealed class PagePrograms(Lifecycle lifecycle, ArrayAccess array, WriteResults results, Replacements replaced)
{
    /// <summary>Whether the user's own method programs the pages, so that no operation may program them in another way.</summary>
    public bool IsReplaced => replaced.ProgramPage is not null;

    /// <summary>Programs a page with ECC: by the user's <c>ProgramPage</c> if there is one.</summary>
    public void Program(Place page, ReadOnlySpan<byte> data, ReadOnlySpan<byte> freeSpare)
    {
        if (replaced.ProgramPage is { } own)
        {
            own(page, data, freeSpare);
        }
        else
        {
            ProgramPage(page, data, freeSpare);
        }
    }

    public void ProgramPageRaw(Place page, ReadOnlySpan<byte> data, int column)
    {
        using OperationScope scope = lifecycle.Begin(Operation.ProgramPageRaw);
        array.PrepareRaw(page.Block);
        results.CheckProgram(array.Store(page, data, column), page);
    }

    public void ProgramPage(Place page, ReadOnlySpan<byte> data, ReadOnlySpan<byte> freeSpare)
    {
        using OperationScope scope = lifecycle.Begin(Operation.ProgramPage);
        array.Coder.Encode(page, data, freeSpare);
        StoreEncoded(page, array.Coder.AllSectors);
    }

    public void ProgramSectors(Place page, SectorRange sectors, ReadOnlySpan<byte> data, ReadOnlySpan<byte> protectedSpare)
    {
        if (IsReplaced)
        {
            throw new NotSupportedException(
                "This driver has a ProgramPage of its own, and ProgramSteps would write another code than that. Program whole pages.");
        }

        using OperationScope scope = lifecycle.Begin(Operation.ProgramSteps);
        DriverGuard guard = lifecycle.Guard;
        SectorPrograms earlier = guard.SectorPrograms;
        if (earlier.CountOf(page) >= lifecycle.Part.ProgramsPerPage)
        {
            throw guard.Refusal(
                "partial-program-count", "the page has had all the programs that it takes", "program more ECC sectors at once");
        }

        if (earlier.HasAny(page, sectors.First, sectors.Count))
        {
            throw guard.Refusal("ecc-segment-whole", "an ECC sector cannot be programmed twice", "erase the block first");
        }

        array.Coder.EncodeSectors(sectors, data, protectedSpare);
        StoreEncoded(page, sectors);
        earlier.Record(page, sectors.First, sectors.Count);
    }

    /// <summary>Programs the raw page that the coder has made.</summary>
    public void StoreEncoded(Place page, SectorRange sectors)
    {
        array.PrepareCorrected(page.Block);
        results.CheckProgram(array.StoreEncoded(page, sectors), page);
    }
}
