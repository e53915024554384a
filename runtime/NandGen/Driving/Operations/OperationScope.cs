using System.Runtime.CompilerServices;
using NandGen.Driving.Contracts;
using NandGen.Driving.Plans;

namespace NandGen.Driving.Operations;

/// <summary>
/// What every operation runs in. On the way in it claims the driver for the thread and asks the guard. On every way out it puts the
/// usual modes back.
/// </summary>
internal readonly ref struct OperationScope
{
    private readonly Lifecycle _lifecycle;
    private readonly Change _changeAtEnd;

    // An operation that another one has called leaves the thread and the modes to its caller.
    private readonly bool _isOutermost;
    private readonly bool _hasClaimedThread;
    private readonly bool _beganInOtpMode;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OperationScope(Lifecycle lifecycle, Operation operation)
    {
        DriverGuard guard = lifecycle.Guard;
        CallPlan call = guard.Plan.For(operation);
        _lifecycle = lifecycle;
        _hasClaimedThread = guard.ClaimThread(call.Name);
        if (guard.MayRefuse(call))
        {
            Check(guard, call, _hasClaimedThread);
        }

        _changeAtEnd = guard.ChangeBy(call);
        _beganInOtpMode = guard.IsInOtpMode;
        _isOutermost = guard.Operation == Operation.None;
        if (_isOutermost)
        {
            guard.RecordOperation(operation);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Dispose()
    {
        DriverGuard guard = _lifecycle.Guard;
        if (_isOutermost)
        {
            guard.RecordOperation(Operation.None);
            if (guard.AreModesInDoubt || (guard.IsInOtpMode && !_beganInOtpMode) || _lifecycle.Features.IsEccLeftSwitched)
            {
                RestoreModes(_lifecycle, _hasClaimedThread);
            }
        }

        guard.RecordChange(_changeAtEnd);
        if (_hasClaimedThread)
        {
            guard.ReleaseThread();
        }
    }

    // These two rare paths hold the handlers, which would keep the common ones from being inlined.
    private static void Check(DriverGuard guard, CallPlan call, bool hasClaimedThread)
    {
        try
        {
            guard.Check(call);
        }
        catch (Exception) when (hasClaimedThread)
        {
            guard.ReleaseThread();
            throw;
        }
    }

    private static void RestoreModes(Lifecycle lifecycle, bool hasClaimedThread)
    {
        try
        {
            lifecycle.RestoreModes();
        }
        catch (Exception) when (hasClaimedThread)
        {
            lifecycle.Guard.ReleaseThread();
            throw;
        }
    }
}
