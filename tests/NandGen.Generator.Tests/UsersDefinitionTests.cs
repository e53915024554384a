namespace NandGen.Generator.Tests;

/// <summary>What a user's own YAML adds to a part is generated, compiled and run.</summary>
public sealed class UsersDefinitionTests
{
    [Fact]
    public void ParallelVendorCommandsSendTheirCyclesInTheirOrder() => Assert.Equal(
        "tune-order; Arm  ; Tune 07-02 01-AA; Sense 40-01-00 ; True 5",
        Run(
            "FM29F08I3",
            """
            timings: { tSENSE: max 3us }
            states: { tuning: [closed, armed] }
            replies:
              Sensed: { fields: { IsHot: { bits: 7 }, Level: { bits: 2-0 } } }
            commands:
              Arm: { cycles: C 5C | C C5, leadsTo: { tuning: armed } }
              Tune:
                cycles: C 55 | A 07 event | W lock AA
                arguments: { event: { range: 0-3 }, lock: { flag: true } }
                follows: { tuning: armed }
                leadsTo: { tuning: closed }
              Sense: { cycles: C D4 | A block | wait tSENSE | R Sensed }
            """,
            """
            string refused = "";
            try { flash.Tune(2, true); } catch (NandSequenceException refusal) { refused = refusal.Rule; }
            chip.SetVendorReply("Sense", [0x85]);
            flash.Arm();
            flash.Tune(@event: 2, @lock: true);
            Flash.Sensed sensed = flash.Sense(new(5));
            return $"{refused}; {Calls(chip)}; {sensed.IsHot} {sensed.Level}";
            """));

    [Fact]
    public void SpiVendorCommandsSendTheirFrames() => Assert.Equal(
        "Swap 01-02-03-04 ; Table  ; 9",
        Run(
            "FM25G02BI3",
            """
            commands:
              Swap:
                cycles: A1 a:from,to | wait tPROG
                arguments: { from: { bytes: 2 }, to: { bytes: 2 } }
              Table: { cycles: A5 d:8 r:data }
            """,
            """
            byte[] table = new byte[2];
            chip.SetVendorReply("Table", [8, 9]);
            flash.Swap(0x0102, 0x0304);
            flash.Table(table);
            return $"{Calls(chip)}; {table[1]}";
            """));

    [Fact]
    public void VendorFieldsOfTheParameterPageAreTyped() => Assert.Equal(
        "513 67305985 0102030405",
        Run(
            "FSNS8A001G",
            """
            parameterPage:
              bytes: { 166: 01 02 03 04 05 }
              vendorFields: { Short: { offset: 166, bytes: 2 }, Long: { offset: 166, bytes: 4 }, Serial: { offset: 166, bytes: 5 } }
            """,
            """
            var page = new Flash.Parameters(flash.ReadParameterPage());
            return $"{page.Short} {page.Long} {Convert.ToHexString(page.Serial)}";
            """));

    [Theory]
    [InlineData("FSNS8A001G", "{ algorithm: hamming, step: 256 }", 1)]
    [InlineData("FSNS8A001G", "{ strength: 8 }", 8)]
    [InlineData("MX30UF2G16AB", "{ strength: 6, layout: interleaved-around-marker, swapBits: true, mask: false }", 6)]
    [InlineData("FM29F08I3", "{ strength: 24, step: 1024, protectedSpare: 8 }", 24)]
    [InlineData("FM25G02BI3", "{ strength: 16 }", 16)]
    public void ABoardsOwnCodeCorrectsToItsStrength(string part, string hostEcc, int strength) => Assert.Equal(
        $"{strength} True False True",
        Run(
            part,
            $"hostEcc: {hostEcc}",
            $$"""
            byte[] data = new byte[Flash.PageBytes], read = new byte[Flash.PageBytes];
            new Random(1).NextBytes(data);
            ((INandChip)flash).UnlockAll();
            flash.ProgramPage(new(5, 0), data);
            for (int flip = 0; flip < {{strength}}; flip++)
            {
                chip.FlipBit(5, 0, 9 * flip, flip % 8);
            }

            int flips = flash.CopyPage(new(5, 0), new(6, 0)).BitFlips;
            flash.ReadPage(new(6, 0), read);
            return $"{flips} {read.SequenceEqual(data)} {flash.IsBadBlock(new(6))} {flash.ReadPage(new(7, 0), read).IsErased}";
            """));

    private static object? Run(string extends, string yaml, string statements) => GeneratorRun.Of(
        $$"""
        using System;
        using System.Linq;
        using NandGen;
        using NandGen.Simulation;

        [NandChip("Mine")]
        public sealed partial class Flash;

        public static class Program
        {
            public static object Run()
            {
                var chip = new {{(extends == "FM25G02BI3" ? "Spi" : "Parallel")}}NandSimulator(Flash.Info);
                var flash = new Flash(chip);
                flash.Initialize();
                {{statements}}
            }

            public static string Calls(NandSimulator chip) => string.Join("; ", chip.VendorCalls.Select(call =>
                $"{call.Command} {BitConverter.ToString([.. call.Address])} {BitConverter.ToString([.. call.Data])}"));
        }
        """,
        ("mine.nand.yaml", $"format: 1\nname: Mine\nextends: {extends}\n{yaml}\n")).RunProgram();
}
