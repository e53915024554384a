using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>One selectable die of an SPI part: its registers, status, cache and share of the array.</summary>
internal sealed class SpiTarget
{
    private readonly Chip _chip;
    private readonly ChipInfo _info;
    private readonly int _index;
    private readonly SpiCache _cache;
    private readonly SpiLocks _locks;
    private readonly EccDetails _eccDetails;
    private readonly BitField? _isReady, _isWriteEnabled, _eraseFailed, _programFailed;
    private readonly BusDelay _tPUW;
    private Latch _latch;

    /// <summary>The status bits that operations leave behind. ECC and fail bits overlap on some parts, so they share a byte.</summary>
    private int _result;
    private Rule? _unreadResult;

    /// <summary>The pages that a continuous read has gone on to.</summary>
    private int _pagesRunOn;

    public SpiTarget(Chip chip, int index)
    {
        (_chip, _info, _index, _tPUW) = (chip, chip.Info, index, chip.Times.Delay("tPUW"));
        (Busy, Features) = (new BusyPeriod(chip), new FeatureRegisters(chip));
        (_cache, _locks) = (new SpiCache(chip, Features), new SpiLocks(chip, Features, index));
        _eccDetails = new EccDetails(_info.Ecc);
        IReadOnlyList<BitField> fields = _info.StatusFields;
        (_isReady, _isWriteEnabled) = (fields.Find("IsReady"), fields.Find("IsWriteEnabled"));
        (_eraseFailed, _programFailed) = (fields.Find("EraseFailed"), fields.Find("ProgramFailed"));
    }

    private enum Latch
    {
        NeverSet,
        Set,
        Cleared,
    }

    public BusyPeriod Busy { get; }

    public FeatureRegisters Features { get; }

    public SpiCache Cache => _cache;

    public void PowerUp()
    {
        Features.PowerUp();
        Busy.Clear();
        Forget();
        _cache.PowerUp();
    }

    public void Reset()
    {
        Features.Reset();
        Busy.Reset();
        Forget();
    }

    public byte ReadStatus()
    {
        bool ready = Busy.Observe(_isReady, null).IsReady;
        if (ready)
        {
            _unreadResult = null;
            _chip.History.ReportFailures();
        }

        bool isLatched = _latch == Latch.Set || (!ready && Busy.Activity is Activity.Program or Activity.Erase);
        return (byte)(_isReady.Encode(ready) | _isWriteEnabled.Encode(isLatched) | (ready ? _result : 0));
    }

    public byte ReadFeature(byte address)
    {
        bool holdsOnlyDetails = !Features.Has(address) && _eccDetails.LiesIn(address);
        return _eccDetails.Overlay(address, holdsOnlyDetails ? (byte)0 : Features.Read(address));
    }

    public void Take(SpiForm form, uint address, ReadOnlySpan<byte> write)
    {
        switch (form.Role)
        {
            case SpiRole.WriteEnable or SpiRole.WriteDisable:
                _latch = form.Role == SpiRole.WriteEnable ? Latch.Set : Latch.Cleared;
                break;
            case SpiRole.StartRead:
                StartRead(address);
                break;
            case SpiRole.ReadFromCache:
                BeginCacheRead(address);
                break;
            case SpiRole.ProgramLoad or SpiRole.ProgramLoadRandom:
                Load(address, write, isFresh: form.Role == SpiRole.ProgramLoad);
                break;
            case SpiRole.StartProgram:
                StartProgram(address);
                break;
            case SpiRole.StartErase:
                StartErase(address);
                break;
            case SpiRole.StartLockBlock or SpiRole.StartUnlockBlock or SpiRole.StartLockAll or SpiRole.StartUnlockAll:
                _locks.Change(form, address);
                Busy.Start(Activity.Other, _chip.Times.Busy(form.BusyTiming) ?? default);
                break;
        }
    }

    public void Answer(SpiForm form, uint address, int offset, Span<byte> read)
    {
        switch (form.Role)
        {
            case SpiRole.ReadFromCache when Features.IsReadContinuous:
                ReadOn(offset, read);
                break;
            case SpiRole.ReadFromCache:
                _cache.Read(offset, read);
                break;
            case SpiRole.ReadEccDetail:
                read.Fill(_eccDetails.AnswerTo(form.Command.Name));
                break;
            case SpiRole.ReadBlockLock:
                read.Fill(_locks.Query(form, address));
                break;
        }
    }

    private void Forget()
    {
        (_latch, _result, _unreadResult) = (Latch.NeverSet, 0, null);
        _eccDetails.Clear();
        _cache.Forget();
        _locks.LockAll();
    }

    private void BeginArrayOperation()
    {
        if (!Features.IsOtpMode)
        {
            Features.CheckStartUp();
        }

        _chip.Rules.ForgetIgnoredCommand();
        _chip.History.ReportFailures();
        if (_unreadResult is { } rule)
        {
            _unreadResult = null;
            _chip.Rules.Warn(rule, "The status that the last operation left was never read.");
        }
    }

    private Row DecodeRow(uint address, bool isWrite) => Features.IsOtpMode
        ? _chip.Otp.Decode(_chip.Rows.WithoutFiller(address, _index), isWrite)
        : _chip.Rows.DecodePage(address, _index);

    private BusyTime TimeOf(string command, string eccOffTiming) =>
        (Features.IsEccOn ? null : _chip.Times.Busy(eccOffTiming)) ?? _chip.Times.After(command);

    private void StartRead(uint address)
    {
        Row row = DecodeRow(address, isWrite: false);
        BeginArrayOperation();
        NoteFlips(_cache.Fetch(row));
        _unreadResult = Features.IsEccOn ? Rule.EccStatusNotChecked : null;
        Busy.Start(Activity.Read, TimeOf(CommandNames.StartRead, "tREccOff"));
    }

    /// <summary>Gives the data of page after page, up to the target's last. The status then speaks of the worst of them.</summary>
    private void ReadOn(int offset, Span<byte> read)
    {
        while (!read.IsEmpty)
        {
            (int page, int column) = Math.DivRem(offset, _info.PageBytes);
            for (; _pagesRunOn < page; _pagesRunOn++)
            {
                if (_chip.Rows.NextInTarget(_cache.Source) is not Row next)
                {
                    return;
                }

                int? flips = _cache.Fetch(next);
                NoteFlips(flips is int count && _eccDetails.WorstFlips is int before ? Math.Max(count, before) : null);
            }

            int length = Math.Min(read.Length, _info.PageBytes - column);
            _cache.Page.Slice(column, length).CopyTo(read);
            read = read[length..];
            offset += length;
        }
    }

    private void NoteFlips(int? flips)
    {
        _result = (_result & ~(_info.Ecc.Status?.Mask ?? 0)) | EccReport.StatusFor(_info.Ecc, flips);
        _eccDetails.Note(flips, flips == 0 ? [] : _chip.Cells.Ecc!.LastFlips);
    }

    private void BeginCacheRead(uint address)
    {
        // The chip loads its first page as it powers up. Doing so only now lets a test prepare that page first.
        if (_cache.AwaitsBootPage)
        {
            _cache.FetchBootPage(new Row(_index * _chip.Rows.BlocksPerTarget, 0));
        }

        _pagesRunOn = 0;
        _cache.BeginRead(address);
    }

    private void Load(uint address, ReadOnlySpan<byte> data, bool isFresh)
    {
        if (_latch != Latch.Set && _chip.Rules.Holds(Rule.WriteEnableBeforeLoad))
        {
            _chip.Rules.BreachAndIgnore(
                Rule.WriteEnableBeforeLoad, "The cache is loaded while the write-enable latch is clear, so the chip ignores it.");
            return;
        }

        if (_latch == Latch.Set && isFresh)
        {
            _chip.Rules.Breach(Rule.LoadBeforeWriteEnable, "The datasheet's order is load, write enable, execute.");
        }

        _cache.Load(address, data, isFresh);
    }

    private bool IsWriteEnabled(string what)
    {
        if (_latch != Latch.Set)
        {
            _chip.Rules.Breach(
                _latch == Latch.Cleared ? Rule.WriteEnableConsumed : Rule.WriteEnableMissing,
                $"{what} while the write-enable latch is clear, so the chip ignores it. Each write needs its own write enable.");
            return false;
        }

        _chip.CheckSincePowerUp(_tPUW, what);
        return true;
    }

    private void StartProgram(uint address)
    {
        if (!IsWriteEnabled("A program is sent"))
        {
            return;
        }

        BusyTime time = TimeOf(CommandNames.StartProgram, "tPROGEccOff");
        if (Features.IsOtpLockMode && !_chip.Otp.IsLocked)
        {
            _chip.Otp.Lock(address, _cache.HasLoadInLockMode);
            BeginWrite(Activity.Program, time, _programFailed);
            _cache.Forget();
            return;
        }

        bool isRefused = Features.IsOtpMode && _chip.Otp.RefusesProgram();
        Row row = isRefused ? new Row(Row.OtpBlock, 0) : DecodeRow(address, isWrite: true);
        ReadOnlySpan<byte> data = isRefused ? default : _cache.DataFor(row);
        if (isRefused || (!row.IsOtp && IsRefused(address, row)))
        {
            Refuse(Activity.Program, time, _programFailed);
        }
        else
        {
            _chip.History.CheckProgram(row, data, Features.IsEccOn);
            BeginWrite(Activity.Program, time, _programFailed);
            _result |= _programFailed.Encode(_chip.Cells.StartProgram(row, data, Features.IsEccOn, Busy.ReadyAt));
        }

        _cache.Forget();
    }

    private void StartErase(uint address)
    {
        if (Features.IsOtpMode)
        {
            _chip.Rules.Breach(Rule.OtpNoErase, "An erase is sent in OTP mode, which outlasts a reset.");
        }

        if (!IsWriteEnabled("An erase is sent"))
        {
            return;
        }

        Row row = _chip.Rows.DecodeErase(address, _index);
        BusyTime time = _chip.Times.After(CommandNames.StartErase);
        if (Features.IsOtpMode || IsRefused(address, row))
        {
            Refuse(Activity.Erase, time, _eraseFailed);
            return;
        }

        _chip.History.CheckErase(row.Block);
        BeginWrite(Activity.Erase, time, _eraseFailed);
        _result |= _eraseFailed.Encode(_chip.Cells.StartErase(row.Block, Busy.ReadyAt));
    }

    private bool IsRefused(uint address, Row row)
    {
        _chip.History.ReportFailures();
        return !_chip.Rows.ReachesBlock(address) || _locks.Refuses(row.Block);
    }

    private void Refuse(Activity activity, BusyTime time, BitField? failed)
    {
        BeginWrite(activity, _chip.Times.Refusal(time, Features.IsOtpMode), failed);
        _result |= failed.Encode(true);
    }

    private void BeginWrite(Activity activity, BusyTime time, BitField? failed)
    {
        BeginArrayOperation();
        int eccMask = _info.Ecc.Status?.Mask ?? 0;
        int failMask = failed?.Mask ?? 0;
        _result &= ~(failMask | ((eccMask & failMask) != 0 ? eccMask : 0));
        (_latch, _unreadResult) = (Latch.Cleared, Rule.StatusNotChecked);
        Busy.Start(activity, time);
    }
}
