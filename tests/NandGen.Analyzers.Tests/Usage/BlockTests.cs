namespace NandGen.Analyzers.Tests.Usage;

public sealed class BlockTests
{
    [Fact]
    public Task TwoUsersOfTheSameBlocks_AreReported() => Service.Cases("""
        using var one = NandStore.Open(device.Slice(0, 64)); using var two = {|W4006:NandVolume.Mount(device.Slice(60, 64))|};

        using var own = NandVolume.Mount(chip, new() { FirstBlock = 100, BlockCount = 64 }); {|W4006:chip.EraseBlock(163)|};

        using var own = NandVolume.Mount(chip); {|W4006:new BlockRange(chip, 16, 32).Write(stream)|};

        record Area(int First, int Count);
        class Parts(INandChip chip)
        {
            static readonly Area Settings = new(16, 32), Files = new(Settings.First + 30, 100);
            readonly NandStore _store = NandStore.Open(chip.AsPageDevice().Slice(Settings.First, Settings.Count));
            readonly NandVolume _volume = {|W4006:NandVolume.Mount(chip, new() { FirstBlock = Files.First, BlockCount = Files.Count })|};
        }

        services.AddSingleton(s => NandStore.Open(s.GetRequiredService<IPageDevice>().Slice(0, 64)));
        services.AddSingleton(s => {|W4006:NandVolume.Mount(s.GetRequiredService<IPageDevice>().Slice(32, 64))|});

        services.AddScoped(s => {|W4006:NandVolume.Mount(s.GetRequiredService<INandChip>())|});

        class Slots(INandChip chip)
        {
            public void WriteA(Stream image) => new BlockRange(chip, 16, 33).Write(image);
            public void WriteB(Stream image) => {|W4006:new BlockRange(chip, 48, 32).Write(image)|};
        }

        class Probe(IPageDevice device)
        {
            readonly NandStore _store = NandStore.Open(device);
            public long Free() { using var store = {|W4006:NandStore.Open(device)|}; return store.FreeLogBytes; }
        }

        class Updater(INandChip chip)
        {
            readonly NandVolume _volume = NandVolume.Mount(chip, new() { FirstBlock = 40 });
            public void Install(Stream image) => {|W4006:new BlockRange(chip, 16, 32).Write(image)|};
        }
        """);

    [Fact]
    public Task UsersSideBySide_OrInTurn_AreNot() => Service.Cases("""
        using var one = NandStore.Open(device.Slice(0, 64)); using var two = NandVolume.Mount(device.Slice(64, 64));

        using var own = NandVolume.Mount(chip, new() { FirstBlock = 100, BlockCount = 64 }); chip.EraseBlock(164); chip.EraseBlock(n);

        using var own = NandVolume.Mount(device.Slice(100, 64)); device.Slice(200, 200).EraseBlock(120);

        using var one = NandStore.Open(device.Slice(0, 64)); using var two = NandVolume.Mount(chip);

        using (var own = NandVolume.Mount(chip)) { own.Flush(); } new BlockRange(chip).Erase();

        new BlockRange(chip, 16, 64).Erase(); new BlockRange(chip, 16, 32).Write(stream);

        if (a) { services.AddSingleton(_ => NandStore.Open(device)); } else { services.AddSingleton(_ => NandVolume.Mount(device)); }

        services.AddScoped(s => NandVolume.Mount(s.GetRequiredService<INandChip>(), new() { IsReadOnly = true }));

        class Steps(INandChip chip)
        {
            public void Check() { var volume = NandVolume.Mount(chip, new() { FirstBlock = 80 }); volume.Scrub(); volume.Dispose(); }
            public NandVolume Open() => NandVolume.Mount(chip, new() { FirstBlock = 80 });
            public void WipeChip() => new BlockRange(chip).Erase();
        }

        NandStore.Open(device).Dispose(); using var check = NandVolume.Mount(device, new() { IsReadOnly = true });

        class Wiper(INandChip chip)
        {
            NandVolume _volume = NandVolume.Mount(chip);
            public void Wipe() { _volume.Dispose(); new BlockRange(chip).Erase(); _volume = NandVolume.Format(chip); }
        }
        """);

    [Fact]
    public Task DataThatIsOpenedOtherwiseThanItWasStored_IsReported() => Service.Cases("""
        NandVolume.Format(chip, new() { FirstBlock = 80, BlockCount = 64 }).Dispose();
        using var own = {|W4007:NandVolume.Mount(chip, new() { FirstBlock = 80, BlockCount = 32 })|};

        NandVolume.Format(device).Dispose(); using var own = {|W4007:NandStore.Open(device)|};

        class Disk(INandChip chip)
        {
            public NandVolume Open()
            {
                try { return NandVolume.Mount(chip, new() { FirstBlock = 80, BlockCount = 64 }); }
                catch (NandVolumeNotFoundException) { return {|W4007:NandVolume.Format(chip)|}; }
            }
        }

        class Files(INandChip chip)
        {
            public void Make() => NandVolume.Format(chip, new() { FirstBlock = 80, BlockCount = 128 }).Dispose();
            public NandVolume Open() => {|W4007:NandVolume.Mount(chip, new() { FirstBlock = 80 })|};
        }

        range.Write(stream, new() { IsRaw = true }); {|W4007:range.Read(Stream.Null)|};

        await store.SetAsync("Interval", data); _ = await {|W4007:store.GetAsync("interval")|};

        class Journal(NandStore store)
        {
            public NandLog ToWrite() => store.OpenLog("events", 1 << 20);
            public NandLog ToRead() => {|W4007:store.OpenLog("events", 4096)|};
        }
        """);

    [Fact]
    public Task DataThatIsOpenedAlike_IsNot() => Service.Cases("""
        NandVolume.Format(chip, new() { FirstBlock = 80, BlockCount = 64 }).Dispose();
        using var own = NandVolume.Mount(chip.AsPageDevice().Slice(80, 64));

        NandVolume.Format(chip, new() { FirstBlock = 80, BlockCount = 944 }).Dispose();
        using var own = NandVolume.Mount(chip, new() { FirstBlock = 80 });

        NandVolume.Format(device).Dispose(); using var own = NandStore.Format(device);

        range.Write(stream, new() { IsRaw = true, HasSpare = true }); range.Read(Stream.Null);

        range.Write(stream, new() { IsRaw = true }); range.Read(Stream.Null, new() { IsRaw = true });

        store.OpenLog("events", 4096); store.OpenLog("events", 8192);
        """);

    [Fact]
    public Task BlocksThatTheDeviceLacks_AreReported() => Service.Cases("""
        _ = {|W4014:new BlockRange(flash, 2000, 49)|};

        _ = {|W4014:device.Slice(80, 64).Slice(80, 8)|};

        _ = {|W4014:new BlockRange(chip, 16, 32).Narrow(0, 8)|};

        _ = {|W4014:device.Slice(16, device.Device.Blocks)|};

        using var own = {|W4014:NandVolume.Format(device.Slice(0, 4))|};

        {|W4014:new BlockRange(flash, 0, 2).Write(stream, new() { Length = 1 << 20 })|};

        _ = new BlockRange(flash, 2000, 48); _ = device.Slice(80, 64).Slice(56, 8); _ = new BlockRange(chip, 16, 32).Narrow(16, 8);
        _ = device.Slice(16, device.Device.Blocks - 16);
        """);

    [Fact]
    public Task PartitionsThatCross_AreReported() => Service.Cases("""
        class Parts(IPageDevice device)
        {
            public IPageDevice Firmware { get; } = device.Slice(16, 79);
            public IPageDevice Files { get; } = {|W4006:device.Slice(80, 128)|};
        }

        const int FirmwareLast = 79; _ = {|W4014:device.Slice(16, FirmwareLast)|};

        _ = LinuxBadBlockTable.Find(flash); using var own = {|W4006:NandVolume.Mount(flash, new() { FirstBlock = 80 })|};

        _ = LinuxBadBlockTable.Find(flash); using var own = NandVolume.Mount(flash, new() { FirstBlock = 80, BlockCount = 1964 });

        const int FirmwareLast = 79; _ = device.Slice(16, FirmwareLast - 16 + 1);

        if (a) { new BlockRange(chip, 16, 32).Write(stream); } else { new BlockRange(chip, 24, 32).Write(stream); }

        class Nested(IPageDevice device)
        {
            public IPageDevice Firmware { get; } = device.Slice(16, 64);
            public IPageDevice SlotB { get; } = device.Slice(48, 32);
        }
        """);

    [Fact]
    public Task AnImageInAnotherForm_IsReported() => Service.Cases("""
        using (var file = File.Create("a.bin")) { range.Read(file, new() { HasSpare = true }); }
        using (var file = File.OpenRead("a.bin")) { {|W4007:range.Write(file)|}; }

        class Copies(BlockRange range)
        {
            public void Backup(Stream to) => range.Read(to, new() { BadBlocks = BadBlockHandling.Pad });
            public void Restore(Stream from) => {|W4007:range.Write(from)|};
        }

        using var file = File.OpenRead("rootfs.ubi"); {|W4007:range.Write(file)|};

        volume.Read(0, data); a = {|W4007:data.All(each => each == 0xFF)|};

        using var file = File.OpenRead("rootfs.ubi"); range.Write(file, new() { SkipsBlankPages = true });

        using var cubic = File.OpenRead("dubious.bin"); range.Read(stream, new() { HasSpare = true }); range.Write(cubic);

        range.Read(stream, new() { BadBlocks = BadBlockHandling.Dump }); stream.Position = 0;
        range.Write(stream, new() { KeepsOffsets = true });

        volume.Read(0, data); a = data.All(each => each == 0);
        """);

    [Fact]
    public Task ABoardsPartitions_HaveTheirBlocks() => Verify.Source(
        """
        [NandBoard("Logger")] sealed partial class Board;
        class Worker(Board board)
        {
            void Apart() { using var store = NandStore.Open(board.Data); new BlockRange(board.Firmware).Erase(); }
            void Same() { using var store = NandStore.Open(board.Data); {|W4006:new BlockRange(board.Data, 8, 2).Erase()|}; }
            void Numbered() => _ = {|W4014:new BlockRange(board.Data, firstBlock: 80)|};
        }
        """,
        project => Service.WithLibraries(project).Generate(
            "{ format: 1, board: Logger, chips: [W25N01GV], partitions: { firmware: { blocks: 16-79 }, data: { blocks: 80-143 } } }"),
        new UsageAnalyzer());
}
