using NandGen.CompilerServices;
using NandGen.Driving.Access;
using NandGen.Driving.Plans;

namespace NandGen.Driving.Operations;

/// <summary>Copies a page: on the chip where the part's rules allow, and otherwise through the host.</summary>
internal sealed class CopyOperation(Lifecycle lifecycle, ArrayAccess array, PageReads reads, PagePrograms programs, OnChipCopy? onChip)
{
    private readonly byte[] _data = new byte[lifecycle.Part.PageBytes];
    private readonly byte[] _spare = new byte[lifecycle.Part.Layout.FreeBytes];

    public EccResult CopyPage(Place source, Place target, int offset, ReadOnlySpan<byte> patch)
    {
        Require.InRange(offset, 0, _data.Length - 1);
        Require.Fits(offset, patch.Length, _data.Length, nameof(patch));
        using OperationScope scope = lifecycle.Begin(Operation.CopyPage);
        array.PrepareCorrected(source.Block);

        // The user's own methods need the page in the host.
        bool needsHost = reads.IsReplaced || programs.IsReplaced;
        if (!needsHost && onChip is not null && onChip.Allows(source, target))
        {
            // A page that reads only at another level goes through the host, so that it is programmed at the usual one.
            EccResult copied = onChip.Copy(source, target, offset, patch);
            if (!copied.IsUncorrectable || !reads.Retries)
            {
                return reads.RequireRight(copied, source);
            }
        }

        EccResult result = reads.RequireRight(reads.Read(source, _data, _spare), source);
        patch.CopyTo(_data.AsSpan(offset));
        programs.Program(target, _data, _spare);
        return result;
    }
}
