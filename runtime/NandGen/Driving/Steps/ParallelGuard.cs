using System.ComponentModel;
using System.Runtime.CompilerServices;
using NandGen.CompilerServices;

namespace NandGen.Driving;

/// <summary>
/// The guard of a parallel chip, which also follows its column and what it has selected for output. A step calls a <c>Begin</c>,
/// sends its cycles, and calls an <c>End</c>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ParallelGuard : DriverGuard
{
    private readonly ParallelSteps _steps;
    private readonly int _rawPageBytes;
    private readonly ulong _pageOutput;
    private readonly ulong _parameterOutput;
    private readonly ulong _infoOutput;
    private readonly int _parameterBytes;
    private readonly int _uniqueIdBytes;

    // On a small page, a read that reaches this column makes the chip load the next page. Elsewhere no column is this.
    private readonly int _runOnColumn;
    private readonly int _runOnDelay;

    // Where the next data cycle falls, in bytes.
    private int _column;
    private bool _pointsAtSpare;

    // Whether the chip answers data cycles with its status, whether or not the caller asked for it.
    private bool _isStatusOutput;

    internal ParallelGuard(ParallelSteps steps, DriverPlan plan)
        : base(plan)
    {
        _steps = steps;
        _rawPageBytes = plan.Part.RawPageBytes;
        _runOnColumn = plan.Part.Address.Pointers.Count > 0 ? _rawPageBytes : -1;
        _runOnDelay = plan.Delay("tWB");
        PageWidth = plan.Part.BusWidth == 16 ? DataWidth.Word : DataWidth.Byte;
        _pageOutput = plan.Flags.Of("output", "page");
        _parameterOutput = plan.Flags.Of("output", "parameters");
        _infoOutput = _parameterOutput | plan.Flags.Of("output", "uniqueId");
        _parameterBytes = plan.Part.ParameterPage?.ReadableBytes ?? DriverPlan.ParameterCopiesBytes;
        _uniqueIdBytes = plan.Part.UniqueId?.AllBytes ?? 0;
    }

    /// <summary>The width of the loaded data. A parameter page or unique ID comes a byte at a time on every part.</summary>
    public DataWidth OutputWidth => Is(_infoOutput) ? DataWidth.Byte : PageWidth;

    internal DataWidth PageWidth { get; }

    /// <summary>Checks a step, and opens it.</summary>
    /// <param name="step">The step.</param>
    /// <param name="place">Its page or block.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(StepPlan step, Place place = default)
    {
        Check(step, place);
        if (step.MayChangeSelection)
        {
            SelectBefore(step, place);
        }

        Open(step);
    }

    /// <summary>Checks a step that moves data from the chip's column on, and opens it unless there is nothing to move.</summary>
    /// <param name="step">The step.</param>
    /// <param name="bytes">The data's length.</param>
    /// <returns>Whether there is anything to move.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool BeginTransfer(StepPlan step, int bytes)
    {
        Check(step);

        // An even number of bytes that end within the page is always right.
        if (bytes > _rawPageBytes - _column || Is(_infoOutput) || (bytes & 1) != 0)
        {
            CheckLength(step, bytes);
        }

        if (bytes == 0)
        {
            return false;
        }

        Open(step);
        return true;
    }

    /// <summary>Checks a step that moves the output to another column, and opens it.</summary>
    /// <param name="step">The step.</param>
    /// <param name="column">The offset in the loaded data, in bytes.</param>
    /// <returns>The column as the chip counts it.</returns>
    public int BeginColumnChange(StepPlan step, int column)
    {
        Check(step);
        CheckOutput(step, end: column + 1, column, nameof(column));
        Open(step);
        return OutputWidth == DataWidth.Word ? column / 2 : column;
    }

    /// <summary>Records that a step's cycles are out.</summary>
    /// <param name="step">The step.</param>
    /// <param name="place">Its page or block.</param>
    /// <param name="column">Its column, in bytes.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void End(StepPlan step, Place place = default, int column = 0)
    {
        RecordStep(step, place);
        if (step.SetsColumn)
        {
            _column = column;
        }

        if (step.HasOpcode)
        {
            _isStatusOutput = step.ReturnsStatus;
        }

        if (step.MayChangeSelection)
        {
            RecordSelection(step, place);
        }
    }

    /// <summary>Records that a transfer is over.</summary>
    /// <param name="step">The step.</param>
    /// <param name="bytes">The data's length.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndTransfer(StepPlan step, int bytes)
    {
        End(step);
        _column += bytes;
        if (_column == _runOnColumn && step.Read is not null)
        {
            _steps.Delay(_runOnDelay);
            _steps.Ready.UntilReady();
        }
    }

    /// <summary>Selects the loaded data for output again, if a poll has selected the status.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void LeaveStatusOutput()
    {
        if (_isStatusOutput)
        {
            _steps.SendResumeRead(_pointsAtSpare);
            _isStatusOutput = false;
        }
    }

    /// <summary>Records whether a wait has left the chip answering with its status.</summary>
    internal void RecordStatusOutput(bool isSelected) => _isStatusOutput = isSelected;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Open(StepPlan step)
    {
        BeginCycles();
        if (_isStatusOutput && step.ContinuesOutput)
        {
            LeaveStatusOutput();
        }
    }

    private void CheckLength(StepPlan step, int bytes)
    {
        if (bytes > _rawPageBytes - _column && (step.Read is null || Is(_pageOutput)))
        {
            Forbid("transfer-past-page-end", step.Name);
        }

        if (step.Read is not null)
        {
            CheckOutput(step, end: (long)_column + bytes, bytes, "buffer");
        }
    }

    private void CheckOutput(StepPlan step, long end, int bytes, string parameter)
    {
        int promisedBytes = Is(_parameterOutput) ? _parameterBytes : _uniqueIdBytes;
        if (Is(_infoOutput) && end > promisedBytes)
        {
            Forbid("info-read-length", step.Name);
        }

        if (PageWidth == DataWidth.Word && Is(_pageOutput))
        {
            Require.WholeWords(bytes, parameter);
        }
    }

    private void SelectBefore(StepPlan step, Place place)
    {
        if (step.Command.Resets)
        {
            _steps.AnnounceTimingMode(0);
        }

        // A step that begins something moves to its block's target. One that goes on with something would meet that target's refusal.
        if (step.HasAddress && !_steps.Features.IsOnTargetOf(place.Block))
        {
            _steps.Features.UseTargetOf(place.Block);
            Check(step, place);
        }

        if (step.SelectsDie)
        {
            CheckDie(step, place);
        }
    }

    private void RecordSelection(StepPlan step, Place place)
    {
        if (step.BeginsWithPointer)
        {
            _pointsAtSpare = _column >= Plan.Part.PageBytes;
        }

        if (step.Command.Resets)
        {
            _pointsAtSpare = false;
            _steps.Features.RecordReset();
        }

        if (step.SelectsDie)
        {
            ReturnToBusyDie(place);
        }
    }

    private bool IsOtherDie(Place place) => Addressed is Place busy && !busy.Relates("sameDie", place, Plan.Part);

    // The idle die would answer "ready", and the guard would believe it.
    private void CheckDie(StepPlan step, Place place)
    {
        if (!IsReady && IsOtherDie(place))
        {
            throw Refusal(
                "enhanced-status-target", "the operation under way is in another die", "ask about the die that is busy", step.Name);
        }
    }

    // Later status and data must come from the die that was addressed last.
    private void ReturnToBusyDie(Place asked)
    {
        if (IsOtherDie(asked))
        {
            _steps.ReadStatusEnhanced(Addressed!.Value.Block);
        }
    }
}
