namespace NandGen.Driver.Tests;

[NandChip("K9F1208U0C")]
internal sealed partial class SmallPage;

[NandChip("SMALL-UNAWARE")]
internal sealed partial class SmallUnaware;

[NandChip("SMALL-X16")]
internal sealed partial class SmallWide;

[NandChip("TC58BVG0S3H")]
internal sealed partial class Benand;

[NandChip("SWITCHED-ON-DIE")]
internal sealed partial class SwitchedOnDie;

[NandChip("MLC")]
internal sealed partial class Mlc;

/// <summary>The parallel families that have no datasheet here. The cycles were written from the source that each test names.</summary>
public sealed class FamilyTests
{
    private static readonly NandCatalogue Catalogue = NandCatalogue.BuiltIn.With(
        File.ReadAllText(Repository.PathOf("tests/NandGen.Driver.Tests/families.nand.yaml")), "families.nand.yaml");

    public static TheoryData<bool> BothDrivers => [true, false];

    // Linux's nand_base.c, nand_sp_exec_read_page_op and nand_exec_prog_page_op. It waits again after a whole page: NAND_NEED_READRDY.
    [Theory]
    [MemberData(nameof(BothDrivers))]
    public void ASmallPage_IsReachedThroughPointers(bool isGenerated)
    {
        var rig = new Rig(SmallPage.Part, isGenerated);

        rig.Expect("C 00 | A 07 A3 00 00 | wait | R 16", chip => chip.ReadPageRaw(5, 3, new byte[16], column: 7));
        rig.Expect("C 01 | A 2C A3 00 00 | wait | R 16", chip => chip.ReadPageRaw(5, 3, new byte[16], column: 300));
        rig.Expect("C 50 | A 05 E0 FF 01 | wait | R 1 = FF", chip => chip.ReadPageRaw(4095, 0, new byte[1], column: 517));
        rig.Expect("C 00 | A 00 A0 00 00 | wait | R 528 | wait", chip => chip.ReadPage(5, 0, new byte[512]));
        rig.Expect("C 60 | A A0 00 00 | C D0 | wait | C 70 | R 1 = C0", chip => chip.EraseBlock(5, force: true));
        rig.Expect("C 00 | C 80 | A 00 A0 00 00 | W 528 | C 10 | wait | C 70 | R 1 = C0", chip => chip.ProgramPage(5, 0, new byte[512]));
        rig.Expect(
            "C 01 | C 80 | A 00 A1 00 00 | W 1 = 12 | C 10 | wait | C 70 | R 1 = C0", chip => chip.ProgramPageRaw(5, 1, [0x12], 256));
        rig.Expect(
            "C 50 | C 80 | A 08 A2 00 00 | W 1 = 34 | C 10 | wait | C 70 | R 1 = C0", chip => chip.ProgramPageRaw(5, 2, [0x34], 520));
        Assert.Equal((0x12, 0x34), (rig.Simulator.PeekPage(5, 1)[256], rig.Simulator.PeekPage(5, 2)[520]));
    }

    [Theory]
    [MemberData(nameof(BothDrivers))]
    public void ASmallPageOfWords_HasNoSecondHalf_AndOneWhoseAuthorDidNotSaySo_StillGetsPointers(bool isGenerated)
    {
        var wide = new Rig(SmallWide.Part, isGenerated);

        wide.Expect("C 00 | A 96 A0 00 | wait | R 8", chip => chip.ReadPageRaw(5, 0, new byte[16], column: 300));
        wide.Expect("C 50 | A 01 A0 00 | wait | R 5", chip => chip.ReadPageRaw(5, 0, new byte[10], column: 514));
        new Rig(SmallUnaware.Part, isGenerated).Expect("C 00 | A 00 A0 00 | wait | R 16", chip => chip.ReadPageRaw(5, 0, new byte[16]));
    }

    // Samsung's K9F1208X0C datasheet: after a status read, the read command is given again, 00h or 50h.
    [Theory]
    [MemberData(nameof(BothDrivers))]
    public void AfterPolling_ASmallPagesSpareIsResumedWithItsOwnPointer(bool isGenerated)
    {
        var rig = new Rig(SmallPage.Part, isGenerated, hasReadyPin: false);

        rig.Chip.ReadPageRaw(5, 0, new byte[1], column: 517);
        Assert.Equal(["C 50", "R 1 = FF"], rig.Bus.Cycles.TakeLast(2));
        rig.Chip.ReadPageRaw(5, 0, new byte[1], column: 5);
        Assert.Equal(["C 00", "R 1 = FF"], rig.Bus.Cycles.TakeLast(2));
    }

    // Linux's ecc.c, nand_ooblayout_ecc_sp and nand_ooblayout_free_sp, and NAND_BBM_POS_SMALL.
    [Fact]
    public void ASmallPage_HasItsParityAndMarkerWhereLinuxHasThem()
    {
        static IEnumerable<int> Spare(IEnumerable<Ecc.ByteRange> ranges) =>
            ranges.SelectMany(it => Enumerable.Range(it.Offset - 512, it.Length));

        Assert.Equal([0, 1, 2, 3, 6, 7], Spare(SmallPage.Info.Layout.Steps.SelectMany(step => step.Parity)));
        Assert.Equal(Enumerable.Range(8, 8), Spare(SmallPage.Info.Layout.Free));
        Assert.Equal((517, 512), (SmallPage.Info.BadBlockMarker.Column, SmallWide.Info.BadBlockMarker.Column));
    }

    // The places are those that the first release gave this definition, so its users' images hold them.
    [Fact]
    public void ASmallPageThatIsDescribedAsALargeOne_GetsPointers_AndKeepsItsSpare()
    {
        var info = NandCatalogue.BuiltIn.With(
            """
            format: 1
            name: STORED
            extends: onfi-1.0
            id: 7F 77
            geometry: { page: 512, spare: 16, pagesPerBlock: 32, blocks: 1024 }
            hostEcc: { algorithm: hamming }
            """,
            "stored.nand.yaml").Find("STORED");

        Assert.Equal([0x00, 0x01, 0x50], info.Address.Pointers);
        Assert.Equal(512, info.BadBlockMarker.Column);
        Assert.Equal(
            Enumerable.Range(522, 6),
            info.Layout.Steps.SelectMany(step => step.Parity).SelectMany(it => Enumerable.Range(it.Offset, it.Length)));
    }

    // Linux's nand_toshiba.c without its 7Ah, and nand_micron.c: the status comes between the wait and the data, and 00h ends it.
    [Theory]
    [MemberData(nameof(BothDrivers))]
    public void OnDieEcc_IsAskedForItsStatus_AndSwitchedOffOnlyForRawPages(bool isGenerated)
    {
        const string Load = "C 00 | A 00 00 40 01 | C 30 | wait";
        var micron = new Rig(SwitchedOnDie.Part, isGenerated);

        new Rig(Benand.Part, isGenerated).Expect($"{Load} | C 70 | R 1 = E0 | C 00 | R 2112", chip => chip.ReadPage(5, 0, new byte[2048]));
        micron.Expect($"{Load} | C 70 | R 1 = E0 | C 00 | R 2112", chip => chip.ReadPage(5, 0, new byte[2048]));
        micron.Expect($"{Set("90", "00")} | {Load} | R 16 | {Set("90", "08")}", chip => chip.ReadPageRaw(5, 0, new byte[16]));
    }

    [Theory]
    [InlineData(true, 8, true)]
    [InlineData(false, 4, true)]
    [InlineData(false, 4, false)]
    public void OnDieEcc_CorrectsUpToItsStrength_InEveryKindOfRead(bool isBenand, int strength, bool hasReadyPin)
    {
        var rig = new Rig(isBenand ? Benand.Part : SwitchedOnDie.Part, isGenerated: true, hasReadyPin);
        byte[] data = Bench.RandomBytes(2 * 2048), read = new byte[data.Length];
        rig.Chip.ProgramPages(5, 0, data);
        Enumerable.Range(0, strength).ToList().ForEach(column => rig.Simulator.FlipBit(5, 1, column, bit: 0));

        Assert.True(rig.Chip.ReadPages(5, 0, read).ShouldRewrite);
        Assert.Equal(data, read);
        rig.Simulator.FlipBit(5, 1, 100, bit: 0);
        Assert.Throws<NandUncorrectableException>(() => rig.Chip.ReadPages(5, 0, read));
        Assert.Throws<NandUncorrectableException>(() => rig.Chip.CopyPage(5, 1, 6, 1));
    }

    // Linux's nand_do_read_ops and micron_nand_setup_read_retry: each level in turn at feature 89h, and then level 0 again.
    [Theory]
    [MemberData(nameof(BothDrivers))]
    public void ReadRetry_TriesEachLevel_AndGoesBack(bool isGenerated)
    {
        const string Read = "C 00 | A 00 00 40 01 | C 30 | wait | R 2112";
        const string ReadLevel = "C EE | A 89 | wait | R 4 = 00 00 00 00";
        var rig = new Rig(Mlc.Part, isGenerated);
        byte[] data = Bench.RandomBytes(3 * 2048), read = new byte[data.Length];
        rig.Chip.ProgramPages(5, 0, data);
        rig.Simulator.Faults.DriftToReadLevel(5, level: 2);

        // Level 0 is also what idle data lines give, so the ID shows that the chip has answered.
        string id = BitConverter.ToString(rig.Chip.Info.Id.ToArray()).Replace('-', ' ');
        string check = $"{ReadLevel} | C 90 | A 00 | R 2 = {id} | {ReadLevel}";
        rig.Expect(
            $"{Read} | {ReadLevel} | {Set("89", "01")} | {Read} | {Set("89", "02")} | {Read} | {Set("89", "00")} | {check}",
            chip => Assert.True(chip.ReadPage(5, 0, new byte[2048]).ShouldRewrite));
        rig.Chip.ReadPages(5, 0, read);
        Assert.Equal(data, read);
        rig.Chip.CopyPage(5, 2, 7, 0);
        rig.Chip.ReadSteps(5, 1, firstStep: 1, read.AsSpan(0, 512));
        Assert.Equal(data[2560..3072], read[..512]);
        rig.Simulator.Faults.DriftToReadLevel(5, level: 9);
        Assert.Throws<NandUncorrectableException>(() => rig.Chip.ReadPages(5, 0, read));
        rig.Chip.ReadPage(7, 0, read.AsSpan(0, 2048));
        Assert.Equal(data[4096..], read[..2048]);
    }

    // ONFI 1.0, section 3.1: each chip enable is a target of its own, whose rows begin at 0.
    [Theory]
    [MemberData(nameof(BothDrivers))]
    public void SeveralChipEnables_AreOneChip(bool isGenerated)
    {
        var rig = new Rig(Mlc.Part, isGenerated);
        byte[] data = Bench.RandomBytes(2 * 2048), read = new byte[data.Length];

        rig.Expect("ce 1 | C 00 | A 00 00 40 01 | C 30 | wait | R 16", chip => chip.ReadPageRaw(1029, 0, new byte[16]));
        rig.Expect("ce 0 | C 00 | A 00 00 40 01 | C 30 | wait | R 16", chip => chip.ReadPageRaw(5, 0, new byte[16]));
        rig.Chip.ProgramPages(1023, 63, data);
        rig.Chip.ReadPages(1023, 63, read);
        Assert.Equal(data, read);
        Assert.Equal(data[2048..], rig.Simulator.PeekPage(1024, 0)[..2048]);
    }

    [Fact]
    public void ATraceOfSeveralChipEnables_Replays()
    {
        using var text = new StringWriter();
        using (var bus = new RecordingParallelBus(new ParallelNandSimulator(Mlc.Info), text))
        {
            var flash = new Mlc(bus);
            flash.Initialize();
            flash.EraseBlock(new(1029));
        }

        Assert.Contains("ce 1", text.ToString());
        Assert.Empty(BusTrace.Replay(new StringReader(text.ToString()), NandSimulator.Create(Mlc.Info)));
    }

    // ONFI 1.0, sections 5.20 and 5.22: four parameters, P1 first, and the timing mode in feature 01h.
    [Fact]
    public void AFeature_HasFourBytes_AndTheBusHearsOfTheTimingMode()
    {
        var rig = new Rig(Mlc.Part, isGenerated: true);
        var flash = (Mlc)rig.Chip;
        const string Write = "C EF | A A0 | W 4 = 12 34 00 80 | wait";

        rig.Expect($"ce 1 | {Write} | ce 0 | {Write}", _ => flash.SetLevels(new() { First = 0x12, Second = 0x34, Last = true }));
        Assert.Equal((0x34, 0x80003412), (flash.GetLevels().Second, flash.GetLevels().Raw));
        rig.Expect($"ce 1 | {Set("01", "05")} | ce 0 | {Set("01", "05")}", _ => flash.SetTimingMode(new() { Mode = 5 }));
        flash.StartReset();
        Assert.Equal([5, 0], rig.Bus.TimingModes);
        Assert.Equal([100, 50, 35, 30, 25, 20], TimingMode.All.Select(mode => mode["tRC"]));
    }

    // ONFI 2.1's interleaved read, change of read column and reset of a LUN, and JEDEC's erase without D1h.
    [Fact]
    public void TheOtherTwoPlaneCommands_HaveOnfisCycles()
    {
        var rig = new Rig(Mlc.Part, isGenerated: true);
        var flash = (Mlc)rig.Chip;
        flash.ProgramPageRaw(new(4, 0), [0x12]);
        flash.ProgramPageRaw(new(5, 0), [0x56]);

        rig.Expect("C 00 | A 00 00 00 01 | C 32 | wait | C 00 | A 00 00 40 01 | C 30 | wait | C 06 | A 00 00 00 01 | C E0 | R 1 = 12", _ =>
        {
            flash.StartFirstPlaneRead(new(4, 0));
            flash.WaitReady();
            flash.StartSecondPlaneRead(new(5, 0));
            flash.WaitReady();
            flash.SelectPlaneOutput(new(4, 0));
            flash.ReadData(new byte[1]);
        });
        rig.Expect("C 60 | A 00 01 | C 60 | A 40 01 | C D0 | wait | C 70 | R 1 = E0 | C FA | A 00 01 | wait", _ =>
        {
            flash.BeginErase(new(4));
            flash.BeginSecondPlaneErase(new(5));
            flash.ConfirmErase();
            flash.WaitReady();
            Assert.False(flash.ReadStatus().Failed);
            flash.StartDieReset(new(4));
            flash.WaitReady();
        });
        Assert.Equal((0xFF, 0xFF), (rig.Simulator.PeekPage(4, 0)[0], rig.Simulator.PeekPage(5, 0)[0]));
    }

    private static string Set(string feature, string value) => $"C EF | A {feature} | W 4 = {value} 00 00 00 | wait";

    private sealed class Rig
    {
        public Rig(NandPart<IParallelNandBus> part, bool isGenerated, bool hasReadyPin = true)
        {
            Simulator = new ParallelNandSimulator(part.Info, new() { HasReadyPin = hasReadyPin });
            Bus = new Probe(Simulator);
            Chip = isGenerated ? part.CreateDriver(Bus) : Catalogue.Open(part.Info.Name, (IParallelNandBus)Bus);
            Chip.Initialize();
        }

        public NandSimulator Simulator { get; }

        public Probe Bus { get; }

        public INandChip Chip { get; }

        public void Expect(string cycles, Action<INandChip> act)
        {
            Bus.Log.Clear();
            act(Chip);
            Assert.Equal(cycles, string.Join(" | ", Bus.Cycles));
        }
    }
}
