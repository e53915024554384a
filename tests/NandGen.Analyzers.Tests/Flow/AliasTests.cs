namespace NandGen.Analyzers.Tests.Flow;

public sealed class AliasTests
{
    [Theory]
    [InlineData("var chip = new Flash(bus); {|E1004:chip.ReadData(buffer)|};")]
    [InlineData("var alias = flash; flash.StartRead(page); alias.WaitReady(); flash.ReadData(buffer);")]
    [InlineData("var alias = flash; alias.StartRead(page); {|E1001:flash.ReadData(buffer)|};")]
    [InlineData("var chip = a ? flash : other; chip.StartRead(page); {|E1001:chip.ReadData(buffer)|};")]
    [InlineData("""
        flash.StartRead(page); other.StartRead(page); var chip = a ? flash : other; chip.WaitReady(); chip.ReadData(buffer);
        """)]
    [InlineData("flash.StartRead(page); flash = other; flash.ReadData(buffer);")]
    [InlineData("flash.StartRead(page); (flash, other) = (other, flash); flash.ReadData(buffer);")]
    [InlineData("flash.StartRead(page); if (flash is { } same) same.WaitReady(); flash.ReadData(buffer);")]
    [InlineData("flash.StartRead(page); object boxed = flash; ((Flash)boxed).WaitReady(); flash.ReadData(buffer);")]
    [InlineData(
        """
        _chip.StartRead(page); this._chip.WaitReady(); _chip.ReadData(buffer); _chip.StartRead(page);
        {|E1001:this._chip.ReadData(buffer)|};
        """,
        "public Flash _chip;")]
    [InlineData(
        "Chip.StartRead(page); {|E1001:Chip.ReadData(buffer)|};",
        "Flash Chip { get; set; }")]
    [InlineData(
        """
        Chip.StartRead(page); _chip.WaitReady(); Chip.ReadData(buffer); _chip.StartRead(page); {|E1001:Chip.ReadData(buffer)|};
        """,
        "public Flash _chip; Flash Chip => _chip;")]
    [InlineData(
        """
        Chip.StartRead(page); Board.Wait(); Chip.ReadData(buffer); Chip.StartRead(page); {|E1001:Chip.ReadData(buffer)|};
        """,
        "public static Flash Chip; class Board { public static void Wait() => Chip.WaitReady(); }")]
    [InlineData(
        "_chip = new Flash(bus); {|E1004:_chip.ReadData(buffer)|};",
        "Flash _chip;")]
    [InlineData(
        "Start(); {|E1001:Read()|};",
        "public Flash _chip; void Start() => _chip.StartRead(default); void Read() => _chip.ReadData(new byte[4]);")]
    [InlineData(
        "",
        """
        class Reader(Flash chip)
        {
            void Start() => chip.StartRead(default);
            void Wrong(byte[] buffer) { Start(); {|E1001:chip.ReadData(buffer)|}; }
            void Right(byte[] buffer) { Start(); chip.WaitReady(); chip.ReadData(buffer); }
        }
        """)]
    public Task ADriver_IsFollowedWhereverItIsKept(string statements, string members = "") => Verify.Body(statements, members);

    [Theory]
    [InlineData("""
        flash.StartRead(page); other.StartRead(page); flash.WaitReady(); flash.ReadData(buffer); {|E1001:other.ReadData(buffer)|};
        """)]
    [InlineData("""
        Flash x = new(bus), y = new(bus); x.StartRead(page); y.StartRead(page); y.WaitReady(); {|E1001:x.ReadData(buffer)|};
        """)]
    [InlineData(
        "_x.StartRead(page); _y.WaitReady(); {|E1001:_x.ReadData(buffer)|};",
        "public Flash _x, _y;")]
    [InlineData(
        "_all[0].StartRead(page); _all[1].WaitReady(); {|E1001:_all[0].ReadData(buffer)|};",
        "public Flash[] _all;")]
    [InlineData(
        """
        var x = Open(bus); var y = Open(bus); x.StartRead(page); y.StartRead(page); y.WaitReady(); {|E1001:x.ReadData(buffer)|};
        """,
        "static Flash Open(IParallelNandBus bus) { var chip = new Flash(bus); chip.Initialize(); return chip; }")]
    [InlineData("""
        Flash last = null; for (int i = 0; i < n; i++) { var next = new Flash(bus); last?.WaitReady(); next.StartRead(page);
        last?.ReadData(buffer); last = next; }
        """)]
    public Task TwoChips_AreKeptApart(string statements, string members = "") => Verify.Body(statements, members);

    [Theory]
    [InlineData(
        "_all[0].StartRead(page); _all[n].WaitReady(); _all[0].ReadData(buffer);",
        "public Flash[] _all;")]
    [InlineData(
        "_all[n].StartRead(page); {|E1001:_all[n].ReadData(buffer)|};",
        "public Flash[] _all;")]
    [InlineData(
        "for (int i = 0; i < n; i++) _all[i].StartRead(page); for (int i = 0; i < n; i++) _all[i].WaitReady();",
        "public Flash[] _all;")]
    [InlineData(
        """
        foreach (Flash chip in _all) chip.StartRead(page); foreach (Flash chip in _all) { chip.WaitReady();
        chip.ReadData(buffer); }
        """,
        "public List<Flash> _all;")]
    [InlineData(
        "Start(n); Start(m);",
        "public Flash[] _all; void Start(int index) => _all[index].StartRead(default);")]
    [InlineData("flash.StartRead(page); foreach (Flash chip in new[] { flash, other }) chip.WaitReady(); flash.ReadData(buffer);")]
    [InlineData(
        "flash.StartRead(page); _chip.WaitReady(); flash.ReadData(buffer);",
        "public Flash _chip;")]
    [InlineData(
        "_chip.StartRead(page); _poller.Wait(); _chip.ReadData(buffer);",
        """
        public Flash _chip; public Poller _poller; public class Poller(Flash chip) { public void Wait() => chip.WaitReady(); }
        """)]
    [InlineData(
        """
        var chip = new Flash(bus); var poller = new Poller(chip); chip.StartRead(page); poller.Wait(); chip.ReadData(buffer);
        """,
        "class Poller(Flash chip) { public void Wait() => chip.WaitReady(); }")]
    [InlineData(
        "using (new Scope(flash)) { flash.StartRead(page); } flash.ReadData(buffer);",
        "struct Scope(Flash chip) : IDisposable { public void Dispose() => chip.WaitReady(); }")]
    [InlineData(
        "_chip.StartRead(page); _any.Initialize(); _chip.StartRead(page);",
        "public Flash _chip; public INandChip _any;")]
    public Task WhatMayBeTheSameChip_IsNotTakenForAnother(string statements, string members = "") => Verify.Body(statements, members);
}
