using static NandGen.Definitions.ProblemKind;

namespace NandGen.Definitions.Tests;

/// <summary>One slip gives one error, which stands where the » does.</summary>
public class ErrorTests
{
    private const string Features =
        "supports: [features]\nregisters: { Drive: { address: 80, fields: { Level: { bits: 1-0, values: { 00: Low, 01: High } } } } }\n";

    [Theory]
    [InlineData(UnknownKey, "geometry: { »pagesPerBlok: 64 }", "no key 'geometry.pagesPerBlok'. Did you mean 'pagesPerBlock'?")]
    [InlineData(UnknownKey, "»Geometry: { blocks: 512 }", "Did you mean 'geometry'?")]
    [InlineData(UnknownKey, "geometry: { »pageSize: 2048 }", "Did you mean 'page'?")]
    [InlineData(UnknownKey, "»blocks: 512", "It belongs under 'geometry'.")]
    [InlineData(UnknownKey, "supports: [»cache-raed]", "Did you mean 'cache-read'?")]
    [InlineData(UnknownKey, "timings: { »tPORG: 700us }", "Did you mean 'tPROG'?")]
    [InlineData(UnknownKey, "timings: { »tr: 25us }", "Did you mean 'tR'?")]
    [InlineData(UnknownKey, "rules: { »page-ordre: { basis: stated } }", "Did you mean 'page-order'?")]
    [InlineData(UnknownKey, "replies: { Status: { fields: { »IsArayReady: null } } }", "Did you mean 'IsArrayReady'?")]
    [InlineData(UnknownKey, "sources: { »geometry StartRaed: Table 1 }", "Did you mean 'StartRead'?")]
    [InlineData(Duplicate, "vendor: A\n»vendor: B", "already given on line 4")]
    [InlineData(Missing, "»ecc:", "has no value")]
    [InlineData(Missing, "id: »null", "'id' is missing")]
    [InlineData(Missing, "geometry: { spare: »~ }", "'geometry.spare' is missing")]
    [InlineData(Missing, "»ecc: { step: 512 }", "'ecc.strength' is missing")]
    [InlineData(BadValue, "geometry: »2048", "must be a map")]
    [InlineData(BadValue, "geometry: { page: »2112 }", "power of two")]
    [InlineData(BadValue, "geometry: { blocks: »1O24 }", "not '1O24'")]
    [InlineData(BadValue, "geometry: { blocks: »-40 }", "from 1 to")]
    [InlineData(BadValue, "geometry: { busWidth: »32 }", "8 or 16")]
    [InlineData(BadValue, "endurance: »100.000", "whole number")]
    [InlineData(BadValue, "id: »EF F1 0G", "bytes in hex")]
    [InlineData(BadValue, "id: »FF FF", "no chip")]
    [InlineData(BadValue, "timings: { tR: »25 }", "with units")]
    [InlineData(BadValue, "timings: { tR: »typ 30us max 25us }", "must rise")]
    [InlineData(Conflict, "capacity: »32MiB", "hold 128 MiB")]
    [InlineData(Conflict, "geometry: { blocks: 2048 }\naddress: { rowCycles: »2 }", "16 address bits, but the geometry needs 17")]
    [InlineData(Conflict, "geometry: { blocks: »1023, dies: 2 }", "must divide")]
    [InlineData(Conflict, "minGoodBlocks: »2008", "has 1024 blocks")]
    [InlineData(Conflict, "badBlockMarker: { pages: [0, »64] }", "a block has 64 pages")]
    [InlineData(Conflict, "badBlockMarker: { offset: »2048 }", "the spare has 64")]
    [InlineData(Conflict, "parameterPage: { bytes: { 96: »00 08 } }", "byte 97 as 08h, but 'geometry.blocks' makes it 04h")]
    [InlineData(Conflict, "parameterPage: { bytes: { 101: »23 } }", "makes it 22h")]
    [InlineData(Conflict, "supports: [»two-plane]", "'geometry.planes' is 1")]
    [InlineData(Conflict, "»otp: { pages: 2-31 }", "Add 'otp' to 'supports'")]
    [InlineData(Duplicate, "commands: { »finalize: { cycles: C B0 } }", "would be 'Finalize' in C#")]
    [InlineData(Conflict, "commands: { ReadStatus: { cycles: »C 70 | wait tR | R Status } }", "do not wait")]
    [InlineData(Conflict, "commands: { Trim: { cycles: C B6 | A form, arguments: { »form: {} } } }", "Rename it")]
    [InlineData(Conflict, "ecc: { strength: »12 }", "needs 80 spare bytes")]
    [InlineData(Conflict, "hostEcc: { parityOffset: »1 }", "over the bad-block marker")]
    [InlineData(Conflict, "hostEcc: { layout: »interleaved }", "interleaved-around-marker")]
    [InlineData(Conflict, "hostEcc: { polynomial: »0x2001 }", "primitive")]
    [InlineData(WeakEcc, "ecc: { strength: 8 }\nhostEcc: { strength: »4 }", "needs 8 in 512")]
    [InlineData(Conflict, "replies: { Status: { fields: { Warm: { bits: »6 } } } }", "overlaps 'IsReady' at bit 6")]
    [InlineData(BadValue, "replies: { Status: { fields: { Warm: { bits: »8 } } } }", "0 to 7")]
    [InlineData(Missing, "replies: { Status: { fields: { IsReady: »null } } }", "the driver tests it")]
    [InlineData(Missing, "timings: { tBERS: »null }", "needs a max")]
    [InlineData(Missing, "timings: { tR: »min 25us }", "needs a max")]
    [InlineData(Missing, "timings: { tWB: »null }", "needs a min or a max")]
    [InlineData(Conflict, "states: { key: [none, »sent] }", "no command leads to")]
    [InlineData(Missing, "states: { output: »null }", "still refer to it")]
    [InlineData(Conflict, "commands: { ReadId: { cycles: »C 90 | A 00 00 | R id } }", "90h with exactly one address cycle")]
    [InlineData(Conflict, "commands: { StartReadParameterPage: { cycles: »C EC | A noColumn | busy tR } }", "ECh with exactly one")]
    [InlineData(Missing, "commands: { BeginErase: »null }", "the driver needs")]
    [InlineData(Conflict, "commands: { ReadData: { private: »true } }", "cannot be true")]
    [InlineData(Conflict, "commands: { BeginErase: { cycles: »C 60 | A page } }", "calls 'BeginErase' with 'block'")]
    [InlineData(Missing, "commands: { »StartRaed: { summary: Reads. } }", "Did you mean 'StartRead'?")]
    [InlineData(Duplicate, "commands: { read-it: { cycles: C B0 }, »ReadIt: { cycles: C B1 } }", "would both be 'ReadIt'")]
    [InlineData(UnknownKey, "commands: { Trim: { cycles: »C B6 | A colunm } }", "Did you mean 'column'?")]
    [InlineData(UnknownKey, "commands: { Trim: { cycles: »C B6 | busy tTRIM } }", "no timing")]
    [InlineData(BadValue, "commands: { Trim: { cycles: »C B6 A 00 } }", "with | between them")]
    [InlineData(Conflict, "commands: { Trim: { cycles: »C B6 | busy tR | R 1 } }", "use 'wait'")]
    [InlineData(Conflict, "commands: { Trim: { cycles: »C B6 | W 0 1 2 3 4 5 6 7 8 9 A B C D E F } }", "at most 16")]
    [InlineData(Conflict, "commands: { Trim: { cycles: C B6, arguments: { »level: {} } } }", "is not used")]
    [InlineData(UnknownKey, "commands: { Trim: { cycles: C B6, follows: { chip: »redy } } }", "Did you mean 'ready'?")]
    [InlineData(UnknownKey, "rules: { mine: { fault: a, remedy: b, forbids: { »StartRaed ReadId: { chip: busy } } } }", "'StartRead'?")]
    [InlineData(Missing, "rules: { »mine: { remedy: b, forbids: { ReadId: { chip: busy } } } }", "'rules.mine.fault' is missing")]
    [InlineData(Conflict, "rules: { mine: { fault: a, remedy: b, relates: { ReadId: »sameBlock } } }", "takes no such address")]
    [InlineData(Conflict, Features + "startUp: [{ Level: »Hihg }]", "one of Low, High")]
    [InlineData(UnknownKey, Features + "startUp: [{ »Levl: 1 }]", "Did you mean 'Level'?")]
    public void OnAParallelPart(ProblemKind kind, string keys, string words) => Expect(kind, Part("parallel", keys), words);

    [Theory]
    [InlineData(Missing, "geometry: { targets: »2 }", "SelectTarget")]
    [InlineData(Conflict, "commands: { SetFeature: { arguments: { value: { flag: »true } } } }", "must be false")]
    [InlineData(Missing, "geometry: { planes: »2 }", "'spi.planeBit' is missing")]
    [InlineData(Conflict, "geometry: { planes: 2 }\nspi: { planeBit: »11 }", "12 to 15, not 11")]
    [InlineData(Missing, "supports: [»parameter-page]", "'parameterPage.otpPage' is missing")]
    [InlineData(Missing, "ecc: { status: { »values: { 00: clean, 01: corrected, 10: failed } } }", "no meaning to 11")]
    [InlineData(Missing, "ecc: { »status: { bits: 6-4 } }", "their own table")]
    [InlineData(Conflict, "ecc: { status: { values: { 0x: clean, »01: corrected, 1x: failed } } }", "gives 01 a second meaning")]
    [InlineData(Conflict, "ecc: { status: { values: { 00: clean, 01: »1-8, 1x: failed } } }", "'ecc.strength' is 4")]
    [InlineData(Conflict, "ecc: { status: { bits: »1, values: { 0: clean, otherwise: failed } } }", "'IsWriteEnabled'")]
    [InlineData(Missing, "ecc: { status: { »values: { 00: clean, 01: detail, 1x: failed } } }", "'ecc.detail' is missing")]
    [InlineData(Conflict, "ecc: { switch: null }\n»hostEcc: { strength: 8 }", "cannot be switched off")]
    [InlineData(Conflict, "spare: { parity: 8-15 every 16, free: »2-63 }", "overlaps 'spare.parity' at spare byte 8")]
    [InlineData(Conflict, "spare: { parity: »0-7 every 16 }", "overlaps 'badBlockMarker'")]
    [InlineData(Conflict, "spare: { parity: »8-15 every 32 }", "reaches spare byte 111")]
    [InlineData(Conflict, "spare: { parity: »32-62 }", "shared equally")]
    [InlineData(Conflict, "ecc: { hiddenSpare: 32 }\nspare: { free: »2-63 }", "'ecc.hiddenSpare'")]
    [InlineData(UnknownKey, "registers: { Configuration: { fields: { EccEnable: »null } } }", "'ecc.switch.EccEnable' names 'EccEnable'")]
    [InlineData(Duplicate, "registers: { Mine: { address: »B0 } }", "'Configuration'")]
    [InlineData(Conflict, "protection: { ranges: { 000000: none, 000001: »1000-1024 } }", "the part has 1024")]
    [InlineData(Conflict, "protection: { »unlock: [{ LockBits: 1 }] }", "does not list as none")]
    [InlineData(Conflict, "commands: { ReadFromCache: { forms: { X4: »6B a:page r:data/4 } } }", "may differ from 'cycles' only")]
    [InlineData(BadValue, "commands: { Peek: { cycles: »7C r:1 d:8 } }", "out of place")]
    [InlineData(Conflict, "commands: { Peek: { cycles: »\"7C a:column,page r:1\" } }", "at most 4 address bytes")]
    public void OnAnSpiPart(ProblemKind kind, string keys, string words) => Expect(kind, Part("serial", keys), words);

    [Theory]
    [InlineData(NewerFormat, "format: »2\nname: ACME\nnovelty: 1", "Update NandGen")]
    [InlineData(Missing, "name: »ACME\nextends: parallel", "'format: 1' is missing")]
    [InlineData(Missing, "format: 1\nname: »ACME\nid: EF F1", "Add 'extends: onfi-1.0'", 2)]
    [InlineData(UnknownPart, "format: 1\nname: ACME\nextends: »onfi-1.O", "Did you mean 'onfi-1.0'?")]
    [InlineData(Duplicate, "format: 1\nname: ACME\nextends: parallel\n---\nformat: 1\nname: »acme\nextends: serial", "line 2")]
    [InlineData(ProblemKind.Syntax, "format: 1\nname: ACME\nid: »[EF\nvendor: A\n", "not closed")]
    [InlineData(ProblemKind.Syntax, "format: 1\nname: ACME\nextends: parallel\nid: »*nothing", "No anchor")]
    [InlineData(ProblemKind.Syntax, "format: 1\nname: ACME\nextends: parallel\nid: &self [EF, »*self]", "No anchor")]
    [InlineData(ProblemKind.Syntax, "format: 1\nname: ACME\nextends: parallel\n»\0ecc: { strength: 8 }", "NUL")]
    [InlineData(ProblemKind.Syntax, "format: 1\nname: ACME\ngeometry:\n»\tpage: 2048\n", "a tab")]
    [InlineData(ProblemKind.Syntax, "format:»\u00A01\nname: ACME\n", "a no-break space")]
    [InlineData(ProblemKind.Syntax, "format: 1\nname: ACME\ngeometry:»\u00A0\n  page: 2048\n", "a no-break space")]
    [InlineData(ProblemKind.Syntax, "format: 1\nname: ACME\nvendor:»\u00A0Acme\nid: EF F1\n", "a no-break space")]
    [InlineData(Conflict, "format: 1\nname: ACME\nextends: FMND4G08U3F\ngeometry: { blocks: »1024 }", "'minGoodBlocks' is 2008")]
    public void InAFile(ProblemKind kind, string text, string words, int problems = 1) => Expect(kind, text, words, problems);

    [Fact]
    public void ACircleOfExtends_IsNamed()
    {
        Problem problem = Assert.Single(Resolve("format: 1\nname: ACME\nextends: B\n---\nformat: 1\nname: B\nextends: ACME").Problems);
        Assert.Equal((Conflict, 7, 10), (problem.Kind, problem.Place.Line, problem.Place.Column));
        Assert.Contains("B extends ACME, which extends B", problem.Message);
    }

    [Theory]
    [InlineData("MX30UF2G18BA", "Did you mean 'MX30UF2G18AB'?")]
    [InlineData("MX30UF2G18ABX", "Did you mean 'MX30UF2G18AB'?")]
    [InlineData("MX30UF2G", "Name one of: MX30UF2G18AB, MX30UF2G16AB.")]
    [InlineData("spi-nand", "is a base")]
    [InlineData("", "No part or base")]
    public void ANameThatIsNoPart_IsReportedWhereItWasAsked(string name, string words)
    {
        Problem problem = Assert.Single(new Catalogue([]).Resolve(name, Asker).Problems);
        Assert.Equal((UnknownPart, Asker), (problem.Kind, problem.Place));
        Assert.Contains(words, problem.Message);
    }

    [Fact]
    public void AllOfAFilesErrors_ComeAtOnce_EachOnce_ThoughNothingNamesItsParts()
    {
        EquatableArray<Problem> problems = CatalogueOf("""
            format: 1
            name: family
            extends: parallel
            vendr: Acme
            timings: { tR: 25 }
            minGoodBlocks: 2000
            variants:
              - { name: A, id: EF G1 }
              - { name: B, ecc: { strength: 40 } }
            ---
            format: 1
            name: unused-base
            abstract: true
            geometry: { page: lots }
            """).ValidateProjectFiles();
        Assert.Equal(
            [(4, UnknownKey), (5, BadValue), (6, Conflict), (8, BadValue), (9, Conflict), (14, BadValue)],
            problems.Select(problem => (problem.Place.Line, problem.Kind)));
    }

    private static void Expect(ProblemKind kind, string marked, string words, int problems = 1)
    {
        string before = marked[..marked.IndexOf('»')];
        Catalogue catalogue = CatalogueOf(marked.Replace("»", ""));
        Resolution resolution = catalogue.Resolve("ACME", Asker);
        Assert.True(
            resolution.Problems.Count == problems, $"{resolution.Problems.Count} problems: {string.Join("\n", resolution.Problems)}");
        Problem problem = resolution.Problems[0];
        Assert.Contains(words, problem.Message);
        Assert.Equal(
            (kind, FileName, before.Count(character => character == '\n') + 1, before.Length - before.LastIndexOf('\n')),
            (problem.Kind, problem.Place.File, problem.Place.Line, problem.Place.Column));
        Assert.Equal(kind == WeakEcc, resolution.Chip is not null);
        Assert.Contains(problem, catalogue.ValidateProjectFiles());
    }
}
