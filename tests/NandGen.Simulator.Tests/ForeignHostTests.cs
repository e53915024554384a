namespace NandGen.Simulator.Tests;

/// <summary>What firmware that is not ours needs: frames in pieces, findings that do not throw, and a chip that is ready at once.</summary>
public sealed class ForeignHostTests
{
    private static readonly SimulatorOptions Foreign = new() { StartsWarm = true, CollectsErrors = true };

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 7)]
    [InlineData(3, 5000)]
    public void ADriver_WhoseFramesArriveInRandomPieces_StoresWhatWholeFramesStore(int seed, int longestPiece)
    {
        var whole = new SpiNandSimulator(InfoOf(Spi));
        var pieces = new SpiNandSimulator(InfoOf(Spi));
        byte[] data = RandomBytes(2048, seed);

        foreach (ISpiNandBus bus in new ISpiNandBus[] { whole, new PieceBus(pieces, new Random(seed), longestPiece) })
        {
            INandChip flash = NandCatalogue.BuiltIn.Open(Spi, bus);
            byte[] read = new byte[2048];
            flash.Initialize();
            flash.UnlockAll();
            flash.EraseBlock(5);
            flash.ProgramPage(5, 0, data);
            flash.CopyPage(5, 0, 7, 0);
            flash.ReadPage(7, 0, read);
            Assert.Equal(data, read);
            Assert.Equal(whole.UniqueId.ToArray(), flash.ReadUniqueId());
        }

        Assert.Equal(whole.PeekPage(7, 0), pieces.PeekPage(7, 0));
        Assert.Empty(pieces.Warnings);
    }

    [Fact]
    public void AWrite_HappensOnlyWhenChipSelectRises()
    {
        var chip = new SpiNandSimulator(InfoOf(Spi), Foreign);

        chip.Select();
        chip.Exchange([0x1F, 0xA0, 0x00], default);
        Assert.Equal(0x38, chip.PeekFeature(0xA0));
        chip.Deselect();

        Assert.Equal(0, chip.PeekFeature(0xA0));
    }

    [Fact]
    public void AStatus_ThatIsClockedOutAgainAndAgain_FollowsTheChip()
    {
        var chip = new SpiNandSimulator(InfoOf(Spi), Foreign with { ClockHertz = 1_000_000 });
        byte[] status = [0];
        int polls = 0;
        chip.Transfer([0x13, 0, 0, 0], default);

        chip.Select();
        chip.Exchange([0x0F, 0xC0], default);
        do
        {
            chip.Exchange(default, status);
        }
        while (status[0] == 1 && ++polls < 1000);
        chip.Deselect();

        // A byte takes 8 µs, and the datasheet's read 240 µs.
        Assert.InRange(polls, 25, 30);
        Assert.Empty(chip.Warnings);
    }

    [Theory]
    [InlineData(8, "010203", null)]
    [InlineData(16, "020304", "spi-frame-shape")]
    public void DummyClocksThatAreTooMany_ShiftTheData(int clocks, string expected, string? rule)
    {
        var chip = new SpiNandSimulator(InfoOf(Spi), Foreign);
        byte[] read = new byte[3];
        chip.PokePage(0, 0, [1, 2, 3, 4]);

        chip.Select();
        chip.Exchange([0x03, 0, 0], default);
        chip.Dummy(clocks);
        chip.Exchange(default, read);
        chip.Deselect();

        Assert.Equal(expected, Convert.ToHexString(read));
        Assert.Equal(rule, chip.Warnings.SingleOrDefault()?.Rule);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AFrameThatBeginsWhileTheChipIsBusy_IsNotExcusedByItsOwnLength(bool isWhole)
    {
        var chip = new SpiNandSimulator(InfoOf(Spi), Foreign with { ClockHertz = 1_000_000 });
        ISpiNandBus bus = isWhole ? chip : new PieceBus(chip, new Random(1), longestPiece: 5000);
        chip.Transfer([0x13, 0, 0, 0], default);

        bus.Execute(new SpiOperation(0x03, 0, AddressBytes: 2, DummyCycles: 8), default, new byte[2048]);

        Assert.Equal("spi-command-while-busy", Assert.Single(chip.Warnings).Rule);
    }

    [Fact]
    public void CollectedErrors_ThrowNothing_AndAreCapped()
    {
        var chip = new SpiNandSimulator(InfoOf(Spi), Foreign);

        for (int frame = 0; frame < 150; frame++)
        {
            chip.Transfer([0xD8, 0, 0, 0], default);
        }

        Assert.Equal(100, chip.Warnings.Count);
        Assert.All(chip.Warnings, breach => Assert.Equal(("write-enable-missing", true), (breach.Rule, breach.IsError)));
    }

    [Fact]
    public void ABreachThatThrows_EndsTheFrame()
    {
        var chip = new SpiNandSimulator(InfoOf(Spi), new SimulatorOptions { StartsWarm = true });
        chip.Select();

        Assert.Throws<NandRuleViolationException>(() => chip.Exchange([0x77], default));

        Assert.Contains("not selected", Assert.Throws<InvalidOperationException>(() => chip.Exchange([0x06], default)).Message);
    }

    [Theory]
    [InlineData(false, 0, "power-up-delay bus-delays")]
    [InlineData(true, 0, "bus-delays")]
    [InlineData(true, 1000, "")]
    public void AHostThatNeverWaits_IsExcusedByAWarmChipAndAGap(bool isWarm, int gap, string rules)
    {
        var chip = new ParallelNandSimulator(InfoOf(Mx), Foreign with { StartsWarm = isWarm, GapNanoseconds = gap });
        byte[] id = new byte[2];

        chip.Command(0x90);
        chip.Address([0]);
        chip.Read(id, DataWidth.Byte);

        Assert.Equal([0xC2, 0xAA], id);
        Assert.Equal(rules, string.Join(' ', chip.Warnings.Where(breach => breach.IsError).Select(breach => breach.Rule).Distinct()));
    }

    [Fact]
    public void APokedFeature_LastsUntilThePowerCycles_AndAPowerUpValueOutlastsThat()
    {
        var chip = new SpiNandSimulator(InfoOf(Spi), Foreign with { PowerUpFeatures = new Dictionary<byte, byte> { [0xA0] = 0x08 } });
        byte[] answer = new byte[3];

        chip.PokeFeature(0xA0, 0x10);
        chip.Transfer([0x0F, 0xA0, 0], answer);
        chip.PowerCycle();

        Assert.Equal((0x10, 0x08), (answer[2], chip.PeekFeature(0xA0)));
        Assert.Throws<ArgumentException>(() => chip.PokeFeature(0x77, 0));
    }

    [Fact]
    public void APokedPage_PassesOnDieEcc_AndCountsAsProgrammed()
    {
        (NandSimulator chip, INandChip flash) = Start(Spi);
        byte[] data = RandomBytes(2048), read = new byte[2048];

        chip.PokePage(5, 3, data);
        chip.PokePage(6, 0, data, addsParity: false);

        Assert.Equal(0, flash.ReadPage(5, 3, read).BitFlips);
        Assert.Equal(data, read);
        Assert.False(flash.TryReadPage(6, 0, read, out _));
        Assert.Equal("page-order", Assert.Throws<NandRuleViolationException>(() => flash.ProgramPage(5, 2, data)).Rule);
    }

    private sealed class PieceBus(SpiNandSimulator chip, Random random, int longestPiece) : ISpiNandBus
    {
        public int MaxLanes => 4;

        public int MaxDataBytes => int.MaxValue;

        public void Delay(int nanoseconds) => chip.Delay(nanoseconds);

        public void Execute(in SpiOperation operation, ReadOnlySpan<byte> write, Span<byte> read)
        {
            chip.Select();
            chip.Exchange([operation.Opcode], default);
            for (int index = operation.AddressBytes - 1; index >= 0; index--)
            {
                chip.Exchange([(byte)(operation.Address >> (8 * index))], default, operation.AddressLanes);
            }

            chip.Dummy(operation.DummyCycles);
            for (int start = 0, length; start < write.Length + read.Length; start += length)
            {
                length = Math.Min(1 + random.Next(longestPiece), write.Length + read.Length - start);
                ReadOnlySpan<byte> sent = write.IsEmpty ? default : write.Slice(start, length);
                chip.Exchange(sent, read.IsEmpty ? default : read.Slice(start, length), operation.DataLanes);
            }

            chip.Deselect();
        }
    }
}
