using System.Text.Json;

namespace NandGen.Driver.Tests;

public sealed class AddressTests
{
    [SkippableTheory]
    [MemberData(nameof(PartFacts.Names), MemberType = typeof(PartFacts))]
    public void EveryReferenceExampleIsMatchedOnTheBus(string part)
    {
        using var parts = JsonDocument.Parse(File.ReadAllText(Needs.Shared("chips/parts.json")));
        JsonElement[] examples =
        [
            .. parts.RootElement.GetProperty("parts").EnumerateArray().Single(found => found.GetProperty("part").GetString() == part)
                .GetProperty("addressExamples").EnumerateArray(),
        ];

        Assert.Equal(6, examples.Length);
        Assert.All(examples, example =>
        {
            var bench = new Bench(part, new() { MaxLanes = 1 });
            (int block, int page) = (example.GetProperty("block").GetInt32(), example.GetProperty("page").GetInt32());
            int column = example.GetProperty("column").GetInt32() * bench.Facts.BytesPerCycle;
            string Bytes(string name) => example.GetProperty(name).GetString()!;
            string Joined(string name) => Bytes(name).Replace(" ", "");

            bench.Chip.ReadPageRaw(block, page, new byte[bench.Facts.BytesPerCycle], column);
            bench.Chip.EraseBlock(block, force: true);
            bench.Chip.ProgramPageRaw(block, page, Bench.Erased(bench.Facts.BytesPerCycle), column);

            if (bench.Facts.Family != PartFacts.Spi)
            {
                Assert.Equal(
                    [$"A {Bytes("cycles")}", $"A {Bytes("eraseCycles")}", $"A {Bytes("cycles")}"],
                    bench.Bus.Cycles.Where(cycle => cycle[0] == 'A'));
                return;
            }

            bench.Flash.ReadBlockLock(block);
            Assert.Equal(
                [
                    $"13 a:{Joined("rowBytes")}",
                    $"03 a:{Joined("columnBytes")}",
                    $"D8 a:{Joined("eraseBytes")}",
                    $"10 a:{Joined("rowBytes")}",
                    $"3D a:{Joined("lockBytes")}",
                ],
                bench.Bus.Cycles.Where(frame => frame[..2] is "13" or "03" or "D8" or "10" or "3D")
                    .Select(frame => string.Join(' ', frame.Split(' ').Take(2))));
        });
    }

    [Theory]
    [MemberData(nameof(PartFacts.ParallelNames), MemberType = typeof(PartFacts))]
    public void RandomAddressesReachTheBusAsPlainArithmeticSays(string part)
    {
        var bench = new Bench(part);
        PartFacts facts = bench.Facts;
        var random = new Random(7);
        for (int round = 0; round < 200; round++)
        {
            (int block, int page, int cycle) = (random.Next(facts.Blocks), random.Next(64), random.Next(facts.Raw / facts.BytesPerCycle));
            bench.Bus.Log.Clear();

            bench.Chip.ReadPageRaw(block, page, new byte[facts.BytesPerCycle], cycle * facts.BytesPerCycle);

            Assert.Equal($"A {PartFacts.Column(cycle)} {facts.Row(block, page)}", bench.Bus.Log[1]);
        }
    }

    [Fact]
    public void EncodersAndDecodersAreInverses()
    {
        var random = new Random(11);
        byte[] cycles = new byte[5];
        byte[] row = new byte[3];
        for (int round = 0; round < 500; round++)
        {
            (int block, int page, int word) = (random.Next(2048), random.Next(64), random.Next(1056));
            int number = (block * 64) + page;

            var wide = new MX30UF2G16AB.PageAddress(block, page);
            wide.Encode(cycles, 2 * word);
            Assert.Equal([(byte)word, (byte)(word >> 8), (byte)number, (byte)(number >> 8), (byte)(number >> 16)], cycles);
            Assert.Equal((wide, 2 * word), (MX30UF2G16AB.PageAddress.Decode(cycles, out int column), column));
            Assert.Equal(block % 2, wide.Block.Plane);

            var upper = new FM29F08I3.BlockAddress(2048 + block);
            upper.Encode(row);
            Assert.Equal((1 << 17) + (block * 64), row[0] | (row[1] << 8) | (row[2] << 16));
            Assert.Equal((upper, 1), (FM29F08I3.BlockAddress.Decode(row), upper.Die));

            var serial = new FM25G02BI3.PageAddress(block, page);
            serial.Encode(row);
            Assert.Equal([(byte)(number >> 16), (byte)(number >> 8), (byte)number], row);
            Assert.Equal(serial, FM25G02BI3.PageAddress.Decode(row));
        }
    }

    [Fact]
    public void ADecoderRefusesBitsThatThePartLacks()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => MX30UF2G18AB.PageAddress.Decode([0, 0, 0, 0, 2], out _));
        Assert.Throws<ArgumentOutOfRangeException>(() => MX30UF2G18AB.PageAddress.Decode([0x40, 0x08, 0, 0, 0], out _));
    }

    [Theory]
    [MemberData(nameof(PartFacts.Names), MemberType = typeof(PartFacts))]
    public void AnAddressPastThePartNeverReachesTheBus(string part)
    {
        var bench = new Bench(part);
        PartFacts facts = bench.Facts;

        Assert.Throws<ArgumentOutOfRangeException>(() => bench.Chip.EraseBlock(facts.Blocks));
        Assert.Throws<ArgumentOutOfRangeException>(() => bench.Chip.EraseBlock(-1));
        Assert.Throws<ArgumentOutOfRangeException>(() => bench.Chip.ReadPageRaw(0, 64, new byte[2]));
        Assert.Throws<ArgumentOutOfRangeException>(() => bench.Chip.ReadPageRaw(0, 0, [], facts.Raw));
        Assert.Throws<ArgumentOutOfRangeException>(() => bench.Chip.ReadPageRaw(0, 0, new byte[4], facts.Raw - 2));
        Assert.Throws<ArgumentOutOfRangeException>(() => bench.Chip.ProgramPageRaw(0, 0, new byte[2], -2));
        Assert.Throws<ArgumentOutOfRangeException>(() => bench.Chip.ReadPages(facts.Blocks - 1, 63, new byte[2 * facts.Page]));
        Assert.Throws<ArgumentException>(() => bench.Chip.ProgramPage(0, 0, new byte[facts.Page - 1]));
        Assert.Throws<ArgumentException>(() => bench.Chip.ProgramPages(0, 0, new byte[facts.Page + 2]));
        Assert.Empty(bench.Bus.Log);
    }

    [Fact]
    public void AnX16DriverRefusesHalfWords()
    {
        var bench = new Bench("MX30UF2G16AB");

        Assert.Throws<ArgumentException>(() => bench.Chip.ReadPageRaw(0, 0, new byte[2], column: 1));
        Assert.Throws<ArgumentException>(() => bench.Chip.ProgramPageRaw(0, 0, new byte[3]));
        Assert.Empty(bench.Bus.Log);
    }

    [Fact]
    public void BuildersGiveTheCyclesWithoutABus()
    {
        Assert.Equal("C 00 | A 00 04 40 01 00 | C 30", MX30UF2G16AB.Commands.StartRead(new(5, 0), column: 2048).ToString());
        Assert.Equal("C 60 | A C0 FF", FSNS8A001G.Commands.BeginErase(new(1023)).ToString());
        Assert.Equal("C 24 | A 41 02 00", MX30UF2G18AB.Commands.UnlockUpper(new(9), invert: true).ToString());
        Assert.Equal("C EF | A 90 | W 01 00 00 00", MX30UF2G18AB.Commands.EnterOtpMode().ToString());
        Assert.Equal([new(BusCycleKind.Command, 0x90), new BusCycle(BusCycleKind.Address, 0)], FM29F08I3.Commands.ReadId());
        Assert.Equal(new SpiOperation(0x36, 0x5000, AddressBytes: 3), FM25G02BI3.Commands.StartLockBlock(new(5)));
        Assert.Equal(
            new SpiOperation(0xEB, 0x8010, AddressBytes: 2, AddressLanes: 4, DummyCycles: 2, DataLanes: 4),
            FM25G02BI3.Commands.ReadFromCache(16, FM25G02BI3.ReadFromCacheForm.QuadIO, FM25G02BI3.CacheWrap.At64));
    }

    [Theory]
    [InlineData(typeof(MX30UF2G18AB), "StartCopyBackRead")]
    [InlineData(typeof(FSNS8A001G), "ReadStatusEnhanced")]
    [InlineData(typeof(FM29F08I3), "ConfirmCacheProgram")]
    [InlineData(typeof(FMND4G08U3F), "ReadUniqueId")]
    [InlineData(typeof(FMND4G08U3F), "UnlockAll")]
    [InlineData(typeof(FM25G02BI3), "ReadParameterPage")]
    public void ACommandThatThePartLacksIsNotGenerated(Type driver, string method) => Assert.Null(driver.GetMethod(method));
}
