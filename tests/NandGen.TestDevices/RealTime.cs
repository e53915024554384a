using System.Diagnostics;

namespace NandGen.TestDevices;

/// <summary>
/// Keeps a simulator's virtual clock up with the real one, so that a host that does not really wait breaks the chip's rules.
/// </summary>
public sealed class RealTime(Action<int> delay)
{
    private long _last = Stopwatch.GetTimestamp();

    public void CatchUp()
    {
        long now = Stopwatch.GetTimestamp();
        delay(int.CreateSaturating(Math.Ceiling((now - _last) * 1e9 / Stopwatch.Frequency)));
        _last = now;
    }
}
