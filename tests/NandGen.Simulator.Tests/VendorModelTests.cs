namespace NandGen.Simulator.Tests;

/// <summary>Traffic that went through vendors' own Verilog models, with what those said of it.</summary>
public sealed class VendorModelTests
{
    [SkippableFact]
    public void WhatMicronsModelObjectsTo_IsFlagged_AndWhatIsLegalPasses()
    {
        string[] sequences = Directory.GetFiles(Needs.Shared("trials/chip-models/sequences"));

        Assert.Equal(13, sequences.Count(IsRefused));
        Assert.All(sequences.Where(IsRefused), path => Assert.NotEmpty(Replay(path, "M73A")));
        Assert.All(
            sequences.Where(path => Path.GetFileName(path).StartsWith("legal", StringComparison.Ordinal)),
            path => Assert.DoesNotContain(Replay(path, "M73A"), finding => finding.Breach.IsError));

        static bool IsRefused(string path) => File.ReadAllText(path).Contains("# model: ERROR", StringComparison.Ordinal);
    }

    // The definition was drafted from the parameter page, and states neither the order of pages nor tCCS.
    [SkippableTheory]
    [InlineData("command-while-busy", "command-while-busy", true)]
    [InlineData("five-programs", "partial-program-count", true)]
    [InlineData("four-address-cycles", "address-cycle-count", true)]
    [InlineData("plane-other-page", "two-plane-same-page", true)]
    [InlineData("second-plane-81h", "undefined-command", true)]
    [InlineData("short-tRHW", "bus-delays", true)]
    [InlineData("short-tRR", "bus-delays", true)]
    [InlineData("short-tWHR", "bus-delays", true)]
    [InlineData("short-tWW", "bus-delays", true)]
    [InlineData("short-tCCS", "bus-delays", false)]
    [InlineData("no-reset", "reset-first", false)]
    [InlineData("page-backwards", "page-order", false)]
    [InlineData("page-gap", "page-order", false)]
    public void EachObjection_IsFoundForTheModelsReason(string sequence, string rule, bool isError)
    {
        RuleBreach first = Replay(Needs.Shared($"trials/chip-models/sequences/{sequence}.trace"), "M73A")[0].Breach;

        Assert.Equal((rule, isError), (first.Rule, first.IsError));
    }

    // These read the extended parameter page, and program and lock the OTP area in Micron's way.
    [SkippableTheory]
    [InlineData("l72a-pin-short", "L72A")]
    [InlineData("l72a-gpio", "L72A")]
    [InlineData("m73j-pin", "M73J")]
    [InlineData("m73tight-pin", "M73Tight")]
    public void TheDriversOwnTraffic_Passes(string trace, string part) =>
        Assert.DoesNotContain(Replay(Needs.Shared($"trials/chip-models/traces/{trace}.trace"), part), finding => finding.Breach.IsError);

    [SkippableTheory]
    [InlineData("benand", "TC58BVG0S3HTA00")]
    [InlineData("feat4", "FOURBYTE")]
    [InlineData("micron-ondie", "MT29F4G08ABADA")]
    [InlineData("mlc", "MT29F128G08CFABA")]
    [InlineData("small", "K9F1208U0C")]
    public void APartThatAUserDescribed_StoresAPage(string file, string part)
    {
        NandCatalogue own =
            NandCatalogue.BuiltIn.With(File.ReadAllText(Needs.Shared($"trials/driver-author/refused-parts/{file}.nand.yaml")), file);
        var chip = new ParallelNandSimulator(own.Find(part));
        INandChip flash = own.Open(part, chip);
        byte[] data = new byte[chip.Info.PageBytes], read = new byte[data.Length];
        new Random(1).NextBytes(data);
        int last = chip.Info.Blocks - 1;

        flash.Initialize();
        flash.EraseBlock(last);
        flash.ProgramPage(last, 0, data);
        chip.FlipBit(last, 0, column: 300, bit: 2);
        flash.ReadPage(last, 0, read);

        Assert.Equal(data, read);
        Assert.Empty(chip.Warnings);
    }

    private static IReadOnlyList<TraceFinding> Replay(string path, string part)
    {
        NandCatalogue models = NandCatalogue.BuiltIn.With(File.ReadAllText(Needs.Shared("trials/chip-models/models.nand.yaml")), "models");
        using var trace = new StreamReader(path);
        return BusTrace.Replay(trace, NandSimulator.Create(models.Find(part), ForeignHost.Lenient), path);
    }
}
