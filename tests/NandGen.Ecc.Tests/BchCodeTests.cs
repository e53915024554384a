namespace NandGen.Ecc.Tests;

public class BchCodeTests
{
    // For each field, Linux's polynomial and its reciprocal, which is primitive too.
    private static readonly int[][] Polynomials =
    [
        [0x25, 0x29], [0x43, 0x61], [0x83, 0xC1], [0x11D, 0x171], [0x211, 0x221], [0x409, 0x481],
        [0x805, 0xA01], [0x1053, 0x1941], [0x201B, 0x3601], [0x402B, 0x6A01], [0x8003, 0xC001],
    ];

    [Fact]
    public void AnErasedStep_HasLinuxsParity() =>
        Assert.Equal("D7EC33C6695380", Convert.ToHexString(new BchCode(512, 4).Codeword(Bits.Erased(512))[512..]));

    [Theory]
    [InlineData(1, 2, 0x25, 2)]
    [InlineData(256, 4, 0x1053, 6)]
    [InlineData(512, 8, 0x201B, 13)]
    [InlineData(1000, 8, 0x201B, 13)]
    [InlineData(1020, 8, 0x402B, 14)]
    [InlineData(1024, 24, 0x402B, 42)]
    [InlineData(2048, 96, 0x8003, 180)]
    public void TheDefaultField_IsTheSmallestThatHoldsTheCodeword(int dataBytes, int strength, int polynomial, int parityBytes)
    {
        var code = new BchCode(dataBytes, strength);
        Assert.Equal((polynomial, parityBytes), (code.Polynomial, code.ParityBytes));
    }

    [Theory]
    [InlineData(512, 4, 0x201B)]
    [InlineData(512, 8, 0x201B)]
    [InlineData(1024, 24, 0x402B)]
    [InlineData(1024, 32, 0x4443)]
    [InlineData(1024, 40, 0x402B)]
    [InlineData(3855, 128, 0x8003)]
    public void CommonAndLargestCodes_MatchTheOracle(int dataBytes, int strength, int polynomial)
    {
        var random = new Random(strength);
        CompareWithOracle(new BchCode(dataBytes, strength, polynomial), random, [strength, strength + 1]);
        CompareWithOracle(new BchCode(dataBytes, strength, polynomial, swapBits: true), random, [1]);
    }

    [Fact]
    public void RandomCodesOfEveryField_MatchTheOracle()
    {
        var random = new Random(1);
        for (int round = 0; round < 110; round++)
        {
            int m = 5 + (round % 11);
            int room = (1 << m) - 1;
            int strength = random.Next(1, Math.Min(24, (room - 8) / m) + 1);
            int mostBytes = (room - (m * strength)) / 8;
            int dataBytes = m <= 10 && round % 3 == 0 ? mostBytes : random.Next(1, Math.Min(300, mostBytes) + 1);
            var code = new BchCode(dataBytes, strength, Polynomials[m - 5][random.Next(2)], swapBits: random.Next(2) == 0);
            CompareWithOracle(code, random, [0, 1, random.Next(strength), strength, strength + 1, 3 * strength]);
        }
    }

    // In a small field, too many flips often land near another codeword or give a locator that almost splits.
    [Theory]
    [InlineData(2, 2, 0x25)]
    [InlineData(1, 4, 0x25)]
    [InlineData(5, 3, 0x43)]
    [InlineData(4, 4, 0x43)]
    [InlineData(4, 5, 0x43)]
    [InlineData(3, 6, 0x43)]
    [InlineData(11, 5, 0x83)]
    public void TooManyFlips_AreJudgedAsTheOracleJudgesThem(int dataBytes, int strength, int polynomial)
    {
        var random = new Random(strength);
        int[] counts = [.. Enumerable.Range(0, 1500).Select(_ => random.Next(strength, strength + 5))];
        CompareWithOracle(new BchCode(dataBytes, strength, polynomial), random, counts);
    }

    // These parities have one word, two words, and exactly three.
    [Theory]
    [InlineData(4, 0x201B)]
    [InlineData(8, 0x201B)]
    [InlineData(16, 0x1053)]
    public void EveryLengthAroundAVector_HasTheOraclesParity(int strength, int polynomial)
    {
        var random = new Random(strength);
        for (int dataBytes = 56; dataBytes <= 200; dataBytes++)
        {
            CompareWithOracle(new BchCode(dataBytes, strength, polynomial, swapBits: random.Next(2) == 0), random, []);
        }
    }

    [Theory]
    [InlineData(512, 8, false)]
    [InlineData(100, 16, true)]
    public void EverySingleFlip_IsCorrected(int dataBytes, int strength, bool swapBits)
    {
        var code = new BchCode(dataBytes, strength, 0x201B, swapBits);
        byte[] word = code.Codeword(new Random(2).Bytes(dataBytes));
        for (int bit = 0; bit < 8 * word.Length; bit++)
        {
            byte[] read = word.Flipped(bit);
            Assert.Equal(1, code.Correct(read).Count());
            Assert.True(word.AsSpan().SequenceEqual(read));
        }
    }

    [Theory]
    [InlineData(512, 8)]
    [InlineData(1024, 40)]
    public void EveryNumberOfFlipsUpToTheStrength_IsCorrected(int dataBytes, int strength)
    {
        var random = new Random(3);
        var code = new BchCode(dataBytes, strength);
        byte[] word = code.Codeword(random.Bytes(dataBytes));
        for (int round = 0; round < 250; round++)
        {
            int flips = round % (strength + 1);
            byte[] read = word.Flipped(random.Distinct(flips, 8 * word.Length));
            Assert.Equal(EccResult.Corrected(flips, strength), code.Correct(read));
            Assert.Equal(word, read);
        }
    }

    [Fact]
    public void AFlipInThePadding_IsNoError()
    {
        var code = new BchCode(512, 4);
        Assert.Equal(0, code.Correct(code.Codeword(new byte[512]).Flipped(8 * 518)).Count());
    }

    [Theory]
    [InlineData(512, 0, 0, "1 to 128")]
    [InlineData(512, 129, 0, "1 to 128")]
    [InlineData(0, 4, 0, "'1'")]
    [InlineData(4096, 4, 0, "at most 4088 bytes")]
    [InlineData(int.MaxValue, 4, 0, "at most 4088 bytes")]
    [InlineData(1024, 8, 0x201B, "at most 1010 bytes")]
    [InlineData(1, 100, 0x25, "at most 0 bytes")]
    [InlineData(1, 1, 0x13, "5 to 15")]
    [InlineData(512, 4, 0x1002D, "5 to 15")]
    [InlineData(512, 4, -1, "5 to 15")]
    [InlineData(512, 4, 0x2000, "not primitive")]
    [InlineData(8, 2, 0x11B, "not primitive")]
    public void ImpossibleParameters_NameTheLimit(int dataBytes, int strength, int polynomial, string limit) =>
        Assert.Contains(limit, Assert.ThrowsAny<ArgumentException>(() => new BchCode(dataBytes, strength, polynomial)).Message);

    [Fact]
    public void EqualCodes_ShareTheirTables()
    {
        Assert.Same(new BchCode(512, 8).Engine, new BchCode(512, 8, 0x201B).Engine);
        Assert.NotSame(new BchCode(512, 8).Engine, new BchCode(512, 8, 0x201B, swapBits: true).Engine);
    }

    private static void CompareWithOracle(BchCode code, Random random, int[] flipCounts)
    {
        var oracle = new PlainBch(code.DataBytes, code.Strength, code.Polynomial, code.SwapBits);
        byte[] data = random.Bytes(code.DataBytes);
        byte[] word = code.Codeword(data);
        Assert.Equal(oracle.Encode(data), word[data.Length..]);
        Assert.Equal(oracle.ParityBits, code.ParityBits);
        foreach (int flips in flipCounts)
        {
            byte[] ours = word.Flipped(random.Distinct(flips, 8 * word.Length));
            byte[] theirs = [.. ours];
            Assert.Equal(oracle.Correct(theirs.AsSpan(0, data.Length), theirs.AsSpan(data.Length)), code.Correct(ours).Count());
            Assert.Equal(theirs, ours);
        }
    }
}
