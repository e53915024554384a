using Xunit.Abstractions;

namespace NandGen.Core.Tests;

/// <summary>A clip that slips at any moment of a job over many blocks.</summary>
public sealed class ContactTests(ITestOutputHelper output)
{
    private const int Blocks = 6;
    private const int BadBlock = 2;

    private static readonly int Cuts = Sweep.Runs("NANDGEN_CONTACT_CUTS", quick: 48, full: 192);
    private static readonly string[] Jobs = ["read", "raw read", "write", "raw write", "erase", "scan"];
    private static readonly byte[] Stored = Bench.RandomBytes(3 * Bench.BlockBytes, seed: 1);
    private static readonly byte[] Fresh = Bench.RandomBytes(3 * Bench.BlockBytes, seed: 2);

    private static readonly NandCatalogue Small = new[] { ("P", "MX30UF2G18AB"), ("S", "FM25G02BI3"), ("W", "W25N01GV") }.Aggregate(
        NandCatalogue.BuiltIn,
        (catalogue, part) =>
            catalogue.With($"format: 1\nname: {part.Item1}\nextends: {part.Item2}\ngeometry: {{ pagesPerBlock: 8 }}", part.Item1))
        .With("format: 1\nname: PS\nextends: onfi-1.0\nid: 7F F1\necc: { strength: 4, step: 512 }\n"
            + "geometry: { page: 2048, spare: 64, pagesPerBlock: 8, blocks: 16 }", "PS");

    [Theory]
    [InlineData(true, 0x00)]
    [InlineData(true, 0xFF)]
    [InlineData(false, 0x00)]
    [InlineData(false, 0xFF)]
    public void ALastingLoss_GivesTheRightResultOrThrows_AndNoGoodBlockEntersATable(bool isParallel, byte level)
    {
        var random = new Random(level + (isParallel ? 1 : 0));
        Dictionary<object, long> lengths = [];
        int thrown = 0;
        for (int cut = 0; cut < Cuts / 4; cut++)
        {
            string job = Jobs[cut % Jobs.Length];
            string part = isParallel ? (job == "scan" ? "PS" : "P") : random.Next(2) == 0 ? "S" : "W";
            (bool hasPin, bool hasTable) = (random.Next(2) == 0, random.Next(2) == 0);
            if (!lengths.TryGetValue((job, part, hasPin, hasTable), out long length))
            {
                var whole = new Rig(part, hasPin, hasTable);
                long before = whole.Chip.BusCycles;
                whole.Run(job);
                lengths[(job, part, hasPin, hasTable)] = length = whole.Chip.BusCycles - before;
            }

            // Most cycles are page data, so a third of the cuts each go to the job's start and to its end.
            long at = random.Next(3) switch { 0 => random.Next(200), 1 => length + 3 - random.Next(200), _ => random.NextInt64(length) };
            var rig = new Rig(part, hasPin, hasTable);
            rig.Chip.Faults.LoseContact(new(level) { AfterCycles = Math.Max(0, at), IsOneWay = random.Next(2) == 0 });
            Exception? failure = Record.Exception(() => rig.Run(job));
            string where = $"Cut {cut}: {job} on {part} at {at} of {length}";

            Assert.True(failure is null or NandContactException, $"{where}: {failure}");
            Assert.True(failure is not null || at > length - 16, $"{where} went unnoticed.");
            Assert.True(rig.Table.BadBlocks.All(block => block == BadBlock), where);
            Assert.True(Enumerable.Range(0, Blocks).All(block => rig.IsMarked(block) == (block == BadBlock)), where);
            thrown += failure is null ? 0 : 1;
        }

        output.WriteLine($"{thrown} of {Cuts / 4} threw, and the rest were right.");
        Assert.InRange(thrown, Cuts / 6, Cuts / 4);
    }

    [Theory]
    [InlineData("P")]
    [InlineData("S")]
    [InlineData("W")]
    public void ADropoutThatPasses_NeverGetsThroughAReadThatVerifies(string part)
    {
        var random = new Random(7);
        int right = 0;
        for (int cut = 0; cut < Cuts / 4; cut++)
        {
            var rig = new Rig(part, hasPin: cut % 3 == 0, hasTable: false) { Verifies = true };
            rig.Chip.Faults.LoseContact(new(random.Next(2) == 0 ? byte.MinValue : byte.MaxValue)
            {
                AfterCycles = random.Next(random.Next(2) == 0 ? 600 : 110_000),
                Cycles = 1L << random.Next(16),
                IsOneWay = random.Next(2) == 0,
            });
            Exception? failure = Record.Exception(() => rig.Run(cut % 2 == 0 ? "read" : "raw read"));

            Assert.True(failure is null or NandException, $"Cut {cut}: {failure}");
            right += failure is null ? 1 : 0;
        }

        output.WriteLine($"{right} of {Cuts / 4} were right, and the rest threw.");
        Assert.InRange(right, Cuts / 16, Cuts / 4);
    }

    [Theory]
    [InlineData("P")]
    [InlineData("W")]
    public void ADropoutThatPasses_IsNeverTakenForAMark(string part)
    {
        for (int at = 0; at < 120; at += 7)
        {
            foreach (int cycles in new[] { 4, 30, 300 })
            {
                var rig = new Rig(part, hasPin: true, hasTable: true);
                rig.Chip.Faults.LoseContact(new(0x00) { AfterCycles = at, Cycles = cycles, IsOneWay = true });
                Exception? failure = Record.Exception(() => rig.Run("write"));

                Assert.True(failure is null or NandException, $"{cycles} cycles at {at}: {failure}");
                Assert.DoesNotContain(rig.Table.BadBlocks, block => block != BadBlock);
            }
        }
    }

    [Fact]
    public void AChipThatStaysBusy_IsATimeoutAndNoLossOfContact()
    {
        var rig = new Rig("P", hasPin: true, hasTable: false);
        rig.Chip.Faults.StickBusy(skip: 9);

        Assert.Throws<NandTimeoutException>(() => rig.Run("read"));
    }

    /// <summary>A chip with three blocks of data around a bad one. Each job that returns checks its own result against the cells.</summary>
    private sealed class Rig
    {
        private static readonly int[] DataBlocks = [0, 1, 3];

        private readonly INandChip _flash;
        private readonly BlockRange _range;

        public Rig(string part, bool hasPin, bool hasTable)
        {
            Chip = NandSimulator.Create(Small.Find(part), new() { HasReadyPin = hasPin });
            _flash = Chip is ISpiNandBus spi ? Small.Open(part, spi) : Small.Open(part, (IParallelNandBus)Chip);
            _flash.Initialize();
            _flash.UnlockAll();
            Chip.MarkFactoryBad(BadBlock);
            new BlockRange(_flash, 0, Blocks).Write(Stored, new() { Verifies = false });
            Table = new BadBlockTable(Chip.Info) { [BadBlock] = BlockState.Marked };
            _range = new BlockRange(_flash, 0, Blocks, hasTable ? Table : null);
        }

        public NandSimulator Chip { get; }

        public BadBlockTable Table { get; private set; }

        public bool Verifies { get; init; }

        public bool IsMarked(int block) => Chip.PeekPage(block, 0)[Chip.Info.BadBlockMarker.Column] != 0xFF;

        public void Run(string job)
        {
            switch (job)
            {
                case "read":
                    Same(Stored, _range.Read(Stored.Length, new() { Verifies = Verifies }));
                    break;
                case "raw read":
                    byte[] dump = _range.Read(Stored.Length, new() { IsRaw = true, HasSpare = true, Verifies = Verifies });
                    Same(Cells(Chip.Info.RawPageBytes), dump);
                    break;
                case "write" or "raw write":
                    _range.Write(Fresh, new() { IsRaw = job != "write", Verifies = job == "write" });
                    Same(Fresh, Cells(Bench.PageBytes));
                    break;
                case "erase":
                    _range.Erase();
                    Same(Bench.Blank(Stored.Length), Cells(Bench.PageBytes));
                    break;
                default:
                    Table = BadBlockTable.Scan(_flash);
                    Assert.Equal([BadBlock], Table.BadBlocks);
                    break;
            }
        }

        private static void Same(byte[] expected, byte[] actual) =>
            Assert.True(expected.AsSpan().SequenceEqual(actual), "The data is wrong.");

        private byte[] Cells(int bytes)
        {
            var cells = new MemoryStream();
            for (int index = 0; index < DataBlocks.Length * Bench.PagesPerBlock; index++)
            {
                cells.Write(Chip.PeekPage(DataBlocks[index / Bench.PagesPerBlock], index % Bench.PagesPerBlock), 0, bytes);
            }

            return cells.ToArray();
        }
    }
}
