using NandGen;
using NandGen.Simulation;
using Xunit;

namespace FaultTesting;

/// <summary>Unit tests of flash code, with faults that real chips give once in years: dotnet test samples/FaultTesting.</summary>
public sealed class SettingsStoreTests
{
    [Fact]
    public void FlipsAreCorrected()
    {
        (ParallelNandSimulator chip, _, SettingsStore store) = Holding(7);

        chip.FlipBit(block: 1, page: 0, column: 4, bit: 0);

        Assert.Equal(7, store.Load());
    }

    [Fact]
    public void AFailedProgramKeepsTheOldValue()
    {
        (ParallelNandSimulator chip, _, SettingsStore store) = Holding(7);

        chip.Faults.FailNextProgram();

        Assert.Throws<NandProgramException>(() => store.Save(8));
        Assert.Equal(7, store.Load());
    }

    [Fact]
    public void APowerCutAtAnyMomentLeavesTheOldValueOrTheNew()
    {
        (ParallelNandSimulator dryRun, _, SettingsStore dryStore) = Holding(7);
        long before = dryRun.BusCycles;
        dryStore.Save(8);
        long cycles = dryRun.BusCycles - before;

        // Every cycle near the end, where the chip is programming, and a spread of the earlier ones.
        for (long cut = 0; cut < cycles; cut += cut < cycles - 100 ? 97 : 1)
        {
            (ParallelNandSimulator chip, Flash flash, SettingsStore store) = Holding(7);
            chip.Faults.LosePowerAfter(cut);

            Assert.Throws<NandPowerLossException>(() => store.Save(8));
            chip.PowerCycle();
            flash.Initialize();

            Assert.True(store.Load() is 7 or 8);
        }
    }

    private static (ParallelNandSimulator Chip, Flash Flash, SettingsStore Store) Holding(int value)
    {
        var chip = new ParallelNandSimulator(Flash.Info);
        var flash = new Flash(chip);
        flash.Initialize();
        var store = new SettingsStore(flash);
        store.Save(value);
        return (chip, flash, store);
    }
}

[NandChip("FSNS8A001G")]
internal sealed partial class Flash;
