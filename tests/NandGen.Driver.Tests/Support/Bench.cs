namespace NandGen.Driver.Tests;

/// <summary>A part's driver, initialized, on a probed simulator.</summary>
internal sealed class Bench
{
    public Bench(string part, SimulatorOptions? options = null, bool unlock = true)
    {
        Facts = PartFacts.Of(part);
        Simulator = NandSimulator.Create(Parts.Info(part), options);
        Bus = new Probe(Simulator);
        Chip = Parts.Driver(part, Bus);
        Chip.Initialize();
        if (unlock)
        {
            Chip.UnlockAll();
        }

        Bus.Log.Clear();
    }

    public PartFacts Facts { get; }

    public NandSimulator Simulator { get; }

    public Probe Bus { get; }

    public INandChip Chip { get; }

    /// <summary>The driver's typed methods, as <see cref="AnyDriver"/> calls them.</summary>
    public dynamic Flash => new AnyDriver(Chip);

    public static byte[] RandomBytes(int length, int seed = 1)
    {
        byte[] bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    public static byte[] Erased(int length) => [.. Enumerable.Repeat((byte)0xFF, length)];

    public byte[] Data(int pages = 1, int seed = 1) => RandomBytes(pages * Facts.Page, seed);

    public byte[] Read(int block, int page)
    {
        byte[] data = new byte[Facts.Page];
        Chip.ReadPage(block, page, data);
        return data;
    }

    /// <summary>Flips bits in the first ECC step of a page.</summary>
    public void Flip(int block, int page, int count)
    {
        for (int flip = 0; flip < count; flip++)
        {
            Simulator.FlipBit(block, page, column: 7 + (31 * flip), bit: flip % 8);
        }
    }
}
