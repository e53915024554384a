using NandGen.Analyzers.Tests.Usage;

namespace NandGen.Analyzers.Tests.Rules;

/// <summary>Mistakes with a chip in the shapes that a service has: factories, start-up, fields, callbacks and devices of its own.</summary>
public sealed class ServiceShapeTests
{
    [Fact]
    public Task AChipThatNothingStartsOrUnlocks() => Check("""
        class A { IPageDevice Make(ISpiNandBus bus) { var made = new Spi(bus); return {|W1011:made.AsPageDevice()|}; } }

        class A { IPageDevice Make(ISpiNandBus bus) { var made = new Spi(bus); made.Initialize(); return made.AsPageDevice(); } }

        class A { Spi _made; IPageDevice Make(ISpiNandBus bus) { var made = new Spi(bus); _made = made; return made.AsPageDevice(); } }

        class A { INandChip Make(ISpiNandBus bus) => new Spi(bus); }

        class A { object Open(ISpiNandBus bus) => {|W1012:NandStore.Open(NandProbe.Identify(bus, Spi.Part).AsPageDevice())|}; }

        class A { object Open(IParallelNandBus bus) => NandStore.Open(NandProbe.Identify(bus, Flash.Part).AsPageDevice()); }

        class A(ISpiNandBus bus) { readonly INandChip _it = NandProbe.Identify(bus, Spi.Part); void Use() => {|W1012:_it.EraseBlock(5)|}; }

        class A(Spi spi) : BackgroundService
        {
            protected override async Task ExecuteAsync(CancellationToken token)
            {
                spi.Initialize();
                for (int block = 0; !token.IsCancellationRequested; block++) { {|W1012:spi.EraseBlock(new(block))|}; await Task.Yield(); }
            }
        }

        class A(Spi spi) { void Recover() { spi.Initialize(); spi.EraseBlock(new(5)); } }

        class A { void Scan(Spi[] all, ISpiNandBus bus) { var made = new Spi(bus); foreach (Spi _ in all) {|W1011:made.CheckContact()|}; } }

        var part = new BlockRange(chip, 1, 9); try { part.Write(stream); } catch (NandContactException) { {|W1011:part.Write(stream)|}; }

        try { device.EraseBlock(n); } catch (NandContactException) { flash.Initialize(); device.EraseBlock(n); }
        """);

    [Fact]
    public Task AViewInAField_LeadsToItsChip() => Check("""
        class A(Spi spi)
        {
            private readonly IPageDevice _part = spi.AsPageDevice().Slice(400, 64);
            void Scan() { for (int i = 0; i < 64; i++) { if ({|W2001:_part.IsBadBlock(400 + i)|}) return; } }
            void Twice(byte[] data) { spi.ProgramPage(new(401, 0), data); {|W1013:_part.ProgramPage(1, 0, data)|}; }
            void Right(byte[] data) { spi.ProgramPage(new(1, 0), data); _part.ProgramPage(1, 0, data); _part.EraseBlock(63); }
        }

        class A
        {
            private readonly INandChip _chip;
            private readonly BlockRange _boot;
            public A(INandChip chip) { _chip = chip; _boot = new BlockRange(chip, 0, 16); }
            void Again(byte[] data) { _chip.ProgramPage(1, 0, data); _boot.Erase(); _chip.ProgramPage(1, 0, data); }
        }
        """);

    [Fact]
    public Task ALoopOfAnyForm_HasItsPagesInOrder() => Check("""
        int page = n; foreach (byte _ in data) {|W1014:device.ProgramPage(5, page--, data)|};

        foreach (int page in Enumerable.Range(0, 8).Reverse()) {|W1014:device.ProgramPage(n, page, data)|};

        int page = 0; foreach (byte _ in data) { {|W1021:device.EraseBlock(n)|}; device.ProgramPage(n, page++, data); }

        int page = 0; while ({|W2005:page <= Flash.PagesPerBlock|}) { flash.ReadPage(new(5, page), data); page++; }

        int page = 0; foreach (byte _ in data) device.ProgramPage(5, page++, data);

        int page = 9; foreach (byte each in data) device.ProgramPage(each, page--, data);

        chip.EraseBlock(n); for (int i = 0; i < 9; i++) { chip.ReadPage(n, i, data); {|W1021:chip.ProgramPage(7, i, data)|}; }

        class A(INandChip chip, Func<int, byte[]> render, Action wipe)
        {
            void Late() { for (int i = 1; i < 9; i++) chip.ProgramPage(5, i, render(i)); {|W1014:chip.ProgramPage(5, 0, render(0))|}; }
            void Wiped(byte[] data) { chip.ProgramPage(5, 0, data); wipe(); chip.ProgramPage(5, 0, data); }
        }
        """);

    [Fact]
    public Task WhatCannotBeUndone_OrIsUndoneAtOnce() => Check("""
        new BlockRange(device).Erase({|W1023:includeBadBlocks: true|});

        if (a) new BlockRange(device).Erase(includeBadBlocks: true);

        BadBlockTable.Scan(chip).Save("marks"); new BlockRange(chip).Erase(includeBadBlocks: true);

        foreach (int block in Enumerable.Range(0, n)) chip.EraseBlock(block, {|W1023:force: true|});

        foreach (int block in data) chip.EraseBlock(block, force: true);

        chip.LockBlocks(0, 15); logger.LogInformation("Locked"); {|W1026:chip.LockBlocks(1008, 1023)|};

        chip.LockBlocks(0, 15); await Task.Delay(n); chip.UnlockAll();

        try { chip.ProgramPage(n, 3, data); } catch (NandProgramException) { chip.EraseBlock(n); {|W1018:chip.ProgramPage(n, 0, data)|}; }
        """);

    [Fact]
    public Task ABufferOfTheWrongLength() => Check("""
        int count; while ((count = await stream.ReadAsync(data)) > 0) chip.ProgramPage(5, n++, {|W2007:data.AsSpan(0, count)|});

        int count; while ((count = await stream.ReadAsync(data)) == data.Length) chip.ProgramPage(5, n++, data.AsSpan(0, count));

        byte[] raw = System.Buffers.ArrayPool<byte>.Shared.Rent(chip.Info.RawPageBytes); chip.ReadPageRaw(5, 0, {|W2007:raw|});

        chip.ReadOtpPage(0, data);
        """);

    [Fact]
    public Task AReadThatIsBelieved_OrCannotSucceed() => Check("""
        class A { byte[] Get(IPageDevice it, byte[] to) { {|W1015:it.TryReadPage(5, 0, to, out var r)|}; return r.IsErased ? null : to; } }

        device.TryReadPage(5, 0, data, out EccResult result); if (result.IsErased) device.ProgramPage(5, 0, data);

        class A(Flash flash)
        {
            void Put(Flash.PageAddress page) => {|W1019:flash.ProgramPageRaw(page, new byte[Flash.PageBytes])|};
            void Get(Flash.PageAddress page, byte[] data) => flash.ReadPage(page, data);
        }

        class A(Flash flash)
        {
            void Put(Flash.PageAddress page) => flash.ProgramPageRaw(page, new byte[Flash.PageBytes]);
            void Get(Flash.PageAddress page, byte[] data) { flash.ReadPageRaw(page, data); flash.ReadPage(new(9, 0), data); }
        }
        """);

    [Fact]
    public Task ALoopsCounter_IsFollowedIntoLocalsAndSlices() => Check("""
        for (int i = n; i < 99; i++) { Flash.BlockAddress one = new(i), two = new(i + 128); {|W2004:flash.EraseTwoPlanes(one, two)|}; }

        for (int i = 0; i < n; i++) { Flash.BlockAddress one = new(i); i++; flash.EraseTwoPlanes(one, new(i)); }

        IPageDevice part = device.Slice(16, 64); for (int block = 16; {|W2005:block < 80|}; block++) part.EraseBlock(block);

        IPageDevice part = device.Slice(16, 64); for (int block = 16; block < 80; block++) part.EraseBlock(block - 16);

        class A(IPageDevice whole)
        {
            private readonly IPageDevice _part = whole.Slice(16, 64);
            void Wipe() { for (int block = 0; {|W2005:block <= 64|}; block++) _part.EraseBlock(block); }
        }
        """);

    [Fact]
    public Task ASequenceOfSteps_IsUnderOneLock() => Check("""
        lock (data) { flash.StartRead(new(5, 0)); flash.WaitReady(); } lock (data) {|W1016:flash.ReadData(data)|};

        lock (data) { flash.StartRead(new(5, 0)); flash.WaitReady(); flash.ReadData(data); } lock (data) flash.StartRead(new(6, 0));

        lock (stream) { lock (data) flash.StartRead(new(5, 0)); lock (data) flash.WaitReady(); }
        """);

    [Theory]
    [InlineData("EraseBlock", "try { it.EraseBlock(b + 8); } catch {|W1027:(NandEraseException)|} { Console.WriteLine(b); }")]
    [InlineData("EraseBlock", "try { it.EraseBlock(b + 8); } catch { {|W1027:throw new NandEraseException(default, null);|} }")]
    [InlineData("EraseBlock", "it.EraseBlock({|W1027:b|});")]
    [InlineData("TryReadPage", "result = {|W1027:it.ReadPage(b + 8, p, data)|}; return true;")]
    [InlineData("IsBadBlock", "{|W1027:return false;|}")]
    [InlineData("EraseBlock", "try { it.EraseBlock(b + 8); } catch (NandEraseException) { Console.WriteLine(b); throw; }")]
    public Task ADeviceOfTheProjectsOwn_KeepsItsContract(string member, string body)
    {
        string Body(string name, string right) => name == member ? body : right;
        return Check($$"""
            class A(INandChip it) : IPageDevice
            {
                public PageDeviceInfo Device => null;
                public bool TryReadPage(int b, int p, Span<byte> data, out EccResult result)
                {
                    {{Body("TryReadPage", "return it.TryReadPage(b + 8, p, data, out result);")}}
                }
                public void ProgramPage(int b, int p, ReadOnlySpan<byte> data) => it.ProgramPage(b + 8, p, data);
                public void EraseBlock(int b) { {{Body("EraseBlock", "it.EraseBlock(b + 8);")}} }
                public bool IsBadBlock(int b) { {{Body("IsBadBlock", "return it.IsBadBlock(b + 8);")}} }
                public void MarkBadBlock(int b) => it.MarkBadBlock(b + 8);
            }
            """);
    }

    private static Task<Diagnostic[]> Check(string cases) => Verify.Source(
        "using Spi = NandGen.TestParts.FM25G02BI3;\n" + string.Join('\n', cases.Split("\n\n").Select(Service.InNamespace)),
        Service.WithLibraries);
}
