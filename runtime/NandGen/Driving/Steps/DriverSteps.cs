using System.ComponentModel;
using System.Numerics;
using NandGen.Description;
using NandGen.Driving.Plans;
using NandGen.Driving.Steps;

namespace NandGen.Driving;

/// <summary>
/// The seam between the operations and one chip: the steps that they call by name. Here each step follows the part's description.
/// A generated driver overrides them with its own typed steps, so that the operations also call any step that its user has replaced.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class DriverSteps
{
    private readonly StepPlan _readStatus;
    private readonly CallPlan _setWriteProtect;
    private readonly Dictionary<int, CallPlan> _setters = [];
    private readonly int _readyToRead;

    /// <summary>Only the steps of the two buses can derive from this class.</summary>
    /// <param name="part">The part.</param>
    protected DriverSteps(ChipInfo part)
    {
        ArgumentNullException.ThrowIfNull(part);
        Plan = DriverPlan.Of(part);
        Features = new Features(this);
        _readStatus = Plan.Step(CommandNames.ReadStatus);
        _readyToRead = Plan.Delay("tRR");
        _setWriteProtect = Plan.Call(nameof(SetWriteProtect), "setWriteProtect", needsKnownModes: false);
        TargetChange = Plan.Call(CommandNames.SelectTarget, "selectTarget", needsKnownModes: true);
        foreach (RegisterInfo register in part.Registers)
        {
            _setters.TryAdd(register.Address, Plan.Call($"Set{register.Name}", kind: "", needsKnownModes: false));
        }
    }

    internal DriverPlan Plan { get; }

    internal Features Features { get; }

    internal abstract DriverGuard StateGuard { get; }

    internal abstract bool HasWriteProtectPin { get; }

    internal abstract bool HasFourLanes { get; }

    /// <summary>How many chips the part is to its bus. Each needs a reset of its own.</summary>
    internal abstract int ChipEnables { get; }

    /// <summary>The contract of <see cref="SelectTarget"/> on a part that has no command for it.</summary>
    private protected CallPlan TargetChange { get; }

    /// <summary>The <c>StartReset</c> step.</summary>
    public virtual void StartReset() => Run(CommandNames.StartReset);

    /// <summary>The <c>ReadStatus</c> step.</summary>
    public virtual byte ReadStatus() => Ask(_readStatus);

    /// <summary>The <c>ReadId</c> step.</summary>
    public virtual void ReadId(Span<byte> id) => Run(Plan.Step(CommandNames.ReadId), read: id);

    /// <summary>The <c>ReadUniqueIdBytes</c> step.</summary>
    public virtual void ReadUniqueIdBytes(Span<byte> id) => Run(Plan.Step(CommandNames.ReadUniqueIdBytes), read: id);

    /// <summary>The <c>GetFeature</c> step.</summary>
    public virtual int GetFeature(int address) => Ask(Plan.Step(CommandNames.GetFeature), arguments: stackalloc int[] { address });

    /// <summary>The <c>SetFeature</c> step.</summary>
    public virtual void SetFeature(int address, int value) => SetFeatureAsDescribed(address, value);

    /// <summary>The <c>SelectTarget</c> step.</summary>
    public virtual void SelectTarget(int target) => SelectTargetAsDescribed(target);

    /// <summary>The <c>EnterOtpMode</c> step.</summary>
    public virtual void EnterOtpMode() => Run(CommandNames.EnterOtpMode);

    /// <summary>The <c>LeaveOtpMode</c> step.</summary>
    public virtual void LeaveOtpMode() => Run(CommandNames.LeaveOtpMode);

    /// <summary>The <c>EnterOtpLockMode</c> step.</summary>
    public virtual void EnterOtpLockMode() => Run(CommandNames.EnterOtpLockMode);

    /// <summary>The <c>StartOtpLock</c> step.</summary>
    public virtual void StartOtpLock() => Run(CommandNames.StartOtpLock);

    /// <summary>The <c>UnlockLower</c> step.</summary>
    public virtual void UnlockLower(int block) => Run(CommandNames.UnlockLower, OfBlock(block));

    /// <summary>The <c>UnlockUpper</c> step.</summary>
    public virtual void UnlockUpper(int block, bool invert) =>
        Run(Plan.Step(CommandNames.UnlockUpper), OfBlock(block), [invert ? 1 : 0]);

    /// <summary>The <c>LockEveryBlock</c> step.</summary>
    public virtual void LockEveryBlock() => Run(CommandNames.LockEveryBlock);

    /// <summary>The <c>SolidLock</c> step.</summary>
    public virtual void SolidLock() => Run(CommandNames.SolidLock);

    /// <summary>The <c>StartLockAll</c> step.</summary>
    public virtual void StartLockAll() => Run(CommandNames.StartLockAll);

    /// <summary>The <c>StartUnlockAll</c> step.</summary>
    public virtual void StartUnlockAll() => Run(CommandNames.StartUnlockAll);

    /// <summary>The <c>StartLockBlock</c> step.</summary>
    public virtual void StartLockBlock(int block) => Run(CommandNames.StartLockBlock, OfBlock(block));

    /// <summary>The <c>StartUnlockBlock</c> step.</summary>
    public virtual void StartUnlockBlock(int block) => Run(CommandNames.StartUnlockBlock, OfBlock(block));

    /// <summary>The <c>ReadBlockLock</c> step.</summary>
    public virtual byte ReadBlockLock(int block) => Ask(Plan.Step(CommandNames.ReadBlockLock), OfBlock(block));

    /// <summary>The <c>ReadEccResult</c> step.</summary>
    public virtual EccResult ReadEccResult(byte status) => DecodeEcc(status);

    /// <summary>The step that reads the count of flips, on a part that has a command for it.</summary>
    public virtual byte ReadEccDetail() => Ask(Plan.Step(Plan.Part.Ecc.Detail!.Command!));

    /// <summary>Checks a step, sends it as its description says, and records it.</summary>
    /// <param name="step">The step.</param>
    /// <param name="operands">Its address and the like.</param>
    /// <param name="arguments">Its own arguments, in the order declared.</param>
    /// <param name="write">The data that it sends.</param>
    /// <param name="read">Filled with what it reads.</param>
    public void Run(
        StepPlan step,
        StepOperands operands = default,
        ReadOnlySpan<int> arguments = default,
        ReadOnlySpan<byte> write = default,
        Span<byte> read = default)
    {
        using var claim = new ThreadClaim(StateGuard, step.Name);
        if (step.Command.Writes is not { } setting)
        {
            Send(step, operands, arguments, write, read);
            return;
        }

        StateGuard.Check(step);
        bool wasInOtpMode = StateGuard.IsInOtpMode;
        Features.Apply(setting);
        StateGuard.RecordCall(step);
        if (wasInOtpMode && !StateGuard.IsInOtpMode)
        {
            Features.CheckOtpMode(isEntered: false);
        }
    }

    /// <summary>Runs a step that reads a few bytes.</summary>
    /// <param name="step">The step.</param>
    /// <param name="operands">Its address and the like.</param>
    /// <param name="arguments">Its own arguments, in the order declared.</param>
    /// <returns>The first byte.</returns>
    public byte Ask(StepPlan step, StepOperands operands = default, ReadOnlySpan<int> arguments = default)
    {
        using var claim = new ThreadClaim(StateGuard, step.Name);
        Span<byte> reply = stackalloc byte[step.Read!.Value.Length];
        Send(step, operands, arguments, default, reply);
        return StateGuard.Answer(step, reply[0]);
    }

    /// <summary>Writes some bits of a register on every target.</summary>
    /// <param name="address">The register's feature address.</param>
    /// <param name="mask">The bits.</param>
    /// <param name="value">Their value. Other bits are ignored.</param>
    public void SetRegister(int address, int mask, int value)
    {
        CallPlan setter = SetterOf(address);
        using var claim = new ThreadClaim(StateGuard, setter.Name);
        StateGuard.Check(setter);
        Features.WriteOnEachTarget(address, mask, value & mask);
        OnRegisterSet(address, mask, value & mask);
    }

    /// <summary>Chooses a target by the part's command, register or chip enable, whether or not the step is overridden.</summary>
    /// <param name="target">The target.</param>
    public void SelectTargetAsDescribed(int target)
    {
        using var claim = new ThreadClaim(StateGuard, CommandNames.SelectTarget);
        ChooseTarget(target);
    }

    /// <summary>Says what on-die ECC found, whether or not <see cref="ReadEccResult"/> is overridden.</summary>
    /// <param name="status">The status that ended the page read.</param>
    /// <returns>The result. A status that has no defined meaning counts as uncorrectable.</returns>
    public EccResult DecodeEcc(byte status)
    {
        EccInfo ecc = Plan.Part.Ecc;
        EccStatusCode code = Meaning(ecc.Status!, status);
        if (code.Outcome == EccOutcome.SeeDetail)
        {
            byte detail = ecc.Detail!.Register is byte register ? Features.Read(register) : ReadEccDetail();
            code = Meaning(ecc.Detail, detail);
        }

        return code.Outcome == EccOutcome.Good ? EccResult.Corrected(code.MaxFlips, ecc.Strength) : EccResult.Uncorrectable;
    }

    /// <summary>Records that the chip is ready, after a wait of the caller's own.</summary>
    public void AssumeReady()
    {
        using var claim = new ThreadClaim(StateGuard, nameof(AssumeReady));
        Delay(_readyToRead);
        StateGuard.RecordCall(Plan.Wait);
    }

    /// <summary>Drives WP#, and waits until the chip has seen it.</summary>
    /// <param name="protect">Whether to pull the pin low.</param>
    public void SetWriteProtect(bool protect)
    {
        using var claim = new ThreadClaim(StateGuard, nameof(SetWriteProtect));

        // After a failure, protecting the chip is the safe thing, and a refusal would hide that failure.
        if (!StateGuard.HasTimedOut && !StateGuard.IsInterrupted)
        {
            StateGuard.Check(_setWriteProtect);
        }

        Delay(Plan.Delay("tSHWL"));
        DriveWriteProtect(protect);
        Delay(Plan.Delay("tWW", "tWHSL"));
        StateGuard.RecordCall(_setWriteProtect);
    }

    /// <summary>Reads the status until one of its bits is true.</summary>
    internal byte PollUntil(ReplyBit bit, long busyNanoseconds)
    {
        var timer = new PollTimer(busyNanoseconds);
        while (true)
        {
            byte status = ReadStatus();
            if (bit.In(status))
            {
                return status;
            }

            if (timer.HasRunOut)
            {
                throw StateGuard.TimedOut(busyNanoseconds, status, Plan.Wait.Name);
            }

            Delay(timer.NextDelay());
        }
    }

    /// <summary>The <c>WaitReady</c> step of either bus.</summary>
    internal abstract void Wait();

    internal abstract void Delay(int nanoseconds);

    /// <summary>Moves to a chip enable, whatever state the guard is in. It does nothing where there is only one.</summary>
    internal abstract void EnableChip(int target);

    private protected static StepOperands OfBlock(int block) => new(new Place(block));

    private protected CallPlan SetterOf(int address) => _setters[address];

    private protected void Run(string step, StepOperands operands = default) => Run(Plan.Step(step), operands);

    private protected abstract void DriveWriteProtect(bool protect);

    private protected abstract void ChooseTarget(int target);

    /// <summary>Hears that the user has written some bits of a register.</summary>
    private protected virtual void OnRegisterSet(int address, int mask, int value)
    {
    }

    private protected abstract void Send(
        StepPlan step, in StepOperands operands, ReadOnlySpan<int> arguments, ReadOnlySpan<byte> write, Span<byte> read);

    private static EccStatusCode Meaning(EccStatusTable table, byte bits) =>
        table.Codes[(bits & table.Mask) >> BitOperations.TrailingZeroCount(table.Mask)];

    private void SetFeatureAsDescribed(int address, int value)
    {
        StepPlan step = Plan.Step(CommandNames.SetFeature);
        if (step.Command.Arguments[0].Name == nameof(address))
        {
            Run(step, arguments: stackalloc int[] { address, value });
        }
        else
        {
            Run(step, arguments: stackalloc int[] { value, address });
        }
    }
}
