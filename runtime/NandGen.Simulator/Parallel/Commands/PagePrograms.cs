using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>Programs of every kind: plain, cached, two-plane, copy-back, and the one that locks the OTP area.</summary>
internal sealed class PagePrograms(Chip chip, TargetState state, PinTiming pins, WriteRefusal refusal)
{
    private Row _row;
    private long _column;
    private bool _hasData;
    private bool _isLock;

    public void Open(int column, ulong address, bool isCopyBack, Row? copySource)
    {
        _isLock = state.Features.IsOtpLockMode || (state.Features is { IsOtpMode: true, HasOtpLockMode: false } && address == LockRow());
        Row row = _isLock ? new Row(Row.OtpBlock, (int)address) : state.DecodeRow(address, isWrite: true);
        if (isCopyBack && copySource is { } source)
        {
            chip.History.CheckCopy(source, row);
            if (!state.Output.WasPageRead)
            {
                chip.Rules.Breach(Rule.CopybackVerify, $"Nothing of {source} was read out and checked, so its bit flips are copied too.");
            }
        }

        state.Planes.CheckSecondHalf(row);
        state.CachedProgram.CheckNextPage(row);
        state.BeginArrayOperation();
        if (!isCopyBack)
        {
            state.Cache.Current.AsSpan().Fill(Bytes.Erased);
        }

        (state.Sequence.Kind, _row, _column, _hasData) = (isCopyBack ? Sequence.CopyBack : Sequence.Program, row, column, false);
    }

    public void ChangeColumn(int column)
    {
        _column = column;
        pins.AfterWriteColumnChange();
    }

    public void Take(ReadOnlySpan<byte> data, DataWidth width)
    {
        if (!state.Sequence.IsProgram)
        {
            chip.Rules.Breach(Rule.DataInWithoutProgram, "Data is written with no program open.");
            return;
        }

        if (width == DataWidth.Byte && chip.Info.BusWidth == 16)
        {
            chip.Rules.Breach(Rule.X16Alignment, "Page data is written a byte a cycle, so the upper half of each word is undefined.");
            data = Words.Widen(data);
        }

        long end = _column + data.Length;
        if (end > chip.Info.RawPageBytes)
        {
            chip.Rules.Breach(Rule.TransferPastPageEnd, $"The host writes up to byte {end} of a page of {chip.Info.RawPageBytes}.");
        }

        Bytes.CopyClipped(data, state.Cache.Current, _column);
        (_column, _hasData) = (end, true);
    }

    public void Confirm(byte opcode, Opcode confirm)
    {
        bool isCopyBack = state.Sequence.Kind == Sequence.CopyBack && confirm == Opcode.ConfirmProgram;
        if (!state.Sequence.Confirm(opcode, isCopyBack ? Sequence.CopyBack : Sequence.Program))
        {
            return;
        }

        state.Output.ShowsStatus = false;
        if (_row.IsOtp && confirm != Opcode.ConfirmProgram)
        {
            chip.Rules.Breach(Rule.OtpPlainOperationsOnly, "Only plain programs are described for the OTP area.");
        }

        if (!_hasData && !isCopyBack && !_isLock)
        {
            chip.Rules.Breach(Rule.ProgramWithoutData, "The program is confirmed with no data loaded.");
        }

        if (confirm == Opcode.ConfirmPlaneProgram)
        {
            state.HoldFirstHalf(Opcode.Program, _row, chip.Times.After(CommandNames.ConfirmPlaneProgram));
            state.Cache.SwitchPlane();
        }
        else
        {
            Start(isCached: confirm == Opcode.ConfirmCacheProgram);
        }
    }

    /// <summary>The row that the definition's lock command sends.</summary>
    private ulong LockRow()
    {
        CommandInfo? command = chip.Info.FindCommand(CommandNames.StartOtpLock);
        return (command?.Operands ?? []).Where(operand => command!.Phases[operand.Phase].Kind == PhaseKind.Address)
            .SelectMany(operand => Enumerable.Repeat(operand.Value, operand.Bytes)).Skip(chip.Info.Address.ColumnCycles)
            .Reverse().Aggregate(0UL, (row, cycle) => (row << 8) | (byte)cycle);
    }

    private void Start(bool isCached)
    {
        BusyTime time = chip.Times.After(CommandNames.ConfirmProgram);
        Row[] rows = state.Planes.Complete(_row);
        if (refusal.Refuses(rows, Activity.Program, time))
        {
            return;
        }

        if (_isLock)
        {
            bool takesData = chip.Info.FindCommand(CommandNames.StartOtpLock)?.Phases.FindPhase(PhaseKind.Write) is not null;
            ulong wrongBits = chip.Rules.Holds(Rule.OtpLockAnyRow) ? 0 : (ulong)_row.Page ^ LockRow();
            chip.Otp.Lock(wrongBits, _hasData && !takesData);
            rows = [];
        }

        for (int half = 0; half < rows.Length; half++)
        {
            chip.History.CheckProgram(rows[half], DataOf(half), state.Features.IsEccOn);
        }

        state.Status.BeginOperation(_row, followsCachedPage: state.CachedProgram.IsRunning);
        state.Status.IsResultUnread = !isCached && !chip.History.IsMark(_row, state.Cache.Current);
        state.CachedProgram.Forget();
        if (isCached)
        {
            state.CachedProgram.Queue(rows);
            state.Busy.StartCached(Activity.Program, chip.Times.After(CommandNames.ConfirmCacheProgram), time);
        }
        else
        {
            state.Busy.Start(Activity.Program, time);
        }

        state.ShowBusy(_row);
        for (int half = 0; half < rows.Length; half++)
        {
            if (chip.Cells.StartProgram(rows[half], DataOf(half), state.Features.IsEccOn, state.Busy.ArrayReadyAt))
            {
                state.Status.Fail(rows[half]);
            }
        }

        byte[] DataOf(int half) => half == rows.Length - 1 ? state.Cache.Current : state.Cache.OtherPlane;
    }
}
