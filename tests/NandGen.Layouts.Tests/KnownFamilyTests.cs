using static NandGen.Layouts.Tests.Dumps;

namespace NandGen.Layouts.Tests;

public sealed class KnownFamilyTests
{
    // Geometries and strengths other than those of the reference sets, wherever the family has others.
    public static TheoryData<string, int, int> Boards { get; } = new()
    {
        { "allwinner:strength=40,scrambled=true,seeds=128", 8192, 640 },
        { "allwinner:strength=16,step=512,scrambled=true,seeds=64", 2048, 128 },
        { "allwinner-boot0:strength=40,count=4", 8192, 448 },
        { "amlogic:step=1024,strength=24", 4096, 224 },
        { "amlogic:step=1024,strength=30", 8192, 448 },
        { "amlogic:step=1024,strength=30,padded=false", 8192, 448 },
        { "atmel:step=1024,strength=12,masked=true", 2048, 128 },
        { "broadcom:slice=27,strength=12", 4096, 224 },
        { "broadcom:fieldBits=13,strength=6", 2048, 128 },
        { "broadcom:step=1024,strength=40", 8192, 744 },
        { "broadcom:step=1024,strength=40,slice=93", 8192, 744 },
        { "broadcom-hamming", 2048, 64 },
        { "broadcom-hamming:bigEndian=true", 512, 16 },
        { "imx:step=512", 8192, 744 },
        { "imx:strength=18", 2048, 128 },
        { "imx:strength=6,swap=false", 4096, 128 },
        { "imx-fcb:strength=40", 4096, 224 },
        { "linux-bch:step=1024,strength=24", 4096, 256 },
        { "linux-bch:strength=4,offset=36", 2048, 128 },
        { "linux-hamming:offset=40", 2048, 128 },
        { "linux-hamming:step=512", 4096, 128 },
        { "linux-small-page", 512, 16 },
        { "marvell-armada", 4096, 128 },
        { "marvell-armada", 8192, 448 },
        { "marvell-armada:free=32", 8192, 448 },
        { "marvell-armada:step=1024", 4096, 224 },
        { "marvell-armada:step=704", 2048, 128 },
        { "marvell-kirkwood", 4096, 224 },
        { "mediatek:strength=12", 4096, 224 },
        { "mediatek:strength=4,swaps=1", 4096, 128 },
        { "mediatek:strength=10,protected=8,swaps=0", 2048, 112 },
        { "mediatek:step=1024,strength=24,protected=8,swaps=0,scrambled=true", 2048, 128 },
        { "mediatek:slice=32,strength=14,padOnes=false", 2048, 128 },
        { "mediatek:step=1024,scrambled=true,seeds=128", 8192, 640 },
        { "playstation2", 512, 16 },
        { "qualcomm:strength=8", 2048, 128 },
        { "qualcomm:strength=4,busWidth=16", 4096, 128 },
        { "qualcomm-rs:step=512", 4096, 224 },
        { "rockchip-idb", 4096, 224 },
        { "smartmedia", 512, 16 },
        { "stm32-fmc:busWidth=16", 4096, 224 },
        { "ti:strength=4,inverted=true", 2048, 64 },
        { "ti:strength=16", 2048, 128 },
        { "ti-hamming", 2048, 64 },
        { "wii", 2048, 64 },
        { "winbond-w25n01gv", 2048, 64 },
        { "xbox360", 512, 16 },
    };

    public static IEnumerable<object[]> SomeBoards => Some(Boards.Skip(Runs(0) > 0 ? 0 : 1), every: 6);

    [Fact]
    public void EveryFamilyThatNeedsNoPolynomial_HasABoard() => Assert.Equal(
        ["rockchip"], LayoutCatalogue.BuiltIn.Families.Select(family => family.Name)
            .Except(Boards.Select(row => ((string)row[0]).Split(':')[0])));

    [Theory]
    [MemberData(nameof(SomeBoards))]
    public void ADumpWithFlips_DecodesWithNothingGiven(string name, int pageBytes, int spareBytes)
    {
        PageLayout layout = LayoutCatalogue.BuiltIn.Find(name, pageBytes, spareBytes);
        for (int seed = 0; seed < Runs(1); seed++)
        {
            var random = new Random(seed);
            byte[] data = Firmware(random, 256, layout.PageBytes);

            // Every other run is as worn as the code can bear, which for most is one bit in a thousand.
            bool isStrong = layout.Strength * 512 >= 4 * layout.StepBytes;
            double rate = (seed + name.Length) % 2 == 0 && isStrong ? 1e-3 : 2e-5;
            byte[] raw = Encode(layout, data, seed % 4 > 1 ? random : null).Worn(random, rate);

            LayoutDetection found = Detect(raw);

            string what = $"Seed {seed}, {found.Layout?.Map}: {string.Join(' ', [.. found.Evidence, .. found.Doubts])}";
            Assert.True(found.Family?.Name == name.Split(':')[0] && found is { Doubts: [], OtherLayouts: [] }, what);
            Assert.True(found.PageBytes == pageBytes && found.SpareBytes == spareBytes, what);
            AssertSame(Decode(layout, raw).Data, Decode(found.Layout!, raw).Data, what);
        }
    }

    [Theory]
    [MemberData(nameof(Boards))]
    public void AFullLoadOfFlips_IsCorrected_InWrittenAndErasedPages_WithNoAllocation(string name, int pageBytes, int spareBytes)
    {
        PageLayout layout = LayoutCatalogue.BuiltIn.Find(name, pageBytes, spareBytes);
        var (codec, random) = (new PageCodec(layout), new Random(1));
        (byte[] data, byte[] free, byte[] raw) = (new byte[layout.PageBytes], new byte[layout.FreeBytes], new byte[layout.RawPageBytes]);
        (byte[] dataBack, byte[] freeBack) = (new byte[data.Length], new byte[free.Length]);
        random.NextBytes(data);
        random.NextBytes(free);
        foreach (bool isErased in new[] { false, true })
        {
            codec.Encode(77, data, raw, free);
            if (isErased)
            {
                Array.ForEach([data, free, raw], bytes => Array.Fill(bytes, byte.MaxValue));
            }

            foreach (EccStep step in layout.Steps.Where(step => step.Data.Count > 0))
            {
                int[] columns = [.. step.Data.SelectMany(range => Enumerable.Range(range.Offset + 1, range.Length - 2))];
                random.Shuffle(columns);
                Array.ForEach(columns[..layout.Strength], column => raw[column] ^= (byte)(1 << random.Next(8)));
            }

            EccResult result = codec.Decode(77, [.. raw], dataBack, freeBack);
            long allocated = GC.GetAllocatedBytesForCurrentThread();
            codec.Decode(77, raw, dataBack, freeBack);
            codec.Encode(77, data, raw, free);

            Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());
            Assert.Equal((false, layout.Strength, isErased), (result.IsUncorrectable, result.BitFlips, result.IsErased));

            // A last free byte may share its highest bits with the parity.
            int freeBits = layout.Fields.Where(field => field.Kind is FieldKind.Free or FieldKind.UnprotectedFree).Sum(it => it.Length);
            if (freeBits % 8 != 0)
            {
                int shared = 0xFF << (freeBits % 8);
                freeBack[^1] = (byte)((freeBack[^1] & ~shared) | (free[^1] & shared));
            }

            AssertSame([.. data, .. free], [.. dataBack, .. freeBack]);
        }
    }
}
