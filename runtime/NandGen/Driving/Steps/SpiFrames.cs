using NandGen.CompilerServices;
using NandGen.Description;
using NandGen.Driving.Plans;

namespace NandGen.Driving.Steps;

/// <summary>
/// Puts a command on an SPI bus from its description: in the widest form that bus and chip allow, and split to fit the bus.
/// </summary>
internal sealed class SpiFrames(ISpiNandBus bus, SpiSteps steps)
{
    private readonly DriverPlan _plan = steps.Plan;
    private readonly DriverGuard _guard = steps.StateGuard;
    private readonly SpiInfo _spi = steps.Plan.Part.Spi!;
    private readonly int _deselectNanoseconds = steps.Plan.Delay("tSHSL");
    private readonly StepPlan _patch = steps.Plan.Step(CommandNames.ProgramLoadRandom);
    private readonly FormPlan _statusForm = steps.Plan.Step(CommandNames.ReadStatus).Forms[0];
    private readonly ReadWrap[] _wrapsLongestFirst = [.. steps.Plan.Part.Spi!.Wraps.OrderByDescending(wrap => wrap.Bytes)];
    private readonly BitField _ready = steps.Plan.Part.StatusFields.First(field => field.Name == nameof(StatusBits.IsReady));
    private bool _isInBatch;

    /// <summary>The plane whose cache was last loaded.</summary>
    public int Plane { get; set; }

    /// <summary>Whether the next status frame is to be the bus's own poll. That frame clears it.</summary>
    public bool PollsNextStatus { get; set; }

    private int MaxTransfer => Math.Max(bus.MaxDataBytes, 1);

    private bool HasPlaneBit => _spi.LoadPlaneBit is not null || _spi.ReadPlaneBit is not null;

    /// <summary>The whole step: its checks, its frames, and the record of them.</summary>
    public void Run(StepPlan step, in StepOperands operands, ReadOnlySpan<int> arguments, ReadOnlySpan<byte> write, Span<byte> read)
    {
        FormPlan form = operands.Form is int chosen ? step.Forms[chosen] : Widest(step);
        ReadWrap? wrap = FindWrap(step, operands);
        if (step.MovesData && !step.HasColumn)
        {
            // Without a column, a transfer cannot be split.
            Require.Length(write.Length + read.Length, 0, MaxTransfer, step.Read is null ? "data" : "buffer");
        }

        _guard.Check(step, operands.Place);
        CheckLanes(step, form);
        CheckPlace(step, operands.Place);
        if (step.HasAddress && FillsCache(step))
        {
            steps.Features.UseTargetOf(operands.Place.Block);
        }

        _guard.BeginCycles();
        if (step.MovesData && step.HasColumn)
        {
            SendSplit(step, form, wrap, operands, arguments, write, read);
        }
        else
        {
            SendOne(form, operands, operands.Column, arguments, write, read);
        }

        bus.DelayIfAny(form.Phases[^1].DelayAfter);
        if (step.WaitsItself)
        {
            _guard.EndCycles();
            _guard.RecordBusy(step.BusyNanoseconds);
            steps.WaitReady();
        }

        _guard.RecordStep(step, operands.Place);
        RecordSelection(step, operands, arguments);
    }

    /// <returns>Whether the batch is new, so that the caller must end it.</returns>
    public bool TryBeginBatch()
    {
        if (_isInBatch)
        {
            return false;
        }

        bus.BeginBatch();
        _isInBatch = true;
        return true;
    }

    public void EndBatch()
    {
        _isInBatch = false;

        // The guard has already recorded the frames that were held back, so it must learn if they never arrive.
        bool wasInterrupted = _guard.IsInterrupted;
        _guard.BeginCycles();
        bus.EndBatch();
        if (!wasInterrupted)
        {
            _guard.EndCycles();
        }
    }

    private static bool FillsCache(StepPlan step) => step.Name is CommandNames.StartRead or CommandNames.StartOtpRead;

    /// <summary>Where a transfer stands after some bytes.</summary>
    private static int ColumnAfter(int first, int bytes, ReadWrap? wrap)
    {
        if (wrap is not { Bytes: int window })
        {
            return first + bytes;
        }

        int offset = first % window;
        return first - offset + ((offset + bytes) % window);
    }

    private FormPlan Widest(StepPlan step)
    {
        FormPlan widest = step.Forms[0];
        foreach (FormPlan form in step.Forms.AsSpan(1))
        {
            if (form.IsWiderThan(widest) && form.Lanes <= bus.MaxLanes && !LacksQuadEnable(form))
            {
                widest = form;
            }
        }

        return widest;
    }

    private bool LacksQuadEnable(FormPlan form) => form.Lanes == 4 && _spi.QuadEnable is not null && !steps.Features.IsQuadEnabled;

    private ReadWrap? FindWrap(StepPlan step, in StepOperands operands)
    {
        if (_wrapsLongestFirst.Length == 0 || step.Name != CommandNames.ReadFromCache)
        {
            return null;
        }

        ReadWrap wrap = operands.Wrap is int bits ? _spi.FindWrap(bits) : _wrapsLongestFirst[0];

        // A window that does not fit in the page has no defined place to wrap to.
        int rawPageBytes = _plan.Part.RawPageBytes;
        Require.InRange(operands.Column, 0, rawPageBytes - (rawPageBytes % wrap.Bytes) - 1, "column");
        return wrap;
    }

    private void CheckLanes(StepPlan step, FormPlan form)
    {
        if (form.Lanes > 1 && form.Lanes > bus.MaxLanes)
        {
            throw _guard.Refusal("bus-lanes", "the command needs more lanes than the bus has", "use a narrower form", step.Name);
        }

        if (LacksQuadEnable(form))
        {
            throw _guard.Refusal(
                "quad-needs-qe", "four-lane commands are not enabled", "call Initialize, or set the quad-enable bit", step.Name);
        }
    }

    private void CheckPlace(StepPlan step, Place place)
    {
        if (step.Name == CommandNames.SelectTarget)
        {
            steps.Features.CheckTargetChange();
        }

        if (step.HasAddress && !FillsCache(step) && !steps.Features.IsOnTargetOf(place.Block))
        {
            throw _guard.Refusal("target-not-selected", "the block lies in another target", "call SelectTarget first", step.Name);
        }

        if (HasPlaneBit && step.Name == CommandNames.StartProgram && place.Block % _plan.Part.Planes != Plane)
        {
            throw _guard.Refusal(
                "plane-mismatch", "the cache of another plane was loaded", "pass the page's plane to ProgramLoad", step.Name);
        }
    }

    private void RecordSelection(StepPlan step, in StepOperands operands, ReadOnlySpan<int> arguments)
    {
        if (FillsCache(step))
        {
            Plane = operands.Place.Block % _plan.Part.Planes;
        }
        else if (step.Name == CommandNames.ProgramLoad && _spi.LoadPlaneBit is not null)
        {
            Plane = operands.Plane;
        }
        else if (step.Name == CommandNames.SelectTarget)
        {
            steps.Features.RecordTarget(arguments[0]);
        }
        else if (step.Command.Resets)
        {
            steps.Features.RecordReset();
        }
    }

    /// <summary>The bits above the column that name the plane, on a part that has them.</summary>
    private int PlaneBits(StepPlan step, int planeOfFreshLoad)
    {
        int? lowestBit = step.Read is null ? _spi.LoadPlaneBit : _spi.ReadPlaneBit;
        if (lowestBit is null)
        {
            return 0;
        }

        // Only a fresh load chooses a plane; everything else goes on in the cache that is already in use.
        int plane = step.Name == CommandNames.ProgramLoad ? planeOfFreshLoad : Plane;
        return plane << lowestBit.Value;
    }

    private void SendSplit(
        StepPlan step,
        FormPlan form,
        ReadWrap? wrap,
        in StepOperands operands,
        ReadOnlySpan<int> arguments,
        ReadOnlySpan<byte> write,
        Span<byte> read)
    {
        int highBits = PlaneBits(step, operands.Plane) | (wrap?.ColumnBits ?? 0);
        int length = write.Length + read.Length;
        int moved = 0;
        do
        {
            // A second fresh load may clear the cache, so the rest of the data patches it.
            if (moved > 0 && step.Name == CommandNames.ProgramLoad)
            {
                form = Widest(_patch);
            }

            int bytes = Math.Min(length - moved, MaxTransfer);
            int column = ColumnAfter(operands.Column, moved, wrap) | highBits;
            if (read.IsEmpty)
            {
                SendOne(form, operands, column, arguments, write.Slice(moved, bytes), default);
            }
            else
            {
                SendOne(form, operands, column, arguments, default, read.Slice(moved, bytes));
            }

            moved += bytes;
        }
        while (moved < length);
    }

    private void SendOne(
        FormPlan form, in StepOperands operands, int column, ReadOnlySpan<int> arguments, ReadOnlySpan<byte> write, Span<byte> read)
    {
        ulong address = 0;
        foreach (Operand operand in form.Address)
        {
            address = (address << (8 * operand.Bytes)) | operand.ValueIn(_plan, operands, column, arguments);
        }

        Span<byte> ownData = stackalloc byte[sizeof(uint) * form.Written.Length];
        int ownBytes = 0;
        foreach (Operand operand in form.Written)
        {
            uint value = operand.ValueIn(_plan, operands, column, arguments);
            for (int index = operand.Bytes - 1; index >= 0; index--)
            {
                ownData[ownBytes++] = (byte)(value >> (8 * index));
            }
        }

        SpiOperation frame = form.Frame with { Address = (uint)address };
        if (ownBytes > 0)
        {
            bus.Execute(frame, ownData[..ownBytes], read);
        }
        else if (PollsNextStatus && form == _statusForm && read.Length == 1)
        {
            PollsNextStatus = false;
            read[0] = bus.Poll(PollForReady(frame));
        }
        else
        {
            bus.Execute(frame, write, read);
        }

        bus.DelayIfAny(_deselectNanoseconds);
    }

    private SpiPoll PollForReady(SpiOperation statusFrame) => new(statusFrame, _ready.Mask, _ready.IsActiveLow ? (byte)0 : _ready.Mask)
    {
        LongestNanoseconds = _guard.BusyNanoseconds,
        TimeoutNanoseconds = PollTimer.TimeoutNanoseconds(_guard.BusyNanoseconds),
        GapNanoseconds = _deselectNanoseconds,
    };
}
