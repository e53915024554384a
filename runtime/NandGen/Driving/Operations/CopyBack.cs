using NandGen.Driving.Access;

namespace NandGen.Driving.Operations;

/// <summary>A parallel part's copy-back. The host reads the page out to correct it, and sends back only what must change.</summary>
internal sealed class CopyBack(ParallelArray array, WriteResults results)
    : OnChipCopy(array.Steps.Plan, CommandNames.BeginCopyBackProgram)
{
    private readonly byte[] _asRead = new byte[array.RawPage.Length];
    private readonly byte[] _data = new byte[array.Coder.Layout.PageBytes];
    private readonly byte[] _spare = new byte[array.Coder.Layout.FreeBytes];

    /// <summary>Null if the part lacks the commands, or hardware computes the parity.</summary>
    public static CopyBack? For(ParallelArray array, WriteResults results)
    {
        DriverPlan plan = array.Steps.Plan;
        bool hasCommands = plan.Has(CommandNames.StartCopyBackRead) && plan.Has(CommandNames.BeginCopyBackProgram);
        return hasCommands && array.Coder.CorrectsInSoftware ? new CopyBack(array, results) : null;
    }

    public override EccResult Copy(Place source, Place target, int offset, ReadOnlySpan<byte> patch)
    {
        ParallelSteps steps = array.Steps;
        steps.StartCopyBackRead(source, 0);
        steps.WaitReady();
        steps.ReadData(_asRead);
        _asRead.CopyTo(array.RawPage, 0);
        EccResult result = array.Coder.Decode(source, onDie: default, _data, _spare);
        if (result.IsUncorrectable)
        {
            return result;
        }

        patch.CopyTo(_data.AsSpan(offset));
        array.Coder.Encode(target, _data, _spare);
        Range changed = ChangedColumns();
        steps.BeginCopyBackProgram(target, changed.Start.Value);
        steps.WriteData(array.RawPage.AsSpan(changed));
        results.CheckProgram(array.ConfirmProgram(), target);
        return result;
    }

    /// <summary>The span in which flips, the patch or a mark make the new page differ from the one that the chip holds.</summary>
    private Range ChangedColumns()
    {
        ReadOnlySpan<byte> wanted = array.RawPage;
        int start = wanted.CommonPrefixLength(_asRead);
        if (start == wanted.Length)
        {
            return 0..0;
        }

        int end = wanted.Length;
        while (wanted[end - 1] == _asRead[end - 1])
        {
            end--;
        }

        if (Part.BusWidth == 16)
        {
            start -= start % 2;
            end += end % 2;
        }

        return start..end;
    }
}
