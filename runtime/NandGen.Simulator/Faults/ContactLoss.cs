using NandGen.CompilerServices;

namespace NandGen.Simulation;

/// <summary>A loss of contact between host and chip, as when a clip slips. The chip keeps its supply and its state.</summary>
/// <param name="Level">What the host reads meanwhile: 00h or FFh, as its data lines are pulled.</param>
public sealed record ContactLoss(byte Level)
{
    /// <summary>How many more of <see cref="NandSimulator.BusCycles"/> get through before it.</summary>
    [Usage("min=0")]
    public long AfterCycles { get; init; }

    /// <summary>How many cycles it lasts. Without it, it lasts until <see cref="SimulatedFaults.RestoreContact"/>.</summary>
    [Usage("min=0")]
    public long? Cycles { get; init; }

    /// <summary>Whether the chip still hears the host, and only its answers are lost.</summary>
    public bool IsOneWay { get; init; }
}

/// <summary>The cycles of one bus call that a loss of contact covers, counted from the call's first.</summary>
internal readonly record struct Gap(int Start, int End, byte Level, bool IsOneWay)
{
    /// <summary>Whether the chip misses any of the call.</summary>
    public bool IsDeaf => End > Start && !IsOneWay;

    /// <summary>Overwrites what the host reads in the gap. The bytes are those of the call's cycles from one on.</summary>
    public void Cover(Span<byte> read, int firstCycle = 0, int bytesPerCycle = 1) =>
        read[Clip(Start, read.Length, firstCycle, bytesPerCycle)..Clip(End, read.Length, firstCycle, bytesPerCycle)].Fill(Level);

    /// <summary>What the chip hears of the bytes that the host sends.</summary>
    public ReadOnlySpan<byte> Heard(ReadOnlySpan<byte> sent, int bytesPerCycle = 1)
    {
        if (!IsDeaf)
        {
            return sent;
        }

        byte[] heard = [.. sent[..Clip(Start, sent.Length, 0, bytesPerCycle)], .. sent[Clip(End, sent.Length, 0, bytesPerCycle)..]];
        return heard;
    }

    private static int Clip(int cycle, int length, int firstCycle, int bytesPerCycle) =>
        Math.Clamp((cycle - firstCycle) * bytesPerCycle, 0, length);
}
