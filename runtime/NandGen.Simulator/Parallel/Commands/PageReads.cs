namespace NandGen.Simulation;

/// <summary>Reads of one page or two planes, cache reads, the read of a copy-back, and changes of the read column or plane.</summary>
internal sealed class PageReads(Chip chip, TargetState state, PinTiming pins)
{
    // The address of the open read or column change.
    private int _column;
    private ulong _row;

    /// <summary>The page behind the cache, which the next step of a cache read brings forward.</summary>
    private Row? _fetched;
    private bool _isCacheReading;

    // The pages in the two caches, and the one that an open column change moves the output to.
    private Row? _loaded;
    private Row? _loadedInOtherPlane;
    private Row? _chosen;

    /// <summary>The page that was read for copy-back and is still in the cache.</summary>
    public Row? CopySource { get; private set; }

    public void Leave(bool keepsCopySource)
    {
        state.Output.Select(OutputKind.None, []);
        (_fetched, _isCacheReading, CopySource) = (null, false, keepsCopySource ? CopySource : null);
        (_loaded, _loadedInOtherPlane) = (null, null);
    }

    public void Open(int column, ulong row) => (_column, _row, state.Sequence.Kind) = (column, row, Sequence.Read);

    public void Confirm(byte opcode, bool isCopyBack)
    {
        if (!state.Sequence.Confirm(opcode, Sequence.Read))
        {
            return;
        }

        CheckCacheReadIsEnded(opcode);
        Row row = state.DecodeRow(_row, isWrite: false);
        if (isCopyBack && row.IsOtp)
        {
            chip.Rules.Breach(Rule.OtpPlainOperationsOnly, "Copy-back is not described for the OTP area.");
        }

        state.Planes.CheckSecondHalf(row);
        Row? first = state.Planes.FirstHalf?.Row;
        state.Planes.Forget();
        state.BeginArrayOperation();
        state.Status.BeginOperation(row, followsCachedPage: false);
        if (first is { } firstRow)
        {
            Load(firstRow, column: 0);
            state.Cache.SwitchPlane();
        }

        Load(row, _column);
        (_fetched, CopySource, _loadedInOtherPlane) = (isCopyBack || first is not null ? null : row, isCopyBack ? row : null, first);
        state.GoBusy(Activity.Read, chip.Times.After(isCopyBack ? CommandNames.StartCopyBackRead : CommandNames.StartRead), row);
    }

    public void ConfirmFirstPlane(byte opcode)
    {
        if (!state.Sequence.Confirm(opcode, Sequence.Read))
        {
            return;
        }

        OptionalCommands.WarnIfPresumed(chip, opcode, CommandNames.StartFirstPlaneRead);
        CheckCacheReadIsEnded(opcode);
        Row row = state.DecodeRow(_row, isWrite: false);
        if (row.IsOtp)
        {
            chip.Rules.Breach(Rule.OtpPlainOperationsOnly, "Two-plane reads are not described for the OTP area.");
        }

        state.BeginArrayOperation();
        Leave(keepsCopySource: false);
        BusyTime time = chip.Times.FindAfter(CommandNames.StartFirstPlaneRead) ?? chip.Times.Busy("tDBSY") ?? default;
        state.HoldFirstHalf(Opcode.Read, row, time);
    }

    public void CheckCacheReadIsEnded(byte opcode)
    {
        if (_isCacheReading)
        {
            _isCacheReading = false;
            chip.Rules.Breach(Rule.CacheReadNotEnded, $"Command {opcode:X2}h is sent before the cache read is ended.");
        }
    }

    /// <param name="opcode">The opcode, for messages.</param>
    /// <param name="isEnd">Whether no further page is fetched.</param>
    /// <param name="isAddressed">Whether the page to fetch is the one just addressed, rather than the next.</param>
    public void ContinueCacheRead(byte opcode, bool isEnd, bool isAddressed)
    {
        if (state.Features.IsOtpMode)
        {
            chip.Rules.Breach(Rule.OtpNoCacheRead, "A cache read is sent in OTP mode.");
        }

        if (isEnd && !_isCacheReading)
        {
            chip.Rules.Breach(Rule.CacheEndWithoutCache, $"Command {opcode:X2}h ends a cache read, but none is running.");
        }
        else if (_fetched is null)
        {
            chip.Rules.Breach(Rule.CacheReadNeedsRead, $"Command {opcode:X2}h does not follow a page read.");
        }

        if (_fetched is not { } row)
        {
            return;
        }

        Row? next = isEnd ? null : isAddressed ? state.DecodeRow(_row, isWrite: false) : PageAfter(row);
        Load(row, column: 0);
        (_fetched, _isCacheReading) = (next, !isEnd);
        BusyTime handOver = chip.Times.After(isEnd ? CommandNames.StartCacheReadEnd : CommandNames.StartCacheReadNext);
        state.Busy.StartCached(Activity.Read, handOver, isEnd ? default : chip.Times.After(CommandNames.StartRead));
        state.ShowBusy(row);
    }

    public void BeginColumnChange()
    {
        if (state.Output.Kind is not (OutputKind.Page or OutputKind.FactoryData or OutputKind.Vendor))
        {
            chip.Rules.Breach(Rule.ColumnOutNeedsPage, "The read column is changed with no data loaded.");
        }
        else if (state.Output.ShowsStatus)
        {
            chip.Rules.Breach(Rule.DataAfterStatus, "The read column is changed while the chip returns its status. Send 00h first.");
        }
    }

    public void OpenColumnChange()
    {
        _column = state.Output.Kind == OutputKind.Page ? state.Address.DecodePageColumn() : state.Address.DecodeByteColumn();
        (state.Sequence.Kind, _chosen) = (Sequence.ColumnOut, null);
    }

    /// <summary>The chip looks only at the plane and die of the address.</summary>
    public void OpenPlaneChange(int column, ulong address)
    {
        Row named = state.DecodeRow(address, isWrite: false);
        _chosen = IsIn(_loaded) ? _loaded : IsIn(_loadedInOtherPlane) ? _loadedInOtherPlane : null;
        if (_chosen is null)
        {
            Rule rule = chip.Rules.Holds(Rule.PlaneOutputNeedsRead) ? Rule.PlaneOutputNeedsRead : Rule.ColumnOutNeedsPage;
            chip.Rules.Breach(rule, $"The output is moved to the plane of block {named.Block}, where no page is loaded.");
        }

        (state.Sequence.Kind, _column) = (Sequence.ColumnOut, column);

        bool IsIn(Row? loaded) =>
            loaded is { } row && chip.Rows.PlaneOf(row) == chip.Rows.PlaneOf(named) && chip.Rows.DieOf(row) == chip.Rows.DieOf(named);
    }

    public void ConfirmColumnChange(byte opcode)
    {
        if (!state.Sequence.Confirm(opcode, Sequence.ColumnOut))
        {
            return;
        }

        if (_chosen is { } row && row != _loaded)
        {
            state.Cache.SwitchPlane();
            (_loaded, _loadedInOtherPlane) = (row, _loaded);
            state.Output.SelectPage(row, state.Cache.Current, _column);
        }

        state.Output.MoveTo(_column);
        pins.AfterReadColumnChange();
    }

    /// <summary>Every page that leaves the cells comes through here.</summary>
    private void Load(Row row, int column)
    {
        int? flips = chip.Cells.Read(row, state.Cache.Current, state.Features.IsEccOn);
        state.Status.NoteEcc(chip.Faults.Drift(row, state.Features, state.Cache.Current, flips));
        state.Output.SelectPage(row, state.Cache.Current, column);
        _loaded = row;
    }

    private Row PageAfter(Row row)
    {
        if (row.IsOtp || row.Page + 1 < chip.Info.PagesPerBlock)
        {
            return row with { Page = row.Page + 1 };
        }

        int first = state.Index * chip.Rows.BlocksPerTarget;
        if (row.Block + 1 < first + chip.Rows.BlocksPerTarget)
        {
            return new Row(row.Block + 1, 0);
        }

        chip.Rules.Breach(Rule.CacheReadPastEnd, "The cache read goes on past the chip's last page.");
        return new Row(first, 0);
    }
}
