namespace NandGen.Driver.Tests;

/// <summary>A driver whose user stores pages in a code of their own must never store one in another.</summary>
public sealed partial class OwnCodeTests
{
    private readonly ParallelNandSimulator _chip = new(Inverting.Info);
    private readonly INandChip _flash;

    public OwnCodeTests()
    {
        _flash = new Inverting(_chip);
        _flash.Initialize();
    }

    [Fact]
    public void ProgramSteps_IsRefusedBeforeAnythingIsProgrammed()
    {
        Assert.Throws<NotSupportedException>(() => _flash.ProgramSteps(2, 0, 0, new byte[512]));

        Assert.Equal(0, _chip.ProgramCount);
        Assert.False(_flash.Abilities.HasFlag(NandAbilities.EccSectors));
    }

    [Fact]
    public void EveryOtherProgramAndRead_UsesTheUsersCode()
    {
        byte[] first = Bench.RandomBytes(4096, seed: 1), second = Bench.RandomBytes(4096, seed: 2), read = new byte[4096];

        _flash.ProgramTwoPlanes(2, 0, first, 3, 0, second);
        _flash.ProgramPages(4, 0, first);
        _flash.CopyPage(3, 0, 5, 0);

        foreach ((int block, byte[] data) in new[] { (2, first), (3, second), (4, first), (5, second) })
        {
            Assert.Equal(data[..2048].Select(value => (byte)~value), _chip.PeekPage(block, 0)[..2048]);
        }

        _flash.ReadPages(3, 0, read);
        Assert.Equal(second, read);
        _flash.ReadSteps(2, 0, 1, read.AsSpan(0, 512));
        Assert.Equal(first[512..1024], read[..512]);
    }

    [NandChip("MX30UF2G18AB")]
    private sealed partial class Inverting
    {
        public void ProgramPage(PageAddress page, ReadOnlySpan<byte> data, ReadOnlySpan<byte> freeSpare)
        {
            byte[] inverted = data.ToArray();
            Invert(inverted);
            ProgramPageAsDefined(page, inverted, freeSpare);
        }

        public bool TryReadPage(PageAddress page, Span<byte> data, out EccResult result, Span<byte> freeSpare)
        {
            bool isRight = TryReadPageAsDefined(page, data, out result, freeSpare);
            Invert(data);
            return isRight;
        }

        private static void Invert(Span<byte> bytes)
        {
            foreach (ref byte value in bytes)
            {
                value ^= 0xFF;
            }
        }
    }
}
