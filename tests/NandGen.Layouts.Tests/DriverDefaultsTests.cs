using System.IO.Hashing;
using static NandGen.Layouts.Tests.Dumps;

namespace NandGen.Layouts.Tests;

/// <summary>Holds the families' defaults to the controllers' drivers, and stored definitions to what they have always meant.</summary>
public sealed class DriverDefaultsTests
{
    // The checksums are of the pages that the released `nandgen encode` writes for the first name, in blocks of 256 pages.
    public static TheoryData<string, int, int, uint, string> Released { get; } = new()
    {
        { "mediatek", 2048, 128, 0x6C100052, "slice=32,strength=14,padOnes=false" },
        { "mediatek", 2048, 64, 0x92D95296, "padOnes=false" },
        { "mediatek:step=1024,swaps=2", 2048, 128, 0xBBD9F49B, "strength=32" },
        { "mediatek:step=1024,scrambled=true", 8192, 640, 0x1765384B, "seeds=64" },
        { "imx", 8192, 744, 0xC701E00C, "step=512" },
        { "broadcom:step=1024,strength=40", 8192, 744, 0xBD48C092, "slice=93" },
        { "amlogic:step=1024,strength=30", 8192, 448, 0xC9430A73, "padded=false" },
        { "marvell-armada", 8192, 448, 0x524385F6, "free=32" },
    };

    [Theory]
    [InlineData("qualcomm", "MX30LF2G28AB", 8, 516)]
    [InlineData("broadcom", "MX30LF2G28AB", 8, 512)]
    [InlineData("atmel", "MX30LF2G28AB", 8, 512)]
    [InlineData("linux-bch", "MX30LF2G28AB", 8, 512)]
    [InlineData("marvell-armada", "MX30LF2G28AB", 16, 1024)]
    [InlineData("atmel", "MT29F16G08CBACA", 24, 1024)]
    [InlineData("qualcomm", "MX30LF1G18AC", 4, 516)]
    [InlineData("ti", "MX30LF1G18AC", 8, 512)]
    public void TheDefaultStrength_IsAtLeastTheChips(string name, string chip, int strength, int step)
    {
        ChosenLayout chosen = Resolve(LayoutCatalogue.BuiltIn.Choose(name), chip);

        Assert.Equal((strength, step), (chosen.Layout.Strength, chosen.Layout.StepBytes));
        Assert.Empty(chosen.Warnings);
    }

    [Theory]
    [InlineData("qualcomm:strength=4")]
    [InlineData("ti-hamming")]
    public void ALayoutThatIsTooWeak_IsGiven_WithAWarning(string name) =>
        Assert.Contains("needs 8 in", Assert.Single(Resolve(LayoutCatalogue.BuiltIn.Choose(name), "MX30LF2G28AB").Warnings));

    [Fact]
    public void AUsersFile_MeansTheSameOnEveryChip_AndIsWarnedOfItsWeakness()
    {
        string copy = File.ReadAllText(Repository.PathOf("definitions/layouts/qualcomm.layout.yaml"))
            .Replace("name: qual", "name: my-qual");

        ChosenLayout chosen = Resolve(LayoutCatalogue.BuiltIn.With(copy, "my.yaml").Choose("my-qualcomm"), "MX30LF2G28AB");

        Assert.Equal(4, chosen.Layout.Strength);
        Assert.Contains("needs 8 in", Assert.Single(chosen.Warnings));
    }

    // Linux's figures, from mtk_nand.c, ecc-mtk.c, gpmi-nand.c, brcmnand.c and meson_nand.c.
    [Theory]
    [InlineData("mediatek", 2048, 128, 512, 12, 512 + 28)]
    [InlineData("mediatek:step=1024", 2048, 128, 1024, 32, 1024 + 64)]
    [InlineData("mediatek:step=1024,swaps=2", 2048, 128, 1024, 24, 1024 + 64)]
    [InlineData("imx:polynomial=0x4443", 8192, 744, 1024, 52, 1024 + 91)]
    [InlineData("broadcom:step=1024,strength=40", 8192, 744, 1024, 40, 92)]
    [InlineData("amlogic:step=1024,strength=30", 8192, 448, 1024, 30, 1024 + 2 + 54)]
    [InlineData("amlogic:step=1024,strength=60", 8192, 1024, 1024, 60, 1024 + 2 + 106)]
    public void TheDefaults_AreLinuxs(string name, int page, int spare, int step, int strength, int parityStride)
    {
        PageLayout layout = LayoutCatalogue.BuiltIn.Find(name, page, spare);

        Assert.Equal((step, strength), (layout.StepBytes, layout.Strength));
        Assert.Equal(parityStride, layout.Steps[1].Parity[0].Offset - layout.Steps[0].Parity[0].Offset);
    }

    [Fact]
    public void ADefaultThatCannotBeMade_IsRefused_AndNotReplacedByAnother() => Assert.Contains(
        "polynomial", Assert.Throws<ArgumentException>(() => LayoutCatalogue.BuiltIn.Find("imx", 8192, 744)).Message);

    // The rows of marvell_nfc_layouts in Linux's marvell_nand.c.
    [Theory]
    [InlineData("step=2048", 2048, 1, 2048, 32, 0, 0)]
    [InlineData("step=1024", 2048, 1, 1024, 0, 1024, 32)]
    [InlineData("step=1024,lastFree=64", 2048, 1, 1024, 0, 1024, 64)]
    [InlineData("step=704", 2048, 2, 704, 0, 640, 0)]
    [InlineData("step=512", 2048, 4, 512, 0, 0, 32)]
    [InlineData("step=2048", 4096, 2, 2048, 32, 0, 0)]
    [InlineData("step=1024", 4096, 4, 1024, 0, 0, 64)]
    [InlineData("step=704", 4096, 5, 704, 0, 576, 32)]
    [InlineData("step=512", 4096, 8, 512, 0, 0, 32)]
    [InlineData("step=2048", 8192, 4, 2048, 0, 0, 0)]
    [InlineData("step=1024", 8192, 8, 1024, 0, 0, 160)]
    [InlineData("step=704", 8192, 11, 704, 0, 448, 64)]
    [InlineData("step=512", 8192, 16, 512, 0, 0, 32)]
    public void MarvellsChunks_AreThoseOfLinuxsTable(string settings, int page, int full, int data, int free, int lastData, int lastFree)
    {
        PageLayout layout = LayoutCatalogue.BuiltIn.Find($"marvell-armada:{settings}", page, page / 8);

        List<(int Data, int Free, ByteRange Parity)> expected = [];
        for (int chunk = 0; chunk < full; chunk++)
        {
            expected.Add((data, free, new((chunk * (data + free + 30)) + data + free, 30)));
        }

        if (lastData + lastFree > 0)
        {
            expected.Add((lastData, lastFree, new((full * (data + free + 30)) + lastData + lastFree, 30)));
        }

        Assert.Equal(expected, layout.Steps.Select(step => (Length(step.Data), Length(step.ProtectedSpare), step.Parity.Single())));

        static int Length(IEnumerable<ByteRange> ranges) => ranges.Sum(range => range.Length);
    }

    [SkippableTheory]
    [InlineData("meson-30", "amlogic", 8192, 448)]
    [InlineData("marvell-8bit", "marvell-armada", 4096, 224)]
    public void PagesInALayoutWrittenFromTheDriver_AreFoundUnaided(string file, string family, int page, int spare)
    {
        string yaml = File.ReadAllText(Needs.Shared($"trials/outside-sources/{file}.layout.yaml"));
        byte[] data = Firmware(new Random(1), 32, page);
        byte[] raw = Encode(LayoutCatalogue.BuiltIn.With(yaml, file).Find(file, page, spare), data);

        LayoutDetection found = Detect(raw);

        Assert.Equal(family, found.Family?.Name);
        Assert.Empty(found.Doubts);
        AssertSame(data, Decode(found.Layout!, raw).Data);
    }

    // As nandx has them, with their 15 bits in the opposite order.
    [Theory]
    [InlineData("", 256, 0, 0x576A)]
    [InlineData("", 256, 64, 0x350B)]
    [InlineData("", 256, 127, 0x6DB7)]
    [InlineData("", 256, 128, 0x576A)]
    [InlineData("", 64, 64, 0x576A)]
    [InlineData("", 256, 22, 0x48F4)]
    [InlineData(",nandx=true", 256, 22, 0x484F)]
    public void MediaTeksScrambler_HasASeedForEachOf128Pages(string settings, int pagesPerBlock, int page, int driversSeed)
    {
        PageLayout layout = LayoutCatalogue.BuiltIn.Find($"mediatek:step=1024,scrambled=true{settings}", 8192, 640, pagesPerBlock);

        IReadOnlyList<int> seeds = layout.Scrambler!.Seeds;
        Assert.Equal(Enumerable.Range(0, 15).Sum(bit => ((driversSeed >> bit) & 1) << (14 - bit)), seeds[page % seeds.Count]);
    }

    [Fact]
    public void APhonesTags_AreSevenBytesOfEachSector_AndItsParityEndsInOnes()
    {
        PageLayout layout = LayoutCatalogue.BuiltIn.Find("mediatek:protected=8,swaps=0,reserveEach=true", 2048, 64);
        byte[] tags = [.. Enumerable.Range(1, 28).Select(value => (byte)value)];
        byte[] raw = new byte[2112];

        new PageCodec(layout).Encode(new byte[2048], raw, tags);

        Assert.Equal(28, layout.FreeBytes);
        foreach ((int sector, byte[] bytes) in raw.Chunk(528).Index())
        {
            Assert.Equal([0xFF, .. tags.AsSpan(7 * sector, 7)], bytes[512..520]);
            Assert.Equal((0xF0, 0xFF), (bytes[526] & 0xF0, (int)bytes[527]));
        }
    }

    [Theory]
    [MemberData(nameof(Released))]
    public void AReleasedDefault_IsReachedByAParameter_AndAFileOfItIsWarnedOf(string name, int page, int spare, uint checksum, string more)
    {
        PageLayout named = LayoutCatalogue.BuiltIn.Find(name + (name.Contains(':') ? ',' : ':') + more, page, spare, 256);

        // Detection gives such a file the name that it found as its summary.
        NamedLayout stored =
            LayoutCatalogue.BuiltIn.With(LayoutCatalogue.ToYaml(named.Map! with { Name = name }), "a.yaml").Choose("detected");
        NamedLayout spelt = LayoutCatalogue.BuiltIn.With(LayoutCatalogue.ToYaml(named.Map!), "b.yaml").Choose("detected");
        ChosenLayout chosen = new BoardEcc { Named = stored }.Resolve(null, page, spare, 256);

        Assert.Equal(checksum, Checksum(named));
        Assert.Equal(checksum, Checksum(chosen.Layout));
        Assert.Contains("the controller's driver uses", Assert.Single(chosen.Warnings));
        Assert.Empty(new BoardEcc { Named = spelt }.Resolve(null, page, spare, 256).Warnings);
    }

    [Theory]
    [InlineData("mediatek", 2048, 128, 0x6C100052)]
    [InlineData("imx", 8192, 744, 0xC701E00C)]
    [InlineData("broadcom:step=1024,strength=40", 8192, 744, 0xBD48C092)]
    public void AStoredDefinition_KeepsItsMeaning_AndIsWarnedOf_UntilItChooses(string name, int page, int spare, uint checksum)
    {
        string board = $"format: 1\nname: Board\nextends: FSNS8A001G\ngeometry: {{ page: {page}, spare: {spare} }}\n"
            + $"hostEcc:\n  layout: '{name}'\n";

        Assert.Equal(checksum, Checksum(LayoutOf(board)));
        Assert.Equal(checksum, Checksum(LayoutOf(board + "  preferred: false")));
        Assert.Contains("the controller's driver uses", Assert.Single(WarningsOf(board)));
        Assert.Empty(WarningsOf(board + "  preferred: false"));
    }

    [Fact]
    public void ADefinition_GetsTheChipsStrength_OnlyWhenItAsks()
    {
        const string Board = "format: 1\nname: Board\nextends: MX30LF2G28AB\nhostEcc:\n  layout: qualcomm\n";

        Assert.Equal(4, LayoutOf(Board).Strength);
        Assert.Contains(WarningsOf(Board), warning => warning.Contains("uses qualcomm:strength=8", StringComparison.Ordinal));
        Assert.Equal(8, LayoutOf(Board + "  preferred: true").Strength);
        Assert.Empty(WarningsOf(Board + "  preferred: true"));
    }

    [Theory]
    [InlineData("{ layout: imx, strength: 4 }", EccAlgorithm.Bch, null)]
    [InlineData("{ strength: 12, swapBits: true, mask: false }", EccAlgorithm.Hamming, null)]
    [InlineData("{ strength: 12, swapBits: true, mask: false }", EccAlgorithm.Bch, null)]
    [InlineData("{ layout: imx, strength: 4, parameters: { swap: true } }", null, "qualcomm")]
    public void ABoardsEcc_GivesADriverTheLayoutThatItGivesADump(string own, EccAlgorithm? algorithm, string? name)
    {
        CataloguePart part = NandCatalogue.BuiltIn.With($"format: 1\nname: Board\nextends: MX30LF2G28AB\nhostEcc: {own}", "a.yaml")
            .FindPart("Board");
        var ecc = new BoardEcc { Algorithm = algorithm, Named = name is null ? null : LayoutCatalogue.BuiltIn.Choose(name) };

        Assert.Equal(Checksum(ecc.Resolve(part.Info, 2048, 112, 64).Layout), Checksum(part.With(ecc).Info.Layout));
    }

    [Theory]
    [InlineData("linux-hamming")]
    [InlineData("linux-bch")]
    public void LinuxsPages_InHalfOfALargerSpare_AreFoundUnaided(string family)
    {
        byte[] data = Firmware(new Random(1), 32, 2048);
        byte[] half = Encode(LayoutCatalogue.BuiltIn.Find(family, 2048, 64), data);
        byte[] raw = [.. half.Chunk(2112).SelectMany(page => page.Concat(Enumerable.Repeat(byte.MaxValue, 64)))];

        LayoutDetection found = Detect(raw);

        Assert.Equal((family, 128), (found.Family?.Name, found.SpareBytes));
        AssertSame(data, Decode(found.Layout!, raw).Data);
    }

    private static ChosenLayout Resolve(NamedLayout named, string chip)
    {
        ChipInfo part = NandCatalogue.BuiltIn.Find(chip);
        return new BoardEcc { Named = named }.Resolve(part, part.PageBytes, part.SpareBytes, part.PagesPerBlock);
    }

    private static PageLayout LayoutOf(string board) => NandCatalogue.BuiltIn.With(board, "board.nand.yaml").Find("Board").Layout;

    private static string[] WarningsOf(string board) =>
        [.. NandCatalogue.BuiltIn.With(board, "board.nand.yaml").FindPart("Board").Warnings.Select(warning => warning.Problem.Cause)];

    private static uint Checksum(PageLayout layout)
    {
        byte[] data = new byte[130 * layout.PageBytes];
        for (int i = 0; i < data.Length; i++)
        {
            data[i] = (byte)((7 * i) + (i / 251));
        }

        return Crc32.HashToUInt32(Encode(layout, data));
    }
}
