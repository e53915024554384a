namespace NandGen.Ecc.Tests;

/// <summary>Erased pages and flip counts, where other NAND stacks have had faults.</summary>
public class WornPageTests
{
    private const int FirstParityBit = 8 * (2048 + 36);

    private readonly byte[] _data = new byte[2048];
    private readonly int[] _stepFlips = new int[4];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AnErasedPage_IsReadableWithUpToTheStrengthInZeroBits(bool isMasked)
    {
        PageCodec codec = Codec(4, isMasked);
        byte[] worn = Bits.Erased(2112).Flipped(0, 1000, 4095, FirstParityBit + 9);
        Assert.Equal(EccResult.Corrected(4, 4, isErased: true), codec.Decode([.. worn], _data));
        Assert.Equal(Bits.Erased(2048), _data);
        Assert.Equal(EccResult.Uncorrectable, codec.Decode(worn.Flipped(2000), _data));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AFlipInTheLastErasedStep_IsCountedOnceAndRepairedThere(bool isMasked)
    {
        EccResult result = Codec(4, isMasked).Decode(Bits.Erased(2112).Flipped(8 * 1600), _data, stepFlips: _stepFlips);
        Assert.Equal(EccResult.Corrected(1, 4, isErased: true), result);
        Assert.Equal([0, 0, 0, 1], _stepFlips);
        Assert.Equal(Bits.Erased(2048), _data);
    }

    [Fact]
    public void AFlipCount_DoesNotStickToTheNextPage()
    {
        PageCodec codec = Codec(4);
        byte[] written = new Random(1).Bytes(2048), raw = codec.RawPage(written);
        EccResult worn = codec.Decode(raw.Flipped(1, 2, 3), _data);
        Assert.Equal(written, _data);
        EccResult clean = codec.Decode(raw, _data);
        Assert.Equal((3, 0, 3), (worn.Count(), clean.Count(), worn.Combine(clean).Count()));
    }

    [Theory]
    [InlineData(5, false)]
    [InlineData(6, true)]
    public void ARewrite_IsAdvisedFromThreeQuartersOfTheStrength(int flips, bool isAdvised)
    {
        PageCodec codec = Codec(8);
        EccResult result = codec.Decode(codec.RawPage(new byte[2048]).Flipped(Enumerable.Range(100, flips)), _data);
        Assert.Equal((flips, isAdvised), (result.Count(), result.ShouldRewrite));
    }

    [Fact]
    public void FreeBytesInUse_MakeAPageNotErased()
    {
        PageCodec codec = Codec(4);
        Assert.True(codec.Decode(codec.RawPage(Bits.Erased(2048)), _data).IsErased);
        Assert.False(codec.Decode(codec.RawPage(Bits.Erased(2048), [0xFE]), _data).IsErased);
    }

    [Fact]
    public void WithoutAMask_ProgrammedFfIsNotErased()
    {
        PageCodec codec = Codec(4, isMasked: false);
        Assert.Equal(default, codec.Decode(codec.RawPage(Bits.Erased(2048)), _data));
    }

    // Half of all words are one flip from a codeword of this code, so decoding first would invent data in erased steps.
    [Fact]
    public void WithoutAMask_AWeakCodeDoesNotMiscorrectAnErasedStep()
    {
        PageCodec codec = Codec(1, isMasked: false);
        for (int bit = 0; bit < 4096; bit += 41)
        {
            Assert.Equal(EccResult.Corrected(1, 1, isErased: true), codec.Decode(Bits.Erased(2112).Flipped(bit), _data));
            Assert.Equal(Bits.Erased(2048), _data);
        }
    }

    // With 8 parity bits and no padding, one step of this code has a single zero bit in its data and none in its parity.
    [Fact]
    public void WithoutAMask_ACodewordThatIsAlmostErasedKeepsItsData()
    {
        var codec = new PageCodec(PageLayout.ForHost(30, 3, new HostEcc { Strength = 1, StepBytes = 30, IsMasked = false }));
        byte[] raw = Enumerable.Range(0, 240).Select(bit => codec.RawPage(Bits.Erased(30).Flipped(bit))).Single(page => page[^1] == 0xFF);
        byte[] read = new byte[30];
        Assert.Equal(default, codec.Decode([.. raw], read));
        Assert.Equal(raw[..30], read);
    }

    private static PageCodec Codec(int strength, bool isMasked = true) =>
        new(PageLayout.ForHost(2048, 64, new HostEcc { Strength = strength, IsMasked = isMasked }));
}
