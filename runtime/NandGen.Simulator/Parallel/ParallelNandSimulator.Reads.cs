namespace NandGen.Simulation;

// Page reads, cache reads, and what the data lines return.
public sealed partial class ParallelNandSimulator
{
    private byte[] _cache;
    private Output _output;
    private byte[] _outputBytes = [];
    private bool _showsStatus;

    /// <summary>The offset of the next data byte, in or out.</summary>
    private long _column;

    // The address of the open read or column change.
    private int _readColumn;
    private ulong _readRow;

    private Row _cacheRow;

    /// <summary>The page behind the cache, which the next step of a cache read brings forward.</summary>
    private Row? _fetched;
    private bool _isCacheReading;
    private Row? _copySource;
    private bool _isCopySourceRead;

    private enum Output
    {
        None,
        Page,
        FactoryData,
        Feature,
        Id,
        Lock,
        Vendor,
    }

    private void Select(Output output, byte[] bytes) => (_output, _outputBytes, _column, _showsStatus) = (output, bytes, 0, false);

    private void LeaveRead(bool keepsCopySource)
    {
        Select(Output.None, []);
        (_fetched, _isCacheReading, _copySource) = (null, false, keepsCopySource ? _copySource : null);
    }

    private void CheckCacheReadIsEnded(byte opcode)
    {
        if (_isCacheReading)
        {
            _isCacheReading = false;
            Rules.Breach(Rule.CacheReadNotEnded, $"Command {opcode:X2}h is sent before the cache read is ended.");
        }
    }

    private void ConfirmRead(byte opcode, bool isCopyBack)
    {
        if (!Close(opcode, Sequence.Read))
        {
            return;
        }

        CheckCacheReadIsEnded(opcode);
        Row row = DecodeRow(_readRow, isWrite: false);
        if (isCopyBack && row.IsOtp)
        {
            Rules.Breach(Rule.OtpPlainOperationsOnly, "Copy-back is not described for the OTP area.");
        }

        BeginArrayOperation();
        _status.BeginOperation(row, followsCachedPage: false);
        LoadCache(row);
        (_column, _fetched, _copySource, _isCopySourceRead) = (_readColumn, isCopyBack ? null : row, isCopyBack ? row : null, false);
        GoBusy(Activity.Read, Chip.Times.After(isCopyBack ? "StartCopyBackRead" : "StartRead"), row);
    }

    private void LoadCache(Row row)
    {
        _status.NoteEcc(Chip.Cells.Read(row, _cache, _features.IsEccOn));
        _cacheRow = row;
        Select(Output.Page, _cache);
    }

    private void ContinueCacheRead(byte opcode, Opcode meaning)
    {
        bool isEnd = meaning == Opcode.CacheReadEnd;
        bool isRandom = !isEnd && _open == Sequence.Read;
        _open = isRandom ? Sequence.None : _open;
        CheckNothingIsUnfinished(opcode, meaning);
        if (_features.IsOtpMode)
        {
            Rules.Breach(Rule.OtpNoCacheRead, "A cache read is sent in OTP mode.");
        }

        if (isEnd && !_isCacheReading)
        {
            Rules.Breach(Rule.CacheEndWithoutCache, $"Command {opcode:X2}h ends a cache read, but none is running.");
        }
        else if (_fetched is null)
        {
            Rules.Breach(Rule.CacheReadNeedsRead, $"Command {opcode:X2}h does not follow a page read.");
        }

        if (_fetched is not { } row)
        {
            return;
        }

        Row? next = isEnd ? null : isRandom ? DecodeRow(_readRow, isWrite: false) : PageAfter(row);
        LoadCache(row);
        (_fetched, _isCacheReading) = (next, !isEnd);
        BusyTime handOver = Chip.Times.After(isEnd ? "StartCacheReadEnd" : "StartCacheReadNext");
        _busy.StartCached(Activity.Read, handOver, isEnd ? default : Chip.Times.After("StartRead"));
        OnBusy(row);
    }

    private Row PageAfter(Row row)
    {
        if (row.IsOtp || row.Page + 1 < Info.PagesPerBlock)
        {
            return row with { Page = row.Page + 1 };
        }

        if (row.Block + 1 == Info.Blocks)
        {
            Rules.Breach(Rule.CacheReadPastEnd, "The cache read goes on past the chip's last page.");
        }

        return new Row((row.Block + 1) % Info.Blocks, 0);
    }

    private void CheckColumnOut()
    {
        if (_output is not (Output.Page or Output.FactoryData or Output.Vendor))
        {
            Rules.Breach(Rule.ColumnOutNeedsPage, "The read column is changed with no data loaded.");
        }
        else if (_showsStatus)
        {
            Rules.Breach(Rule.DataAfterStatus, "The read column is changed while the chip returns its status. Send 00h first.");
        }
    }

    private void ConfirmColumnOut(byte opcode)
    {
        if (Close(opcode, Sequence.ColumnOut))
        {
            (_column, _showsStatus) = (_readColumn, false);
            _beforeRead.Shut(_tCCS);
        }
    }

    /// <summary>Whether the chip drives the data lines for a read of this many cycles.</summary>
    private bool HasOutput(int cycles)
    {
        EndAddress(mayBeBareRead: true);

        // A single cycle is a further look at the status. A burst can only be meant for data.
        if (_showsStatus && cycles == 1)
        {
            return true;
        }

        bool isSelected = _output == Output.Vendor || (_output != Output.None && _open == Sequence.None);
        if (!_busy.IsSurelyReady && !(_output == Output.Vendor && _vendorRepliesWhileBusy))
        {
            Rules.Breach(Rule.DataWhileBusy, $"Data is read while {_busy.Reason}");
            isSelected &= _busy.IsReady;
        }
        else if (!isSelected)
        {
            Rules.Breach(Rule.DataOutWithoutRead, "Data is read, but no command has selected any.");
        }
        else if (_showsStatus)
        {
            Rules.Breach(Rule.DataAfterStatus, "Data is read while the chip returns its status. Send 00h first.");
        }

        return isSelected || _showsStatus;
    }

    private void GiveData(Span<byte> data, DataWidth width)
    {
        bool isPage = !_showsStatus && _output == Output.Page;
        if (isPage && width == DataWidth.Byte && BytesPerColumn == 2)
        {
            Rules.Breach(Rule.X16Alignment, "Page data is read a byte a cycle, which loses the upper half of each word.");
            byte[] words = new byte[2 * data.Length];
            GiveBytes(words);
            LowBytes(words).CopyTo(data);
        }
        else if (width == DataWidth.Byte || isPage || (!_showsStatus && _output == Output.Vendor))
        {
            GiveBytes(data);
        }
        else
        {
            // All but page data travels on the low eight lines.
            byte[] low = new byte[(data.Length + 1) / 2];
            GiveBytes(low);
            Widen(low, 0).AsSpan(0, data.Length).CopyTo(data);
        }
    }

    private void GiveBytes(Span<byte> data)
    {
        if (_showsStatus)
        {
            data.Fill(_status.Read(out bool showsFailure));

            // A page whose load has begun is in the pipeline, whatever the status says now.
            if (showsFailure && _open == Sequence.None && _firstHalf is null)
            {
                Chip.History.ReportFailures();
            }

            return;
        }

        if (_column + data.Length > _outputBytes.Length)
        {
            ReportOverrun(_column + data.Length);
        }

        if (_output == Output.Page)
        {
            Chip.History.NoteOutput(_cacheRow, (int)_column, data.Length);
            _isCopySourceRead = true;
        }

        Bytes.CopyPadded(_outputBytes, _column, data, _output == Output.Id ? (byte)0 : Bytes.Erased);
        _column += data.Length;
    }

    private void ReportOverrun(long end)
    {
        string message = $"The host reads up to byte {end}, but only {_outputBytes.Length} are defined.";
        if (_output == Output.Id)
        {
            Rules.Warn(Rule.IdAddress, message);
        }
        else if (_output is Output.Page or Output.FactoryData or Output.Feature)
        {
            Rules.Breach(
                _output == Output.Page ? Rule.TransferPastPageEnd : _output == Output.Feature ? Rule.FeatureLength : Rule.InfoReadLength,
                message);
        }
    }

    private static byte[] LowBytes(ReadOnlySpan<byte> words) => [.. words.ToArray().Where((_, index) => index % 2 == 0)];

    private static byte[] Widen(ReadOnlySpan<byte> low, byte high) => [.. low.ToArray().SelectMany(value => new[] { value, high })];
}
