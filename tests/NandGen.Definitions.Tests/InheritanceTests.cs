namespace NandGen.Definitions.Tests;

public class InheritanceTests
{
    [Fact]
    public void AProjectsPart_WinsOverTheBuiltInOne_AndMayExtendIt()
    {
        Chip chip = ChipOf("format: 1\nname: fsns8a001g\nextends: FSNS8A001G\nendurance: 5", "FSNS8A001G");
        Assert.Equal(BuiltIn("FSNS8A001G") with { Name = "fsns8a001g", Endurance = 5, Origin = Origin.Unstated }, chip);
    }

    [Fact]
    public void AProjectsBase_DoesNotReachBuiltInParts() =>
        Assert.Equal(
            BuiltIn("FSNS8A001G"), ChipOf("format: 1\nname: onfi-1.0\nabstract: true\nextends: onfi-1.0\nscrambling: true", "FSNS8A001G"));

    [Fact]
    public void Mixins_ApplyLeftToRight_AndASharedAncestorOnce()
    {
        Chip chip = ChipOf("""
            { format: 1, name: left, abstract: true, extends: parallel, geometry: { blocks: 2048 }, vendor: L, supports: [cache-read] }
            ---
            { format: 1, name: right, abstract: true, extends: parallel, vendor: R, supports: [copy-back] }
            ---
            format: 1
            name: family
            extends: left
            variants:
              - name: inner
                lacks: [cache-read]
                variants: [{ name: ACME, extends: right, supports: [unique-id] }]
            """);
        string[] commands = [.. chip.Commands.Select(command => command.Name)];
        Assert.Equal((2048, 64, "R"), (chip.Geometry.Blocks, chip.Geometry.SpareBytes, chip.Vendor));
        Assert.Equal(
            ["StartReadUniqueId", "StartCopyBackRead"],
            commands.Intersect(["StartCacheReadNext", "StartCopyBackRead", "StartReadUniqueId"]));
    }

    [Fact]
    public void ANewId_DropsWhatWasSaidOfTheOldOne()
    {
        const string Parent =
            "---\n{ format: 1, name: P, extends: parallel, id: EF Fx, idMask: FF 7F, idAliases: [EF 01], idAssumed: true }";
        Chip same = ChipWith("P", Parent), changed = ChipWith("P", "id: EF 02\n" + Parent);
        Assert.Equal([new Model.ChipId([0xEF, 0xF0], [0xFF, 0x70]), new Model.ChipId([0xEF, 0x01], [0xFF, 0xFF])], same.Ids.ToArray());
        Assert.Equal([new Model.ChipId([0xEF, 0x02], [0xFF, 0xFF])], changed.Ids.ToArray());
        Assert.Equal((true, false), (same.IsIdAssumed, changed.IsIdAssumed));
    }

    [Fact]
    public void Tables_ReplaceTheInheritedOnesWhole()
    {
        Chip chip = ChipWith("FM25G02BI3", """
            commands: { ReadFromCache: { forms: { Fast: 0B a:column d:8 r:data } } }
            protection: { ranges: { x x 000: none, 0 0 001: upper 1/64, 0 1 001: lower 3/4 } }
            """);
        Assert.Equal(["Plain", "Fast"], chip.CommandOf("ReadFromCache").Forms.Select(form => form.Name));
        Assert.Equal(
            [new(0x38, 0x00, 0, 0), new(0x3E, 0x08, 2016, 32), new LockRange(0x3E, 0x0C, 0, 1536)], chip.Protection!.Ranges.ToArray());
    }

    [Theory]
    [InlineData("tPROG", "900us", null, 350e3, 900e3)]
    [InlineData("tPROG", "300us", null, null, 300e3)]
    [InlineData("tADL", "1us", 1e3, null, null)]
    [InlineData("tNew", "1us", 1e3, null, null)]
    [InlineData("tTRIM", "1us", null, null, 1e3)]
    public void ABareTime_ReplacesTheBoundThatMatters(string name, string time, double? min, double? typical, double? max)
    {
        string command = name == "tTRIM" ? "commands: { Trim: { cycles: C B6 | busy tTRIM } }" : "";
        Assert.Equal(
            new TimingRow(name, min, typical, max, false),
            ChipWith("FSNS8A001G", $"timings: {{ {name}: {time} }}\n{command}").TimingOf(name));
    }

    [Fact]
    public void Sources_FallBackFromTheNameToTheSection()
    {
        Chip chip = ChipWith("parallel", "sources: { geometry ReadId: T1, commands: T2 }\ncommands: { ReadData: { source: T3 } }");
        Assert.Equal(["T1", "T2", "T3"], new[] { "ReadId", "StartRead", "ReadData" }.Select(name => chip.CommandOf(name).Source));
        Assert.Equal([new("geometry", "T1"), new Citation("commands", "T2")], chip.Citations.ToArray());
    }
}
