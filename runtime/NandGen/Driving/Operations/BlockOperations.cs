using NandGen.Description;
using NandGen.Driving.Access;
using NandGen.Driving.Plans;

namespace NandGen.Driving.Operations;

/// <summary>The erase of a block, and the reading and writing of its bad-block mark.</summary>
internal sealed class BlockOperations(Lifecycle lifecycle, ArrayAccess array, WriteResults results, Replacements replaced)
{
    private readonly BadBlockMarker _marker = lifecycle.Part.BadBlockMarker;
    private readonly int[] _markerPages = [.. lifecycle.Part.BadBlockMarker.Pages];
    private readonly byte[] _mark = new byte[lifecycle.Part.BadBlockMarker.Bytes];

    public void EraseBlock(int block, bool force)
    {
        using OperationScope scope = lifecycle.Begin(Operation.EraseBlock);
        lifecycle.Features.UseTargetOf(block);
        if (!force)
        {
            RefuseIfBad(block);
        }

        results.CheckErase(array.Erase(block), block);
    }

    public bool IsBadBlock(int block)
    {
        using OperationScope scope = lifecycle.Begin(Operation.IsBadBlock);
        if (!ShowsMark(block))
        {
            return false;
        }

        // Idle data lines can look like a mark. One loss of contact cannot spoil looks on both sides of a check that passes.
        lifecycle.CheckContact();
        if (ShowsMark(block))
        {
            return true;
        }

        // The two looks disagree, so a third, with a check on each side, decides.
        lifecycle.CheckContact();
        bool isMarked = ShowsMark(block);
        lifecycle.CheckContact();
        return isMarked;
    }

    public void MarkBadBlock(int block)
    {
        using OperationScope scope = lifecycle.Begin(Operation.MarkBadBlock);
        array.PrepareRaw(block);
        foreach (int page in _markerPages)
        {
            if (!ReadMarker(block, page).ContainsAnyExcept((byte)0) && IsBadBlock(block))
            {
                return; // It may be the factory's mark, and such a block must not be programmed.
            }
        }

        // A failing block may well fail these programs too, so only the read-back counts.
        byte status = 0;
        foreach (int page in _markerPages)
        {
            status = array.Store(new(block, page), _mark, _marker.Column);
        }

        if (IsBadBlockAsReplaced(block))
        {
            return;
        }

        NandContext context = lifecycle.Guard.At(block, status);
        if (results.IsRefused(status, array.ProgramFailed, block))
        {
            throw results.Refusal(context);
        }

        throw new NandProgramException(context, "the mark does not read back. Keep the block in a bad-block table.");
    }

    public void RefuseIfBad(int block)
    {
        if (IsBadBlockAsReplaced(block))
        {
            throw new NandBadBlockException(lifecycle.Guard.At(block));
        }
    }

    private bool ShowsMark(int block)
    {
        array.PrepareRaw(block);
        foreach (int page in _markerPages)
        {
            if (ReadMarker(block, page).ContainsAnyExcept((byte)0xFF))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsBadBlockAsReplaced(int block) => replaced.IsBadBlock?.Invoke(block) ?? IsBadBlock(block);

    private ReadOnlySpan<byte> ReadMarker(int block, int page)
    {
        Span<byte> marker = array.RawPage.AsSpan(_marker.Column, _marker.Bytes);
        array.ReadRaw(new(block, page), marker, _marker.Column);
        return marker;
    }
}
