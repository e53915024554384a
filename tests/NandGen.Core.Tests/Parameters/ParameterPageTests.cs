using static NandGen.Core.Tests.Parameters.Pages;

namespace NandGen.Core.Tests.Parameters;

public class ParameterPageTests
{
    [Theory]
    [InlineData(ParameterPageFormat.Onfi, "2.0", 8, 512)]
    [InlineData(ParameterPageFormat.Jedec, "1.0", 24, 1024)]
    public void Fields_AreReadFromEachStandardsOffsets(ParameterPageFormat format, string revision, int strength, int step)
    {
        byte[] bytes = format == ParameterPageFormat.Onfi ? Onfi() : Jedec();

        ParameterPage page = ParameterPage.Parse(Repeat(bytes, 3));

        Assert.Equal(bytes, page.Bytes.ToArray());
        Assert.Equal(
            (format, revision, 0, BitConverter.ToUInt16(bytes.AsSpan(^2))), (page.Format, $"{page.Revision}", page.CopyIndex, page.Crc));
        Assert.Equal("ACME ACME64G08: 4096+224 bytes a page, 128 pages a block, 8192 blocks", page.ToString());
        Assert.Equal((0x2C, 4096, 2, 4L << 30), (page.ManufacturerId, page.BlocksPerLun, page.Luns, page.CapacityBytes));
        Assert.Equal(
            (8, 2, 3, 1, 2, 4), (page.BusWidth, page.ColumnCycles, page.RowCycles, page.BitsPerCell, page.Planes, page.ProgramsPerPage));
        Assert.Equal((80, 60_000L, 1), (page.MaxBadBlocksPerLun, page.Endurance, page.GuaranteedGoodBlocks));
        Assert.Equal((strength, step, 0x1F, 7), (page.EccStrength, page.EccStepBytes, page.TimingModes, page.VendorRevision));
        Assert.Equal(
            (560, 7000, 35, 200),
            (page.MaxProgramMicroseconds, page.MaxEraseMicroseconds, page.MaxReadMicroseconds, page.MinColumnChangeNanoseconds));
        Assert.Equal((ParameterPageFeatures.MultiPlaneProgramAndErase, 0), (page.Features, page.BytesWithExtendedPage));
        Assert.Equal("CacheProgram, CacheRead, ReadStatusEnhanced, CopyBack, UniqueId", page.OptionalCommands.ToString());
        Assert.Empty(page.Warnings);
    }

    [Theory]
    [InlineData("0200", "1.0")]
    [InlineData("3E00", "2.3")]
    [InlineData("FE01", "3.2")]
    [InlineData("FE03", "4.0")]
    [InlineData("FE0F", "4.2")]
    [InlineData("0000", null)]
    public void Revision_IsTheNewestBit_AndNoneIsOnlyAWarning(string bits, string? expected)
    {
        ParameterPage page = ParameterPage.Parse(Onfi((4, bits)));
        Assert.Equal((expected, expected is null ? 1 : 0), (page.Revision?.ToString(), page.Warnings.Count));
    }

    [Fact]
    public void SpiPage_MayBeSignedNand() => Assert.Equal(4096, ParameterPage.Parse(Onfi((0, "4E414E44"), (101, "00"))).PageBytes);

    [Fact]
    public void BlockCount_IsNotRounded() =>
        Assert.Equal(2L * 2192 * 128 * 4096, ParameterPage.Parse(Onfi((96, "90080000"))).CapacityBytes);

    [Fact]
    public void Names_HoldOnlyPrintableText() =>
        Assert.Equal("A?[2J?4G08", ParameterPage.Parse(Onfi((44, "411B5B324AFF34473038 0000"))).Model);

    // https://github.com/u-boot/u-boot/commit/cad6ffa34d25
    [Theory]
    [InlineData(256)]
    [InlineData(512)]
    public void DamagedCopies_FallBackToTheNext_ThenToTheMajority_ThenAreRefused(int length)
    {
        byte[] sound = length == 256 ? Onfi() : Jedec();
        byte[] copies = Repeat(sound, 3);

        AssertRecovered(1, copies.Flip((81, 4)));
        AssertRecovered(2, copies.Flip((0, 0), (length + 81, 4)));
        AssertRecovered(null, copies.Flip((0, 1), (length + 81, 4), ((3 * length) - 1, 7)));
        Assert.Contains("majority fail too", Refusal(copies.Flip((81, 4), (length + 81, 4), ((2 * length) + 81, 4))));

        void AssertRecovered(int? copyIndex, byte[] damaged)
        {
            ParameterPage page = ParameterPage.Parse(damaged);
            Assert.Equal(sound, page.Bytes.ToArray());
            Assert.Equal(copyIndex, page.CopyIndex);
            Assert.Contains("damaged", Assert.Single(page.Warnings));
        }
    }

    [Fact]
    public void Majority_TakesInEveryCopy_ButNotWhatFollowsThem()
    {
        byte[] copies = Repeat(Onfi(), 5).Flip((81, 4), (256 + 81, 4), (512 + 9, 0), (768 + 10, 0), (1024 + 11, 0));
        Assert.Equal(Onfi(), ParameterPage.Parse([.. copies, .. Enumerable.Repeat((byte)0xFF, 4096)]).Bytes.ToArray());
    }

    [Theory]
    [InlineData(5)]
    [InlineData(1)]
    public void ExtendedPage_GivesTheEccNeed_HoweverManyCopiesWereKept(int copies)
    {
        byte[] main = Repeat(Onfi(WithExtendedPage), copies);

        ParameterPage page = ParameterPage.Parse([.. main, .. Extended().Flip((48, 0)), .. Extended()]);

        Assert.Equal((40, 1024, (5 * 256) + 64), (page.EccStrength, page.EccStepBytes, page.BytesWithExtendedPage));
        Assert.Equal(Extended(), page.ExtendedBytes.ToArray());
    }

    [Fact]
    public void ExtendedPageThatIsMissingOrDamaged_LeavesTheEccNeedUnknown()
    {
        foreach (byte[] rest in new[] { [], Extended()[..40], Extended().Flip((48, 0)) })
        {
            ParameterPage page = ParameterPage.Parse([.. Repeat(Onfi(WithExtendedPage), 5), .. rest]);
            Assert.Equal((0, 0), (page.EccStrength, page.EccStepBytes));
            Assert.Contains("ECC need is unknown", Assert.Single(page.Warnings));
        }
    }

    [Fact]
    public void Refusal_NamesItsCause()
    {
        Assert.Contains("no bytes", Refusal([]));
        Assert.Contains("Every byte is 00h", Refusal(new byte[768]));
        Assert.Contains("254 of its 256 bytes", Refusal(Onfi()[..254]));
        Assert.Contains("256 of its 512 bytes", Refusal(Jedec()[..256]));
        Assert.Contains("begins with 55 42 49 23", Refusal(Onfi((0, "55424923"))));
        Assert.Contains(
            $"its bytes give {BitConverter.ToUInt16(Onfi(), 254):X4}h. There is no other copy.", Refusal(Onfi().Flip((255, 0))));
        Assert.Contains("4294967295 blocks a LUN", Refusal(Onfi((96, "FFFFFFFF"))));
        Assert.Contains("no chip has its geometry", Refusal(Onfi((80, "FFFFFF7F"), (92, "FFFFFF7F FFFFFF7F"))));
    }

    /// <summary>Set NANDGEN_FUZZ_RUNS for a longer run.</summary>
    [Fact]
    public void MutatedPages_GiveASoundPageOrACause()
    {
        int runs = int.TryParse(Environment.GetEnvironmentVariable("NANDGEN_FUZZ_RUNS"), out int wanted) ? wanted : 2_000;
        byte[][] seeds = [Repeat(Onfi(), 3), Repeat(Jedec(), 3), [.. Repeat(Onfi(WithExtendedPage), 5), .. Repeat(Extended(), 3)]];
        var random = new Random(6);
        int accepted = 0;
        for (int run = 0; run < runs; run++)
        {
            byte[] bytes = Mutate(seeds[run % seeds.Length], random);
            if (!ParameterPage.TryParse(bytes, out ParameterPage? page))
            {
                Assert.EndsWith(".", Refusal(bytes));
                continue;
            }

            accepted++;
            Assert.Equal(Seal(page.Bytes.ToArray()), page.Bytes.ToArray());
            Assert.All(
                typeof(ParameterPage).GetProperties().Where(property => !property.PropertyType.IsByRefLike),
                property => Assert.False(property.GetValue(page) is < 0 or < 0L, property.Name));
        }

        Assert.InRange(accepted, runs / 4, runs - (runs / 20));
    }

    private static byte[] Mutate(byte[] seed, Random random)
    {
        byte[] bytes = [.. seed];
        int length = seed[0] == 'J' ? 512 : 256;
        bool reseals = random.Next(2) == 0;
        for (int count = random.Next(1, 40); count > 0; count--)
        {
            bytes[random.Next(reseals ? length : bytes.Length)] = random.GetItems<byte>([0x00, 0xFF, 0x80, (byte)random.Next(256)], 1)[0];
        }

        // Without a good CRC, wild values would never get as far as the fields.
        if (reseals)
        {
            Seal(bytes[..length]).CopyTo(bytes, 0);
        }

        return random.Next(4) == 0 ? bytes[..random.Next(bytes.Length)] : bytes;
    }

    private static string Refusal(byte[] copies) => Assert.Throws<InvalidDataException>(() => ParameterPage.Parse(copies)).Message;
}
