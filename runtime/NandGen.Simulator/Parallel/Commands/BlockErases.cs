namespace NandGen.Simulation;

/// <summary>Erases of one block, or of one in each of two planes.</summary>
internal sealed class BlockErases(Chip chip, TargetState state, WriteRefusal refusal)
{
    private readonly bool _hasJedecForm = OptionalCommands.Has(chip.Info, CommandNames.BeginSecondPlaneErase);
    private Row _row;

    public void Begin()
    {
        if (state.Features.IsOtpMode)
        {
            chip.Rules.Breach(Rule.OtpNoErase, "An erase is begun in OTP mode, which outlasts a reset.");
        }
    }

    /// <summary>Takes a setup opcode inside an open erase as the start of its second half, on parts that have that form.</summary>
    public bool TryBeginSecondPlane(byte opcode)
    {
        if (!_hasJedecForm || !state.Sequence.TryClose(Sequence.Erase))
        {
            return false;
        }

        OptionalCommands.WarnIfPresumed(chip, opcode, CommandNames.BeginSecondPlaneErase);
        state.Planes.Hold(Opcode.Erase, _row);
        return true;
    }

    public void Open(ulong address)
    {
        Row row = chip.Rows.DecodeErase(address, state.Index);
        state.Planes.CheckSecondHalf(row);
        state.BeginArrayOperation();
        (state.Sequence.Kind, _row) = (Sequence.Erase, row);
    }

    public void Confirm(byte opcode, bool isFirstHalf)
    {
        if (!state.Sequence.Confirm(opcode, Sequence.Erase))
        {
            return;
        }

        state.Output.ShowsStatus = false;
        if (isFirstHalf)
        {
            state.HoldFirstHalf(Opcode.Erase, _row, chip.Times.After(CommandNames.ConfirmPlaneErase));
            return;
        }

        BusyTime time = chip.Times.After(CommandNames.ConfirmErase);
        Row[] rows = state.Planes.Complete(_row);
        if (refusal.Refuses(rows, Activity.Erase, time))
        {
            return;
        }

        Array.ForEach(rows, row => chip.History.CheckErase(row.Block));
        state.Status.BeginOperation(_row, followsCachedPage: false);
        state.Status.IsResultUnread = true;
        state.GoBusy(Activity.Erase, time, _row);
        foreach (Row row in rows)
        {
            if (chip.Cells.StartErase(row.Block, state.Busy.ArrayReadyAt))
            {
                state.Status.Fail(row);
            }
        }
    }
}
