namespace NandGen.Simulator.Tests;

public sealed class TraceTests
{
    private const string Untimed = "nandgen-trace 1 parallel untimed\n";
    private const string UntimedSpi = "nandgen-trace 1 spi untimed\n";

    [Theory]
    [InlineData(Mx, true)]
    [InlineData(Mx16, false)]
    [InlineData(Fsn, false)]
    [InlineData(Spi, false)]
    public void ARecordedSession_ReplaysClean_OnASlowerOrFasterChip_AndRebuildsItsPages(string part, bool hasReadyPin)
    {
        byte[] data = RandomBytes(3 * InfoOf(part).PageBytes);
        foreach (bool isRecordedSlow in new[] { false, true })
        {
            var options = new SimulatorOptions { HasReadyPin = hasReadyPin, IsProtectionPinHigh = true };
            var recorded = NandSimulator.Create(InfoOf(part), options with { UsesWorstCaseTimes = isRecordedSlow });
            var trace = new StringWriter();
            using (IDisposable bus = recorded is ISpiNandBus spi
                ? new RecordingSpiBus(spi, trace)
                : new RecordingParallelBus((IParallelNandBus)recorded, trace))
            {
                INandChip flash = Parts.Driver(part, bus);
                flash.Initialize();
                flash.UnlockAll();
                flash.EraseBlock(5);
                flash.ProgramPages(5, 0, data);
                flash.ReadPages(5, 0, new byte[data.Length]);
                flash.MarkBadBlock(5);
            }

            var replayed = NandSimulator.Create(InfoOf(part), options with { UsesWorstCaseTimes = !isRecordedSlow });
            Assert.Empty(BusTrace.Replay(new StringReader(trace.ToString()), replayed));
            Assert.Equal(recorded.PeekPage(5, 2), replayed.PeekPage(5, 2));
            Assert.InRange(trace.ToString().Count(letter => letter == '\n'), 20, 1000);
        }
    }

    [Fact]
    public void TheRecorder_WritesACommandToTheLine_FoldsPolls_AndKeepsTheStepThatThrew()
    {
        var trace = new StringWriter();
        using (var bus = new RecordingParallelBus(new ParallelNandSimulator(InfoOf(Mx)), trace))
        {
            bus.Delay(1_000_000);
            bus.Command(0xEC);
            bus.Address([0]);
            bus.Delay(100);
            for (int poll = 0; poll < 3; poll++)
            {
                bus.Command(0x70);
                bus.Delay(80);
                bus.Read(new byte[1], DataWidth.Byte);
                bus.Delay(60);
            }

            Assert.Throws<NandRuleViolationException>(() => bus.Read(new byte[4], DataWidth.Byte));
        }

        Assert.Equal(
            "nandgen-trace 1 parallel\ndelay 1000000\nC EC | A 00 | delay 100\nrepeat 3 | C 70 | delay 80 | R 1 = 80 | delay 60\nR 4\n",
            trace.ToString());
        Assert.Equal("5 data-while-busy", Findings(Mx, trace.ToString()));
    }

    [Theory]
    [InlineData(Mx, $"{Untimed}C EC | A 00\n\nC 70 | R 1 = 80\nC 00 | R 4", "5 command-while-busy, 5 data-while-busy")]
    [InlineData(Mx, $"{Untimed}C D0\nC FF | wait\nC 10", "2 confirm-without-setup, 4 confirm-without-setup")]
    [InlineData(Mx, $"{Untimed}C EC | A 00 | C 70 | R 1 = E0 | C 00 | R 4", "")]
    [InlineData(Mx, $"{Untimed}C EC | A 00 | C 70 | R 1 | C 00 | R 4", "")]
    [InlineData(Mx, $"{Untimed}C EC | A 00 | timeout | R 4", "2 data-while-busy")]
    [InlineData(Mx, "nandgen-trace 1 parallel\nC 70\ndelay 1000000 | C 70 | R 1", "2 power-up-delay, 3 bus-delays")]
    [InlineData(Spi, $"{UntimedSpi}13 a:000140\nrepeat 900 | 0F a:C0 r:1=01 | delay 400\n03 a:0000 d:8 r:4", "4 spi-command-while-busy")]
    [InlineData(Spi, $"{UntimedSpi}6B a:0000 d:8 r:4/4\n1F a:B0 w:1=01\nwp low", "2 quad-needs-qe, 4 quad-takes-pins")]
    public void AReplay_NamesEachBreachByItsLine(string part, string trace, string findings) =>
        Assert.Equal(findings, Findings(part, trace));

    [Theory]
    [InlineData("\uFEFFNANDGEN-TRACE 1 Parallel Untimed\r\nc 90 | a 10\r\n")]
    [InlineData("nandgen-trace\t1  parallel untimed # from the bench\rC\t0x90|A 10h |\r")]
    [InlineData("nandgen-trace 1 parallel untimed\n  C\u00A090 | A 10   # ID")]
    public void OrdinaryVariations_ReadAlike(string trace) => Assert.Equal("2 id-address", Findings(Mx, trace));

    [Theory]
    [InlineData(Mx, "", "(1,1): this is no trace")]
    [InlineData(Mx, "\0\0\0", "(1,1): this is no text")]
    [InlineData(Mx, "nandgen-trace 2 parallel", "(1,15): the trace has version 2")]
    [InlineData(Mx, UntimedSpi, "(1,17): a trace of MX30UF2G18AB must begin 'nandgen-trace 1 parallel'")]
    [InlineData(Mx, $"{Untimed}C 70 | X 1", "(2,8): 'x' is no step")]
    [InlineData(Mx, $"{Untimed}C 7G", "(2,3): expected an opcode in hex")]
    [InlineData(Mx, $"{Untimed}C 70 R 1", "(2,6): 'r' does not belong to the step before it")]
    [InlineData(Mx, $"{Untimed}W 2 = 00", "(2,5): the step moves 2 bytes, but 1 are given")]
    [InlineData(Mx, $"{Untimed}R 99999999999", "(2,3): expected a count of cycles from 1 to 524288")]
    [InlineData(Mx, $"{Untimed}R16 1", "(2,1): MX30UF2G18AB has eight data lines")]
    [InlineData(Mx, $"{Untimed}repeat 100000 | R 4096", "(2,23): the line moves more than 64 MiB")]
    [InlineData(Spi, $"{UntimedSpi}03 a:0000 d:8 r:4/3", "(2,19): there are 1, 2 or 4 lanes")]
    public void BadText_IsRefusedWithItsPlace(string part, string trace, string message)
    {
        var error = Assert.Throws<TraceFormatException>(() => Findings(part, trace));

        Assert.StartsWith($"bench.trace{message}", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        Mx16, $"{Untimed}C 80 | A 00 00 40 01 00 | W16 2 = 01020304 | C 10 | wait\nrepeat 2 | C 70 | R 1 = E0\nC EF | A 90 | W16 4")]
    [InlineData(Spi, $"{UntimedSpi}02 a:0000 w:4 | 06 | 10 a:000140 | 0F a:C0 r:1=00\nBB a:0000/2 d:4 r:9/2 | 9F d:8 r:2 | 39 a:005000")]
    public void MutatedTraces_GiveFindingsOrFormatErrors(string part, string trace)
    {
        const string Letters = "0123456789ABCDEF |=/:\nRWrwad";
        var random = new Random(5);
        int[] outcomes = new int[2];
        for (int round = 0; round < 300; round++)
        {
            char[] text = [.. trace];
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                text[random.Next(trace.IndexOf('\n', StringComparison.Ordinal), text.Length)] = Letters[random.Next(Letters.Length)];
            }

            Exception? error = Record.Exception(() => Findings(part, new string(text)));
            Assert.True(error is null or TraceFormatException, $"{new string(text)}: {error}");
            outcomes[error is null ? 0 : 1]++;
        }

        Assert.All(outcomes, count => Assert.True(count > 20));
    }

    private static string Findings(string part, string trace) => string.Join(
        ", ",
        BusTrace.Replay(new StringReader(trace), NandSimulator.Create(InfoOf(part)), "bench.trace")
            .Select(finding => $"{finding.Line} {finding.Breach.Rule}"));
}
