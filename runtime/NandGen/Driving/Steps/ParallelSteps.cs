using System.Buffers.Binary;
using System.ComponentModel;
using NandGen.Driving.Steps;

namespace NandGen.Driving;

/// <summary>The steps of a parallel part.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public class ParallelSteps : DriverSteps
{
    private readonly IParallelNandBus _bus;
    private readonly ParallelCycles _cycles;
    private readonly StepPlan _startRead;
    private readonly StepPlan _readData;
    private int _timingMode;

    /// <summary>Makes the steps for a chip that is taken to have just been powered up. Nothing is sent.</summary>
    /// <param name="part">The part.</param>
    /// <param name="bus">The bus that the chip is on.</param>
    public ParallelSteps(ChipInfo part, IParallelNandBus bus)
        : base(part)
    {
        ArgumentNullException.ThrowIfNull(bus);
        if (part.Bus != NandBusKind.Parallel)
        {
            throw new ArgumentException($"{part.Name} is an SPI part.", nameof(bus));
        }

        _bus = bus;
        Guard = new ParallelGuard(this, Plan);
        Ready = new ReadyWait(bus, Guard);
        _cycles = new ParallelCycles(bus, Guard, Ready);
        _startRead = Plan.Step(CommandNames.StartRead);
        _readData = Plan.Step(CommandNames.ReadData);
    }

    /// <summary>The guard, for steps that send their own cycles.</summary>
    public ParallelGuard Guard { get; }

    /// <summary>The waits, for steps that send their own cycles.</summary>
    public ReadyWait Ready { get; }

    internal sealed override DriverGuard StateGuard => Guard;

    internal sealed override bool HasWriteProtectPin => _bus.HasWriteProtectPin;

    internal sealed override bool HasFourLanes => false;

    internal sealed override int ChipEnables => Plan.Part.Targets;

    internal IEccEngine? EccEngine => _bus.EccEngine;

    /// <summary>The <c>WaitReady</c> step.</summary>
    public virtual void WaitReady() => Ready.UntilReady();

    /// <summary>The <c>StartRead</c> step.</summary>
    public virtual void StartRead(Place page, int column) => _cycles.Run(_startRead, new(page, column), default, default, default);

    /// <summary>The <c>ReadData</c> step.</summary>
    public virtual void ReadData(Span<byte> buffer) => _cycles.ReadOut(_readData, buffer);

    /// <summary>The <c>ResumeRead</c> step.</summary>
    public virtual void ResumeRead() => Run(CommandNames.ResumeRead);

    /// <summary>The <c>ChangeReadColumn</c> step.</summary>
    public virtual void ChangeReadColumn(int column) => Run(CommandNames.ChangeReadColumn, new(Column: column));

    /// <summary>The <c>BeginProgram</c> step.</summary>
    public virtual void BeginProgram(Place page, int column) => Run(CommandNames.BeginProgram, new(page, column));

    /// <summary>The <c>WriteData</c> step.</summary>
    public virtual void WriteData(ReadOnlySpan<byte> data) => Run(Plan.Step(CommandNames.WriteData), write: data);

    /// <summary>The <c>ConfirmProgram</c> step.</summary>
    public virtual void ConfirmProgram() => Run(CommandNames.ConfirmProgram);

    /// <summary>The <c>BeginErase</c> step.</summary>
    public virtual void BeginErase(int block) => Run(CommandNames.BeginErase, OfBlock(block));

    /// <summary>The <c>ConfirmErase</c> step.</summary>
    public virtual void ConfirmErase() => Run(CommandNames.ConfirmErase);

    /// <summary>The <c>StartReadParameterPage</c> step.</summary>
    public virtual void StartReadParameterPage() => Run(CommandNames.StartReadParameterPage);

    /// <summary>The <c>StartReadUniqueId</c> step.</summary>
    public virtual void StartReadUniqueId() => Run(CommandNames.StartReadUniqueId);

    /// <summary>The <c>ReadStatusEnhanced</c> step.</summary>
    public virtual byte ReadStatusEnhanced(int block) => Ask(Plan.Step(CommandNames.ReadStatusEnhanced), OfBlock(block));

    /// <summary>The <c>StartCacheReadNext</c> step.</summary>
    public virtual void StartCacheReadNext() => Run(CommandNames.StartCacheReadNext);

    /// <summary>The <c>StartCacheReadEnd</c> step.</summary>
    public virtual void StartCacheReadEnd() => Run(CommandNames.StartCacheReadEnd);

    /// <summary>The <c>ConfirmCacheProgram</c> step.</summary>
    public virtual void ConfirmCacheProgram() => Run(CommandNames.ConfirmCacheProgram);

    /// <summary>The <c>ConfirmPlaneProgram</c> step.</summary>
    public virtual void ConfirmPlaneProgram() => Run(CommandNames.ConfirmPlaneProgram);

    /// <summary>The <c>ConfirmPlaneErase</c> step.</summary>
    public virtual void ConfirmPlaneErase() => Run(CommandNames.ConfirmPlaneErase);

    /// <summary>The <c>StartCopyBackRead</c> step.</summary>
    public virtual void StartCopyBackRead(Place page, int column) => Run(CommandNames.StartCopyBackRead, new(page, column));

    /// <summary>The <c>BeginCopyBackProgram</c> step.</summary>
    public virtual void BeginCopyBackProgram(Place page, int column) => Run(CommandNames.BeginCopyBackProgram, new(page, column));

    /// <summary>The <c>StartOtpRead</c> step.</summary>
    public virtual void StartOtpRead(int otpPage, int column) => Run(CommandNames.StartOtpRead, new(Column: column, OtpPage: otpPage));

    /// <summary>The <c>BeginOtpProgram</c> step.</summary>
    public virtual void BeginOtpProgram(int otpPage, int column) =>
        Run(CommandNames.BeginOtpProgram, new(Column: column, OtpPage: otpPage));

    /// <summary>Reads all four bytes of a feature.</summary>
    /// <param name="address">The feature's address.</param>
    /// <returns>The bytes, the first lowest.</returns>
    public uint GetWideFeature(int address)
    {
        Span<byte> bytes = stackalloc byte[sizeof(uint)];
        Run(Plan.Step(CommandNames.GetFeature), arguments: stackalloc int[] { address }, read: bytes);
        return BinaryPrimitives.ReadUInt32LittleEndian(bytes);
    }

    /// <summary>Writes all four bytes of a feature, on every target.</summary>
    /// <param name="address">The feature's address.</param>
    /// <param name="value">The bytes, the first lowest.</param>
    public void SetWideRegister(int address, uint value)
    {
        Span<byte> bytes = stackalloc byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32LittleEndian(bytes, value);
        CallPlan setter = SetterOf(address);
        using var claim = new ThreadClaim(Guard, setter.Name);
        Guard.Check(setter);

        // The bytes stand in for the value, so both arguments can be the address, in whichever order they are declared.
        ReadOnlySpan<int> arguments = stackalloc int[] { address, address };
        foreach (int _ in Features.EachTarget())
        {
            Run(Plan.Step(CommandNames.SetFeature), arguments: arguments, write: bytes);
        }
    }

    internal sealed override void EnableChip(int target)
    {
        if (ChipEnables > 1)
        {
            _bus.SelectChipEnable(target);
            Features.RecordTarget(target);
        }
    }

    internal void AnnounceTimingMode(int number)
    {
        if (number != _timingMode && number < TimingMode.All.Count)
        {
            _timingMode = number;
            _bus.OnTimingModeChanged(TimingMode.All[number]);
        }
    }

    /// <param name="isInSpare">Whether the read began in the spare of a small page, which 00h would point away from.</param>
    internal void SendResumeRead(bool isInSpare)
    {
        StepPlan step = Plan.Step(CommandNames.ResumeRead);
        if (isInSpare)
        {
            _bus.Command(Plan.Part.Address.SparePointer);
            _bus.DelayIfAny(step.Forms[0].Phases[^1].DelayAfter);
        }
        else
        {
            _cycles.Send(step, default, 0, default, default, default);
        }
    }

    /// <summary>Reads on past the bytes that every part promises, where the chip itself has announced more.</summary>
    internal void ReadAnnounced(Span<byte> buffer)
    {
        Guard.BeginCycles();
        _bus.Read(buffer, DataWidth.Byte);
        _bus.DelayIfAny(Plan.Delay("tRHW"));
        Guard.EndCycles();
    }

    internal sealed override void Wait() => WaitReady();

    internal sealed override void Delay(int nanoseconds) => _bus.DelayIfAny(nanoseconds);

    private protected sealed override void DriveWriteProtect(bool protect) => _bus.SetWriteProtect(protect);

    private protected sealed override void ChooseTarget(int target)
    {
        if (Plan.Has(CommandNames.SelectTarget))
        {
            Run(Plan.Step(CommandNames.SelectTarget), arguments: stackalloc int[] { target });
            return;
        }

        Guard.Check(TargetChange);
        Features.CheckTargetChange();
        EnableChip(target);
        Guard.RecordCall(TargetChange);
    }

    private protected sealed override void OnRegisterSet(int address, int mask, int value)
    {
        if (address == TimingMode.Feature && (mask & 1) != 0)
        {
            AnnounceTimingMode(value & TimingMode.FeatureMask);
        }
    }

    private protected sealed override void Send(
        StepPlan step, in StepOperands operands, ReadOnlySpan<int> arguments, ReadOnlySpan<byte> write, Span<byte> read) =>
        _cycles.Run(step, operands, arguments, write, read);
}
