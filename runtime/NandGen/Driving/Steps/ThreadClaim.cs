namespace NandGen.Driving.Steps;

/// <summary>Keeps other threads out of a driver until it is disposed of. An inner claim leaves the outer one standing.</summary>
internal readonly ref struct ThreadClaim
{
    private readonly DriverGuard? _claimed;

    public ThreadClaim(DriverGuard guard, string call) => _claimed = guard.ClaimThread(call) ? guard : null;

    public void Dispose() => _claimed?.ReleaseThread();
}
