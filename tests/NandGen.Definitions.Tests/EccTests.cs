using NandGen.Ecc;

namespace NandGen.Definitions.Tests;

public class EccTests
{
    [Theory]
    [InlineData("", 4, 512)]
    [InlineData("ecc: { strength: 1, step: 528 }", 4, 512)]
    [InlineData("ecc: { strength: 8, step: 540 }", 8, 512)]
    [InlineData("ecc: { strength: 3, step: 256 }", 6, 512)]
    [InlineData("ecc: { strength: 4, step: 1024 }", 8, 1024)]
    [InlineData("ecc: { strength: 16, step: 1080 }", 16, 1024)]
    public void TheDefaultCode_MeetsTheNeed_AndIsNeverBelowFourIn512(string need, int strength, int step) => Assert.Equal(
        new HostCode(new Maps.HostEcc { Strength = strength, StepBytes = step }), ChipWith("parallel", need).HostEcc);

    [Fact]
    public void AWeakCode_IsAWarning_AndThePartStillResolves()
    {
        Resolution resolution = Resolve(Part("parallel", "ecc: { strength: 4 }\nhostEcc: { algorithm: hamming }"));
        Assert.Equal(ProblemKind.WeakEcc, Assert.Single(resolution.Problems).Kind);
        Assert.Equal(
            (Maps.EccAlgorithm.Hamming, 1, 256),
            (resolution.Chip!.HostEcc!.Options.Algorithm, resolution.Chip.HostEcc.Strength, resolution.Chip.HostEcc.StepBytes));
    }

    [Fact]
    public void AHostCodeOnAnOnDiePart_KeepsBoth_AndDoesNotAskForTheEccStatus()
    {
        Chip chip = ChipWith("serial", "hostEcc: { strength: 8 }");
        Assert.NotNull(chip.OnDieEcc);
        Assert.Equal(8, chip.HostEcc!.Strength);
        Assert.DoesNotContain(chip.Protocol.States, state => state.Name == "ecc");
        Assert.Contains(ChipWith("serial", "").Protocol.States, state => state.Name == "ecc");
    }

    [Theory]
    [InlineData("ecc: { onDie: false }", true)]
    [InlineData("ecc: { onDie: false }\nregisters: { Configuration: { fields: { EccEnable: null } } }", false)]
    [InlineData("ecc: { onDie: false, switch: null }", false)]
    [InlineData("", false)]
    public void AnSpiPartWithoutOnDieEcc_StartsByClearingTheUsualEccBit_IfItHasOne(string keys, bool clears) =>
        Assert.Equal(clears ? [new Setting(0xB0, 0x10, 0x00)] : [], ChipWith("serial", keys).StartUp.ToArray());

    [Fact]
    public void TheReaderAcceptsAHostCode_ExactlyWhenTheRuntimeCanLayItOut()
    {
        var random = new Random(6);
        int accepted = 0;
        for (int round = 0; round < 200; round++)
        {
            bool isHamming = random.Next(4) == 0;
            (int page, int spare, int marker) = (Pick(2048, 4096, 8192), Pick(16, 54, 64, 128, 224, 256, 640), Pick(0, 0, 0, 12));
            var code = new HostEcc
            {
                Algorithm = isHamming ? EccAlgorithm.Hamming : EccAlgorithm.Bch,
                Strength = isHamming ? 1 : Pick(1, 2, 4, 7, 8, 9, 12, 16, 24, 40),
                StepBytes = Pick(256, 512, 512, 1024, 2048, 4096),
                Polynomial = isHamming ? 0 : Pick(0, 0, 0, 0, 0x201B, 0x402B, 0x4443, 0x201D, 0x1053),
                Placement = random.Next(3) == 0 ? ParityPlacement.InterleavedAroundMarker : ParityPlacement.Spare,
                ParityOffset = random.Next(3) == 0 ? random.Next(40) : null,
                ProtectedSpareBytes = Pick(0, 0, 0, 2, 8),
                MarkerOffset = marker,
            };
            Resolution resolution = Resolve(Part("parallel", $$"""
                geometry: { page: {{page}}, spare: {{spare}} }
                badBlockMarker: { offset: {{marker}}, bytes: 2 }
                hostEcc:
                  algorithm: {{code.Algorithm}}
                  strength: {{code.Strength}}
                  step: {{code.StepBytes}}
                  polynomial: {{code.Polynomial}}
                  layout: {{(code.Placement == ParityPlacement.Spare ? "spare" : "interleaved-around-marker")}}
                  parityOffset: {{(object?)code.ParityOffset ?? "null"}}
                  protectedSpare: {{code.ProtectedSpareBytes}}
                """));
            Exception? refusal = Record.Exception(() => PageLayout.ForHost(page, spare, code));
            Assert.True(
                (refusal is null) == (resolution.Chip is not null),
                $"{page}+{spare} {code}: {refusal?.Message} {string.Join(" ", resolution.Problems)}");
            accepted += refusal is null ? 1 : 0;
        }

        Assert.InRange(accepted, 40, 160);

        int Pick(params int[] choices) => choices[random.Next(choices.Length)];
    }

    [Fact]
    public void AStatusTable_ExpandsWildcardsAndOtherwise()
    {
        EccTable table = ChipWith(
            "serial",
            "ecc: { status: { bits: 6-4, values: { otherwise: undefined, 000: clean, 0x1: 1-3, 010: failed, 100: corrected } } }")
            .OnDieEcc!.Status;
        EccCode few = new(Outcome.Good, 1, 3), unknown = new(Outcome.Undefined, 0, 0);
        Assert.Equal(0x70, table.Mask);
        Assert.Equal(
            [new(Outcome.Good, 0, 0), few, new(Outcome.Failed, 0, 0), few, new(Outcome.Good, 1, 4), unknown, unknown, unknown],
            table.Codes.ToArray());
    }

    [Fact]
    public void ACountThatCannotBe_ReadsAsAnyUpToTheStrength()
    {
        EccTable detail = ChipWith("serial", """
            ecc:
              status: { values: { 00: clean, 01: detail, 1x: failed } }
              detail: { register: F0, bits: 6-4, values: count }
            """).OnDieEcc!.Detail!;
        Assert.Equal((0x70, 0xF0), (detail.Mask, (int)detail.Register!));
        Assert.Equal(
            [(1, 4), (1, 1), (2, 2), (3, 3), (4, 4), (1, 4), (1, 4), (1, 4)], detail.Codes.Select(code => (code.MinFlips, code.MaxFlips)));
    }

    [Theory]
    [InlineData("8-15 every 16", "8+8 | 24+8 | 40+8 | 56+8")]
    [InlineData("32-63", "32+8 | 40+8 | 48+8 | 56+8")]
    [InlineData("[60-61, 50-51, 40-41, 30-31]", "60+2 | 50+2 | 40+2 | 30+2")]
    [InlineData("[4-5 every 16, 9 every 16]", "4+2 9+1 | 20+2 25+1 | 36+2 41+1 | 52+2 57+1")]
    [InlineData("[2, 4, 6, 8, 10, 12, 14, 16]", "2+1 4+1 | 6+1 8+1 | 10+1 12+1 | 14+1 16+1")]
    public void SpareRanges_AreDealtToTheStepsInOrder(string parity, string expected) => Assert.Equal(
        expected, string.Join(
            " | ", ChipWith("serial", $"spare: {{ parity: {parity} }}").OnDieEcc!.Segments.Select(step => Show(step.Parity))));

    [Theory]
    [InlineData("spare: { free: 0-7 every 16 }", "2+6 16+8 32+8 48+8")]
    [InlineData("spare: { free: 0-15 }\nbadBlockMarker: { offset: 4 }", "0+4 6+10")]
    [InlineData("", "")]
    public void FreeBytes_LeaveOutTheMarker(string keys, string expected) =>
        Assert.Equal(expected, Show(ChipWith("serial", keys).OnDieEcc!.Free));

    private static string Show(IEnumerable<Region> regions) =>
        string.Join(" ", regions.Select(region => $"{region.Offset - 2048}+{region.Length}"));
}
