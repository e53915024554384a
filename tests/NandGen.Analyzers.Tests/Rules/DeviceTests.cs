namespace NandGen.Analyzers.Tests.Rules;

/// <summary>What holds for a generated driver holds through the interfaces and views that lead to a chip.</summary>
public sealed class DeviceTests
{
    private const string Devices = """
        public INandChip chip;
        public IPageDevice device;
        const int Header = 6;
        static readonly Spot Home = new(7, 0);
        readonly record struct Spot(int Block, int Page);
        void Put(int block, int at, byte[] data) => device.ProgramPage(block, at, data);
        """;

    [Theory]
    [InlineData("INandChip any = new Flash(bus); {|W1011:any.IsBadBlock(5)|};")]
    [InlineData("IPageDevice any = new Flash(bus).AsPageDevice().Slice(8, 8); {|W1011:any.IsBadBlock(5)|};")]
    [InlineData("{|W1011:BadBlockTable.Scan(new Flash(bus))|};")]
    [InlineData("INandChip any = Make(bus); {|W1011:any.IsBadBlock(5)|};")]
    [InlineData("INandChip any = new Flash(bus); any.Initialize(); {|W1012:any.EraseBlock(5)|};")]
    [InlineData("var made = new Flash(bus); made.Initialize(); {|W1012:new BlockRange(made, 8, 8).Erase()|};")]
    [InlineData("var made = new Flash(bus); made.Initialize(); {|W1012:made.AsPageDevice().EraseBlock(5)|};")]
    [InlineData("var made = new Flash(bus); IPageDevice any = made.AsPageDevice(); made.Initialize(); any.IsBadBlock(5);")]
    [InlineData("INandChip any = new Flash(bus); any.Initialize(); any.UnlockAll(); new BlockRange(any, 8, 8).Erase();")]
    [InlineData("var made = new Flash(bus); made.Initialize(); _ = new BlockRange(made, 8, 8).Read(Stream.Null);")]
    [InlineData("INandChip any = new Flash(bus); Unseen(any); any.EraseBlock(5);")]
    public Task ANewChip_IsFollowedIntoItsViews(string statements) => Verify.Body(
        statements, "static INandChip Make(ISpiNandBus bus) => new Flash(bus); public Action<INandChip> Unseen;", Verify.Spi);

    [Theory]
    [InlineData("chip.ProgramPage(Header, 0, buffer); buffer[0] = 1; {|W1013:chip.ProgramPage(Header, 0, buffer)|};")]
    [InlineData("device.ProgramPage(n, m, buffer); {|W1013:device.ProgramPage(n, m, buffer)|};")]
    [InlineData("chip.ProgramPage(7, 0, buffer); {|W1013:chip.ProgramPage(Home.Block, Home.Page, buffer)|};")]
    [InlineData("device.ProgramPage(9, 0, buffer); {|W1013:device.Slice(8, 4).ProgramPage(1, 0, buffer)|};")]
    [InlineData("Put(n, 0, buffer); await Task.Delay(1); {|W1013:Put(n, 0, buffer)|};")]
    [InlineData("Action both = () => { chip.ProgramPage(5, 0, buffer); {|W1013:chip.ProgramPage(5, 0, buffer)|}; };")]
    [InlineData("chip.ReadPage(n, m, buffer); buffer[3] = 1; {|W1013:chip.ProgramPage(n, m, buffer)|};")]
    [InlineData("device.ProgramPage(n, 3, buffer); {|W1014:device.ProgramPage(n, 0, buffer)|};")]
    [InlineData("for (int i = 1; i <= 3; i++) chip.ProgramPage(n, i, buffer); {|W1014:chip.ProgramPage(n, 0, buffer)|};")]
    [InlineData("for (int i = 63; i >= 0; i--) {|W1014:device.ProgramPage(n, i, buffer)|};")]
    [InlineData("chip.ProgramPage(Header, 0, buffer); new BlockRange(chip, Header, 1).Erase(); chip.ProgramPage(Header, 0, buffer);")]
    [InlineData("chip.ProgramPage(5, 0, buffer); device.EraseBlock(n); chip.ProgramPage(5, 0, buffer);")]
    [InlineData("device.Slice(0, 8).ProgramPage(1, 0, buffer); device.Slice(8, 8).ProgramPage(1, 0, buffer);")]
    [InlineData("device.Slice(n, 8).ProgramPage(1, 0, buffer); device.Slice(m, 8).ProgramPage(1, 0, buffer);")]
    [InlineData("chip.ProgramPage(5, 0, buffer); device.ProgramPage(5, 0, buffer);")]
    [InlineData("if (chip.ReadPage(n, m, buffer).IsErased) chip.ProgramPage(n, m, buffer);")]
    [InlineData("for (int i = 1; i <= 3; i++) chip.ProgramPage(n, i, buffer); chip.ProgramPage(n + 1, 0, buffer);")]
    [InlineData("Put(n, 0, buffer); Put(n, 1, buffer); Put(m, 0, buffer);")]
    public Task APagesPast_IsKnownWhateverThePart(string statements) => Verify.Body(statements, Devices);

    [Theory]
    [InlineData("{|W2001:chip.EraseBlock(chip.Info.Blocks)|};")]
    [InlineData("{|W2001:device.ProgramPage(n, device.Device.PagesPerBlock, buffer)|};")]
    [InlineData("{|W2001:device.EraseBlock(-1)|};")]
    [InlineData("INandChip any = flash; {|W2001:any.EraseBlock(2048)|};")]
    [InlineData("chip.ReadPage(n, m, {|W2007:new byte[chip.Info.RawPageBytes]|});")]
    [InlineData("var data = new byte[device.Device.PageBytes]; device.ProgramPage(n, m, data);")]
    [InlineData("chip.ProgramPage(n, m, buffer, {|W2007:new byte[chip.Info.SpareBytes]|});")]
    [InlineData("""device.ProgramPage(n, m, {|W2007:System.Text.Encoding.UTF8.GetBytes($"id={n}")|});""")]
    [InlineData("chip.EraseBlock(chip.Info.Blocks - 1); chip.EraseBlock(device.Device.Blocks);")]
    [InlineData("chip.ReadPageRaw(n, m, new byte[chip.Info.RawPageBytes]); chip.ReadPages(n, 0, new byte[3 * chip.Info.PageBytes]);")]
    [InlineData("Throws(() => chip.EraseBlock(-1)); static void Throws(Action call) => call();")]
    [InlineData("chip.TryReadPageWithSpare(n, m, new byte[chip.Info.RawPageBytes], out _);")]
    public Task SizesThatAreReadAtRunTime_AreCompared(string statements) => Verify.Body(statements, Devices);

    [Theory]
    [InlineData("{|W2004:chip.EraseTwoPlanes(n, n + 2)|};")]
    [InlineData("{|W2004:flash.EraseTwoPlanes(new(n), new(n))|};")]
    [InlineData("{|W2004:chip.ProgramTwoPlanes(4, 0, buffer, 5, 1, buffer)|};")]
    [InlineData("chip.EraseTwoPlanes(n, n + 1); chip.EraseTwoPlanes(n, m); chip.ProgramTwoPlanes(4, n, buffer, 5, n, buffer);")]
    public Task TwoPlanes_AreComparedByTheirTerms(string statements) => Verify.Body(statements, Devices);

    [Theory]
    [InlineData("{|W1024:any.EraseTwoPlanes(4, 5)|};")]
    [InlineData("if (any.Abilities.HasFlag(NandAbilities.TwoPlanes)) any.EraseTwoPlanes(4, 5);")]
    [InlineData("try { any.EraseTwoPlanes(4, 5); } catch (NotSupportedException) { }")]
    [InlineData("any.LockAll(); any.UnlockAll(); any.CheckContact();")]
    public Task AnOperationThatThePartLacks(string statements) => Verify.Body($"INandChip any = flash; {statements}", part: Verify.Spi);

    [Fact]
    public Task TheFreeSpareBytes_AreThoseOfThePartsLayout()
    {
        int free = TestParts.FM25G02BI3.Info.Layout.FreeBytes;
        return Verify.Body(
            $"flash.ReadPage(page, buffer, new byte[{free}]); flash.ReadPage(page, buffer, {{|W2007:new byte[{free + 1}]|}});",
            part: Verify.Spi);
    }

    [Theory]
    [InlineData("Flash", "", "{|W1011:_chip.IsBadBlock(default)|};")]
    [InlineData("Flash", "_chip.Initialize();", "{|W1012:_chip.EraseBlock(new(5))|};")]
    [InlineData("INandChip", "_chip.Initialize();", "{|W1012:new BlockRange(_chip).Erase()|};")]
    [InlineData("INandChip", "_chip.Initialize();", "_chip.IsBadBlock(_chip.Info.Blocks - 1);")]
    [InlineData("Flash", "_chip.Initialize(); _chip.UnlockAll();", "_chip.EraseBlock(new(5));")]
    [InlineData("Flash", "_chip.Initialize(); _chip.SetBlockLock(default);", "_chip.EraseBlock(new(5));")]
    [InlineData("Flash", "prepare(_chip);", "_chip.EraseBlock(new(5));")]
    [InlineData("Flash", "_chip = given;", "_chip.EraseBlock(new(5));")]
    public Task ADriverThatAClassOwns_IsAsItsMethodsLeaveIt(string type, string start, string use) => Verify.Source($$"""
        using Flash = NandGen.TestParts.FM25G02BI3;
        sealed class Service
        {
            private {{type}} _chip;
            public Service(ISpiNandBus bus) => _chip = new Flash(bus);
            public void Start(Action<Flash> prepare, Flash given) { {{start}} }
            public void Use() { {{use}} }
        }
        """);

    [Theory]
    [InlineData("public void {|W1025:WaitReady|}() => Thread.Sleep(5);")]
    [InlineData("public void WaitReady() { Thread.Sleep(5); AssumeReady(); }")]
    [InlineData("public void WaitReady() { Thread.Sleep(5); WaitReadyAsDefined(); }")]
    public Task AStepOfTheUsersOwn_TellsTheGuard(string step) =>
        Verify.Source($$"""[NandChip("FSNS8A001G")] sealed partial class Own { {{step}} }""", code => code.Generate());

    [Fact]
    public Task AnInjectedChip_KeepsItsPastAcrossALibrarysCalls() => Verify.Source("""
        sealed class Writer(INandChip chip, TextWriter log)
        {
            private readonly byte[] _header = new byte[chip.Info.RawPageBytes];

            public async Task Run(int block, byte[] data)
            {
                using var scope = new MemoryStream();
                chip.ProgramPage(block, 0, data);
                await log.WriteLineAsync("written");
                {|W1013:chip.ProgramPage(block, 0, data)|};
                chip.ProgramPage(block, 1, {|W2007:_header|});
            }
        }
        """);

    [Fact]
    public Task ADeviceThatTheProjectWrites_MayMapItsPagesAsItLikes() => Verify.Source("""
        sealed class Mirror(IPageDevice first, IPageDevice second) : IPageDevice
        {
            public PageDeviceInfo Device => first.Device;
            public bool TryReadPage(int b, int p, Span<byte> data, out EccResult result) => first.TryReadPage(b, p, data, out result);
            public void ProgramPage(int b, int p, ReadOnlySpan<byte> all) { first.ProgramPage(b, p, all); second.ProgramPage(b, p, all); }
            public void EraseBlock(int b) { first.EraseBlock(b); second.EraseBlock(b); }
            public bool IsBadBlock(int b) => first.IsBadBlock(b) || second.IsBadBlock(b);
            public void MarkBadBlock(int b) { first.MarkBadBlock(b); second.MarkBadBlock(b); }
            void Twice(byte[] data) { ProgramPage(1, 0, data); EraseBlock(1); ProgramPage(1, 0, data); }
        }
        """);
}
