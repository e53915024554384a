namespace NandGen.Definitions.Tests;

public class FactTests
{
    private const string TwoPlanes = "geometry: { planes: 2 }\nspi: { planeBit: 12 }\n";

    private const string Yielding = """
        format: 1
        name: BASE
        extends: serial
        registers:
          BlockLock: { fields: { Tight: { bits: 0, yields: true } } }
          Retry: { address: 70, yields: true, fields: { Level: { bits: 2-0 } } }
        ---

        """;

    // These parts had neither in an earlier release, where the same lines were valid.
    [Theory]
    [InlineData("XT26G01C")]
    [InlineData("PN26G01A")]
    [InlineData("DS35Q1GB")]
    public void ASectionThatIsRemoved_TakesItsCommandsAlong(string part)
    {
        Assert.NotNull(ChipWith(part, "").Otp);
        Assert.Null(ChipWith(part, "otp: null").Otp);
        Assert.NotNull(ChipWith(part, "").UniqueId);
        Assert.Null(ChipWith(part, "uniqueId: null").UniqueId);
    }

    [Fact]
    public void APartThatSaysNothing_HasNoDoubts() => Assert.Empty(ChipWith("serial", "").Facts);

    [Fact]
    public void APartFromADriver_DoubtsWhatItLeavesAsTheBaseHasIt()
    {
        string[] left = Doubts(ChipWith("serial", "origin: driver"));
        string[] stated = Doubts(ChipWith("serial", """
            origin: driver
            programsPerPage: 4
            timings: { tR: max 70us, tPROG: max 9ms assumed }
            registers: { Configuration: { powerUp: 18 } }
            rules: { undefined-command: { basis: stated } }
            facts: { registers: agreed }
            """));

        Assert.Equal(["Configuration.powerUp", "commands", "programsPerPage", "registers", "tR"], left.Except(stated));
        Assert.Contains("lockBits", stated);
        Assert.Contains("tPROG", stated);
    }

    [Fact]
    public void APartThatExtendsOneFromADriver_KeepsItsDoubts_UnlessItHasAnOriginOfItsOwn()
    {
        Assert.Contains("commands", Doubts(ChipWith("MT29F2G01ABAGD", "")));
        Assert.DoesNotContain("commands", Doubts(ChipWith("MT29F2G01ABAGD", "origin: datasheet")));
    }

    [Theory]
    [InlineData("planes: { known: Disputed, majority: 1 }", "planes", 1)]
    [InlineData("lockBits: { known: disputed, majority: 5-3 }", "lockBits", 0x38)]
    [InlineData("configuration.powerUp: { known: disputed, majority: 18 }", "Configuration.powerUp", 0x18)]
    [InlineData("tR: { known: disputed, majority: 0.1ms }", "tR", 100_000)]
    [InlineData("configuration.ecc-enable: disputed", "Configuration.EccEnable", null)]
    [InlineData("BlockLock: disputed", "BlockLock", null)]
    [InlineData("0xd8: disputed", "D8h", null)]
    [InlineData("page-order: disputed", "page-order", null)]
    public void AFact_HasOneSpellingAndItsOwnKindOfMajority(string written, string name, int? majority) => Assert.Equal(
        new Fact(name, Certainty.Disputed, majority, ""), Assert.Single(ChipWith("serial", $"{TwoPlanes}facts: {{ {written} }}").Facts));

    [Fact]
    public void ABasesDoubtOfATime_EndsWhereAPartGivesTheFigure()
    {
        Assert.Contains("tWHR", Doubts(ChipWith("K9F1G08U0E", "")));
        Assert.DoesNotContain("tWHR", Doubts(ChipWith("K9F1G08U0E", "timings: { tWHR: min 30ns }")));
        Assert.DoesNotContain("tWHR", Doubts(ChipWith("MX30UF2G18AB", "")));
    }

    [Fact]
    public void AStartUpOfTheUsersOwn_EndsTheBuiltInContinuousRead()
    {
        Assert.Equal(new Setting(0xB0, 0x08, 0), ChipWith("W25N01GV", "").Spi!.ContinuousRead);
        Assert.Null(ChipWith("W25N01GV", "startUp: null").Spi!.ContinuousRead);
    }

    [Fact]
    public void AFactAboutWhatThePartLacks_IsDropped() =>
        Assert.Empty(ChipWith("serial", "facts: { planes: disputed, quadEnable: assumed, EBh: disputed, otp-locked: assumed }").Facts);

    [Theory]
    [InlineData("facts: { plains: assumed }", "Did you mean 'planes'?")]
    [InlineData("facts: { Configuration.Quad: assumed }", "which is no fact")]
    [InlineData("facts: { planes: maybe }", "one of stated, agreed, assumed, disputed")]
    [InlineData("facts: { planes: { majority: 1 } }", "'facts.planes.known' is missing")]
    [InlineData("facts: { planes: { known: assumed, majority: 2 } }", "must be 1")]
    [InlineData("facts: { planes: { known: agreed, majority: 1 } }", "assumed or disputed")]
    [InlineData("facts: { commands: { known: assumed, majority: 1 } }", "is only for lockBits")]
    [InlineData("orderCodes: { IT: { Buffer: 0 } }", "no register field")]
    [InlineData("orderCodes: { IT: { EccEnable: 0 }, it: { EccEnable: 1 } }", "differ from the others")]
    [InlineData("commands: { ReadFromCache: { accepts: { Odd: 0B a:page r:data } } }", "may differ from 'cycles' only")]
    [InlineData("ecc: { sectorFlips: [Sector0] }", "no register field")]
    [InlineData("registers: { BlockLock: { yields: perhaps } }", "true or false")]
    public void ASlip_IsReported(string keys, string message) =>
        Assert.Contains(message, Assert.Single(Resolve(Part("serial", keys)).Problems).Message);

    [Fact]
    public void OrderCodes_PutThePowerUpValueInDispute()
    {
        Chip chip = ChipWith("serial", "orderCodes: { it: { EccEnable: 0 } }");

        Assert.Equal(new OrderCode("IT", new Setting(0xB0, 0x10, 0)), Assert.Single(chip.OrderCodes));
        Assert.Equal(["Configuration.powerUp"], Doubts(chip));
    }

    [Fact]
    public void AnAcceptedForm_IsNoFormOfTheDrivers()
    {
        Command read = ChipWith("serial", "commands: { ReadFromCache: { accepts: { Fast: 0B a:column d:8 r:data } } }")
            .CommandOf("ReadFromCache");

        Assert.Equal("Plain", Assert.Single(read.Forms).Name);
        Assert.Equal(new OpcodePhase(0x0B), Assert.Single(read.Accepts).Phases[0]);
    }

    [Theory]
    [InlineData("", "BlockLock.LockBits BlockLock.Tight Retry.Level")]
    [InlineData("BlockLock: { fields: { Srp: { bits: 7 } } }", "BlockLock.LockBits BlockLock.Tight BlockLock.Srp Retry.Level")]
    [InlineData("BlockLock: { fields: { Srp: { bits: 0 } } }", "BlockLock.LockBits BlockLock.Srp Retry.Level")]
    [InlineData("Mine: { address: 70h, fields: { Tight: { bits: 1 } } }", "BlockLock.LockBits Mine.Tight")]
    [InlineData("Retry: { address: 71, fields: { Step: { bits: 7-4 } } }", "BlockLock.LockBits BlockLock.Tight Retry.Step")]
    public void WhatYields_GivesWayToALaterDefinitionsOwn(string registers, string expected)
    {
        Chip chip = ChipOf(Yielding + Part("BASE", $"registers: {{ {registers} }}"));

        IEnumerable<string> fields = chip.Registers.Where(register => register.Name != "Configuration")
            .SelectMany(register => register.Fields.Select(field => $"{register.Name}.{field.Name}"));
        Assert.Equal(expected, string.Join(' ', fields));
    }

    [Theory]
    [InlineData("MX35LF1GE4AB", "BlockLock: { fields: { Sp: { bits: 0 } } }", 0xA0, 0x01)]
    [InlineData("MX35LF1GE4AB", "Mine: { address: 10, fields: { Freeze: { bits: 1 } } }", 0xA0, 0x01)]
    [InlineData("GD5F1GQ5UExxG", "Configuration: { fields: { Freeze: { bits: 2 } } }", 0xB0, 0x04)]
    public void ABuiltInFreeze_KeepsItsBit_UnlessTheUserCorrectsThat(string part, string registers, byte address, byte bit) =>
        Assert.Equal(new Setting(address, bit, bit), ChipWith(part, $"registers: {{ {registers} }}").Protection!.Freeze);

    // Each of these was right for release 1.0, before the part had the facts that it touches.
    [Theory]
    [InlineData("W25N01GV", "registers: { BlockLock: { fields: { Freeze: { bits: 7 } } } }")]
    [InlineData("W25N01GV", "registers: { Mine: { address: 10, fields: { Freeze: { bits: 1 } } } }\nstartUp: { Freeze: 1 }")]
    [InlineData("W25N01JW", "registers: { Mine: { address: 10, fields: { HighSpeed: { bits: 1 } } } }\nstartUp: { HighSpeed: 1 }")]
    [InlineData(
        "MX35LF2GE4AD",
        "ecc: { detail: null, status: { bits: 5-4, values: { '00': clean, otherwise: failed } } }\ncommands: { ReadEccCount: null }")]
    public void AReleasedDefinition_StillResolves(string part, string keys) => Assert.Empty(Resolve(Part(part, keys)).Problems);

    [Theory]
    [InlineData("[EM73C044VCF-0H, lockable-otp]", "otp: { pages: 2-11 }")]
    [InlineData("[HYF2GQ4UDACAE, lockable-otp]", "otp: { pages: 2-11 }")]
    [InlineData("[DS35Q1GD, micron-one-target]", "")]
    public void AnOtpAreaThatAUserAdded_IsKept(string bases, string keys) => Assert.Equal(11, ChipWith(bases, keys).Otp!.LastPage);

    private static string[] Doubts(Chip chip) =>
        [.. chip.Facts.Where(fact => fact.Certainty is Certainty.Assumed or Certainty.Disputed).Select(fact => fact.Name)];
}
