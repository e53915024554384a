using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>The status register of a parallel chip, with a result for each plane of each die.</summary>
internal sealed class ParallelStatus(Chip chip, BusyPeriod busy)
{
    private readonly BitField? _isReady = chip.Info.StatusFields.Find("IsReady");
    private readonly BitField? _isArrayReady = chip.Info.StatusFields.Find("IsArrayReady");
    private readonly BitField? _failedBit = chip.Info.StatusFields.Find("Failed");
    private readonly BitField? _previousFailedBit = chip.Info.StatusFields.Find("PreviousFailed");
    private readonly BitField? _isWriteProtected = chip.Info.StatusFields.Find("IsWriteProtected");

    // A bit for each plane of each die.
    private ulong _failed;
    private ulong _previousFailed;
    private int _lastDie;
    private byte _eccBits;
    private bool _isRefused;

    /// <summary>The die that the latest busy period is confined to, if it is.</summary>
    public int? BusyDie { get; set; }

    /// <summary>The die that was busy when the open sequence began. Only its address will tell whether it is for another.</summary>
    public int? DieLeftBusy { get; set; }

    /// <summary>The row whose plane and die the host asked about, if it did.</summary>
    public Row? Asked { get; set; }

    public bool IsAskingIdleDie => Asked is { } row && BusyDie is int die && chip.Rows.DieOf(row) != die;

    /// <summary>Whether a program or erase has ended and the host has yet to read how.</summary>
    public bool IsResultUnread { get; set; }

    public void Clear() => (_failed, _previousFailed, _eccBits, _isRefused, IsResultUnread, DieLeftBusy) = (0, 0, 0, false, false, null);

    public int? TakeDieLeftBusy()
    {
        int? die = DieLeftBusy;
        DieLeftBusy = null;
        return die;
    }

    public void ClearRefusal() => _isRefused = false;

    public void BeginOperation(Row row, bool followsCachedPage)
    {
        _lastDie = chip.Rows.DieOf(row);
        if (TakeDieLeftBusy() == _lastDie)
        {
            chip.Rules.Breach(Rule.CommandWhileBusy, $"An operation on {row} was begun while its die was busy.");
        }

        ulong die = PlanesOf(_lastDie);
        _previousFailed = (_previousFailed & ~die) | (followsCachedPage ? _failed & die : 0);
        (_failed, _eccBits, _isRefused) = (_failed & ~die, 0, false);
    }

    public void Fail(Row row) => _failed |= PlaneOf(row);

    public void NoteEcc(int? flips) => _eccBits = EccReport.StatusFor(chip.Info.Ecc, flips);

    public void Refuse() => _isRefused = true;

    public byte Read(out bool showsFailure)
    {
        (bool ready, bool arrayReady) = IsAskingIdleDie ? (true, true) : busy.Observe(_isReady, _isArrayReady);
        ulong planes = Asked is { } row ? PlaneOf(row) : PlanesOf(_lastDie);
        bool failed = arrayReady && (_failed & planes) != 0;
        bool previousFailed = ready && (_previousFailed & planes) != 0;
        showsFailure = failed || previousFailed;
        IsResultUnread &= !arrayReady || IsAskingIdleDie;

        bool showsRefusal = _isRefused && ready && !IsAskingIdleDie;
        if (showsRefusal && chip.Info.Protection?.RefusedStatus is byte refused)
        {
            return (byte)(refused | _previousFailedBit.Encode(previousFailed));
        }

        return (byte)(_isReady.Encode(ready) | _isArrayReady.Encode(arrayReady) | _failedBit.Encode(failed || showsRefusal)
            | _previousFailedBit.Encode(previousFailed) | _isWriteProtected.Encode(chip.IsWriteProtected) | (ready ? _eccBits : 0));
    }

    private ulong PlaneOf(Row row) => 1UL << ((chip.Rows.DieOf(row) * chip.Info.Planes) + chip.Rows.PlaneOf(row));

    private ulong PlanesOf(int die) => ((1UL << chip.Info.Planes) - 1) << (die * chip.Info.Planes);
}
