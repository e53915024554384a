using System.Runtime.CompilerServices;
using NandGen.Driving.Plans;
using NandGen.Driving.Steps;

namespace NandGen.Driving.Operations;

/// <summary>Brings chip and driver from any state to a known one: at the start, and after each operation.</summary>
internal sealed class Lifecycle(DriverSteps steps)
{
    private readonly DriverPlan _plan = steps.Plan;

    // The chip's last answer to ReadId.
    private readonly byte[] _id = new byte[steps.Plan.Step(CommandNames.ReadId).Read!.Value.Length];

    public DriverGuard Guard { get; } = steps.StateGuard;

    public Features Features { get; } = steps.Features;

    public ChipInfo Part => _plan.Part;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OperationScope Begin(Operation operation) => new(this, operation);

    public void Initialize()
    {
        using var claim = new ThreadClaim(Guard, nameof(Initialize));
        Guard.RecordOperation(Operation.Initialize);
        try
        {
            steps.Delay(_plan.Delay("tPowerUp", "tPUW"));
            for (int target = steps.ChipEnables - 1; target >= 0; target--)
            {
                steps.EnableChip(target);
                ResetAndCheckId();
            }

            Features.ResetEccChoice();
            SetModes();
            CheckEccGoesOff();
            Guard.RecordCall(_plan.For(Operation.Initialize));
        }
        catch (Exception)
        {
            Guard.DoubtModes();
            throw;
        }
        finally
        {
            Guard.RecordOperation(Operation.None);
        }
    }

    public void CheckContact()
    {
        using var claim = new ThreadClaim(Guard, nameof(CheckContact));
        if (Guard.HasTimedOut || Guard.IsInterrupted || Guard.AreModesInDoubt)
        {
            CheckContactAfterFailure();
            return;
        }

        using OperationScope scope = Begin(Operation.CheckContact);
        if (!AnswersWithItsId())
        {
            throw Guard.LostContact();
        }

        Features.CheckModes();
    }

    /// <summary>Takes the chip out of any mode that an operation has put it in.</summary>
    public void RestoreModes()
    {
        if (_plan.OtpMode == 0 && Part.Ecc.Switch is null)
        {
            return;
        }

        if (Guard.IsInterrupted || Guard.AreModesInDoubt || !Guard.IsReady)
        {
            TryRestoreAfterFailure();
            return;
        }

        try
        {
            if (Guard.IsInOtpMode)
            {
                steps.LeaveOtpMode();
            }

            Features.UseEcc(Features.WantsEcc);
        }
        catch (Exception)
        {
            Guard.DoubtModes();
            throw;
        }
    }

    private void TryRestoreAfterFailure()
    {
        try
        {
            // A program that is still running must not be cut short: an OTP page can never be erased.
            steps.Delay((int)_plan.BusyNanoseconds("tPROG"));
            steps.StartReset();
            steps.Wait();
            SetModes();
        }
        catch (Exception)
        {
            // The failure that ended the operation is the one to report.
            Guard.DoubtModes();
        }
    }

    // A chip in an unknown state takes only a reset. Whatever it then says, the driver still needs Initialize.
    private void CheckContactAfterFailure()
    {
        try
        {
            steps.StartReset();
            steps.Wait();
            Guard.TrustModes();
            if (!AnswersWithItsId())
            {
                throw Guard.LostContact();
            }
        }
        catch (NandTimeoutException timeout)
        {
            throw new NandContactException(Guard.Context(nameof(CheckContact)), innerException: timeout);
        }
        finally
        {
            Guard.DoubtModes();
        }
    }

    private void ResetAndCheckId()
    {
        steps.StartReset();
        WaitOutReset();
        Guard.TrustModes();
        if (!AnswersWithItsId())
        {
            throw new NandIdMismatchException(Guard.Context(), _id, Part.Ids[0].ToString());
        }
    }

    private bool AnswersWithItsId()
    {
        steps.ReadId(_id);

        // Where the source gives no ID, any chip that answers is accepted.
        if (Part.IsIdAssumed)
        {
            return !IdPattern.IsSilence(_id);
        }

        for (int index = 0; index < Part.Ids.Count; index++)
        {
            if (Part.Ids[index].Matches(_id))
            {
                return true;
            }
        }

        return false;
    }

    private void WaitOutReset()
    {
        try
        {
            steps.Wait();
        }
        catch (NandTimeoutException timeout)
        {
            // An empty bus reads all ones or all zeros, and one of the two looks like a busy chip.
            byte status = timeout.Status ?? steps.ReadStatus();
            if (IdPattern.IsSilence([status]))
            {
                throw new NandIdMismatchException(Guard.Context() with { Status = status }, [status], Part.Ids[0].ToString());
            }

            throw;
        }
    }

    // These modes survive a reset.
    private void SetModes()
    {
        Guard.TrustModes();
        Features.ForgetModes();
        if (Part.Targets > 1)
        {
            // The guard would refuse to leave a target in OTP mode, but each of them is taken out of it below.
            Guard.RecordArrayMode();
        }

        foreach (int _ in Features.EachTarget())
        {
            if (_plan.Has(CommandNames.LeaveOtpMode))
            {
                steps.LeaveOtpMode();
            }

            Features.SetModes();
        }
    }

    // Some chips of a part are made with their ECC on for good. They take the write that switches it off, and only their ID tells.
    private void CheckEccGoesOff()
    {
        if (Part.EccOnId is not { } eccOn || Part.Ecc.IsAlwaysOn || !eccOn.Allows(_id))
        {
            return;
        }

        byte[] id = new byte[Math.Max(eccOn.Bytes.Length, _id.Length)];
        Features.UseEcc(false);
        steps.Run(_plan.Step(CommandNames.ReadId), read: id);
        Features.UseEcc(Features.WantsEcc);
        if (!eccOn.Matches(id))
        {
            return;
        }

        if (Part.Layout.HasHostCode)
        {
            throw new NandException(
                Guard.Context(),
                $"this chip's own ECC cannot be switched off: its ID is still {SpacedHex.Format(id)}. It would write its parity over "
                + "the host's, and correct raw reads. Use a definition of the part that has on-die ECC.");
        }

        Features.RecordEccStuckOn();
    }
}
