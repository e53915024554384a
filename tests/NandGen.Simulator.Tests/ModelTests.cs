using System.Globalization;
using Xunit.Abstractions;

namespace NandGen.Simulator.Tests;

/// <summary>The generated drivers of all twelve parts on the simulator, with faults. NANDGEN_MODEL_SEEDS asks for a longer run.</summary>
public sealed class ModelTests(ITestOutputHelper output)
{
    private static readonly int Seeds =
        int.Parse(Environment.GetEnvironmentVariable("NANDGEN_MODEL_SEEDS") ?? "2", CultureInfo.InvariantCulture);

    [Theory]
    [MemberData(nameof(Names), MemberType = typeof(Chips))]
    public void RandomOperations_AgreeWithADictionary(string part)
    {
        var counts = new List<KeyValuePair<string, int>>();
        for (int seed = 0; seed < Seeds; seed++)
        {
            var model = new ChipModel(part, seed + SeedOf(part));
            for (int step = 0; step < 200; step++)
            {
                model.Step();
            }

            model.CheckEveryPage();
            Assert.Empty(model.Warnings);
            counts.AddRange(model.Counts);
        }

        ILookup<string, int> totals = counts.ToLookup(count => count.Key, count => count.Value);
        output.WriteLine($"{part}: {string.Join(", ", totals.OrderBy(total => total.Key).Select(total => $"{total.Key} {total.Sum()}"))}");
        Assert.All(["copy", "corrected read", "NandProgramException", "power loss", "timeout"], kind => Assert.NotEmpty(totals[kind]));
    }

    /// <summary>BCH may take a step with too many flips for another codeword. BCH-4 does so about 3 times in 1,000.</summary>
    [Theory]
    [MemberData(nameof(Names), MemberType = typeof(Chips))]
    public void FlipsPastTheStrength_NeverReadAsRight_AndSeldomPass(string part)
    {
        (NandSimulator chip, INandChip flash) = Start(part);
        var random = new Random(SeedOf(part));
        int pages = 25 * Seeds;
        int miscorrected = 0;
        byte[] data = RandomBytes(chip.Info.PageBytes);
        byte[] back = new byte[data.Length];
        for (int index = 0; index < pages; index++)
        {
            (int block, int page) = Math.DivRem(index, chip.Info.PagesPerBlock);
            flash.ProgramPage(block, page, data);
            chip.FlipInStep(block, page, random.Next(chip.Info.Layout.Steps.Count), chip.Info.Layout.Strength + 1, random);

            miscorrected += flash.TryReadPage(block, page, back, out _) ? 1 : 0;
            Assert.False(back.AsSpan().SequenceEqual(data));
        }

        output.WriteLine($"{part}: strength {chip.Info.Layout.Strength}, {miscorrected} of {pages} pages miscorrected");
        Assert.InRange(miscorrected, 0, chip.Info.Ecc.IsOnDie || chip.Info.Layout.Strength >= 8 ? 0 : 2 + (pages / 100));
    }

    [Theory]
    [MemberData(nameof(Names), MemberType = typeof(Chips))]
    public void ATornPage_IsNeverHandedBackAsGood(string part)
    {
        (NandSimulator chip, INandChip flash) = Start(part);
        byte[] data = RandomBytes(chip.Info.PageBytes);
        byte[] back = new byte[data.Length];
        long start = chip.BusCycles;
        flash.ProgramPage(0, 0, data);
        long cycles = chip.BusCycles - start;

        // The last cycles are the confirm, the wait and the status.
        var outcomes = new List<string>();
        foreach (long cut in new[] { 0, 1, cycles / 2 }.Concat(Enumerable.Range(0, 4 * Seeds).Select(index => cycles - 1 - (index % 4))))
        {
            int block = 1 + outcomes.Count;
            chip.Faults.LosePowerAfter(cut);
            Assert.Throws<NandPowerLossException>(() => flash.ProgramPage(block, 0, data));
            chip.PowerCycle();
            flash.Initialize();
            flash.UnlockAll();
            bool isGood = flash.TryReadPage(block, 0, back, out _);
            outcomes.Add(!isGood ? "torn" : IsErased(back) ? "erased" : back.SequenceEqual(data) ? "whole" : "wrong");
        }

        output.WriteLine($"{part}: {string.Join(", ", outcomes.CountBy(outcome => outcome))}");
        Assert.DoesNotContain("wrong", outcomes);
        Assert.Contains("torn", outcomes);
    }

    private static int SeedOf(string part) => 1001 * Parts.All.Select(info => info.Name).ToList().IndexOf(part);
}
