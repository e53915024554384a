namespace NandGen.Driver.Tests;

/// <summary>The IDs and what follows from them are those of Linux's micron_supports_on_die_ecc.</summary>
public sealed class StuckEccTests
{
    private static readonly NandCatalogue Catalogue =
        NandCatalogue.BuiltIn.With("format: 1\nname: ON-DIE\nextends: [MT29F2G08ABAGA, micron-on-die-8]", "mine.nand.yaml");

    [Theory]
    [InlineData("MT29F4G08ABAFA", "2CDC80A6E2")]
    [InlineData("MT29F2G08ABAGA", "2CDA909586")]
    public void AChipWhoseEccStaysOn_IsRefusedToTheHostsCode(string part, string id)
    {
        (ParallelNandSimulator chip, INandChip flash) = Open(part, id);

        NandException refusal = Assert.Throws<NandException>(flash.Initialize);

        Assert.Contains("cannot be switched off", refusal.Message, StringComparison.Ordinal);
        Assert.Throws<NandSequenceException>(() => flash.EraseBlock(1));
        Assert.Equal(0, chip.EraseCount);
    }

    [Theory]
    [InlineData("MT29F4G08ABAFA", "2CDC80A662")]
    [InlineData("MT29F2G08ABAEA", "2CDA909506")]
    [InlineData("MT29F1G08ABAEA", "2CF1809584")] // The low bits say that it has no ECC, so the top one means something else.
    public void AChipWhoseEccIsOff_IsDriven(string part, string id)
    {
        (ParallelNandSimulator chip, INandChip flash) = Open(part, id);

        flash.Initialize();

        flash.ReadPageRaw(0, 0, new byte[16]);
        Assert.Empty(chip.Warnings);
    }

    [Fact]
    public void AChipThatABootRomLeftOn_IsSwitchedOffAndDriven()
    {
        var chip = new ParallelNandSimulator(Catalogue.Find("MT29F4G08ABAFA"));
        var bus = new Probe(chip);
        bus.AlterRead = bytes =>
        {
            if (bytes.Length == 5 && !bus.Log.Contains("C EF"))
            {
                bytes[4] |= 0x80;
            }
        };

        Catalogue.Open("MT29F4G08ABAFA", (IParallelNandBus)bus).Initialize();

        IEnumerable<string> ids = bus.Log.Where(entry => entry.StartsWith("R 5", StringComparison.Ordinal));
        Assert.Equal(["R 5 = 2C DC 80 A6 E2", "R 5 = 2C DC 80 A6 62"], ids);
    }

    [Fact]
    public void WithItsOwnEcc_SuchAChipStoresPages_ButRefusesRawData()
    {
        (_, INandChip flash) = Open("ON-DIE", "2CDA909586");
        byte[] data = Bench.RandomBytes(2048), read = new byte[2048];
        flash.Initialize();

        flash.EraseBlock(1);
        flash.ProgramPage(1, 0, data);
        flash.ReadPage(1, 0, read);
        flash.CheckContact();

        Assert.Equal(data, read);
        Assert.Throws<NotSupportedException>(() => flash.ReadPageRaw(1, 0, read));
        Assert.Throws<NotSupportedException>(() => flash.ProgramPageRaw(1, 1, data));
    }

    private static (ParallelNandSimulator Chip, INandChip Flash) Open(string part, string id)
    {
        var chip = new ParallelNandSimulator(Catalogue.Find(part) with { Ids = [new IdPattern(Convert.FromHexString(id))] });
        return (chip, Catalogue.Open(part, chip));
    }
}
