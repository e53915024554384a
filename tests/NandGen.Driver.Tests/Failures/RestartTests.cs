namespace NandGen.Driver.Tests;

/// <summary>A chip that loses its supply for a moment answers with its ID again, but has forgotten its modes.</summary>
public sealed class RestartTests
{
    public static TheoryData<string> FourLaneParts => ["GD5F1GM7UExxG", "MX35LF1GE4AB", "FM25G02BI3"];

    [Theory]
    [MemberData(nameof(FourLaneParts))]
    public void ARestartInAFourLaneRangeRead_IsLostContact(string part)
    {
        (NandSimulator chip, INandChip flash) = Open(part);
        int blockBytes = flash.Info.PagesPerBlock * flash.Info.PageBytes;
        flash.ProgramPage(1, 0, Bench.RandomBytes(flash.Info.PageBytes));
        using var output = new WatchedStream(blockBytes, () => Restart(chip));

        Assert.Throws<NandContactException>(() => new BlockRange(flash, 0, 3).Read(output, new RangeReadOptions { Verifies = true }));
    }

    [Theory]
    [MemberData(nameof(FourLaneParts))]
    public void ARawRead_DoesNotWipeOutTheSignsOfARestart(string part)
    {
        (NandSimulator chip, INandChip flash) = Open(part);
        Restart(chip);

        Assert.Throws<NandContactException>(() =>
        {
            flash.ReadPageRaw(0, 0, new byte[16]);
            flash.CheckContact();
        });
    }

    [Theory]
    [InlineData("registers: { Extra: { address: E0, fields: { Odd: { bits: 0 } } } }\nstartUp: { Odd: 1 }", "FM25G02BI3")]
    [InlineData("registers: { Extra: { address: 91, fields: { Odd: { bits: 0 } } } }\nstartUp: { Odd: 1 }", "FSNS8A001G")]
    public void AForgottenStartUpSetting_IsLostContact_UntilInitialize(string setting, string part)
    {
        NandCatalogue catalogue = NandCatalogue.BuiltIn.With($"format: 1\nname: MINE\nextends: {part}\n{setting}", "mine.nand.yaml");
        (NandSimulator chip, INandChip flash) = Open("MINE", lanes: 1, catalogue);
        flash.CheckContact();

        Restart(chip);

        Assert.Contains("restarted", Assert.Throws<NandContactException>(flash.CheckContact).Message, StringComparison.Ordinal);
        flash.Initialize();
        flash.CheckContact();
    }

    [Fact]
    public void AForgottenTimingMode_IsLostContact()
    {
        var chip = new ParallelNandSimulator(MX30UF2G18AB.Info);
        var flash = new MX30UF2G18AB(chip);
        flash.Initialize();
        flash.SetTimingMode(new MX30UF2G18AB.TimingModeRegister(4));
        ((INandChip)flash).CheckContact();

        Restart(chip);

        Assert.Throws<NandContactException>(((INandChip)flash).CheckContact);
    }

    [Fact]
    public void AForgottenDie_IsLostContact()
    {
        (NandSimulator chip, INandChip flash) = Open("MT29F4G01ADAGD", lanes: 1);
        flash.ReadPage(flash.Info.Blocks - 1, 0, new byte[flash.Info.PageBytes]);
        flash.CheckContact();

        Restart(chip);

        Assert.Throws<NandContactException>(flash.CheckContact);
    }

    [Fact]
    public void OnAnyPart_ASoundChipPasses_AndARestartedOneFailsOrStillReadsRight()
    {
        foreach (string part in Sweep.Share(NandCatalogue.BuiltIn.Names, 12))
        {
            (NandSimulator chip, INandChip flash) = Open(part);
            byte[] data = Bench.RandomBytes(flash.Info.PageBytes), read = new byte[data.Length];
            flash.EraseBlock(flash.Info.Blocks - 1);
            flash.CheckContact();
            flash.ProgramPage(1, 0, data);
            chip.FlipBit(1, 0, column: 5, bit: 0);
            flash.CheckContact();

            Restart(chip);

            if (Record.Exception(flash.CheckContact) is not NandContactException)
            {
                flash.ReadPage(1, 0, read);
                Assert.True(data.AsSpan().SequenceEqual(read), part);
            }
        }
    }

    private static (NandSimulator Chip, INandChip Flash) Open(string part, int lanes = 4, NandCatalogue? catalogue = null)
    {
        catalogue ??= NandCatalogue.BuiltIn;
        var chip = NandSimulator.Create(catalogue.Find(part), new SimulatorOptions { MaxLanes = lanes });
        INandChip flash = chip is ISpiNandBus spi ? catalogue.Open(part, spi) : catalogue.Open(part, (IParallelNandBus)chip);
        flash.Initialize();
        flash.UnlockAll();
        return (chip, flash);
    }

    // A real chip does not complain of the host that has not noticed.
    private static void Restart(NandSimulator chip)
    {
        chip.Relax([.. chip.Info.Rules.Select(rule => rule.Name)]);
        chip.PowerCycle();
        chip.Delay(50_000_000);
    }

    /// <summary>Acts once, when so many bytes have been written to it.</summary>
    private sealed class WatchedStream(int bytes, Action act) : MemoryStream
    {
        private bool _hasActed;

        // A derived MemoryStream sends its writes of spans here too.
        public override void Write(byte[] buffer, int offset, int count)
        {
            base.Write(buffer, offset, count);
            if (Length >= bytes && !_hasActed)
            {
                _hasActed = true;
                act();
            }
        }
    }
}
