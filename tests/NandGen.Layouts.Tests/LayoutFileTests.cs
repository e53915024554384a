using static NandGen.Layouts.Tests.Dumps;

namespace NandGen.Layouts.Tests;

public sealed class LayoutFileTests
{
    private const string Mine = """
        format: 1
        name: mine
        parameters:
          strength: [8, 2 to 6 every 2]
        let:
          parity: (13 * strength + 7) / 8
        require:
          the spare is large: spare >= 64
        code: { strength: strength, polynomial: 0x201B, inverted: true }
        sectors: page / 512
        eachSector:
          - { kind: data, at: 512 * i, bytes: 512 }
          - { kind: parity, at: page + spare - (page / 512 - i) * parity, bytes: parity }

        """;

    [Theory]
    [InlineData("", "")]
    [InlineData("\n", "\r\n")]
    [InlineData("format", "\uFEFFformat")]
    [InlineData("0x201B", "201Bh")]
    [InlineData("true", "TRUE")]
    [InlineData("inverted", "masked")]
    [InlineData("kind: data", "kind: Data")]
    [InlineData("at: 512 * i", "atBit: 0x1000 * I")]
    [InlineData("(13 * strength + 7) / 8", "largest(max(1, 14), 12, 13, 15) if not strength < 8 and (1 or 1 / 0) else -1")]
    public void AUsersFile_InAnySpelling_GivesLinuxsPages(string from, string to)
    {
        byte[] data = Firmware(new Random(1), 8, 2048);

        PageLayout layout =
            LayoutCatalogue.BuiltIn.With(from.Length == 0 ? Mine : Mine.Replace(from, to), "mine.yaml").Find("MINE", 2048, 64);

        AssertSame(Encode(PageLayout.ForHost(2048, 64, new HostEcc { Strength = 8 }), data), Encode(layout, data));
    }

    [Theory]
    [InlineData("format: 1", "format: 2", 1, "Update NandGen")]
    [InlineData("format: 1\n", "", 1, "'format' is missing")]
    [InlineData("sectors:", "sector:", 10, "Did you mean 'sectors'")]
    [InlineData("13 * strength", "13 * strenght", 6, "Did you mean 'strength'")]
    [InlineData("+ 7)", "+ 7", 6, "needs ')' at its end")]
    [InlineData("  parity:", "  page:", 6, "no other meaning")]
    [InlineData("2 to 6 every 2", "2 to 9999", 4, "at most 256 values")]
    [InlineData("kind: data", "kind: date", 12, "must be one of")]
    [InlineData(", bytes: 512", "", 12, "length")]
    [InlineData("bytes: 512", "bytes: 512, bits: 4096", 12, "cannot stand beside")]
    [InlineData("inverted: true", "inverted: true, masked: false", 9, "another spelling")]
    [InlineData("sectors:", "preferred: { step: 1 }\nsectors:", 10, "no parameter")]
    [InlineData("0x201B", "0x201A", 9, "must be primitive")]
    [InlineData("spare >= 64", "spare >= 128", 8, "it requires that the spare is large")]
    [InlineData("page / 512\n", "page / 0\n", 10, "divides by zero")]
    [InlineData("page / 512\n", "page * page * page\n", 10, "overflows")]
    [InlineData("page / 512\n", "page\n", 10, "at most 256 sectors")]
    [InlineData("at: 512 * i", "at: 500 * i", 12, "cannot hold both")]
    [InlineData("page + spare -", "page + spare + 99 -", 13, "the raw page has 2112 bytes")]
    [InlineData("bytes: parity", "bytes: 1", 11, "bits of parity")]
    public void AFault_IsReportedOnItsLine(string from, string to, int line, string cause)
    {
        NandDefinitionException failure = Assert.Throws<NandDefinitionException>(
            () => LayoutCatalogue.BuiltIn.With(Mine.Replace(from, to), "mine.yaml").Find("mine", 2048, 64));

        Assert.Equal(("mine.yaml", line), (failure.Problems[0].File, failure.Problems[0].Line));
        Assert.Contains(cause, failure.Problems[0].Cause);
    }

    [Theory]
    [InlineData("0x201B", "0x201A", "must be primitive")]
    [InlineData("bytes: parity", "bytes: 1", "bits of parity")]
    [InlineData("at: 512 * i", "at: 500 * i", "cannot hold both")]
    [InlineData("spare >= 64", "spare < 0", "it requires that")]
    public void ACheck_RefusesALayoutThatWorksOnNoPage(string from, string to, string cause)
    {
        NamedLayout layout = LayoutCatalogue.BuiltIn.With(Mine.Replace(from, to), "mine.yaml").Choose("mine");

        Assert.Contains(cause, Assert.Throws<NandDefinitionException>(layout.Check).Message);
    }

    [Theory]
    [InlineData("spare >= 64", "spare >= 128", null)]
    [InlineData("sectors: page / 512", "sectors: 3", "only 1536 of 2048 bytes")]
    [InlineData("[8, 2 to 6 every 2]", "any", "not tried")]
    public void ACheck_SaysWhatALayoutLeavesOut_AndWhatItCouldNotTry(string from, string to, string? warning)
    {
        IReadOnlyList<string> warnings = LayoutCatalogue.BuiltIn.With(Mine.Replace(from, to), "mine.yaml").Choose("mine").Check().Warnings;

        Assert.Equal(warning is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, sentence => Assert.Contains(warning!, sentence));
    }

    [Theory]
    [InlineData(2048, 64, "linux-bch:strength=8", EccAlgorithm.Bch, 8, 512)]
    [InlineData(4096, 224, "linux-bch:step=1024,strength=24", EccAlgorithm.Bch, 24, 1024)]
    [InlineData(2048, 128, "linux-hamming", EccAlgorithm.Hamming, 1, 256)]
    public void HostEccOptions_AreLoweredToTheFieldsOfLinuxsFamily(int page, int spare, string name, EccAlgorithm code, int flips, int step)
    {
        PageLayout named = LayoutCatalogue.BuiltIn.Find(name, page, spare);

        var lowered = PageLayout.ForHost(page, spare, new HostEcc { Algorithm = code, Strength = flips, StepBytes = step });

        Assert.Equal(named.Fields, lowered.Fields);
        Assert.Equal(named.Marker, lowered.Marker);
        Assert.Equal(named.Code with { ParityXor = lowered.Code.ParityXor }, lowered.Code);
    }

    [Theory]
    [InlineData("imz", "Did you mean 'imx'")]
    [InlineData("imx:strenght=8", "no parameter 'strenght'")]
    [InlineData("imx:strength", "is no setting")]
    [InlineData("imx:strength=8,strength=4", "given twice")]
    [InlineData("imx:strength=7", "must be one of 2, 4, 6")]
    [InlineData("imx:strength=40", "the metadata and the parity fit the spare")]
    [InlineData("imx:step=1024", "not established")]
    [InlineData("rockchip", "'polynomial' has no default")]
    [InlineData("smartmedia", "for pages of 512 bytes")]
    public void AWrongName_SaysWhy(string name, string cause) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => LayoutCatalogue.BuiltIn.Find(name, 2048, 128)).Message);

    [Fact]
    public void SectorsOfAnyBitLength_WithAnyMask_CorrectAFlipInEveryBitNearTheirEnds()
    {
        for (int seed = 0; seed < 48; seed++)
        {
            var random = new Random(seed);
            var code = new SectorCode(EccAlgorithm.Bch, random.Next(1, 7))
            {
                Polynomial = 0x201B,
                BitOrder = (BitOrder)random.Next(2),
                IsInverted = random.Next(2) == 0,
            };
            code = code with { Mask = [.. Enumerable.Range(0, seed % 3 == 0 ? 0 : code.ParityBytes).Select(_ => (byte)random.Next(256))] };
            (int start, int extra) = (random.Next(9), 1 + (seed % 11));
            PageField[] fields =
            [
                new(FieldKind.Data, 0, start, 4096),
                new(FieldKind.Reserved, 0, start + 4096, extra) { Fill = 0x5A },
                new(FieldKind.Parity, 0, start + 4096 + extra, code.ParityBits),
            ];
            var codec =
                new PageCodec(PageLayout.ForMap(new() { Name = "odd", PageBytes = 512, SpareBytes = 16, Code = code, Fields = fields }));
            (byte[] data, byte[] raw) = (new byte[512], new byte[528]);
            random.NextBytes(data);
            codec.Encode(data, raw);
            foreach (int bit in Enumerable.Range(start, 9).Concat(Enumerable.Range(start + 4090, 6 + extra + code.ParityBits)))
            {
                byte[] worn = [.. raw];
                worn[bit / 8] ^= (byte)(1 << (code.BitOrder == BitOrder.LowestFirst ? bit % 8 : 7 - (bit % 8)));
                Assert.Equal(1, codec.Decode(worn, new byte[512]).BitFlips);
                AssertSame(raw, worn, $"Seed {seed}, bit {bit}:");
            }
        }
    }

    [Fact]
    public void EveryBuiltInFamily_SaysWhoUsesIt_AndHowFarItIsConfirmed_AndIsInTheManual()
    {
        string manual = File.ReadAllText(Repository.PathOf("docs/layouts.md"));
        Assert.All(LayoutCatalogue.BuiltIn.Families, family =>
        {
            Assert.True(family.Summary.Length > 0 && family.Source.Length > 0);
            string row = Assert.Single(manual.Split('\n'), line => line.StartsWith($"| `{family.Name}` |", StringComparison.Ordinal));
            Assert.All(family.Parameters, parameter => Assert.Contains($"`{parameter}`", row));
        });
    }

    [Fact]
    public void AMutatedFile_IsRefusedOrWorks()
    {
        string[] files = [.. Directory.GetFiles(Repository.PathOf("definitions/layouts")).Order(StringComparer.Ordinal)];
        string[] words =
            ["0", "-1", "7", "99999999999", "2147483647", "page", "i", "[", "}", "null", "if", "*", "", "any", "data", "[1]", "{ a: 1 }"];
        int worked = 0;
        for (int seed = 0; seed < 100 * Runs(3); seed++)
        {
            var random = new Random(seed);
            string text = File.ReadAllText(files[seed % files.Length]);
            System.Text.RegularExpressions.Match[] tokens =
                [.. System.Text.RegularExpressions.Regex.Matches(text, @"\w+")
                    .Where(token => token.Index > text.IndexOf("\npara", StringComparison.Ordinal))];
            System.Text.RegularExpressions.Match token = tokens[random.Next(Math.Min(tokens.Length, 250))];
            PageLayout layout;
            try
            {
                LayoutCatalogue catalogue = LayoutCatalogue.BuiltIn.With(
                    text.Remove(token.Index, token.Length).Insert(token.Index, words[random.Next(words.Length)]), "a.yaml");
                layout = catalogue.Find(catalogue.Families[0].Name, 2048, 64);
            }
            catch (Exception failure) when (failure is NandDefinitionException or ArgumentException { ParamName: "name" })
            {
                continue;
            }

            byte[] data = Firmware(random, 2, layout.PageBytes);
            AssertSame(data, Decode(layout, Encode(layout, data)).Data, $"Seed {seed}:");
            worked++;
        }

        Assert.True(worked > 10);
    }
}
