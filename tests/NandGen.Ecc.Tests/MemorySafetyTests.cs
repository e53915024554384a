namespace NandGen.Ecc.Tests;

public class MemorySafetyTests
{
    // Steps shorter than a word and than a vector, odd lengths, and parities of 1 to 70 bytes with and without unused ones.
    private static readonly IStepCode[] Codes =
    [
        new BchCode(1, 1), new BchCode(3, 2), new BchCode(7, 3), new BchCode(63, 4), new BchCode(64, 2), new BchCode(65, 8),
        new BchCode(256, 36), new BchCode(512, 1), new BchCode(512, 4), new BchCode(512, 8), new BchCode(527, 5, 0, swapBits: true),
        new BchCode(1024, 24), new BchCode(1031, 40), new HammingCode(256), new HammingCode(512),
    ];

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void SpansThatTouchAProtectedPage_AreNotOverrun(bool atEnd)
    {
        using GuardedMemory dataMemory = new(), parityMemory = new();
        var random = new Random(1);
        foreach (IStepCode code in Codes)
        {
            byte[] word = code.Codeword(random.Bytes(code.DataBytes));
            Span<byte> data = dataMemory.Place(word.AsSpan(0, code.DataBytes), atEnd);
            RoundTrip(code, word, data, parityMemory.Place(new byte[code.ParityBytes], atEnd), random);
        }
    }

    [Fact]
    public void UnalignedSpans_GiveTheSameResultsAndLeaveTheirNeighboursAlone()
    {
        var random = new Random(2);
        foreach (IStepCode code in Codes)
        {
            byte[] word = code.Codeword(random.Bytes(code.DataBytes));
            for (int offset = 1; offset < 64; offset += 7)
            {
                byte[] gap = random.Bytes(offset);
                byte[] expected = [.. gap, .. word[..code.DataBytes], .. gap, .. word[code.DataBytes..], .. gap];
                byte[] buffer = [.. gap, .. word[..code.DataBytes], .. gap, .. new byte[code.ParityBytes], .. gap];
                Span<byte> parity = buffer.AsSpan((2 * offset) + code.DataBytes, code.ParityBytes);
                RoundTrip(code, word, buffer.AsSpan(offset, code.DataBytes), parity, random);
                Assert.Equal(expected, buffer);
            }
        }
    }

    [Theory]
    [InlineData(-1, 0)]
    [InlineData(1, 0)]
    [InlineData(0, -1)]
    [InlineData(0, 1)]
    public void WrongLengths_NameTheRightOne(int extraData, int extraParity)
    {
        foreach (IStepCode code in Codes)
        {
            byte[] data = new byte[code.DataBytes + extraData];
            byte[] parity = new byte[code.ParityBytes + extraParity];
            string limit = $"exactly {(extraData != 0 ? code.DataBytes : code.ParityBytes)} bytes";
            Assert.Contains(limit, Assert.Throws<ArgumentException>(() => code.Encode(data, parity)).Message);
            Assert.Contains(limit, Assert.Throws<ArgumentException>(() => code.Correct(data, parity)).Message);
        }
    }

    [Theory]
    [InlineData(EccAlgorithm.Bch, 8)]
    [InlineData(EccAlgorithm.Hamming, 0)]
    public void AfterTheFirstFlip_NothingIsAllocated(EccAlgorithm algorithm, int protectedBytes)
    {
        var ecc = new HostEcc { Algorithm = algorithm, Strength = 8, ProtectedSpareBytes = protectedBytes };
        var codec = new PageCodec(PageLayout.ForHost(2048, 128, ecc));
        byte[] data = new byte[2048], raw = new byte[2176], free = new byte[protectedBytes];
        int[] flips = new int[4];
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            codec.Encode(data, raw, free);
            (raw[0], raw[512], raw[1024], raw[1536], raw[1537]) = (0x01, 0x07, 0xFF, 0xFF, 0xFF);
            codec.Decode(raw, data, free, flips);
            data.AsSpan().Clear();
            codec.EncodeSteps(1, data.AsSpan(0, 512), raw, free);
            codec.DecodeSteps(1, raw, data.AsSpan(0, 512), free);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
        Assert.Equal(1, flips[0]);
    }

    [Fact]
    public void ManyThreads_CanShareACodeFromItsFirstUse()
    {
        var code = new BchCode(333, 8, 0x3601);
        var oracle = new PlainBch(333, 8, 0x3601, swapBits: false);
        Parallel.For(0, 8, seed =>
        {
            var random = new Random(seed);
            byte[] data = random.Bytes(333);
            byte[] word = [.. data, .. oracle.Encode(data)];
            for (int round = 0; round < 40; round++)
            {
                RoundTrip(code, word, data, new byte[13], random);
            }
        });
    }

    private static void RoundTrip(IStepCode code, byte[] word, Span<byte> data, Span<byte> parity, Random random)
    {
        code.Encode(data, parity);
        foreach (int bit in random.Distinct(code.Strength, 8 * data.Length))
        {
            data[bit / 8] ^= (byte)(1 << (bit % 8));
        }

        Assert.Equal(code.Strength, code.Correct(data, parity).Count());
        Assert.Equal(word, (byte[])[.. data, .. parity]);
    }
}
