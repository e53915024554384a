using System.Runtime.InteropServices;

namespace NandGen.Simulation.Native;

/// <summary>A simulator that a C program holds, with its image file, its snapshots and the findings that wait to be fetched.</summary>
internal sealed class OpenChip : IDisposable
{
    // The virtual clock counts picoseconds in 64 bits.
    private static readonly TimeSpan LongestRun = TimeSpan.FromDays(50);

    private readonly NandImageFile? _image;
    private readonly Queue<RuleBreach> _findings = [];
    private nint _findingText;

    public OpenChip(string part, OptionList options)
    {
        ChipInfo info = FindPart(part);
        _image = options.Image is { } path ? new NandImageFile(path, FileAccess.ReadWrite) : null;
        try
        {
            string? orderCode = options.ForSimulator.OrderCode ?? info.FindOrderCode(part)?.Ending;
            Simulator = NandSimulator.Create(
                info, options.ForSimulator with { Image = _image, CollectsErrors = true, OrderCode = orderCode });
            options.ApplyTo(Simulator);
        }
        catch
        {
            _image?.Dispose();
            throw;
        }
    }

    public NandSimulator Simulator { get; }

    public List<SimulatorSnapshot> Snapshots { get; } = [];

    public SpiNandSimulator Spi =>
        Simulator as SpiNandSimulator ?? throw new InvalidOperationException($"{Simulator.Info.Name} is a parallel part, not SPI.");

    public ParallelNandSimulator Parallel =>
        Simulator as ParallelNandSimulator ?? throw new InvalidOperationException($"{Simulator.Info.Name} is an SPI part, not parallel.");

    public void Delay(ulong nanoseconds)
    {
        if (nanoseconds > (LongestRun - Simulator.Elapsed).TotalNanoseconds)
        {
            throw new ArgumentException($"The virtual clock ends after {LongestRun.Days} days. To age cells, use NANDGEN_SIM_ADD_DAYS.");
        }

        for (; nanoseconds > int.MaxValue; nanoseconds -= int.MaxValue)
        {
            Simulator.Delay(int.MaxValue);
        }

        Simulator.Delay((int)nanoseconds);
    }

    /// <summary>The next finding as UTF-8 text that lasts until the next call, or 0.</summary>
    public nint NextFinding()
    {
        if (_findings.Count == 0)
        {
            foreach (RuleBreach breach in Simulator.Warnings)
            {
                _findings.Enqueue(breach);
            }

            Simulator.ClearWarnings();
        }

        Marshal.FreeCoTaskMem(_findingText);
        _findingText = _findings.TryDequeue(out RuleBreach? next) ? Marshal.StringToCoTaskMemUTF8(Describe(next)) : 0;
        return _findingText;
    }

    public void Dispose()
    {
        Marshal.FreeCoTaskMem(_findingText);
        _findingText = 0;
        _image?.Dispose();
    }

    private static string Describe(RuleBreach breach)
    {
        string source = breach.Source.Length == 0 ? "" : $" [{breach.Source}]";
        return $"{(breach.IsError ? "error" : "warning")} {breach.Rule}: {breach.Message}{source} Last cycles: {breach.LastCycles}";
    }

    private static ChipInfo FindPart(string nameOrPath)
    {
        bool isFile = nameOrPath.EndsWith(".yaml", StringComparison.OrdinalIgnoreCase)
            || nameOrPath.EndsWith(".yml", StringComparison.OrdinalIgnoreCase);
        if (!isFile)
        {
            return NandCatalogue.BuiltIn.Find(nameOrPath);
        }

        NandCatalogue catalogue = NandCatalogue.BuiltIn.With(File.ReadAllText(nameOrPath), nameOrPath);
        return catalogue.NamesIn(nameOrPath) is [string name]
            ? catalogue.Find(name)
            : throw new ArgumentException($"{nameOrPath} must define exactly one part.");
    }
}
