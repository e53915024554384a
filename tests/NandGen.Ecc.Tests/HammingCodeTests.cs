namespace NandGen.Ecc.Tests;

public class HammingCodeTests
{
    public static TheoryData<int, bool> Codes => new() { { 256, false }, { 256, true }, { 512, false }, { 512, true } };

    [Theory]
    [MemberData(nameof(Codes))]
    public void Parity_MatchesTheDefinition(int dataBytes, bool smartMediaOrder)
    {
        var random = new Random(dataBytes);
        var code = new HammingCode(dataBytes, smartMediaOrder);
        for (int round = 0; round < 40; round++)
        {
            byte[] data = random.Bytes(dataBytes);
            Assert.Equal(PlainParity(data, smartMediaOrder), code.Codeword(data)[^3..]);
        }
    }

    [Theory]
    [MemberData(nameof(Codes))]
    public void EverySingleFlip_IsCorrected(int dataBytes, bool smartMediaOrder)
    {
        var code = new HammingCode(dataBytes, smartMediaOrder);
        byte[] word = code.Codeword(new Random(1).Bytes(dataBytes));
        for (int bit = 0; bit < 8 * word.Length; bit++)
        {
            byte[] read = word.Flipped(bit);
            Assert.Equal(EccResult.Corrected(1, 1), code.Correct(read));
            Assert.True(word.AsSpan().SequenceEqual(read));
        }
    }

    [Theory]
    [MemberData(nameof(Codes))]
    public void TwoFlips_AreUncorrectableAndUntouched(int dataBytes, bool smartMediaOrder)
    {
        var random = new Random(2);
        var code = new HammingCode(dataBytes, smartMediaOrder);
        byte[] word = code.Codeword(random.Bytes(dataBytes));
        for (int round = 0; round < 500; round++)
        {
            // The last byte is left out: for 256 bytes, two of its bits are unused.
            int[] flips = random.Distinct(2, 8 * (dataBytes + 2));
            byte[] read = word.Flipped(flips);
            Assert.Equal(EccResult.Uncorrectable, code.Correct(read));
            Assert.Equal(word.Flipped(flips), read);
        }
    }

    [Fact]
    public void AnErasedStep_IsACodeword()
    {
        var code = new HammingCode(256);
        Assert.Equal(EccResult.Corrected(0, 1, isErased: true), code.Correct(Bits.Erased(259)));
        Assert.Equal(EccResult.Corrected(1, 1, isErased: true), code.Correct(Bits.Erased(259).Flipped(77)));
    }

    [Fact]
    public void AnotherStepSize_NamesTheTwoThatExist() =>
        Assert.Contains("256 or 512", Assert.ThrowsAny<ArgumentException>(() => new HammingCode(1024)).Message);

    private static byte[] PlainParity(byte[] data, bool smartMediaOrder)
    {
        int pairs = 0xFFFFFF;
        foreach (int bit in Enumerable.Range(0, 8 * data.Length).Where(bit => ((data[bit / 8] >> (bit % 8)) & 1) != 0))
        {
            int address = (bit / 8) | ((bit % 8) << 9);
            for (int pair = 0; pair < 12; pair++)
            {
                pairs ^= pair == 8 && data.Length == 256 ? 0 : 1 << ((2 * pair) + ((address >> pair) & 1));
            }
        }

        (byte low, byte middle, byte high) = ((byte)pairs, (byte)(pairs >> 8), (byte)(pairs >> 16));
        return smartMediaOrder ? [low, middle, high] : [middle, low, high];
    }
}
