using static NandGen.Layouts.Tests.Dumps;

namespace NandGen.Layouts.Tests;

/// <summary>The Hamming codes other than Linux's, and the consoles' layouts.</summary>
public sealed class HammingFamilyTests
{
    public static TheoryData<string, int, int> Families { get; } = new()
    {
        { "broadcom-hamming", 2048, 64 },
        { "broadcom-hamming:bigEndian=true", 2048, 64 },
        { "playstation2", 512, 16 },
        { "stm32-fmc", 2048, 64 },
        { "stm32-fmc:busWidth=16", 2048, 64 },
        { "ti-hamming", 2048, 64 },
        { "ti-hamming:busWidth=16", 2048, 64 },
        { "wii", 2048, 64 },
        { "winbond-w25n01gv", 2048, 64 },
    };

    [Theory]
    [MemberData(nameof(Families))]
    public void TheParity_IsWhatItsSourceDescribes(string name, int pageBytes, int spareBytes)
    {
        PageLayout layout = LayoutCatalogue.BuiltIn.Find(name, pageBytes, spareBytes);
        for (int seed = 0; seed < 8; seed++)
        {
            byte[] data = new byte[pageBytes];
            new Random(seed).NextBytes(data);
            byte[] spare = Encode(layout, data)[pageBytes..];
            foreach ((int sector, byte[] bytes) in data.Chunk(layout.StepBytes).Index())
            {
                (int offset, byte[] parity) = PlainParity(name, sector, bytes);
                Assert.Equal(parity, spare[offset..(offset + parity.Length)]);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void EverySingleFlip_IsCorrected_AndTwoAreNeverTakenForOne(string name, int pageBytes, int spareBytes)
    {
        PageLayout layout = LayoutCatalogue.BuiltIn.Find(name, pageBytes, spareBytes);
        var codec = new PageCodec(layout);
        var random = new Random(1);
        byte[] data = new byte[pageBytes];
        random.NextBytes(data);
        byte[] written = Encode(layout, data);
        byte[] raw = [.. written];
        EccStep step = layout.Steps[1];
        int[] bits = [.. step.Data.Concat(step.Parity).SelectMany(range => Enumerable.Range(8 * range.Offset, 8 * range.Length))];
        for (int index = 0; index < bits.Length; index++)
        {
            Flip(raw, bits[index]);
            Assert.Equal(1, codec.CorrectSector(0, 1, raw).BitFlips);
            AssertSame(written, raw);

            // Every other second flip lies in the parity.
            int other = index % 2 == 0 ? bits[random.Next(bits.Length)] : bits[^random.Next(1, 25)];
            Flip(raw, bits[index], other);
            Assert.Equal(other != bits[index], codec.CorrectSector(0, 1, raw).IsUncorrectable);
            Flip(raw, bits[index], other);
            AssertSame(written, raw);
        }
    }

    [SkippableTheory]
    [InlineData("ps2.raw", "playstation2", 512, 16, 16)]
    [InlineData("wii.raw", "wii", 2048, 64, 8)]
    [InlineData("w25n01gv.raw", "winbond-w25n01gv", 2048, 64, 8)]
    [InlineData("console-528.raw", "xbox360", 512, 16, 0)]
    public void PagesMadeElsewhere_AreFoundUnaided_AndEncodeToTheSameParity(string file, string name, int page, int spare, int flips)
    {
        byte[] raw = File.ReadAllBytes(Needs.Shared($"trials/public-reports/{file}"));
        byte[] data = File.ReadAllBytes(Needs.Shared("trials/public-reports/data.bin"));

        LayoutDetection found = Detect(raw);

        Assert.Equal((name, page, spare), (found.Family?.Name, found.PageBytes, found.SpareBytes));
        Assert.Empty(found.Doubts);
        PageLayout layout =
            LayoutCatalogue.BuiltIn.With(LayoutCatalogue.ToYaml(found.Layout!.Map!), "a.yaml").Find("detected", page, spare);
        var codec = new PageCodec(layout);
        int[] parity = [.. layout.Steps.SelectMany(step => step.Parity).SelectMany(range => Enumerable.Range(range.Offset, range.Length))];
        int[] stepFlips = new int[layout.Steps.Count];
        foreach ((int number, byte[] read) in raw.Chunk(page + spare).Index())
        {
            byte[] decoded = new byte[page], free = new byte[layout.FreeBytes], encoded = new byte[read.Length];
            codec.Decode([.. read], decoded, free, stepFlips);
            codec.Encode(decoded, encoded, free);
            flips -= stepFlips.Sum();
            AssertSame(data.AsSpan(number * page % data.Length, page), decoded);
            Assert.Equal(parity.Select(column => read[column]), parity.Select(column => encoded[column]));
        }

        Assert.Equal(0, flips);
    }

    [Fact]
    public void TheXboxsParity_IsThatOfItsShiftRegister_AndCoversTheBlocksType()
    {
        var codec = new PageCodec(LayoutCatalogue.BuiltIn.Find("xbox360", 512, 16));
        byte[] data = new byte[512], raw = new byte[528];
        new Random(2).NextBytes(data);

        codec.Encode(data, raw, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 0x2A]);

        uint register = 0;
        for (int bit = 0; bit < 4198; bit++)
        {
            register ^= (uint)(~raw[bit / 8] >> (bit % 8)) & 1;
            register = (register % 2 == 1 ? register ^ 0x6954559 : register) >> 1;
        }

        AssertSame([.. data, 1, 2, 3, 4, 5, 0xFF, 6, 7, 8, 9, 10, 11, .. BitConverter.GetBytes((~register << 6) | 0x2A)], raw);
    }

    [Fact]
    public void AChipWhoseOwnCodeIsKnown_NamesItsLayout_AndKeepsItsOnDieEcc()
    {
        ChipInfo part = NandCatalogue.BuiltIn.Find("W25N01GV");

        Assert.Equal("winbond-w25n01gv", part.Ecc.OnDieLayout);
        Assert.False(part.Layout.HasHostCode);
        ChosenLayout chosen = new BoardEcc { Named = LayoutCatalogue.BuiltIn.Choose(part.Ecc.OnDieLayout!) }.Resolve(part, 2048, 64, 64);
        Assert.Contains("parity of the free bytes", Assert.Single(chosen.Warnings));
    }

    [Theory]
    [InlineData("o9 o8 o7", "o9 o8", "eight words")]
    [InlineData("o9", "x9", "not 'x9'")]
    [InlineData("o9", "~", "not '~'")]
    [InlineData("o9", "o8", "once each")]
    [InlineData("o9", "o99999", "once each")]
    [InlineData("bytes: 128", "bytes: 100", "128, 256 or 512")]
    [InlineData("hamming,", "hamming, reversed: true,", "not reversed")]
    public void APatternThatCannotCorrect_IsRefused(string from, string to, string cause)
    {
        const string Mine = """
            format: 1
            name: mine
            code: { algorithm: hamming, parityPattern: [{ bits: 0 1 p ~p o9 o8 o7 o6 o5 o4 o3 o2 o1 o0 e9 e8 e7 e6 e5 e4 e3 e2 e1 e0 }] }
            sectors: 1
            eachSector: [{ kind: data, bytes: 128 }, { kind: parity, bytes: 3 }]
            """;
        Assert.Equal(0x50, Encode(Load(Mine), new byte[128])[128]);
        Assert.Contains(cause, Assert.Throws<NandDefinitionException>(() => Load(Mine.Replace(from, to))).Message);

        static PageLayout Load(string yaml) => LayoutCatalogue.BuiltIn.With(yaml, "mine.yaml").Find("mine", 512, 16);
    }

    private static void Flip(byte[] raw, params int[] bits) => Array.ForEach(bits, bit => raw[bit / 8] ^= (byte)(1 << (bit % 8)));

    // Odd is the XOR of the addresses of all one bits, and even the XOR of their complements.
    private static (int Offset, byte[] Parity) PlainParity(string name, int sector, byte[] data)
    {
        if (name.EndsWith("bigEndian=true", StringComparison.Ordinal))
        {
            data = [.. data.Chunk(4).SelectMany(word => Enumerable.Reverse(word))];
        }

        int[] ones = [.. Enumerable.Range(0, 8 * data.Length).Where(bit => ((data[bit / 8] >> (bit % 8)) & 1) == 1)];
        int odd = ones.Aggregate(0, (sum, address) => sum ^ address);
        int even = ones.Aggregate(0, (sum, address) => sum ^ (~address & ((8 * data.Length) - 1)));
        int pairs = Enumerable.Range(0, 12).Sum(bit => (((odd >> bit) & 1) << ((2 * bit) + 1)) | (((even >> bit) & 1) << (2 * bit)));
        int gpmc = (even & 0xFF) | ((odd & 0xFF) << 8) | ((even >> 8) << 16) | ((odd >> 8) << 20);
        return name switch
        {
            "stm32-fmc" => (2 + (3 * sector), Bytes(pairs, 3)),
            "stm32-fmc:busWidth=16" => (2 + (4 * sector), Bytes(pairs, 3)),
            "ti-hamming" => (1 + (3 * sector), Bytes(gpmc, 3)),
            "ti-hamming:busWidth=16" => (2 + (3 * sector), Bytes(gpmc, 3)),
            "wii" => (48 + (4 * sector), Bytes(even | (odd << 16), 4)),
            "playstation2" => (3 * sector, Bytes(0x7F7F77 ^ ((even & 7) | ((odd & 7) << 4) | ((even >> 3) << 8) | ((odd >> 3) << 16)), 3)),
            "winbond-w25n01gv" => (8 + (16 * (sector / 2)) + (3 * (sector % 2)), Bytes(even | ((ones.Length % 2) << 11) | (odd << 12), 3)),
            _ => (6 + (16 * sector), Bytes(pairs, 3)),
        };

        static byte[] Bytes(int word, int count) => BitConverter.GetBytes(word)[..count];
    }
}
