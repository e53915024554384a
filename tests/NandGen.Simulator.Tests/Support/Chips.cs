using NandGen.Description;
using NandGen.Ecc;

namespace NandGen.Simulator.Tests;

/// <summary>The twelve datasheet parts, and variants of them with the quirks of other parts.</summary>
internal static class Chips
{
    public const string Dos = "FMND4G08U3F";
    public const string Fsn = "FSNS8A001G";
    public const string Fm29 = "FM29F08I3";
    public const string Mx = "MX30UF2G18AB";
    public const string Mx16 = "MX30UF2G16AB";
    public const string Spi = "FM25G02BI3";

    /// <summary>The SPI part with two planes, write enable before the load, a start-up step, and no wrapping.</summary>
    public const string TwoPlaneSpi = "two-plane SPI";

    /// <summary>A part with copy-back and two planes.</summary>
    public const string TwoPlaneCopy = "two-plane copy-back";

    /// <summary>The SPI part with a limit on data moves.</summary>
    public const string ParitySpi = "parity SPI";

    public static TheoryData<string> Names => [.. Parts.All.Select(info => info.Name)];

    public static ChipInfo InfoOf(string name) => name switch
    {
        TwoPlaneSpi => InfoOf(Spi).WithRules("write-enable-before-load", "plane-mismatch", "start-up-skipped") with
        {
            Planes = 2,
            Spi = InfoOf(Spi).Spi! with { LoadPlaneBit = 12, ReadPlaneBit = 12, Wraps = [] },
            Registers = [.. InfoOf(Spi).Registers, new RegisterInfo("Buffer", 0xD0, 0, [])],
            StartUp = [new RegisterSetting(0xD0, 0x08, 0x08)],
        },
        TwoPlaneCopy => InfoOf(Fsn).WithRules("copyback-same-plane") with { Planes = 2 },
        ParitySpi => InfoOf(Spi).WithRules("data-move-parity"),
        _ => Parts.Info(name),
    };

    /// <summary>A chip that is initialized and unlocked, with its generated driver.</summary>
    public static (NandSimulator Chip, INandChip Flash) Start(string part, SimulatorOptions? options = null)
    {
        var chip = NandSimulator.Create(InfoOf(part), (options ?? new()) with { IsProtectionPinHigh = true });
        INandChip flash = Parts.Driver(part, chip);
        flash.Initialize();
        flash.UnlockAll();
        return (chip, flash);
    }

    public static byte[] RandomBytes(int length, int seed = 1)
    {
        byte[] bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    public static bool IsErased(ReadOnlySpan<byte> bytes) => !bytes.ContainsAnyExcept((byte)0xFF);

    /// <summary>Flips so many different bits of one step's data.</summary>
    public static void FlipInStep(this NandSimulator chip, int block, int page, int step, int flips, Random random)
    {
        ByteRange data = chip.Info.Layout.Steps[step].Data[0];
        var bits = new HashSet<int>();
        while (bits.Count < flips)
        {
            bits.Add(random.Next(8 * data.Length));
        }

        foreach (int bit in bits)
        {
            chip.FlipBit(block, page, data.Offset + (bit / 8), bit % 8);
        }
    }

    private static ChipInfo WithRules(this ChipInfo info, params string[] rules) => info with
    {
        Rules = [.. rules.Select(rule => new RuleInfo(rule, RuleBasis.Stated, "")), .. info.Rules.ExceptBy(rules, rule => rule.Name)],
    };
}
