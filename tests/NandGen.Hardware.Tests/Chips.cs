namespace NandGen.Hardware.Tests;

[NandChip("FM25G02BI3")]
internal sealed partial class SpiFlash;

[NandChip("LARGE4G")]
internal sealed partial class LargePageFlash;

[NandChip("MX30UF2G18AB")]
internal sealed partial class ByteFlash;

[NandChip("MX30UF2G16AB")]
internal sealed partial class WordFlash;

internal static class Chips
{
    public static byte[] RandomBytes(int count)
    {
        byte[] bytes = new byte[count];
        new Random(count).NextBytes(bytes);
        return bytes;
    }

    /// <summary>Stores a page, and finds it both in the simulator's array and, with a flip corrected, through the bus.</summary>
    public static void AssertRoundTrip(INandChip chip, Simulation.NandSimulator simulator)
    {
        int block = chip.Info.Blocks - 3;
        byte[] data = RandomBytes(chip.Info.PageBytes);
        chip.UnlockAll();
        chip.EraseBlock(block);
        chip.ProgramPage(block, 0, data);
        Assert.Equal(data, simulator.PeekPage(block, 0)[..data.Length]);

        simulator.FlipBit(block, 0, column: 1001, bit: 6);
        byte[] read = new byte[data.Length];
        Assert.InRange(chip.ReadPage(block, 0, read).BitFlips, 1, 4);
        Assert.Equal(data, read);
    }
}
