using System.Reflection;

namespace NandGen.Catalogue.Tests;

/// <summary>Runs all 256 status bytes, and all 256 answers to a second read, through the generated drivers.</summary>
public sealed class EccStatusTests
{
    [Theory]
    [InlineData("generic-2bit", "DS35Q1GA", 4)]
    [InlineData("2bit-two-fail-codes", "W25N01JW", 1)]
    [InlineData("2bit-7-or-8", "PN26G01A", 8)]
    [InlineData("alliance-2bit", "AS5F34G04SND", 8)]
    [InlineData("skyhigh-2bit", "S35ML01G300", 6)]
    [InlineData("ranges-3bit", "MT29F2G01ABAGD", 8)]
    [InlineData("count-3bit", "GD5F1GQ4UFxxG", 8)]
    [InlineData("gd-f0-8bit", "GD5F1GM7UExxG", 8)]
    [InlineData("gd-f0-4bit", "GD5F1GQ5UExxG", 4)]
    [InlineData("gd-7c", "GD5F1GM9UExxG", 8)]
    [InlineData("macronix-7c", "MX35LF1GE4AB", 4)]
    [InlineData("reg30-count", "TC58CVG2S0HRAIJ", 8)]
    [InlineData("xtx-a-4bit", "XT26G01A", 8)]
    [InlineData("xtx-d-4bit", "XT26G01D", 8)]
    public void EachScheme_MeansWhatItMeansToLinux(string scheme, string name, int strength) => AssertScheme(scheme, name, strength);

    [SkippableFact]
    public void EachPart_HasTheSchemeOfItsRow() => Assert.All(
        LinuxSpiTable.Rows.Where(row => row["ecc_status_scheme"] != LinuxSpiTable.NoOnDieEcc)
            .Where(row => Sweep.IsFull || BuiltIn.GeneratedSpi.Any(part => part.Info.Name == row.Name)),
        row => AssertScheme(row["ecc_status_scheme"], row.Name, row.Number("ecc_strength")));

    [Fact]
    public void MacronixCount_LosesItsHighNibble()
    {
        var bench = new Bench("MX35LF1GE4AB");
        bench.Store(1);
        bench.Tap.ForcedStatus = 0x10;
        bench.Tap.Answers["7C d:8 r"] = 0x32;

        bench.Read(1, out EccResult result);

        Assert.Equal(2, result.BitFlips);
    }

    [Fact]
    public void UndefinedStatus_FailsTheRead()
    {
        var bench = new Bench("W25N01GV");
        bench.Store(1);
        bench.Tap.ForcedStatus = 0x30;

        Assert.Throws<NandUncorrectableException>(() => bench.Read(1, out _));
    }

    // The step is called, not ReadPage, which would wait for ever on the half of the values that have the busy bit.
    private static void AssertScheme(string scheme, string name, int strength)
    {
        var bench = new Bench(name, isGenerated: true);
        MethodInfo step = bench.Flash.GetType().GetMethod("ReadEccResult")!;
        ConstructorInfo newStatus = step.GetParameters()[0].ParameterType.GetConstructor([typeof(byte)])!;
        string? secondRead = StatusSchemes.SecondRead(scheme);
        for (int value = 0; value <= byte.MaxValue; value++)
        {
            Check(status: value, second: 0x23);
            if (secondRead is not null)
            {
                Check(status: 0x10, second: value);
                Check(status: 0x30, second: value);
            }
        }

        void Check(int status, int second)
        {
            if (secondRead is not null)
            {
                bench.Tap.Answers[secondRead] = (byte)second;
            }

            var result = (EccResult)step.Invoke(bench.Flash, [newStatus.Invoke([(byte)status])])!;
            int? found = result.IsUncorrectable ? null : result.BitFlips;
            int? expected = StatusSchemes.Flips(scheme, status, second, strength);
            if (found != expected)
            {
                Assert.Fail($"{name}: status {status:X2}h and then {second:X2}h give '{found}' flips, not '{expected}'.");
            }
        }
    }
}
