namespace NandGen.Simulation;

// Programs, erases and feature writes.
public sealed partial class ParallelNandSimulator
{
    private const int FeatureBytes = 4;

    /// <summary>The blocks of the last page or pair of a cache program, while another page may follow it.</summary>
    private readonly List<int> _cachedBlocks = [];
    private readonly byte[] _featureBytes = new byte[FeatureBytes];
    private byte[] _otherPlaneCache;
    private (Opcode Setup, Row Row)? _firstHalf;
    private Row _target;
    private bool _hasData;
    private byte _featureAddress;
    private int _featureCount;

    private void OpenProgram(int column, ulong address, bool isCopyBack)
    {
        Row row = _features.IsOtpLockMode ? new Row(Row.OtpBlock, (int)address) : DecodeRow(address, isWrite: true);
        if (isCopyBack && _copySource is { } source)
        {
            Chip.History.CheckCopy(source, row);
            if (!_isCopySourceRead)
            {
                Rules.Breach(Rule.CopybackVerify, $"Nothing of {source} was read out and checked, so its bit flips are copied too.");
            }
        }

        CheckSecondHalf(row);
        if (_firstHalf is { } half && half.Row.Page != row.Page)
        {
            Rules.Breach(Rule.TwoPlaneSamePage, $"The halves of a two-plane program name pages {half.Row.Page} and {row.Page}.");
        }

        if (_cachedBlocks.Count > 0 && !_busy.IsArraySurelyReady && !_cachedBlocks.Contains(row.Block))
        {
            Rules.Breach(Rule.CacheProgramOneBlock, $"The cache program goes on from block {_cachedBlocks[0]} into block {row.Block}.");
        }

        BeginArrayOperation();
        if (!isCopyBack)
        {
            _cache.AsSpan().Fill(Bytes.Erased);
        }

        (_open, _target, _column, _hasData, _copySource) = (isCopyBack ? Sequence.CopyBack : Sequence.Program, row, column, false, null);
    }

    private void OpenErase(Row row)
    {
        CheckSecondHalf(row);
        BeginArrayOperation();
        (_open, _target) = (Sequence.Erase, row);
    }

    private void CheckSecondHalf(Row row)
    {
        if (_firstHalf is { Row: var first }
            && (Chip.Rows.PlaneOf(first) == Chip.Rows.PlaneOf(row) || Chip.Rows.DieOf(first) != Chip.Rows.DieOf(row)))
        {
            Rules.Breach(Rule.TwoPlaneDifferentPlanes, $"Blocks {first.Block} and {row.Block} are not in two planes of one die.");
        }
    }

    private void TakeData(ReadOnlySpan<byte> data, DataWidth width)
    {
        EndAddress(mayBeBareRead: true);
        if (_open == Sequence.SetFeature)
        {
            TakeFeature(data, width);
            return;
        }

        if (!IsProgramOpen)
        {
            Rules.Breach(Rule.DataInWithoutProgram, "Data is written with no program open.");
            return;
        }

        if (width == DataWidth.Byte && BytesPerColumn == 2)
        {
            Rules.Breach(Rule.X16Alignment, "Page data is written a byte a cycle, which leaves the upper half of each word undefined.");
            data = Widen(data, 0);
        }

        if (_column + data.Length > Info.RawPageBytes)
        {
            Rules.Breach(Rule.TransferPastPageEnd, $"The host writes up to byte {_column + data.Length} of a page of {Info.RawPageBytes}.");
        }

        Bytes.CopyClipped(data, _cache, _column);
        (_column, _hasData) = (_column + data.Length, true);
    }

    private void TakeFeature(ReadOnlySpan<byte> data, DataWidth width)
    {
        if (width == DataWidth.Word)
        {
            if (LowBytes(data[1..]).Any(high => high != 0))
            {
                Rules.Breach(Rule.X16UpperByte, "A feature's bytes travel on the low eight lines, with the upper eight low.");
            }

            data = LowBytes(data);
        }

        Bytes.CopyClipped(data, _featureBytes, _featureCount);
        _featureCount += data.Length;
        if (_featureCount < FeatureBytes)
        {
            return;
        }

        _open = Sequence.None;
        if (_featureCount > FeatureBytes)
        {
            Rules.Breach(Rule.FeatureLength, $"A feature takes {FeatureBytes} bytes, but got {_featureCount}.");
        }

        if (_featureBytes.AsSpan(1).ContainsAnyExcept((byte)0))
        {
            Rules.Breach(Rule.FeatureReservedBits, $"All but the first byte of feature {_featureAddress:X2}h must be zero.");
        }

        _features.Write(_featureAddress, _featureBytes[0]);
        AwaitFeature("SetFeature");
    }

    private void AwaitFeature(string command)
    {
        if (Chip.Times.FindAfter(command) is { } time)
        {
            GoBusy(Activity.Other, time);
        }
        else
        {
            // The part never shows busy for it, so only a delay will do.
            _busy.Clear();
            _afterBusyStart.Shut(_tFEAT);
        }
    }

    private void ConfirmProgram(byte opcode, Opcode confirm)
    {
        bool isCopyBack = _open == Sequence.CopyBack && confirm == Opcode.ConfirmProgram;
        if (!Close(opcode, isCopyBack ? Sequence.CopyBack : Sequence.Program))
        {
            return;
        }

        _showsStatus = false;
        if (_target.IsOtp && confirm != Opcode.ConfirmProgram)
        {
            Rules.Breach(Rule.OtpPlainOperationsOnly, "Only plain programs are described for the OTP area.");
        }

        if (!_hasData && !isCopyBack && !_features.IsOtpLockMode)
        {
            Rules.Breach(Rule.ProgramWithoutData, "The program is confirmed with no data loaded.");
        }

        if (confirm == Opcode.ConfirmPlaneProgram)
        {
            HoldFirstHalf(Opcode.Program, "ConfirmPlaneProgram");
            (_cache, _otherPlaneCache) = (_otherPlaneCache, _cache);
        }
        else
        {
            StartProgram(isCached: confirm == Opcode.ConfirmCacheProgram);
        }
    }

    private void StartProgram(bool isCached)
    {
        BusyTime time = Chip.Times.After("ConfirmProgram");
        Row[] rows = TakeRows();
        if (IsRefused(rows, Activity.Program, time))
        {
            return;
        }

        bool isLock = _features.IsOtpLockMode;
        if (isLock)
        {
            Chip.Otp.Lock((ulong)_target.Page, _hasData);
            rows = [];
        }

        for (int half = 0; half < rows.Length; half++)
        {
            Chip.History.CheckProgram(rows[half], DataOf(half), _features.IsEccOn);
        }

        _status.BeginOperation(_target, followsCachedPage: _cachedBlocks.Count > 0);
        _status.IsResultUnread = !isCached && !Chip.History.IsMark(_target, _cache);
        _cachedBlocks.Clear();
        if (isCached)
        {
            _cachedBlocks.AddRange(rows.Select(row => row.Block));
            _busy.StartCached(Activity.Program, Chip.Times.After("ConfirmCacheProgram"), time);
        }
        else
        {
            _busy.Start(Activity.Program, time);
        }

        OnBusy(_target);
        for (int half = 0; half < rows.Length; half++)
        {
            if (Chip.Cells.StartProgram(rows[half], DataOf(half), _features.IsEccOn, _busy.ArrayReadyAt))
            {
                _status.Fail(rows[half]);
            }
        }

        byte[] DataOf(int half) => half == rows.Length - 1 ? _cache : _otherPlaneCache;
    }

    private void ConfirmErase(byte opcode, bool isFirstHalf)
    {
        if (!Close(opcode, Sequence.Erase))
        {
            return;
        }

        _showsStatus = false;
        if (isFirstHalf)
        {
            HoldFirstHalf(Opcode.Erase, "ConfirmPlaneErase");
            return;
        }

        BusyTime time = Chip.Times.After("ConfirmErase");
        Row[] rows = TakeRows();
        if (IsRefused(rows, Activity.Erase, time))
        {
            return;
        }

        Array.ForEach(rows, row => Chip.History.CheckErase(row.Block));
        _status.BeginOperation(_target, followsCachedPage: false);
        _status.IsResultUnread = true;
        GoBusy(Activity.Erase, time, _target);
        foreach (Row row in rows)
        {
            if (Chip.Cells.StartErase(row.Block, _busy.ArrayReadyAt))
            {
                _status.Fail(row);
            }
        }
    }

    private void HoldFirstHalf(Opcode setup, string command)
    {
        if (_firstHalf is not null)
        {
            _firstHalf = null;
            Rules.Breach(Rule.TwoPlaneIncomplete, "A two-plane operation has exactly two halves, but a third is announced.");
        }

        _firstHalf = (setup, _target);
        _busy.Pause(Chip.Times.After(command));
        OnBusy(_target);
    }

    private Row[] TakeRows()
    {
        Row[] rows = _firstHalf is { } half ? [half.Row, _target] : [_target];
        _firstHalf = null;
        return rows;
    }

    /// <summary>Answers a write that WP# or a lock forbids as the chip does: a short busy period, a status, and no change.</summary>
    private bool IsRefused(Row[] rows, Activity activity, BusyTime time)
    {
        bool isOtp = _features.IsOtpMode;
        int locked = isOtp ? -1 : Array.FindIndex(rows, row => _locks.Locks(row.Block) || _features.Locks(row.Block));
        if (Chip.IsWriteProtected)
        {
            Rules.Warn(Rule.WriteProtectPin, "The write is refused, since WP# is low.");
        }
        else if (locked >= 0)
        {
            Rules.Warn(Rule.BlockLocked, $"The write is refused, since block {rows[locked].Block} is locked.");
        }
        else if (!isOtp || (activity == Activity.Program && !Chip.Otp.RefusesProgram()))
        {
            return false;
        }

        _status.BeginOperation(_target, followsCachedPage: _cachedBlocks.Count > 0);
        _cachedBlocks.Clear();
        if (!Chip.IsWriteProtected)
        {
            _status.Refuse();
        }

        GoBusy(activity, Chip.Times.Refusal(time, isOtp), _target);
        return true;
    }
}
