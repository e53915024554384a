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
    private readonly BitField? _isReady, _isWriteEnabled, _eraseFailed, _programFailed;
    private readonly BusDelay _tPUW;
    private Latch _latch;

    /// <summary>The status bits that operations leave behind. ECC and fail bits overlap on some parts, so they share a byte.</summary>
    private int _result;
    private byte _eccDetail;
    private Rule? _unreadResult;

    public SpiTarget(Chip chip, int index)
    {
        (_chip, _info, _index, _tPUW) = (chip, chip.Info, index, chip.Times.Delay("tPUW"));
        (Busy, Features) = (new BusyPeriod(chip), new FeatureRegisters(chip));
        (_cache, _locks) = (new SpiCache(chip, Features), new SpiLocks(chip, Features, index));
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
        if (_info.Ecc.Detail is not { } detail || detail.Register != address)
        {
            return Features.Read(address);
        }

        bool hasOtherBits = _info.Registers.Any(register => register.Address == address);
        return (byte)((hasOtherBits ? Features.Read(address) & ~detail.Mask : 0) | _eccDetail);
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
            case SpiRole.ReadFromCache:
                _cache.Read(offset, read);
                break;
            case SpiRole.ReadEccDetail:
                read.Fill(_eccDetail);
                break;
            case SpiRole.ReadBlockLock:
                read.Fill(_locks.Query(form, address));
                break;
        }
    }

    private void Forget()
    {
        (_latch, _result, _eccDetail, _unreadResult) = (Latch.NeverSet, 0, 0, null);
        _cache.Forget();
        _locks.LockAll();
    }

    private void BeginArrayOperation()
    {
        Features.CheckStartUp();
        _chip.History.ReportFailures();
        if (_unreadResult is { } rule)
        {
            _unreadResult = null;
            _chip.Rules.Warn(rule, "The status that the last operation left was never read.");
        }
    }

    private Row DecodeRow(uint address, bool isWrite) =>
        Features.IsOtpMode ? _chip.Otp.Decode(address, isWrite) : _chip.Rows.DecodePage(address, _index);

    private BusyTime TimeOf(string command, string eccOffTiming) =>
        (Features.IsEccOn ? null : _chip.Times.Busy(eccOffTiming)) ?? _chip.Times.After(command);

    private void StartRead(uint address)
    {
        Row row = DecodeRow(address, isWrite: false);
        BeginArrayOperation();
        Fetch(row);
        _unreadResult = Features.IsEccOn ? Rule.EccStatusNotChecked : null;
        Busy.Start(Activity.Read, TimeOf(CommandNames.StartRead, "tREccOff"));
    }

    private void Fetch(Row row)
    {
        EccReport report = EccReport.For(_info.Ecc, _cache.Fetch(row));
        (_result, _eccDetail) = ((_result & ~(_info.Ecc.Status?.Mask ?? 0)) | report.Status, report.Detail);
    }

    private void BeginCacheRead(uint address)
    {
        // The chip loads its first page as it powers up. Doing so only now lets a test prepare that page first.
        if (_cache.AwaitsBootPage)
        {
            _cache.FetchBootPage(new Row(_index * _chip.Rows.BlocksPerTarget, 0));
        }

        _cache.BeginRead(address);
    }

    private void Load(uint address, ReadOnlySpan<byte> data, bool isFresh)
    {
        if (_latch != Latch.Set && _chip.Rules.Holds(Rule.WriteEnableBeforeLoad))
        {
            _chip.Rules.Breach(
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
        return !_chip.Rows.HasBlock(address) || _locks.Refuses(row.Block);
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
