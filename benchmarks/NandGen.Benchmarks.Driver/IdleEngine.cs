namespace NandGen.Benchmarks.Driver;

/// <summary>An ECC engine that does no work and finds no flips, so that only the driver's share is counted.</summary>
internal sealed class IdleEngine : IEccEngine
{
    public int SectorBytes => 512;

    public int ParityBytes => 7;

    public int Strength => 4;

    public bool CanCorrect => true;

    public void BeginParity()
    {
    }

    public void EndParity(Span<byte> parity) => parity.Clear();

    public void BeginCorrection()
    {
    }

    public bool EndCorrection(Span<byte> data, ReadOnlySpan<byte> parity, out int bitFlips)
    {
        bitFlips = 0;
        return true;
    }
}
