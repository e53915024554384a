using NandGen.Driving.Access;
using NandGen.Driving.Plans;
using NandGen.Ecc;

namespace NandGen.Driving.Operations;

/// <summary>The reads and programs of a page with ECC and its whole spare, as dumps and restores need them.</summary>
internal sealed class SpareOperations(Lifecycle lifecycle, ArrayAccess array, PageReads reads, PagePrograms programs)
{
    private readonly ChipInfo _part = lifecycle.Part;
    private readonly SpareColumns _columns = new(lifecycle.Part);
    private readonly byte[] _free = new byte[lifecycle.Part.Layout.FreeBytes];

    public EccResult Read(Place page, Span<byte> dataAndSpare)
    {
        using OperationScope scope = lifecycle.Begin(Operation.TryReadPage);
        array.PrepareRaw(page.Block);
        array.ReadRaw(page, dataAndSpare[_part.PageBytes..], _part.PageBytes);
        EccResult result = reads.Read(page, dataAndSpare[.._part.PageBytes], _free);
        if (!reads.IsReplaced)
        {
            // The raw page still holds the spare as the chip corrected it.
            SpareColumns.Copy(_columns.CorrectedOnDie, array.RawPage, dataAndSpare);
        }

        _columns.Free.Scatter(_free, dataAndSpare);
        return result;
    }

    public void Program(Place page, ReadOnlySpan<byte> dataAndSpare)
    {
        using OperationScope scope = lifecycle.Begin(Operation.ProgramPage);
        _columns.Free.Gather(dataAndSpare, _free);
        if (_columns.Reserved.AreErased(dataAndSpare))
        {
            programs.Program(page, dataAndSpare[.._part.PageBytes], _free);
            return;
        }

        if (programs.IsReplaced)
        {
            throw new NotSupportedException("The driver's own ProgramPage takes only the free spare bytes, and this page uses others.");
        }

        array.Coder.Encode(page, dataAndSpare[.._part.PageBytes], _free);
        SpareColumns.Copy(_columns.Reserved, dataAndSpare, array.RawPage);
        programs.StoreEncoded(page, array.Coder.AllSectors);
    }
}
