namespace NandGen.Catalogue.Tests;

/// <summary>What every built-in driver must do on the simulator, which throws if the driver breaks one of the part's rules.</summary>
public sealed class ConformanceTests
{
    public static TheoryData<string> WithParameterPage => BuiltIn.NamesOf(info => info.ParameterPage is not null);

    public static TheoryData<string> WithUniqueId => BuiltIn.NamesOf(info => info.UniqueId is not null);

    public static TheoryData<string> WithOtp => BuiltIn.NamesOf(info => info.Otp is not null);

    public static TheoryData<string> WithLockRanges =>
        BuiltIn.NamesOf(info => info is { Bus: NandBusKind.Spi, Protection.Ranges.Count: > 1 });

    [Fact]
    public void Catalogue_HasMoreThan240SpiParts() =>
        Assert.InRange(BuiltIn.All.Count(info => info.Bus == NandBusKind.Spi), 241, int.MaxValue);

    [Theory]
    [MemberData(nameof(BuiltIn.Names), MemberType = typeof(BuiltIn))]
    public void Part_IsIdentifiedAmongAllOthers(string name)
    {
        ChipInfo info = BuiltIn.Info(name);
        bool hasTwin = BuiltIn.All.Any(other => other.Name != name && other.Bus == info.Bus && other.Ids[0].Matches(info.Id)
            && info.Ids[0].Matches(other.Id));
        var chip = NandSimulator.Create(info);
        INandChip Identify() => chip is ISpiNandBus spi
            ? NandCatalogue.BuiltIn.Identify(spi)
            : NandCatalogue.BuiltIn.Identify((IParallelNandBus)chip);

        if (hasTwin && info.ParameterPage is null)
        {
            Assert.Contains(name, Assert.Throws<NandAmbiguousIdException>(Identify).Match.Choices.Select(choice => choice.Name));
        }
        else
        {
            Assert.Equal(name, Identify().Info.Name);
        }
    }

    [Theory]
    [MemberData(nameof(BuiltIn.Names), MemberType = typeof(BuiltIn))]
    public void EachPlaneOfEachDie_KeepsItsOwnData(string name)
    {
        var bench = new Bench(name);
        ChipInfo info = bench.Info;
        int[] blocks =
        [
            .. from die in Enumerable.Range(0, info.Dies * info.Targets)
               from plane in Enumerable.Range(0, info.Planes)
               select (die * info.BlocksPerDie) + plane,
        ];

        byte[][] stored = [.. blocks.Select(bench.Store)];

        foreach ((int block, byte[] data) in blocks.Zip(stored))
        {
            Assert.Equal(data, bench.Chip.PeekPage(block, 0)[..info.PageBytes]);
            Assert.Equal(data, bench.Read(block, out _));
        }

        foreach (int block in blocks)
        {
            bench.Flash.EraseBlock(block);
            Assert.False(bench.Read(block, out EccResult result).AsSpan().ContainsAnyExcept((byte)0xFF));
            Assert.True(result.IsErased);
        }

        Assert.Empty(bench.Chip.Warnings);
    }

    [Theory]
    [MemberData(nameof(BuiltIn.Names), MemberType = typeof(BuiltIn))]
    public void LastPageOfTheLastBlock_HoldsDataAndFreeBytes_AndNothingLiesPastIt(string name)
    {
        var bench = new Bench(name, lanes: 1);
        ChipInfo info = bench.Info;
        (int block, int page) = (info.Blocks - 1, info.PagesPerBlock - 1);
        (byte[] data, byte[] free) = (Bench.Noise(info.PageBytes, seed: 1), Bench.Noise(info.Layout.FreeBytes, seed: 2));
        (byte[] dataRead, byte[] freeRead) = (new byte[data.Length], new byte[free.Length]);

        bench.Flash.EraseBlock(block);
        bench.Flash.ProgramPage(block, page, data, free);
        bench.Flash.ReadPage(block, page, dataRead, freeRead);

        Assert.Equal(data, dataRead);
        Assert.Equal(free, freeRead);

        // Linux takes the spare's first two bytes for the mark, whatever the maker says, so neither is offered.
        Assert.Equal(data, bench.Chip.PeekPage(block, page)[..info.PageBytes]);
        Assert.Equal(0xFF, bench.Chip.PeekPage(block, page)[info.BadBlockMarker.Column]);
        Assert.All(info.Layout.Free, range => Assert.True(info.PageBytes == 512 || range.Offset >= info.PageBytes + 2));
        Assert.Throws<ArgumentOutOfRangeException>(() => bench.Flash.EraseBlock(block + 1));
    }

    [Theory]
    [MemberData(nameof(BuiltIn.Names), MemberType = typeof(BuiltIn))]
    public void Flips_AreCorrectedToTheStrength_AndFailPastIt(string name)
    {
        var bench = new Bench(name);
        ChipInfo info = bench.Info;
        int strength = info.Layout.Strength;
        byte[] data = bench.Store(1);
        void Flip(int index) => bench.Chip.FlipBit(1, 0, column: info.PageBytes - 1 - (7 * index), bit: index % 8);

        for (int index = 0; index < strength; index++)
        {
            Flip(index);
        }

        Assert.True(strength >= info.Ecc.Strength);
        Assert.Equal(data, bench.Read(1, out EccResult result));
        Assert.Equal(new EccResult { BitFlips = strength, ShouldRewrite = true }, result);

        Flip(strength);
        Assert.Throws<NandUncorrectableException>(() => bench.Read(1, out _));

        // On some parts the ECC status lies in the fail bits, and must not be taken for the next write's result.
        Assert.Equal(bench.Store(2), bench.Read(2, out _));
    }

    [Theory]
    [MemberData(nameof(BuiltIn.Names), MemberType = typeof(BuiltIn))]
    public void BadBlocks_AreFoundKeptAndMarked(string name)
    {
        var bench = new Bench(name);
        int last = bench.Info.Blocks - 1;
        bench.Chip.MarkFactoryBad(last);
        bench.Store(2);

        Assert.True(bench.Flash.IsBadBlock(last));
        Assert.False(bench.Flash.IsBadBlock(2));
        Assert.Throws<NandBadBlockException>(() => bench.Flash.EraseBlock(last));

        bench.Chip.Faults.FailNextErase();
        Assert.Throws<NandEraseException>(() => bench.Store(3));
        bench.Chip.Faults.FailNextProgram();
        Assert.Throws<NandProgramException>(() => bench.Store(4));

        bench.Flash.MarkBadBlock(2);
        bench.Chip.PowerCycle();
        bench.Flash.Initialize();
        Assert.True(bench.Flash.IsBadBlock(2));
    }

    [Theory]
    [MemberData(nameof(BuiltIn.Names), MemberType = typeof(BuiltIn))]
    public void CopyPage_ReachesTheSamePlaneTheOtherAndTheLastDie(string name)
    {
        var bench = new Bench(name, lanes: 2);
        byte[] data = bench.Store(3);
        foreach (int target in new[] { 5, 6, bench.Info.Blocks - 1 })
        {
            bench.Flash.EraseBlock(target);
            bench.Flash.CopyPage(3, 0, target, 0);
            Assert.Equal(data, bench.Read(target, out _));
        }

        Assert.Empty(bench.Chip.Warnings);
    }

    [Theory]
    [MemberData(nameof(WithParameterPage))]
    public void ParameterPage_IsRead_AndTheArrayIsReachedAfterwards(string name)
    {
        var bench = new Bench(name);
        byte[] data = bench.Store(1);

        Assert.Equal(bench.Info.PageBytes, bench.Flash.ReadParameterPage().PageBytes);
        Assert.Equal(data, bench.Read(1, out _));
    }

    [Theory]
    [MemberData(nameof(WithUniqueId))]
    public void UniqueId_IsReadPastADamagedCopy_AndTheArrayIsReachedAfterwards(string name)
    {
        var bench = new Bench(name);
        byte[] data = bench.Store(1);
        if (bench.Info.UniqueId!.HasComplement)
        {
            bench.Chip.Faults.DamageUniqueId(copy: 0);
        }

        Assert.Equal(bench.Chip.UniqueId, bench.Flash.ReadUniqueId());
        Assert.Equal(data, bench.Read(1, out _));
    }

    [Theory]
    [MemberData(nameof(WithOtp))]
    public void OtpPage_KeepsItsData_ApartFromTheArray(string name)
    {
        var bench = new Bench(name);
        int page = bench.Info.Otp!.FirstPage;
        (byte[] data, byte[] read) = (Bench.Noise(bench.Info.PageBytes, seed: 9), new byte[bench.Info.PageBytes]);

        bench.Flash.ProgramOtpPage(page, data);
        bench.Flash.ReadOtpPage(page, read);

        Assert.Equal(data, read);
        Assert.True(bench.Flash.ReadPage(page / bench.Info.PagesPerBlock, page % bench.Info.PagesPerBlock, read).IsErased);
    }

    [Theory]
    [MemberData(nameof(WithLockRanges))]
    public void Part_PowersUpLocked_AndLocksItsUpperHalf(string name)
    {
        var bench = new Bench(name);
        int half = bench.Info.Blocks / 2;

        bench.Flash.LockBlocks(half, bench.Info.Blocks - 1);

        bench.Store(half - 1);
        Assert.Throws<NandProtectedException>(() => bench.Store(half));
        bench.Chip.PowerCycle();
        bench.Flash.Initialize();
        Assert.True(bench.Flash.IsLocked(0) && bench.Flash.IsLocked(half));
    }
}
