namespace NandGen.Simulator.Tests;

/// <summary>The frames by which the drivers of docs/other-drivers.md differ from ours, cut down to the few that matter.</summary>
public sealed class OtherDriverTests
{
    private const string Unlock = "1F a:A0 w:1=00|";
    private const string Poll = "|0F a:C0 r:1=00|";
    private const string ReadBlock2 = "13 a:000080" + Poll;
    private const string ReadBlock3 = "13 a:0000C0" + Poll;
    private const string ProgramBlock3 = "|10 a:0000C0" + Poll;
    private const string EnableQuad = "1F a:B0 w:1=11|";

    [Theory]
    // U-Boot loads every page whole with 84h, whatever it read last, and with the spare that ECC hides.
    [InlineData("GD5F2GQ5UExxG", ReadBlock2 + "06|84 a:0000 w:2176" + ProgramBlock3)]
    [InlineData("MT29F2G01ABAGD", ReadBlock2 + "06|84 a:1000 w:2176" + ProgramBlock3)]
    [InlineData("TC58CVG0S3HRAIG", "06|84 a:0000 w:2176" + ProgramBlock3)]
    // It reads several pages in one frame, and tries further read levels.
    [InlineData("MX35LF2GE4AD", "1F a:B0 w:1=14|" + ReadBlock2 + "0B a:0000 d:8 r:6144|0F a:C0 r:1|7C d:8 r:1|1F a:B0 w:1=10")]
    [InlineData("MX35LF2GE4AD", "1F a:70 w:1=05|" + ReadBlock2 + "0B a:0000 d:8 r:2048|1F a:70 w:1=00")]
    // ufprog sends the column on four lanes, and asks for each sector's flips.
    [InlineData("AS5F31G04SND", EnableQuad + ReadBlock2 + "EB a:0000/4 d:2 r:2112/4")]
    [InlineData("TC58CVG0S3HRAIJ", ReadBlock2 + "0F a:40 r:1|0F a:50 r:1")]
    // SNANDer's dummy byte before the column is FFh.
    [InlineData("GD5F1GQ4UFxxG", ReadBlock2 + "03 a:FF0000 r:2176")]
    public void WhatTheSourcesAllow_GivesNoFinding(string part, string frames) => Assert.Empty(Replay(part, frames));

    [Theory]
    // ufprog sends a plane bit to every part.
    [InlineData("AS5F31G04SND", ReadBlock3 + "0B a:1000 d:8 r:2112", "column-range")]
    // SNANDer leaves the die's bit in the row, and some bits of the lock register set.
    [InlineData("W25M02GV", "C2 w:1=01|1F a:B0 w:1=18|13 a:010000" + Poll, "block-range")]
    [InlineData("F50L1G41LB", "1F a:A0 w:1=83|06|02 a:0000 w:2112" + ProgramBlock3, "block-locked")]
    // Espressif's driver sends no plane bit to this part, trusts its power-up mode, and moves pages between any blocks of the other.
    [InlineData("W25N04KV", "1F a:B0 w:1=18|" + ReadBlock3 + "0B a:0000 d:8 r:2048", "plane-mismatch")]
    [InlineData("W25N01GV", ReadBlock2 + "0B a:0000 d:8 r:2048", "start-up-skipped")]
    [InlineData("GD5F2GQ5UExxH", ReadBlock2 + "06" + ProgramBlock3, "data-move-parity")]
    // U-Boot sets no quad-enable bit on this part. The simulated chip drops the load, which must not convict the program.
    [InlineData("PN26G01A", "06|34 a:0000 w:2176/4" + ProgramBlock3, "quad-needs-qe execute-without-load")]
    public void WhatRestsOnAGuessOrIsIgnored_IsOnlyAWarning(string part, string frames, string rules)
    {
        RuleBreach[] breaches = Replay(part, frames);

        Assert.Equal(rules.Split(' '), breaches.Select(breach => breach.Rule).Distinct());
        Assert.DoesNotContain(breaches, breach => breach.IsError);
    }

    [Theory]
    // U-Boot adds the plane bit twice.
    [InlineData("MX35LF2G24AD", "06|84 a:2000 w:2176" + ProgramBlock3, "plane-mismatch")]
    // ufprog selects the die in the status register, and reads this part's OTP pages with the frame of the others.
    [InlineData("MT29F4G01ADAGD", "1F a:C0 w:1=40", "status-read-only")]
    [InlineData("GD5F1GQ4UFxxG", "1F a:B0 w:1=50|13 a:000000" + Poll + "0B a:0000FF d:8 r:2175", "transfer-past-page-end")]
    // SNANDer has twice the spare on this part.
    [InlineData("F50D1G41LB", ReadBlock2 + "03 a:0000 d:8 r:2176", "transfer-past-page-end")]
    // Espressif's driver programs twice in a copy, and sends 4 dummy clocks to parts that take 8 or 2.
    [InlineData("GD5F2GQ5UExxG", "06|84 a:0000 w:2052" + ProgramBlock3 + "10 a:0000C0", "write-enable-consumed")]
    [InlineData("GD5F2GQ5UExxG", EnableQuad + ReadBlock2 + "EB a:0000/4 d:4 r:2048/4", "spi-frame-shape")]
    [InlineData("AS5F34G04SND", EnableQuad + ReadBlock2 + "EB a:0000/4 d:4 r:2048/4", "spi-frame-shape")]
    // The limit that it knows on this part still convicts.
    [InlineData("GD5F2GQ5UExxG", ReadBlock2 + "06" + ProgramBlock3, "data-move-parity")]
    public void ADriversOwnBug_IsAnError(string part, string frames, string rule) =>
        Assert.Equal([rule], Replay(part, frames).Where(breach => breach.IsError).Select(breach => breach.Rule));

    [Theory]
    [InlineData("TC58CVG0S3HRAIJ", "98E240")]
    [InlineData("TH58CYG3S0HRAIJ", "98D451")]
    [InlineData("FS35ND04G-S2Y2", "CDEC11")]
    public void AChipSendsTheThirdIdByte_ThatUfprogLooksFor(string part, string id)
    {
        var chip = new SpiNandSimulator(NandCatalogue.BuiltIn.Find(part), new SimulatorOptions { StartsWarm = true });
        byte[] answer = new byte[5];

        chip.Transfer([0x9F, 0xFF, 0xFF, 0xFF, 0xFF], answer);

        Assert.Equal(id, Convert.ToHexString(answer, 2, 3));
    }

    private static RuleBreach[] Replay(string part, string frames)
    {
        NandSimulator chip = NandSimulator.Create(NandCatalogue.BuiltIn.Find(part), new SimulatorOptions { IsStrict = false });
        using var trace = new StringReader($"nandgen-trace 1 spi untimed\n{Unlock}{frames}".Replace('|', '\n'));
        return [.. BusTrace.Replay(trace, chip).Select(finding => finding.Breach)];
    }
}
